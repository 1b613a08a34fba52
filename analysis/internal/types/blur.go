package types

import (
	"slices"

	"mapls/analysis/internal/names"
)

// blur merges the members of a union that no tag tells apart, and forgets their
// negations. The result covers the clauses. Their parts are united and not
// blurred, so it costs no more than what is printed.
func (a *Algebra) blur(clauses []clause) []clause {
	var closed, lists []clause
	patterns := map[uint64][]clause{}
	var order []uint64
	for _, c := range clauses {
		switch c.without = nil; {
		case c.kind == consKind:
			lists = append(lists, c)
		case c.lacksNothing():
			// An open map drowns the keys that it does not name, so it merges only with its like.
			keys := uint64(0)
			for _, field := range c.fields {
				keys = names.Mix(keys, uint64(field.Key))
			}
			if patterns[keys] == nil {
				order = append(order, keys)
			}
			patterns[keys] = append(patterns[keys], c)
		default:
			closed = append(closed, c)
		}
	}
	alikes := a.groups(closed, 0)
	for _, keys := range order {
		alikes = append(alikes, alike{clauses: patterns[keys]})
	}
	var blurred []clause
	for _, g := range alikes {
		if g.clauses[0].kind == functionKind {
			blurred = append(blurred, g.clauses...)
		} else {
			blurred = append(blurred, a.uniteAll(g.clauses))
		}
	}
	switch heads, proper := a.spine(staticOf(leaves{}, lists)); {
	case len(heads) == 0:
	case proper || slices.ContainsFunc(lists, func(c clause) bool { return c.uniform || c.elems[1] != Term }):
		blurred = append(blurred, clause{shape: uniformCons(a.UnionAll(heads))})
	default:
		blurred = append(blurred, a.uniteAll(lists))
	}
	return blurred
}

func (a *Algebra) uniteAll(group []clause) clause {
	merged := group[0].shape
	for _, c := range group[1:] {
		a.spendOn(c.shape)
		merged = uniteParts(merged, c.shape, a.Union)
	}
	return clause{shape: merged}
}

// withoutBound moves what is known of the dynamic part among the other members. Of a
// bound that says only what was asked of it, that it is no nil or has some keys, plain dynamic is left.
func (a *Algebra) withoutBound(t *Type) *Type {
	bound := t.bound()
	if bound.static != nil || bound == Term || bound == None {
		return t
	}
	if bound.isMostValues() {
		return assemble(t.static, Term, t.lines())
	}
	known := slices.DeleteFunc(slices.Clone(bound.clauses()), func(c clause) bool { return c.lacksNothing() && c.rest == Term })
	if bound.alias != nil || len(known) == len(bound.clauses()) {
		if t.static == None {
			return t
		}
		return assemble(a.Union(t.static, bound), nil, t.lines())
	}
	if static := a.Union(t.static, staticOf(bound.leaves(), known)); static.hasKind(mapKind) || len(t.lines()) > 0 {
		return assemble(static, Term, t.lines())
	}
	return t
}

// The largest union, and the largest member, that is searched for members that add nothing.
const (
	maxCompared     = 12
	maxComparedSize = 200
)

// withoutCovered drops each clause that another one includes.
func (a *Algebra) withoutCovered(clauses []clause) []clause {
	if len(clauses) < 2 || len(clauses) > maxCompared {
		return clauses
	}
	// Inclusion takes dynamic for term, but a reader does not.
	plain := func(c clause) bool { return !c.is(holdsDynamic|recursive) && c.size < maxComparedSize }
	kept := slices.Clone(clauses)
	for i := len(kept) - 1; i >= 0; i-- {
		for j, other := range kept {
			if j != i && other.kind == kept[i].kind && other.kind != functionKind && plain(other) && plain(kept[i]) && a.Subtype(kept[i].asType(), other.asType()) {
				kept = slices.Delete(kept, i, i+1)
				break
			}
		}
	}
	return kept
}

// MapLines returns t with the symbolic members of each union replaced, at any depth
// but in functions' parameters, negations and recursive types.
func (a *Algebra) MapLines(t *Type, replace func(Line) *Type) *Type {
	if t.Symbols() == 0 || t.is(recursive) {
		return t
	}
	defer a.leave(a.enter())
	inPart := func(part *Type) *Type { return a.MapLines(part, replace) }
	var clauses []clause
	for _, c := range t.clauses() {
		if a.spendOn(c.shape); c.kind != functionKind {
			c.shape = c.transform(inPart)
		}
		if c.shape != nil {
			clauses = append(clauses, c)
		}
	}
	result := staticOf(t.leaves(), clauses[:a.distinct(clauses, 0)])
	if t.dynamic != nil {
		result = a.Union(result, DynamicOf(inPart(t.dynamic)))
	}
	for _, line := range t.lines() {
		result = a.Join(result, replace(line))
	}
	return orOperand(result, t, t)
}
