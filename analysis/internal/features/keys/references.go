package keys

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/infer"
)

// References returns the uses of a key, in one file if only is set. They follow
// the value: a helper that reads two unrelated maps is a use of both keys, and
// does not make one a use of the other.
func References(q *query.Query, key Spelling, only *declare.File) []query.Reference {
	g := newGraph(q, key.Key, only)
	start := g.start(key)

	// Walk back to where the key was introduced, and across to the same key's
	// other introductions, such as the declared field that a literal fills.
	sources := spread([]*vertex{start}, func(from, to *vertex) bool {
		return len(from.owners) == 0 && (from.reads() || !to.reads())
	})
	owners := ownersOf(sources)
	for _, v := range g.vertices {
		if v.ownedByAny(owners) && !slices.Contains(sources, v) {
			sources = append(sources, v)
		}
	}
	sources = spread(sources, func(from, to *vertex) bool {
		return len(to.owners) == 0 && !to.reads() && len(from.owners) <= 1 && (!from.reads() || len(from.owners) == 1)
	})
	all := spread(sources, func(from, to *vertex) bool {
		return to.reads() && len(to.owners) == 0 && len(from.owners) <= 1
	})

	var found []query.Reference
	for _, v := range all {
		if only == nil || v.File() == only {
			found = append(found, query.Reference{Location: v.Name, Declares: v.declares(len(owners) > 0), Writes: v.writes()})
		}
	}
	return query.SortedReferences(found)
}

// start returns the vertex under the cursor, which a scan misses if it is in a dependency.
func (g *graph) start(key Spelling) *vertex {
	if v := g.byName[key.Name]; v != nil && g.q.Editable(key.File()) {
		return v
	}
	v := g.add(key)
	g.explain(v)
	if len(v.owners) == 0 && !g.q.Editable(key.File()) {
		v.owners = []owner{{foreign: key.Statement.Origin(key.Node)}}
	}
	return v
}

func (v *vertex) declares(owned bool) bool {
	if owned {
		return v.defines
	}
	return v.InType() || len(v.uses) > 0 && !v.reads()
}

func (v *vertex) writes() bool {
	return v.defines || slices.ContainsFunc(v.uses, func(use infer.KeyUse) bool { return use.Write || use.Receiver == nil })
}
