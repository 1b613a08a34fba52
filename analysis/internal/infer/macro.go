package infer

import (
	"iter"

	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// opaque walks what may not be ordinary code, such as the arguments of an unknown
// macro. It reports nothing, but the calls inside still count as calls.
func (c *checker) opaque(nodes syntax.Nodes) *types.Type { return c.opaqueAll(nodes.Values()) }

func (c *checker) opaqueAll(nodes iter.Seq[syntax.Node]) *types.Type {
	start := c.here()
	c.Muted = true
	for n := range nodes {
		c.opaqueNode(n)
	}
	inside := c.env
	c.goTo(start)
	// The macro may or may not let out the variables that are bound inside.
	for v := inside; v != start.env && v != nil; v = v.outer {
		if before := start.env.find(v.name); before == nil || before.binding != v.binding {
			c.env = &variable{name: v.name, binding: v.binding, t: types.Dynamic, outer: c.env}
		}
	}
	return types.Dynamic
}

func (c *checker) opaqueNode(n syntax.Node) {
	switch {
	case n.Kind() == syntax.Clauses:
		for _, a := range armsIn(n) {
			c.match(matching{subjects: dynamics(a.patterns.Len()), arms: []arm{a}})
		}
	case n.IsOp(syntax.OpGenerator):
		c.expr(n.At(1))
		c.forget(n.At(0))
	case n.IsOp(syntax.OpIn) && n.At(0).Len() == 0:
		// A query's binding, which hides a variable only inside the macro.
		c.expr(n.At(1))
		if v := c.env.find(n.At(0).Name()); v != nil {
			c.env = &variable{name: v.name, binding: v.binding, t: types.Dynamic, outer: c.env}
		}
	case n.Kind() == syntax.List, n.Kind() == syntax.Tuple, n.Kind() == syntax.Pair:
		for child := range n.Children().Values() {
			c.opaqueNode(child)
		}
	default:
		c.expr(n)
	}
}

// quote is data, but for its options and what it unquotes.
func (c *checker) quote(n syntax.Node) *types.Type {
	for options := range n.Arguments().Values() {
		for entry := range options.Children().Values() {
			if entry.At(0).Name() == nameDo || options.Kind() != syntax.List {
				c.unquoted(entry.At(1))
			} else {
				c.expr(entry.At(1))
			}
		}
	}
	return types.Dynamic
}

func (c *checker) unquoted(n syntax.Node) {
	if n.Kind() == syntax.Call && (n.Name() == nameUnquote || n.Name() == nameSplice) {
		// With bind_quoted, or in a nested quote, the variables are not ours.
		if c.hasPlainQuotes() {
			c.expr(n.At(1))
		} else {
			c.opaque(n.Arguments())
		}
		return
	}
	for i := range n.Len() {
		c.unquoted(n.At(i))
	}
}

// hasPlainQuotes reports whether every unquote in the statement belongs to the
// quote around it.
func (c *checker) hasPlainQuotes() bool {
	tree := c.statement.Tree
	if c.plainQuotes.tree != tree {
		c.plainQuotes.tree, c.plainQuotes.plain = tree, !defersUnquote(tree.Root(), false)
	}
	return c.plainQuotes.plain
}

func defersUnquote(n syntax.Node, quoted bool) bool {
	if n.Kind() == syntax.Call && n.Name() == nameUnquote {
		quoted = false
	}
	if n.Kind() == syntax.Call && n.Name() == nameQuote {
		for options := range n.Arguments().Values() {
			if quoted || options.Entry(nameBindQuoted).Kind() != syntax.Missing || options.Entry(nameUnquote).Kind() != syntax.Missing {
				return true
			}
		}
		quoted = true
	}
	for i := range n.Len() {
		if defersUnquote(n.At(i), quoted) {
			return true
		}
	}
	return false
}
