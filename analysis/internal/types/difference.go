package types

import "slices"

// Negate returns the values that are not in t.
func (a *Algebra) Negate(t *Type) *Type { return a.Difference(Term, t) }

// Difference returns the values of x that are not in y. A symbol takes away
// only itself, and what a dynamic part may take away becomes dynamic.
func (a *Algebra) Difference(x, y *Type) *Type {
	switch {
	case y == None || x == None:
		return x
	case y == Term || x.hash == y.hash && y.dynamic == nil:
		return None
	}
	x.mustBeFilled()
	y.mustBeFilled()
	defer a.leave(a.enter())
	if x.static == nil && y.static == nil {
		return a.subtractStatic(x, y)
	}
	if y.dynamic != nil {
		left := a.Difference(x, assemble(y.static, nil, y.lines()))
		return a.Union(a.Difference(left, y.dynamic), DynamicOf(a.Intersect(left, y.dynamic)))
	}
	lines := a.narrowLines(x.lines(), func(line Line) *Type {
		if !a.Overlaps(line.Symbol.Upper, y) {
			return line.Within
		}
		return a.Difference(line.Within, a.given(y, line.Symbol))
	})
	return reassemble(a.Difference(x.Static(), y.Static()), a.Difference(x.bound(), y), lines, x, x)
}

func (a *Algebra) subtractStatic(x, y *Type) *Type {
	var buffer [8]clause
	clauses := buffer[:0]
	for _, c := range x.clauses() {
		left := []clause{c}
		for _, d := range a.candidates(y, c.shape, len(x.clauses())) {
			if apart(c.shape, d.shape) {
				continue
			}
			var next []clause
			for _, piece := range left {
				next = a.appendDifference(next, piece, d)
			}
			left = next
		}
		clauses = append(clauses, left...)
	}
	if len(clauses) > len(x.clauses()) {
		clauses = clauses[:a.distinct(clauses, 0)]
	}
	return restate(andNot.leaves(x.leaves(), y.leaves()), clauses, x, x)
}

// appendDifference appends c \ (P \ N…), which is c \ P and each c ∩ P ∩ N.
func (a *Algebra) appendDifference(clauses []clause, c, d clause) []clause {
	left, ok := a.exclude(c, d.shape)
	if ok && left.same(c) && !slices.ContainsFunc(c.without, func(n *shape) bool { return n.hash == d.hash }) {
		return append(clauses, c)
	}
	if ok && a.hasValue(left) {
		clauses = append(clauses, left)
	}
	for _, n := range d.without {
		if both := a.intersectShapes(d.shape, n); both != nil {
			if met, ok := a.intersectClauses(c, clause{shape: both}); ok {
				clauses = append(clauses, met)
			}
		}
	}
	return clauses
}

// exclude takes a shape from a clause, with a new negation only if it must.
// It reports false if plainly nothing is left.
func (a *Algebra) exclude(c clause, n *shape) (clause, bool) {
	switch {
	case c.hash == n.hash || c.kind == n.kind && n.isWhole():
		return c, false
	case !a.shapesOverlap(exact, c.shape, n) || slices.ContainsFunc(c.without, func(m *shape) bool { return m.hash == n.hash }):
		return c, true
	}
	// Subtracting in a cell follows n, so n must be finite.
	switch p, q, count := a.excess(c.shape, n); {
	case count == 0:
		return c, false
	case count == 1 && !n.uniform && !q.Type.is(recursive):
		c.shape = c.with(a.subtractCells(p, q))
		return c, c.shape != nil
	}
	c.without = append(slices.Clip(c.without), n)
	return c, true
}

func (a *Algebra) subtractCells(p, q Field) Field {
	left := None
	if !a.Subtype(p.Type, q.Type) {
		left = a.part(subtracting, p.Type, q.Type, a.Difference)
	}
	return Field{p.Key, left, p.Optional && !q.Optional, p.Origins}
}

// excess counts, up to two, the places at which x has values that y has not,
// and returns the cells of the first. Any other excess counts as two.
func (a *Algebra) excess(x, y *shape) (p, q Field, count int) {
	if x.kind == functionKind || x.kind == tupleKind && (!y.admits(len(x.elems)) || x.open && !y.open) || !everyDomain(x, y, a.Subtype) {
		return p, q, 2
	}
	a.spendOn(x)
	everyPair(x, y, rigorous, func(own, other Field) bool {
		if own.Optional && !other.Optional || !a.Subtype(own.Type, other.Type) {
			p, q = own, other
			count++
		}
		return count < 2
	})
	return p, q, count
}

// Without returns a superset of the difference that is cheap to compute and to
// use: it has no new negation, and Dynamic stays as it is.
func (a *Algebra) Without(t, taken *Type) *Type {
	taken = taken.Static()
	switch {
	case t == None || taken == None || t == Dynamic:
		return t
	case taken == Term:
		return None
	}
	defer a.leave(a.enter())
	if t.static == nil {
		return a.spareStatic(t, taken)
	}
	dynamic := t.bound()
	if dynamic != Term {
		dynamic = a.Without(dynamic, taken)
	}
	lines := a.narrowLines(t.lines(), func(line Line) *Type {
		if !a.Overlaps(line.Symbol.Upper, taken) {
			return line.Within
		}
		if line.Symbol.Upper != Term && a.Subtype(line.Symbol.Upper, taken) {
			return None
		}
		return a.Without(line.Within, taken)
	})
	return reassemble(a.Without(t.static, taken), dynamic, lines, t, t)
}

func (a *Algebra) spareStatic(t, taken *Type) *Type {
	var buffer [8]clause
	clauses := buffer[:0]
	for _, c := range t.clauses() {
		for _, d := range a.candidates(taken, c.shape, len(t.clauses())) {
			if c.shape = a.spare(c.shape, d); c.shape == nil {
				break
			}
		}
		if c.shape != nil {
			clauses = append(clauses, c)
		}
	}
	left := t.leaves()
	if len(left.keys) < maxExceptions || left.bits&(atomBit|stringBit) == 0 || taken.bits&valueBits != 0 {
		left = andNot.leaves(left, taken.leaves())
	}
	return restate(left, clauses, t, t)
}

// maxExceptions is how many atoms or strings are taken out of all. Each clause of a long function would copy them.
const maxExceptions = 256

// spare returns a shape that covers s without d, or nil if nothing is left.
func (a *Algebra) spare(s *shape, d clause) *shape {
	switch {
	case apart(s, d.shape):
		return s
	case len(d.without) > 0 || s.kind == functionKind:
		if a.Subtype(&s.self, d.asType()) {
			return nil
		}
		return s
	case s.hash == d.hash || d.isWhole():
		return nil
	}
	switch p, q, count := a.excess(s, d.shape); {
	case count == 0:
		return nil
	case count == 1 && !d.uniform && !q.Type.is(recursive) && a.shapesOverlap(exact, s, d.shape):
		left := Field{p.Key, None, p.Optional && !q.Optional, p.Origins}
		if q.Type.static != nil || !a.Subtype(p.Type, q.Type) {
			left.Type = a.part(sparing, p.Type, q.Type, a.Without)
		}
		if left != p {
			return s.with(left)
		}
	}
	return s
}
