package types

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
)

// Origin is a place in the source: the Nth spelling of a name in a statement.
// It has no offset, so an edit above it leaves it as it is.
type Origin struct {
	File      names.Name
	Statement uint64
	Name      names.Name
	Nth       uint32
}

func (o Origin) hash() uint64 {
	return names.Mix(uint64(o.File)+3*o.Statement, uint64(o.Name)+uint64(o.Nth))
}

// compareOrigins goes by the statement first, so that renaming a file changes no order.
func compareOrigins(a, b Origin) int {
	if a.Statement != b.Statement {
		return cmp.Compare(a.Statement, b.Statement)
	}
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Nth, b.Nth))
}

// Origins is an immutable set of places. nil is the empty set.
type Origins struct {
	all []Origin
	sum uint64
	one [1]Origin
}

// OriginsOf returns the set of the places.
func OriginsOf(all ...Origin) *Origins {
	switch len(all) {
	case 0:
		return nil
	case 1:
		o := &Origins{sum: all[0].hash(), one: [1]Origin{all[0]}}
		o.all = o.one[:]
		return o
	}
	all = slices.Clone(all)
	slices.SortFunc(all, compareOrigins)
	o := &Origins{all: slices.Compact(all)}
	for _, origin := range o.all {
		o.sum += origin.hash()
	}
	return o
}

// All returns the places, in a repeatable order.
func (o *Origins) All() []Origin {
	if o == nil {
		return nil
	}
	return o.all
}

// Union returns the places of both sets.
func (o *Origins) Union(other *Origins) *Origins {
	switch {
	case o.includes(other):
		return o
	case other.includes(o):
		return other
	}
	merged := &Origins{all: make([]Origin, 0, len(o.all)+len(other.all)), sum: o.sum + other.sum}
	left, right := o.all, other.all
	for len(left) > 0 && len(right) > 0 {
		switch order := compareOrigins(left[0], right[0]); {
		case order < 0:
			merged.all, left = append(merged.all, left[0]), left[1:]
		case order > 0:
			merged.all, right = append(merged.all, right[0]), right[1:]
		default:
			merged.sum, right = merged.sum-right[0].hash(), right[1:]
		}
	}
	merged.all = append(append(merged.all, left...), right...)
	return merged
}

// UniteOrigins returns the places of any number of sets. One union after another would take quadratic time.
func UniteOrigins(sets []*Origins) *Origins {
	switch len(sets) {
	case 0:
		return nil
	case 1:
		return sets[0]
	}
	return UniteOrigins(sets[:len(sets)/2]).Union(UniteOrigins(sets[len(sets)/2:]))
}

// Named returns the places that spell a name.
func (o *Origins) Named(name names.Name) *Origins {
	other := func(origin Origin) bool { return origin.Name != name }
	if !slices.ContainsFunc(o.All(), other) {
		return o
	}
	return OriginsOf(slices.DeleteFunc(slices.Clone(o.all), other)...)
}

func (o *Origins) includes(other *Origins) bool {
	if other == nil || o.hash() == other.sum {
		return true
	}
	return len(o.All()) > len(other.all) && !slices.ContainsFunc(other.all, func(origin Origin) bool {
		_, found := slices.BinarySearchFunc(o.all, origin, compareOrigins)
		return !found
	})
}

func (o *Origins) hash() uint64 {
	if o == nil {
		return 0
	}
	return o.sum
}
