package diagnose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"mapls/analysis/internal/types"
)

// nearTwin returns the key that a misspelt one was likely meant to be.
func (d *describer) nearTwin(key types.Key, m *types.Type) (twin types.Key, found bool) {
	for _, other := range affordable(d, d.keysOf(m).all) {
		if areTwins(key, other) && (!found || compareNearness(key, other, twin) < 0) {
			twin, found = other, true
		}
	}
	return twin, found
}

// Thousands of reports on a map with thousands of keys would compare each with each.
const (
	// mostComparisons is how many a module gets. After those, a map's first fewKeys are compared.
	mostComparisons = 100_000
	fewKeys         = 32
)

func affordable[T any](d *describer, keys []T) []T {
	if d.compared += len(keys); d.compared > mostComparisons {
		return keys[:min(len(keys), fewKeys)]
	}
	return keys
}

// shortestWithTwoSlips is the length from which two wrong letters leave a word recognisable.
const shortestWithTwoSlips = 5

// areTwins reports whether two keys differ by a slip of the hand: a letter or two, or
// a string for an atom. A word more or less makes another key: :uuid is no twin of :id.
func areTwins(a, b types.Key) bool {
	x, y := []rune(a.Name().String()), []rune(b.Name().String())
	switch distance(a, b) {
	case 0:
		return true
	case 1:
		return len(x) > 1
	case 2:
		return min(len(x), len(y)) >= shortestWithTwoSlips || swapsNeighbours(x, y)
	}
	return false
}

func swapsNeighbours(x, y []rune) bool {
	for i := 0; len(x) == len(y) && i+1 < len(x); i++ {
		if x[i] != y[i] {
			return x[i] == y[i+1] && x[i+1] == y[i]
		}
	}
	return false
}

func distance(a, b types.Key) int {
	return levenshtein.ComputeDistance(strings.ToLower(a.Name().String()), strings.ToLower(b.Name().String()))
}

// compareNearness orders a and b by their distance from key, and then by spelling.
func compareNearness(key, a, b types.Key) int {
	if order := cmp.Compare(distance(key, a), distance(key, b)); order != 0 {
		return order
	}
	return cmp.Compare(a.String(), b.String())
}

func (d *describer) hasNearTwin(m, keyType *types.Type) bool {
	if keyType == nil {
		return false
	}
	key, _ := keyType.Singleton()
	_, found := d.nearTwin(key, m)
	// An atom where the keys are strings, as in decoded JSON.
	return found || key.IsAtom() && slices.ContainsFunc(d.allRecords(m), func(record *types.Record) bool {
		asString, named := record.Field(types.StringKey(key.Name()))
		return !named && !asString.Type.IsNone() && record.Rest().IsNone()
	})
}

// hasNearValue reports whether one of some atoms is a near twin of another.
func hasNearValue(allowed, value *types.Type) bool {
	keys, _ := allowed.Keys()
	key, _ := value.Singleton()
	return slices.ContainsFunc(keys, func(other types.Key) bool { return areTwins(key, other) })
}
