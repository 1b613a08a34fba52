package types

import (
	"slices"

	"mapls/analysis/internal/names"
)

// kind is a kind of value that has parts.
type kind uint8

const (
	tupleKind kind = iota
	consKind
	mapKind
	functionKind
	kindCount
)

// shape is one tuple, cons or map type, or an intersection of arrows.
//
// The first three are products. A place in a product is a map's key or a
// position, and its cell is a Field, so that most rules serve all three.
type shape struct {
	self
	only [1]clause

	kind kind
	// open says that a tuple may have more elements.
	open bool
	// uniform says that a cons is non_empty_list(elems[0]).
	uniform bool
	listed  bool

	elems       []*Type
	fields      []Field
	domains     []Domain
	rest        *Type
	restOrigins *Origins
	// declared is the declaration of the struct that a map was built from.
	declared *shape
	arrows   []Arrow
}

// self is the type that has just one shape, inside that shape.
type self = Type

// clause is the values of a shape that are in none of some others.
type clause struct {
	*shape
	without []*shape
}

func (c clause) identity() uint64 {
	if len(c.without) == 0 {
		return c.hash
	}
	sum := seedNegation
	for _, n := range c.without {
		sum += n.hash
	}
	return names.Mix(c.hash, sum)
}

// isPartial reports whether the clause may lack some value of its kind.
func (c clause) isPartial() bool { return len(c.without) > 0 || !c.isWhole() }

// isDeclaredStruct reports whether the shape is a struct just as its module declares it.
func (s *shape) isDeclaredStruct() bool { return s.declared != nil && s.declared.hash == s.hash }

func (s *shape) isWhole() bool { return s.hash == wholeKinds[s.kind].hash }

func (c clause) asType() *Type {
	if len(c.without) == 0 {
		return &c.self
	}
	return staticOf(leaves{}, []clause{c})
}

// asType returns the type of a shape, which is nil if it has no value.
func (s *shape) asType() *Type {
	if s == nil {
		return None
	}
	return &s.self
}

// soleShape returns the shape that t is, or nil.
func (t *Type) soleShape(k kind) *shape {
	if len(t.clauses()) != 1 || t.clauses()[0].kind != k || len(t.clauses()[0].without) > 0 || t.static != nil || t.hasLeaves() {
		return nil
	}
	return t.clauses()[0].shape
}

func (t *Type) hasKind(k kind) bool {
	return slices.ContainsFunc(t.clauses(), func(c clause) bool { return c.kind == k })
}

// seal finishes a shape. It returns nil if a part that must be there is None.
func (s *shape) seal() *shape {
	s.summary = summary{hash: seedShape + uint64(s.kind)<<8, trace: s.basis.hash(), bases: uint32(s.basis.hash()), size: 1, flags: inhabited}
	if s.open || s.listed || s.uniform {
		s.hash = ^s.hash
	}
	elems := s.elems
	if s.uniform {
		elems = elems[:1]
	}
	for _, elem := range elems {
		if elem.IsNone() {
			return nil
		}
		s.add(0, elem, true)
	}
	switch s.kind {
	case mapKind:
		if !s.addEntries() {
			return nil
		}
	case functionKind:
		s.addArrows()
	}
	s.hash = names.Mix(s.hash, 0)
	s.depth = min(s.depth+1, maxTypeDepth)
	return s.finish()
}

// finish makes a shape its own type, to be completed with its knot if it has one.
func (s *shape) finish() *shape {
	s.only[0].shape = s
	s.components = componentsOf(nil, nil, s.only[:], nil)
	if s.knot != nil {
		root := s.knot.root()
		root.shapes = append(root.shapes, s)
	}
	return s
}

// add accounts for a part of a shape.
func (s *shape) add(label uint64, part *Type, required bool) {
	s.hash = names.Mix(s.hash+label, part.hash)
	if trace := part.fullTrace(); trace != 0 {
		s.trace += names.Mix(s.hash, trace)
	}
	s.bases += part.bases * (uint32(s.hash) | 1)
	s.absorb(&part.summary)
	if required && !part.is(inhabited) {
		s.flags &^= inhabited
	}
}

// draft returns an unsealed copy that shares the slices of s.
func (s *shape) draft() *shape {
	return &shape{
		self: self{basis: s.basis}, kind: s.kind, open: s.open, listed: s.listed,
		elems: s.elems, fields: s.fields, domains: s.domains, rest: s.rest, restOrigins: s.restOrigins, declared: s.declared,
	}
}

// cell returns what a product holds at a place.
func (s *shape) cell(place Key) Field {
	switch {
	case s.kind == mapKind:
		field, _ := s.field(place)
		return field
	case int(place) < len(s.elems):
		return Field{Key: place, Type: s.elems[place]}
	}
	return Field{Key: place, Type: Term}
}

// with returns the product with another cell, or nil if that leaves no value.
func (s *shape) with(cell Field) *shape {
	if s.kind == mapKind {
		return s.withField(cell)
	}
	result := s.draft()
	result.elems = slices.Clone(s.elems)
	result.elems[cell.Key] = cell.Type
	return result.seal()
}

func (f Field) isEmpty() bool { return !f.Optional && f.Type.IsNone() }

// placesOf returns the places that any of the products names, in order.
func placesOf(groups ...[]*shape) []Key {
	var places []Key
	for _, shapes := range groups {
		for _, s := range shapes {
			for len(places) < len(s.elems) {
				places = append(places, Key(len(places)))
			}
			places = slices.Grow(places, len(s.fields))
			for i := range s.fields {
				places = append(places, s.fields[i].Key)
			}
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// eachPart visits the types that a shape holds directly.
func (s *shape) eachPart(visit func(*Type)) {
	for _, elem := range s.elems {
		if visit(elem); s.uniform {
			return
		}
	}
	for i := range s.fields {
		visit(s.fields[i].Type)
	}
	for _, domain := range s.domains {
		visit(domain.Type)
	}
	if s.rest != nil {
		visit(s.rest)
	}
	for _, arrow := range s.arrows {
		for _, param := range arrow.Params {
			visit(param)
		}
		if arrow.Callable == nil {
			visit(arrow.Result)
		}
	}
}

// compatible reports whether two shapes agree in kind, and in size or arity.
func compatible(x, y *shape) bool {
	switch {
	case x.kind != y.kind:
		return false
	case x.kind == tupleKind:
		return x.admits(len(y.elems)) || y.admits(len(x.elems))
	case x.kind == functionKind:
		return len(x.arrows) == 0 || len(y.arrows) == 0 || x.arrows[0].arity() == y.arrows[0].arity()
	}
	return true
}
