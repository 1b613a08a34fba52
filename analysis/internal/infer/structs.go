package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// definitionOf returns the definition of the struct that a record is, or nil.
func (c *checker) definitionOf(record *types.Record) *resolve.Struct {
	if record == nil {
		return nil
	}
	if module, ok := record.Struct(); ok {
		if definition := c.view.Struct(module); definition != nil && definition.Type.Record() != nil {
			return definition
		}
	}
	return nil
}

// concrete completes the maps of which only a struct's name is known. Gradual
// code takes such a map to be the struct as it was defined.
func (c *checker) concrete(t *types.Type) *types.Type {
	if t.IsDynamic() {
		return t
	}
	if c.Strict {
		if c.isBareTag(t) {
			return types.DynamicOf(t)
		}
		return c.requireWhole(t)
	}
	static := t.Static()
	whole := c.wholeStructs(static)
	if static == t {
		return whole
	}
	switch unknown := c.wholeStruct(c.UnknownPart(t).Record()); {
	case unknown == nil:
		return t
	case c.walks && whole.HoldsMaps() && c.Overlaps(whole, unknown):
		// As defined, the struct would excuse any key that the maps in the callers' one lack.
		return c.Join(whole, types.Dynamic)
	default:
		return c.Join(whole, unknown)
	}
}

// isBareTag recognises what `%User{}` matches in a value that could be anything. It is all but
// certain to have the struct's fields, though only its tag was tested.
func (c *checker) isBareTag(t *types.Type) bool {
	if t.Static() != t || !t.HoldsMaps() || t.Record() != nil && t.Record().Rest() != types.Term || !c.Subtype(t, types.Struct) {
		return false
	}
	return !slices.ContainsFunc(c.Records(t), func(record *types.Record) bool {
		definition := c.definitionOf(record)
		return record.Rest() != types.Term || definition == nil || len(record.Fields()) >= len(definition.Frame.Record().Fields())
	})
}

// requireWhole makes it part of a variable's kind that a struct has its own fields.
func (c *checker) requireWhole(t *types.Type) *types.Type {
	if !kinds.Undecided(t) || !t.Static().IsNone() || t.DynamicBound() != nil {
		return t
	}
	record := c.UnknownPart(t).Record()
	definition := c.definitionOf(record)
	if definition == nil || definition.Open || record.Rest().IsNone() || !c.Overlaps(t, definition.Frame) {
		return t
	}
	mark := len(c.Problems)
	c.RequireFit(t, definition.Frame)
	c.Problems = c.Problems[:mark]
	return c.Intersect(t, definition.Frame)
}

func (c *checker) wholeStructs(t *types.Type) *types.Type {
	if record := t.Record(); record != nil || !t.HoldsMaps() {
		if whole := c.wholeStruct(record); whole != nil {
			return whole
		}
		return t
	}
	records := c.Records(t)
	if !slices.ContainsFunc(records, func(record *types.Record) bool { return c.wholeStruct(record) != nil }) {
		return t
	}
	result := c.Without(t, types.Map)
	for _, record := range records {
		result = c.Join(result, c.wholeStructs(record.Type()))
	}
	return result
}

// wholeStruct returns nil for a record that needs no completing.
func (c *checker) wholeStruct(record *types.Record) *types.Type {
	if record == nil || record.Rest().IsNone() && len(record.Domains()) == 0 && !record.Listed() {
		return nil
	}
	definition := c.definitionOf(record)
	if definition == nil {
		return nil
	}
	declared := definition.Type.Record()
	if definition.Open && len(record.Fields()) >= len(declared.Fields()) {
		return nil
	}
	var fields []types.Field
	for _, seen := range record.Fields() {
		field, named := declared.Field(seen.Key)
		switch {
		case !named && !seen.Optional:
			field = seen
		case !named || seen.Type == types.Term || seen.Type.IsDynamic() || seen.Key == types.StructKey:
			continue
		case isVagueMap(field.Type) && seen.Type.HoldsMaps():
			field.Type = seen.Type
		default:
			// A `t` that disagrees with the code is the one that is wrong.
			if field.Type = c.Intersect(field.Type, seen.Type); c.IsEmpty(field.Type) {
				field.Type = alive(types.DynamicOf(seen.Type))
			}
		}
		fields = append(fields, field)
	}
	if fields == nil {
		return types.Rebase(definition.Type, record.Basis())
	}
	return types.MapOf(types.MapSpec{Base: declared, Fields: fields, Basis: record.Basis()})
}

// stored returns a value that is put under a key. In a struct's field, an unknown one is taken to be what `t` says.
func (c *checker) stored(at syntax.Node, m, key, value *types.Type) *types.Type {
	if c.noteFieldWrite(at, m, key, value); c.Strict || !value.IsDynamic() {
		return value
	}
	single, ok := key.Singleton()
	if definition := c.definitionOf(m.Record()); definition != nil && ok {
		if field, named := definition.Type.Record().Field(single); named && field.Type.HoldsMaps() {
			return field.Type
		}
	}
	return value
}

// orDefault adds to an unknown value of a struct's field the map that is its
// default. The editor offers its keys, but they are only where the field starts.
func (c *checker) orDefault(m *types.Type, key types.Key, value *types.Type) *types.Type {
	definition := c.definitionOf(m.Static().Record())
	if definition == nil || !value.IsDynamic() {
		return value
	}
	d := definition.Defaults[key]
	if kind := d.Value.Kind(); kind != syntax.Struct && kind != syntax.Attribute && (kind != syntax.Map || d.Value.Len() == 0) {
		return value
	}
	if initial := c.remembered(d.Statement, d.Value); initial.Record() != nil {
		return c.Join(value, c.RebaseAll(initial, d.Statement.Basis(types.Default)))
	}
	return value
}

func (c *checker) structLiteral(n syntax.Node) *types.Type {
	module, entries := c.view.Expand(c.scope, n.At(0)), n.At(1)
	var definition *resolve.Struct
	if module != 0 {
		definition = c.view.Struct(module)
	}
	known := definition != nil && definition.Type.Record() != nil
	switch {
	case entries.Kind() == syntax.MapUpdate && known:
		return c.update(entries, c.updatedStruct(entries.At(0), definition))
	case entries.Kind() == syntax.MapUpdate:
		return c.update(entries, c.expr(entries.At(0)))
	case known:
		c.requireEnforced(n, definition)
		return c.structFields(entries, definition)
	}
	tag := types.Atom
	if module != 0 {
		tag = atom(module)
	}
	return c.Concat(types.DynamicOf(tagged(tag)), c.mapLiteral(entries))
}

func (c *checker) structFields(entries syntax.Node, definition *resolve.Struct) *types.Type {
	declared := definition.Type.Record()
	fields := make([]types.Field, 0, entries.Len())
	for pair := range entries.Children().Values() {
		single, literal := keyOf(pair.At(0))
		if pair.Kind() != syntax.Pair || !literal {
			c.opaque(entries.Children())
			return definition.Type
		}
		key, value := c.spelt(pair.At(0)), c.expr(pair.At(1))
		c.traceKey(pair.At(0), definition.Type, key, value)
		c.noteOutsider(definition.Type, single, pair.At(1))
		field, named := declared.Field(single)
		if !named {
			c.requireField(pair.At(0), definition, key)
			field.Origins = key.Origins()
		}
		fields = append(fields, types.Field{Key: single, Type: c.stored(pair.At(0), definition.Type, key, value), Origins: field.Origins})
	}
	if c.Strict {
		fields = c.withOmitted(fields, definition)
	}
	return types.MapOf(types.MapSpec{Base: declared, Fields: fields})
}

// requireEnforced reports the keys of @enforce_keys that a literal leaves out.
func (c *checker) requireEnforced(n syntax.Node, definition *resolve.Struct) {
	if len(definition.Enforced) == 0 || definition.Open || c.statement.Tree.Broken {
		return
	}
	missing := slices.Clone(definition.Enforced)
	for pair := range n.At(1).Children().Values() {
		key, literal := keyOf(pair.At(0))
		// A misspelt key is reported as such, and is likely the one that is missing.
		if _, named := definition.Type.Record().Field(key); pair.Kind() != syntax.Pair || !literal || !named {
			return
		}
		missing = slices.DeleteFunc(missing, func(enforced types.Key) bool { return enforced == key })
	}
	if len(missing) > 0 {
		problem := kinds.Problem{Code: report.KeyMissing, Certain: true, Key: missing[0].Type()}
		c.add(n.At(0), Fault{Problem: problem, Circumstances: Enforced})
	}
}

// requireField reports a key that a struct does not define.
func (c *checker) requireField(n syntax.Node, definition *resolve.Struct, key *types.Type) {
	if circumstances := c.circumstances; !definition.Open {
		// The compiler refuses it, so no rescue clause comes into play.
		c.circumstances &^= Rescued
		c.requireKey(site{whole: n, key: n}, definition.Type, key)
		c.circumstances = circumstances
	}
}

func (c *checker) updatedStruct(n syntax.Node, definition *resolve.Struct) *types.Type {
	m := c.expr(n)
	tag, _ := definition.Type.Record().Field(types.StructKey)
	c.imply(m, definition.Type)
	if !c.requireFit(n, m, tagged(tag.Type)) {
		return definition.Type
	}
	if met := c.Intersect(m, tagged(tag.Type)); !c.IsEmpty(met) {
		return c.concrete(met)
	}
	return definition.Type
}

// withOmitted adds the values of the fields that a literal leaves out.
func (c *checker) withOmitted(given []types.Field, definition *resolve.Struct) []types.Field {
	fields, isGiven := given, map[types.Key]bool{types.StructKey: true}
	for _, field := range given {
		isGiven[field.Key] = true
	}
	for _, field := range definition.Type.Record().Fields() {
		if isGiven[field.Key] {
			continue
		}
		if d, ok := definition.Defaults[field.Key]; !ok {
			field.Type = types.Nil
		} else if d.Value.Kind() != syntax.Missing {
			field.Type = c.remembered(d.Statement, d.Value)
		}
		fields = append(fields, field)
	}
	return fields
}

// declaredStruct returns nil for a module without a struct.
func (c *checker) declaredStruct(module names.Name) *types.Type {
	if definition := c.view.Struct(module); definition != nil && definition.Type.Record() != nil {
		return definition.Type
	}
	return nil
}
