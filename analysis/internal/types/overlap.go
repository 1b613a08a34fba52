package types

// Overlaps reports whether two types may share a value. Dynamic and symbols
// count as their bounds, and Listed maps as open.
func (a *Algebra) Overlaps(x, y *Type) bool { return a.overlaps(overlapping, x, y) }

// overlaps answers the common cases without a search.
func (a *Algebra) overlaps(m mode, x, y *Type) bool {
	switch {
	case x == None || y == None:
		return false
	case x == Term || x.dynamic == Term || x.hash == y.hash:
		return !a.IsEmpty(y)
	case y == Term || y.dynamic == Term:
		return !a.IsEmpty(x)
	case leavesOverlap(x, y):
		return true
	}
	x.mustBeFilled()
	y.mustBeFilled()
	if x.static == nil && y.static == nil && (len(x.clauses()) == 0 || len(y.clauses()) == 0) {
		return false
	}
	defer a.leave(a.enter())
	if (x.size < memoSize || y.size < memoSize) && a.depth < maxDepth/2 && (!x.is(recursive) || y.isFinite()) && (!y.is(recursive) || x.isFinite()) {
		if answer, sure := a.overlapDirectly(m, x, y); sure {
			return answer
		}
	}
	return a.find(m, a.within(a.within(goal{}, x), y)) != nil
}

// isFinite reports whether a walk that follows t gets closer to an end.
func (t *Type) isFinite() bool {
	for _, c := range t.clauses() {
		if c.uniform {
			return false
		}
	}
	return !t.is(recursive)
}

func (a *Algebra) overlapDirectly(m mode, x, y *Type) (answer, sure bool) {
	if x.static == nil {
		x, y = y, x
	}
	if x.static != nil {
		if a.overlaps(m, x.static, y) || a.overlaps(m, x.bound(), y) {
			return true, true
		}
		for _, line := range x.lines() {
			bound := line.Symbol.Upper
			if bound == Term {
				bound = line.Within
			} else if line.Within != Term {
				return false, false
			}
			if a.overlaps(m, bound, y) {
				return true, true
			}
		}
		return false, true
	}
	sure = true
	for _, c := range x.clauses() {
		for _, d := range a.candidates(y, c.shape, len(x.clauses())) {
			if a.shapesOverlap(m, c.shape, d.shape) {
				if len(c.without)+len(d.without) == 0 {
					return true, true
				}
				sure = false
			}
		}
	}
	return false, sure
}

func (a *Algebra) shapesOverlap(m mode, x, y *shape) bool {
	switch {
	case apart(x, y):
		return false
	case x.kind == functionKind:
		return true
	case x.isWhole():
		return a.hasValue(clause{shape: y})
	case y.isWhole():
		return a.hasValue(clause{shape: x})
	case x.uniform && y.uniform:
		return a.overlaps(m, x.elems[0], y.elems[0])
	}
	a.spendOn(x)
	lenient := rigorous
	if m == overlapping {
		lenient = lenientLeft | lenientRight
	}
	return everyPair(x, y, lenient, func(p, q Field) bool { return p.Optional && q.Optional || a.overlaps(m, p.Type, q.Type) })
}
