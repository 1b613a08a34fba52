package generate

import (
	"slices"

	"mapls/analysis/internal/soundness/model"
)

// withDefaults calls a new function that has default arguments, and may leave them out.
func (g *generator) withDefaults(s scope, depth int) expr {
	g.uses("default argument")
	arguments := []expr{g.aMap(s, 0), g.expression(s, 0), g.aMap(s, 0)}[:2+g.IntN(2)]
	name, types := g.name("f"), typesOf(arguments)
	params := g.parameters(types)
	head := slices.Clone(params)
	optional := g.Perm(len(params))[:1+g.IntN(2)]
	slices.Sort(optional)
	for _, i := range optional {
		value := g.fitting(nil, types[i])
		if g.slipOften() {
			value = g.expression(nil, 1)
		}
		head[i].code += ` \\ ` + value.code
	}
	var clauses []string
	var overloads []*model.Type
	result := model.None
	if g.chance(0.5) {
		body := g.body(params, max(depth, 1))
		clauses, result = []string{g.clause(name, commas(head), "", body)}, body.t
	} else {
		clauses = []string{g.keyword(name) + " " + name + "(" + commas(head) + ")"}
		for _, p := range g.clauses(nil, types[0]) {
			body := g.body(scope(params[1:]).with(p.bound...), max(depth, 1))
			clauses = append(clauses, g.clause(name, p.code+", "+commas(params[1:]), p.when(), body))
			overloads = append(overloads, arrow(append([]*model.Type{p.matched}, types[1:]...), g.claim(body.t)))
			result = model.Or(result, body.t)
		}
	}
	g.addTyped(name, g.promise(arrow(types, g.claim(result)), overloads), clauses...)
	for _, i := range slices.Backward(optional[g.IntN(len(optional)+1)*g.IntN(2):]) {
		arguments = slices.Delete(arguments, i, i+1)
	}
	return typed(result, "%s(%s)", name, commas(arguments))
}
