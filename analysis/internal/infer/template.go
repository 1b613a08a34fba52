package infer

import (
	"slices"

	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// template checks the code of a template. It is gradual even in strict code, since markup has no place for a proof.
func (c *checker) template(n syntax.Node) *types.Type {
	strict, undemanding, circumstances := c.Strict, c.Undemanding, c.circumstances
	c.Strict, c.Undemanding, c.circumstances = false, true, circumstances|InTemplate
	t := c.expr(n.At(2))
	if c.Strict, c.Undemanding, c.circumstances = strict, undemanding, circumstances; strict {
		return types.Dynamic
	}
	return t
}

// assign checks `@name`. A template's faults are reported in the template, but for one: that the
// caller of a component leaves out an assign which it always reads, and may rightly ask for.
func (c *checker) assign(n syntax.Node, assigns *types.Type) *types.Type {
	if c.Overlaps(assigns.Static(), types.AnyCons) {
		assigns = alive(c.Evaluate(toMapRule, assigns))
	}
	supplies := c.view.Supplied(c.request.Function)
	isDeclared := slices.ContainsFunc(supplies, func(supply resolve.Supply) bool { return supply.Name.Name() == n.At(1).Name() })
	state := c.State
	c.Undemanding = c.handed == nil || len(supplies) > 0 && !isDeclared
	if v := c.variableAt(n.At(0)); c.walks && v != nil {
		// What the function has made of its assigns may lack a key only because its branches were joined. A
		// loop is no excuse for a component, whose tags give it rows to show, but is for a page that starts empty.
		c.Conditional, c.Looping = c.Conditional || v.source.Kind() != syntax.Missing, c.Looping && c.request.Role.callback != nil
	}
	t := c.fieldAt(site{whole: n, key: n.At(1)}, assigns)
	c.State = state
	return t
}

// How a model's rule checks the code within a template's tags: host as a library.Nesting.

func (h host) Call(reference syntax.Node, values ...*types.Type) *types.Type {
	// The components that call each other have no schemes, so only their walks see a key that a tag leaves out.
	defer h.c.deliver(len(h.c.result.Writes))
	return alive(h.c.invoke(h.c.referenced(reference), &call{node: reference, args: slices.Clone(values)}))
}

func (h host) Try(reference syntax.Node, values ...*types.Type) *types.Type {
	c := h.c
	start, rewind := c.here(), c.journal()
	c.Muted = true
	t := h.Call(reference, values...)
	rewind()
	c.goTo(start)
	return t
}

func (h host) Run(function syntax.Node, value *types.Type, surely bool) {
	c, start := h.c, h.c.here()
	c.Conditional = c.Conditional || !surely
	c.match(matching{subjects: Row{value}, arms: armsIn(function)})
	c.goTo(start)
}

func (h host) Within(qualifiers syntax.Nodes, check func()) {
	start := h.c.here()
	for qualifier := range qualifiers.Values() {
		h.c.Looping = true
		h.c.qualifier(qualifier)
	}
	check()
	h.c.goTo(start)
}

func (h host) Gather(n syntax.Node) (handed []types.Field) {
	c, outer := h.c, h.c.handed
	c.handed = &handed
	defer func() { c.handed = outer }()
	c.enclosed(n)
	return handed
}

func (h host) Hand(key types.Key, value *types.Type) {
	c := h.c
	if c.handed == nil || c.dead {
		return
	}
	if at := slices.IndexFunc(*c.handed, func(field types.Field) bool { return field.Key == key }); at >= 0 {
		(*c.handed)[at].Type = c.Join((*c.handed)[at].Type, value)
	} else {
		*c.handed = append(*c.handed, types.Field{Key: key, Type: value})
	}
}

func (h host) Conditional() bool { return h.c.Conditional || h.c.Looping }
