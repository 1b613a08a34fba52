package types

import "slices"

// Castagna's normal form with embedded negation: a clause is split into cases
// until its negations say nothing about the named keys, only that some other
// key has a value outside a domain's type. An operator can then change the
// named keys of each case freely.

// maxCases is the size of the largest normal form that is used to cover maps.
const maxCases = 512

// split returns disjoint cases that make up c, each with a value, in which the
// negations do not constrain the places. It stops once it has more than limit.
func (a *Algebra) split(c clause, places []Key, limit int) []clause {
	s := splitter{a, places, limit, nil}
	s.split(c.shape, nil, c.without)
	return s.cases
}

type splitter struct {
	*Algebra
	places []Key
	limit  int
	cases  []clause
}

func (p *splitter) split(s *shape, embedded, todo []*shape) {
	defer p.leave(p.enter())
	for len(todo) > 0 && !p.shapesOverlap(exact, s, todo[0]) {
		todo = todo[1:]
	}
	if len(todo) == 0 {
		if c := (clause{s, embedded}); p.hasValue(c) {
			p.cases = append(p.cases, c)
		}
		return
	}
	p.Spend(len(p.places) / 4)
	n := todo[0]
	for _, place := range p.places {
		own, other := s.cell(place), n.cell(place)
		if left := p.subtractCells(own, other); left.Optional || !p.IsEmpty(left.Type) {
			p.Spend(len(s.fields))
			p.split(s.with(left), embedded, todo[1:])
			if s = s.with(p.intersectCells(own, other)); s == nil || len(p.cases) > p.limit {
				return
			}
		}
	}
	if s.kind != mapKind {
		return
	}
	freed := n.freeing(p.places)
	if _, _, count := p.excess(s, freed); count > 0 {
		p.split(s, append(slices.Clip(embedded), freed), todo[1:])
	}
}

// freeing returns a map that says nothing about some keys.
func (s *shape) freeing(keys []Key) *shape {
	var free []Field
	for _, key := range keys {
		if cell := s.cell(key); cell.Type != Term || !cell.Optional {
			free = append(free, Field{Key: key, Type: Term, Optional: true})
		}
	}
	result := s.draft()
	result.fields = overridden(s.fields, free)
	return orShape(result, s, s)
}

// eachProduct visits products, each with a value, that cover the values of a
// kind in t. Tuples and lists are covered exactly, and maps but for embedded
// negations, which no single key can tell. Maps with too many cases are covered
// without their negations.
func (a *Algebra) eachProduct(t *Type, k kind, visit func(*shape)) {
	t.mustBeFilled()
	a.Spend(len(t.clauses()) / 16)
	for _, c := range t.clauses() {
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
	cases, limit := []clause{c}, maxSize
	switch c.kind {
	case tupleKind:
		cases = c.bySize()
	case mapKind:
		limit = maxCases
		cases[0].without = slices.DeleteFunc(slices.Clone(c.without), func(n *shape) bool { return !everyDomain(c.shape, n, a.Subtype) })
	}
	for _, c := range cases {
		for _, piece := range a.split(c, placesOf(c.alone(), c.without), limit) {
			all = append(all, piece.shape)
		}
	}
	if len(all) > limit {
		return c.alone()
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
	for _, c := range t.clauses() {
		if c.kind == mapKind && a.hasValue(c) {
			members = append(members, c.asType())
		}
	}
	return members
}

// eachCase visits the maps of t in cases whose negations leave a key free.
func (a *Algebra) eachCase(t *Type, key Key, visit func(clause)) {
	t.mustBeFilled()
	for _, c := range t.clauses() {
		switch {
		case c.kind != mapKind:
		case len(c.without) > 0:
			for _, piece := range a.split(c, []Key{key}, maxSize) {
				visit(piece)
			}
		case a.hasValue(c):
			a.Spend(1)
			visit(c)
		}
	}
}
