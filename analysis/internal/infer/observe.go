package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// An anonymous function that goes to an inferred callee is checked as a closure.
// If the callee is then seen to pass it maps, it is checked again with those.

// observed is a closure whose calls are being watched.
type observed struct {
	node    syntax.Node
	closure *kinds.Scheme
	args    []*types.Type
}

// callScheme applies an inferred function, and reports its problems.
func (c *checker) callScheme(scheme *kinds.Scheme, k *call, args []*types.Type, at site) *types.Type {
	var watched []*observed
	for i := range k.nodes.Len() {
		if node := k.nodes.At(i); !c.Strict && lambdaArity(node) > 0 {
			watched = append(watched, &observed{node: node, closure: c.SchemeOf(k.args[i])})
		}
	}
	if watched != nil {
		c.Observe = func(closure *kinds.Scheme, args []*types.Type) { c.observe(watched, closure, args) }
	}
	mark := len(c.Problems)
	result := c.CallScheme(scheme, args)
	c.Observe = nil
	result = c.Bounded(result)
	problems, faults := slices.Clone(c.Problems[mark:]), len(c.result.Faults)
	c.Problems = c.Problems[:mark]
	for _, w := range watched {
		if slices.ContainsFunc(w.args, (*types.Type).HoldsMaps) {
			c.checkObserved(w)
		}
	}
	// The read inside the function is a better place for a report than the whole.
	for _, p := range problems {
		if p.Key == nil || !slices.ContainsFunc(c.result.Faults[faults:], func(f Fault) bool {
			return (f.Certain || f.Unseen) && shareOrigin(f.Reads(), p.Key.Origins())
		}) {
			c.Problems = append(c.Problems, p)
		}
	}
	c.reportFrom(mark, at)
	return result
}

func shareOrigin(a, b *types.Origins) bool {
	return slices.ContainsFunc(a.All(), func(origin types.Origin) bool { return slices.Contains(b.All(), origin) })
}

func (c *checker) observe(watched []*observed, closure *kinds.Scheme, args []*types.Type) {
	for _, w := range watched {
		if w.closure != closure {
			continue
		}
		if w.args == nil {
			w.args = slices.Repeat([]*types.Type{types.None}, len(args))
		}
		for i, arg := range args {
			w.args[i] = c.Join(w.args[i], c.Erase(arg))
		}
	}
}

func (c *checker) checkObserved(w *observed) {
	start := c.here()
	c.circumstances, c.Conditional = c.circumstances|FromCallers, true
	for i, arg := range w.args {
		// The callee may call it in ways that left no trace in its scheme.
		w.args[i] = c.Join(arg, types.Dynamic)
	}
	c.inline(w.node, w.args)
	c.goTo(start)
}
