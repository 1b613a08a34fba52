package types

// Cons returns the lists with that head and tail.
func Cons(head, tail *Type) *Type {
	if s := tail.listShape(); s != nil && s.elems[0].Fingerprint() == head.Fingerprint() {
		return &s.self
	}
	return (&shape{kind: consKind, elems: []*Type{head, tail}}).seal().asType()
}

// ListOf returns the proper lists of an element type.
func ListOf(elem *Type) *Type {
	if s := uniformCons(elem); s != nil {
		return s.elems[1]
	}
	return EmptyList
}

// NonEmptyListOf returns the proper lists of at least one element.
func NonEmptyListOf(elem *Type) *Type { return uniformCons(elem).asType() }

// uniformCons ties the knot of list(elem) = [] or [elem | list(elem)].
func uniformCons(elem *Type) *shape {
	s := (&shape{kind: consKind, uniform: true, elems: []*Type{elem, nil}}).seal()
	if s != nil {
		s.elems[1] = staticOf(leaves{bits: emptyListBit}, s.clauses())
	}
	return s
}

// listShape returns the cons of t if t is list(a), or else nil.
func (t *Type) listShape() *shape {
	if len(t.clauses()) == 1 && t.clauses()[0].uniform && t.clauses()[0].elems[1].hash == t.hash {
		return t.clauses()[0].shape
	}
	return nil
}

func (t *Type) isEmptyList() bool { return t.hash == EmptyList.hash }

// Positions returns the elements of t if it is one list of a fixed length.
func (t *Type) Positions() ([]*Type, bool) {
	var elems []*Type
	for !t.isEmptyList() {
		s := t.soleShape(consKind)
		if s == nil || len(elems) > maxDepth {
			return nil, false
		}
		elems, t = append(elems, s.elems[0]), s.elems[1]
	}
	return elems, true
}

// Head returns the first elements of the lists of t's static part.
func (a *Algebra) Head(t *Type) *Type { return a.project(t, consKind, 0) }

// Tail returns the tails of the lists of t's static part.
func (a *Algebra) Tail(t *Type) *Type { return a.project(t, consKind, 1) }

// Elements returns the elements, at any position, of the lists of t's static part.
func (a *Algebra) Elements(t *Type) *Type {
	if s := t.listShape(); s != nil {
		return s.elems[0]
	}
	if !t.hasKind(consKind) {
		return None
	}
	heads, _ := a.spine(t.Static())
	return a.JoinAll(heads)
}

// spine returns the heads of all the cells of t's lists, and whether each tail
// is surely a proper list.
func (a *Algebra) spine(t *Type) (heads []*Type, proper bool) { return a.Spine(t, a.unknownElements) }

// Spine is spine, where a function gives the elements of each tail's dynamic and symbolic parts.
func (a *Algebra) Spine(t *Type, unknownElements func(tail *Type) *Type) (heads []*Type, proper bool) {
	proper = true
	var seen set
	for todo := []*Type{t}; len(todo) > 0; {
		t, todo = todo[len(todo)-1], todo[:len(todo)-1]
		a.Spend(1)
		if t.static != nil {
			heads, proper = append(heads, unknownElements(t)), false
		}
		for _, c := range t.clauses() {
			if c.kind != consKind || !seen.add(c.hash+c.trace) || !a.hasValue(c) {
				continue
			}
			// The negations are left out: following them need not end.
			if heads = append(heads, c.elems[0]); !c.uniform {
				tail := c.elems[1]
				proper = proper && tail.hasOnlyLists()
				todo = append(todo, tail)
			}
		}
	}
	return heads, proper
}

// unknownElements bounds the elements of the dynamic and symbolic parts of a tail.
func (a *Algebra) unknownElements(tail *Type) *Type {
	defer a.leave(a.enter())
	bound := a.Upper(assemble(None, tail.dynamic, tail.lines()))
	elements := Term
	if !bound.is(recursive) {
		elements = a.Elements(bound)
	}
	if tail.dynamic != nil || tail.Symbols()&Flexible != 0 {
		return DynamicOf(elements)
	}
	return elements
}

func (t *Type) hasOnlyLists() bool {
	for _, c := range t.clauses() {
		if c.kind != consKind {
			return false
		}
	}
	return t.bits&valueBits&^emptyListBit == 0 && len(t.keys())+len(t.integers()) == 0
}
