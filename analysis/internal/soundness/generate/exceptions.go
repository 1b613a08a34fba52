package generate

import (
	"fmt"

	"mapls/analysis/internal/soundness/model"
)

// ownException declares the program's exception, once.
func (g *generator) ownException() structure {
	if g.exception != nil {
		return *g.exception
	}
	st, body := g.newStructure("E1", "defexception", pick(g, layouts[:2]))
	g.exception = &st
	if g.chance(0.25) {
		g.uses("an exception's own exception/1")
		pairs, _ := g.someFields(nil, st)
		read := fmt.Sprintf("Keyword.get(options, :a, %s)", g.literal(field(st.t, atomKeys[0])))
		if g.slipOften() {
			read = "Keyword.fetch!(options, :a)"
		}
		body = append(body, "@impl true", fmt.Sprintf("def exception(options), do: %%{%%E1{%s} | a: %s}", pairs, read))
	}
	g.addModule("defmodule E1", body...)
	return st
}

// rescued raises the program's exception, here or in a callee, and uses it in a rescue.
func (g *generator) rescued(s scope, depth int) expr {
	st, test := g.ownException(), g.condition(s, 0)
	pairs, t := g.someFields(test.yes, st)
	raised := fmt.Sprintf(pick(g, []string{"raise(E1, [%s])", "raise(%%E1{%s})", "raise(E1.exception([%s]))"}), pairs)
	if g.chance(0.25) {
		name := g.name("f")
		pairs, t = g.someFields(nil, st)
		g.add(name, "", g.clause(name, "", "", typed(nil, "raise(E1, [%s])", pairs)))
		raised = name + "()"
	}
	body, caught := g.body(test.no, depth), g.variable(t)
	var handler expr
	head := caught.code + pick(g, []string{" in E1", " in E1", " in [E1]", " in [E1, RuntimeError]", ""})
	if g.uses("rescue into a variable"); g.chance(0.5) {
		handler = typed(tuple(t, model.AnyBinary), "{%s, Exception.message(%[1]s)}", caught)
	} else {
		handler = g.body(s.with(caught), max(depth, 1))
	}
	guarded := indented(statement(fmt.Sprintf("if(%s, do: %s)", test.code, raised)), body.code)
	return typed(model.Or(body.t, handler.t), "(try do%srescue%send)", guarded, indented(head+" -> ("+handler.code+")"))
}
