package types

import "slices"

// TupleOf returns the tuples with just these elements.
func TupleOf(elems ...*Type) *Type {
	return (&shape{kind: tupleKind, elems: slices.Clone(elems)}).seal().asType()
}

// OpenTupleOf returns the tuples that start with these elements.
func OpenTupleOf(elems ...*Type) *Type {
	if len(elems) == 0 {
		return Tuple
	}
	return (&shape{kind: tupleKind, open: true, elems: slices.Clone(elems)}).seal().asType()
}

// TupleShape is one tuple type.
type TupleShape struct {
	Elems []*Type
	Open  bool
}

// admits reports whether a tuple shape has values of a size.
func (s *shape) admits(size int) bool { return size == len(s.elems) || s.open && size > len(s.elems) }

// padded returns an open tuple shape at a greater size.
func (s *shape) padded(size int, open bool) *shape {
	if size == len(s.elems) && open == s.open {
		return s
	}
	elems := slices.Concat(s.elems, slices.Repeat([]*Type{Term}, size-len(s.elems)))
	return (&shape{kind: tupleKind, open: open, elems: elems}).seal()
}

// bySize splits a clause of tuples so that each negation has the size of its shape.
func (c clause) bySize() []clause {
	last := len(c.elems)
	if c.open {
		for _, n := range c.without {
			last = max(last, len(n.elems)+1)
		}
	}
	var sized []clause
	for size := len(c.elems); size <= last; size++ {
		piece := clause{shape: c.padded(size, c.open && size == last)}
		for _, n := range c.without {
			if n.admits(size) {
				piece.without = append(piece.without, n.padded(size, piece.open))
			}
		}
		sized = append(sized, piece)
	}
	return sized
}

// Tuples returns the tuples of t's static part as a union without negations.
func (a *Algebra) Tuples(t *Type) []TupleShape {
	var all []TupleShape
	a.eachProduct(t, tupleKind, func(s *shape) { all = append(all, TupleShape{s.elems, s.open}) })
	return all
}

// Element returns what the tuples of t's static part hold at a position.
func (a *Algebra) Element(t *Type, i int) *Type { return a.project(t, tupleKind, i) }

func (a *Algebra) project(t *Type, k kind, i int) *Type {
	var buffer [4]*Type
	all := buffer[:0]
	a.eachProduct(t, k, func(s *shape) {
		if i >= 0 && (i < len(s.elems) || s.open) {
			all = append(all, s.cell(Key(i)).Type)
		}
	})
	return a.UnionAll(all)
}
