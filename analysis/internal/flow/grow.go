package flow

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

const (
	// exactRounds is how often a slot grows before its changes are blurred.
	exactRounds = 2
	// maxRounds is when it stops growing.
	maxRounds = 4
	// maxDepth is how deep the shape of an argument is kept.
	maxDepth = 6
	// maxShapes is how many kinds of map a slot may hold. A helper that takes more takes anything.
	maxShapes = 12
	// manyArguments is how many are joined one by one. Each join copies the keys so far, so more are joined by halves.
	manyArguments = 128
)

// grow joins arguments to those seen before. The more often the slot has
// grown, the less of a change is kept, so that cycles soon settle.
func (j *joiner) grow(before *types.Type, arrived []*types.Type, round int) *types.Type {
	// A join widens as it goes, so the arguments come in an order that their types alone decide.
	slices.SortFunc(arrived, func(a, b *types.Type) int {
		return cmp.Or(cmp.Compare(a.Hash(), b.Hash()), cmp.Compare(a.Fingerprint(), b.Fingerprint()))
	})
	if arrived = j.distinct(arrived); j.Strict {
		return j.growExactly(before, arrived, round)
	}
	if records := j.gatheredAmong(append([]*types.Type{before}, arrived...)); records != nil {
		return j.growGathered(before, arrived, records, round)
	}
	if j.showsWholeMap(before) || slices.ContainsFunc(arrived, j.showsWholeMap) {
		arrived = j.withOpenMapsUnknown(arrived)
	}
	if half := len(arrived) / 2; len(arrived) > manyArguments {
		arrived = []*types.Type{j.grow(types.None, arrived[:half], 0), j.grow(types.None, arrived[half:], 0)}
	}
	amongMaps := before.HoldsMaps() || slices.ContainsFunc(arrived, (*types.Type).HoldsMaps)
	after := before
	for _, arg := range arrived {
		j.Refill()
		after = j.mergeAlike(j.add(after, arg, amongMaps, round))
		if len(j.Records(after)) > maxShapes {
			return types.Dynamic
		}
	}
	if round < maxRounds {
		after = j.withKeysOfUnknown(after, arrived)
	}
	if round >= exactRounds && round < maxRounds && after.Hash() != before.Hash() {
		return j.blur(before, after)
	}
	return after
}

// growExactly is grow for strict code, where the result must hold every value.
func (j *joiner) growExactly(before *types.Type, arrived []*types.Type, round int) *types.Type {
	j.Refill()
	all := j.Erase(j.JoinAll(arrived))
	if before.IsDynamic() || all.Static() == all && j.Subtype(all, before.Static()) {
		return before
	}
	return j.TowardsFixpoint(j.Join(before, all), round)
}

// distinct unites the sorted arguments that differ only in their origins and bases.
// Many calls pass the same state, and joining it again would add nothing.
func (j *joiner) distinct(sorted []*types.Type) (kept []*types.Type) {
	for len(sorted) > 0 {
		run := 1
		for run < len(sorted) && sorted[run].Hash() == sorted[0].Hash() {
			run++
		}
		j.Refill()
		kept, sorted = append(kept, j.UnionAll(sorted[:run])), sorted[run:]
	}
	return kept
}

// withKeysOfUnknown keeps what a join forgets of an unknown map: the keys that the
// code has put into it. The maps in sight get them as optional ones.
func (j *joiner) withKeysOfUnknown(t *types.Type, arrived []*types.Type) *types.Type {
	var keys []types.Field
	for _, arg := range arrived {
		if bound := arg.DynamicBound(); bound != nil && bound.HoldsMaps() {
			for _, record := range j.Records(bound) {
				if _, isStruct := record.Struct(); !isStruct && !record.Rest().IsNone() {
					keys = append(keys, record.Fields()...)
				}
			}
		}
	}
	if len(keys) == 0 || !t.Static().HoldsMaps() {
		return t
	}
	result := j.Without(t.Static(), types.Map)
	for _, record := range j.Records(t) {
		var added []types.Field
		for _, key := range keys {
			if own, _ := record.Field(key.Key); own.Type.IsNone() && !key.Type.IsNone() && key.Key != types.StructKey {
				added = append(added, types.Field{Key: key.Key, Type: types.Dynamic, Optional: true, Origins: key.Origins})
			}
		}
		if _, isStruct := record.Struct(); isStruct {
			added = nil
		}
		result = j.Join(result, types.MapOf(types.MapSpec{Base: record, Fields: added}))
	}
	return j.Join(result, types.DynamicOf(cmp.Or(t.DynamicBound(), types.Term)))
}

func (j *joiner) add(before, arg *types.Type, amongMaps bool, round int) *types.Type {
	if bound := arg.DynamicBound(); bound != nil && arg.Static().IsNone() && isOpen(bound) {
		arg = types.Dynamic
	}
	if j.isClosure(arg) || j.isClosure(before) {
		// Each of two functions would be tried on the other's arguments.
		if before.IsNone() || before.Hash() == arg.Hash() {
			return arg
		}
		return types.Dynamic
	}
	if _, finite := arg.Keys(); !arg.HoldsMaps() && (!finite || !j.Subtype(arg, types.Atom) || round > 0) {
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
	case round >= maxRounds:
		return j.freeze(before, arg)
	}
	wide := j.WidenAgain(arg, maxDepth)
	j.Refill()
	return j.Join(before, wide)
}

// blur gives up on the fields of a map that are still changing.
func (j *joiner) blur(before, after *types.Type) *types.Type {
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
			spec.Fields[i].Type = j.Join(field.Type, types.Dynamic)
		}
	}
	blurred := types.MapOf(spec)
	if bound := after.DynamicBound(); bound != nil {
		return j.Join(blurred, types.DynamicOf(bound))
	}
	return blurred
}

func (j *joiner) isClosure(t *types.Type) bool { return j.SchemeOf(t) != nil }

// freeze stops the growth. What was seen stays evidence only if the argument
// brings no other shape.
func (j *joiner) freeze(before, arg *types.Type) *types.Type {
	if before.IsDynamic() || arg.Static() == arg && j.Fits(arg, before.Static()) {
		return before
	}
	seen := map[shape]int{}
	j.eachShape(before, 0, func(at shape, keys int) { seen[at] = max(seen[at], keys) })
	same := true
	j.eachShape(arg, 0, func(at shape, keys int) { same = same && keys <= seen[at] })
	if same {
		return j.Join(before, types.Dynamic)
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
func (j *joiner) eachShape(t *types.Type, path uint64, visit func(at shape, keys int)) {
	if t = t.Static(); !t.HoldsMaps() || path >= maxShapePath {
		return
	}
	for _, record := range j.Records(t) {
		module, _ := record.Struct()
		visit(shape{path, module}, len(record.Fields()))
	}
	for _, tuple := range j.Tuples(t) {
		for i, element := range tuple.Elems {
			j.eachShape(element, path<<8+uint64(i)+2, visit)
		}
	}
	j.eachShape(j.Elements(t), path<<8+1, visit)
}

// isOpen recognises a map that may have any key, which no read can fail on.
func isOpen(t *types.Type) bool {
	record := t.Record()
	return record != nil && record.Rest() == types.Term && !slices.ContainsFunc(record.Fields(), func(field types.Field) bool {
		return field.Key == types.StructKey || field.Type.HoldsMaps()
	})
}
