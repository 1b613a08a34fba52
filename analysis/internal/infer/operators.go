package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// ownOperator checks an operator that the program defines, which is a call like any other.
func (c *checker) ownOperator(n syntax.Node, target resolve.Target) *types.Type {
	if target.Function == nil || target.Macro {
		c.trust(n, TrustedMacro)
		return c.opaque(n.Children())
	}
	return c.dispatch(target, rule{}, &call{node: n, nodes: n.Children(), args: c.each(n.Children(), c.expr)})
}

func (c *checker) isOwnOperator(n syntax.Node) bool {
	if n.Kind() != syntax.Binary && n.Kind() != syntax.Unary {
		return false
	}
	_, own := c.view.Operator(c.scope, n)
	return own
}

func (c *checker) binary(n syntax.Node) *types.Type {
	if target, own := c.view.Operator(c.scope, n); own {
		return c.ownOperator(n, target)
	}
	switch n.Op() {
	case syntax.OpMatch:
		return c.destructure(n.At(0), n.At(1), c.expr(n.At(1)))
	case syntax.OpAnd, syntax.OpAndAlso:
		return c.shortCircuit(n, true)
	case syntax.OpOr, syntax.OpOrElse:
		return c.shortCircuit(n, false)
	case syntax.OpEqual, syntax.OpNotEqual, syntax.OpIdentical, syntax.OpNotIdentical, syntax.OpIn:
		if left, right := c.compared(n); left.IsNone() || right.IsNone() {
			return types.None
		}
		return types.Boolean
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
		if c.Strict && !c.requireOperands(n, left, right, types.List) {
			return types.Dynamic
		}
		return c.appended(left, right)
	case syntax.OpSubtract:
		c.requireOperands(n, left, right, types.List)
		return types.ListOf(c.ListItems(left))
	case syntax.OpRange, syntax.OpStep:
		return c.rangeOf(n, left, right)
	default:
		return types.Boolean
	}
}

func (c *checker) requireOperands(n syntax.Node, left, right, want *types.Type) bool {
	leftFits := c.requireFit(n.At(0), left, want)
	return c.requireFit(n.At(1), right, want) && leftFits
}

func (c *checker) appended(left, right *types.Type) *types.Type {
	if !c.Strict && !c.Overlaps(right, types.AnyList) {
		return types.Dynamic
	}
	if first := c.Head(left); !c.Strict && first.Static() != first && c.Subtype(left, types.AnyCons) {
		// `[one | _] = [one | some] ++ others` must not take the first for one of the others.
		return types.Cons(first, types.ListOf(c.Join(c.ListItems(left), c.ListItems(right))))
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
	if target, own := c.view.Operator(c.scope, n); own {
		return c.ownOperator(n, target)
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
		if n.Op() == syntax.OpPlus {
			return operand
		}
		return c.Arithmetic(kinds.Minus, zero, operand)
	default:
		return operand
	}
}
