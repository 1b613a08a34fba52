package types

import "slices"

// Castagna's normal form with embedded negation: a clause is split into cases
// until its negations say nothing about the named keys, only that some other
// key has a value outside a domain's type. An operator can then change the
// named keys of each case freely.

// split calls yield with disjoint cases that make up c, each with a value, in
// which the negations do not constrain the places.
func (a *Algebra) split(c clause, places []Key, yield func(clause)) {
	a.splitFrom(c.shape, nil, c.without, places, yield)
}

func (a *Algebra) splitFrom(s *shape, embedded, todo []*shape, places []Key, yield func(clause)) {
	defer a.leave(a.enter())
	for len(todo) > 0 && !a.shapesOverlap(exact, s, todo[0]) {
		todo = todo[1:]
	}
	if len(todo) == 0 {
		if c := (clause{s, embedded}); a.hasValue(c) {
			yield(c)
		}
		return
	}
	n, freed := todo[0], todo[0]
	for _, place := range places {
		own, other := s.cell(place), n.cell(place)
		if left := a.subtractCells(own, other); left.Optional || !a.IsEmpty(left.Type) {
			a.spendOn(s)
			a.splitFrom(s.with(left), embedded, todo[1:], places, yield)
			if s = s.with(a.intersectCells(own, other)); s == nil {
				return
			}
		}
		if s.kind == mapKind && (other.Type != Term || !other.Optional) {
			a.spendOn(freed)
			freed = freed.with(Field{Key: place, Type: Term, Optional: true})
		}
	}
	if s.kind != mapKind {
		return
	}
	if _, _, count := a.excess(s, freed); count > 0 {
		a.splitFrom(s, append(slices.Clip(embedded), freed), todo[1:], places, yield)
	}
}

// eachProduct visits products, each with a value, that cover the values of a
// kind in t. Tuples and lists are covered exactly, and maps but for embedded
// negations, which no single key can tell.
func (a *Algebra) eachProduct(t *Type, k kind, visit func(*shape)) {
	t.mustBeFilled()
	a.Spend(len(t.clauses) / 16)
	for _, c := range t.clauses {
		switch {
		case c.kind != k:
		case len(c.without) == 0:
			if a.hasValue(c) {
				visit(c.shape)
			}
		default:
			for _, s := range a.products(c) {
				visit(s)
			}
		}
	}
}

func (a *Algebra) products(c clause) (all []*shape) {
	cases := []clause{c}
	switch c.kind {
	case tupleKind:
		cases = c.bySize()
	case mapKind:
		cases[0].without = slices.DeleteFunc(slices.Clone(c.without), func(n *shape) bool { return !everyDomain(c.shape, n, a.Subtype) })
	}
	for _, c := range cases {
		a.split(c, placesOf(c.alone(), c.without), func(piece clause) { all = append(all, piece.shape) })
	}
	return all
}

// Records returns map types without negations that cover the maps of t's static part.
func (a *Algebra) Records(t *Type) []*Record {
	var records []*Record
	a.eachProduct(t, mapKind, func(s *shape) { records = append(records, (*Record)(s)) })
	return records
}

// Members returns types whose union is the maps of t's static part.
func (a *Algebra) Members(t *Type) []*Type {
	var members []*Type
	for _, c := range t.clauses {
		if c.kind == mapKind && a.hasValue(c) {
			members = append(members, c.asType())
		}
	}
	return members
}

// eachCase visits the maps of t in cases whose negations leave a key free.
func (a *Algebra) eachCase(t *Type, key Key, visit func(clause)) {
	t.mustBeFilled()
	for _, c := range t.clauses {
		switch {
		case c.kind != mapKind:
		case len(c.without) > 0:
			var cases []clause
			a.split(c, []Key{key}, func(piece clause) { cases = append(cases, piece) })
			for _, piece := range cases {
				visit(piece)
			}
		case a.hasValue(c):
			a.Spend(1)
			visit(c)
		}
	}
}
