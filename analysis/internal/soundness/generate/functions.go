package generate

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

// callee is a named function, with the types that it was written for.
type callee struct {
	name   string
	params []*model.Type
	result *model.Type
}

func (g *generator) parameters(types []*model.Type) []expr {
	params := make([]expr, len(types))
	for i, t := range types {
		params[i] = g.variable(t)
	}
	return params
}

// lambda returns an anonymous function, with the type of its result.
func (g *generator) lambda(s scope, depth int, types ...*model.Type) expr {
	g.uses("fn")
	if len(types) == 1 {
		switch k := pick(g, atomKeys); {
		case g.chance(0.2):
			g.uses("multi-clause fn")
			arms := g.arms(s, expr{t: types[0]}, depth)
			return typed(arms.t, "fn%send", arms)
		case g.chance(0.15):
			g.uses("capture")
			f := g.define(types, depth)
			return typed(f.result, "(&%s/1)", f.name)
		case always(types[0], k) && g.chance(0.3):
			g.uses("capture")
			return typed(field(types[0], k), "(& %s)", statement("&1."+k.Text))
		}
	}
	params := g.parameters(types)
	body := g.body(s.with(params...), depth)
	return typed(body.t, "fn %s ->%send", commas(params), indented(body.code))
}

// keyword depends on the name alone, since all its clauses must agree.
func (g *generator) keyword(name string) string {
	if !g.strict && name[len(name)-1]%2 == 0 {
		return "defp"
	}
	return "def"
}

func (g *generator) clause(name, params, when string, body expr) string {
	return removable(fmt.Sprintf("%s %s(%s)%s do%send", g.keyword(name), name, params, when, indented(body.code)))
}

func arrow(params []*model.Type, result *model.Type) *model.Type {
	return model.Of(model.Arrow, append(slices.Clip(params), result)...)
}

// define adds a function for arguments of these types.
func (g *generator) define(types []*model.Type, depth int) callee {
	f := callee{g.name("f"), types, model.None}
	heads := []pattern{g.variablePattern(types[0])}
	if g.chance(0.4) {
		g.uses("multi-clause def")
		heads = g.clauses(nil, types[0])
	}
	var clauses []string
	var overloads []*model.Type
	for _, head := range heads {
		rest := g.parameters(types[1:])
		body := g.body(scope(rest).with(head.bound...), max(depth, 1))
		clauses = append(clauses, g.clause(f.name, commas(append([]expr{{code: head.code}}, rest...)), head.when(), body))
		overloads = append(overloads, arrow(append([]*model.Type{head.matched}, types[1:]...), g.claim(body.t)))
		f.result = model.Or(f.result, body.t)
	}
	g.addTyped(f.name, g.promise(arrow(types, g.claim(f.result)), overloads), clauses...)
	g.functions = append(g.functions, f)
	return f
}

func (g *generator) call(s scope, depth int) expr {
	if len(g.functions) > 0 && g.chance(0.3) {
		f := pick(g, g.functions)
		var arguments []expr
		for _, t := range f.params {
			arguments = append(arguments, g.fitting(s, t))
		}
		return typed(f.result, "%s(%s)", f.name, commas(arguments))
	}
	if g.strict && g.chance(0.2) {
		return g.bounded(s, depth)
	}
	arguments := []expr{g.aMap(s, depth)}
	if g.chance(0.3) {
		arguments[0] = g.expression(s, depth)
	}
	for g.chance(0.4) && len(arguments) < 3 {
		arguments = append(arguments, g.expression(s, 0))
	}
	f := g.define(typesOf(arguments), depth+g.IntN(2))
	return typed(f.result, "%s(%s)", f.name, commas(g.disturbed(s, arguments)))
}

// disturbed returns the arguments, or on a slip some that the callee was not written for.
func (g *generator) disturbed(s scope, arguments []expr) []expr {
	if i := g.IntN(len(arguments)); g.slipOften() {
		arguments = slices.Clone(arguments)
		arguments[i] = marked(g.write(s.with(arguments[i].asVariable(s)...), 0))
		if g.chance(0.3) {
			arguments[i] = g.expression(s, 0)
		}
	}
	return arguments
}

// asVariable finds e among the variables.
func (e expr) asVariable(s scope) []expr {
	return slices.DeleteFunc(slices.Clone(s), func(v expr) bool { return marked(v).code != e.code })
}

func (g *generator) higherOrder(s scope, depth int) expr {
	g.uses("higher-order function")
	x := g.aMap(s, 0)
	f := g.lambda(s, depth, x.t)
	name := g.name("f")
	x = g.disturbed(s, []expr{x})[0]
	helper := func(signature, params, body string) {
		g.add(name, pick(g, []string{"", "", signature}), g.clause(name, params, "", expr{code: statement(body)}))
	}
	switch g.IntN(8) {
	case 0:
		return g.named(f.t, "then", x, f)
	case 1:
		helper("((a -> b), a -> b) when a, b", "f, x", "f.(x)")
		return typed(f.t, "%s(%s, %s)", name, f, x)
	case 2:
		helper(arrow([]*model.Type{model.Of(model.Arrow, x.t, g.claim(f.t)), x.t}, f.t).String(), "f, x", "f.(x)")
		return typed(f.t, "%s(%s, %s)", name, f, x)
	case 3:
		after := g.lambda(s, depth, f.t)
		helper("((b -> c), (a -> b) -> (a -> c)) when a, b, c", "f, g", "fn x -> "+statement("f.(g.(x))")+" end")
		return typed(after.t, "%s(%s, %s).(%s)", name, after, f, x)
	case 4:
		other := g.lambda(s, depth, x.t)
		return typed(model.Or(f.t, other.t), "if(%s, do: %s, else: %s).(%s)", g.coin(), f, other, x)
	case 5:
		helper("", "r, x", "r.a.(x)")
		return typed(f.t, "%s(%%{a: %s}, %s)", name, f, x)
	}
	g.uses("let-polymorphism")
	calls := fmt.Sprintf("{%s.(%s), %[1]s.(%[3]s)}", name, x, g.fitting(s, put(x.t, pick(g, model.Keys[3:]), model.AnyBinary)))
	return typed(tuple(f.t, f.t), "(%s)", indented(statement(name+" = "+f.code), statement(calls)))
}
