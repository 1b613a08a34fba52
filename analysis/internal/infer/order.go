package infer

import (
	"math"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What strict code learns from comparisons, and from the sizes of values.

// mirrored has the operator that says the same of the operands in the other order.
var mirrored = map[syntax.Op]syntax.Op{
	syntax.OpLess: syntax.OpGreater, syntax.OpLessEqual: syntax.OpGreaterEqual,
	syntax.OpGreater: syntax.OpLess, syntax.OpGreaterEqual: syntax.OpLessEqual,
}

// ordering reads a comparison with a constant. It is exact on integers. Every other value may pass or fail.
func (c *checker) ordering(subject syntax.Node, op syntax.Op, other syntax.Node) (test, bool) {
	if !c.Strict {
		return test{}, false
	}
	limit, ok := c.integerConstant(other)
	if !ok {
		if limit, ok = c.integerConstant(subject); !ok {
			return test{}, false
		}
		subject, op = other, mirrored[op]
	}
	if op == syntax.OpLess || op == syntax.OpGreaterEqual {
		limit--
	}
	below, above := types.IntegerRange(math.MinInt64, limit), types.IntegerRange(limit+1, math.MaxInt64)
	return test{
		subject: subject, possible: c.Negate(above), certain: below, domain: types.Term,
		negated: op == syntax.OpGreater || op == syntax.OpGreaterEqual,
	}, true
}

// maxConstant leaves room to count on from a constant.
const maxConstant = 1 << 61

func (c *checker) integerConstant(n syntax.Node) (int64, bool) {
	if t := c.constant(n); t != nil {
		lo, _, ok := t.IntegerLimits()
		return lo, ok && -maxConstant < lo && lo < maxConstant
	}
	return 0, false
}

// assumeOrder learns from a comparison of two values: each bounds the other, and their difference has a sign.
func (c *checker) assumeOrder(n syntax.Node, truth bool) {
	if _, compares := mirrored[n.Op()]; !compares || !c.Strict || n.Kind() != syntax.Binary {
		return
	}
	greater, lesser := n.At(0), n.At(1)
	if (n.Op() == syntax.OpLess || n.Op() == syntax.OpLessEqual) == truth {
		greater, lesser = lesser, greater
	}
	r, gap := atLeast, int64(0)
	if (n.Op() == syntax.OpLess || n.Op() == syntax.OpGreater) == truth {
		r, gap = greaterThan, 1
	}
	c.note(r, c.valueAt(greater), c.valueAt(lesser))
	if lo, _, ok := c.integerLimits(lesser); ok && lo > -maxConstant && lo < maxConstant {
		if greater.IsOp(syntax.OpMinus) && lo+gap >= 0 && !c.isOwnOperator(greater) {
			if r = atLeast; lo+gap > 0 {
				r = greaterThan
			}
			c.note(r, c.valueAt(greater.At(0)), c.valueAt(greater.At(1)))
		}
		c.exclude(greater, types.IntegerRange(math.MinInt64, lo+gap-1))
	}
	if _, hi, ok := c.integerLimits(greater); ok && hi > -maxConstant && hi < maxConstant {
		c.exclude(lesser, types.IntegerRange(hi-gap+1, math.MaxInt64))
	}
}

// assumeEqual learns that a value is of the type of one that it equals, or of the items of a list that it is in.
func (c *checker) assumeEqual(n syntax.Node, truth bool) {
	if !c.Strict || n.Kind() != syntax.Binary {
		return
	}
	switch op := n.Op(); {
	case op == syntax.OpIn && truth:
		if list := c.boundAt(n.At(1)); c.Subtype(list, types.List) {
			c.confine(n.At(0), c.Upper(c.Elements(list)))
		}
	case (op == syntax.OpEqual || op == syntax.OpIdentical) && truth, (op == syntax.OpNotEqual || op == syntax.OpNotIdentical) && !truth:
		for i := range 2 {
			// An integer equals a float, at any depth.
			if t := c.boundAt(n.At(i)); t.Depth() == 0 && c.Overlaps(t, types.Number) {
				c.confine(n.At(1-i), c.Union(t, types.Number))
			} else if t.Depth() == 0 {
				c.confine(n.At(1-i), t)
			}
		}
	}
}

func (c *checker) integerLimits(n syntax.Node) (lo, hi int64, ok bool) {
	t := c.boundAt(n)
	lo, hi, ok = t.IntegerLimits()
	return lo, hi, ok && c.Subtype(t, types.Integer)
}

// leastDifference returns what `a - b` is at least, if the two have been compared.
func (c *checker) leastDifference(a, b syntax.Node) (least int64, compared bool) {
	if c.facts == nil {
		return 0, false
	}
	left, right := c.valueAt(a), c.valueAt(b)
	if c.knows(greaterThan, left, right) {
		return 1, true
	}
	return 0, c.knows(atLeast, left, right)
}

// measure is a function of Kernel that gives the size of a value.
type measure struct {
	domain *types.Type
	// ofSize returns the values of one size, or nil if no type has just those.
	ofSize func(size int) *types.Type
}

func onlyEmpty(empty *types.Type) func(int) *types.Type {
	return func(size int) *types.Type {
		if size > 0 {
			return nil
		}
		return empty
	}
}

var measures = map[names.Name]measure{
	names.Of("length"):     {types.List, func(size int) *types.Type { return prepend(anything(size), types.EmptyList) }},
	names.Of("tuple_size"): {types.Tuple, func(size int) *types.Type { return types.TupleOf(anything(size)...) }},
	names.Of("byte_size"):  {types.Bitstring, onlyEmpty(emptyString)},
}

// maxMeasured is the size up to which a test tells values of each size apart.
const maxMeasured = 4

// ofMeasured turns a test of `length(list)` into one of the list.
func (c *checker) ofMeasured(t test) test {
	m, measures := measures[t.subject.Name()]
	if !measures || !c.Strict || t.subject.Kind() != syntax.Call || t.subject.Len() != 2 || c.target(t.subject).Module != moduleKernel {
		return t
	}
	result := test{subject: t.subject.At(1), possible: types.None, certain: types.None, domain: m.domain, negated: t.negated}
	add := func(sizes, values *types.Type) {
		if c.Overlaps(sizes, t.possible) {
			result.possible = c.Union(result.possible, values)
		}
		if c.Subtype(sizes, t.certain) {
			result.certain = c.Union(result.certain, values)
		}
	}
	larger, size := m.domain, int64(0)
	for ; size <= maxMeasured && m.ofSize(int(size)) != nil; size++ {
		if rest := types.IntegerRange(size, math.MaxInt64); c.Subtype(rest, t.certain) || !c.Overlaps(rest, t.possible) {
			break
		}
		add(types.IntegerRange(size, size), m.ofSize(int(size)))
		larger = c.Difference(larger, m.ofSize(int(size)))
	}
	add(types.IntegerRange(size, math.MaxInt64), larger)
	return result
}
