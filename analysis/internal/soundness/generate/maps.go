package generate

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

// key is code for a key, with the values that it may have.
type key struct {
	code   string
	values []model.Value
}

func (k key) String() string { return k.code }

func (k key) field(m *model.Type) *model.Type {
	return overKeys(k.values, func(v model.Value) *model.Type { return field(m, v) })
}

// lookup is the field, or the fallback if the key may be missing.
func (k key) lookup(m, fallback *model.Type) *model.Type {
	if slices.ContainsFunc(k.values, func(v model.Value) bool { return !always(m, v) }) {
		return model.Or(k.field(m), fallback)
	}
	return k.field(m)
}

func (k key) put(m, value *model.Type) *model.Type {
	return overKeys(k.values, func(v model.Value) *model.Type { return put(m, v, value) })
}

func (k key) without(m *model.Type) *model.Type {
	return overKeys(k.values, func(v model.Value) *model.Type { return without(m, v) })
}

func anyPresence(*model.Type, model.Value) bool { return true }

func (g *generator) anyKey() model.Value {
	return model.Keys[min(g.IntN(len(model.Keys)), g.IntN(len(model.Keys)))]
}

// key picks a key that suits the map. It has no values if none does.
func (g *generator) key(s scope, suits func(*model.Type, model.Value) bool, m *model.Type) key {
	if g.slip() {
		suits = anyPresence
	}
	pool := slices.DeleteFunc(slices.Clone(model.Keys), func(v model.Value) bool { return !suits(m, v) })
	if len(pool) == 0 {
		return key{}
	}
	first, second := pool[min(g.IntN(len(pool)), g.IntN(len(pool)))], pick(g, pool)
	if g.chance(0.7) {
		return key{first.String(), []model.Value{first}}
	}
	g.uses("computed key")
	allowed := overKeys(pool, model.Only)
	if len(pool) == len(model.Keys) {
		allowed = model.Or(model.AnyAtom, model.AnyBinary, model.AnyInteger)
		if domain := pick(g, shapes(allowed)); g.chance(0.3) {
			return key{g.input(domain), slices.DeleteFunc(pool, func(v model.Value) bool { return !domain.Has(v) })}
		}
	}
	if path, ok := g.find(s, func(t *model.Type) bool { return g.fits(t, allowed) }); ok && g.chance(0.7) {
		values := slices.DeleteFunc(slices.Clone(pool), func(v model.Value) bool { return !path.t.Has(v) })
		return key{path.code, append(values, first)}
	}
	return key{fmt.Sprintf("if(%s, do: %s, else: %s)", g.coin(), first, second), []model.Value{first, second}}
}

// named records the function as a construct, and calls it, at times through a pipe.
func (g *generator) named(t *model.Type, function string, first expr, rest ...any) expr {
	g.uses(function)
	var others string
	for _, argument := range rest {
		others += fmt.Sprint(", ", argument)
	}
	if g.chance(0.15) {
		g.uses("pipe")
		return typed(t, "(%s |> %s(%s))", first, function, others[min(2, len(others)):])
	}
	return typed(t, "%s(%s%s)", function, first, others)
}

func (g *generator) read(s scope, depth int) expr {
	m := g.aMap(s, depth)
	if k := g.key(s, always, m.t); k.values != nil && g.chance(0.5) {
		if k.code[0] == ':' && g.chance(0.8) {
			g.uses("m.k")
			return typed(k.field(m.t), "%s.%s", m, k.code[1:])
		}
		if g.chance(0.3) {
			return g.named(tuple(k.field(m.t), k.without(m.t)), "Map.pop!", m, k)
		}
		return g.named(k.field(m.t), "Map.fetch!", m, k)
	}
	k := g.key(s, anyPresence, m.t)
	switch fallback := g.expression(s, 0); g.IntN(7) {
	case 0:
		return g.named(k.lookup(m.t, model.Nil), "Map.get", m, k)
	case 1:
		return g.named(k.lookup(m.t, fallback.t), "Map.get", m, k, fallback)
	case 2:
		return g.fetch(m, k)
	case 3:
		return g.named(tuple(k.lookup(m.t, model.Nil), k.without(m.t)), "Map.pop", m, k)
	}
	if !g.accessible(m.t) {
		return g.named(k.lookup(m.t, model.Nil), "Map.get", m, k)
	}
	g.uses("m[k]")
	return typed(k.lookup(m.t, model.Nil), "%s[%s]", m, k)
}

func (g *generator) fetch(m expr, k key) expr {
	return g.named(model.Or(tuple(atom("ok"), k.field(m.t)), atom("error")), "Map.fetch", m, k)
}

// write returns a changed map.
func (g *generator) write(s scope, depth int) expr {
	m, value := g.aMap(s, depth), g.expression(s, depth/2)
	if k := g.key(s, always, m.t); k.values != nil && g.chance(0.35) {
		return g.writePresent(s, m, k, value)
	}
	if k := g.key(s, never, m.t); k.values != nil && g.strict && g.chance(0.2) {
		return g.named(k.put(m.t, value.t), "extend", m, k, value)
	}
	k := g.key(s, anyPresence, m.t)
	either := model.Or(k.field(m.t), value.t)
	switch g.IntN(10) {
	case 0, 1:
		return g.named(k.without(m.t), "Map.delete", m, k)
	case 2, 3:
		right := g.aMap(s, depth)
		return g.named(merged(m.t, right.t), "Map.merge", m, right)
	case 4:
		return g.named(k.put(m.t, either), "Map.put_new", m, k, value)
	case 5:
		change := g.lambda(s, 1, k.field(m.t))
		return g.named(k.put(m.t, model.Or(value.t, change.t)), "Map.update", m, k, value, change)
	}
	return g.named(k.put(m.t, value.t), "Map.put", m, k, value)
}

func (g *generator) writePresent(s scope, m expr, k key, value expr) expr {
	switch choice := g.IntN(9); {
	case choice == 0:
		return g.named(k.put(m.t, value.t), "Map.replace!", m, k, value)
	case choice == 1:
		change := g.lambda(s, 1, k.field(m.t))
		return g.named(k.put(m.t, change.t), "Map.update!", m, k, change)
	case choice == 2 && g.strict:
		return g.named(k.put(m.t, value.t), "modify", m, k, value)
	case choice == 3 && g.strict:
		if to := g.key(s, never, k.without(m.t)); to.values != nil {
			return g.named(to.put(k.without(m.t), k.field(m.t)), "rename", m, k, to)
		}
	case choice <= 5 && g.strict:
		return g.named(k.without(m.t), "remove", m, k)
	}
	g.uses("%{m | k => v}")
	return typed(k.put(m.t, value.t), "%%{%s | %s => %s}", m, k, value)
}

// library returns a use of the less common functions on maps.
func (g *generator) library(s scope, depth int) expr {
	m, value := g.aPlainMap(s, depth), g.expression(s, 0)
	k, other := g.key(s, anyPresence, m.t), g.key(s, anyPresence, m.t)
	keys := fmt.Sprintf("[%s, %s]", k, other)
	dropped := other.without(k.without(m.t))
	either := model.Or(k.field(m.t), value.t)
	switch g.IntN(16) {
	case 0:
		return g.named(model.AnyMap, "Map.take", m, keys)
	case 1:
		return g.named(dropped, "Map.drop", m, keys)
	case 2:
		return g.named(tuple(model.AnyMap, dropped), "Map.split", m, keys)
	case 3:
		return g.named(listOf(model.Term), pick(g, []string{"Map.keys", "Map.to_list"}), m)
	case 4:
		return g.named(listOf(valuesOf(m.t)), "Map.values", m)
	case 5:
		return g.named(model.Or(m.t, k.put(m.t, value.t)), "Map.replace", m, k, value)
	case 6:
		return g.named(k.put(m.t, either), "Map.put_new_lazy", m, k, "fn -> "+statement(value.code)+" end")
	case 7:
		return g.named(either, "Map.get_lazy", m, k, "fn -> "+statement(value.code)+" end")
	case 8:
		right := g.aMap(s, 0)
		return g.named(model.AnyMap, "Map.merge", m, right, g.lambda(s, 0, model.Term, valuesOf(m.t), valuesOf(right.t)))
	case 9:
		return g.named(model.AnyMap, pick(g, []string{"Map.filter", "Map.reject"}), m, fmt.Sprintf("fn {key, _} -> key == %s end", k.values[0]))
	case 11:
		answer := pick(g, []string{":pop", "{old, " + value.code + "}", "if(" + g.coin() + ", do: :pop, else: {0, old})"})
		changed := model.Or(k.without(m.t), k.put(m.t, model.Or(either, model.Nil)))
		return g.named(tuple(model.Term, changed), "Map.get_and_update", m, k, "fn old -> "+statement(answer)+" end")
	case 12:
		first, second := pick(g, atomKeys), pick(g, atomKeys)
		list := typed(nil, "[%s: %s, %s: %s]", first.Text, m, second.Text, value)
		if g.slip() {
			first = pick(g, atomKeys)
		}
		return g.named(m.t, pick(g, []string{"Keyword.get", "Keyword.fetch!"}), list, first)
	case 10:
		pairs := typed(listOf(model.Term), "[{%s, %s}, {%s, %s}]", k, value, other, g.expression(s, 0))
		if g.chance(0.5) {
			return g.named(model.AnyMap, "Enum.into", pairs, m)
		}
		return g.named(other.put(k.put(model.Of(model.MapOf), value.t), model.Term), "Map.new", pairs)
	}
	return g.nested(s, m, value)
}

// nested reads or writes two keys deep.
func (g *generator) nested(s scope, m, value expr) expr {
	outer := g.key(s, func(t *model.Type, v model.Value) bool {
		return always(t, v) && isMap(field(t, v)) && g.accessible(field(t, v))
	}, m.t)
	if outer.values == nil {
		outer = g.key(s, anyPresence, m.t)
		inside := g.aPlainMap(s, 0)
		m = g.named(outer.put(m.t, inside.t), "Map.put", m, outer.values[0], inside)
		outer = key{outer.values[0].String(), outer.values[:1]}
	}
	inside := outer.field(m.t)
	inner := g.key(s, anyPresence, inside)
	path := fmt.Sprintf("[%s, %s]", outer, inner)
	switch g.IntN(5) {
	case 3:
		return g.named(tuple(inner.lookup(inside, model.Nil), outer.put(m.t, inner.without(inside))), "pop_in", m, path)
	case 0:
		return g.named(inner.lookup(inside, model.Nil), "get_in", m, path)
	case 1:
		change := g.lambda(s, 0, inner.lookup(inside, model.Nil))
		return g.named(outer.put(m.t, inner.put(inside, change.t)), "update_in", m, path, change)
	case 2:
		g.uses("put_in")
		return typed(outer.put(m.t, inner.put(inside, value.t)), "put_in(%s[%s][%s], %s)", m, outer, inner, value)
	}
	return g.named(outer.put(m.t, inner.put(inside, value.t)), "put_in", m, path, value)
}
