package generate

import (
	"fmt"
	"maps"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

var implementers = map[model.Class]string{
	model.Atom: "Atom", model.Integer: "Integer", model.Float: "Float", model.Binary: "BitString",
	model.Tuple: "Tuple", model.Cons: "List", model.Empty: "List", model.Map: "Map",
}

// implementer names the implementation that a member of a union mostly goes to.
func (g *generator) implementer(shape *model.Type) string {
	if st, ok := g.structOf(shape); ok {
		return st.module
	}
	if v, found := shape.Sample(g.Rand); found && shape != model.Term {
		return implementers[v.Class]
	}
	return "Any"
}

// dispatch calls a new protocol. A slip leaves an implementation out.
func (g *generator) dispatch(s scope, depth int) expr {
	if g.protocols == 2 {
		return g.call(s, depth)
	}
	g.uses("protocol")
	g.protocols++
	name := fmt.Sprint("P", g.protocols)
	subject, other := g.expression(s, depth), g.aMap(s, 0)
	if g.chance(0.6) {
		subject = g.given(model.Or(g.inputType(), g.inputType()))
	}
	served := map[string]*model.Type{}
	for _, shape := range shapes(subject.t) {
		target := g.implementer(shape)
		if g.chance(0.1) {
			target = "Any"
		}
		if served[target] == nil {
			served[target] = model.None
		}
		served[target] = model.Or(served[target], shape)
	}
	var implementations []string
	result := model.None
	for _, target := range slices.Sorted(maps.Keys(served)) {
		if g.slip() {
			continue
		}
		params := g.parameters([]*model.Type{served[target], other.t})
		body := g.body(params, max(depth, 1))
		callback := indented("@impl true", fmt.Sprintf("def go(%s) do%send", commas(params), indented(body.code)))
		implementations = append(implementations, removable(fmt.Sprintf("defimpl %s, for: %s do%send", name, target, callback)))
		result = model.Or(result, body.t)
	}
	promised := g.claim(result)
	if g.slipOften() {
		promised = g.anyType(1)
	}
	g.addModule("defprotocol "+name, g.protocolBody(served["Any"] != nil, arrow([]*model.Type{other.t}, promised))...)
	g.modules = append(g.modules, implementations...)
	return typed(result, "%s.go(%s)", name, commas(g.disturbed(s, []expr{subject, other})))
}

// protocolBody declares go/2. The arrow is its type without the first parameter.
func (g *generator) protocolBody(fallsBack bool, rest *model.Type) (body []string) {
	if fallsBack {
		g.uses("@fallback_to_any")
		body = append(body, "@fallback_to_any true")
	}
	if !lacksTypespec(rest) && g.chance(0.5) {
		g.uses("a protocol's @spec")
		body = append(body, removable(fmt.Sprintf("@spec go(t, %s) :: %s", spec(rest.Parts[0]), spec(rest.Parts[1]))))
	}
	return append(body, "def go(subject, other)")
}
