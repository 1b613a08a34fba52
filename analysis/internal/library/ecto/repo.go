package ecto

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// repository has the functions that `use Ecto.Repo` defines.
var repository = library.Rules{
	"get get_by one":    reading(func(t *kinds.Context, row *types.Type) *types.Type { return t.Union(row, types.Nil) }),
	"get! get_by! one!": reading(func(_ *kinds.Context, row *types.Type) *types.Type { return row }),
	"all all_by":        reading(func(_ *kinds.Context, row *types.Type) *types.Type { return types.ListOf(row) }),
	"insert! reload!":   {Function: stored},
	"preload":           {Function: preload},
}

// reading makes the rule of a function that runs the queryable which is written in its call.
func reading(result func(t *kinds.Context, row *types.Type) *types.Type) library.Rule {
	return library.Rule{Function: func(c library.Checker, call syntax.Node, _ []*types.Type) *types.Type {
		if row := rowsOf(c, argument(call, 0)); row != nil {
			return result(c.Types(), row)
		}
		return types.Dynamic
	}}
}

// argument is Missing for a capture, whose arguments are not written.
func argument(call syntax.Node, i int) syntax.Node {
	if call.Kind() == syntax.FunctionRef {
		return syntax.Node{}
	}
	return call.Arguments().At(i)
}

// stored gives the struct as the database has it.
func stored(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) == 0 || args[0].Record() == nil {
		return types.Dynamic
	}
	if module, _ := args[0].Record().Struct(); schemaNamed(c, module) != nil {
		return types.Rebase(schemaNamed(c, module), args[0].Basis())
	}
	return types.Dynamic
}

func preload(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 {
		return types.Dynamic
	}
	return preloaded(c, args[0], argument(call, 1))
}
