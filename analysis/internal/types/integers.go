package types

import (
	"math"
	"slices"
)

// interval is a range of integers. The extremes of int64 mean no bound. A list
// of intervals is in order, and has a gap between each two.
type interval struct{ lo, hi int64 }

// IntegerRange returns the integers from lo to hi. math.MinInt64 and
// math.MaxInt64 mean no bound.
func IntegerRange(lo, hi int64) *Type {
	l := leaves{integers: []interval{{lo, hi}}}
	switch {
	case lo > hi:
		return None
	case isAllIntegers(l.integers):
		return Integer
	case lo < hi:
		l.bits = rangeMark
	}
	return staticOf(l, nil)
}

func isAllIntegers(all []interval) bool { return len(all) == 1 && all[0] == allIntegers[0] }

func (i interval) isBounded() bool { return i.lo != math.MinInt64 && i.hi != math.MaxInt64 }

// isListed reports whether the interval is narrow enough to stand for its keys.
func (i interval) isListed() bool { return i.isBounded() && uint64(i.hi-i.lo) < maxListedRange }

// integers sweeps over the stretches in which neither list changes.
func (c connective) integers(x, y []interval) []interval {
	if len(x) == 0 && c != or || len(x)+len(y) == 0 {
		return nil
	}
	var buffer [8]interval
	result := buffer[:0]
	restX, restY := x, y
	for from := int64(math.MinInt64); ; {
		inX, untilX := stretch(&restX, from)
		inY, untilY := stretch(&restY, from)
		until := min(untilX, untilY)
		if c.holds(inX, inY) {
			if last := len(result) - 1; last >= 0 && result[last].hi == from-1 {
				result[last].hi = until
			} else {
				result = append(result, interval{from, until})
			}
		}
		if until == math.MaxInt64 {
			return shared(result, x, y)
		}
		from = until + 1
	}
}

// stretch says whether n is in the list, and up to where that stays so. It
// drops the intervals below n.
func stretch(all *[]interval, n int64) (member bool, until int64) {
	for ; len(*all) > 0; *all = (*all)[1:] {
		switch first := (*all)[0]; {
		case n < first.lo:
			return false, first.lo - 1
		case n <= first.hi:
			return true, first.hi
		}
	}
	return false, math.MaxInt64
}

func integersOverlap(x, y []interval) bool {
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0].hi < y[0].lo:
			x = x[1:]
		case y[0].hi < x[0].lo:
			y = y[1:]
		default:
			return true
		}
	}
	return false
}

// plainestInteger returns the least natural member, or else the greatest member.
func plainestInteger(all []interval) int64 {
	if i := slices.IndexFunc(all, func(i interval) bool { return i.hi >= 0 }); i >= 0 {
		return max(all[i].lo, 0)
	}
	return all[len(all)-1].hi
}

func (i interval) isUnbounded() bool { return !i.isBounded() }

// span returns the list of the integers from lo to hi, which may be empty.
func span(lo, hi int64) []interval {
	if lo > hi {
		return nil
	}
	return []interval{{lo, hi}}
}

// signsOf widens a list that is not empty to the least of pos_integer, non_neg_integer,
// neg_integer and integer that holds it.
func signsOf(all []interval) []interval {
	switch lo, hi := all[0].lo, all[len(all)-1].hi; {
	case lo >= 0:
		return span(min(lo, 1), math.MaxInt64)
	case hi < 0:
		return span(math.MinInt64, -1)
	}
	return allIntegers
}

// IntegerLimits returns the least and the greatest integer of t's static part, as
// IntegerRange takes them. It reports false if there is none.
func (t *Type) IntegerLimits() (lo, hi int64, ok bool) {
	if len(t.integers()) == 0 {
		return 0, 0, false
	}
	return t.integers()[0].lo, t.integers()[len(t.integers())-1].hi, true
}

// ComputedRange is IntegerRange for a range that nobody wrote, and that prints as `integer`.
func ComputedRange(lo, hi int64) *Type {
	if lo > hi || lo == math.MinInt64 && hi == math.MaxInt64 {
		return IntegerRange(lo, hi)
	}
	return staticOf(leaves{integers: span(lo, hi)}, nil)
}
