package keys

import (
	"regexp"
	"slices"
	"strings"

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
//   - it is one of a long list of the struct's fields, which is taken from a value;
//   - a test passes it, with only fields of the struct, to a call that names the struct.

// evidence is what the project as a whole says of one struct's field.
type evidence struct {
	*graph
	class  *class
	fields *types.Record
	// noun is the struct's name as a variable would spell it, or "" if another struct with the key has it too.
	noun string
	// sole says that nothing else has the key, and isOption that some code looks for it in a keyword list or a plain map.
	sole, isOption bool
}

// evidenceOn returns nil unless the class is a struct's field.
func (g *graph) evidenceOn(c *class) *evidence {
	if c.owner.module == 0 {
		return nil
	}
	definition := g.q.View(g.vertices[0].File()).Struct(c.owner.module)
	if definition == nil || definition.Frame.Record() == nil {
		return nil
	}
	e := &evidence{graph: g, class: c, fields: definition.Frame.Record(), noun: nounOf(c.owner.module), sole: !g.q.Engine.Mentions(g.key.Name())}
	for _, v := range g.vertices {
		e.weigh(v)
	}
	return e
}

// claims reports whether the evidence, which may be nil, gives a spelling to the class.
func (e *evidence) claims(v *vertex) bool {
	return e != nil && e.isFree(v) && (e.isLikelyRead(v) || v.Node.Has(syntax.Keyword) && e.isLikelyArgument(v.Place))
}

// nounOf returns media_item for MyApp.MediaItem.
func nounOf(module names.Name) string {
	alias := module.Alias()
	return strings.ToLower(wordStart.ReplaceAllString(alias[strings.LastIndexByte(alias, '.')+1:], "${1}_$2"))
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

func (e *evidence) weigh(v *vertex) {
	if e.class.members[v] || v.File().ForTests || e.isFrozen(v) {
		return
	}
	for _, other := range v.owners {
		if other != e.class.owner && other.module != 0 && nounOf(other.module) == e.noun {
			e.noun = ""
		}
	}
	e.isOption = e.isOption || isLookup(v) && v.Parent().Node.At(0).Kind() != syntax.Field
	e.sole = e.sole && !isOwned(v) && !v.InType() && (v.reads() || isRead(v.Place))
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
	if !v.reads() && !isRead(v.Place) || slices.ContainsFunc(v.uses, e.readsOtherShape) {
		return false
	}
	return e.class.members[v] || !isLookup(v) && (e.sole || e.isNamedAfterIt(v) || e.isAmongItsFields(v))
}

// readsOtherShape recognises a map with a key that the struct does not have, such as the row of a bare table.
func (e *evidence) readsOtherShape(use infer.KeyUse) bool {
	return slices.ContainsFunc(e.q.Records(use.Receiver), func(record *types.Record) bool {
		_, isStruct := record.Struct()
		return !isStruct && slices.ContainsFunc(record.Fields(), func(field types.Field) bool {
			return !field.Optional && !query.Has(e.fields, field.Key)
		})
	})
}

// names reports whether a word, or its end, is the struct's noun in the singular or the plural.
func (e *evidence) names(word string) bool {
	word = strings.TrimRight(word, "!?0123456789")
	return e.noun != "" && slices.ContainsFunc([]string{"", "s", "es"}, func(ending string) bool {
		return word == e.noun+ending || strings.HasSuffix(word, "_"+e.noun+ending)
	})
}

// holderName returns `user` for `user` and for `post.user`, and else 0.
func holderName(n syntax.Node) names.Name {
	switch n.Kind() {
	case syntax.Var:
		return n.Name()
	case syntax.Field:
		return n.At(1).Name()
	default:
		return 0
	}
}

func (e *evidence) isNamedAfterIt(v *vertex) bool {
	holder := holderName(v.Parent().Node.At(0))
	if !isRead(v.Place) || holder == 0 || !e.names(holder.String()) {
		return false
	}
	return !v.Statement.Tree.Root().Contains(func(n syntax.Node) bool {
		return n.Kind() == syntax.Field && holderName(n.At(0)) == holder && !query.Has(e.fields, types.AtomKey(n.At(1).Name()))
	})
}

// isLikelyArgument recognises `insert(:user, name: "Ann")` and `user_fixture(%{name: "Ann"})`.
func (e *evidence) isLikelyArgument(key query.Place) bool {
	entry := key.Parent()
	literal := entry.Parent()
	call := literal.Parent().Node
	if !key.File().ForTests || e.isOption || entry.Node.At(0) != key.Node || literal.InPattern() || call.Kind() != syntax.Call && call.Kind() != syntax.RemoteCall {
		return false
	}
	for sibling := range literal.Node.Children().Values() {
		if !query.Has(e.fields, types.AtomKey(sibling.At(0).Name())) {
			return false
		}
	}
	first, function := call.Arguments().At(0), strings.TrimSuffix(call.Name().String(), "_fixture")
	return e.names(function) || first.Kind() == syntax.Atom && e.names(first.Name().String())
}

// shortestTellingList is how many fields of one struct a list must have to be about that struct.
const shortestTellingList = 4

// isAmongItsFields recognises `Map.take(row, [:id, :name, :email, :city])`.
func (e *evidence) isAmongItsFields(v *vertex) bool {
	list := v.Parent().Node
	if list.Kind() != syntax.List || list.Len() < shortestTellingList {
		return false
	}
	return !slices.ContainsFunc(slices.Collect(list.Children().Values()), func(n syntax.Node) bool {
		return n.Kind() != syntax.Atom || !query.Has(e.fields, types.AtomKey(n.Name()))
	})
}
