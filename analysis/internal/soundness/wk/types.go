// Package wk is algorithm WK of Alves and Ramos, "An ML-style Record Calculus
// with Extensible Records", written plainly as a reference for tests.
//
// A substitution is kept in the variables themselves, and so is the kind
// assignment. unify.go marks where the paper's rules are corrected.
package wk

import (
	"maps"
	"slices"
)

// Type is a Base, an *Arrow, a Record, a *Variable or an *Extensible.
type Type any

// Base is a base type, by its name in the dialect.
type Base string

// Arrow is a function type.
type Arrow struct{ From, To Type }

// Record is a closed record type.
type Record map[string]Type

// Variable is a type variable.
type Variable struct {
	kind  kind // nil is the universal kind
	value Type // nil until the variable is solved
}

// Extensible is a base with extensions and contractions.
type Extensible struct {
	base    Type
	changes kind // present: base + {l: τ}; absent: base - {l: τ}
}

// kind lists labels that a record has, and labels that it lacks.
type kind map[string]field

type field struct {
	present bool
	t       Type
}

func (f field) opposite() field { return field{!f.present, f.t} }

// labels orders a map's keys, so that runs repeat.
func labels[M ~map[string]V, V any](m M) []string { return slices.Sorted(maps.Keys(m)) }

// normal applies the substitution and Definition 4.1 to the outermost form. An
// extensible type in normal form has a variable for a base, and some change.
func normal(t Type) Type {
	switch t := t.(type) {
	case *Variable:
		if t.value != nil {
			return normal(t.value)
		}
	case *Extensible:
		switch base := normal(t.base).(type) {
		case Record:
			return changed(base, t.changes)
		case *Extensible:
			changes := maps.Clone(base.changes)
			for label, change := range t.changes {
				if _, cancelled := changes[label]; cancelled {
					delete(changes, label)
				} else {
					changes[label] = change
				}
			}
			return normal(&Extensible{base.base, changes})
		default:
			if len(t.changes) == 0 {
				return base
			}
			return &Extensible{base, t.changes}
		}
	}
	return t
}

func changed(record Record, changes kind) Record {
	result := Record{}
	maps.Copy(result, record)
	for label, change := range changes {
		if delete(result, label); change.present {
			result[label] = change.t
		}
	}
	return result
}

// variables is a set of type variables.
type variables map[*Variable]bool

// add collects FTV(t), or with essential set EFTV(K, t) of Definition 2.17.
func (set variables) add(t Type, essential bool) variables {
	var inner kind
	switch t := normal(t).(type) {
	case *Arrow:
		set.add(t.From, essential).add(t.To, essential)
	case Record:
		for _, value := range t {
			set.add(value, essential)
		}
	case *Extensible:
		set.add(t.base, essential)
		inner = t.changes
	case *Variable:
		if essential && !set[t] {
			inner = t.kind
		}
		set[t] = true
	}
	for _, f := range inner {
		set.add(f.t, essential)
	}
	return set
}

func occurs(v *Variable, t Type) bool { return variables{}.add(t, false)[v] }

// scheme is a type with kinded quantifiers.
type scheme struct {
	quantified variables
	body       Type
}

// instance gives each quantified variable a fresh one of the same kind.
func (s scheme) instance() Type {
	return instantiation{s.quantified, map[*Variable]*Variable{}}.of(s.body)
}

type instantiation struct {
	quantified variables
	fresh      map[*Variable]*Variable
}

func (i instantiation) of(t Type) Type {
	switch t := normal(t).(type) {
	case *Arrow:
		return &Arrow{i.of(t.From), i.of(t.To)}
	case Record:
		result := Record{}
		for label, value := range t {
			result[label] = i.of(value)
		}
		return result
	case *Extensible:
		return &Extensible{i.of(t.base), i.ofKind(t.changes)}
	case *Variable:
		if !i.quantified[t] {
			return t
		}
		if i.fresh[t] == nil {
			i.fresh[t] = &Variable{}
			i.fresh[t].kind = i.ofKind(t.kind)
		}
		return i.fresh[t]
	default:
		return t
	}
}

func (i instantiation) ofKind(k kind) kind {
	result := maps.Clone(k)
	for label, f := range k {
		result[label] = field{f.present, i.of(f.t)}
	}
	return result
}
