package wk

import (
	"maps"
	"slices"
)

// unify is the kinded unification of Figure 2. After a failure the types are
// of no further use.
func unify(a, b Type) bool {
	a, b = normal(a), normal(b)
	if rank(b) < rank(a) {
		a, b = b, a
	}
	switch a := a.(type) {
	case *Variable:
		other, _ := b.(*Variable)
		return a == other || bind(a, b)
	case *Extensible:
		switch b := b.(type) {
		case *Extensible:
			return unifyExtensible(a, b)
		case Record:
			return unifyClosed(a, b)
		}
	case Record: // v
		other, ok := b.(Record)
		return ok && slices.Equal(labels(a), labels(other)) && all(a, func(label string) bool { return unify(a[label], other[label]) })
	case *Arrow: // vi
		other, ok := b.(*Arrow)
		return ok && unify(a.From, other.From) && unify(a.To, other.To)
	case Base: // i
		other, _ := b.(Base)
		return a == other
	}
	return false
}

// rank puts the more general side of an equation on the left.
func rank(t Type) int {
	switch t := t.(type) {
	case *Variable:
		if t.kind == nil {
			return 0
		}
		return 1
	case *Extensible:
		return 2
	}
	return 3
}

func all[M ~map[string]V, V any](m M, holds func(label string) bool) bool {
	return !slices.ContainsFunc(labels(m), func(label string) bool { return !holds(label) })
}

// bind is rules ii, iii, iv and vii: t takes the variable's place and its kind.
func bind(v *Variable, t Type) bool {
	switch t.(type) {
	case Base, *Arrow:
		if v.kind != nil {
			return false
		}
	}
	if occurs(v, t) {
		return false
	}
	v.value = t
	return all(v.kind, func(label string) bool { return require(t, label, v.kind[label]) })
}

// require makes a record type have or lack one label.
//
// Rule vii of the paper counts each label that the base lacks as present in the
// extended type. That is false once the extension has been cancelled, so only
// the changes of the normal form count here.
func require(t Type, label string, want field) bool {
	switch t := normal(t).(type) {
	case Record:
		value, present := t[label]
		return present == want.present && (!present || unify(value, want.t))
	case *Extensible:
		if have, decided := t.changes[label]; decided {
			return agree(have, want)
		}
		return require(t.base, label, want)
	case *Variable:
		if have, decided := t.kind[label]; decided {
			return agree(have, want)
		}
		t.kind[label] = want
		return true
	}
	return false
}

func agree(a, b field) bool { return a.present == b.present && unify(a.t, b.t) }

// unifyExtensible is rules viii and ix.
//
// The side conditions of ix have wrong indices, and its merged kind ignores
// the changes. Here the new base gets what the changes ask of it, and rule vii
// passes on the rest of both kinds.
func unifyExtensible(a, b *Extensible) bool {
	for _, label := range labels(a.changes) {
		if other, shared := b.changes[label]; shared {
			left, right := without(a, label), without(b, label)
			return agree(a.changes[label], other) && unify(left, right)
		}
	}
	if a.base == b.base {
		return false
	}
	base := &Variable{kind: undone(a.changes)}
	maps.Copy(base.kind, undone(b.changes))
	return unify(a.base, &Extensible{base, b.changes}) && unify(b.base, &Extensible{base, a.changes})
}

func without(t *Extensible, label string) *Extensible {
	changes := maps.Clone(t.changes)
	delete(changes, label)
	return &Extensible{t.base, changes}
}

// undone returns the opposite changes, which are also the kind that a base needs.
func undone(changes kind) kind {
	result := kind{}
	for label, change := range changes {
		result[label] = change.opposite()
	}
	return result
}

// unifyClosed is the rule that the paper lacks: the base is the record with
// the changes undone.
func unifyClosed(t *Extensible, record Record) bool {
	return all(t.changes, func(label string) bool { return require(record, label, t.changes[label]) }) &&
		unify(t.base, changed(record, undone(t.changes)))
}
