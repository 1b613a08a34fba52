package infer

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func defineKernel() {
	branching := func(words string, check func(*checker, syntax.Node, bool) *types.Type) {
		define(moduleKernel, words, rule{branching: check})
	}
	branching("if/2", func(c *checker, n syntax.Node, tail bool) *types.Type { return c.conditional(n, true, tail) })
	branching("unless/2", func(c *checker, n syntax.Node, tail bool) *types.Type { return c.conditional(n, false, tail) })
	branching("case/2", (*checker).caseOf)
	branching("cond/1", (*checker).cond)
	branching("with/*", (*checker).with)
	branching("receive/1", (*checker).receive)
	branching("try/1", (*checker).try)
	define(moduleKernel, "for/*", rule{macro: (*checker).comprehension})
	define(moduleKernel, "quote/12", rule{macro: (*checker).quote})
	define(moduleKernel, "match?/2", rule{macro: (*checker).matches})
	define(moduleKernel, "alias/12 import/12 require/12", rule{macro: (*checker).directive})
	define(moduleKernel, "var!/12 unquote/1 unquote_splicing/1 def/12 defp/12 defmacro/12 defmacrop/12 defmodule/2 defimpl/123",
		rule{macro: func(*checker, syntax.Node) *types.Type { return types.Dynamic }})

	define(moduleKernel, "raise/12 reraise/23 exit/1", gives(types.None))
	define(moduleKernel, "throw/1", function(func(c *checker, k *call) *types.Type {
		c.thrown(k.node, k.args[0])
		return types.None
	}))
	define(moduleKernel, "destructure/2", rule{macro: func(c *checker, n syntax.Node) *types.Type {
		c.expr(n.Arguments().At(1))
		c.forget(n.Arguments().At(0))
		return types.ListOf(types.Dynamic)
	}})
	define(names.Of("erlang"), "error/123 raise/3 throw/1 exit/1", gives(types.None))
	define(moduleKernel, "super/*", gives(types.Dynamic))
	define(moduleKernel, "is_struct/2 is_exception/2 is_function/2", gives(types.Boolean))
	for name := range typeTests {
		rules[ruleKey{moduleKernel, name, 1}] = gives(types.Boolean)
	}
	define(moduleKernel, "is_map_key/2", function((*checker).mapHasKey))
	define(moduleKernel, "dbg/12", function(first))
	define(moduleKernel, "then/2", function(func(c *checker, k *call) *types.Type { return c.callback(k, 1, k.args[0]) }, 1))
	define(moduleKernel, "tap/2", function(func(c *checker, k *call) *types.Type {
		c.callback(k, 1, k.args[0])
		return k.args[0]
	}, 1))
	define(moduleKernel, "elem/2", function((*checker).elem))
	define(moduleKernel, "hd/1", function(func(c *checker, k *call) *types.Type { return c.partOfCons(k, c.ListHead) }))
	define(moduleKernel, "tl/1", function(func(c *checker, k *call) *types.Type { return c.partOfCons(k, c.ListTail) }))
	define(moduleKernel, "struct/12", function(func(c *checker, k *call) *types.Type { return c.buildStruct(k, false) }))
	define(moduleKernel, "struct!/12", function(func(c *checker, k *call) *types.Type { return c.buildStruct(k, true) }))

}

func first(_ *checker, k *call) *types.Type { return k.args[0] }

func (c *checker) try(n syntax.Node, tail bool) *types.Type {
	b := c.branch()
	b.add(c.blocks(n.Arguments().Last(), tail))
	return b.end()
}

func (c *checker) directive(n syntax.Node) *types.Type {
	c.scope = c.view.Enter(c.scope, n)
	return types.Dynamic
}

func (c *checker) matches(n syntax.Node) *types.Type {
	t, start := alive(c.expr(n.Arguments().At(1))), c.here()
	patterns, guard := splitGuard(n.Arguments().Until(1))
	c.bind(patterns.At(0), c.Intersect(t, c.head(patterns, guard).Accepts[0]))
	if guard.Kind() != syntax.Missing {
		c.guard(guard)
	}
	c.goTo(start)
	return types.Boolean
}

func (c *checker) elem(k *call) *types.Type {
	i, ok := integerValue(k.nodes.At(1))
	if !ok && c.Strict {
		return alive(c.Evaluate(anyElementRule, c.proved(k.at(0), k.args[0], types.Tuple)))
	}
	if !ok || i < 0 || i > maxArity {
		return types.Dynamic
	}
	elements := make([]*types.Type, i+1)
	for j := range elements {
		elements[j] = types.Term
	}
	if !c.requireFit(k.at(0), k.args[0], types.OpenTupleOf(elements...)) {
		return types.Dynamic
	}
	return alive(c.TupleElement(k.args[0], int(i)))
}

func (c *checker) partOfCons(k *call, part func(*types.Type) *types.Type) *types.Type {
	if !c.requireFit(k.at(0), k.args[0], types.AnyList) {
		return types.Dynamic
	}
	return alive(part(k.args[0]))
}
