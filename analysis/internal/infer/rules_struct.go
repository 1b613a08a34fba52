package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Structs that are made by a call: struct/2, and the raising of an exception.

var structSources = types.NewAlgebra(1000).Union(types.Atom, types.Struct)

// buildStruct checks struct/2, or struct!/2, which refuses an unknown key.
func (c *checker) buildStruct(k *call, refuses bool) *types.Type {
	base := c.proved(k.at(0), k.args[0], structSources)
	if module, ok := base.Singleton(); ok && module.IsAtom() {
		base = c.initialStruct(module.Name())
	}
	record := base.Record()
	if record == nil {
		return types.DynamicOf(types.Struct)
	}
	given := types.EmptyList
	if len(k.args) > 1 {
		given = k.args[1]
	}
	if c.Strict && refuses && base != k.args[0] {
		c.requireEnforcedIn(k.at(1), given, c.definitionOf(record))
	}
	entries, fixed := fixedEntries(c.Context, given)
	if !fixed && c.Strict {
		return c.withFieldsFrom(k.at(1), base, given, refuses)
	}
	if !fixed {
		return c.withAnyFields(record)
	}
	for i, entry := range entries {
		at := site{whole: k.at(1)}
		if k.at(1).Kind() == syntax.List {
			at.key = k.at(1).At(i).At(0)
		}
		if _, named := record.Field(entry.Key); named && entry.Key != types.StructKey || !named && refuses {
			base = c.modify(at, base, types.Literal(entry.Key, entry.Origins), entry.Type)
		}
	}
	return base
}

// fixedEntries returns the keys of a keyword list or a map, if it surely has just those.
func fixedEntries(c *kinds.Context, t *types.Type) (entries []types.Field, fixed bool) {
	if record := t.Record(); record != nil {
		_, isStruct := record.Struct()
		fixed = !isStruct && record.Rest().IsNone() && len(record.Domains()) == 0 && !record.Listed()
		for _, field := range record.Fields() {
			fixed = fixed && !field.Optional
		}
		return append(entries, record.Fields()...), fixed
	}
	elements, fixed := t.Positions()
	for _, element := range elements {
		key := c.Element(element, 0)
		single, ok := key.Singleton()
		if !ok || element.Static() != element || !c.Subtype(element, pair) {
			return nil, false
		}
		entries = append(entries, types.Field{Key: single, Type: c.Element(element, 1), Origins: key.Origins()})
	}
	return entries, fixed
}

var pair = types.TupleOf(types.Term, types.Term)

// withAnyFields is a struct after any of its fields was set. It drops no key.
func (c *checker) withAnyFields(record *types.Record) *types.Type {
	module, isStruct := record.Struct()
	if !isStruct {
		return types.DynamicOf(types.Struct)
	}
	whole := types.Rebase(c.structNamed(module), record.Basis())
	declared := whole.Record()
	if declared == nil {
		return whole
	}
	for _, field := range record.Fields() {
		if _, named := declared.Field(field.Key); !named && !field.Type.IsNone() {
			field.Type = types.Dynamic
			whole = types.MapOf(types.MapSpec{Base: whole.Record(), Fields: []types.Field{field}})
		}
	}
	return whole
}

// initialStruct returns a struct with its defaults, which strict code keeps apart from what `t` says.
func (c *checker) initialStruct(module names.Name) *types.Type {
	whole := c.structNamed(module)
	definition := c.definitionOf(whole.Record())
	if !c.Strict || definition == nil {
		return whole
	}
	return types.MapOf(types.MapSpec{Base: whole.Record(), Fields: c.withOmitted(nil, definition)})
}

func (c *checker) asMap(n syntax.Node, entries *types.Type) *types.Type {
	return c.Evaluate(toMapRule, c.entriesOf(n, c.proved(n, entries, enumerables)))
}

func (c *checker) requireEnforcedIn(n syntax.Node, given *types.Type, definition *resolve.Struct) {
	for i := 0; definition != nil && i < len(definition.Enforced); i++ {
		mark := len(c.Problems)
		c.RequireKey(c.Evaluate(toMapRule, given), definition.Enforced[i].Type())
		c.reportFrom(mark, site{whole: n, circumstances: Enforced})
	}
}

// withFieldsFrom is struct/2 for entries that are not known in full.
func (c *checker) withFieldsFrom(n syntax.Node, base, entries *types.Type, refuses bool) *types.Type {
	given := c.asMap(n, entries)
	if record := base.Record(); refuses && record.Rest().IsNone() {
		allowed := slices.Clone(record.Fields())
		for i := range allowed {
			allowed[i].Type, allowed[i].Optional = types.Term, true
		}
		if !c.requireFit(n, given, types.MapOf(types.MapSpec{Fields: allowed})) {
			return types.Dynamic
		}
	}
	return c.Evaluate(setFieldsRule, given, base)
}

var setFieldsRule = &kinds.Rule{Name: "set fields", Builds: true, Ground: func(c *kinds.Context, given *types.Type, rest []*types.Type) *types.Type {
	return eachField(c, rest[0], func(spec *types.MapSpec) {
		for i, field := range spec.Fields {
			found := c.Select(given, field.Key.Type())
			switch {
			case field.Key == types.StructKey || field.Type.IsNone():
			case found.Missing || !found.Present:
				spec.Fields[i].Type = c.Join(field.Type, found.Value)
			default:
				spec.Fields[i].Type = found.Value
			}
		}
	})
}}

// raise holds what strict code raises to the exception's `t`, which message/1 and a rescue clause believe.
func (c *checker) raise(k *call) *types.Type {
	n, raised := k.at(0), k.args[0]
	if module, ok := raised.Singleton(); ok && module.IsAtom() {
		raised = c.newException(module.Name(), k)
	} else if c.Overlaps(raised, types.Atom) {
		c.trust(n, TrustedCall)
	}
	return c.signal(n, raised)
}

// signal checks a value that is raised as it is.
func (c *checker) signal(n syntax.Node, raised *types.Type) *types.Type {
	unnamed := func(record *types.Record) bool {
		tag, _ := record.Field(types.StructKey)
		return !tag.Type.IsNone() && c.definitionOf(record) == nil
	}
	if kinds.Undecided(raised) && c.Overlaps(raised, types.Map) || slices.ContainsFunc(c.Records(raised.Static()), unnamed) {
		c.trust(n, TrustedCall)
	}
	c.requireOwnTypes(n, raised, c.isStrictModule)
	return types.None
}

var nameException = names.Of("exception")

// newException is Module.exception(attributes).
func (c *checker) newException(module names.Name, k *call) *types.Type {
	made := &call{node: k.node, nodes: k.nodes.From(1), args: []*types.Type{types.EmptyList}}
	if len(k.args) > 1 {
		made.args[0] = k.args[1]
	}
	if target := c.view.Remote(c.scope, module, nameException, 1); target.Function != nil || !c.isStrictModule(module) {
		return c.invoke(target, made)
	}
	attributes := made.args[0]
	if c.Subtype(attributes, types.Binary) {
		attributes = types.Cons(types.TupleOf(atom(nameMessage), attributes), types.EmptyList)
	}
	return c.buildStruct(&call{node: k.node, nodes: k.nodes, args: []*types.Type{atom(module), attributes}}, true)
}

func (c *checker) isStrictModule(name names.Name) bool {
	module := c.view.Module(name)
	return module != nil && module.File.Strict && !prelude.Owns(module.File)
}

// requireOwnTypes checks that the chosen structs of t are within their `t`, before they go to code that counts on it.
func (c *checker) requireOwnTypes(n syntax.Node, t *types.Type, chosen func(module names.Name) bool) {
	if !c.Strict || !t.HoldsMaps() {
		return
	}
	for _, record := range c.Records(t.Static()) {
		if module, _ := record.Struct(); c.definitionOf(record) != nil && chosen(module) {
			c.requireFit(n, record.Type(), c.definitionOf(record).Type)
		}
	}
}

// requireImplemented is requireOwnTypes for a value that goes to a protocol of the standard library.
func (c *checker) requireImplemented(n syntax.Node, t *types.Type, protocol names.Name) {
	c.requireOwnTypes(n, t, func(module names.Name) bool { return c.isStrictModule(declare.Nest(protocol, module)) })
}

// requireAccess checks brackets on a struct, which answers through its own fetch/2 or not at all.
// It reports whether m holds no struct.
func (c *checker) requireAccess(at site, m *types.Type) bool {
	for _, record := range c.Records(c.Upper(m)) {
		module, isStruct := record.Struct()
		if !isStruct {
			continue
		}
		if source := c.view.Module(module); source != nil && !source.Opaque && source.Function(nameFetch, 2) == nil {
			c.add(at.whole, Fault{Problem: kinds.Problem{Code: report.Unbound}, Subject: module.Alias() + ".fetch", Arity: 2})
		} else {
			c.trust(at.whole, TrustedCall)
		}
		return false
	}
	return true
}
