package types

import (
	"cmp"
	"slices"
)

// Domain gives the type for the keys of one kind that no field names.
type Domain struct {
	Keys, Type *Type
	Origins    *Origins
	id         domainID
}

// domainID names an infinite set of keys. Above tupleDomain come the tuples of
// each size, which fall back on it; every other domain falls back on the rest.
type domainID int32

const (
	atomDomain domainID = iota
	integerDomain
	floatDomain
	binaryDomain
	listDomain
	mapDomain
	functionDomain
	pidDomain
	portDomain
	referenceDomain
	// otherDomain has the improper lists and odd bitstrings. Only the rest covers it.
	otherDomain
	tupleDomain
)

var domainKeys [tupleDomain + 1]*Type

func initDomains(a *Algebra) {
	other := a.Union(a.Difference(Bitstring, Binary), a.Difference(AnyCons, List))
	domainKeys = [...]*Type{Atom, Integer, Float, Binary, List, Map, Function, Pid, Port, Reference, other, Tuple}
}

func (id domainID) keys() *Type {
	if id > tupleDomain {
		return TupleOf(slices.Repeat([]*Type{Term}, int(id-tupleDomain))...)
	}
	return domainKeys[id]
}

func (k Key) domain() domainID {
	return [...]domainID{atomTag: atomDomain, stringTag: binaryDomain, integerTag: integerDomain, tupleTag: tupleDomain}[k&tagMask]
}

// domain returns what a map holds for the unnamed keys of a domain.
func (s *shape) domain(id domainID) *Type { return s.domainCell(id).Type }

func (s *shape) domainCell(id domainID) Field {
	for _, domain := range s.domains {
		if domain.id == id {
			return Field{Type: domain.Type, Optional: true, Origins: domain.Origins}
		}
	}
	if id > tupleDomain {
		return s.domainCell(tupleDomain)
	}
	return Field{Type: s.rest, Optional: true, Origins: s.restOrigins}
}

// setDomain changes a draft that owns its domains. What id falls back on must
// be set first.
func (s *shape) setDomain(id domainID, t *Type, origins *Origins) {
	i, found := slices.BinarySearchFunc(s.domains, id, func(d Domain, id domainID) int { return cmp.Compare(d.id, id) })
	if found {
		s.domains = slices.Delete(s.domains, i, i+1)
	}
	if t.hash != s.domain(id).hash {
		s.domains = slices.Insert(s.domains, i, Domain{Keys: id.keys(), Type: t, Origins: origins, id: id})
	}
}

// addDomains sets the domains of a spec, the widest first.
func (s *shape) addDomains(domains []Domain) {
	var resolved []Domain
	for _, domain := range domains {
		if domain.Keys == Term {
			s.rest, s.restOrigins = domain.Type, domain.Origins
			continue
		}
		for _, id := range touchedDomains(domain.Keys) {
			if id != otherDomain {
				resolved = append(resolved, Domain{Type: domain.Type, Origins: domain.Origins, id: id})
			}
		}
	}
	slices.SortStableFunc(resolved, func(a, b Domain) int { return cmp.Compare(a.id, b.id) })
	for _, domain := range resolved {
		s.setDomain(domain.id, domain.Type, domain.Origins)
	}
}

// domainsOf returns the domains that any of the maps lists, in order.
func domainsOf(shapes ...*shape) []domainID {
	var ids []domainID
	for _, s := range shapes {
		for _, domain := range s.domains {
			ids = append(ids, domain.id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// everyDomain reports whether a test holds for what two maps hold in each domain.
func everyDomain(x, y *shape, test func(x, y *Type) bool) bool {
	return x.kind != mapKind || test(x.rest, y.rest) &&
		!slices.ContainsFunc(domainsOf(x, y), func(id domainID) bool { return !test(x.domain(id), y.domain(id)) })
}

var bitDomains = [...]struct {
	bit bits
	id  domainID
}{
	{atomBit, atomDomain}, {stringBit, binaryDomain}, {floatBit, floatDomain}, {oddBitsBit, otherDomain},
	{pidBit, pidDomain}, {portBit, portDomain}, {referenceBit, referenceDomain}, {emptyListBit, listDomain},
}

// touchedDomains returns the domains in which a static type has values besides
// those that listedKeys gives.
func touchedDomains(t *Type) []domainID {
	var ids []domainID
	for _, pair := range bitDomains {
		if t.bits&pair.bit != 0 {
			ids = append(ids, pair.id)
		}
	}
	if slices.ContainsFunc(t.integers(), func(i interval) bool { return !i.isListed() }) {
		ids = append(ids, integerDomain)
	}
	for _, c := range t.clauses() {
		switch {
		case c.kind == mapKind:
			ids = append(ids, mapDomain)
		case c.kind == functionKind:
			ids = append(ids, functionDomain)
		case c.kind == consKind:
			ids = append(ids, listDomain)
			if _, fixed := c.Positions(); !fixed && !c.uniform {
				ids = append(ids, otherDomain)
			}
		case c.open:
			ids = append(ids, tupleDomain)
		case len(c.elems) > 0:
			ids = append(ids, tupleDomain+domainID(len(c.elems)))
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// listedKeys returns the values of a static type that fields can name.
func listedKeys(t *Type) []Key {
	keys, _ := t.Keys()
	if slices.ContainsFunc(t.clauses(), func(c clause) bool { return c.kind == tupleKind && !c.open && len(c.elems) == 0 }) {
		keys = append(keys, emptyTupleKey)
	}
	return keys
}

// KeyDomains covers a key type with whole domains and single keys. exact says
// that they hold nothing more. The one domain of Term is Term.
func (a *Algebra) KeyDomains(keyType *Type) (domains []*Type, keys []Key, exact bool) {
	bound := a.Upper(keyType)
	if bound == Term {
		return []*Type{Term}, nil, len(keyType.lines()) == 0
	}
	exact = len(keyType.lines()) == 0
	for _, id := range touchedDomains(bound) {
		if id == otherDomain {
			exact = false
			continue
		}
		domains = append(domains, id.keys())
		exact = exact && a.Subtype(id.keys(), bound)
	}
	return domains, listedKeys(bound), exact
}
