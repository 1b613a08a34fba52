package generate

import (
	"fmt"

	"mapls/analysis/internal/soundness/model"
)

// vow is a result type, with bodies that keep it.
type vow struct {
	result string
	bodies []string
}

// family is a generic signature without its result. A slip pairs one vow's result with another's body.
type family struct {
	construct, params, names, variables string
	vows                                []vow
}

const dictionary = "%<optional(k) => v>"

var (
	dictionaries = family{"generic dictionary", dictionary + ", k, v", "m, key, x", "k, v", []vow{
		{dictionary, []string{"m", "Map.put(m, key, x)", "Map.delete(m, key)", "Map.merge(m, %{key => x})", "%{key => x}", "Map.update(m, key, x, & &1)", "Map.new(m)"}},
		{"list(k)", []string{"Map.keys(m)", "[key | Map.keys(m)]", "for({k, _} <- m, do: k)"}},
		{"list(v)", []string{"Map.values(m)", "Enum.map(m, &elem(&1, 1))"}},
		{"v", []string{"Map.get(m, key, x)", "x"}},
		{"v or nil", []string{"Map.get(m, key)", "m[key]", "Map.get(m, :a)"}},
		{"%<optional(v) => k>", []string{"Map.new(m, fn {k, v} -> {v, k} end)", "%{x => key}"}},
		{"%<optional(k or :a) => v>", []string{"Map.put(m, :a, x)"}},
		{"%<optional(k) => v or 0>", []string{"Map.put(m, key, 0)", "Map.replace(m, :a, 0)"}},
		{"term", []string{"Map.fetch!(m, key)", "m.a", "extend(m, :a, x)"}},
	}}
	records = family{"a record's own field put back", "r, r", "m, n", "r <: %<a: term, b: term, ...>", []vow{
		{"r", []string{
			"%{m | a: m.a}", "Map.put(m, :a, m.a)", "%{m | a: m.a, b: m.b}", "extend(remove(m, :a), :a, m.a)", "(%{a: x} = m; %{m | a: x})",
			"Map.update!(m, :a, & &1)", "(x = n.a; m = n; %{m | a: x})",
		}},
		{"r ++ %<a: r.a>", []string{
			"%{m | a: n.a}", "(x = m.a; m = n; %{m | a: x})", "%{if(m == n, do: m, else: n) | a: m.a}", "Map.merge(m, Map.take(n, [:a]))",
			"(get = fn x -> x.a end; %{m | a: get.(n)})", "Enum.reduce([n], m, fn x, y -> %{y | a: x.a} end)",
		}},
		{"r ++ %<a: r.b>", []string{"%{m | a: m.b}"}},
	}}
	polymorphic = family{"nested quantifier", "((r -> r ++ %<c: a>) when r <: map), b, a", "f, m, x", "a, b <: map", []vow{
		{"b ++ %<c: a>", []string{"f.(m)", "f.(f.(m))", "Map.put(m, :c, f.(%{}).c)"}},
		{"%<a: b, c: a>", []string{"f.(%{a: m})"}},
		{"a", []string{"f.(m).c", "f.(%{b: x}).b"}},
		{"b", []string{"m", "f.(%{b: m}).b"}},
	}}
)

// generic calls a new function whose signature has variables, which the checker must prove and then believes.
func (g *generator) generic(s scope, _ int) expr {
	value := g.expression(s, 0)
	switch g.IntN(7) {
	case 0, 1, 2:
		keys := pick(g, []*model.Type{model.AnyAtom, model.AnyBinary, model.Or(atom("a"), atom("b"))})
		m := g.given(&model.Type{Form: model.MapOf, Domains: []model.Domain{{Keys: keys, Type: pick(g, scalars)}}})
		return g.member(dictionaries, pick(g, []expr{m, m, g.aMap(s, 0)}), g.given(keys), value)
	case 3, 4:
		tagged := func(a, b *model.Type) *model.Type { return put(put(g.mapType(0), atomKeys[0], a), atomKeys[1], b) }
		t := model.Or(tagged(atom("a"), model.AnyInteger), tagged(atom("b"), model.AnyBinary))
		return g.member(records, g.given(t), g.given(t))
	case 5:
		step := "Map.put(r, :c, %s)"
		if g.slipOften() {
			step = pick(g, []string{"%%{c: %s}", "Map.put_new(r, :c, %s)", "extend(r, :c, %s)", "Map.put(Map.delete(r, :a), :c, %s)", "%%{r | c: %s}"})
		}
		return g.member(polymorphic, typed(nil, "fn r -> "+step+" end", value), g.aMap(s, 0), g.expression(s, 0))
	}
	g.uses("@spec with a variable")
	name, m := g.name("f"), g.aMap(s, 0)
	body := "m"
	if g.slipOften() {
		body = pick(g, []string{"x", "%{}", "Map.delete(m, :a)", "if(x, do: m)"})
	}
	header := fmt.Sprintf("@spec %s(a, term) :: a when a: %s", name, pick(g, []string{"var", "term", "map"}))
	g.definitions = append(g.definitions, removable(lines(header, g.clause(name, "m, x", "", expr{code: body}))))
	return typed(m.t, "%s(%s, %s)", name, m, value)
}

func (g *generator) member(f family, arguments ...expr) expr {
	g.uses(f.construct)
	name, kept := g.name("f"), pick(g, f.vows)
	body := pick(g, kept.bodies)
	if g.slipWith(3 * g.slips) {
		kept = f.vows[min(g.IntN(len(f.vows)), g.IntN(len(f.vows)))]
	}
	g.add(name, fmt.Sprintf("(%s -> %s) when %s", f.params, kept.result, f.variables), g.clause(name, f.names, "", expr{code: body}))
	return typed(model.Term, "%s(%s)", name, commas(arguments))
}

// bounded calls a new function whose signature has a bounded variable.
func (g *generator) bounded(s scope, depth int) expr {
	g.uses("bounded variable")
	argument, value := g.aMap(s, depth), g.expression(s, 0)
	bound := model.AnyMap
	for _, k := range atomKeys {
		if always(argument.t, k) && g.chance(0.8) {
			bound = put(bound, k, field(argument.t, k))
		} else if never(argument.t, k) && g.chance(0.6) {
			bound = without(bound, k)
		}
	}
	body, claimed, result := expr{"m", bound}, "r", argument.t
	for range 1 + g.IntN(3) {
		k := pick(g, atomKeys)
		var operator string
		body, operator = g.boundedStep(body, k)
		if result = put(result, k, value.t); never(body.t, k) {
			result = without(result, k)
		}
		if !g.slip() {
			claimed += operator
		}
	}
	if k := pick(g, atomKeys); (always(body.t, k) || g.slip()) && g.chance(0.5) {
		body.code, claimed, result = body.code+"."+k.Text, "("+claimed+")."+k.Text, field(result, k)
	}
	name := g.name("f")
	body.code = statement(body.code)
	g.add(name, fmt.Sprintf("(r, a -> %s) when a, r <: %s", claimed, bound), g.clause(name, "m, x", "", body))
	return typed(result, "%s(%s)", name, commas(g.disturbed(s, []expr{argument, value})))
}

// boundedStep changes one key, and gives the type operator that says so.
func (g *generator) boundedStep(m expr, k model.Value) (changed expr, operator string) {
	stored, removed := put(m.t, k, model.Term), without(m.t, k)
	override := fmt.Sprintf(" ++ %%<%s => a>", k)
	switch choice := g.IntN(6); {
	case choice <= 2 && (never(m.t, k) || g.slip()):
		return typed(stored, "extend(%s, %s, x)", m, k), fmt.Sprintf(" + %%<%s => a>", k)
	case choice <= 1 && (always(m.t, k) || g.slip()):
		return typed(stored, "%%{%s | %s => x}", m, k), override
	case choice == 2 && (always(m.t, k) || g.slip()):
		return typed(removed, "remove(%s, %s)", m, k), " - " + k.String()
	case choice == 3:
		return typed(removed, "Map.delete(%s, %s)", m, k), pick(g, []string{" - ", " - ", " ~ "}) + k.String()
	case choice == 4:
		return typed(stored, "Map.merge(%s, %%{%s => x})", m, k), override
	}
	return typed(stored, "Map.put(%s, %s, x)", m, k), override
}
