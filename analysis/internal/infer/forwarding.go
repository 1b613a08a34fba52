package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// A protocol's function and a defdelegate have no body. Strict code checks the calls that they stand for.

// protocolFunction calls each implementation with the arguments that would reach it.
func (c *checker) protocolFunction(fn *declare.Function, declared *resolve.Declared) {
	head := fn.Heads[0]
	c.enter(head.Statement)
	all, complete := c.view.Implementations(fn.Module)
	if declared != nil {
		for _, arrow := range declared.Arrows {
			c.dispatchDeclared(fn, arrow, all)
		}
		return
	}
	scheme := c.NewScheme(fn.Arity, !complete)
	for _, each := range all {
		row := anything(fn.Arity)
		row[0] = each.Takes
		c.Infer(scheme, kinds.Head{Accepts: row, Sure: [][]*types.Type{row}}, func(params []*types.Type) {
			c.Return(c.forward(head, c.view.Function(each, fn), params))
		})
	}
	c.result.Scheme = c.Generalise(scheme, Identity(fn))
}

func (c *checker) dispatchDeclared(fn *declare.Function, arrow types.Arrow, all []resolve.Implementation) {
	if len(arrow.Params) != fn.Arity {
		return
	}
	left := arrow.Params[0]
	for _, each := range all {
		args := slices.Clone(arrow.Params)
		args[0], left = c.Intersect(left, each.Takes), c.Difference(left, each.Takes)
		// One that has the protocol's own signature is checked against it where it is written.
		if target := c.view.Function(each, fn); !c.IsEmpty(args[0]) && !c.inheritsSignature(target.Function, arrow) {
			c.requireResult(fn.Heads[0].Head, c.forward(fn.Heads[0], target, args), arrow.Result, 0)
		}
	}
}

func (c *checker) inheritsSignature(fn *declare.Function, arrow types.Arrow) bool {
	alias := arrow.Params[0].Alias()
	return fn != nil && fn.Module.File.Strict && !fn.Binds() && alias != nil && alias.Name == nameT && alias.Module == fn.Module.Implements
}

// isDispatched reports whether a function implements a strict protocol, whose callers are checked.
func (c *checker) isDispatched(fn *declare.Function) bool {
	if fn.Module.Implements == 0 {
		return false
	}
	protocol := c.view.Module(fn.Module.Implements)
	return protocol != nil && protocol.File.Strict
}

// delegate holds what a defdelegate calls to the signature that its own callers believe.
func (c *checker) delegate(fn *declare.Function, declared *resolve.Declared) {
	head := fn.Heads[0]
	c.enter(head.Statement)
	for _, arrow := range declared.Arrows {
		if len(arrow.Params) == fn.Arity {
			c.requireResult(head.Head, c.forward(head, c.view.Delegate(fn), arrow.Params), arrow.Result, 0)
		}
	}
	c.requireDefaults(fn, declared)
}

func (c *checker) forward(head *declare.Clause, target resolve.Target, args []*types.Type) *types.Type {
	return c.invoke(target, &call{node: head.Head, args: slices.Clone(args)})
}

// hiddenStructsRule makes dynamic the structs that a dictionary or an open map might be. Nothing is
// known of their fields, yet such a map is seldom a struct, and refusing it would refuse them all.
var hiddenStructsRule = &kinds.Rule{Name: "hidden structs", Ground: func(c *kinds.Context, t *types.Type, _ []*types.Type) *types.Type {
	result, hides := c.Difference(t, types.Map), false
	for _, record := range c.Records(t) {
		member := record.Type()
		if tag, named := record.Field(types.StructKey); !named && c.Overlaps(tag.Type, types.Atom) {
			member, hides = c.Intersect(member, types.NonStructMap), true
		}
		result = c.Union(result, member)
	}
	if !hides {
		return t
	}
	return c.Union(result, types.Dynamic)
}}
