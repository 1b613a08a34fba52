// Package typedstruct models TypedStruct, whose one macro declares a struct and its type t.
package typedstruct

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var (
	nameDefault = names.Of("default")
	nameDo      = names.Of("do")
	nameField   = names.Of("field")
	nameModule  = names.Of("module")
)

func init() {
	macro := &library.StructMacro{Arities: []int{1, 2}, Typed: true, Fields: declare, Within: nestedModule, NewField: "field %s, term()"}
	library.Register(library.Model{Modules: []library.Module{{
		Name:         "TypedStruct",
		Declarations: map[string]library.Declaration{"typedstruct": {Struct: macro}},
		Use:          library.Use{Imports: "TypedStruct", Inert: true},
	}}})
}

// nestedModule reads `typedstruct module: Name do`.
func nestedModule(call syntax.Node) syntax.Node { return call.Arguments().At(0).Entry(nameModule) }

// declare reads each `field :name, type, default: value` of the block.
func declare(d library.Declarer, call library.Code) {
	for _, statement := range syntax.Statements(call.Arguments().Last().Entry(nameDo)) {
		args := statement.Arguments()
		switch key := d.Constant(call.With(args.At(0))); {
		case statement.Kind() == syntax.Attribute:
		case statement.Kind() == syntax.Call && statement.Name() == nameField && key.Kind() == syntax.Atom:
			field := library.Field{Key: key.Name(), Origin: key.Statement.Origin(key.Node), Typespec: call.With(args.At(1)), Cause: statement}
			if initial := args.At(2).Entry(nameDefault); initial.Kind() != syntax.Missing {
				field.Default = call.With(initial)
			}
			d.Add(field)
		default:
			d.Open() // a plugin or a loop may add fields
		}
	}
}
