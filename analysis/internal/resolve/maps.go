package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// entries gathers the fields of one map type.
type entries struct {
	*elaborator
	frame *frame
	spec  types.MapSpec
	keys  orderedSet[types.Key]
	// generic is the entry whose key has a variable, if there is one.
	generic *genericEntry
}

func (e *elaborator) entries(f *frame, n syntax.Node) *entries {
	m := &entries{elaborator: e, frame: f, spec: types.MapSpec{Fields: make([]types.Field, 0, n.Len())}}
	if n.Has(syntax.Open) {
		m.spec.Rest = types.Term
	}
	for pair := range n.Children().Values() {
		if pair.Kind() == syntax.Pair {
			m.add(pair.At(0), pair.At(1))
		} else {
			m.spec.Rest = types.Dynamic
		}
	}
	return m
}

func (e *elaborator) mapType(f *frame, n syntax.Node) *types.Type {
	m := e.entries(f, n)
	if m.generic != nil {
		return m.dictionary()
	}
	spec := m.spec
	if f.lenient && spec.Rest == nil && len(spec.Domains) == 0 {
		isTag := func(field types.Field) bool { return field.Key == types.StructKey }
		// As in a pattern, %{} is meant as any map and %{__struct__: m} as any struct.
		if len(spec.Fields) == 0 || slices.ContainsFunc(spec.Fields, isTag) {
			spec.Rest = f.top()
		} else {
			spec.Listed = f.unchecked()
		}
	}
	return types.MapOf(spec)
}

// unwrap returns the argument of a call such as `optional(k)`.
func unwrap(n syntax.Node, word names.Name) (syntax.Node, bool) {
	if n.Kind() == syntax.Call && n.Name() == word && n.Len() == 2 {
		return n.At(1), true
	}
	return n, false
}

// Association takes `required`, `optional` and `if_set` off an entry of a map type, and reports whether they make it optional.
func Association(key, value syntax.Node) (bareKey, bareValue syntax.Node, optional bool) {
	key, _ = unwrap(key, nameRequired)
	key, optional = unwrap(key, nameOptional)
	value, ifSet := unwrap(value, nameIfSet)
	return key, value, optional || ifSet
}

func (m *entries) add(key, value syntax.Node) {
	f := m.frame
	key, value, optional := Association(key, value)
	field := types.Field{Type: types.None, Optional: true}
	if value.Name() != nameNotSet || value.Kind() != syntax.Var && value.Kind() != syntax.Call {
		field = types.Field{Type: m.part(f, value), Optional: optional}
	}
	if single, ok := m.literalKey(f, key); ok {
		field.Key, field.Origins = single, m.origins(key)
		m.addField(key, field)
		return
	}
	if key.Kind() == syntax.Var && key.Name() == nameUnderscore || f.lenient && f.leadsBack(key) {
		m.addRest(key, field.Type)
		return
	}
	m.addKeys(key, m.elaborate(f, key), field)
}

func (m *entries) origins(key syntax.Node) *types.Origins {
	return types.OriginsOf(m.frame.statement.Origin(key))
}

func (m *entries) addField(at syntax.Node, field types.Field) {
	count := len(m.keys.items)
	if m.keys.add(field.Key); len(m.keys.items) == count {
		m.mistake(m.frame, at, "key %s is repeated", field.Key)
		return
	}
	m.spec.Fields = append(m.spec.Fields, field)
}

func (m *entries) addRest(at syntax.Node, value *types.Type) {
	if m.spec.Rest != nil {
		m.mistake(m.frame, at, "the other keys already have a type")
		value = types.Dynamic
	}
	m.spec.Rest, m.spec.RestOrigins = value, m.origins(at)
}

// addKeys adds an entry whose key is any type but a literal.
func (m *entries) addKeys(at syntax.Node, keyType *types.Type, field types.Field) {
	f, c := m.frame, m.algebra()
	if m.addGeneric(at, keyType, field.Type) {
		return
	}
	domains, keys, exact := c.KeyDomains(keyType)
	if !exact && keyType.DynamicBound() == nil {
		m.noDomain(at, keyType)
	}
	if f.lenient && !field.Optional && len(keys)+len(domains) > 1 {
		// `%{name => t}` means some of the names, and does not say which.
		domains, keys = append(domains, kindsOf(keys)...), nil
	}
	for _, key := range keys {
		field.Key, field.Origins = key, types.OriginsOf(originWithin(f.statement, at, key))
		m.addField(at, field)
	}
	for _, domain := range domains {
		switch {
		case domain == types.Term:
			m.addRest(at, field.Type)
		case slices.ContainsFunc(m.spec.Domains, func(d types.Domain) bool { return d.Keys.Hash() == domain.Hash() }):
			m.repeatDomain(at, domain, field.Type)
		default:
			m.spec.Domains = append(m.spec.Domains, types.Domain{Keys: domain, Type: field.Type, Origins: m.origins(at)})
		}
	}
}

// repeatDomain serves a typespec too, where two key types may widen to one domain.
func (m *entries) repeatDomain(at syntax.Node, keys, value *types.Type) {
	m.mistake(m.frame, at, "the keys of %s already have a type", m.show(m.frame, keys))
	for i, domain := range m.spec.Domains {
		if domain.Keys.Hash() == keys.Hash() && domain.Type != value {
			m.spec.Domains[i].Type = types.Dynamic
		}
	}
}

// kindsOf returns the domain of each key.
func kindsOf(keys []types.Key) (domains []*types.Type) {
	for _, key := range keys {
		switch {
		case key.IsAtom():
			domains = append(domains, types.Atom)
		case key.IsString():
			domains = append(domains, types.Binary)
		default:
			domains = append(domains, types.Integer)
		}
	}
	return domains
}

// originWithin finds the literal for a key in a union of keys.
func originWithin(s *declare.Statement, union syntax.Node, key types.Key) types.Origin {
	for n := range s.Tree.All() {
		if n.Name() == key.Name() && n.Len() == 0 && n.Kind() != syntax.Var && !n.Has(syntax.Member) && encloses(union, n) {
			return s.Origin(n)
		}
	}
	return s.Generated(union, key.Name())
}

// structType elaborates `%Mod<fields>`: the struct, with other types for those fields.
func (e *elaborator) structType(f *frame, n syntax.Node) *types.Type {
	name := e.view.Expand(f.scope, n.At(0))
	module := e.view.moduleFrom(f.scope, name)
	base := someStruct(types.DynamicOf(types.Atom))
	switch {
	case module != nil && e.view.structSource(module) != nil:
		of := subject{module: module}
		base = e.apply(f, of, nil)
		if f.own && module == f.scope.Module && e.definition(of).literal == siteOf(f.statement, n) {
			return base
		}
	case name == 0:
		e.mistake(f, n.At(0), "expected the name of a module")
	default:
		base = someStruct(types.AtomKey(name).Type())
		if f.reporting && !e.mayBeUnseen(f, name, module) {
			e.mistake(f, n.At(0), "unknown struct %s", name.Alias())
		}
	}
	record := base.Record()
	if record == nil || n.At(1).Len() == 0 && !n.At(1).Has(syntax.Open) {
		return base
	}
	m := e.entries(f, n.At(1))
	if m.generic != nil {
		e.mistake(f, m.generic.at, "the keys of a struct are fixed, so none can be a variable")
	}
	spec := m.spec
	for i, field := range spec.Fields {
		if _, named := record.Field(field.Key); named {
			spec.Fields[i].Origins = nil // a struct's field is defined by the struct
		} else if record.Rest().IsNone() {
			e.mistake(f, keyNode(n.At(1), field.Key), "key %s is undefined in %%%s<>", field.Key, name.Alias())
		}
	}
	spec.Base = record
	return types.MapOf(spec)
}
