package types

import (
	"slices"
	"strings"

	"mapls/analysis/internal/names"
)

func (p *printing) record(s *shape) *doc {
	switch {
	case s.isWhole(), p.Informal && len(s.fields)+len(s.domains) == 0 && s.rest.IsDynamic():
		return p.word("map")
	case s.hash == Struct.hash:
		return p.word("struct")
	}
	p.levels--
	defer func() { p.levels++ }()
	if module, changed, ok := p.asStruct(s); ok {
		name := p.module(module)
		p.room -= len(name)
		return mapDoc(name, p.fields(changed))
	}
	if named := p.namedRecord(s); named != nil {
		return named
	}
	if p.levels < -1 {
		return mapDoc("", []*doc{p.cut()})
	}
	items := p.fields(slices.DeleteFunc(slices.Clone(s.fields), func(field Field) bool {
		return field.Optional && field.Type.hash == s.unnamed(field.Key, false).Type.hash && !field.Type.HoldsMaps() && (field.Origins == nil || p.Loose)
	}))
	items = append(items, p.each(len(s.domains), func(i int) *doc {
		return fieldDoc("optional("+p.print(s.domains[i].Keys).String()+") => ", p.print(s.domains[i].Type))
	})...)
	if s.rest == Term || p.Loose && s.rest.IsDynamic() {
		items = append(items, word("..."))
	} else if !s.rest.IsNone() {
		items = append(items, fieldDoc("optional(_) => ", p.print(s.rest)))
	}
	return mapDoc("", items)
}

// asStruct returns the module of a map that still has the keys of its struct,
// and the fields that differ from the declaration.
func (p *printing) asStruct(s *shape) (module names.Name, changed []Field, ok bool) {
	name, isStruct := s.structName()
	declared := s.declared
	if !isStruct || !plainAlias.MatchString(name.String()) {
		return 0, nil, false
	}
	if declared == nil || declared.tag(StructKey) != s.tag(StructKey) {
		// A pattern gives an open map, which may have fewer keys than the struct.
		return name, slices.DeleteFunc(slices.Clone(s.fields), func(field Field) bool { return field.Key == StructKey }), p.isCasual() && s.rest != None
	}
	alike := func(x, y *Type) bool {
		return x.hash == y.hash || (x == Term || x.IsDynamic()) && (y == Term || y.IsDynamic())
	}
	ok = everyDomain(s, declared, alike) && everyPair(s, declared, rigorous, func(own, other Field) bool {
		if own.Optional != other.Optional || !alike(own.Type, other.Type) && !p.readAlike(own.Type, other.Type) {
			changed = append(changed, own)
		}
		return own.Optional == other.Optional || other.Optional && !other.Type.IsNone()
	})
	return name, changed, ok
}

func (p *printing) fields(fields []Field) []*doc {
	if p.levels < -1 && len(fields) > 0 {
		return []*doc{p.cut()}
	}
	type labelled struct {
		Field
		text string
	}
	sorted := make([]labelled, len(fields))
	for i, field := range fields {
		sorted[i] = labelled{field, field.Key.String()}
	}
	slices.SortFunc(sorted, func(a, b labelled) int { return strings.Compare(a.text, b.text) })
	return p.each(len(sorted), func(i int) *doc {
		field := sorted[i]
		label := field.Key.label()
		p.room -= len(label)
		switch {
		case !field.Optional:
			return fieldDoc(label, p.print(field.Type))
		case field.Type.IsNone() && strings.HasSuffix(label, ": "):
			return fieldDoc(label, p.word("not_set"))
		}
		return fieldDoc("optional("+field.text+") => ", p.print(field.Type))
	})
}
