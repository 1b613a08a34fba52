package generate

import (
	"fmt"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// keywords returns a keyword list, with the type of the map that it stands for.
func (g *generator) keywords(s scope) expr {
	t := model.Of(model.MapOf)
	if g.chance(0.5) {
		var pairs []*model.Type
		for _, at := range g.Perm(3)[:1+g.IntN(2)] {
			value := pick(g, scalars)
			pairs, t = append(pairs, tuple(model.Only(atomKeys[at]), value)), withField(t, model.Field{Key: atomKeys[at], Type: value, Optional: true})
		}
		return expr{g.given(g.listType(model.Or(pairs...))).code, t}
	}
	var pairs []string
	for range g.IntN(4) {
		key, value := pick(g, atomKeys[:3]), g.expression(s, 0)
		if pairs = append(pairs, key.Text+": "+value.code); never(t, key) {
			t = put(t, key, value.t)
		}
	}
	return marked(typed(t, "[%s]", strings.Join(pairs, ", ")))
}

// options changes a keyword list, and reads a key.
func (g *generator) options(s scope, _ int) expr {
	list, k := g.keywords(s), pick(g, atomKeys[:3])
	for range g.IntN(3) {
		list = marked(g.changedOptions(s, list, pick(g, []model.Value{k, k, pick(g, atomKeys[:3])})))
	}
	value := field(list.t, k)
	if g.chance(0.15) {
		g.uses("Keyword.has_key?")
		v, tested := g.variable(list.t), k
		if g.slipOften() {
			tested = pick(g, atomKeys[:3])
		}
		read := statement(fmt.Sprintf("Keyword.fetch!(%s, %s)", v, k))
		return block(model.Or(value, listOf(model.Term)), v.code+" = "+list.code, fmt.Sprintf("if(Keyword.has_key?(%s, %s), do: %s, else: %[1]s)", v, tested, read))
	}
	if (always(list.t, k) || g.slipOften()) && g.chance(0.7) {
		switch g.IntN(6) {
		case 0:
			return g.named(tuple(value, listOf(model.Term)), "Keyword.pop!", list, k)
		case 1:
			return g.named(listOf(model.Term), "Keyword.replace!", list, k, 0)
		case 2:
			return g.named(listOf(model.Term), "Keyword.update!", list, k, g.lambda(s, 0, value))
		}
		return g.named(value, "Keyword.fetch!", list, k)
	}
	switch fallback := g.expression(s, 0); g.IntN(6) {
	case 0:
		return g.named(model.Or(value, fallback.t), "Keyword.get", list, k, fallback)
	case 1:
		return g.named(model.Or(tuple(atom("ok"), value), atom("error")), "Keyword.fetch", list, k)
	case 2:
		return g.named(tuple(model.Or(value, fallback.t), listOf(model.Term)), "Keyword.pop", list, k, fallback)
	case 3:
		return g.named(model.AnyMap, "Map.new", list)
	case 4:
		return expr{list.code, listOf(model.Term)}
	}
	return typed(model.Or(value, model.Nil), "%s[%s]", list, k)
}

func (g *generator) changedOptions(s scope, list expr, k model.Value) expr {
	value := g.expression(s, 0)
	switch g.IntN(9) {
	case 0, 1:
		t := list.t
		var allowed []string
		for _, key := range atomKeys[:3] {
			if fallback := g.expression(s, 0); g.chance(0.5) {
				allowed, t = append(allowed, fmt.Sprintf("{%s, %s}", key, fallback)), put(t, key, model.Or(field(t, key), fallback.t))
			} else {
				allowed = append(allowed, key.String())
			}
		}
		return g.named(t, "Keyword.validate!", list, "["+strings.Join(allowed, ", ")+"]")
	case 2:
		return g.named(put(list.t, k, value.t), "Keyword.put", list, k, value)
	case 3:
		return g.named(put(list.t, k, model.Or(field(list.t, k), value.t)), "Keyword.put_new", list, k, value)
	case 4:
		return g.named(without(list.t, k), "Keyword.delete", list, k)
	case 5:
		return g.named(model.Or(list.t, model.Of(model.MapOf)), pick(g, []string{"Keyword.take", "Keyword.drop"}), list, "["+k.String()+"]")
	case 6:
		other := g.keywords(s)
		return g.named(merged(other.t, list.t), "Kernel.++", list, other)
	}
	other := g.keywords(s)
	return g.named(merged(list.t, other.t), "Keyword.merge", list, other)
}
