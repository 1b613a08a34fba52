package ecto

import (
	"strings"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// repository has the functions that `use Ecto.Repo` defines.
var repository = library.Rules{
	"get get_by one":    reading(func(t *kinds.Context, row *types.Type) *types.Type { return t.Join(row, types.Nil) }),
	"get! get_by! one!": reading(func(_ *kinds.Context, row *types.Type) *types.Type { return row }),
	"all all_by":        reading(func(_ *kinds.Context, row *types.Type) *types.Type { return types.ListOf(row) }),
	"stream":            reading(func(_ *kinds.Context, row *types.Type) *types.Type { return types.DynamicOf(types.ListOf(row)) }),

	"insert update insert_or_update delete":             storing(savedOrRefused),
	"insert! update! insert_or_update! delete! reload!": storing(func(c library.Checker, _ syntax.Node, first *types.Type) *types.Type { return saved(c, first) }),

	"insert_all":  onFirst(insertAll),
	"aggregate":   onFirst(aggregate),
	"update_all":  onFirst(updateAll),
	"preload":     onFirst(preload),
	"transaction": {Function: transaction, Applies: []int{0}},
}

// reading makes the rule of a function that runs a queryable.
func reading(result func(t *kinds.Context, row *types.Type) *types.Type) library.Rule {
	return onFirst(func(c library.Checker, call syntax.Node, queryable *types.Type) *types.Type {
		if strings.Contains(call.Name().String(), "_by") {
			nameEntries(c, argument(call, 1), sourceOf(c, argument(call, 0), queryable), library.Raises)
		}
		if row := rowsOf(c.Types(), queryable); !row.IsDynamic() {
			return result(c.Types(), row)
		}
		return types.Dynamic
	})
}

func aggregate(c library.Checker, call syntax.Node, queryable *types.Type) *types.Type {
	if field := argument(call, 2); field.Kind() == syntax.Atom {
		nameAll(c, field, sourceOf(c, argument(call, 0), queryable), library.Passes)
	}
	return types.Dynamic
}

func updateAll(c library.Checker, call syntax.Node, queryable *types.Type) *types.Type {
	nameUpdates(c, argument(call, 1), sourceOf(c, argument(call, 0), queryable))
	return types.Dynamic
}

func preload(c library.Checker, call syntax.Node, rows *types.Type) *types.Type {
	row, doubt := rowFor(c, structsIn(c.Types(), rows), preloadedWords(c, argument(call, 1)))
	namePreloads(c, argument(call, 1), row, doubt)
	return c.Types().Evaluate(preloadRule, rows, preloadsIn(argument(call, 1)))
}

var atomError = types.AtomKey(names.Of("error")).Type()

// transaction runs a Multi, or a function, which may roll back with any reason.
func transaction(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	t := c.Types()
	switch work := argument(call, 0); {
	case len(args) == 0:
	case args[0] != nil && args[0].Record() != nil && moduleOf(args[0].Record()) == moduleMulti:
		failed := types.TupleOf(atomError, types.Dynamic, types.Dynamic, types.Dynamic)
		return t.Union(library.Result(c, changesOf(t, args[0]), types.None), failed)
	case work.Kind() == syntax.Fn && work.At(0).At(0).Len() == 0:
		return library.Result(c, c.Apply(0), types.Dynamic)
	}
	return types.Dynamic
}

var (
	nameConflictTarget = names.Of("conflict_target")
	nameOnConflict     = names.Of("on_conflict")
	nameReturning      = names.Of("returning")
)

// storing makes the rule of a function that writes one row.
func storing(then result) library.Rule {
	return onFirst(func(c library.Checker, call syntax.Node, subject *types.Type) *types.Type {
		if options := argument(call, 1); options.Kind() == syntax.List {
			nameOptions(c, options, dataOf(c, subject))
		}
		return then(c, call, subject)
	})
}

func insertAll(c library.Checker, call syntax.Node, queryable *types.Type) *types.Type {
	row, entries := sourceOf(c, argument(call, 0), queryable), argument(call, 1)
	if isQuery(c, entries) {
		nameEntries(c, writtenSelect(entries), row, library.Raises)
	}
	for i := 0; entries.Kind() == syntax.List && i < entries.Len(); i++ {
		nameEntries(c, entries.At(i), row, library.Raises)
	}
	nameOptions(c, argument(call, 2), row)
	return types.Dynamic
}

// nameOptions checks the fields in `conflict_target: [:email], on_conflict: {:replace, [:name]}`.
func nameOptions(c library.Checker, options syntax.Node, row *types.Type) {
	nameAll(c, options.Entry(nameConflictTarget), row, library.Passes)
	if returning := options.Entry(nameReturning); returning.Kind() != syntax.Atom {
		nameAll(c, returning, row, library.Passes)
	}
	if action := options.Entry(nameOnConflict); action.Kind() == syntax.Tuple {
		nameAll(c, action.At(1), row, library.Passes)
	} else {
		nameUpdates(c, action, row)
	}
}
