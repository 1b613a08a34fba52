package generate

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

var (
	atomKeys = model.Keys[:4]
	tagKey   = model.AtomOf("d")
	scalars  = []*model.Type{
		model.AnyInteger, model.AnyInteger, model.AnyInteger, model.AnyBinary, model.AnyAtom, model.AnyBoolean, model.AnyFloat,
		model.Nil, atom("ok"), model.Or(atom("a"), atom("b")), model.Or(model.AnyInteger, model.Nil), {Form: model.Range, High: 2},
		model.Positive, model.Natural,
	}
)

func atom(text string) *model.Type { return model.Only(model.AtomOf(text)) }

func tuple(parts ...*model.Type) *model.Type { return model.Of(model.TupleOf, parts...) }

func listOf(element *model.Type) *model.Type { return model.Of(model.ListOf, element) }

func (g *generator) listType(element *model.Type) *model.Type {
	if g.chance(0.3) {
		g.uses("type: non-empty list")
		return model.NonEmptyList(element)
	}
	return listOf(element)
}

// inputType draws a type that has members, and is mostly of maps.
func (g *generator) inputType() *model.Type {
	for {
		t := g.anyType(2)
		if g.chance(0.6) {
			t = g.mapsType(2)
		}
		if g.inhabited(t) {
			return t
		}
	}
}

func (g *generator) inhabited(t *model.Type) bool {
	_, once := t.Sample(g.Rand)
	_, twice := t.Sample(g.Rand)
	return once && twice
}

func (g *generator) anyType(depth int) *model.Type {
	if depth <= 0 {
		return pick(g, scalars)
	}
	switch g.IntN(14) {
	case 0, 1:
		return g.mapsType(depth)
	case 2:
		return model.Or(g.anyType(depth-1), g.anyType(depth))
	case 3:
		return model.Or(model.Nil, g.mapType(depth))
	case 4:
		return model.Or(tuple(atom("ok"), g.anyType(depth-1)), pick(g, []*model.Type{atom("error"), tuple(atom("error"), g.anyType(0))}))
	case 5:
		return g.listType(g.mapsType(depth - 1))
	case 6:
		return pick(g, []*model.Type{model.Term, listOf(g.anyType(depth - 1)), tuple(g.anyType(depth-1), g.anyType(0))})
	}
	return pick(g, scalars)
}

// mapsType draws a type whose members are all maps.
func (g *generator) mapsType(depth int) *model.Type {
	switch g.IntN(12) {
	case 0, 1:
		g.uses("type: union of maps")
		return model.Or(g.mapType(depth), g.mapType(depth))
	case 2, 3:
		g.uses("type: tagged union")
		return model.Or(put(g.mapType(depth), tagKey, atom("a")), put(g.mapType(depth), tagKey, atom("b")))
	case 4:
		g.uses("type: negated map")
		excluded := put(model.AnyMap, g.anyKey(), g.anyType(0))
		if g.chance(0.4) {
			excluded = g.mapType(0)
		}
		return model.Of(model.Intersection, g.mapType(depth), model.Of(model.Negation, excluded))
	}
	return g.mapType(depth)
}

func (g *generator) mapType(depth int) *model.Type {
	if len(g.structs) > 0 && g.chance(0.35) {
		return g.structType()
	}
	t := model.Of(model.MapOf)
	for i, key := range model.Keys {
		if !g.chance([]float64{0.7, 0.5, 0.3, 0.1, 0.1, 0.05}[i]) {
			continue
		}
		field := model.Field{Key: key, Type: g.anyType(depth - 1), Optional: g.chance(0.3)}
		if field.Optional {
			g.uses("type: optional key")
			if g.chance(0.15) {
				field.Type = model.None
			}
		}
		t.Fields = append(t.Fields, field)
	}
	switch g.IntN(8) {
	case 0:
		g.uses("type: open map")
		t.Domains = model.AnyMap.Domains
	case 1:
		g.uses("type: key domain")
		keys := pick(g, []*model.Type{model.AnyAtom, model.AnyAtom, model.AnyBinary, model.AnyInteger, model.Term})
		t.Domains = []model.Domain{{Keys: keys, Type: g.anyType(depth - 1)}}
	}
	return t
}

// chainType declares `nil or %<a: element, b: itself>`.
func (g *generator) chainType(element *model.Type) *model.Type {
	alias := &model.Type{Name: g.name("chain")}
	cell := put(put(model.Of(model.MapOf), atomKeys[0], element), atomKeys[1], alias)
	alias.Parts = []*model.Type{model.Or(model.Nil, cell)}
	g.Aliases[alias.Name] = alias
	if g.strict {
		g.uses("type: recursive")
		g.declarations = append(g.declarations, removable(fmt.Sprintf("type %s = %s", alias, alias.Parts[0])))
	}
	return alias
}

// shapes lists the members of a union, and ignores negations.
func shapes(t *model.Type) []*model.Type {
	switch {
	case t.Form == model.Union:
		var all []*model.Type
		for _, part := range t.Parts {
			all = append(all, shapes(part)...)
		}
		return all
	case t.Form == model.Intersection, t.Form == model.Named && len(t.Parts) > 0:
		return shapes(t.Parts[0])
	}
	return []*model.Type{t}
}

func every(t *model.Type, holds func(*model.Type) bool) bool {
	all := shapes(t)
	return len(all) > 0 && !slices.ContainsFunc(all, func(shape *model.Type) bool { return !holds(shape) })
}

func hasForm(form model.Form) func(*model.Type) bool {
	return func(t *model.Type) bool {
		return every(t, func(shape *model.Type) bool { return shape.Form == form })
	}
}

var isMap, isList = hasForm(model.MapOf), hasForm(model.ListOf)

// each changes every member of a union, and keeps the first few results.
func each(t *model.Type, change func(*model.Type) *model.Type) *model.Type {
	var changed []*model.Type
	for _, shape := range shapes(t) {
		changed = append(changed, change(shape))
	}
	return model.Or(changed[:min(len(changed), 12)]...)
}

func keep(t *model.Type, holds func(*model.Type) bool) *model.Type {
	return model.Or(slices.DeleteFunc(shapes(t), func(shape *model.Type) bool { return !holds(shape) })...)
}

func always(t *model.Type, key model.Value) bool {
	return every(t, func(shape *model.Type) bool { return !shape.Field(key).Optional })
}

func never(t *model.Type, key model.Value) bool {
	return every(t, func(shape *model.Type) bool { return shape.Field(key).Type.IsNone() })
}

func field(t *model.Type, key model.Value) *model.Type {
	return each(t, func(shape *model.Type) *model.Type { return shape.Field(key).Type })
}

func withField(shape *model.Type, changed model.Field) *model.Type {
	copied := model.Type{Form: model.MapOf, Domains: shape.Domains}
	copied.Fields = slices.DeleteFunc(slices.Clone(shape.Fields), func(f model.Field) bool { return f.Key.Equal(changed.Key) })
	if !changed.Type.IsNone() || len(shape.Domains) > 0 {
		copied.Fields = append(copied.Fields, changed)
	}
	return &copied
}

func put(t *model.Type, key model.Value, value *model.Type) *model.Type {
	return each(t, func(shape *model.Type) *model.Type { return withField(shape, model.Field{Key: key, Type: value}) })
}

func without(t *model.Type, key model.Value) *model.Type {
	return each(t, func(shape *model.Type) *model.Type {
		return withField(shape, model.Field{Key: key, Type: model.None, Optional: true})
	})
}

// having keeps the maps that have the key.
func having(t *model.Type, key model.Value) *model.Type {
	return each(t, func(shape *model.Type) *model.Type {
		if never(shape, key) {
			return model.None
		}
		return put(shape, key, field(shape, key))
	})
}

// lacking keeps the values that do not have the key.
func lacking(t *model.Type, key model.Value) *model.Type {
	return each(t, func(shape *model.Type) *model.Type {
		switch {
		case !isMap(shape):
			return shape
		case always(shape, key):
			return model.None
		}
		return without(shape, key)
	})
}

func merged(left, right *model.Type) *model.Type {
	return each(right, func(over *model.Type) *model.Type {
		return each(left, func(under *model.Type) *model.Type {
			result := model.Of(model.MapOf)
			if len(over.Domains)+len(under.Domains) > 0 {
				result.Domains = model.AnyMap.Domains
			}
			for _, key := range model.Keys {
				f := over.Field(key)
				if f.Optional {
					f = model.Field{Key: key, Type: model.Or(f.Type, under.Field(key).Type), Optional: under.Field(key).Optional}
				}
				result = withField(result, f)
			}
			return result
		})
	})
}

func valuesOf(t *model.Type) *model.Type {
	return overKeys(model.Keys, func(key model.Value) *model.Type { return field(t, key) })
}

func overKeys(keys []model.Value, result func(model.Value) *model.Type) *model.Type {
	results := make([]*model.Type, len(keys))
	for i, key := range keys {
		results[i] = result(key)
	}
	return model.Or(results...)
}

func elementOf(list *model.Type) *model.Type {
	return each(list, func(shape *model.Type) *model.Type {
		if shape.Form == model.ListOf {
			return shape.Parts[0]
		}
		return model.Term
	})
}

func truthy(t *model.Type) *model.Type {
	return keep(t, func(shape *model.Type) bool { return shape.String() != "nil" })
}

// fits tests inclusion on a few members, so it lets near misses through.
func (g *generator) fits(have, want *model.Type) bool {
	for range 6 {
		if v, found := have.Sample(g.Rand); !found || !want.Has(v) {
			return false
		}
	}
	return true
}

// tightened drops the members of a list or an integer type that are easy to overlook.
func tightened(shape *model.Type) *model.Type {
	switch {
	case shape.Form == model.ListOf:
		return model.NonEmptyList(shape.Parts[0])
	case shape == model.AnyInteger:
		return model.Natural
	case shape == model.Natural:
		return model.Positive
	}
	return shape
}

// claim returns the type to declare for a value. A slip makes it promise more.
func (g *generator) claim(t *model.Type) *model.Type {
	if all := shapes(t); len(all) > 0 && g.slipOften() {
		key := g.anyKey()
		return pick(g, []*model.Type{pick(g, all), truthy(t), having(t, key), lacking(t, key), each(t, tightened)})
	}
	if len(t.String()) > 400 {
		return model.Term
	}
	return t
}
