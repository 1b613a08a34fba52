package infer

import (
	"math"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	someNumber = types.DynamicOf(types.Number)
	zero       = types.IntegerRange(0, 0)
	naturals   = types.IntegerRange(0, math.MaxInt64)
	positives  = types.IntegerRange(1, math.MaxInt64)

	arithmeticOperators = map[syntax.Op]*types.Type{syntax.OpPlus: kinds.Plus, syntax.OpMinus: kinds.Minus, syntax.OpTimes: kinds.Times}
)

func (c *checker) arithmetic(n syntax.Node, left, right *types.Type) *types.Type {
	if !c.Strict && (left.Record() != nil || right.Record() != nil) {
		// Libraries define the operators anew for their structs.
		return types.Dynamic
	}
	if c.Strict {
		c.noteSign(n, left, right)
	}
	switch {
	case !c.requireOperands(n, left, right, types.Number):
		return types.Dynamic
	case n.Op() == syntax.OpDivide:
		return types.Float
	case !c.Strict && (n.Op() == syntax.OpPower || left.Static() != left || right.Static() != right):
		return someNumber
	case n.Op() == syntax.OpPower:
		return c.Arithmetic(kinds.Power, left, right)
	}
	result := c.Arithmetic(arithmeticOperators[n.Op()], left, right)
	if least, ordered := c.leastDifference(n.At(0), n.At(1)); ordered && n.Op() == syntax.OpMinus {
		return c.Subtract(result, types.IntegerRange(math.MinInt64, least-1))
	}
	return result
}

// noteSign follows what the types of floats cannot say, so that `round(part * 100 / whole)` is not negative.
func (c *checker) noteSign(n syntax.Node, left, right *types.Type) {
	if c.unsigned == nil {
		c.unsigned = map[syntax.Node]bool{}
	}
	c.unsigned[n] = n.Op() != syntax.OpMinus && c.isUnsigned(n.At(0), left) && c.isUnsigned(n.At(1), right)
}

var nameAbs = names.Of("abs")

func (c *checker) isUnsigned(n syntax.Node, t *types.Type) bool {
	switch v := c.visibleAt(n); {
	case n.Kind() == syntax.Block && n.Len() == 1:
		return c.isUnsigned(n.At(0), t)
	case n.Kind() == syntax.Float:
		return n.Tree() == c.statement.Tree && c.statement.File.Syntax.Text[c.statement.Start+n.Start()] != '-'
	case n.Kind() == syntax.Call && n.Name() == nameAbs:
		return c.target(n).Module == moduleKernel
	case v != nil && v.whole && c.unsigned[v.source]:
		return true
	}
	return c.unsigned[n] || c.Subtype(t, naturals)
}

func defineIntegers() {
	defineStrict(moduleKernel, "round/1 trunc/1 ceil/1 floor/1", refined(func(c *checker, k *call, result *types.Type) *types.Type {
		if c.isUnsigned(k.nodes.At(0), k.args[0]) {
			return c.Intersect(result, naturals)
		}
		return result
	}))
	ranged := func(words string, operator *types.Type) {
		defineStrict(moduleKernel, words, refined(func(c *checker, k *call, result *types.Type) *types.Type {
			if result.IsDynamic() {
				return result
			}
			return c.Arithmetic(operator, k.args[0], k.args[len(k.args)-1])
		}))
	}
	// These are the operators as functions: `&+/2`, or `|> Kernel.*(2)`.
	for words, operator := range map[string]*types.Type{"+/2": kinds.Plus, "-/2": kinds.Minus, "*/2": kinds.Times} {
		defineStrict(moduleKernel, words, function(func(c *checker, k *call) *types.Type {
			return c.Arithmetic(operator, c.proved(k.at(0), k.args[0], types.Number), c.proved(k.at(1), k.args[1], types.Number))
		}))
	}
	defineStrict(moduleKernel, "==/2 !=/2 ===/2 !==/2 </2 <=/2 >/2 >=/2", gives(types.Boolean))
	ranged("div/2", kinds.Quotient)
	ranged("rem/2", kinds.Remainder)
	ranged("abs/1", kinds.Magnitude)
	defineStrict(moduleKernel, "max/2", refined(extreme(kinds.Greater)))
	defineStrict(moduleKernel, "min/2", refined(extreme(kinds.Lesser)))
}

// extreme refines max/2 or min/2, which take any values, where one is an integer: `max(left, 0)`.
func extreme(operator *types.Type) func(*checker, *call, *types.Type) *types.Type {
	return func(c *checker, k *call, result *types.Type) *types.Type {
		a, b := k.args[0], k.args[1]
		switch {
		case !c.Subtype(a, types.Integer) && !c.Subtype(b, types.Integer):
			return result
		case kinds.Undecided(result) || result.Symbols() == 0:
			return c.Arithmetic(operator, a, b)
		}
		return c.Intersect(result, c.Arithmetic(operator, c.Upper(a), c.Upper(b)))
	}
}

var rangeLimits = [...]types.Key{types.AtomKey(names.Of("first")), types.AtomKey(names.Of("last"))}

// rangeOf checks first..last, and range//step. Strict code keeps the limits, which bound the items.
func (c *checker) rangeOf(n syntax.Node, left, right *types.Type) *types.Type {
	t := c.structNamed(moduleRange)
	switch {
	case !c.Strict || t.Record() == nil:
		return t
	case n.Op() == syntax.OpStep:
		return left
	case !c.requireOperands(n, left, right, types.Integer):
		return t
	}
	for i, limit := range []*types.Type{left, right} {
		t = c.Modify(t, rangeLimits[i].Type(), c.Intersect(limit, types.Integer))
	}
	return t
}
