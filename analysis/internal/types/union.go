package types

import "slices"

// Union returns the values of either type.
func (a *Algebra) Union(x, y *Type) *Type {
	switch {
	case x == y || y == None || x == Term:
		return x
	case x == None || y == Term:
		return y
	}
	x.mustBeFilled()
	y.mustBeFilled()
	if x.hash == y.hash && x.trace == y.trace {
		return x
	}
	defer a.leave(a.enter())
	if x.static == nil && y.static == nil {
		return a.uniteStatic(x, y)
	}
	static := a.Union(x.Static(), y.Static())
	return reassemble(static, a.Union(x.bound(), y.bound()), a.uniteLines(x.lines(), y.lines()), x, y)
}

// reassemble is assemble that returns an operand with the same parts, if any.
func reassemble(static, dynamic *Type, lines []Line, x, y *Type) *Type {
	for _, t := range [...]*Type{x, y} {
		if static == t.Static() && dynamic == t.bound() && slices.Equal(lines, t.lines()) {
			return t
		}
	}
	return orOperand(assemble(static, dynamic, lines), x, y)
}

// restate is staticOf that returns an operand with the same parts, if any.
func restate(l leaves, clauses []clause, x, y *Type) *Type {
	for _, t := range [...]*Type{x, y} {
		if l.equal(t.leaves()) && slices.EqualFunc(clauses, t.clauses(), clause.same) {
			return t
		}
	}
	return orOperand(staticOf(l, clauses), x, y)
}

func (c clause) same(other clause) bool {
	return c.shape == other.shape && slices.Equal(c.without, other.without)
}

func (a *Algebra) uniteStatic(x, y *Type) *Type {
	if x.hash == y.hash && x.isSingleton() {
		return respell(x, y)
	}
	a.Spend((len(x.keys()) + len(y.keys()) + len(x.integers()) + len(y.integers())) / 32)
	var buffer [8]clause
	clauses := x.clauses()
	if len(clauses) == 0 {
		clauses = y.clauses()
	} else if len(y.clauses()) > 0 {
		clauses = buffer[:0]
		if total := len(x.clauses()) + len(y.clauses()); total > len(buffer) {
			clauses = make([]clause, 0, total)
		}
		clauses = append(append(clauses, x.clauses()...), y.clauses()...)
		clauses = clauses[:a.distinct(clauses, len(x.clauses()))]
	}
	return restate(or.leaves(x.leaves(), y.leaves()), clauses, x, y)
}

// respell returns one singleton with the origins of two.
func respell(x, y *Type) *Type {
	origins, basis := x.origins.Union(y.origins), Weaker(x.basis, y.basis)
	for _, t := range [...]*Type{x, y} {
		if t.origins == origins && t.basis == basis {
			return t
		}
	}
	return (&Type{components: x.components, origins: origins, basis: basis}).summarise()
}

// distinct drops, in place, the clauses that repeat another or whose whole kind
// is there. The first few are known not to repeat. It returns a count, since
// returning the slice would move the callers' buffers to the heap.
func (a *Algebra) distinct(clauses []clause, known int) int {
	if len(clauses) < 2 {
		return len(clauses)
	}
	a.Spend(len(clauses) / 16)
	var whole [kindCount]bool
	for _, c := range clauses {
		whole[c.kind] = whole[c.kind] || !c.isPartial()
	}
	var positions map[uint64]int
	if len(clauses)-known > manyClauses {
		positions = make(map[uint64]int, len(clauses))
	}
	kept := clauses[:0]
	for n, c := range clauses {
		if whole[c.kind] && c.isPartial() {
			continue
		}
		identity, i := c.identity(), -1
		if positions != nil {
			if i = positions[identity] - 1; i < 0 {
				positions[identity] = len(kept) + 1
			}
		} else if n >= known {
			i = slices.IndexFunc(kept, func(other clause) bool { return other.identity() == identity })
		}
		if i < 0 {
			kept = append(kept, c)
		} else {
			kept[i].shape = a.uniteOrigins(kept[i].shape, c.shape)
		}
	}
	return len(kept)
}

// uniteOrigins returns a shape with the origins of two that differ in nothing else.
func (a *Algebra) uniteOrigins(x, y *shape) *shape {
	if x.trace == y.trace || x.kind == functionKind || x.knot != nil || y.knot != nil {
		return x
	}
	if x.trace-x.basis.hash() == y.trace-y.basis.hash() {
		return x.rebased(Weaker(x.basis, y.basis))
	}
	a.spendOn(x)
	unite := func(p, q *Type) *Type {
		if p.is(recursive) {
			return p
		}
		return a.part(uniting, p, q, a.Union)
	}
	return uniteParts(x, y, unite)
}

// uniteParts returns the least product that covers two of one size, given a
// union for their parts.
func uniteParts(x, y *shape, unite func(p, q *Type) *Type) *shape {
	if x.uniform && y.uniform {
		return x.transform(func(elem *Type) *Type { return unite(elem, y.elems[0]) }).rebased(Weaker(x.basis, y.basis))
	}
	return zip(x, y, rigorous, x.listed || y.listed, Weaker(x.basis, y.basis), func(p, q Field) Field {
		return Field{p.Key, unite(p.Type, q.Type), p.Optional || q.Optional, p.Origins.Union(q.Origins)}
	}, unite)
}

func (a *Algebra) uniteLines(x, y []Line) []Line {
	if len(x) == 0 {
		return y
	}
	a.Spend(len(x) * len(y) / 16)
	var buffer [8]Line
	lines := append(buffer[:0], x...)
	for _, line := range y {
		if i := findLine(x, line.Symbol); i < 0 {
			lines = append(lines, line)
		} else if within := a.Union(x[i].Within, line.Within); within != x[i].Within {
			lines[i].Within = a.narrowing(line.Symbol, within)
		}
	}
	return shared(lines, x, y)
}

// narrowing returns what a line needs to say of a type that its symbol is
// within: Term if the bound says it all, and None if the bound rules it out.
func (a *Algebra) narrowing(symbol *Symbol, within *Type) *Type {
	switch {
	case within == Term || within.knot != nil:
		return within
	case !a.Overlaps(symbol.Upper, within):
		return None
	case symbol.Upper != Term && within.flags&(holdsDynamic|symbolFlags) == 0 && a.Subtype(symbol.Upper, within):
		return Term
	}
	return within
}

// UnionAll returns the values of any of the types.
func (a *Algebra) UnionAll(all []*Type) *Type {
	switch len(all) {
	case 0:
		return None
	case 1:
		return all[0]
	}
	half := len(all) / 2
	return a.Union(a.UnionAll(all[:half]), a.UnionAll(all[half:]))
}

// OrNil returns t or nil, which prints its nil even where atom covers it.
func (a *Algebra) OrNil(t *Type) *Type {
	result := a.Join(t, Nil)
	if static := result.Static(); static != Term && static.bits&(atomBit|nilMark) == atomBit {
		l := static.leaves()
		l.bits |= nilMark
		return assemble(staticOf(l, static.clauses()), result.dynamic, result.lines())
	}
	return result
}
