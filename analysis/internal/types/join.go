package types

import (
	"slices"

	"mapls/analysis/internal/names"
)

const (
	// maxAlike is how many members that no tag tells apart stay apart in a join.
	maxAlike = 8
	// maxLiterals is how many strings or integers a join lists.
	maxLiterals = 64
)

// Join returns a type that covers both and stays small: the union of inference.
// It is exact until a union has many members that no tag tells apart.
func (a *Algebra) Join(x, y *Type) *Type {
	union := a.Union(x, y)
	if union == x || union == y {
		return union
	}
	settled := x
	if len(x.clauses())+len(x.bound().clauses()) == 0 {
		settled = y
	}
	return orOperand(a.compact(union, settled, maxAlike), x, y)
}

// JoinAll joins any number of types.
func (a *Algebra) JoinAll(all []*Type) *Type {
	union := a.UnionAll(all)
	if slices.Contains(all, union) {
		return union
	}
	return a.compact(union, None, maxAlike)
}

// Joiner joins types as they come. After the first few it gathers them, since
// each join copies the members so far.
type Joiner struct {
	algebra *Algebra
	first   *Type
	count   int
	rest    []*Type
}

// eagerJoins is how many types a Joiner joins one by one.
const eagerJoins = 16

// StartJoin returns a joiner that holds t.
func (a *Algebra) StartJoin(t *Type) Joiner { return Joiner{algebra: a, first: t} }

// Add takes one more type.
func (j *Joiner) Add(t *Type) {
	if j.count++; j.count <= eagerJoins {
		j.first = j.algebra.Join(j.first, t)
	} else {
		j.rest = append(j.rest, t)
	}
}

// Result returns a type that covers all that was added.
func (j *Joiner) Result() *Type { return j.algebra.Join(j.first, j.algebra.UnionAll(j.rest)) }

// compact merges the members of a union, so that at most limit are alike.
// It starts with the members of settled, which are not tried on each other.
func (a *Algebra) compact(t, settled *Type, limit int) *Type {
	if t == Term || t == Dynamic || t.knot != nil {
		return t
	}
	defer a.leave(a.enter())
	if t.static != nil {
		return reassemble(a.compact(t.static, settled, limit), a.compact(t.bound(), settled.bound(), limit), a.mergeLines(t.lines()), t, t)
	}
	l := t.leaves()
	if len(l.integers) > maxLiterals {
		l = or.leaves(l, Integer.leaves())
	}
	if len(l.keys) > maxLiterals && l.bits&stringBit == 0 && countStrings(l.keys) > maxLiterals {
		l = or.leaves(l, Binary.leaves())
	}
	var buffer [maxAlike]clause
	clauses, old := buffer[:0], len(settled.clauses())
	switch {
	case len(t.clauses()) <= max(old, 1):
		return restate(l, t.clauses(), t, t)
	case len(t.clauses()) <= limit:
		clauses = append(clauses, t.clauses()...)
		return restate(l, clauses[:a.mergeExactly(clauses, old)], t, t)
	}
	members := make([]clause, 0, len(t.clauses()))
	for _, g := range a.groups(t.clauses(), old) {
		members = append(members, a.mergeGroup(g, limit)...)
	}
	return restate(l, members, t, t)
}

func countStrings(keys []Key) (count int) {
	for _, key := range keys {
		if key.IsString() {
			count++
		}
	}
	return count
}

func (a *Algebra) mergeLines(lines []Line) []Line {
	if a.Hooks == nil || len(lines) < 2 {
		return lines
	}
	a.Spend(len(lines) * len(lines) / 16)
	// Most lines are of no edited type's family, and are passed over.
	var familyBuffer [8]uint64
	families := familyBuffer[:0]
	for _, line := range lines {
		if base := line.Symbol.Base; base != nil && !slices.Contains(families, base.hash) {
			families = append(families, base.hash)
		}
	}
	if len(families) == 0 {
		return lines
	}
	var buffer [8]Line
	kept := buffer[:0]
	for _, line := range lines {
		family := line.Symbol.family()
		mayMerge := line.Within == Term && slices.Contains(families, family)
		for i := 0; mayMerge && i < len(kept); i++ {
			if kept[i].Within != Term || kept[i].Symbol.family() != family {
				continue
			}
			if merged := a.Hooks.MergeSymbols(kept[i].Symbol, line.Symbol); merged != nil {
				line.Symbol, kept, i = merged, slices.Delete(kept, i, i+1), -1
			}
		}
		kept = append(kept, line)
	}
	return shared(kept, lines, nil)
}

// isTag reports whether a type is one atom that names a variant.
func isTag(t *Type) bool {
	if !t.isSingleton() || len(t.keys()) == 0 {
		return false
	}
	key := t.keys()[0]
	return key.IsAtom() && key != nilKey && key != trueKey && key != falseKey
}

// alike is clauses that no tag tells apart. The first few are settled.
type alike struct {
	clauses []clause
	settled int
}

// groups divides clauses by kind, size, struct and tag, keeping their order.
func (a *Algebra) groups(clauses []clause, settled int) []alike {
	a.Spend(len(clauses) / 4)
	var places [kindCount]Key
	var tags [kindCount]int
	for _, k := range [...]kind{tupleKind, mapKind} {
		if places[k], tags[k] = tagPlace(clauses, k, isTag); tags[k] < 2 {
			// Strings may be tags too, but many of them are data.
			place, count := tagPlace(clauses, k, func(t *Type) bool { return len(t.keys()) == 1 && t.keys()[0].IsString() })
			if count > 1 && count <= maxLiterals {
				places[k], tags[k] = place, count
			}
		}
	}
	groups := make([]alike, 0, len(clauses))
	positions := make(map[uint64]int, len(clauses))
	for i, c := range clauses {
		key := uint64(c.kind) + uint64(len(c.elems))<<8
		if c.open {
			key = ^key
		}
		if c.kind == mapKind {
			key = names.Mix(key, c.tag(StructKey))
		}
		if tags[c.kind] > 0 {
			key = names.Mix(key, c.tag(places[c.kind]))
		}
		at, known := positions[key]
		if known {
			groups[at].clauses = append(groups[at].clauses, c)
		} else {
			at, positions[key] = len(groups), len(groups)
			groups = append(groups, alike{clauses: clauses[i : i+1 : i+1]})
		}
		if i < settled {
			groups[at].settled++
		}
	}
	return groups
}

// mergeGroup merges clauses that are alike. It may change a group of several in place.
func (a *Algebra) mergeGroup(g alike, limit int) []clause {
	group := g.clauses
	if len(group) > 1 && len(group) <= 4*maxAlike {
		group = group[:a.mergeExactly(group, g.settled)]
	}
	switch {
	case len(group) <= max(limit, g.settled) || group[0].kind == functionKind:
		return group
	case group[0].kind == consKind:
		return []clause{{shape: a.blendLists(group)}}
	}
	return []clause{{shape: a.blend(group)}}
}

// blend returns one product that covers all of a group.
func (a *Algebra) blend(group []clause) *shape {
	if len(group) == 1 {
		return group[0].shape
	}
	x, y := a.blend(group[:len(group)/2]), a.blend(group[len(group)/2:])
	a.spendOn(x)
	return uniteParts(x, y, a.joinParts)
}

func (a *Algebra) blendLists(group []clause) *shape {
	if heads, proper := a.spine(staticOf(leaves{}, group)); proper && len(heads) > 0 {
		return uniformCons(a.joinAllParts(heads))
	}
	return a.blend(group)
}

// joinParts leaves recursive types as they are, so that a join ends.
func (a *Algebra) joinParts(x, y *Type) *Type {
	if x.is(recursive) && y.is(recursive) || x.listShape() != nil && y.is(recursive) || y.listShape() != nil && x.is(recursive) {
		return a.Union(x, y)
	}
	// A recursive type may hold the very pair that is being joined. A deferred result
	// will not do there, because merging goes on to compare it.
	if (x.is(recursive) || y.is(recursive)) && a.results.isUnderway(joining.key(x, y)) {
		return a.Union(x, y)
	}
	return a.part(joining, x, y, a.Join)
}

func (a *Algebra) joinAllParts(all []*Type) *Type {
	if slices.ContainsFunc(all, func(t *Type) bool { return t.is(recursive) }) {
		return a.UnionAll(all)
	}
	return a.JoinAll(all)
}

// mergeExactly merges, in place, the clauses whose union is one product, and
// returns how many are left.
func (a *Algebra) mergeExactly(clauses []clause, settled int) int {
	kept := clauses[:settled]
	for _, c := range clauses[settled:] {
		at := len(kept)
		for i := 0; i < len(kept); i++ {
			if merged := a.mergePair(kept[i], c); merged != nil {
				c, kept, at = clause{shape: merged}, slices.Delete(kept, i, i+1), min(at, i)
				i = -1
			}
		}
		kept = slices.Insert(kept, min(at, len(kept)), c)
	}
	return len(kept)
}

// mergePair returns the union of two products if they differ in one place that
// is no tag, or if one is within the other. Otherwise it returns nil.
func (a *Algebra) mergePair(c, d clause) *shape {
	x, y := c.shape, d.shape
	if x.kind != y.kind || x.kind == functionKind || len(c.without)+len(d.without) > 0 || len(x.elems) != len(y.elems) || x.open != y.open {
		return nil
	}
	if x.uniform != y.uniform {
		return a.absorbList(x, y)
	}
	if x.kind == mapKind && x.tag(StructKey) != y.tag(StructKey) && x.rest == None && y.rest == None {
		return nil
	}
	a.spendOn(x)
	differences, xWithin, yWithin := 0, true, true
	compare := func(p, q Field) bool {
		if p.Optional == q.Optional && p.Type.hash == q.Type.hash {
			return true
		}
		differences++
		xWithin = xWithin && a.plainlyWithin(p, q)
		yWithin = yWithin && a.plainlyWithin(q, p)
		tagged := !p.Optional && !q.Optional && isTag(p.Type) && isTag(q.Type) && (x.kind == mapKind || x.kind == tupleKind && p.Key == 0)
		return !tagged && (p.Key != StructKey || xWithin || yWithin) && (differences == 1 || xWithin || yWithin)
	}
	// A domain stands for many places.
	compareMany := func(p, q *Type) bool {
		if p.hash != q.hash {
			differences++
		}
		return compare(Field{Type: p, Optional: true}, Field{Type: q, Optional: true})
	}
	if x.uniform && !compareMany(x.elems[0], y.elems[0]) || !x.uniform && (!everyDomain(x, y, compareMany) || !everyPair(x, y, rigorous, compare)) {
		return nil
	}
	return uniteParts(x, y, a.joinParts)
}

// plainlyWithin is inclusion of cells in which dynamic covers nothing but
// itself: what is static beside it is evidence, and must keep its company.
func (a *Algebra) plainlyWithin(p, q Field) bool {
	return (q.Optional || !p.Optional) &&
		(p.Type == None || p.Type.hash == q.Type.hash || !p.Type.is(holdsDynamic) && a.Subtype(p.Type, q.Type.Static()))
}

// absorbList returns the uniform list that covers a fixed one, or nil.
func (a *Algebra) absorbList(x, y *shape) *shape {
	if y.uniform {
		x, y = y, x
	}
	if !a.Subtype(&y.self, &x.self) {
		return nil
	}
	if heads, proper := a.spine(&y.self); proper {
		return x.transform(func(elem *Type) *Type { return a.joinAllParts(append([]*Type{elem}, heads...)) })
	}
	return nil
}
