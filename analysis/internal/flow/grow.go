package flow

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

const (
	// exactChecks is how often a function is checked before its arguments are blurred.
	exactChecks = 2
	// maxChecks is when they stop growing.
	maxChecks = 4
	// maxDepth is how deep the shape of an argument is kept.
	maxDepth = 6
)

// grow joins arguments to those seen before. The more often the function has
// been checked, the less of a change is kept, so that cycles soon settle.
func (s *solver) grow(before *types.Type, arrived []*types.Type, checks int) *types.Type {
	// A join widens as it goes, so the arguments come in an order that their types alone decide.
	slices.SortFunc(arrived, func(a, b *types.Type) int {
		return cmp.Or(cmp.Compare(a.Hash(), b.Hash()), cmp.Compare(a.Fingerprint(), b.Fingerprint()))
	})
	if arrived = s.distinct(arrived); s.Strict {
		return s.growExactly(before, arrived, checks)
	}
	amongMaps := before.HoldsMaps() || slices.ContainsFunc(arrived, (*types.Type).HoldsMaps)
	after := before
	for _, arg := range arrived {
		s.Refill()
		after = s.add(after, arg, amongMaps, checks)
	}
	if checks < maxChecks {
		after = s.withKeysOfUnknown(after, arrived)
	}
	if checks >= exactChecks && checks < maxChecks && after.Hash() != before.Hash() {
		return s.blur(before, after)
	}
	return after
}

// growExactly is grow for strict code, where the result must hold every value.
func (s *solver) growExactly(before *types.Type, arrived []*types.Type, checks int) *types.Type {
	s.Refill()
	all := s.Erase(s.JoinAll(arrived))
	if before.IsDynamic() || all.Static() == all && s.Subtype(all, before.Static()) {
		return before
	}
	return s.TowardsFixpoint(s.Join(before, all), checks)
}

// distinct unites the sorted arguments that differ only in their origins and bases.
// Many calls pass the same state, and joining it again would add nothing.
func (s *solver) distinct(sorted []*types.Type) (kept []*types.Type) {
	for len(sorted) > 0 {
		run := 1
		for run < len(sorted) && sorted[run].Hash() == sorted[0].Hash() {
			run++
		}
		s.Refill()
		kept, sorted = append(kept, s.UnionAll(sorted[:run])), sorted[run:]
	}
	return kept
}

// withKeysOfUnknown keeps what a join forgets of an unknown map: the keys that the
// code has put into it. The maps in sight get them as optional ones.
func (s *solver) withKeysOfUnknown(t *types.Type, arrived []*types.Type) *types.Type {
	var keys []types.Field
	for _, arg := range arrived {
		if bound := arg.DynamicBound(); bound != nil && bound.HoldsMaps() {
			for _, record := range s.Records(bound) {
				if _, isStruct := record.Struct(); !isStruct && !record.Rest().IsNone() {
					keys = append(keys, record.Fields()...)
				}
			}
		}
	}
	if len(keys) == 0 || !t.Static().HoldsMaps() {
		return t
	}
	result := s.Without(t.Static(), types.Map)
	for _, record := range s.Records(t) {
		var added []types.Field
		for _, key := range keys {
			if own, _ := record.Field(key.Key); own.Type.IsNone() && !key.Type.IsNone() && key.Key != types.StructKey {
				added = append(added, types.Field{Key: key.Key, Type: types.Dynamic, Optional: true, Origins: key.Origins})
			}
		}
		if _, isStruct := record.Struct(); isStruct {
			added = nil
		}
		result = s.Join(result, types.MapOf(types.MapSpec{Base: record, Fields: added}))
	}
	return s.Join(result, types.DynamicOf(cmp.Or(t.DynamicBound(), types.Term)))
}

func (s *solver) add(before, arg *types.Type, amongMaps bool, checks int) *types.Type {
	if bound := arg.DynamicBound(); bound != nil && arg.Static().IsNone() && isOpen(bound) {
		arg = types.Dynamic
	}
	if s.isClosure(arg) || s.isClosure(before) {
		// Each of two functions would be tried on the other's arguments.
		if before.IsNone() || before.Hash() == arg.Hash() {
			return arg
		}
		return types.Dynamic
	}
	if _, finite := arg.Keys(); !arg.HoldsMaps() && (!finite || !s.Subtype(arg, types.Atom) || checks > 0) {
		// Such a value matters only as one that is not the others.
		if before.DynamicBound() == types.Term {
			return before
		}
		if !amongMaps && arg.Hash() != types.EmptyList.Hash() && arg.Hash() != types.Nil.Hash() {
			return types.Dynamic
		}
	}
	switch {
	case arg.Fingerprint() == before.Fingerprint():
		return before
	case checks >= maxChecks:
		return s.freeze(before, arg)
	}
	return s.Join(before, s.Widen(arg, maxDepth))
}

// blur gives up on the fields of a map that are still changing.
func (s *solver) blur(before, after *types.Type) *types.Type {
	old, record := before.Static().Record(), after.Static().Record()
	if old == nil || record == nil {
		return after
	}
	spec := record.Spec()
	for i, field := range spec.Fields {
		was, _ := old.Field(field.Key)
		switch {
		case was.Type.Hash() == field.Type.Hash():
		case was.Type.DynamicBound() == types.Term:
			spec.Fields[i].Type = was.Type
		default:
			spec.Fields[i].Type = s.Join(field.Type, types.Dynamic)
		}
	}
	blurred := types.MapOf(spec)
	if bound := after.DynamicBound(); bound != nil {
		return s.Join(blurred, types.DynamicOf(bound))
	}
	return blurred
}

func (s *solver) isClosure(t *types.Type) bool { return s.SchemeOf(t) != nil }

// freeze stops the growth. What was seen stays evidence only if the argument
// brings no other shape.
func (s *solver) freeze(before, arg *types.Type) *types.Type {
	if before.IsDynamic() || arg.Static() == arg && s.Fits(arg, before.Static()) {
		return before
	}
	seen := map[shape]int{}
	s.eachShape(before, 0, func(at shape, keys int) { seen[at] = max(seen[at], keys) })
	same := true
	s.eachShape(arg, 0, func(at shape, keys int) { same = same && keys <= seen[at] })
	if same {
		return s.Join(before, types.Dynamic)
	}
	return types.Dynamic
}

// shape is a place in tuples and lists, and the struct that is there.
type shape struct {
	path   uint64
	module names.Name
}

// maxShapePath stops eachShape a few levels down.
const maxShapePath = 1 << 16

// eachShape visits the maps that a value holds outside other maps.
func (s *solver) eachShape(t *types.Type, path uint64, visit func(at shape, keys int)) {
	if t = t.Static(); !t.HoldsMaps() || path >= maxShapePath {
		return
	}
	for _, record := range s.Records(t) {
		module, _ := record.Struct()
		visit(shape{path, module}, len(record.Fields()))
	}
	for _, tuple := range s.Tuples(t) {
		for i, element := range tuple.Elems {
			s.eachShape(element, path<<8+uint64(i)+2, visit)
		}
	}
	s.eachShape(s.Elements(t), path<<8+1, visit)
}

// isOpen recognises a map that may have any key, which no read can fail on.
func isOpen(t *types.Type) bool {
	record := t.Record()
	return record != nil && record.Rest() == types.Term && !slices.ContainsFunc(record.Fields(), func(field types.Field) bool {
		return field.Key == types.StructKey || field.Type.HoldsMaps()
	})
}
