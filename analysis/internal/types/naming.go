package types

import (
	"slices"

	"mapls/analysis/internal/names"
)

// Vocabulary is the names that a place in the source can use. A union or a put
// forgets that its operand had a name, and the printer finds it again here.
type Vocabulary interface {
	// Declaring returns the named type in whose text an origin lies, or nil.
	Declaring(Origin) *Type
	// Nearby returns the named types of the place's own module.
	Nearby() []*Type
	// Spell returns a module's name as the place would write it.
	Spell(module names.Name) string
	// IsTaken reports whether a word is the name of a type.
	IsTaken(word string) bool
}

func (p *printing) module(name names.Name) string {
	if p.Vocabulary == nil {
		return name.Alias()
	}
	return p.Vocabulary.Spell(name)
}

// sources returns the named types that a map's keys come from. A struct has a name already.
func (p *printing) sources(s *shape) (found []*Type) {
	const mostTried = 8
	if _, isStruct := s.structName(); isStruct || p.Vocabulary == nil {
		return nil
	}
	for _, field := range s.fields[:min(len(s.fields), mostTried)] {
		all := field.Origins.All()
		for _, origin := range all[:min(len(all), mostTried)] {
			if named := p.Vocabulary.Declaring(origin); named != nil && named.alias != nil && !slices.Contains(found, named) {
				found = append(found, named)
			}
		}
	}
	return found
}

// namedMembers prints the named types that are members of a static type, and returns the rest of it.
func (p *printing) namedMembers(t *Type) (members []*doc, l leaves, clauses []clause) {
	l, clauses = t.leaves(), t.clauses()
	if p.Vocabulary == nil {
		return nil, l, clauses
	}
	// Likeness alone shows a name only for a choice among tags: not every integer is an id.
	candidates := slices.DeleteFunc(slices.Clone(p.Vocabulary.Nearby()), func(named *Type) bool { return !named.isChoiceOfTags() })
	for _, c := range clauses[:min(len(clauses), maxLiterals)] {
		if c.kind == mapKind {
			candidates = append(candidates, p.sources(c.shape)...)
		}
	}
	slices.SortStableFunc(candidates, func(a, b *Type) int { return len(b.clauses()) + len(b.keys()) - len(a.clauses()) - len(a.keys()) })
	for _, named := range candidates {
		inNamed := func(c clause) bool { return slices.ContainsFunc(named.clauses(), c.isLike) }
		missing := func(c clause) bool { return !slices.ContainsFunc(clauses, c.isLike) }
		if named.static != nil || slices.ContainsFunc(named.clauses(), missing) || !l.lists(named.leaves()) {
			continue
		}
		members = append(members, p.alias(named.alias))
		l, clauses = andNot.leaves(l, named.leaves()), slices.DeleteFunc(slices.Clone(clauses), inNamed)
	}
	return members, l, clauses
}

func (c clause) isLike(other clause) bool { return c.identity() == other.identity() }

// lists reports whether the leaves have all of some others, and not as part of a whole kind.
func (l leaves) lists(part leaves) bool {
	return andNot.leaves(part, l).isNone() && (len(part.keys) == 0 || l.bits&(atomBit|stringBit) == part.bits&(atomBit|stringBit)) &&
		(len(part.integers) == 0 || slices.Equal(l.integers, part.integers))
}

func (t *Type) isChoiceOfTags() bool {
	tags := 0
	for _, key := range t.keys() {
		if t.bits&atomBit == 0 && isTag(key.Type()) {
			tags++
		}
	}
	for _, c := range t.clauses() {
		if c.kind == tupleKind && len(c.elems) > 0 && isTag(c.elems[0]) {
			tags++
		}
	}
	return tags > 1 && t.alias != nil
}

// namedRecord prints a map by the name of a type, with the edits that lead from
// that type to it. It returns nil if no name is shorter than the map's own keys.
func (p *printing) namedRecord(s *shape) *doc {
	if p.Vocabulary == nil || len(s.fields) == 0 {
		return nil
	}
	for _, named := range p.sources(s) {
		if d := p.edited(named, s, len(s.fields)/2); d != nil {
			return d
		}
	}
	for _, named := range p.Vocabulary.Nearby() {
		if base := named.soleShape(mapKind); base != nil && !base.listed && len(s.fields) > 1 && len(base.fields) == len(s.fields) {
			if d := p.edited(named, s, 0); d != nil {
				return d
			}
		}
	}
	return nil
}

func (p *printing) edited(named *Type, s *shape, mostEdits int) *doc {
	base := named.soleShape(mapKind)
	if base == nil || named.alias == nil || !everyDomain(s, base, sameHash) {
		return nil
	}
	var removed, overridden, added []Field
	expressible := everyPair(s, base, rigorous, func(own, old Field) bool {
		switch {
		case own.Optional == old.Optional && p.readAlike(own.Type, old.Type):
		case own.Type.IsNone():
			removed = append(removed, own)
		case old.Type.IsNone():
			added = append(added, own)
		case own.Optional:
			return false // overriding would keep the old values too
		default:
			overridden = append(overridden, own)
		}
		return true
	})
	if !expressible || len(removed)+len(overridden)+len(added) > mostEdits {
		return nil
	}
	d := p.alias(named.alias)
	for _, field := range removed {
		d = chained(d, "-", p.word(field.Key.String()))
	}
	if len(overridden) > 0 {
		d = chained(d, "++", mapDoc("", p.fields(overridden)))
	}
	if len(added) > 0 {
		d = chained(d, "+", mapDoc("", p.fields(added)))
	}
	return d
}

// readAlike reports whether two types print the same, as "a" and binary may.
func (p *printing) readAlike(x, y *Type) bool {
	if x.hash == y.hash || p.Exact || max(x.size, y.size) > maxComparedSize {
		return x.hash == y.hash
	}
	bare := Printer{Algebra: p.Algebra}
	return x.Symbols()|y.Symbols() == 0 && !x.is(recursive) && !y.is(recursive) && bare.Print(Named(nil, x)) == bare.Print(Named(nil, y))
}
