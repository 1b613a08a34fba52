package flow

import (
	"maps"
	"slices"

	"mapls/analysis/internal/types"
)

// A gathered map, such as a page's assigns, has hundreds of writers that each know a few of its keys. As
// shapes of their own they would soon be too many, so they grow key by key, as do the structs that hold one.

// maxGatheredDepth is how many gathered maps are followed, one within another.
const maxGatheredDepth = 5

func holdsGathered(record *types.Record) bool {
	if _, isStruct := record.Struct(); !isStruct {
		return record.Basis().IsGathered()
	}
	return slices.ContainsFunc(record.Fields(), func(field types.Field) bool {
		return field.Type.Record() != nil && field.Type.Record().Basis().IsGathered()
	})
}

// gatheredAmong returns the maps of some values, if one of them is gathered and all are the same struct or none.
func (j *joiner) gatheredAmong(values []*types.Type) (records []*types.Record) {
	if !slices.ContainsFunc(values, func(t *types.Type) bool {
		return !t.RestsOnCode() && t.HoldsMaps() && slices.ContainsFunc(j.Records(t), holdsGathered)
	}) {
		return nil
	}
	for _, t := range values {
		j.Refill()
		records = append(records, j.Records(t)...)
	}
	first, _ := records[0].Struct()
	if slices.ContainsFunc(records, func(record *types.Record) bool {
		module, _ := record.Struct()
		return module != first
	}) {
		return nil
	}
	return records
}

// growGathered is grow for such maps, which are those of before and of what has arrived.
func (j *joiner) growGathered(before *types.Type, arrived []*types.Type, records []*types.Record, round int) *types.Type {
	if j.depth++; j.depth > maxGatheredDepth {
		j.depth--
		return types.Dynamic
	}
	earlier := len(j.Records(before))
	var spec types.MapSpec
	keys, whole := map[types.Key]*gatheredKey{}, 0
	for i, record := range records {
		isWhole := record.Rest().IsNone() && len(record.Domains()) == 0 && !record.Listed()
		if basis := record.Basis(); basis.IsGathered() {
			spec.Basis = types.Weaker(spec.Basis, basis)
		}
		if isWhole {
			whole++
		} else {
			spec.Rest = types.Dynamic
		}
		for _, field := range record.Fields() {
			if keys[field.Key] == nil {
				keys[field.Key] = &gatheredKey{Field: types.Field{Key: field.Key, Type: types.None}}
			}
			keys[field.Key].add(field, i < earlier, isWhole)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		field := keys[key].Field
		field.Origins = types.UniteOrigins(keys[key].origins)
		field.Type, field.Optional = j.growField(field.Type, keys[key].arrived, round), field.Optional || keys[key].inWhole < whole
		spec.Fields = append(spec.Fields, field)
	}
	j.depth--
	if _, isStruct := records[0].Struct(); isStruct {
		spec = types.MapSpec{Base: records[slices.IndexFunc(records, holdsGathered)], Fields: spec.Fields}
	}
	after := types.MapOf(spec)
	for _, t := range append(slices.Clip(arrived), before) {
		if j.Refill(); t.Static() != t {
			after = j.Join(after, types.Dynamic)
		}
		if j.Overlaps(t.Static(), types.Nil) {
			after = j.OrNil(after)
		}
	}
	return after
}

// gatheredKey is one key of the maps that are being merged. Its Type is that which the slot had.
type gatheredKey struct {
	types.Field
	arrived []*types.Type
	origins []*types.Origins
	// inWhole counts the maps that have it, among those whose keys are all known.
	inWhole int
}

func (k *gatheredKey) add(field types.Field, isEarlier, isWhole bool) {
	if k.Optional = k.Optional || field.Optional; len(k.origins) == 0 || k.origins[len(k.origins)-1] != field.Origins {
		k.origins = append(k.origins, field.Origins)
	}
	if isWhole {
		k.inWhole++
	}
	if isEarlier && k.Type.IsNone() {
		k.Type = field.Type
	} else if field.Type.Fingerprint() != k.Type.Fingerprint() && !field.Type.IsNone() {
		k.arrived = append(k.arrived, field.Type)
	}
}

// growField also keeps plain values, such as numbers, which the editor shows.
func (j *joiner) growField(before *types.Type, arrived []*types.Type, round int) *types.Type {
	const deepestPlain = 2
	if len(arrived) == 0 {
		return before
	}
	if before.IsNone() {
		round = 0
	}
	isRich := func(t *types.Type) bool {
		return t.HoldsMaps() || t.HoldsDynamic() || t.Depth() > deepestPlain || j.Overlaps(t, types.Function)
	}
	if j.Refill(); isRich(before) || slices.ContainsFunc(arrived, isRich) {
		return j.grow(before, arrived, round)
	}
	after := j.Join(before, j.UnionAll(arrived))
	if round >= maxRounds && after.Hash() != before.Hash() {
		return types.Dynamic
	}
	if round > 0 && after.Hash() != before.Hash() {
		return j.Widen(after, deepestPlain)
	}
	return after
}
