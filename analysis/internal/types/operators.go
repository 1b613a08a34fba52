package types

import "slices"

// The operators on maps. They look only at the maps of a type's static part.
// A key is a type too: the result covers the operation for each of its values.

// maxKeyCases is how many keys of a union get a result of their own.
const maxKeyCases = 32

// Selection is what maps hold for a key.
type Selection struct {
	Value *Type
	// Present and Missing say that some map may have the key, or lack it.
	Present, Missing bool
	Origins          *Origins
}

// Select reads a key. A key that a Listed map does not list may hold anything.
func (a *Algebra) Select(m, key *Type) Selection {
	var result Selection
	var buffer [4]*Type
	var originsBuffer [4]*Origins
	values, origins := buffer[:0], originsBuffer[:0]
	take := func(field Field) {
		result.Missing = result.Missing || field.Optional
		if !a.IsEmpty(field.Type) {
			result.Present, values, origins = true, append(values, field.Type), append(origins, field.Origins)
		}
	}
	keys, domains := a.keysOf(key)
	for _, key := range keys {
		a.eachCase(m, key, func(c clause) { take(c.lenientCell(key, true)) })
	}
	if len(domains) > 0 {
		bound := a.Upper(key)
		a.eachProduct(m, mapKind, func(s *shape) {
			a.spendOn(s)
			for _, field := range s.fields {
				if a.admitsKey(bound, field.Key) {
					take(field)
				}
			}
			for _, id := range s.reached(domains) {
				take(s.domainCell(id))
			}
			if s.listed {
				take(Field{Type: Dynamic, Optional: true})
			}
		})
	}
	result.Value, result.Origins = a.UnionAll(values), UniteOrigins(origins)
	return result
}

// keysOf returns the single keys of a key type, and the domains of its other values.
func (a *Algebra) keysOf(key *Type) ([]Key, []domainID) {
	if key = a.Upper(key); key.isSingleton() && len(key.keys()) == 1 {
		return key.keys(), nil
	}
	return listedKeys(key), touchedDomains(key)
}

func (a *Algebra) admitsKey(t *Type, key Key) bool {
	if key.IsAtom() || key.IsString() {
		return t.hasKey(key)
	}
	return a.Overlaps(t, key.Type())
}

// reached adds the sizes of tuple that a map lists to domains that have all tuples.
func (s *shape) reached(domains []domainID) []domainID {
	if !slices.Contains(domains, tupleDomain) {
		return domains
	}
	all := slices.Clone(domains)
	for _, domain := range s.domains {
		if domain.id > tupleDomain {
			all = append(all, domain.id)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Put sets a key. A key that may be new comes from the origins.
func (a *Algebra) Put(m, key, value *Type, origins *Origins) *Type {
	if value.IsNone() {
		return None
	}
	return a.edit(m, key, func(old Field) Field {
		if old.Optional {
			if old.Type.IsNone() {
				old.Origins = nil
			}
			old.Origins = old.Origins.Union(origins)
		}
		return Field{old.Key, value, false, old.Origins}
	})
}

// Update sets a key in the maps that have it.
func (a *Algebra) Update(m, key, value *Type) *Type {
	if value.IsNone() {
		return None
	}
	return a.edit(m, key, func(old Field) Field {
		if a.IsEmpty(old.Type) {
			return Field{Key: old.Key, Type: None}
		}
		return Field{old.Key, value, false, old.Origins}
	})
}

// Delete removes a key.
func (a *Algebra) Delete(m, key *Type) *Type {
	return a.edit(m, key, func(old Field) Field { return Field{Key: old.Key, Type: None, Optional: true} })
}

// Retract forgets all about a key.
func (a *Algebra) Retract(m *Type, key Key) *Type {
	return a.editKey(m, key, func(Field) Field { return Field{Key: key, Type: Term, Optional: true} })
}

// edit changes the cell of one key, whichever of its values the key is.
func (a *Algebra) edit(m, key *Type, change func(Field) Field) *Type {
	keys, domains := a.keysOf(key)
	if len(domains) > 0 || len(keys) > maxKeyCases {
		return a.editSome(m, a.Upper(key), change)
	}
	var buffer [4]*Type
	results := buffer[:0]
	for _, key := range keys {
		results = append(results, a.editKey(m, key, change))
	}
	return a.UnionAll(results)
}

func (a *Algebra) editKey(m *Type, key Key, change func(Field) Field) *Type {
	var buffer [4]clause
	clauses := buffer[:0]
	a.eachCase(m, key, func(c clause) {
		a.spendOn(c.shape)
		if c.shape = c.with(change(c.lenientCell(key, true))); c.shape != nil {
			clauses = append(clauses, c)
		}
	})
	return a.mapsOf(clauses, m)
}

// mapsOf returns the union of clauses, which is m if it has just those.
func (a *Algebra) mapsOf(clauses []clause, m *Type) *Type {
	m = m.Static()
	if len(clauses) == 1 && len(clauses[0].without) == 0 {
		return orOperand(&clauses[0].self, m, m)
	}
	return restate(leaves{}, clauses[:a.distinct(clauses, 0)], m, m)
}

// editSome covers a change to one of many keys: each may be changed or not.
// No type can say that just one was.
func (a *Algebra) editSome(m, key *Type, change func(Field) Field) *Type {
	keys, domains := a.keysOf(key)
	var clauses []clause
	a.eachProduct(m, mapKind, func(s *shape) {
		a.Spend(len(s.fields) + len(keys))
		possible := s.listed
		perhaps := func(old Field) Field {
			changed := change(old)
			if changed.isEmpty() {
				return old
			}
			possible = true
			return Field{old.Key, a.Union(old.Type, changed.Type), old.Optional || changed.Optional, old.Origins}
		}
		named := make([]Field, len(keys))
		for i, key := range keys {
			named[i] = s.cell(key)
		}
		result := s.draft()
		result.fields, result.domains = slices.Clone(overridden(s.fields, named)), nil
		for i, field := range result.fields {
			if a.admitsKey(key, field.Key) {
				result.fields[i] = perhaps(field)
			}
		}
		reached := s.reached(domains)
		inDomain := func(id domainID) *Type {
			if slices.Contains(reached, id) || id > tupleDomain && slices.Contains(reached, tupleDomain) {
				return perhaps(s.domainCell(id)).Type
			}
			return s.domain(id)
		}
		result.rest = inDomain(otherDomain)
		for _, id := range allDomains(domainsOf(s), reached) {
			result.setDomain(id, inDomain(id), s.domainCell(id).Origins)
		}
		if result.listed = s.listed && result.rest == None; possible {
			clauses = append(clauses, clause{shape: orShape(result, s, s)})
		}
	})
	return a.mapsOf(clauses, m)
}

// allDomains returns, in order, each domain that a map can list, with the
// sizes of tuple that occur in the lists.
func allDomains(lists ...[]domainID) []domainID {
	ids := slices.Concat(lists...)
	for id := range tupleDomain + 1 {
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return slices.DeleteFunc(slices.Compact(ids), func(id domainID) bool { return id == otherDomain })
}

// KeyType returns the keys that the maps may have.
func (a *Algebra) KeyType(m *Type) *Type {
	var all []*Type
	a.eachProduct(m, mapKind, func(s *shape) {
		unnamed := None
		if s.listed || s.rest.dynamic != nil && len(s.domains) == 0 {
			unnamed = Dynamic
		} else if !a.IsEmpty(s.rest) {
			unnamed = Term
		}
		for _, domain := range s.domains {
			if a.IsEmpty(domain.Type) {
				unnamed = a.Difference(unnamed, domain.Keys)
			} else {
				unnamed = a.Union(unnamed, domain.Keys)
			}
		}
		for _, field := range s.fields {
			if !a.IsEmpty(field.Type) {
				all = append(all, Literal(field.Key, field.Origins))
			} else if unnamed != Dynamic {
				unnamed = a.Difference(unnamed, field.Key.Type())
			}
		}
		all = append(all, unnamed)
	})
	return a.UnionAll(all)
}
