package generate

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

// typeOf returns what the scope knows of a variable.
func (s scope) typeOf(v expr) *model.Type {
	return s[slices.IndexFunc(s, func(known expr) bool { return known.code == v.code })].t
}

// ownPredicate tests a variable with a new function.
func (g *generator) ownPredicate(s scope, v expr) test {
	if other := pick(g, s); g.chance(0.25) {
		g.uses("own predicate of two values")
		name, params := g.name("f")+"?", g.parameters([]*model.Type{other.t, v.t})
		test := g.condition(params, 1)
		g.add(name, "", g.clause(name, commas(params), "", expr{code: statement(test.code)}))
		return g.split(s, v, test.yes.typeOf(params[1]), test.no.typeOf(params[1]), "%s(%s, %s)", name, other, v)
	}
	name, yes, no := g.definePredicate(v.t)
	return g.split(s, v, yes, no, "%s(%s)", name, v)
}

// definePredicate returns a function's name, and the values that it says yes and no to.
func (g *generator) definePredicate(t *model.Type) (name string, yes, no *model.Type) {
	g.uses("own predicate")
	name, param := g.name("f")+"?", g.variable(t)
	signature := g.promise(arrow([]*model.Type{t}, model.AnyBoolean), nil)
	if t.IsNone() || g.chance(0.5) {
		test := g.guard(scope{param}, param, 1, false)
		if signature == nil && g.chance(0.5) {
			test = g.condition(scope{param}, 1)
		}
		g.addTyped(name, signature, g.clause(name, param.code, "", expr{code: statement(test.code)}))
		return name, test.yes.typeOf(param), test.no.typeOf(param)
	}
	shape := pick(g, shapes(t))
	p := g.guardedPattern(nil, shape)
	yes, no = p.matched, keep(t, func(other *model.Type) bool { return other != shape || !p.total })
	answers := []string{"true", "false"}
	switch g.IntN(5) {
	case 0:
		answers, yes, no = []string{"false", "true"}, no, yes
	case 1:
		answers[0], no = g.coin(), t
	case 2:
		answers[1], yes = g.coin(), t
	}
	g.addTyped(name, signature, g.clause(name, p.code, p.when(), expr{code: answers[0]}), g.clause(name, "_", "", expr{code: answers[1]}))
	return name, yes, no
}

// predicate returns a function, and the values that it says yes and no to.
func (g *generator) predicate(s scope, t *model.Type) (code string, yes, no *model.Type) {
	if g.chance(0.25) {
		name, yes, no := g.definePredicate(t)
		return "(&" + name + "/1)", yes, no
	}
	item := g.variable(t)
	inside := scope{item}
	if g.chance(0.3) {
		inside = s.with(item)
	}
	test := g.condition(inside, 1)
	return fmt.Sprintf("fn %s -> %s end", item, statement(test.code)), test.yes.typeOf(item), test.no.typeOf(item)
}

// filtered picks items by a predicate, and may rely on it.
func (g *generator) filtered(s scope, depth int) expr {
	g.uses("narrowing by a filter")
	if g.chance(0.15) {
		m := g.aPlainMap(s, 0)
		key, value := g.variable(model.Term), g.variable(valuesOf(m.t))
		test := statement(g.condition(scope{key, value}, 1).code)
		return g.named(model.AnyMap, pick(g, []string{"Map.filter", "Map.reject"}), m, fmt.Sprintf("fn {%s, %s} -> %s end", key, value, test))
	}
	list := g.aList(s)
	if g.chance(0.5) {
		list = g.given(g.listType(model.Or(g.inputType(), g.anyType(0))))
	}
	element := elementOf(list.t)
	predicate, yes, no := g.predicate(s, element)
	switch g.IntN(9) {
	case 0:
		return g.named(model.Or(yes, model.Nil), "Enum.find", list, predicate)
	case 1:
		return g.named(tuple(listOf(yes), listOf(element)), pick(g, []string{"Enum.split_with", "Enum.split_while"}), list, predicate)
	case 2:
		list = g.named(listOf(element), pick(g, []string{"Enum.take_while", "Enum.drop_while"}), list, predicate)
	case 3:
		items := g.variable(list.t)
		asked := g.named(nil, pick(g, []string{"Enum.all?", "Enum.any?"}), items, predicate)
		return block(tuple(model.AnyAtom, list.t), items.code+" = "+list.code, fmt.Sprintf("if(%s, do: {:a, %s}, else: {:b, %[2]s})", asked, items))
	case 4, 5:
		list = g.named(listOf(no), "Enum.reject", list, predicate)
	default:
		list = g.named(listOf(yes), "Enum.filter", list, predicate)
	}
	if g.chance(0.5) {
		return list
	}
	change := g.lambda(s, max(depth, 1), elementOf(list.t))
	return g.named(listOf(change.t), "Enum.map", marked(list), change)
}

// keptTest binds a test to a variable, and branches on it after a variable may have changed.
func (g *generator) keptTest(s scope, depth int) expr {
	if len(s) == 0 {
		return g.branch(s, depth)
	}
	g.uses("a test kept in a variable")
	test, flag, v := g.condition(s, 1), g.name("v"), recent(g, s)
	format, other := "%[1]s", g.fitting(nil, v.t)
	if g.inhabited(v.t) {
		other = g.given(v.t)
	}
	switch choice := g.IntN(8); {
	case choice <= 2:
		format = []string{"(\n  %[2]s = %[3]s\n  %[1]s\n)", "(fn %[2]s -> %[1]s end).(%[3]s)", "(case %[3]s do\n  %[2]s -> %[1]s\nend)"}[choice]
		if !g.slipOften() {
			test.yes, test.no = test.yes.with(v), test.no.with(v)
		}
	case choice == 3:
		format = "(\n  " + flag + " = " + flag + pick(g, []string{" || ", " && "}) + g.coin() + "\n  %[1]s\n)"
		test.yes, test.no = s, s
	}
	side := func(tag string, s scope) expr {
		body := g.expression(s, depth)
		return expr{statement(fmt.Sprintf("{:%s, %s, %s}", tag, v, body)), tuple(atom(tag), s.typeOf(v), body.t)}
	}
	yes, no := side("a", test.yes), side("b", test.no)
	branch := statement(fmt.Sprintf("if(%s, do: %s, else: %s)", flag, yes, no))
	return contained(block(model.Or(yes.t, no.t), flag+" = "+test.code, fmt.Sprintf(format, branch, v, other)))
}

// contained keeps the variables that an expression binds from the code after it.
func contained(e expr) expr { return typed(e.t, "(fn -> %s end).()", statement(e.code)) }

// variableKey uses a key that was tested or put, after the key or the map may have changed.
func (g *generator) variableKey(s scope, _ int) expr {
	g.uses("a key in a variable")
	keys := pick(g, []*model.Type{model.AnyAtom, model.AnyBinary, model.Or(atom("a"), atom("b")), model.Or(model.AnyInteger, model.AnyFloat)})
	start := g.aPlainMap(s, 0)
	if g.chance(0.6) {
		start = g.given(&model.Type{Form: model.MapOf, Domains: []model.Domain{{Keys: keys, Type: g.anyType(0)}}})
	}
	m, k, value := g.variable(start.t), g.variable(keys), g.expression(s, 0)
	uses := []string{"Map.fetch!(%[1]s, %[2]s)", "%[1]s[%[2]s]", "%%{%[1]s | %[2]s => %[3]s}", "Map.update!(%[1]s, %[2]s, fn old -> [old] end)", "Map.pop!(%[1]s, %[2]s)", "Map.fetch(%[1]s, %[2]s)"}
	otherKey := g.given(keys)
	spell := func(format string) string { return fmt.Sprintf(format, m, k, value, otherKey) }
	use := spell(pick(g, uses))
	if g.slipOften() || g.chance(0.1) {
		changes := []string{"%[2]s = %[4]s", "%[1]s = Map.delete(%[1]s, %[4]s)", "%[1]s = Map.put(%[1]s, %[4]s, %[3]s)", "%[1]s = Map.drop(%[1]s, [:a, \"s\", 1])"}
		use = block(nil, spell(pick(g, changes)), use).code
	}
	steps := []string{m.code + " = " + start.code, k.code + " = " + g.input(keys)}
	if g.chance(0.15) {
		source := spell(pick(g, []string{"%[2]s <- Map.keys(%[1]s)", "{%[2]s, _} <- %[1]s"}))
		return block(model.Term, steps[0], fmt.Sprintf("for(%s, do: %s)", source, statement(use)))
	}
	if g.chance(0.4) {
		puts := []string{"%[1]s = Map.put(%[1]s, %[2]s, %[3]s)", "%[1]s = Map.put_new(%[1]s, %[2]s, %[3]s)", "%[1]s = Map.replace(%[1]s, %[2]s, %[3]s)"}
		if !g.slipOften() {
			puts = puts[:2]
		}
		return block(model.Term, append(steps, spell(pick(g, puts)), use)...)
	}
	otherwise := "{%[1]s, %[2]s, %[1]s[%[2]s]}"
	if g.strict && g.chance(0.2) {
		otherwise = "extend(%[1]s, %[2]s, %[3]s)"
	}
	test := spell(pick(g, []string{"Map.has_key?(%[1]s, %[2]s)", "is_map_key(%[1]s, %[2]s)", "match?(%%{^%[2]s => _}, %[1]s)"}))
	return block(model.Term, append(steps, fmt.Sprintf("if(%s, do: {:a, %s}, else: {:b, %s})", test, statement(use), statement(spell(otherwise))))...)
}
