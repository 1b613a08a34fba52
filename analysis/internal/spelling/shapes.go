package spelling

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// The maps that a project builds show where a typespec has fallen behind its code.

// shape is the keys of a map literal, sorted.
type shape struct {
	hash uint64
	keys []names.Name
}

// fewestShared is how many keys a literal must share with a typespec's map to be taken for it.
const fewestShared = 2

// shapeOf reports false for a literal that is too small to say anything.
func shapeOf(literal syntax.Node) (s *shape, ok bool) {
	s = &shape{}
	for pair := range literal.Children().Values() {
		if pair.At(0).Kind() == syntax.Atom {
			s.keys = append(s.keys, pair.At(0).Name())
		}
	}
	slices.Sort(s.keys)
	for _, key := range s.keys {
		s.hash = names.Mix(s.hash, uint64(key))
	}
	return s, len(s.keys) > fewestShared
}

func compareShapes(a, b *shape) int { return cmp.Compare(a.hash, b.hash) }

// shapes has the literals of a project under each of their keys, once for each file.
type shapes map[names.Name][]*shape

// builtWith is the word that changes with the literals of a key. The key itself would concern all of its readers.
func builtWith(key names.Name) names.Name { return pairOf(1, key) }

// replace appends the words of the literals that come or go.
func (all shapes) replace(changed []names.Name, before, after []*shape) []names.Name {
	for _, s := range shapesNotIn(before, after) {
		for _, key := range s.keys {
			all[key], changed = append(all[key], s), append(changed, builtWith(key))
		}
	}
	for _, s := range shapesNotIn(after, before) {
		for _, key := range s.keys {
			all.remove(key, s)
			changed = append(changed, builtWith(key))
		}
	}
	return changed
}

// shapesNotIn returns those of a list that a sorted one lacks.
func shapesNotIn(sorted, list []*shape) (lacking []*shape) {
	for _, s := range list {
		if _, found := slices.BinarySearchFunc(sorted, s, compareShapes); !found {
			lacking = append(lacking, s)
		}
	}
	return lacking
}

func (all shapes) remove(key names.Name, s *shape) {
	at := slices.IndexFunc(all[key], func(other *shape) bool { return other.hash == s.hash })
	if all[key] = slices.Delete(all[key], at, at+1); len(all[key]) == 0 {
		delete(all, key)
	}
}

// IsBuiltWith reports whether some code builds a map that has a key, and at least half
// of the others. The verdict then rests on that.
func (x *Index) IsBuiltWith(key names.Name, others []names.Name, v *Verdict) bool {
	v.restOn(builtWith(key))
	return slices.ContainsFunc(x.shapes[key], func(s *shape) bool {
		shared := 0
		for _, other := range others {
			if _, has := slices.BinarySearch(s.keys, other); has {
				shared++
			}
		}
		return shared >= fewestShared && 2*shared >= len(others)
	})
}
