package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

func (c *checker) callDeclared(fn *declare.Function, declared *resolve.Declared, k *call) *types.Type {
	declared = c.soleOverload(c.variant(fn, declared, k), k)
	callbacks := c.callbacks(fn, declared, k)
	args, written := withDefaults(fn, k.args, func(nth int) *types.Type { return c.defaultOf(fn, declared, nth) })
	if len(args) != len(declared.Arrows[0].Params) {
		return types.Dynamic
	}
	c.noteCall(k.node, fn, args)
	c.implyArguments(args, nil, declared)
	for i, param := range declared.Arrows[0].Params {
		if takesAnyEnumerable(fn, param) {
			args = slices.Clone(args)
			args[i] = c.enumerable(c.proved(k.at(i), args[i], enumerables))
		}
	}
	kept := c.pick(fn, k, args, callbacks)
	state, mark := c.State, len(c.Problems)
	// What a callback reads of each element, the whole call reads.
	c.Conditional = c.Conditional || callbacks != nil && fn.Module.Name != moduleEnum && fn.Module.Name != moduleStream
	result := c.CallDeclared(declared.Variables, declared.Arrows, kept, callbacks)
	c.State = state
	at := site{whole: k.node, arguments: k.nodes, written: written, passed: args}
	if declared.Spec || !c.Strict && isStandard(fn.Module.Name) {
		at.circumstances = LooseDemand
	}
	if declared.Spec && !c.Strict && c.askClauses(fn, args, mark) {
		at.circumstances |= AgainstTypespec
	}
	if !c.Strict && len(declared.Variables) > 0 && (len(c.Problems) > mark || result.Hash() == types.Nil.Hash() && c.missesAll(declared, k.args)) {
		// A variable that no argument could bind is empty, which says nothing of the result.
		result = c.Join(result, types.Dynamic)
	}
	c.reportFrom(mark, at)
	if declared.Spec {
		c.trustResult(k, result)
	}
	return result
}

// missesAll reports whether each overload has a parameter that its argument cannot be.
func (c *checker) missesAll(declared *resolve.Declared, args []*types.Type) bool {
	return !slices.ContainsFunc(declared.Arrows, func(arrow types.Arrow) bool {
		for i, arg := range args {
			if !c.Overlaps(arg, c.outlineOf(declared, arrow.Params[i])) {
				return false
			}
		}
		return true
	})
}

// callbacks picks the anonymous functions whose parameters the signature gives,
// and makes values of the others.
func (c *checker) callbacks(fn *declare.Function, declared *resolve.Declared, k *call) (callbacks []kinds.Callback) {
	params := declared.Arrows[0].Params
	usable := len(declared.Arrows) == 1 && len(k.args) == len(params) && fn.Module != c.request.Function.Module
	for i, arg := range k.args {
		if node := k.at(i); arg == nil && usable && c.TakesFunction(params[i], lambdaArity(node)) {
			if callbacks == nil {
				callbacks = make([]kinds.Callback, len(params))
			}
			callbacks[i] = func(params []*types.Type) *types.Type {
				if declared.Spec {
					params = slices.Clone(params)
					for i, param := range params {
						params[i] = c.SomeOf(param)
					}
				}
				return c.inline(node, params)
			}
			k.args[i] = types.Function
		}
		c.argument(k, i)
	}
	return callbacks
}

// takesAnyEnumerable recognises a parameter whose argument stands for the list of its items.
func takesAnyEnumerable(fn *declare.Function, param *types.Type) bool {
	alias := param.Alias()
	return alias != nil && alias.Name == nameT &&
		(alias.Module == moduleEnum && isStandard(fn.Module.Name) || alias.Module == moduleEnumerable && len(alias.Args) > 0)
}

// defaultOf returns the argument that a default supplies. It must fit the overload, and
// counts towards the variables, like any other.
func (c *checker) defaultOf(fn *declare.Function, declared *resolve.Declared, nth int) *types.Type {
	switch d := fn.Defaults[nth]; {
	case declared.Spec:
		return types.Dynamic
	case len(declared.Arrows) == 1 && declared.Arrows[0].Params[d.Index].Symbols() == 0:
		// The function's own check has seen to it.
		return declared.Arrows[0].Params[d.Index]
	default:
		return c.remembered(d.Statement, d.Value)
	}
}

// variant returns the signature of a standard function that says the most for a call.
func (c *checker) variant(fn *declare.Function, declared *resolve.Declared, k *call) *resolve.Declared {
	if !prelude.Owns(fn.Module.File) && !isStandard(fn.Module.Name) {
		return declared
	}
	twin := prelude.Variant(prelude.NonEmpty, fn)
	if twin == nil || k.args[0] == nil || !c.hasItems(k, 0) {
		if twin = nil; c.Strict {
			twin = prelude.Variant(prelude.Strict, fn)
		}
	}
	if twin == nil {
		return declared
	}
	return c.view.Declared(twin)
}

// soleOverload keeps the one overload that takes an anonymous function where one is written,
// and may take the other arguments. Its parameters can then be given to that function.
func (c *checker) soleOverload(declared *resolve.Declared, k *call) *resolve.Declared {
	if len(declared.Arrows) == 1 || declared.Spec || !slices.Contains(k.args, nil) || len(k.args) != len(declared.Arrows[0].Params) {
		return declared
	}
	sole := *declared
	sole.Arrows = slices.DeleteFunc(slices.Clone(declared.Arrows), func(arrow types.Arrow) bool {
		for i, arg := range k.args {
			if arg == nil {
				arg = types.Function
			}
			if param := arrow.Params[i]; !takesAnyEnumerable(k.callee, param) && !c.Overlaps(arg, c.outlineOf(declared, param)) {
				return true
			}
		}
		return false
	})
	if len(sole.Arrows) != 1 {
		return declared
	}
	return &sole
}

// outlineOf returns the values that a parameter may take, whatever its variables are.
func (c *checker) outlineOf(declared *resolve.Declared, param *types.Type) *types.Type {
	if c.Subtype(param, types.Function) {
		return types.Function
	}
	return c.Loosen(declared.Variables, param)
}
