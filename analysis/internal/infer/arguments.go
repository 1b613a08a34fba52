package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// From the arguments that a call writes to those that its callee gets.

// withDefaults returns an argument for each parameter, and the index at which
// each was written, or -1. The last defaults are the first to apply.
func withDefaults(fn *declare.Function, args []*types.Type, value func(nth int) *types.Type) (all []*types.Type, written []int) {
	nth := len(fn.Defaults) - (fn.Arity - len(args))
	if nth < 0 || nth >= len(fn.Defaults) {
		return args, nil
	}
	next := 0
	for i := range fn.Arity {
		if nth < len(fn.Defaults) && fn.Defaults[nth].Index == i {
			all, written = append(all, value(nth)), append(written, -1)
			nth++
		} else {
			all, written = append(all, args[next]), append(written, next)
			next++
		}
	}
	return all, written
}

// splitList cuts a list before a position.
func splitList(list *types.Type, at int) (before, after *types.Type) {
	elements, fixed := list.Positions()
	if !fixed || len(elements) < at {
		return types.Dynamic, types.Dynamic
	}
	return prepend(elements[:at], types.EmptyList), prepend(elements[at:], types.EmptyList)
}

// noteCall contributes the arguments of a call to the parameters of one of the project's functions.
func (c *checker) noteCall(at syntax.Node, fn *declare.Function, args []*types.Type) {
	file := fn.Module.File
	if fn.Arity > 0 && len(args) == fn.Arity && fn.Kind == declare.Def && !prelude.Owns(file) {
		c.write(parametersOf(fn), file, at, args...)
	}
}

var nameApply = names.Of("apply")

// noteApplied contributes the arguments of `apply(__MODULE__, name, [first, second])`.
func (c *checker) noteApplied(target resolve.Target, k *call) {
	if target.Module != moduleKernel || target.Name != nameApply || len(k.args) != 3 || k.args[2] == nil || k.at(0).Name() != nameSelf {
		return
	}
	if args, fixed := k.args[2].Positions(); fixed && len(args) > 0 {
		module := c.request.Function.Module
		c.write(appliedCallsOf(module, len(args)), module.File, k.node, args...)
	}
}
