package types

import (
	"errors"
	"slices"

	"mapls/analysis/internal/names"
)

// ErrPending is the panic of an operation that looks into a deferred type
// before it is filled.
var ErrPending = errors.New("a recursive type is used before it is defined")

// knot collects the types that mention unfilled deferred types. Their
// summaries cannot know what those will hold, so they are completed together
// when the last is filled. Until then they belong to one goroutine.
type knot struct {
	parent   *knot
	unfilled int
	shapes   []*shape
	types    []*Type
	// hash, trace and flags sum up the bodies.
	hash, trace uint64
	flags       flags
}

// Deferred returns a type that Fill defines later. Until then it may only be a
// part of a tuple, list, map or function.
func Deferred(identity uint64) *Type {
	return &Type{summary: summary{hash: names.Mix(seedDeferred, identity), knot: &knot{unfilled: 1}, size: 1, flags: pending | recursive}}
}

// Fill defines a deferred type.
func Fill(deferred, body *Type) {
	body.mustBeFilled()
	k := deferred.knot.tie(body.knot)
	k.hash += names.Mix(deferred.hash, body.hash)
	k.trace += body.fullTrace()
	k.flags |= body.flags & inherited
	*deferred = *body
	deferred.knot = nil
	if body.knot != nil {
		deferred.knot = k
		k.types = append(k.types, deferred)
	}
	if k.unfilled--; k.unfilled == 0 {
		k.complete()
	}
}

func (k *knot) complete() {
	for _, s := range k.shapes {
		s.hash, s.trace, s.knot = names.Mix(s.hash, k.hash), s.trace+k.trace, nil
		s.flags |= k.flags
	}
	// A type's hash sums its shapes' and its bounds', which may come later in the list.
	for range 2 {
		for _, t := range k.types {
			t.flags, t.knot = t.flags|k.flags, nil
			t.rehash()
		}
	}
	// Each round finds the types whose least values are one unfolding deeper.
	for round, grown := 0, true; grown && round < maxRounds; round++ {
		grown = false
		for _, s := range k.shapes {
			grown = s.noteValue(s.partsInhabited) || grown
		}
		for _, t := range k.types {
			grown = t.noteValue(t.membersInhabited) || grown
		}
	}
}

// maxRounds bounds the search for plain values in a knot, which only saves work.
const maxRounds = 8

func (t *Type) noteValue(plainlyHasOne func() bool) (news bool) {
	if news = !t.is(inhabited) && plainlyHasOne(); news {
		t.flags |= inhabited
	}
	return news
}

func (s *shape) partsInhabited() bool {
	return everyPair(s, s, rigorous, func(cell, _ Field) bool { return cell.Optional || cell.Type.is(inhabited) })
}

func (t *Type) membersInhabited() bool {
	return t.bound().is(inhabited) || slices.ContainsFunc(t.clauses(), func(c clause) bool { return len(c.without) == 0 && c.is(inhabited) })
}

func (t *Type) mustBeFilled() {
	if t.is(pending) {
		panic(ErrPending)
	}
}

// enrol has a new type completed with its knot, if it has one.
func (t *Type) enrol() *Type {
	if t.knot != nil {
		root := t.knot.root()
		root.types = append(root.types, t)
	}
	return t
}

func (k *knot) root() *knot {
	for k.parent != nil {
		k = k.parent
	}
	return k
}

// tie unites two knots, of which one may be nil.
func (k *knot) tie(other *knot) *knot {
	switch {
	case k == nil:
		return other.root()
	case other == nil:
		return k.root()
	}
	k, other = k.root(), other.root()
	if k == other {
		return k
	}
	if len(k.shapes) < len(other.shapes) {
		k, other = other, k
	}
	k.unfilled += other.unfilled
	k.shapes, k.types = append(k.shapes, other.shapes...), append(k.types, other.types...)
	k.hash, k.trace, k.flags = k.hash+other.hash, k.trace+other.trace, k.flags|other.flags
	*other = knot{parent: k}
	return k
}

// results remembers computed types. A computation that meets itself gets a
// deferred type, which its result then fills.
type results map[uint64]*Type

func (r *results) isUnderway(key uint64) bool {
	known, ok := (*r)[key]
	return ok && known == nil
}

func (r *results) compute(key uint64, compute func() *Type) *Type {
	if known, ok := (*r)[key]; ok {
		if known == nil {
			known = Deferred(key)
			(*r)[key] = known
		}
		return known
	}
	if *r == nil {
		*r = results{}
	}
	(*r)[key] = nil
	finished := false
	defer func() {
		if !finished {
			*r = nil
		}
	}()
	table := *r
	result := compute()
	if deferred := table[key]; deferred != nil {
		Fill(deferred, result)
	}
	table[key], finished = result, true
	return result
}
