package kinds

import (
	"math"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// ArithmeticRule names the rule of the operators on numbers.
const ArithmeticRule = "arithmetic"

var arithmeticRule = &Rule{Name: ArithmeticRule, Waits: 1, Builds: true, Ground: groundArithmetic}

// The operators, as the types that tell their symbols apart.
var (
	Plus      = operator("+")
	Minus     = operator("-")
	Times     = operator("*")
	Power     = operator("**")
	Quotient  = operator("div")
	Remainder = operator("rem")
	Magnitude = operator("abs")
	Greater   = operator("max")
	Lesser    = operator("min")
	Between   = operator("..")

	// repeated, joined to an operator, stands for any number of its applications, as in a loop.
	repeated = operator("repeated")
)

func operator(name string) *types.Type { return types.AtomKey(names.Of(name)).Type() }

// Arithmetic returns the result of an operator. Strict code keeps the range of an integer.
func (c *Context) Arithmetic(operator, left, right *types.Type) *types.Type {
	return c.Evaluate(arithmeticRule, left, right, operator)
}

// Sum returns the sums of one or more of the items.
func (c *Context) Sum(items *types.Type) *types.Type {
	return c.Arithmetic(c.Union(Plus, repeated), items, items)
}

func groundArithmetic(c *Context, left *types.Type, rest []*types.Type) *types.Type {
	right, operator := c.Upper(rest[0]), rest[1]
	result := c.onIntegers(operator, left, right)
	if c.Overlaps(operator, Greater) || c.Overlaps(operator, Lesser) {
		// Any two values are ordered.
		if !c.Subtype(left, types.Integer) || !c.Subtype(right, types.Integer) {
			return c.Join(left, rest[0])
		}
	} else if c.mayGiveFloat(operator, left, right) {
		result = c.Union(result, types.Float)
	}
	switch {
	case result.IsNone():
		return types.Dynamic // an operand is reported
	case rest[0].DynamicBound() != nil && result != types.Float:
		return types.DynamicOf(result)
	}
	return result
}

func (c *Context) mayGiveFloat(operator, left, right *types.Type) bool {
	if c.Overlaps(operator, Quotient) || c.Overlaps(operator, Remainder) {
		return false
	}
	if lo, _, _ := right.IntegerLimits(); lo < 0 && c.Overlaps(operator, Power) {
		return true
	}
	return c.Overlaps(left, types.Float) || c.Overlaps(right, types.Float)
}

func (c *Context) onIntegers(operator, left, right *types.Type) *types.Type {
	a, aOK := limitsOf(left)
	b, bOK := limitsOf(right)
	switch {
	case !aOK || !bOK:
		return types.None
	case !c.Strict:
		return types.Integer
	case c.Overlaps(operator, repeated):
		return a.again(c.Difference(operator, repeated), b).integers()
	}
	return a.apply(operator, b).integers()
}

// limits are those of some integers, and may be infinite. Beyond maxExact they are rounded outwards.
type limits struct{ lo, hi float64 }

const maxExact = 1 << 52

var unlimited = limits{math.Inf(-1), math.Inf(1)}

func limitsOf(t *types.Type) (limits, bool) {
	lo, hi, ok := t.IntegerLimits()
	return limits{float64(lo), float64(hi)}.rounded(), ok
}

func (l limits) rounded() limits {
	if l.lo <= -maxExact {
		l.lo = unlimited.lo
	}
	if l.hi >= maxExact {
		l.hi = unlimited.hi
	}
	return limits{min(l.lo, maxExact), max(l.hi, -maxExact)}
}

func (l limits) integers() *types.Type {
	lo, hi := int64(math.MinInt64), int64(math.MaxInt64)
	if l = l.rounded(); l.lo != unlimited.lo {
		lo = int64(l.lo)
	}
	if l.hi != unlimited.hi {
		hi = int64(l.hi)
	}
	return types.ComputedRange(lo, hi)
}

func (l limits) magnitude() limits { return limits{max(l.lo, -l.hi, 0), max(l.hi, -l.lo)} }

func (l limits) apply(operator *types.Type, other limits) limits {
	switch operator.Hash() {
	case Plus.Hash():
		return limits{l.lo + other.lo, l.hi + other.hi}
	case Minus.Hash():
		return limits{l.lo - other.hi, l.hi - other.lo}
	case Times.Hash():
		a, b, c, d := product(l.lo, other.lo), product(l.lo, other.hi), product(l.hi, other.lo), product(l.hi, other.hi)
		return limits{min(a, b, c, d), max(a, b, c, d)}
	case Quotient.Hash():
		return l.divided(other)
	case Remainder.Hash():
		// It has the sign of the dividend, and is nearer to zero than the divisor.
		most := max(other.magnitude().hi-1, 0)
		return limits{max(min(l.lo, 0), -most), min(max(l.hi, 0), most)}
	case Magnitude.Hash():
		return l.magnitude()
	case Greater.Hash():
		return limits{max(l.lo, other.lo), max(l.hi, other.hi)}
	case Between.Hash():
		return limits{min(l.lo, other.lo), max(l.hi, other.hi)}
	case Lesser.Hash():
		return limits{min(l.lo, other.lo), min(l.hi, other.hi)}
	}
	if l.lo >= 0 {
		return limits{min(l.lo, 1), unlimited.hi} // a power
	}
	return unlimited
}

// product takes zero times an infinite limit to be zero, since the integers are finite.
func product(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

func (l limits) divided(by limits) limits {
	if l.lo < 0 || by.lo < 0 {
		most := l.magnitude().hi
		return limits{-most, most}
	}
	// A divisor of zero raises, and gives nothing.
	return limits{math.Floor(l.lo / max(by.hi, 1)), math.Floor(l.hi / max(by.lo, 1))}
}

// again bounds x op y, and whatever comes of using that in the place of either, any number of times.
func (l limits) again(operator *types.Type, other limits) limits {
	if l.lo < 0 || other.lo < 0 || operator.Hash() == Minus.Hash() {
		return unlimited
	}
	signs := func(of limits) limits { return limits{min(of.lo, 1), unlimited.hi} }
	return signs(signs(l).apply(operator, signs(other)))
}

// repeats recognises (x + y) + y and x + (x + y), which a repeated x + y covers.
// So a sum over a list settles.
func (h hooks) repeats(again, once *operation, result *types.Symbol) bool {
	if operator := once.args[2]; !h.Overlaps(operator, repeated) || !h.Subtype(again.args[2], operator) {
		return false
	}
	for i, operand := range again.args[:2] {
		if other := 1 - i; h.within(again.args[other], once.args[other]) && h.Subtype(operand, h.Union(once.args[i], types.SymbolType(result))) {
			return true
		}
	}
	return false
}

// Widen is the algebra's, except that strict code keeps the signs of integers, and
// takes the arithmetic that waits for arguments to be done again and again.
func (c *Context) Widen(t *types.Type, depth int) *types.Type {
	if !c.Strict {
		return c.Algebra.Widen(t, depth)
	}
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		op, ok := symbol.Meaning.(*operation)
		if !ok || op.rule != arithmeticRule {
			return types.SymbolType(symbol)
		}
		left, right := c.WidenToSigns(b.apply(op.args[0]), depth), c.WidenToSigns(b.apply(op.args[1]), depth)
		return c.Arithmetic(c.Union(op.args[2], repeated), left, right)
	}
	b.closure = func(s *Scheme) types.Callable { return s }
	return c.WidenToSigns(b.apply(t), depth)
}
