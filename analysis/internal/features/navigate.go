// Package features answers an editor's questions about a place in a file. In an
// .exm file it is the only source of answers. In an Elixir file it adds to the
// usual Elixir server, so it speaks only of keys, annotations and types.
package features

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/keys"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/report"
)

// subject is the key or the symbol under the cursor.
type subject struct {
	name   report.Location
	key    *keys.Spelling
	symbol symbols.Symbol
}

// isOurs reports whether no other server reads a place.
func isOurs(place query.Place) bool {
	return place.File().Syntax.Dialect || query.IsAnnotation(place.Statement.Tree)
}

// namesDialect reports whether a place names a function or a type that an .exm file defines.
func namesDialect(q *query.Query, place query.Place) bool {
	if fn := symbols.FunctionAt(q, place); fn != nil {
		return query.InDialect(fn.Module)
	}
	if !place.InType() {
		return false
	}
	declared := symbols.TypeAt(q, place)
	return declared != nil && query.InDialect(declared.Module)
}

func subjectAt(q *query.Query, file *declare.File, offset int) (subject, bool) {
	place, ok := query.NameAt(file, offset)
	if !ok {
		return subject{}, false
	}
	if isOurs(place) || namesDialect(q, place) {
		if symbol := symbols.At(q, place); symbol != nil {
			return subject{name: place.NameLocation(), symbol: symbol}, true
		}
	}
	key, ok := keys.At(q, place, offset)
	return subject{name: key.Name, key: &key}, ok
}

// Definition returns where the key or the symbol at an offset comes from.
func Definition(q *query.Query, file *declare.File, offset int) []report.Location {
	switch found, ok := subjectAt(q, file, offset); {
	case !ok:
		return moduleDefinition(q, file, offset)
	case found.symbol != nil:
		return symbols.Locations(found.symbol.Definition())
	default:
		return keys.Definition(q, *found.key)
	}
}

func moduleDefinition(q *query.Query, file *declare.File, offset int) []report.Location {
	place, ok := query.NameAt(file, offset)
	if !ok {
		return nil
	}
	module := q.View(file).Module(q.ModuleAt(place))
	if module == nil || module.Statement == nil || !isOurs(place) && !query.InDialect(module) {
		return nil
	}
	return []report.Location{query.Place{Statement: module.Statement, Node: module.Head}.Location()}
}

// References returns the uses of the key or the symbol at an offset, in the
// whole project or in its file alone.
func References(q *query.Query, file *declare.File, offset int, sameFile bool) []query.Reference {
	var only *declare.File
	if sameFile {
		only = file
	}
	switch found, ok := subjectAt(q, file, offset); {
	case !ok:
		return structReferences(q, file, offset, only)
	case found.symbol != nil:
		return symbols.References(q, found.symbol, only)
	default:
		return keys.References(q, *found.key, only)
	}
}

// PrepareRename returns the name that a rename at an offset would change. It
// returns neither a name nor an error where there is nothing of ours to rename.
func PrepareRename(q *query.Query, file *declare.File, offset int) (name report.Location, ok bool, err error) {
	found, ok := subjectAt(q, file, offset)
	switch {
	case !ok:
	case found.symbol != nil:
		err = symbols.CanRename(q, found.symbol)
	default:
		err = keys.CanRename(q, *found.key)
	}
	return found.name, ok, err
}

// Rename renames the key or the symbol at an offset, if there is one. Templates
// are read only for a key.
func Rename(q *query.Query, file *declare.File, offset int, newName string, templates func() []keys.Template) (renaming query.Renaming, ok bool, err error) {
	found, ok := subjectAt(q, file, offset)
	switch {
	case !ok:
	case found.symbol != nil:
		renaming, err = symbols.Rename(q, found.symbol, newName)
	default:
		renaming, err = keys.Rename(q, *found.key, newName, templates())
	}
	renaming.Sort()
	return renaming, ok, err
}
