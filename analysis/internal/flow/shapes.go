package flow

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/types"
)

// A server's callbacks return its state in many variations. These keep them down to one shape.

func isWhole(record *types.Record) bool { return record.Rest().IsNone() && len(record.Fields()) > 0 }

func (j *joiner) showsWholeMap(t *types.Type) bool { return slices.ContainsFunc(j.Records(t), isWhole) }

// withOpenMapsUnknown takes each plain map that may have any key for a value that is not known.
// Beside a whole map it is most likely that very map, after a function that says only `map`.
func (j *joiner) withOpenMapsUnknown(arrived []*types.Type) (all []*types.Type) {
	for _, t := range arrived {
		records := j.Records(t)
		// A typespec that offers a choice means it.
		if !slices.ContainsFunc(records, mayHaveAnyKey) || len(records) > 1 && t.Basis().Is(types.Typespec) && j.AnyStruct(t) {
			all = append(all, t)
			continue
		}
		rest := j.Without(t, types.Map)
		for _, record := range records {
			if mayHaveAnyKey(record) {
				all = append(all, types.DynamicOf(record.Type()))
			} else {
				rest = j.Union(rest, record.Type())
			}
		}
		if !rest.IsNone() {
			all = append(all, rest)
		}
	}
	return all
}

func mayHaveAnyKey(record *types.Record) bool {
	_, isStruct := record.Struct()
	return !isStruct && (record.Rest() == types.Term || record.Rest().IsDynamic())
}

// fewShapes is how many maps a slot keeps apart, though they have the same keys.
const fewShapes = 2

// mergeAlike joins, field by field, the maps that have the same keys and are the same struct or none.
func (j *joiner) mergeAlike(t *types.Type) *types.Type {
	records := j.Records(t)
	if len(records) <= fewShapes {
		return t
	}
	var merged []*types.Record
	for _, record := range records {
		if at := slices.IndexFunc(merged, func(other *types.Record) bool { return areAlike(record, other) }); at >= 0 {
			merged[at] = j.merge(merged[at], record)
		} else {
			merged = append(merged, record)
		}
	}
	if len(merged) == len(records) {
		return t
	}
	result := j.Without(t.Static(), types.Map)
	for _, record := range merged {
		result = j.Union(result, record.Type())
	}
	if bound := t.DynamicBound(); bound != nil {
		return j.Union(result, types.DynamicOf(bound))
	}
	return result
}

func areAlike(a, b *types.Record) bool {
	own, _ := a.Struct()
	other, _ := b.Struct()
	return own == other && isWhole(a) && isWhole(b) && len(a.Domains())+len(b.Domains()) == 0 && a.Listed() == b.Listed() &&
		slices.EqualFunc(a.Fields(), b.Fields(), func(x, y types.Field) bool { return x.Key == y.Key })
}

func (j *joiner) merge(a, b *types.Record) *types.Record {
	var differing []types.Field
	for i, field := range a.Fields() {
		if other := b.Fields()[i]; other.Type.Fingerprint() != field.Type.Fingerprint() || other.Optional != field.Optional || other.Origins != field.Origins {
			field.Type, field.Optional, field.Origins = j.Join(field.Type, other.Type), field.Optional || other.Optional, field.Origins.Union(other.Origins)
			differing = append(differing, field)
		}
	}
	return cmp.Or(types.MapOf(types.MapSpec{Base: a, Fields: differing, Basis: types.Weaker(a.Basis(), b.Basis())}).Record(), a)
}
