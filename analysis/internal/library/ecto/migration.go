package ecto

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// A query may name a column that its schema lacks. The migrations say which of those exist.

var (
	nameDown   = names.Of("down")
	nameRename = names.Of("rename")
	nameTable  = names.Of("table")
	nameTo     = names.Of("to")

	adders   = names.Words("add add_if_not_exists")
	removers = names.Words("remove remove_if_exists")
)

// tableOf returns the table of a schema, or 0.
func tableOf(schema syntax.Node) names.Name {
	if name := schema.Arguments().At(0); name.Kind() == syntax.String {
		return name.Name()
	}
	return 0
}

// migratedColumns visits the columns that a function of a migration adds and removes.
func migratedColumns(function names.Name, body syntax.Node, note func(library.Stored)) {
	if function != nameDown {
		columnsIn(body, 0, note)
	}
}

// columnsIn takes the table whose block the node is in, or 0.
func columnsIn(n syntax.Node, table names.Name, note func(library.Stored)) {
	args := n.Arguments()
	column := func(name syntax.Node, gone bool) {
		if name.Kind() == syntax.Atom {
			note(library.Stored{Store: table, Key: name.Name(), Gone: gone})
		}
	}
	if first := args.At(0); first.Kind() == syntax.Call && first.Name() == nameTable {
		if name := first.Arguments().At(0); name.Kind() == syntax.Atom || name.Kind() == syntax.String {
			table = name.Name()
		}
	}
	switch name := n.Name(); {
	case n.Kind() != syntax.Call || table == 0:
	case adders[name], removers[name]:
		column(args.At(0), removers[name])
	case name == nameRename && args.Len() == 3:
		column(args.At(1), true)
		column(args.At(2).Entry(nameTo), false)
	case name == nameTimestamps && args.Len() == 0:
		for _, key := range timestampKeys {
			note(library.Stored{Store: table, Key: key})
		}
	}
	for child := range n.Children().Values() {
		columnsIn(child, table, note)
	}
}
