package types

import "slices"

// Large unions are mostly told apart by a tag: a singleton at one place.

const (
	// manyClauses is the size of a union from which a table beats a scan.
	manyClauses = 16
	// maxTagPlaces is how many places are tried as the tag of a union.
	maxTagPlaces = 8
)

// tag identifies the one value that a product has at a place, or is zero.
func (s *shape) tag(place Key) uint64 {
	if cell := s.cell(place); !cell.Optional && cell.Type.isSingleton() {
		return cell.Type.hash
	}
	return 0
}

// apart reports whether two shapes are disjoint at a glance.
func apart(x, y *shape) bool {
	if !compatible(x, y) {
		return true
	}
	if len(x.elems) > 0 && len(y.elems) > 0 {
		return differentTags(x.elems[0], y.elems[0])
	}
	if len(x.fields) > len(y.fields) {
		x, y = y, x
	}
	if len(x.fields) > maxTagPlaces {
		p, q := x.tag(StructKey), y.tag(StructKey)
		return p != q && p != 0 && q != 0
	}
	for i := range x.fields {
		if p := &x.fields[i]; !p.Optional && p.Type.isSingleton() {
			if j, found := findField(y.fields, p.Key); found && differentTags(p.Type, y.fields[j].Type) {
				return true
			}
		}
	}
	return false
}

func differentTags(x, y *Type) bool { return x.hash != y.hash && x.isSingleton() && y.isSingleton() }

// tagPlace returns the place at which the clauses of a kind have the most
// tags of an accepted sort, and how many.
func tagPlace(clauses []clause, k kind, accept func(tag *Type) bool) (best Key, most int) {
	var tried []Key
	for _, c := range clauses {
		if c.kind != k {
			continue
		}
		everyPair(c.shape, c.shape, rigorous, func(cell, _ Field) bool {
			if cell.Optional || !cell.Type.isSingleton() || !accept(cell.Type) || slices.Contains(tried, cell.Key) {
				return true
			}
			tried = append(tried, cell.Key)
			if count := countTags(clauses, k, cell.Key); count > most {
				best, most = cell.Key, count
			}
			return len(tried) < maxTagPlaces
		})
		if len(tried) >= maxTagPlaces || most > len(clauses)/2 {
			break
		}
	}
	return best, most
}

func countTags(clauses []clause, k kind, place Key) (count int) {
	var seen set
	for _, c := range clauses {
		if c.kind == k {
			if tag := c.tag(place); tag != 0 && seen.add(tag) {
				count++
			}
		}
	}
	return count
}

// index finds the clauses of one kind in a union by their tag. Those without
// one are under zero.
type index struct {
	place Key
	byTag map[uint64][]clause
}

type indexKey struct {
	union *Type
	kind  kind
}

// candidates returns the clauses of t, or at least those that may overlap s.
// lookups says how many times the caller will ask.
func (a *Algebra) candidates(t *Type, s *shape, lookups int) []clause {
	if len(t.clauses()) > manyClauses && lookups > manyClauses/2 {
		if index := a.index(t, s.kind); index.byTag != nil {
			if tag := s.tag(index.place); tag != 0 {
				a.Spend(1 + (len(index.byTag[tag])+len(index.byTag[0]))/16)
				return slices.Concat(index.byTag[tag], index.byTag[0])
			}
		}
	}
	a.Spend(len(t.clauses()) / 16)
	return t.clauses()
}

func (a *Algebra) index(t *Type, k kind) *index {
	if known := a.indexes[indexKey{t, k}]; known != nil {
		return known
	}
	a.Spend(len(t.clauses()))
	place, tags := tagPlace(t.clauses(), k, func(*Type) bool { return true })
	result := &index{place: place}
	if tags > 1 {
		result.byTag = make(map[uint64][]clause, tags)
		for _, c := range t.clauses() {
			if c.kind == k {
				result.byTag[c.tag(place)] = append(result.byTag[c.tag(place)], c)
			}
		}
	}
	if a.indexes == nil {
		a.indexes = map[indexKey]*index{}
	}
	a.indexes[indexKey{t, k}] = result
	return result
}
