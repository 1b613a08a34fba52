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
	if len(t.clauses) != 1 || t.clauses[0].kind != k || len(t.clauses[0].without) > 0 || t.static != nil || t.hasLeaves() {
		return nil
	}
	return t.clauses[0].shape
}

func (t *Type) hasKind(k kind) bool {
	return slices.ContainsFunc(t.clauses, func(c clause) bool { return c.kind == k })
}

// seal finishes a shape. It returns nil if a part that must be there is None.
func (s *shape) seal() *shape {
	s.summary = summary{hash: seedShape + uint64(s.kind)<<8, size: 1, flags: inhabited}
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
	s.only[0].shape = s
	s.clauses = s.only[:]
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
	s.absorb(&part.summary)
	if required && !part.is(inhabited) {
		s.flags &^= inhabited
	}
}

// draft returns an unsealed copy that shares the slices of s.
func (s *shape) draft() *shape {
	return &shape{
		kind: s.kind, open: s.open, listed: s.listed,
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

// leniency says which of two maps counts as open if it is Listed.
type leniency uint8

const (
	lenientLeft leniency = 1 << iota
	lenientRight
	rigorous leniency = 0
)

// everyPair reports whether a test holds for the two cells at each place that
// either product names.
func everyPair(x, y *shape, lenient leniency, test func(x, y Field) bool) bool {
	for i := range max(len(x.elems), len(y.elems)) {
		if !test(x.cell(Key(i)), y.cell(Key(i))) {
			return false
		}
	}
	for left, right := x.fields, y.fields; len(left)+len(right) > 0; {
		var p, q Field
		switch {
		case len(right) == 0 || len(left) > 0 && left[0].Key < right[0].Key:
			p, q, left = left[0], y.unnamed(left[0].Key, lenient&lenientRight != 0), left[1:]
		case len(left) == 0 || right[0].Key < left[0].Key:
			p, q, right = x.unnamed(right[0].Key, lenient&lenientLeft != 0), right[0], right[1:]
		default:
			p, q, left, right = left[0], right[0], left[1:], right[1:]
		}
		if !test(p, q) {
			return false
		}
	}
	return true
}

// zip returns an unsealed product whose cells and domains combine those of x
// and y, or nil if a cell is left with no value.
func zip(x, y *shape, lenient leniency, cell func(x, y Field) Field, domain func(x, y *Type) *Type) *shape {
	var elems []*Type
	var fields []Field
	complete := everyPair(x, y, lenient, func(p, q Field) bool {
		c := cell(p, q)
		switch {
		case c.isEmpty():
			return false
		case x.kind != mapKind:
			elems = append(slices.Grow(elems, len(x.elems)-min(len(elems), len(x.elems))), c.Type)
		case fields == nil:
			fields = append(make([]Field, 0, max(len(x.fields), len(y.fields))), c)
		default:
			fields = append(fields, c)
		}
		return true
	})
	if !complete {
		return nil
	}
	s := &shape{kind: x.kind, open: x.open && y.open, elems: elems, fields: fields, declared: x.declared}
	if s.declared == nil {
		s.declared = y.declared
	}
	if x.kind == mapKind {
		s.rest, s.restOrigins = domain(x.rest, y.rest), x.restOrigins.Union(y.restOrigins)
		for _, id := range domainsOf(x, y) {
			p, q := x.domainCell(id), y.domainCell(id)
			s.setDomain(id, domain(p.Type, q.Type), p.Origins.Union(q.Origins))
		}
	}
	return s
}

// orShape seals a draft, and returns the operand that it is a copy of, if any.
func orShape(draft, x, y *shape) *shape {
	if draft == nil || draft.seal() == nil {
		return nil
	}
	for _, operand := range [...]*shape{x, y} {
		if draft.hash == operand.hash && draft.trace == operand.trace {
			return operand
		}
	}
	return draft
}

// transform returns the product with a function applied to each of its parts,
// or nil if that leaves no value.
func (s *shape) transform(f func(*Type) *Type) *shape {
	if s.uniform {
		if elem := f(s.elems[0]); elem != s.elems[0] {
			return uniformCons(elem)
		}
		return s
	}
	result := s.draft()
	result.elems, result.fields, result.domains = transformAll(s.elems, f), slices.Clone(s.fields), slices.Clone(s.domains)
	for i := range result.fields {
		result.fields[i].Type = f(result.fields[i].Type)
	}
	for i := range result.domains {
		result.domains[i].Type = f(result.domains[i].Type)
	}
	if s.rest != nil {
		result.rest = f(s.rest)
	}
	return orShape(result, s, s)
}

func transformAll(all []*Type, f func(*Type) *Type) []*Type {
	result := slices.Clone(all)
	for i, t := range all {
		result[i] = f(t)
	}
	return result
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
