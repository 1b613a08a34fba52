package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A struct's field that no declaration gives a type has the maps that the project writes to it.

// fieldOf is the slot of a field. With no module it takes the updates of maps
// that are not known, any of which may be the struct.
func fieldOf(module names.Name, key types.Key) Slot {
	return slotOf(fieldSlot, uint64(module), uint64(key)) | direct
}

// untypedField returns the struct's module if it is the project's, and says nothing of the field.
func (c *checker) untypedField(m *types.Type, key types.Key) (module names.Name, ok bool) {
	definition := c.definitionOf(m.Static().Record())
	if definition == nil || definition.Foreign {
		return 0, false
	}
	module, _ = definition.Type.Record().Struct()
	field, named := definition.Type.Record().Field(key)
	return module, named && isVague(field.Type)
}

// noteFieldWrite contributes a value that is put under a key.
func (c *checker) noteFieldWrite(at syntax.Node, m, keyType, value *types.Type) {
	key, single := keyType.Singleton()
	if !single || !key.IsAtom() || c.Strict || c.request.Slots != nil || !value.HoldsMaps() && !value.HoldsDynamic() && !kinds.Undecided(value) {
		return
	}
	module, untyped := c.untypedField(m, key)
	if !untyped && m.Static() == m {
		return
	}
	// An argument that the struct's own module stores is seen at its callers.
	isUnknown := untyped && (!kinds.Undecided(value) || module != c.request.Function.Module.Name || !kinds.IsVariable(value))
	if value = c.Erase(value); value.HoldsMaps() {
		c.write(fieldOf(module, key), nil, at, value)
	} else if isUnknown && value.HoldsDynamic() {
		c.write(fieldOf(module, key), nil, at, types.Dynamic)
	}
}

// noteBuiltFields contributes what a struct's own function, such as new/1, made of its arguments.
func (c *checker) noteBuiltFields(at syntax.Node, callee *declare.Function, result *types.Type) {
	if !result.HoldsMaps() || c.request.Slots != nil || callee.Module.File.Dependency {
		return
	}
	for _, record := range c.Records(c.Union(result.Static(), c.Element(result, 1).Static())) {
		if module, _ := record.Struct(); module == callee.Module.Name {
			for _, field := range record.Fields() {
				if field.Type.HoldsMaps() {
					c.noteFieldWrite(at, record.Type(), field.Key.Type(), field.Type)
				}
			}
		}
	}
}

// orWritten adds to the unknown value of a struct's field what is written to that field.
func (c *checker) orWritten(m, keyType, value *types.Type) *types.Type {
	key, single := keyType.Singleton()
	if c.Strict || !single || !isVague(value) {
		return value
	}
	module, untyped := c.untypedField(m, key)
	if !untyped {
		return c.orDefault(m, key, value)
	}
	rows := c.readSlot(fieldOf(module, key))
	written := c.column(rows, 0)
	if !written.HoldsMaps() {
		return c.orDefault(m, key, value)
	}
	if written.DynamicBound() == types.Term {
		// It may be a container, such as a page of rows, that holds other maps elsewhere.
		written = c.RebaseAll(written, c.statement.Basis(types.Default))
	}
	written = c.Join(written, c.column(c.readSlot(fieldOf(0, key)), 0))
	return c.Join(c.orDefault(m, key, types.Dynamic), written)
}
