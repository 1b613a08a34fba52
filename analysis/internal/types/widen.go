package types

// Widen returns a coarser type, so that a growing sequence of types ends:
// literal integers and strings become their kinds, fixed lists become lists,
// members that are alike merge, and what is deeper than depth becomes dynamic.
// Recursive types were declared, and stay as they are.
func (a *Algebra) Widen(t *Type, depth int) *Type {
	if t == Term || t == Dynamic || t == None || t.is(recursive) && t.alias != nil {
		return t
	}
	defer a.leave(a.enter())
	if t.static != nil {
		return reassemble(a.Widen(t.static, depth), a.Widen(t.bound(), depth), t.lines, t, t)
	}
	l := t.leaves()
	if len(l.integers) > 0 {
		l = or.leaves(l, Integer.leaves())
	}
	if countStrings(l.keys) > 0 {
		l = or.leaves(l, Binary.leaves())
	}
	var clauses []clause
	cut := false
	for _, c := range t.clauses {
		switch {
		case c.isWhole() || c.kind == functionKind:
			clauses = append(clauses, c)
		case depth <= 0:
			cut = true
		default:
			if s := a.widenShape(c.shape, depth); s != nil {
				clauses = append(clauses, clause{shape: s})
			}
		}
	}
	result := a.compact(restate(l, a.distinct(clauses), t, t), 1)
	if cut {
		return a.Union(result, Dynamic)
	}
	return orOperand(result, t, t)
}

func (a *Algebra) widenShape(s *shape, depth int) *shape {
	a.spendOn(s)
	widen := func(t *Type) *Type {
		// Only the way back into a recursive type is as deep as what holds it.
		if t.is(recursive) && t.depth >= s.depth {
			return t
		}
		levels := min(depth-1, t.Depth())
		return a.part(widening+operation(levels), t, t, func(t, _ *Type) *Type { return a.Widen(t, levels) })
	}
	if s.kind == consKind && !s.uniform {
		if heads, proper := a.spine(&s.self); proper {
			return uniformCons(widen(a.joinAllParts(heads)))
		}
	}
	return s.transform(widen)
}
