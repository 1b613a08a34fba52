// Package exunit models ExUnit: its blocks are code, and its assertions narrow and bind.
package exunit

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

const imports = "ExUnit.Case ExUnit.Assertions ExUnit.Callbacks ExUnit.DocTest"

func init() {
	library.Register(library.Model{
		Namespaces:  "ExUnit",
		Accumulated: "tag moduletag describetag",
		Modules: []library.Module{
			{
				Name:         "ExUnit.Case",
				Declarations: map[string]library.Declaration{"test": {Block: library.TestBlock}, "describe": {Block: library.GroupBlock}},
				Use:          library.Use{Imports: imports, Inert: true, Tests: true},
			},
			{
				Name:         "ExUnit.CaseTemplate",
				Declarations: map[string]library.Declaration{"using": {Block: library.UsingBlock}},
				Use:          library.Use{Imports: "ExUnit.CaseTemplate ExUnit.Assertions ExUnit.Callbacks", PassesOn: "ExUnit.Case", Tests: true},
			},
			{
				Name:      "ExUnit.Assertions",
				Functions: "assert_in_delta refute_in_delta flunk",
				// What these get is meant to fail, or is a pattern that binds nothing.
				Macros: "assert_raise catch_error catch_exit catch_throw refute_receive refute_received",
				Rules: library.Rules{
					"assert":                         {Macro: assertion(true)},
					"refute":                         {Macro: assertion(false)},
					"assert_receive assert_received": {Macro: awaited},
				},
			},
			{
				Name:         "ExUnit.Callbacks",
				Functions:    "on_exit start_supervised start_supervised! start_link_supervised! stop_supervised stop_supervised!",
				Declarations: map[string]library.Declaration{"setup setup_all": {Block: library.SetupBlock, Adds: contextIn}},
			},
			{
				Name:      "ExUnit.CaptureIO",
				Functions: "capture_io with_io",
			},
			{
				Name:      "ExUnit.CaptureLog",
				Functions: "capture_log with_log",
			},
			{Name: "ExUnit.DocTest", Declarations: map[string]library.Declaration{"doctest": {Inert: true}}},
		},
	})
}

// assertion checks assert, or refute if truth is false. What follows may count on it.
func assertion(truth bool) func(library.Checker, syntax.Node) *types.Type {
	return func(c library.Checker, call syntax.Node) *types.Type {
		condition := call.Arguments().At(0)
		t := c.Check(condition)
		for message := range call.Arguments().From(1).Values() {
			c.Check(message)
		}
		if c.Assume(condition, truth); t.IsNone() {
			return types.Dynamic
		}
		return t
	}
}

func awaited(c library.Checker, call syntax.Node) *types.Type {
	c.Bind(call.Arguments().Until(1))
	return types.Dynamic
}

var succeeded = types.TupleOf(types.AtomKey(names.Of("ok")).Type(), types.Term)

// contextIn reads the result of a setup: `:ok`, the entries, or `{:ok, entries}`.
func contextIn(t *kinds.Context, result *types.Type) *types.Type {
	return t.Join(t.Without(t.Without(result, types.Tuple), types.Atom), t.Element(t.Intersect(result, succeeded), 1))
}
