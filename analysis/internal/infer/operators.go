package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func (c *checker) binary(n syntax.Node) *types.Type {
	switch n.Op() {
	case syntax.OpMatch:
		return c.destructure(n.At(0), n.At(1), c.expr(n.At(1)))
	case syntax.OpAnd, syntax.OpAndAlso:
		return c.shortCircuit(n, true)
	case syntax.OpOr, syntax.OpOrElse:
		return c.shortCircuit(n, false)
	case syntax.OpOther, syntax.OpWhen, syntax.OpGenerator, syntax.OpDefault, syntax.OpType, syntax.OpBar:
		return c.opaque(n.Children())
	default:
	}
	left, right := c.expr(n.At(0)), c.expr(n.At(1))
	if left.IsNone() || right.IsNone() {
		return types.None
	}
	switch n.Op() {
	case syntax.OpPlus, syntax.OpMinus, syntax.OpTimes, syntax.OpDivide, syntax.OpPower:
		return c.arithmetic(n, left, right)
	case syntax.OpConcat:
		c.requireOperands(n, left, right, types.Binary)
		return types.Binary
	case syntax.OpAppend:
		return c.appended(n, left, right)
	case syntax.OpSubtract:
		c.requireOperands(n, left, right, types.List)
		return types.ListOf(c.ListItems(left))
	case syntax.OpRange, syntax.OpStep:
		return c.structNamed(moduleRange)
	default:
		return types.Boolean
	}
}

func (c *checker) requireOperands(n syntax.Node, left, right, want *types.Type) bool {
	leftFits := c.requireFit(n.At(0), left, want)
	return c.requireFit(n.At(1), right, want) && leftFits
}

var arithmeticRule = &kinds.Rule{Name: kinds.ArithmeticRule, Waits: 1, Builds: true, Ground: groundArithmetic}

func groundArithmetic(c *kinds.Context, left *types.Type, rest []*types.Type) *types.Type {
	left, right := c.Intersect(left, types.Number), c.Intersect(c.Upper(rest[0]), types.Number)
	switch {
	case c.Subtype(left, types.Integer) && c.Subtype(right, types.Integer):
		return types.Integer
	case c.Subtype(left, types.Float) || c.Subtype(right, types.Float):
		return types.Float
	case rest[0].DynamicBound() != nil:
		return types.DynamicOf(types.Number)
	}
	return types.Number
}

var someNumber = types.DynamicOf(types.Number)

func (c *checker) arithmetic(n syntax.Node, left, right *types.Type) *types.Type {
	if !c.Strict && (left.Record() != nil || right.Record() != nil) {
		// Libraries define the operators anew for their structs.
		return types.Dynamic
	}
	switch {
	case !c.requireOperands(n, left, right, types.Number):
		return types.Dynamic
	case n.Op() == syntax.OpDivide:
		return types.Float
	case n.Op() == syntax.OpPower && c.Strict:
		return types.Number
	case c.Strict:
		return c.Evaluate(arithmeticRule, left, right)
	case n.Op() == syntax.OpPower || left.Static() != left || right.Static() != right:
		return someNumber
	}
	return groundArithmetic(c.Context, left, []*types.Type{right})
}

func (c *checker) appended(n syntax.Node, left, right *types.Type) *types.Type {
	if c.Strict && !c.requireOperands(n, left, right, types.List) {
		return types.Dynamic
	}
	if !c.Strict && !c.Overlaps(right, types.AnyList) {
		return types.Dynamic
	}
	items := c.Join(c.ListItems(left), c.ListItems(right))
	if c.Subtype(left, types.AnyCons) || c.Subtype(right, types.AnyCons) {
		return types.NonEmptyListOf(items)
	}
	return types.ListOf(items)
}

// shortCircuit checks `and`, `&&`, `or` and `||`. The right side runs if the
// truth of the left is goesOn.
func (c *checker) shortCircuit(n syntax.Node, goesOn bool) *types.Type {
	left := c.expr(n.At(0))
	if c.Strict && (n.Op() == syntax.OpAnd || n.Op() == syntax.OpOr) {
		c.requireFit(n.At(0), left, types.Boolean)
	}
	b := c.branch()
	c.Conditional = true
	c.follow(n.At(0), left, goesOn)
	b.add(c.expr(n.At(1)))
	c.goTo(b.start)
	if kept := c.withTruth(left, !goesOn); b.count == 0 {
		c.follow(n.At(0), left, !goesOn)
		b.add(kept)
	} else {
		b.add(kept)
	}
	return b.end()
}

// withTruth returns the values of t that count as true, or as false.
func (c *checker) withTruth(t *types.Type, truth bool) *types.Type {
	if truth {
		return c.Subtract(t, types.Falsy)
	}
	return c.Intersect(t, types.Falsy)
}

func (c *checker) unary(n syntax.Node) *types.Type {
	if n.Op() == syntax.OpOther {
		return c.opaque(n.Children())
	}
	operand := c.expr(n.At(0))
	switch n.Op() {
	case syntax.OpNot, syntax.OpBang:
		if c.Strict && n.Op() == syntax.OpNot {
			c.requireFit(n.At(0), operand, types.Boolean)
		}
		return types.Boolean
	case syntax.OpPlus, syntax.OpMinus:
		if !c.Strict {
			return someNumber
		}
		if !c.requireFit(n.At(0), operand, types.Number) {
			return types.Dynamic
		}
		return c.Evaluate(arithmeticRule, operand, types.Integer)
	default:
		return operand
	}
}
