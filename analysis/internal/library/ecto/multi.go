package ecto

import (
	"cmp"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A Multi's type has the results of its steps so far, by their names.

var changesKey = types.StringKey(names.Of("changes"))

var multiRules = library.Rules{
	"new":                                   {Function: func(library.Checker, syntax.Node, []*types.Type) *types.Type { return multiWith(types.EmptyMap) }},
	"insert update delete insert_or_update": step(saved),
	"one":                                   step(func(c library.Checker, query *types.Type) *types.Type { return uncertain(c, rowsOf(c.Types(), query)) }),
	"all":                                   step(func(c library.Checker, query *types.Type) *types.Type { return types.ListOf(rowsOf(c.Types(), query)) }),
	"insert_all update_all delete_all exists? error": step(func(library.Checker, *types.Type) *types.Type { return types.Dynamic }),
	"put":                  {Function: put},
	"run":                  {Function: run, Applies: []int{2}},
	"inspect":              onFirst(func(_ library.Checker, _ syntax.Node, multi *types.Type) *types.Type { return multi }),
	"merge append prepend": {Function: combine, Applies: []int{1}},
}

func multiWith(changes *types.Type) *types.Type {
	return library.Carrier(moduleMulti, types.Field{Key: changesKey, Type: changes})
}

func uncertain(c library.Checker, row *types.Type) *types.Type {
	return types.DynamicOf(c.Types().Upper(c.Types().Join(c.Types().Erase(row), types.Nil)))
}

var changesRule = &kinds.Rule{Name: "changes", Ground: func(t *kinds.Context, multi *types.Type, _ []*types.Type) *types.Type {
	changes := eachRecord(t, multi, func(record *types.Record) *types.Type { return cmp.Or(carried(record, changesKey), types.Dynamic) })
	// A step that is added under a condition is read under the same one.
	return t.Picked(changes)
}}

func changesOf(t *kinds.Context, multi *types.Type) *types.Type {
	return t.Evaluate(changesRule, multi)
}

// withStep returns the Multi that is the first argument, with a result under the name that is the second.
func withStep(c library.Checker, call syntax.Node, args []*types.Type, value *types.Type) *types.Type {
	if value.IsNone() {
		value = types.Dynamic
	}
	if name := argument(call, 1); name.Kind() == syntax.Atom {
		c.Entry(name, value)
	}
	return multiWith(c.Types().Override(changesOf(c.Types(), args[0]), args[1], value))
}

// step makes the rule of an operation on a value, or on what a function makes of the changes so far.
func step(result func(c library.Checker, subject *types.Type) *types.Type) library.Rule {
	return library.Rule{Applies: []int{2}, Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		if len(args) < 3 {
			return types.Dynamic
		}
		subject := args[2]
		if subject == nil {
			subject = c.Apply(2, changesOf(c.Types(), args[0]))
		}
		return withStep(c, call, args, result(c, subject))
	}}
}

func put(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 3 {
		return types.Dynamic
	}
	return withStep(c, call, args, args[2])
}

var succeeded = types.TupleOf(types.AtomKey(names.Of("ok")).Type(), types.Term)

func run(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 3 {
		return types.Dynamic
	}
	t, value := c.Types(), types.Dynamic
	if args[2] == nil {
		value = t.TupleElement(t.Intersect(c.Apply(2, types.Dynamic, changesOf(t, args[0])), succeeded), 1)
	}
	return withStep(c, call, args, value)
}

// combine adds the steps of another Multi, whose names are left unknown.
func combine(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 {
		return types.Dynamic
	}
	changes := changesOf(c.Types(), args[0])
	if args[1] == nil {
		c.Apply(1, changes)
	}
	return multiWith(c.Types().Concat(types.Dynamic, changes))
}
