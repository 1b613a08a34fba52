package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// An anonymous function is checked in one of two ways. Where its arguments are
// known it is checked with them, inline. Elsewhere it gets a scheme of its own.

// lambdaArity returns the arity of `fn`, `&(...)` or `&f/n`, and else -1.
func lambdaArity(n syntax.Node) int {
	switch n.Kind() {
	case syntax.Fn:
		return n.At(0).At(0).Len()
	case syntax.Capture:
		return highestCaptureArg(n)
	case syntax.FunctionRef:
		return declare.Arity(n.At(2))
	default:
		return -1
	}
}

// maxArity is the most arguments that an Elixir function takes.
const maxArity = 255

func highestCaptureArg(n syntax.Node) (highest int) {
	if n.Kind() == syntax.CaptureArg {
		return min(n.Nth(), maxArity)
	}
	for i := range n.Len() {
		highest = max(highest, highestCaptureArg(n.At(i)))
	}
	return highest
}

// inline returns what an anonymous function gives for some arguments.
func (c *checker) inline(n syntax.Node, args []*types.Type) *types.Type {
	start, trusted := c.here(), c.Trusted
	c.Trusted = nil
	if slices.ContainsFunc(args, (*types.Type).IsNone) {
		args, c.dead = slices.Clone(args), true
		for i, arg := range args {
			args[i] = alive(arg)
		}
	}
	var result *types.Type
	c.Looping = true
	switch n.Kind() {
	case syntax.Fn:
		result = c.match(matching{subjects: args, arms: armsIn(n), total: true, site: n})
	case syntax.Capture:
		for i, arg := range args {
			c.env = &variable{name: captureName(i + 1), binding: n, t: c.concrete(arg), outer: c.env}
		}
		result = c.expr(n.At(0))
	default:
		target := c.referenced(n)
		c.requireDefined(n, target, len(args))
		result = c.invoke(target, &call{node: n, args: slices.Clone(args)})
	}
	if c.dead && !start.dead && c.Strict {
		result = types.None
	}
	c.goTo(start)
	c.Trusted = trusted
	if c.trace != nil {
		c.traceType(n, types.ArrowOf(args, result))
	}
	return result
}

// closure returns an anonymous function as a polymorphic value.
func (c *checker) closure(n syntax.Node) *types.Type {
	arity := lambdaArity(n)
	if arity < 0 {
		return types.DynamicOf(types.Function)
	}
	scheme, onResult, handed := c.NewScheme(arity, c.statement.Tree.Broken), c.onResult, c.handed
	c.handed = nil // its variables mean nothing outside it
	c.onResult = func(_ syntax.Node, t *types.Type) { c.Return(t) }
	if n.Kind() == syntax.Fn {
		c.inferArms(scheme, armsIn(n), make([]*types.Type, arity), kinds.NewRemaining(), false)
	} else {
		if c.trace != nil {
			c.schemes = append(c.schemes, scheme)
		}
		row, muted := anything(arity), c.Muted
		c.Infer(scheme, kinds.Head{Accepts: row, Sure: [][]*types.Type{row}}, func(params []*types.Type) {
			c.Muted = muted
			c.Return(c.inline(n, params))
		})
	}
	c.onResult, c.handed = onResult, handed
	defer c.reportFrom(len(c.Problems), site{whole: n})
	return c.Closure(scheme)
}

// apply checks f.(args).
func (c *checker) apply(n syntax.Node) *types.Type {
	if callee := n.At(0); callee.Kind() == syntax.Call && callee.Name() == nameUnquote {
		module := c.request.Function.Module
		c.write(computedCallsOf(module, n.Arguments().Len()), module.File, n, c.each(n.Arguments(), c.expr)...)
		return types.Dynamic
	}
	function := c.expr(n.At(0))
	c.noteThread(n, resolve.Target{})
	nodes := n.Arguments()
	args, mark := c.each(nodes, c.spelt), len(c.Problems)
	result := c.Call(function, args)
	c.reportFrom(mark, site{whole: n.At(0), arguments: nodes, passed: args})
	return result
}
