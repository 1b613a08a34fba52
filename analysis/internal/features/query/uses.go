package query

import (
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// KeyUses returns the uses of a key literal, with the help of the function's
// callers if the function alone does not know the map.
func (q *Query) KeyUses(key Place) []infer.KeyUse {
	fn := key.Statement.Function
	uses := q.judged(q.Trace(fn).Uses(key.Node))
	if !slices.ContainsFunc(uses, func(use infer.KeyUse) bool { return use.Unknown }) {
		return uses
	}
	if lifted := q.Lifted(fn).Uses(key.Node); slices.ContainsFunc(lifted, func(use infer.KeyUse) bool { return len(use.Origins.All()) > 0 }) {
		return q.judged(lifted)
	}
	return uses
}

// judged also marks as unknown a map that is known to have the key only because
// other code asked for it.
func (q *Query) judged(uses []infer.KeyUse) []infer.KeyUse {
	uses = slices.Clone(uses)
	for i, use := range uses {
		uses[i].Unknown = use.Unknown || slices.ContainsFunc(q.Records(use.Receiver), func(record *types.Record) bool {
			_, isStruct := record.Struct()
			field, _ := record.Field(use.Key)
			origins := field.Origins.All()
			return !isStruct && len(origins) > 0 && !slices.ContainsFunc(origins, func(origin types.Origin) bool { return !q.OnlyAsks(origin) })
		})
	}
	return uses
}

// OnlyAsks recognises a spelling that needs the key to be there already: in a
// pattern, after a dot or in an update. It defines nothing.
func (q *Query) OnlyAsks(origin types.Origin) bool {
	place, ok := q.Locate(origin)
	if !ok || place.InType() {
		return false
	}
	if entry, inMap := place.Entry(); inMap {
		return entry.Map.Kind() == syntax.MapUpdate || place.InPattern()
	}
	return place.Parent().Node.Kind() == syntax.Field
}
