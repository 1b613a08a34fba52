package types

import (
	"cmp"
	"slices"
)

// Passes over the cells of products. They allocate only once a cell changes.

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

// edited is a slice that is copied when it first differs from an original.
type edited[T comparable] struct {
	original, changed []T
	count             int
}

func (e *edited[T]) add(item T) {
	if e.changed == nil && (e.count == len(e.original) || item != e.original[e.count]) {
		e.changed = append(make([]T, 0, max(len(e.original), e.count+1)), e.original[:e.count]...)
	}
	if e.count++; e.changed != nil {
		e.changed = append(e.changed, item)
	}
}

func (e *edited[T]) result() []T {
	if e.changed == nil {
		return e.original
	}
	return e.changed
}

// zip returns the product whose cells and domains combine those of x and y, or
// nil if a cell is left with no value. It is Listed if asked and closed.
func zip(x, y *shape, lenient leniency, listed bool, basis *Basis, cell func(x, y Field) Field, domain func(x, y *Type) *Type) *shape {
	elems, fields := edited[*Type]{original: x.elems}, edited[Field]{original: x.fields}
	if len(y.elems) > len(x.elems) || len(y.fields) > len(x.fields) {
		elems.original, fields.original = y.elems, y.fields
	}
	if !everyPair(x, y, lenient, func(p, q Field) bool {
		c := cell(p, q)
		if x.kind == mapKind {
			fields.add(c)
		} else {
			elems.add(c.Type)
		}
		return !c.isEmpty()
	}) {
		return nil
	}
	s := shape{kind: x.kind, open: x.open && y.open, elems: elems.result(), fields: fields.result(), declared: cmp.Or(y.declared, x.declared)}
	s.basis = basis
	if x.kind == mapKind {
		s.rest, s.restOrigins = domain(x.rest, y.rest), x.restOrigins.Union(y.restOrigins)
		s.listed = listed && s.rest == None
		for _, id := range domainsOf(x, y) {
			p, q := x.domainCell(id), y.domainCell(id)
			s.setDomain(id, domain(p.Type, q.Type), p.Origins.Union(q.Origins))
		}
	}
	for _, operand := range [...]*shape{x, y} {
		if s.hasPartsOf(operand) {
			return operand
		}
	}
	return orShape(s.draft(), x, y)
}

func (s *shape) hasPartsOf(other *shape) bool {
	return s.basis == other.basis && s.open == other.open && s.listed == other.listed && s.rest == other.rest && s.restOrigins == other.restOrigins &&
		slices.Equal(s.elems, other.elems) && slices.Equal(s.domains, other.domains) && slices.Equal(s.fields, other.fields)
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
			if list := uniformCons(elem); list != nil {
				return list.rebased(s.basis)
			}
			return nil
		}
		return s
	}
	fields, domains := edited[Field]{original: s.fields}, edited[Domain]{original: s.domains}
	for _, field := range s.fields {
		field.Type = f(field.Type)
		fields.add(field)
	}
	for _, domain := range s.domains {
		domain.Type = f(domain.Type)
		domains.add(domain)
	}
	elems, rest := transformAll(s.elems, f), s.rest
	if rest != nil {
		rest = f(rest)
	}
	if fields.changed == nil && domains.changed == nil && rest == s.rest && slices.Equal(elems, s.elems) {
		return s
	}
	result := s.draft()
	result.elems, result.fields, result.domains, result.rest = elems, fields.result(), domains.result(), rest
	return orShape(result, s, s)
}

func transformAll(all []*Type, f func(*Type) *Type) []*Type {
	result := edited[*Type]{original: all}
	for _, t := range all {
		result.add(f(t))
	}
	return result.result()
}
