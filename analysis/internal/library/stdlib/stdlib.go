// Package stdlib models the parts of Elixir's own applications that a signature in
// the prelude cannot describe: their macros, and what using them does.
package stdlib

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var inert = library.Use{Inert: true}

func init() {
	library.Register(library.Model{
		Namespaces:      "Calendar Code Config File IEx IO Inspect JSON Logger Macro Mix Module Port Protocol",
		TemplateLoaders: "embed_template embed_text",
		Modules: []library.Module{
			{
				Name:      "Bitwise",
				Functions: "band bor bxor bnot bsl bsr",
				Use:       library.Use{Imports: "Bitwise", Inert: true},
			},
			{
				Name:      "Inspect.Algebra",
				Functions: "break color concat container_doc empty flex_break flex_glue force_unfit glue group line nest space string to_doc",
			},
			{
				Name:      "Integer",
				Functions: "is_even is_odd",
				Use:       inert,
			},
			{
				Name:      "Mix.Generator",
				Functions: "copy_file copy_template create_directory create_file",
			},
			{
				Name:      "Logger",
				Functions: "bare_log metadata level configure flush reset_metadata",
				Rules:     library.Rules{"debug info notice warning warn error critical alert emergency log": {Function: logged}},
				Use:       inert,
			},
			{Name: "Mix.Project", Use: inert},
			{Name: "Mix.Task", Use: inert},
		},
	})
}

var atomOK = types.AtomKey(names.Of("ok")).Type()

func logged(library.Checker, syntax.Node, []*types.Type) *types.Type { return atomOK }
