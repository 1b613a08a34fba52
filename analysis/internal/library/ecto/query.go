package ecto

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The language of queries, in which only what is pinned is Elixir.

// macroWords build a query from another.
const macroWords = `where or_where order_by prepend_order_by group_by having or_having limit offset distinct lock preload join
	select select_merge update windows with_cte recursive_ctes`

var queryRules = library.Rules{
	"from " + macroWords: {Macro: query},
	"first last reverse_order union union_all except except_all intersect intersect_all": onFirst(
		func(c library.Checker, _ syntax.Node, first *types.Type) *types.Type {
			return asQuery(c.Types(), first)
		}),
	"exclude": onFirst(exclude),
}

var (
	nameAssoc       = names.Of("assoc")
	nameFragment    = names.Of("fragment")
	nameFrom        = names.Of("from")
	nameJoin        = names.Of("join")
	nameOn          = names.Of("on")
	namePreload     = names.Of("preload")
	nameSelect      = names.Of("select")
	nameSelectMerge = names.Of("select_merge")
	nameUpdate      = names.Of("update")
	moduleKernel    = names.Module("Kernel")

	macros = names.Words(macroWords)
	joins  = names.Words("join inner_join left_join right_join full_join cross_join inner_lateral_join left_lateral_join cross_lateral_join")
	// These take the names of the first binding's fields: alone, after a direction, or as keys.
	orderings = names.Words("order_by prepend_order_by group_by distinct")
	filters   = names.Words("where or_where having or_having")
)

// builder reads one macro.
type builder struct {
	library.Checker
	// source is the row of the first binding, which need not have a name.
	source   *types.Type
	bindings []binding
	// joined is the row of the latest join, which the keywords `on` and `as` speak of. It is nil before the first.
	joined *types.Type
	// values has the type of each field that was read.
	values  map[syntax.Node]*types.Type
	changes []types.Field
}

// isQuery recognises a call of one of the macros that build a query.
func isQuery(c library.Checker, n syntax.Node) bool {
	if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall || n.Name() != nameFrom && !macros[n.Name()] {
		return false
	}
	module, _ := c.Callee(n)
	return module == moduleQuery
}

// query checks the fields that a query names, and the code that it interpolates.
func query(c library.Checker, n syntax.Node) *types.Type {
	args := n.Arguments()
	source, written := args.At(0), syntax.Node{}
	switch {
	case n.Name() == nameFrom && source.IsOp(syntax.OpIn):
		written, source = source.At(0), source.At(1)
	case n.Name() == nameJoin:
		written = args.At(2)
	case n.Name() != nameFrom && args.Len() == 3:
		written = args.At(1)
	}
	queryable := c.Check(source)
	b := &builder{Checker: c, source: sourceOf(c, source, queryable), values: map[syntax.Node]*types.Type{}}
	b.bindAll(written, queryable)
	switch n.Name() {
	case nameFrom:
		b.options(args.At(1))
	case nameJoin:
		b.clause(nameJoin, args.At(3))
		b.options(args.At(4))
	default:
		b.clause(n.Name(), args.Last())
	}
	return c.Types().Evaluate(queryRule, queryable, types.MapOf(types.MapSpec{Fields: b.changes}))
}

func (b *builder) change(key types.Key, t *types.Type) {
	b.changes = append(b.changes, types.Field{Key: key, Type: t})
}

// options reads the keywords of from, or of join.
func (b *builder) options(list syntax.Node) {
	if list.Kind() != syntax.List && list.Kind() != syntax.Missing {
		b.change(selectKey, types.Dynamic)
	}
	var preloads []syntax.Node
	for entry := range literalEntries(list) {
		if b.clause(entry.At(0).Name(), entry.At(1)); entry.At(0).Name() == namePreload {
			preloads = append(preloads, entry.At(1))
		}
	}
	if preloads != nil {
		b.change(preloadKey, preloadsIn(preloads...))
	}
}

// clause reads one part of a query.
func (b *builder) clause(kind names.Name, n syntax.Node) {
	if joins[kind] {
		b.join(n)
		return
	}
	b.expression(n, library.Passes)
	switch {
	case kind == nameAs:
		b.name(n)
	case filters[kind]:
		nameEntries(b, n, b.source, library.Passes)
	case kind == nameOn && b.joined != nil:
		nameEntries(b, n, b.joined, library.Passes)
	case orderings[kind]:
		b.ordering(n)
	case kind == nameUpdate:
		nameUpdates(b, n, b.source)
	case kind == namePreload:
		namePreloads(b, n, b.source, library.Raises)
		b.change(preloadKey, preloadsIn(n))
	case kind == nameSelect:
		b.selection(n)
	case kind == nameSelectMerge:
		b.change(mergeKey, b.selected(n))
	}
}

// join reads `row in Schema`, `row in assoc(other, :name)` or `row in ^query`.
func (b *builder) join(n syntax.Node) {
	if b.joined = types.Dynamic; !n.IsOp(syntax.OpIn) {
		b.expression(n, library.Passes)
		return
	}
	switch source := n.At(1); {
	case source.Kind() == syntax.Alias, source.Kind() == syntax.String, source.Kind() == syntax.Var && b.Module(source) != 0:
		b.joined = sourceOf(b, source, b.Check(source))
	case source.Kind() == syntax.Call && source.Name() == nameAssoc && b.rowOf(source.At(1)) != nil && source.At(2).Kind() == syntax.Atom:
		owner := b.rowOf(source.At(1))
		nameAll(b, source.At(2), owner, library.Passes)
		b.joined = related(b.Types(), owner, source.At(2).Name())
	default:
		b.expression(source, library.Passes)
	}
	b.bind(n.At(0), b.joined)
}

func (b *builder) ordering(n syntax.Node) {
	switch {
	case n.Kind() == syntax.List:
		for element := range n.Children().Values() {
			b.ordering(element)
		}
	case n.Kind() == syntax.Tuple:
		b.ordering(n.At(1))
	case n.Kind() == syntax.Atom && !b.Types().Subtype(types.AtomKey(n.Name()).Type(), types.Boolean):
		nameAll(b, n, b.source, library.Passes|library.MayBeStored)
	}
}

// nameUpdates checks `set: [name: value], inc: [count: 1]`.
func nameUpdates(c library.Checker, n syntax.Node, row *types.Type) {
	for i := 0; n.Kind() == syntax.List && i < n.Len(); i++ {
		nameEntries(c, n.At(i).At(1), row, library.Passes)
	}
}

// expression walks a part of a query. A table may have columns that its schema lacks, such as one
// for text search. Those are expected in a fragment, and elsewhere if a migration adds them.
func (b *builder) expression(n syntax.Node, lack library.Lack) {
	switch {
	case n.Kind() == syntax.Unary && n.Op() == syntax.OpPin:
		b.Check(n.At(0))
	case n.Kind() == syntax.Field && b.rowOf(n.At(0)) != nil:
		b.values[n] = b.Read(n, b.rowOf(n.At(0)), lack|library.MayBeStored)
	case isQuery(b, n):
		// A nested query has bindings of its own.
		query(b.Checker, n)
	case buildsQuery(b, n):
		b.Skim(n)
	case n.Kind() != syntax.Fn && n.Kind() != syntax.Capture:
		if field := n.At(0); isComparison(n) && field.Kind() == syntax.Field && b.rowOf(field.At(0)) != nil {
			b.Choose(b.rowOf(field.At(0)), field.At(1).Name(), n.At(1))
		}
		if n.Kind() == syntax.Call && n.Name() == nameFragment {
			lack = library.MayExist
		}
		for child := range n.Children().Values() {
			b.expression(child, lack)
		}
	}
}

func isComparison(n syntax.Node) bool {
	return n.Kind() == syntax.Binary && n.Op() >= syntax.OpEqual && n.Op() <= syntax.OpIn
}

// buildsQuery recognises a call that may bind the same names anew: a macro of the
// project's, a function that makes a subquery, or what starts from an `in`.
func buildsQuery(c library.Checker, n syntax.Node) bool {
	if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall {
		return false
	}
	module, defined := c.Callee(n)
	return defined && module != moduleQuery && module != moduleKernel || n.Name() == nameFrom
}

// exclude forgets what a query selects, unless it names another part.
func exclude(c library.Checker, call syntax.Node, queryable *types.Type) *types.Type {
	if part := argument(call, 1); part.Kind() == syntax.Atom && part.Name() != nameSelect {
		return asQuery(c.Types(), queryable)
	}
	return c.Types().Evaluate(queryRule, queryable, types.MapOf(types.MapSpec{Fields: []types.Field{{Key: selectKey, Type: types.Dynamic}}}))
}
