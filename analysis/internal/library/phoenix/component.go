package phoenix

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var (
	nameDefault = names.Of("default")
	nameGlobal  = names.Of("global")
)

// attribute supplies the key of `attr :tone, :string, default: "grey"`, and that of a
// :global one. An attribute with neither is absent unless the caller passes it.
func attribute(call syntax.Node) (names.Name, bool) {
	args := call.Arguments()
	options := args.At(2)
	computed := options.Kind() != syntax.Missing && options.Kind() != syntax.List
	filled := computed || args.At(1).Name() == nameGlobal || options.Entry(nameDefault).Kind() != syntax.Missing
	return args.At(0).Name(), filled && args.At(0).Kind() == syntax.Atom
}

// slot supplies the key of a slot, which defaults to [].
func slot(call syntax.Node) (names.Name, bool) {
	name := call.Arguments().At(0)
	return name.Name(), name.Kind() == syntax.Atom
}
