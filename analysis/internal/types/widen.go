package types

import (
	"sync/atomic"

	"mapls/analysis/internal/names"
)

// Widen returns a coarser type, so that a growing sequence of types ends:
// literal integers and strings become their kinds, fixed lists become lists,
// members that are alike merge, and what is deeper than depth becomes dynamic.
// Named and recursive types were declared, so they cannot grow, and stay.
func (a *Algebra) Widen(t *Type, depth int) *Type { return widener{Algebra: a}.widen(t, depth) }

// WidenToSigns is Widen, except that integers keep their sign.
func (a *Algebra) WidenToSigns(t *Type, depth int) *Type {
	return widener{Algebra: a, keepsSigns: true}.widen(t, depth)
}

// WidenAgain is Widen for a type whose parts have mostly been widened before, by any algebra.
// What it spends depends on that, so it needs a budget of its own.
func (a *Algebra) WidenAgain(t *Type, depth int) *Type {
	return widener{Algebra: a, recalls: true}.widen(t, depth)
}

// recentlyWidened has some of the parts that WidenAgain has met. A server's state goes to hundreds of slots.
var recentlyWidened [1 << 12]atomic.Pointer[widened]

type widened struct {
	key          uint64
	part, result *Type
}

type widener struct {
	*Algebra
	keepsSigns, recalls bool
}

func (a widener) widen(t *Type, depth int) *Type {
	if t == Term || t == Dynamic || t == None || t.alias != nil && len(t.alias.Args) == 0 {
		return t
	}
	defer a.leave(a.enter())
	if t.static != nil {
		return reassemble(a.widen(t.static, depth), a.widen(t.bound(), depth), a.widenLines(t.lines(), depth), t, t)
	}
	l := t.leaves()
	if len(l.integers) > 0 && a.keepsSigns {
		l = or.leaves(l, leaves{integers: signsOf(l.integers)})
	} else if len(l.integers) > 0 {
		l = or.leaves(l, Integer.leaves())
	}
	if countStrings(l.keys) > 0 {
		l = or.leaves(l, Binary.leaves())
	}
	var buffer [4]clause
	clauses := buffer[:0]
	cut := false
	for _, c := range t.clauses() {
		switch {
		case c.isWhole() || c.isDeclaredStruct() || c.kind == functionKind:
			clauses = append(clauses, c)
		case depth <= 0:
			cut = true
		default:
			if s := a.widenShape(c.shape, depth); s != nil {
				clauses = append(clauses, clause{shape: s})
			}
		}
	}
	result := a.compact(restate(l, clauses[:a.distinct(clauses, 0)], t, t), None, 1)
	if cut {
		return a.Union(result, Dynamic)
	}
	return orOperand(result, t, t)
}

// widenLines widens the lines whose values grow beside their symbol, as a dictionary's do.
func (a widener) widenLines(lines []Line, depth int) []Line {
	return a.narrowLines(lines, func(line Line) *Type {
		if line.Symbol.Lower == nil {
			return line.Within
		}
		return a.widen(line.Within, depth)
	})
}

func (a widener) widenShape(s *shape, depth int) *shape {
	a.spendOn(s)
	widen := func(t *Type) *Type {
		// Only the way back into a recursive type is as deep as what holds it.
		if t.is(recursive) && t.depth >= s.depth {
			return t
		}
		levels := min(depth-1, t.Depth())
		if t.size < memoPartSize {
			return a.widen(t, levels)
		}
		key := names.Mix(uint64(widening)+uint64(levels), t.Fingerprint())
		if a.keepsSigns {
			key = ^key
		}
		slot := &recentlyWidened[key%uint64(len(recentlyWidened))]
		if recent := slot.Load(); a.recalls && recent != nil && recent.key == key && recent.part == t {
			return recent.result
		}
		wide := orOperand(a.results.compute(key, func() *Type { return a.widen(t, levels) }), t, t)
		if a.recalls && wide.knot == nil {
			slot.Store(&widened{key, t, wide})
		}
		return wide
	}
	if s.kind == consKind && !s.uniform {
		if heads, proper := a.spine(&s.self); proper {
			return uniformCons(widen(a.joinAllParts(heads)))
		}
	}
	return s.transform(widen)
}
