package types

import "slices"

// A keyword list has a key if it is not among the lists that lack it. Where in the
// list the key stands is not known, so no type without a negation says as much.

func entryOf(key Key) *Type { return TupleOf(key.Type(), Term) }

// KeywordsLacking returns the lists without an entry for the key.
func KeywordsLacking(key Key) *Type {
	return ListOf(NewAlgebra(maxSize).Negate(entryOf(key)))
}

// HasKeyword reports whether every list of t's static part has an entry for the key.
func (a *Algebra) HasKeyword(t *Type, key Key) bool {
	return t.hasKind(consKind) && !a.Overlaps(t.Static(), KeywordsLacking(key))
}

// CertainKeywords returns, in order, the keys that every list of t's static part has.
func (a *Algebra) CertainKeywords(t *Type) []Key {
	var keys []Key
	whole := t
	for t = t.Static(); t.bits&emptyListBit == 0; {
		at := slices.IndexFunc(t.clauses(), func(c clause) bool { return c.kind == consKind })
		if at < 0 {
			break
		}
		// Every list has them, so those of any one clause are all the candidates.
		c := t.clauses()[at]
		for _, n := range c.without {
			if key, ok := n.lackedKeyword(); ok {
				keys = append(keys, key)
			}
		}
		if key, ok := a.Element(c.elems[0], 0).Singleton(); ok {
			keys = append(keys, key)
		}
		if c.uniform || c.elems[1].is(recursive) && c.elems[1].depth >= c.depth {
			break
		}
		t = c.elems[1].Static()
	}
	slices.Sort(keys)
	return slices.DeleteFunc(slices.Compact(keys), func(key Key) bool { return !a.HasKeyword(whole, key) })
}

// lackedKeyword recognises the cons of KeywordsLacking.
func (s *shape) lackedKeyword() (Key, bool) {
	if s.kind == consKind && s.uniform {
		for _, c := range s.elems[0].clauses() {
			if c.kind == tupleKind && len(c.without) == 1 && len(c.without[0].elems) == 2 {
				return c.without[0].elems[0].Singleton()
			}
		}
	}
	return 0, false
}
