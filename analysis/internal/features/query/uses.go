package query

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// KeyUses returns the uses of a key literal, or of one word of a ~w.
func (q *Query) KeyUses(key Place, word types.Key) []infer.KeyUse {
	uses := q.Trace(key.Statement.Function).Uses(key.Node)
	for _, fn := range ReadersOf(key.Statement) {
		uses = slices.Concat(uses, q.Trace(fn).Uses(key.Node))
	}
	return slices.DeleteFunc(q.judged(uses), func(use infer.KeyUse) bool { return use.Key != word })
}

// UsesIn returns the uses of the keys that an attribute lists.
func (q *Query) UsesIn(attribute *declare.Statement) (uses []infer.KeyUse) {
	for _, fn := range ReadersOf(attribute) {
		for _, use := range q.Trace(fn).Keys {
			if use.Node.Tree() == attribute.Tree {
				uses = append(uses, use)
			}
		}
	}
	return uses
}

// ReadersOf returns the functions that may read the attribute which a statement sets, as a list of keys.
func ReadersOf(s *declare.Statement) (readers []*declare.Function) {
	set := s.Tree.Root()
	if set.Kind() != syntax.Attribute || s.Function == nil || s.Function.Kind != declare.Script {
		return nil
	}
	carriers := map[names.Name]bool{set.Name(): true}
	reads := func(clause *declare.Clause) bool {
		return clause.Statement.Tree.Root().Contains(func(n syntax.Node) bool { return n.Kind() == syntax.Attribute && n.Len() == 0 && carriers[n.Name()] })
	}
	for _, clause := range s.Function.Clauses {
		if root := clause.Statement.Tree.Root(); root.Kind() == syntax.Attribute && reads(clause) {
			carriers[root.Name()] = true
		}
	}
	for _, fn := range s.Function.Module.Functions {
		if fn != s.Function && slices.ContainsFunc(fn.Clauses, reads) {
			readers = append(readers, fn)
		}
	}
	return readers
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
