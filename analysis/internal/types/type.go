// Package types implements sets of values: their connectives, inclusion, the
// operators on maps, example values and printing. It knows no syntax.
//
// A type is the union of three parts: a static one, dynamic(bound), and
// symbols that stand for sets which are not known yet. The static part has a
// component for each kind of value. Types are immutable and share their parts,
// and are compared by hash, so there is no table of them.
package types

import (
	"slices"

	"mapls/analysis/internal/names"
)

// Type is a set of values.
type Type struct {
	summary
	components

	dynamic *Type
	// static is set if there is a dynamic part or a line.
	static *Type

	origins *Origins
	alias   *Alias
	// basis is that of the leaves or, in a shape, that of the shape.
	basis *Basis
}

// summary is what a type knows of itself without a walk.
type summary struct {
	hash, trace uint64
	// knot is set while a deferred type that this one mentions is unfilled.
	knot *knot
	size int32
	// bases is the part of trace that the bases make.
	bases uint32
	depth uint16
	flags flags
	bits  bits
}

type flags uint8

const (
	// The two lowest flags are the SymbolFlags.
	symbolFlags       = flags(Rigid | Flexible)
	holdsMaps   flags = 1 << (iota + 1)
	holdsDynamic
	recursive
	// inhabited says that the type plainly has a value. Without it, it still may.
	inhabited
	pending

	inherited = symbolFlags | holdsMaps | holdsDynamic | recursive
)

const (
	maxSize      = 1 << 30
	maxTypeDepth = 1 << 15
)

// Alias is a name that a user gave to a type.
type Alias struct {
	Module, Name names.Name
	Args         []*Type
	Origin       Origin
}

// Named returns t under a name, or under none if alias is nil. None, Term and Dynamic take no name.
func Named(alias *Alias, t *Type) *Type {
	if t == None || t == Term || t == Dynamic || t.is(pending) {
		return t
	}
	named := *t
	named.alias = alias
	return named.enrol()
}

// Hash identifies the structure of the type.
func (t *Type) Hash() uint64 { return t.hash }

// Fingerprint identifies the structure, the origins, the bases and the names.
func (t *Type) Fingerprint() uint64 { return t.hash + t.fullTrace() }

func (t *Type) fullTrace() uint64 {
	if t.alias == nil {
		return t.trace
	}
	trace := names.Mix(t.trace+uint64(t.alias.Module), uint64(t.alias.Name)+t.alias.Origin.hash())
	for _, arg := range t.alias.Args {
		trace = names.Mix(trace, arg.hash+arg.trace)
	}
	return trace
}

// Size counts the nodes of the type as a tree, up to a limit.
func (t *Type) Size() int { return int(t.size) }

// Depth counts the levels of tuples, lists, maps and functions.
func (t *Type) Depth() int { return int(t.depth) }

// Symbols says which sorts of symbol occur, at any depth.
func (t *Type) Symbols() SymbolFlags { return SymbolFlags(t.flags & symbolFlags) }

// HoldsMaps reports whether a map type other than Map occurs, at any depth.
func (t *Type) HoldsMaps() bool { return t.is(holdsMaps) }

// HoldsDynamic reports whether dynamic occurs, at any depth.
func (t *Type) HoldsDynamic() bool { return t.is(holdsDynamic) }

// IsNone reports whether the type has no member to show. See also IsEmpty.
func (t *Type) IsNone() bool {
	return t == None || t.flags&(inhabited|pending) == 0 && t.static == nil && !t.hasStatic()
}

// IsDynamic reports whether the type is dynamic(term) and nothing else.
func (t *Type) IsDynamic() bool { return t.dynamic == Term && t.static == None && len(t.lines()) == 0 }

// Static returns the part that is neither dynamic nor symbolic at the top.
func (t *Type) Static() *Type {
	if t.static != nil {
		return t.static
	}
	return t
}

// DynamicBound returns the bound of the dynamic part, or nil.
func (t *Type) DynamicBound() *Type { return t.dynamic }

// Lines returns the symbolic members.
func (t *Type) Lines() []Line { return t.lines() }

// Origins returns where a literal was spelt.
func (t *Type) Origins() *Origins { return t.origins }

// Alias returns the user's name for the type, or nil.
func (t *Type) Alias() *Alias { return t.alias }

// DynamicOf returns the type of values within t that are unknown until run time.
func DynamicOf(t *Type) *Type {
	t.mustBeFilled()
	if t.dynamic != nil {
		if t.static == None && len(t.lines()) == 0 {
			return t
		}
		t = NewAlgebra(maxSize).Union(assemble(t.static, nil, t.lines()), t.dynamic)
	}
	return assemble(None, t, nil)
}

func (s *summary) is(f flags) bool { return s.flags&f != 0 }

// absorb accounts for a part in everything but the hashes.
func (s *summary) absorb(part *summary) {
	s.flags |= part.flags & inherited
	s.grow(int(part.size))
	s.depth = max(s.depth, part.depth)
	if part.knot != nil {
		s.knot = s.knot.tie(part.knot)
	}
}

func (s *summary) grow(size int) { s.size = int32(min(int(s.size)+min(size, maxSize), maxSize)) }

func (t *Type) hasLeaves() bool { return t.bits&valueBits != 0 || len(t.keys())+len(t.integers()) > 0 }
func (t *Type) hasStatic() bool { return t.hasLeaves() || len(t.clauses()) > 0 }

// bound returns the bound of the dynamic part, or None.
func (t *Type) bound() *Type {
	if t.dynamic == nil {
		return None
	}
	return t.dynamic
}

// assemble puts the three parts together. dynamic may be nil.
func assemble(static, dynamic *Type, lines []Line) *Type {
	if dynamic != nil && dynamic.IsNone() {
		dynamic = nil
	}
	switch {
	case static == Term || dynamic == nil && len(lines) == 0:
		return static
	case static == None && dynamic == Term && len(lines) == 0:
		return Dynamic
	}
	t := &Type{components: componentsOf(static.keys(), static.integers(), static.clauses(), lines), dynamic: dynamic, static: static}
	t.bits, t.basis = static.bits, static.leaves().basis
	return t.summarise()
}

// staticOf returns the static type with the given components. It copies the clauses.
func staticOf(l leaves, clauses []clause) *Type {
	if l.isNone() {
		if len(clauses) == 0 {
			return None
		}
		if len(clauses) == 1 && len(clauses[0].without) == 0 {
			return &clauses[0].self
		}
	}
	if l.isEverything() && len(clauses) == len(wholeKinds) && !slices.ContainsFunc(clauses, clause.isPartial) {
		return Term
	}
	t := &Type{components: componentsOf(l.keys, l.integers, append(make([]clause, 0, len(clauses)), clauses...), nil), basis: l.basis}
	t.bits = l.bits
	return t.summarise()
}

// summarise computes the summary from the components.
func (t *Type) summarise() *Type {
	t.grow(min(1, int(t.bits&valueBits)) + len(t.keys()) + len(t.integers()))
	if t.hasLeaves() {
		t.flags |= inhabited
	}
	for _, c := range t.clauses() {
		t.absorb(&c.summary)
		if len(c.without) == 0 {
			t.flags |= c.flags & inhabited
		}
		for _, n := range c.without {
			t.absorb(&n.summary)
		}
	}
	if t.dynamic != nil {
		t.absorb(&t.dynamic.summary)
		t.flags |= holdsDynamic | t.dynamic.flags&inhabited
	}
	for _, line := range t.lines() {
		t.absorb(&line.Within.summary)
		t.grow(line.Symbol.Size - 1)
		t.flags |= flags(line.Symbol.Flags) | line.Symbol.Upper.flags&holdsMaps
		if line.Within == Term {
			t.flags |= line.Symbol.Upper.flags & inhabited
		}
	}
	t.rehash()
	return t.enrol()
}

// Seeds keep the hashes of different constructs apart.
const (
	seedBits uint64 = iota + 1
	seedKey
	seedDynamic
	seedNegation
	seedDeferred
	seedTerm
	seedShape
)

// rehash sums the members' hashes, so that their order does not count, and a
// type with one member has that member's hash.
func (t *Type) rehash() {
	var hash uint64
	bases := t.leaves().basis.hash()
	trace := t.origins.hash() + uint64(t.bits&^valueBits) + bases
	if t.bits&valueBits != 0 {
		hash = names.Mix(seedBits, uint64(t.bits&valueBits))
	}
	for _, key := range t.keys() {
		hash += names.Mix(seedKey, uint64(key))
	}
	for _, i := range t.integers() {
		hash += names.Mix(names.Mix(seedKey, uint64(i.lo)), uint64(i.hi))
	}
	for _, c := range t.clauses() {
		hash += c.identity()
		trace += c.trace
		bases += uint64(c.bases)
	}
	if t.dynamic != nil {
		hash += names.Mix(seedDynamic, t.dynamic.hash)
		trace += 3 * t.dynamic.fullTrace()
		bases += 3 * uint64(t.dynamic.bases)
	}
	for _, line := range t.lines() {
		hash += line.hash()
		trace += 5*line.Symbol.Trace + 7*line.Within.fullTrace()
	}
	t.hash, t.trace, t.bases = hash, trace, uint32(bases)
}

// orOperand returns the operand that a result is a copy of, if there is one.
func orOperand(result, x, y *Type) *Type {
	switch {
	case result == Term || result == None || result == Dynamic:
		return result
	case result.hash == x.hash && result.trace == x.trace:
		return x
	case result.hash == y.hash && result.trace == y.trace:
		return y
	}
	return result
}
