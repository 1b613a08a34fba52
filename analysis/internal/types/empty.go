package types

import (
	"slices"

	"mapls/analysis/internal/names"
)

// Every question about types is a search for a value that is in some types
// and in none of some others. The search builds no type: its goals are sets of
// parts of the operands, so there are finitely many even if those are recursive.

// goal is the values that are in every pos and in no neg.
type goal struct{ pos, neg []*Type }

// mode says how a search reads what is not known exactly.
type mode uint8

const (
	exact mode = iota
	// sampling is exact, and builds the value that it finds.
	sampling
	// overlapping takes Listed maps as open.
	overlapping
	// fitting lets an unknown value be in any neg that it may be in.
	fitting
)

// verdict is the remembered answer for a goal. An open goal is assumed empty.
type verdict struct {
	found         *value
	open, assumed bool
}

// IsEmpty reports whether t has no value.
func (a *Algebra) IsEmpty(t *Type) bool {
	return t == None || !t.is(inhabited) && a.findBetween(exact, t, None) == nil
}

// Subtype reports whether every value of x is in y. Dynamic counts as its
// bound. So does a symbol in x, while a symbol in y covers only itself.
func (a *Algebra) Subtype(x, y *Type) bool { return a.findBetween(exact, x, y) == nil }

// Equal reports whether two types have the same values.
func (a *Algebra) Equal(x, y *Type) bool { return a.Subtype(x, y) && a.Subtype(y, x) }

// Fits is gradual subtyping: dynamic and flexible symbols, at any depth, fit
// whatever they overlap, and a Listed map that is wanted counts as open.
func (a *Algebra) Fits(have, want *Type) bool { return a.findBetween(fitting, have, want) == nil }

func (a *Algebra) findBetween(m mode, x, y *Type) *value {
	if x.hash == y.hash || y == Term || x == None || y == Dynamic {
		return nil
	}
	defer a.leave(a.enter())
	return a.find(m, a.except(a.within(goal{}, x), y))
}

// hasValue reports whether a clause is not empty. A shape that waits for a
// deferred type may have one.
func (a *Algebra) hasValue(c clause) bool {
	if len(c.without) == 0 {
		return c.is(inhabited) || c.knot != nil || !a.IsEmpty(&c.self)
	}
	return a.findShapes(exact, []*shape{c.shape}, c.without) != nil
}

// within and except narrow a goal. The result lasts until the caller leaves.
func (a *Algebra) within(g goal, t *Type) goal {
	if t != Term {
		g.pos = a.extend(g.pos, t)
	}
	return g
}

func (a *Algebra) except(g goal, t *Type) goal {
	if t != None {
		g.neg = a.extend(g.neg, t)
	}
	return g
}

func (a *Algebra) extend(list []*Type, t *Type) []*Type {
	t.mustBeFilled()
	if containsHash(list, t) {
		return list
	}
	a.Spend(len(list) / 16)
	start := len(a.scratch)
	a.scratch = append(append(a.scratch, list...), t)
	return slices.Clip(a.scratch[start:])
}

func containsHash(list []*Type, t *Type) bool {
	return slices.ContainsFunc(list, func(other *Type) bool { return other.hash == t.hash })
}

var justTerm = []*Type{Term}

// find returns a value of the goal, or nil if it has none.
func (a *Algebra) find(m mode, g goal) *value {
	if len(g.pos) == 0 {
		g.pos = justTerm
	}
	if len(g.neg) == 0 && len(g.pos) == 1 && g.pos[0].is(inhabited) && m != sampling {
		return someValue
	}
	if slices.Contains(g.pos, None) || slices.ContainsFunc(g.neg, func(n *Type) bool { return n == Term || containsHash(g.pos, n) }) {
		return nil
	}
	defer a.leave(a.enter())
	if !slices.ContainsFunc(g.pos, isCostly) && !slices.ContainsFunc(g.neg, isCostly) && m != sampling {
		return a.findUnknown(m, g, nil)
	}
	return a.findOnce(m, g)
}

// isCostly reports whether a search may meet the type again.
func isCostly(t *Type) bool {
	return t.depth > 0 && (t.size > memoSize/4 || t.is(recursive)) || t.depth > 0 && t.static != nil ||
		slices.ContainsFunc(t.clauses(), func(c clause) bool {
			return c.uniform || slices.ContainsFunc(c.without, func(n *shape) bool { return n.uniform })
		})
}

func (g goal) hash(m mode) uint64 {
	var pos, neg uint64
	for _, t := range g.pos {
		pos += names.Mix(t.hash, 1)
	}
	for _, t := range g.neg {
		neg += names.Mix(t.hash, 2)
	}
	return names.Mix(pos+uint64(m), neg)
}

// findOnce is coinductive: values are finite, so a goal that meets itself is
// assumed empty. If that proves wrong, what rested on it is taken back.
func (a *Algebra) findOnce(m mode, g goal) *value {
	key := g.hash(m)
	if known, ok := a.verdicts[key]; ok {
		if known.open {
			a.verdicts[key] = verdict{open: true, assumed: true}
		}
		return known.found
	}
	if a.verdicts == nil {
		a.verdicts = map[uint64]verdict{}
	}
	a.verdicts[key] = verdict{open: true}
	mark, finished := len(a.assumed), false
	defer func() {
		if !finished {
			delete(a.verdicts, key)
			a.retract(mark)
		}
	}()
	found := a.findUnknown(m, g, nil)
	if found == nil {
		a.assumed = append(a.assumed, key)
	} else if a.verdicts[key].assumed {
		a.retract(mark)
	}
	a.verdicts[key], finished = verdict{found: found}, true
	return found
}

func (a *Algebra) retract(mark int) {
	for _, key := range a.assumed[mark:] {
		delete(a.verdicts, key)
	}
	a.assumed = a.assumed[:mark]
}

// findUnknown tries each member of the first pos that is not static. chosen
// are the lines that the value is known to be in.
func (a *Algebra) findUnknown(m mode, g goal, chosen []Line) *value {
	i := slices.IndexFunc(g.pos, func(t *Type) bool { return t.static != nil })
	if i < 0 {
		return a.findStatic(m, goal{g.pos, a.staticNegations(m, g.neg, chosen)})
	}
	defer a.leave(a.enter())
	t, others := g.pos[i], goal{neg: g.neg}
	for j, other := range g.pos {
		if j != i {
			others = a.within(others, other)
		}
	}
	if t.static != None {
		if found := a.findUnknown(m, a.within(others, t.static), chosen); found != nil {
			return found
		}
	}
	if t.dynamic != nil {
		if member := a.within(others, t.dynamic); m != fitting || !a.mayFit(member) {
			if found := a.findUnknown(m, member, chosen); found != nil {
				return found
			}
		}
	}
	for _, line := range t.lines() {
		member := a.within(a.within(others, line.Symbol.Upper), line.Within)
		if m == fitting && line.Symbol.Flags&Flexible != 0 && a.mayFit(member) {
			continue
		}
		if found := a.findUnknown(m, a.exposed(member, line.Symbol), append(slices.Clip(chosen), line)); found != nil {
			return found
		}
	}
	return nil
}

// exposed adds to a goal what its negations may ask about the parts of a declared symbol.
func (a *Algebra) exposed(g goal, symbol *Symbol) goal {
	if a.Hooks == nil || symbol.Flags != Rigid {
		return g
	}
	for _, fact := range a.Hooks.Exposes(symbol, g.neg) {
		g = a.within(g, fact)
	}
	return g
}

// mayFit reports whether the positive part of a goal overlaps a neg.
func (a *Algebra) mayFit(g goal) bool {
	return slices.ContainsFunc(g.neg, func(n *Type) bool { return a.find(overlapping, a.within(goal{pos: g.pos}, n)) != nil })
}

// staticNegations returns static types that the negations surely cover, for a
// value that is in the chosen lines.
func (a *Algebra) staticNegations(m mode, neg []*Type, chosen []Line) []*Type {
	if !slices.ContainsFunc(neg, func(t *Type) bool { return t.static != nil }) {
		return neg
	}
	var static goal
	for todo := slices.Clone(neg); len(todo) > 0; todo = todo[1:] {
		t := todo[0]
		a.Spend(1)
		static = a.except(static, t.Static())
		if t.dynamic != nil {
			todo = append(todo, t.dynamic)
		}
		for _, line := range t.lines() {
			switch {
			case m == fitting && line.Symbol.Flags&Flexible != 0:
				todo = append(todo, a.lineBound(line))
			case a.covered(chosen, line.Symbol):
				todo = append(todo, line.Within)
			case line.Symbol.Lower != nil:
				todo = append(todo, a.Intersect(line.Symbol.Lower, line.Within))
			}
		}
	}
	return static.neg
}

func (a *Algebra) covered(chosen []Line, symbol *Symbol) bool {
	return findLine(chosen, symbol) >= 0 ||
		a.Hooks != nil && slices.ContainsFunc(chosen, func(line Line) bool { return a.Hooks.Covers(line, symbol) })
}

func (a *Algebra) findStatic(m mode, g goal) *value {
	if len(g.pos) == 0 {
		g.pos = justTerm
	}
	if slices.Contains(g.neg, Term) {
		return nil
	}
	if found := a.findLeaf(m, g); found != nil {
		return found
	}
	for _, c := range g.pos[0].clauses() {
		if found := a.findClauses(m, g, 1, c.alone(), c.without); found != nil {
			return found
		}
	}
	return nil
}

func (s *shape) alone() []*shape { return []*shape{s} }

func (a *Algebra) findLeaf(m mode, g goal) *value {
	l := g.pos[0].leaves()
	if !g.pos[0].hasLeaves() {
		return nil
	}
	for _, t := range g.pos[1:] {
		l = and.leaves(l, t.leaves())
	}
	for _, t := range g.neg {
		a.Spend((len(l.keys) + len(t.keys()) + len(l.integers)) / 32)
		l = andNot.leaves(l, t.leaves())
	}
	if l.bits&valueBits == 0 && len(l.keys)+len(l.integers) == 0 {
		return nil
	}
	return m.sample(func() *value { return l.sample(g.pos[0].hasKind(consKind)) })
}

// findClauses picks a clause from each pos from the ith on.
func (a *Algebra) findClauses(m mode, g goal, i int, pos, neg []*shape) *value {
	lookups := len(g.pos[0].clauses())
	if i < len(g.pos) {
		for _, c := range a.candidates(g.pos[i], pos[0], lookups) {
			if apart(c.shape, pos[0]) {
				continue
			}
			a.Spend(1)
			if found := a.findClauses(m, g, i+1, append(slices.Clip(pos), c.shape), slices.Concat(neg, c.without)); found != nil {
				return found
			}
		}
		return nil
	}
	neg = slices.Clip(neg)
	var nested []clause
	for _, t := range g.neg {
		for _, c := range a.candidates(t, pos[0], lookups) {
			switch {
			case apart(c.shape, pos[0]):
			case len(c.without) > 0:
				nested = append(nested, c)
			case c.hash == pos[0].hash || c.isWhole():
				return nil
			default:
				neg = append(neg, c.shape)
			}
		}
	}
	return a.findOutside(m, pos, neg, nested)
}

// findOutside escapes clauses with negations: a value is outside the shape of
// each, or inside one of its negations.
func (a *Algebra) findOutside(m mode, pos, neg []*shape, nested []clause) *value {
	if len(nested) == 0 {
		return a.findShapes(m, pos, neg)
	}
	defer a.leave(a.enter())
	if len(nested) > 1 && a.findShapes(m, pos, neg) == nil {
		return nil
	}
	c := nested[0]
	found := a.findOutside(m, pos, append(slices.Clip(neg), c.shape), nested[1:])
	for _, n := range c.without {
		if found == nil && !apart(n, pos[0]) {
			found = a.findOutside(m, append(slices.Clip(pos), c.shape, n), neg, nested[1:])
		}
	}
	return found
}
