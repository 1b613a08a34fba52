package keys

import (
	"slices"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/types"
)

// clashes reports whether some map that has the class's key has the new key too.
func (g *graph) clashes(c *class, newKey types.Key) bool {
	for _, v := range g.vertices {
		if c.members[v] && (hasSibling(v.Spelling, newKey) || g.receiverHas(v, c, newKey)) {
			return true
		}
	}
	if c.owner.module != 0 {
		return false
	}
	// A map may gain the other key later, far from any spelling of this one.
	seen := map[*types.Type]bool{}
	for _, fn := range g.functions {
		for _, t := range g.q.Trace(fn).Types {
			if t == nil || seen[t] || !t.HoldsMaps() {
				continue
			}
			seen[t] = true
			if slices.ContainsFunc(g.q.Records(t), func(r *types.Record) bool { return query.Has(r, newKey) && g.holds(r, c) }) {
				return true
			}
		}
	}
	return false
}

func hasSibling(spelling Spelling, key types.Key) bool {
	entry, _ := spelling.Entry()
	for pair := range entry.Map.Children().Values() {
		if sibling, ok := spelling.To(query.PairKey(pair)).Key(); ok && sibling == key {
			return true
		}
	}
	return false
}

func (g *graph) receiverHas(v *vertex, c *class, key types.Key) bool {
	if v.defines {
		return len(FieldOrigins(g.q, v.Place, c.owner.module, key)) > 0
	}
	for _, use := range v.uses {
		if slices.ContainsFunc(g.q.Records(use.Receiver), func(r *types.Record) bool { return query.Has(r, key) }) {
			return true
		}
	}
	return false
}

// holds reports whether a record's field is the class's key.
func (g *graph) holds(record *types.Record, c *class) bool {
	field, named := record.Field(g.key)
	return named && slices.ContainsFunc(field.Origins.All(), func(origin types.Origin) bool { return c.members[g.byOrigin[origin]] })
}
