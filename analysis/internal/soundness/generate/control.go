package generate

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

func (g *generator) branch(s scope, depth int) expr {
	test := g.condition(s, 1)
	keyword := "if"
	if g.chance(0.15) {
		keyword, test = "unless", test.negated("%s")
	}
	g.uses(keyword)
	yes, no := g.body(test.yes, depth), g.body(test.no, depth)
	if g.chance(0.1) {
		return typed(model.Or(yes.t, model.Nil), "(%s %s do%send)", keyword, test.code, indented(yes.code))
	}
	return typed(model.Or(yes.t, no.t), "(%s %s do%selse%send)", keyword, test.code, indented(yes.code), indented(no.code))
}

// arms returns `->` clauses for a value. If the value is a variable, they narrow it.
func (g *generator) arms(s scope, subject expr, depth int) expr {
	var arms []string
	result := model.None
	for _, p := range g.clauses(s, subject.t) {
		inside := s.with(p.bound...)
		if !p.matched.IsNone() && slices.ContainsFunc(s, func(v expr) bool { return v.code == subject.code }) {
			inside = inside.with(expr{subject.code, p.matched})
		}
		body := g.body(inside, depth)
		arms, result = append(arms, arm(p.code+p.when(), body)), model.Or(result, body.t)
	}
	return expr{indented(arms...), result}
}

func arm(head string, body expr) string {
	inside := indented(body.code)
	return removable(head + " ->" + inside[:len(inside)-1])
}

func (g *generator) caseOf(s scope, depth int) expr {
	g.uses("case")
	subject := g.expression(s, depth)
	switch choice := g.IntN(8); {
	case len(s) == 0:
	case choice < 4:
		subject = recent(g, s)
	case choice == 4:
		first, second := recent(g, s), recent(g, s.paths())
		subject = typed(each(first.t, func(t *model.Type) *model.Type { return tuple(t, second.t) }), "{%s, %s}", first, second)
	case choice == 5:
		subject = marked(g.read(s, 0))
	}
	arms := g.arms(s, subject, depth)
	return typed(arms.t, "(case %s do%send)", subject, arms)
}

func (g *generator) control(s scope, depth int) expr {
	switch g.IntN(5) {
	case 0:
		g.uses("cond")
		first := g.condition(s, 1)
		second := g.condition(first.no, 0)
		a, b, c := g.body(first.yes, depth), g.body(second.yes, depth), g.body(second.no, 0)
		arms := indented(arm(first.code, a), arm(statement(second.code), b), arm("true", c))
		return typed(model.Or(a.t, b.t, c.t), "(cond do%send)", arms)
	case 1:
		return g.try(s, depth)
	}
	return g.with(s, depth)
}

func (g *generator) try(s scope, depth int) expr {
	g.uses("try")
	test := g.condition(s, 0)
	body, rescued := g.body(test.no, depth), g.body(s, 0)
	guarded := indented(statement("if("+test.code+`, do: raise("stop"))`), body.code)
	handler := indented(arm("RuntimeError", rescued))
	if g.chance(0.3) {
		arms := g.arms(s, expr{t: body.t}, 0)
		return typed(model.Or(arms.t, rescued.t), "(try do%srescue%selse%send)", guarded, handler, arms)
	}
	return typed(model.Or(body.t, rescued.t), "(try do%srescue%send)", guarded, handler)
}

func (g *generator) with(s scope, depth int) expr {
	g.uses("with")
	var steps []expr
	inside, failed := s, model.None
	for range 1 + g.IntN(2) {
		value := g.expression(inside, min(depth, 1))
		if m := g.aMap(inside, 0); value.t.IsNone() || g.chance(0.5) {
			value = marked(g.fetch(m, g.key(inside, anyPresence, m.t)))
		}
		all := shapes(value.t)
		p := g.guardedPattern(inside, all[0])
		if p.total {
			all = all[1:]
		}
		steps = append(steps, typed(nil, "%s%s <- %s", p.code, p.when(), statement(value.code)))
		inside, failed = inside.with(p.bound...), model.Or(append(all, failed)...)
	}
	body := g.body(inside, depth)
	if failed.IsNone() || g.chance(0.5) {
		return typed(model.Or(body.t, failed), "(with %s do%send)", commas(steps), indented(body.code))
	}
	arms := g.arms(s, expr{t: failed}, 0)
	return typed(model.Or(body.t, arms.t), "(with %s do%selse%send)", commas(steps), indented(body.code), arms)
}

func (g *generator) iteration(s scope, depth int) expr {
	list := g.aList(s)
	element := elementOf(list.t)
	if g.chance(0.5) {
		return g.comprehension(s, list, element, depth)
	}
	switch g.IntN(8) {
	case 5, 6, 7:
		return g.enumeration(s, list, depth)
	case 0, 1:
		each := g.lambda(s, depth, element)
		return g.named(listOf(each.t), "Enum.map", list, each)
	case 2:
		v := g.variable(element)
		test := "fn " + v.code + " -> " + statement(g.condition(s.with(v), 0).code) + " end"
		if g.chance(0.3) {
			return g.named(model.Or(element, model.Nil), "Enum.find", list, test)
		}
		return g.named(listOf(element), pick(g, []string{"Enum.filter", "Enum.reject"}), list, test)
	}
	start := g.aMap(s, 0)
	v, total := g.variable(element), g.variable(start.t)
	step := g.write(s.with(v, total), depth)
	return g.named(model.Or(start.t, step.t), "Enum.reduce", list, start, typed(nil, "fn %s, %s ->%send", v, total, indented(statement(marked(step).code))))
}

// enumeration returns a use of the less common functions on lists.
func (g *generator) enumeration(s scope, list expr, depth int) expr {
	element, start := elementOf(list.t), g.aMap(s, 0)
	v, total := g.variable(element), g.variable(start.t)
	inside := s.with(v, total)
	step := marked(g.write(inside, depth))
	after := model.Or(start.t, step.t)
	stepping := func(format string, args ...any) string {
		return fmt.Sprintf("fn %s, %s ->%send", v, total, indented(statement(fmt.Sprintf(format, args...))))
	}
	switch g.IntN(10) {
	case 0:
		return g.named(after, "Enum.reduce_while", list, start, stepping("{if(%s, do: :cont, else: :halt), %s}", g.coin(), step))
	case 1:
		return g.named(tuple(listOf(after), after), "Enum.map_reduce", list, start, stepping("{%s, %s}", total, step))
	case 2:
		return g.named(listOf(after), "Enum.scan", list, start, stepping("%s", step))
	case 3:
		return g.named(model.Or(element, start.t), "Enum.at", list, g.IntN(3), start)
	case 4:
		return g.named(model.Or(element, model.Nil), pick(g, []string{"List.first", "List.last"}), list)
	case 5:
		other := g.aList(s)
		return g.named(listOf(tuple(element, elementOf(other.t))), "Enum.zip", list, other)
	case 6:
		return g.named(listOf(tuple(element, model.AnyInteger)), "Enum.with_index", list)
	case 7:
		return g.named(model.AnyMap, "Enum.group_by", list, g.lambda(s, depth, element))
	}
	return g.named(listOf(element), pick(g, []string{"Enum.sort_by", "Enum.uniq_by"}), list, g.lambda(s, depth, element))
}

func (g *generator) comprehension(s scope, list expr, element *model.Type, depth int) expr {
	g.uses("for")
	if g.chance(0.2) {
		list = g.aPlainMap(s, 0)
		element = tuple(model.Term, valuesOf(list.t))
	}
	p := g.variablePattern(element)
	if !element.IsNone() && g.chance(0.5) {
		// Elixir 1.14 lets a generator's guard raise, so these guards only test types.
		p = g.pattern(s, pick(g, shapes(element)), 2, true)
	}
	head, inside := p.code+p.when()+" <- "+list.code, s.with(p.bound...)
	if g.chance(0.3) {
		filter := g.condition(inside, 0)
		head, inside = head+", "+statement(filter.code), filter.yes
	}
	switch start := g.aPlainMap(s, 0); g.IntN(5) {
	case 0:
		k, value := g.key(inside, anyPresence, start.t), g.expression(inside, depth)
		pair := statement(typed(nil, "{%s, %s}", k, value).code)
		return typed(model.Or(start.t, k.put(start.t, value.t)), "(for %s, into: %s do%send)", head, start, indented(pair))
	case 1:
		total := g.variable(start.t)
		step := marked(g.write(inside.with(total), depth))
		step.code = statement(step.code)
		return typed(model.Or(start.t, step.t), "(for %s, reduce: %s do%send)", head, start, indented(arm(total.code, step)))
	}
	body := g.body(inside, depth)
	return typed(listOf(body.t), "(for %s do%send)", head, indented(body.code))
}
