// Package eex models Embedded Elixir: its templates, and the macro that makes a function of one.
package eex

import (
	"path"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The calls that an expansion makes, of a module that does not exist.
const (
	templateCall = "Elixir.EEx.Markup.template"
	skimCall     = "Elixir.EEx.Markup.skim"
)

func init() {
	syntax.RegisterMarkup(syntax.Markup{Sigils: "L E", Extensions: ".eex .leex", Comment: Comment, Expand: expand})
	library.Register(library.Model{
		Namespaces:      "EEx",
		TemplateLoaders: "function_from_string compile_file",
		Modules: []library.Module{
			{Name: "EEx", Embeds: map[string]library.Embeds{"function_from_file": functionFromFile}},
			{Name: "EEx.Markup", Rules: library.Rules{"template": {Macro: template}, "skim": {Macro: skim}}},
		},
	})
}

func expand(x *syntax.Expansion) {
	r := &Reader{Expansion: x}
	for at := 0; ; {
		skip := strings.Index(x.Text[at:], "<%")
		if skip < 0 {
			break
		}
		at = r.Tag(at + skip)
	}
	r.Finish(templateCall)
}

// BlockOf returns the block of a call that an expansion makes.
func BlockOf(call syntax.Node) syntax.Node { return call.Arguments().Last().At(0).At(1) }

func template(c library.Checker, call syntax.Node) *types.Type {
	c.Check(BlockOf(call))
	return types.Dynamic
}

func skim(c library.Checker, call syntax.Node) *types.Type {
	c.Skim(BlockOf(call))
	return types.Dynamic
}

// functionFromFile reads `function_from_file(:def, :name, path, [:parameter])`.
func functionFromFile(s library.Source, call library.Code) (library.Embedding, bool) {
	args := call.Arguments()
	name, list := args.At(1), s.Constant(call.With(args.At(3)))
	file, known := library.PathOf(s, call.With(args.At(2)))
	parameters := []names.Name{}
	for parameter := range list.Children().Values() {
		parameters, known = append(parameters, parameter.Name()), known && parameter.Kind() == syntax.Atom
	}
	return library.Embedding{
		Folder: path.Dir(file), Pattern: path.Base(file), Parameters: parameters, Private: args.At(0).Name().String() == "defp",
		Name: func(string) string { return name.Name().String() },
	}, known && name.Kind() == syntax.Atom && (list.Kind() == syntax.List || args.Len() == 3)
}
