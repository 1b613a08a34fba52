package types

import "slices"

// Intersect returns the values of both types. A Listed map counts as open.
func (a *Algebra) Intersect(x, y *Type) *Type {
	switch {
	case x == y || y == Term || x == None:
		return x
	case x == Term || y == None:
		return y
	case x.hash == y.hash && x.bases != y.bases && !x.is(pending) && !y.is(pending):
		return Rebase(a.Union(x, y), firmer(x.Basis(), y.Basis()))
	case x.hash == y.hash:
		return a.Union(x, y)
	}
	x.mustBeFilled()
	y.mustBeFilled()
	defer a.leave(a.enter())
	if x.static == nil && y.static == nil {
		return a.intersectStatic(x, y)
	}
	staticX, staticY := x.Static(), y.Static()
	dynamic := a.Intersect(staticX, y.bound())
	if x.dynamic != nil {
		dynamic = a.Union(a.Intersect(x.dynamic, a.Union(staticY, y.bound())), dynamic)
	}
	lines := a.narrowLines(x.lines(), func(line Line) *Type { return a.Intersect(line.Within, a.given(y, line.Symbol)) })
	if len(y.lines()) > 0 && (staticX != None || x.dynamic != nil) {
		others := assemble(staticX, x.dynamic, nil)
		lines = a.uniteLines(lines, a.narrowLines(y.lines(), func(line Line) *Type { return a.Intersect(line.Within, others) }))
	}
	return reassemble(a.Intersect(staticX, staticY), dynamic, lines, x, y)
}

// given returns what t is for the values of a symbol.
func (a *Algebra) given(t *Type, symbol *Symbol) *Type {
	i := findLine(t.lines(), symbol)
	if i < 0 {
		return t
	}
	return a.Union(assemble(t.static, t.dynamic, slices.Concat(t.lines()[:i], t.lines()[i+1:])), t.lines()[i].Within)
}

func (a *Algebra) narrowLines(lines []Line, narrow func(Line) *Type) []Line {
	var buffer [4]Line
	result := buffer[:0]
	for _, line := range lines {
		if within := narrow(line); within != line.Within {
			line.Within = a.narrowing(line.Symbol, within)
		}
		if !line.Within.IsNone() {
			result = append(result, line)
		}
	}
	return shared(result, lines, nil)
}

func (a *Algebra) intersectStatic(x, y *Type) *Type {
	var buffer [8]clause
	clauses := buffer[:0]
	for _, c := range x.clauses() {
		for _, d := range a.candidates(y, c.shape, len(x.clauses())) {
			if met, ok := a.intersectClauses(c, d); ok {
				clauses = append(clauses, met)
			}
		}
	}
	return restate(and.leaves(x.leaves(), y.leaves()), clauses[:a.distinct(clauses, 0)], x, y)
}

func (a *Algebra) intersectClauses(c, d clause) (clause, bool) {
	met := clause{shape: a.intersectShapes(c.shape, d.shape)}
	switch {
	case met.shape == nil:
		return met, false
	case len(c.without)+len(d.without) == 0:
		return met, true
	case met.knot != nil:
		met.without = slices.Concat(c.without, d.without)
		return met, true
	case met.shape == c.shape && len(d.without) == 0:
		return c, true
	}
	for _, n := range slices.Concat(c.without, d.without) {
		var ok bool
		if met, ok = a.exclude(met, n); !ok {
			return met, false
		}
	}
	return met, a.hasValue(met)
}

// intersectShapes returns nil if the shapes plainly share no value.
func (a *Algebra) intersectShapes(x, y *shape) *shape {
	switch {
	case apart(x, y):
		return nil
	case x == y || y.isWhole():
		return x
	case x.isWhole():
		return y
	case x.kind == functionKind:
		return intersectFunctions(x, y)
	case x.uniform && y.uniform:
		return x.transform(func(elem *Type) *Type { return a.intersectParts(elem, y.elems[0]) })
	}
	a.spendOn(x)
	a.spendOn(y)
	listed := x.listed && (y.listed || y.rest != None) || y.listed && x.rest != None
	return zip(x, y, lenientLeft|lenientRight, listed, basisOfMeet(x, y), a.intersectCells, a.intersectParts)
}

func (a *Algebra) intersectParts(x, y *Type) *Type { return a.part(intersecting, x, y, a.Intersect) }

func (a *Algebra) intersectCells(p, q Field) Field {
	if p.Key == StructKey && p.Optional && p.Type == Dynamic {
		// A map that may be any struct is the one that the other side names.
		p.Type = Term
	} else if q.Key == StructKey && q.Optional && q.Type == Dynamic {
		q.Type = Term
	}
	return Field{p.Key, a.intersectParts(p.Type, q.Type), p.Optional && q.Optional, p.Origins.Union(q.Origins)}
}
