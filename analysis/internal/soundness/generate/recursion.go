package generate

import (
	"fmt"

	"mapls/analysis/internal/soundness/model"
)

// walk is a way to take a value apart until nothing is left.
type walk struct {
	subject    expr
	done, more string // patterns
	rest       string
	element    expr
}

func (g *generator) walk(s scope) walk {
	switch g.IntN(3) {
	case 0:
		list := g.aList(s)
		list.t = listOf(elementOf(list.t))
		return walk{list, "[]", "[head | tail]", "tail", expr{"head", elementOf(list.t)}}
	case 1:
		element := pick(g, []*model.Type{model.AnyInteger, g.mapType(0)})
		chain := g.chainType(element)
		subject := g.fitting(s, chain)
		subject.t = chain
		if g.chance(0.5) {
			return walk{subject, "nil", "%{a: head} = cell", "cell.b", expr{"head", element}}
		}
		return walk{subject, "nil", "%{a: head, b: tail}", "tail", expr{"head", element}}
	}
	count := expr{g.input(&model.Type{Form: model.Range, High: 4}), model.AnyInteger}
	return walk{count, "0", "n", "n - 1", expr{"n", model.AnyInteger}}
}

// recursion calls a new function that ends, with a second argument that it may change.
func (g *generator) recursion(s scope, depth int) expr {
	g.uses("recursive function")
	w, start, name := g.walk(s), g.aMap(s, 0), g.name("f")
	total := expr{"acc", start.t}
	inside := scope{w.element, total}
	next := name
	if g.chance(0.25) {
		g.uses("mutual recursion")
		next = g.name("f")
		relay := typed(nil, "%s(x, %s)", name, g.aMap(scope{total}, 1))
		g.add(next, "", g.clause(next, "x, acc", "", expr{code: statement(relay.code)}))
	}
	base := marked(total)
	if g.chance(0.4) {
		base = g.expression(scope{total}, 1)
	}
	var step expr
	switch g.IntN(4) {
	case 0: // change the result on the way back
		result := g.variable(base.t)
		step = g.expression(inside.with(result), 1)
		step.code = lines(statement(fmt.Sprintf("%s = %s(%s, acc)", result, next, w.rest)), statement(step.code))
	case 1:
		head := g.expression(inside, depth)
		base = expr{"[]", listOf(head.t)}
		step = expr{statement(fmt.Sprintf("[%s | %s(%s, acc)]", head, next, w.rest)), base.t}
	default:
		changed := marked(g.write(inside, depth))
		total.t = model.Or(total.t, changed.t)
		step = expr{statement(fmt.Sprintf("%s(%s, %s)", next, w.rest, changed)), changed.t}
	}
	result := model.Or(base.t, step.t)
	signature := g.promise(arrow([]*model.Type{w.subject.t, total.t}, g.claim(result)), nil)
	base.code = statement(base.code)
	g.addTyped(name, signature, g.clause(name, w.done+", acc", "", base), g.clause(name, w.more+", acc", "", step))
	return typed(result, "%s(%s, %s)", name, w.subject, g.disturbed(s, []expr{start})[0])
}
