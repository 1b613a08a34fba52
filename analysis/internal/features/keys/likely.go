package keys

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Much of an application handles a struct without a type that says so: a view gets it from a
// template, and a test from a factory. A rename takes such a spelling for the struct's field if
// nothing speaks against that, and one of these speaks for it:
//
//   - every map that is known to come there is that struct;
//   - nothing else in the project, nor a dependency, has a key of that name;
//   - the value is named after the struct, and is asked only for fields of it;
//   - it is one of several fields that a list, a pattern or an update asks for;
//   - it stands in a literal that is likely to fill the struct.

// evidence is what the project as a whole says of one struct's field.
type evidence struct {
	*graph
	class  *class
	own    *candidate
	rivals []*candidate
	// plainMaps has the keys of each other literal with the key, outside tests.
	plainMaps [][]names.Name
	// misleading are the names of values that the types show to be another struct with the key.
	misleading []names.Name
	// stored is the struct's definition if a library fills it from maps and stores it, or nil.
	stored *declare.Struct
	// sole says that nothing else has the key, and isOption that some code looks for it in a keyword list or a plain map.
	sole, isOption bool
}

// evidenceOn returns nil unless the class is a struct's field.
func (g *graph) evidenceOn(c *class) *evidence {
	if c.owner.module == 0 {
		return nil
	}
	e := &evidence{graph: g, class: c, stored: g.storedStruct(c)}
	for module, one := range g.candidates() {
		if module == c.owner.module {
			e.own = one
		} else {
			e.rivals = append(e.rivals, one)
		}
	}
	if e.own == nil {
		return nil
	}
	e.sole = e.rivals == nil && !g.q.Engine.Mentions(g.key.Name())
	for _, v := range g.vertices {
		e.weigh(v)
	}
	return e
}

// claims reports whether the evidence, which may be nil, gives a spelling to the class.
func (e *evidence) claims(v *vertex) bool {
	return e != nil && e.isFree(v) && (e.isLikelyRead(v) || e.isLikelyWrite(v))
}

func (e *evidence) weigh(v *vertex) {
	if isOwned(v) && !slices.Contains(v.owners, e.class.owner) {
		e.misleading = append(e.misleading, holderOf(v.Place))
	}
	if e.class.members[v] || v.File().ForTests || e.isFrozen(v) {
		return
	}
	e.isOption = e.isOption || isLookup(v) && v.Parent().Node.At(0).Kind() != syntax.Field
	if v.reads() || isRead(v.Place) {
		e.sole = e.sole && !isOwned(v)
	} else if !e.isFree(v) || !e.isLikelyWrite(v) {
		e.sole = false
		if _, keys := literalOf(v.Place); !isOwned(v) {
			e.plainMaps = append(e.plainMaps, keys)
		}
	}
}

// isFrozen recognises a file that records the past, as a migration does.
func (g *graph) isFrozen(v *vertex) bool {
	return slices.ContainsFunc(g.q.View(v.File()).Used(v.Statement.Scope.Module), func(used names.Name) bool { return library.Lookup(used).Use.Frozen })
}

var keywordModule = names.Of("Keyword")

// isLookup recognises `x[:key]` and Keyword's functions, which do not work on a struct.
func isLookup(v *vertex) bool {
	parent := v.Parent().Node
	return parent.Kind() == syntax.Index || parent.Kind() == syntax.RemoteCall && parent.At(0).Name() == keywordModule
}

func isRead(place query.Place) bool {
	parent := place.Parent().Node
	return (parent.Kind() == syntax.Field || parent.Kind() == syntax.Index) && parent.At(1) == place.Node
}

// isFree reports whether nothing ties a spelling to another map.
func (e *evidence) isFree(v *vertex) bool {
	if isOwned(v) && !slices.Equal(v.owners, []owner{e.class.owner}) || e.class.shared[v] || v.InType() || v.InQuote() {
		return false
	}
	return isOwned(v) || !slices.ContainsFunc(groupOf(v), func(other *vertex) bool {
		return other != v && !e.class.members[other] && (isOwned(other) || other.declares(false))
	})
}

func (e *evidence) isLikelyRead(v *vertex) bool {
	if v.File().ForTests && len(v.uses) == 0 && e.isAmongItsFields(v) {
		return true // `for field <- [...]`
	}
	if !v.reads() && !isRead(v.Place) || slices.ContainsFunc(v.uses, e.readsOtherShape) {
		return false
	}
	return e.class.members[v] || !isLookup(v) && (e.sole || e.isNamedAfterIt(v) || e.isAmongItsFields(v) || e.asksForIt(v.Place))
}

// isLikelyWrite leaves alone a map that the project reads as a map, outside tests.
func (e *evidence) isLikelyWrite(v *vertex) bool {
	isOthers := func(next *vertex) bool { return !e.class.members[next] }
	return (v.File().ForTests || !slices.ContainsFunc(v.edges, isOthers)) && e.fillsIt(v.Place)
}

// readsOtherShape recognises another struct, or a map with a key that the struct does not have, such as the row of a bare table.
func (e *evidence) readsOtherShape(use infer.KeyUse) bool {
	return slices.ContainsFunc(e.q.Records(use.Receiver), func(record *types.Record) bool {
		if module, isStruct := record.Struct(); isStruct {
			return module != e.class.owner.module && !library.Lookup(module).Placeholder
		}
		return slices.ContainsFunc(record.Fields(), func(field types.Field) bool {
			return !field.Optional && !query.Has(e.own.fields, field.Key)
		})
	})
}

// shortestTellingList is how many fields of one struct a list must have to be about that struct.
const shortestTellingList = 4

// isAmongItsFields recognises `Map.take(row, [:id, :name, :email, :city])`.
func (e *evidence) isAmongItsFields(v *vertex) bool {
	list := v.Parent().Node
	if list.Kind() != syntax.List || list.Len() < shortestTellingList {
		return false
	}
	var keys []names.Name
	for atom := range list.Children().Values() {
		if keys = append(keys, atom.Name()); atom.Kind() != syntax.Atom {
			return false
		}
	}
	return e.fitsItAlone(keys)
}
