package types

import "slices"

// Merge concatenates maps: the right side wins.
func (a *Algebra) Merge(left, right *Type) *Type {
	var clauses []clause
	for _, l := range left.clauses() {
		for _, r := range right.clauses() {
			if l.kind != mapKind || r.kind != mapKind {
				continue
			}
			var places []Key
			if len(l.without)+len(r.without) > 0 {
				places = placesOf(l.alone(), l.without, r.alone(), r.without)
			}
			rights := a.split(r, places, maxSize)
			for _, l := range a.split(l, places, maxSize) {
				for _, r := range rights {
					clauses = append(clauses, a.mergeCases(l, r, places))
				}
			}
		}
	}
	return a.mapsOf(clauses, left)
}

// mergeCases merges two cases whose negations leave the places free.
func (a *Algebra) mergeCases(l, r clause, places []Key) clause {
	a.spendOn(l.shape)
	a.spendOn(r.shape)
	result := clause{shape: zip(l.shape, r.shape, rigorous, l.listed || r.listed, Weaker(l.basis, r.basis), func(p, q Field) Field {
		if !q.Optional {
			return q
		}
		return Field{p.Key, a.Union(p.Type, q.Type), p.Optional, q.Origins.Union(p.Origins)}
	}, a.Union)}
	// The key by which a right map escapes a negation survives.
	for _, n := range r.without {
		result.without = append(result.without, a.embed(places, l.shape, r.shape, n, func(_, right, excluded *Type) *Type {
			return a.Negate(a.Difference(right, excluded))
		}))
	}
	// That of a left map survives too, but may hold the right map's value.
	for _, n := range l.without {
		result.without = append(result.without, a.embed(places, l.shape, r.shape, n, func(left, right, excluded *Type) *Type {
			if a.Subtype(left, excluded) {
				return Term
			}
			return a.Negate(a.Union(a.Difference(left, excluded), right))
		}))
	}
	result.without = slices.DeleteFunc(result.without, func(n *shape) bool { return n.flags&(holdsDynamic|symbolFlags) != 0 })
	return result
}

// embed builds a negation that leaves the places free, domain by domain.
func (a *Algebra) embed(places []Key, l, r, n *shape, domain func(left, right, excluded *Type) *Type) *shape {
	s := &shape{kind: mapKind, rest: domain(l.rest, r.rest, n.rest)}
	for _, id := range domainsOf(l, r, n) {
		s.setDomain(id, domain(l.domain(id), r.domain(id), n.domain(id)), nil)
	}
	a.Spend(len(places) / 4)
	return s.seal().freeing(places)
}
