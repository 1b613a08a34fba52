package types

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
)

// Basis says whose word a type rests on. nil stands for the code's own, and for
// that of a signature or a library's model.
//
// Each map, tuple and list has one, and so have the other members of a type
// together. The type of a field has its own. A basis is no part of a type's
// meaning: it changes the Fingerprint, and never the Hash.
//
//	union, merge     the weaker, since the value may come from either side
//	intersection     that of the firmer side, if that side alone says as much
//	put, difference  that of the left side; a value that is put keeps its own
type Basis struct {
	Kind BasisKind
	// Place is the typespec, or the default.
	Place Origin
}

// BasisKind is a kind of evidence. The higher its number, the weaker it is.
type BasisKind uint8

// The kinds of basis.
const (
	// Placeholder marks a struct that only holds the place of a value which is
	// yet to be loaded. It is no evidence for or against its company.
	Placeholder BasisKind = iota + 1
	// Gathered marks a map that a library puts together from what many places set. A slot merges such maps key by key.
	Gathered
	// Shared marks a gathered map to which a dependency may add keys of its own, and Foreign one to which code without source may.
	Shared
	Foreign
	// Typespec marks what a @spec, a @type or a @callback says. Nothing checks those.
	Typespec
	// Default marks where a value starts, if code out of sight may change it.
	Default
)

// Is reports whether the basis, which may be nil, is of a kind.
func (b *Basis) Is(kind BasisKind) bool { return b != nil && b.Kind == kind }

// IsGathered reports whether the basis is Gathered, Shared or Foreign.
func (b *Basis) IsGathered() bool { return b.Is(Gathered) || b.Is(Shared) || b.Is(Foreign) }

func (b *Basis) hash() uint64 {
	if b == nil {
		return 0
	}
	return names.Mix(uint64(b.Kind), b.Place.hash())
}

// Weaker returns the weaker of two bases, whichever order they come in.
func Weaker(a, b *Basis) *Basis {
	if a == nil || b != nil && cmp.Or(cmp.Compare(b.Kind, a.Kind), compareOrigins(a.Place, b.Place)) > 0 {
		return b
	}
	return a
}

func firmer(a, b *Basis) *Basis {
	if Weaker(a, b) == a {
		return b
	}
	return a
}

// Basis returns what the record's keys rest on.
func (r *Record) Basis() *Basis { return r.basis }

// Basis returns the weakest basis among the members of t. It does not look into them.
func (t *Type) Basis() *Basis {
	basis := t.leaves().basis
	for _, c := range t.clauses() {
		if !c.basis.Is(Placeholder) {
			basis = Weaker(basis, c.basis)
		}
	}
	if t.dynamic != nil {
		basis = Weaker(basis, t.dynamic.Basis())
	}
	for _, line := range t.lines() {
		basis = Weaker(basis, Weaker(line.Symbol.Upper.Basis(), line.Within.Basis()))
	}
	return basis
}

// Evidence identifies the structure and the bases at any depth, but not the origins.
func (t *Type) Evidence() uint64 { return t.hash + uint64(t.bases) }

// RestsOnCode reports whether no part of t, at any depth, has another basis.
func (t *Type) RestsOnCode() bool { return t.bases == 0 }

// Rebase returns t with its members on another basis. Their parts keep their own.
func Rebase(t *Type, basis *Basis) *Type {
	if t == None || t == Term || t == Dynamic || t.is(pending) {
		return t
	}
	var rebased *Type
	if t.static != nil {
		rebased = reassemble(Rebase(t.static, basis), Rebase(t.bound(), basis), t.lines(), t, t)
	} else {
		l, clauses := t.leaves(), slices.Clone(t.clauses())
		if t.hasLeaves() {
			l.basis = basis
		}
		for i, c := range clauses {
			clauses[i].shape = c.rebased(basis)
		}
		rebased = restate(l, clauses, t, t)
	}
	if rebased != t && t.origins != nil {
		rebased = (&Type{components: t.components, origins: t.origins, basis: basis}).summarise()
	}
	if rebased != t && t.alias != nil {
		return Named(t.alias, rebased)
	}
	return rebased
}

// RebaseAll is Rebase at every depth, short of recursive types and the fields of declared structs.
func (a *Algebra) RebaseAll(t *Type, basis *Basis) *Type {
	if t.depth == 0 || t == Term || t.is(recursive) {
		return Rebase(t, basis)
	}
	defer a.leave(a.enter())
	var result *Type
	if t.static != nil {
		result = reassemble(a.RebaseAll(t.static, basis), a.RebaseAll(t.bound(), basis), t.lines(), t, t)
	} else {
		clauses := slices.Clone(t.clauses())
		for i, c := range clauses {
			if a.spendOn(c.shape); !c.isDeclaredStruct() {
				clauses[i].shape = c.transform(func(part *Type) *Type { return a.RebaseAll(part, basis) })
			}
		}
		result = Rebase(restate(t.leaves(), clauses, t, t), basis)
	}
	if t.alias != nil {
		return Named(t.alias, result)
	}
	return result
}

// rebased copies a shape without sealing it again, which would give a recursive
// one another hash.
func (s *shape) rebased(basis *Basis) *shape {
	if s.kind == functionKind || s.basis.Is(Placeholder) || s.basis.hash() == basis.hash() {
		return s
	}
	result := *s
	result.basis = basis
	result.trace += basis.hash() - s.basis.hash()
	result.bases += uint32(basis.hash() - s.basis.hash())
	return result.finish()
}

// basisOfMeet is the basis of the intersection of two shapes. A map that names no
// struct and takes any other key lacks nothing, so it leaves the word to the other.
func basisOfMeet(x, y *shape) *Basis {
	switch {
	case x.basis == y.basis || y.lacksNothing() && !x.lacksNothing():
		return x.basis
	case x.lacksNothing() && !y.lacksNothing():
		return y.basis
	case x.lacksNothing():
		return Weaker(x.basis, y.basis)
	}
	return firmer(x.basis, y.basis)
}

func (s *shape) lacksNothing() bool {
	if s.kind != mapKind || s.rest == None {
		return false
	}
	_, isStruct := s.structName()
	return !isStruct
}

// basisOf returns the basis of the leaves that a connective made of x and y.
func (c connective) basisOf(result, x, y leaves) *Basis {
	switch {
	case result.isNone():
		return nil
	case c == andNot:
		return x.basis
	case c == and && (x.basis == nil && result.sameValues(x) || y.basis == nil && result.sameValues(y)):
		return nil
	}
	return Weaker(x.basis, y.basis)
}
