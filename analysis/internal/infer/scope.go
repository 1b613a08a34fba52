package infer

import (
	"sort"

	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Strict and gradual code have the same scopes, which are Elixir's.

// seenFrom returns the variable that a name stands for at n. The operands of a
// call or a literal do not see what their siblings bind.
func (c *checker) seenFrom(n syntax.Node) *variable {
	v := c.env.find(n.Name())
	for v != nil && v.binding.Tree() == n.Tree() && v.outer.find(v.name) != nil && areSiblings(v.binding, n) {
		v = v.outer.find(v.name)
	}
	return v
}

// areSiblings reports whether two nodes are in different operands of one operation.
func areSiblings(a, b syntax.Node) bool {
	var outer syntax.Node
	around := a.Tree().Root()
	for i := 0; i < around.Len(); i++ {
		if i == 0 && around.Kind() == syntax.Block && !around.Has(syntax.Generated) {
			// Its statements are in order, and may be thousands.
			i = min(sort.Search(around.Len(), func(k int) bool { return around.At(k).End() >= max(a.End(), b.End()) }), around.Len()-1)
			if around.At(i).Start() > min(a.Start(), b.Start()) {
				return false
			}
		}
		if child := around.At(i); child.Start() <= min(a.Start(), b.Start()) && max(a.End(), b.End()) <= child.End() {
			outer, around, i = around, child, -1
		}
	}
	// In a template, a node may span one that it does not hold.
	return hasOperands(around, outer) && around.Contains(func(n syntax.Node) bool { return n == a })
}

func hasOperands(around, outer syntax.Node) bool {
	switch around.Kind() {
	case syntax.List:
		// The body of a `for` sees what its options bind.
		return outer.Kind() != syntax.Call || outer.Name() != nameFor || around.Entry(nameDo).Kind() == syntax.Missing
	case syntax.Tuple, syntax.Map, syntax.MapUpdate, syntax.Pair, syntax.Index, syntax.Apply, syntax.RemoteCall:
		return true
	case syntax.Call:
		return around.Arguments().Last().Entry(nameDo).Kind() == syntax.Missing
	case syntax.Binary:
		return around.Op() >= syntax.OpEqual
	default:
		return false
	}
}

// enclosed checks an expression whose bindings do not outlast it, such as the right side of `<-`.
func (c *checker) enclosed(n syntax.Node) *types.Type {
	outer := c.env
	t := c.expr(n)
	inner := c.env
	c.env = outer
	c.keepNarrowed(inner, outer)
	return t
}
