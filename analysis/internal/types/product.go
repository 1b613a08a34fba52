package types

import "slices"

// findShapes looks for a value that is in every pos and in no neg, which are
// all of one kind.
func (a *Algebra) findShapes(m mode, pos, neg []*shape) *value {
	defer a.leave(a.enter())
	first := pos[0]
	if first.kind == functionKind {
		return a.findFunction(m, pos, neg)
	}
	if len(pos) == 1 && first.is(inhabited) && m != sampling && len(neg) <= 1 {
		if len(neg) == 1 && a.shapeWithin(m, first, neg[0]) {
			return nil
		}
		return someValue
	}
	switch first.kind {
	case mapKind:
		return a.findMap(m, pos, neg)
	case tupleKind:
		return a.findTuple(m, pos, neg)
	}
	if len(neg) > 1 && !slices.ContainsFunc(pos, isCell) && !slices.ContainsFunc(neg, isCell) {
		if !a.hasItemOutsideEach(m, pos, neg) {
			return nil
		}
		if m != sampling {
			return someValue
		}
	}
	return a.findProduct(m, []Key{0, 1}, pos, neg)
}

func isCell(s *shape) bool { return !s.uniform }

// hasItemOutsideEach decides the search among uniform lists, without a visit to each subset of
// the negations: a list escapes them all if it has, for each, an item that that one lacks.
func (a *Algebra) hasItemOutsideEach(m mode, pos, neg []*shape) bool {
	var items goal
	for _, s := range pos {
		items = a.within(items, s.elems[0])
	}
	return !slices.ContainsFunc(neg, func(n *shape) bool { return a.find(m, a.except(items, n.elems[0])) == nil })
}

// shapeWithin decides inclusion, place by place, for a product that has a value.
func (a *Algebra) shapeWithin(m mode, x, y *shape) bool {
	within := func(p, q *Type) bool { return a.findBetween(m, p, q) == nil }
	lenient := rigorous
	switch {
	case x.uniform && y.uniform:
		return within(x.elems[0], y.elems[0])
	case x.kind == tupleKind && (!y.admits(len(x.elems)) || x.open && !y.open):
		return false
	case m == fitting && y.listed:
		lenient = lenientRight
	case !everyDomain(x, y, within):
		return false
	}
	a.spendOn(x)
	return everyPair(x, y, lenient, func(p, q Field) bool { return (q.Optional || !p.Optional) && within(p.Type, q.Type) })
}

// findTuple tries each size that the shapes tell apart.
func (a *Algebra) findTuple(m mode, pos, neg []*shape) *value {
	least, last := 0, 0
	for _, s := range pos {
		least = max(least, len(s.elems))
	}
	for _, s := range neg {
		last = max(last, len(s.elems)+1)
	}
	places := placesOf(pos)
	for size := least; size <= max(least, last); size++ {
		excludes := func(s *shape) bool { return !s.admits(size) }
		if slices.ContainsFunc(pos, excludes) {
			break
		}
		if found := a.findProduct(m, places, pos, slices.DeleteFunc(slices.Clone(neg), excludes)); found != nil {
			return found
		}
		places = append(places, Key(size))
	}
	return nil
}

// findMap is Castagna's emptiness of maps. A domain has keys without end, so a
// negation that does not cover some domain is escaped by one more key, whatever
// the others do. The remaining negations differ only in named keys.
func (a *Algebra) findMap(m mode, pos, neg []*shape) *value {
	var binding []*shape
	var extras []extraEntry
	for _, n := range neg {
		if extra, ok := a.escape(m, pos, n); ok {
			extras = append(extras, extra)
		} else {
			binding = append(binding, n)
		}
	}
	if m != sampling || len(extras) == 0 {
		return a.findProduct(m, placesOf(pos, binding), pos, binding)
	}
	places := placesOf(pos, neg)
	found := a.findProduct(m, places, pos, binding)
	if found == nil {
		return nil
	}
	if plainer := a.findProduct(m, places, pos, neg); plainer != nil {
		return plainer
	}
	return found.withExtras(extras, places, domainsOf(slices.Concat(pos, neg)...))
}

// extraEntry is a value under a key of a domain that no field names.
type extraEntry struct {
	domain domainID
	value  *value
}

// escape looks for an unnamed key that the pos allow and n does not.
func (a *Algebra) escape(m mode, pos []*shape, n *shape) (extraEntry, bool) {
	if m == fitting && n.listed || n.rest == Term && len(n.domains) == 0 {
		return extraEntry{}, false
	}
	for _, id := range slices.Concat([]domainID{atomDomain}, domainsOf(append(slices.Clip(pos), n)...), []domainID{otherDomain}) {
		g := a.except(goal{}, n.domain(id))
		for _, s := range pos {
			g = a.within(g, s.domain(id))
		}
		if found := a.find(m, g); found != nil {
			return extraEntry{id, found}, true
		}
	}
	return extraEntry{}, false
}

// slot is what is left of the values at one place of a product.
type slot struct {
	goal
	absent bool
}

func (a *Algebra) isFilled(m mode, s slot) bool { return s.absent || a.find(m, s.goal) != nil }

func (a *Algebra) inside(s slot, cell Field) slot {
	return slot{a.within(s.goal, cell.Type), s.absent && cell.Optional}
}

func (a *Algebra) outside(s slot, cell Field) slot {
	return slot{a.except(s.goal, cell.Type), s.absent && !cell.Optional}
}

// lenientCell is cell, but takes a Listed map as open if asked to.
func (s *shape) lenientCell(place Key, lenient bool) Field {
	if lenient && s.listed {
		if _, named := s.field(place); !named {
			return s.unnamed(place, true)
		}
	}
	return s.cell(place)
}

// productSearch is the search for a value in one product outside others.
type productSearch struct {
	*Algebra
	mode   mode
	first  *shape
	places []Key
	slots  []slot
}

func (a *Algebra) findProduct(m mode, places []Key, pos, neg []*shape) *value {
	defer a.leave(a.enter())
	a.Spend(len(places) / 4)
	p := productSearch{a, m, pos[0], places, make([]slot, len(places))}
	for i, place := range places {
		s := slot{absent: true}
		for _, shape := range pos {
			s = a.inside(s, shape.lenientCell(place, m == overlapping))
		}
		if p.slots[i] = s; !a.isFilled(m, s) {
			return nil
		}
	}
	return p.avoid(neg)
}

// avoid narrows the slots, which all have values, until they escape each
// negation. It needs no backtracking: once leaving a negation at one place has
// failed, that place is narrowed to the negation's, so the cases are disjoint.
func (p *productSearch) avoid(neg []*shape) *value {
	defer p.leave(p.enter())
	for len(neg) > 1 && !p.meets(neg[0]) {
		neg = neg[1:]
	}
	if len(neg) == 0 {
		return p.mode.sample(p.sample)
	}
	type change struct {
		at  int
		old slot
	}
	var changes []change
	var found *value
	p.eachConstraint(neg[0], func(i int, cell Field) bool {
		old := p.slots[i]
		left := p.outside(old, cell)
		if !p.isFilled(p.mode, left) {
			return true
		}
		changes = append(changes, change{i, old})
		p.slots[i] = left
		found = p.avoid(neg[1:])
		p.slots[i] = p.inside(old, cell)
		return found == nil && p.isFilled(p.mode, p.slots[i])
	})
	for _, c := range changes {
		p.slots[c.at] = c.old
	}
	return found
}

// meets reports whether the slots still share a value with a negation.
func (p *productSearch) meets(n *shape) bool {
	defer p.leave(p.enter())
	return p.eachConstraint(n, func(i int, cell Field) bool {
		s := p.inside(p.slots[i], cell)
		if p.mode == fitting {
			return p.isFilled(overlapping, slot{goal{pos: s.pos}, s.absent})
		}
		return p.isFilled(p.mode, s)
	})
}

// eachConstraint visits the cells of n that rule something out, while visit says so.
func (p *productSearch) eachConstraint(n *shape, visit func(i int, cell Field) bool) bool {
	p.Spend(len(p.places) / 16)
	for i, place := range p.places {
		cell := n.lenientCell(place, p.mode == fitting)
		if (cell.Type != Term || p.slots[i].absent && !cell.Optional) && !visit(i, cell) {
			return false
		}
	}
	return true
}

// sample builds a value from the slots, leaving out the keys that may be absent.
func (p *productSearch) sample() *value {
	v := &value{kind: p.first.kind}
	for i, s := range p.slots {
		if s.absent {
			continue
		}
		part := p.find(sampling, s.goal)
		if part == nil {
			return nil
		}
		v.parts = append(v.parts, part)
		if v.kind == mapKind {
			v.keys = append(v.keys, p.places[i])
		}
	}
	return v
}
