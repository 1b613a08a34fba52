// Package symbols finds the definitions and the uses of variables, functions
// and types.
package symbols

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Symbol is a variable, a function or a type.
type Symbol interface {
	// Definition returns where it is introduced.
	Definition() []query.Place
	// uses returns its occurrences in some files, and those of its name that
	// nothing explains.
	uses(files []*declare.File) (certain []query.Reference, doubtful []query.Place)
	// accepts returns the reason why it cannot take a name, or nil.
	accepts(name names.Name, uses []query.Reference) error
}

// At returns the symbol that a place names, or nil.
func At(q *query.Query, place query.Place) Symbol {
	if fn := FunctionAt(q, place); fn != nil {
		return function{q, fn}
	}
	if place.InType() {
		if declared := TypeAt(q, place); declared != nil {
			return namedType{q, declared}
		}
		return typeVariableAt(place)
	}
	return variableAt(q, place)
}

// References returns a symbol's occurrences, in one file if only is set.
func References(q *query.Query, symbol Symbol, only *declare.File) []query.Reference {
	files := []*declare.File{only}
	if only == nil {
		files = q.Files()
	}
	certain, _ := symbol.uses(files)
	return query.SortedReferences(certain)
}

// CanRename returns the reason why a symbol cannot be renamed, or nil.
func CanRename(q *query.Query, symbol Symbol) error {
	for _, place := range symbol.Definition() {
		switch {
		case !q.Editable(place.File()):
			return errors.New("it is defined in a dependency or the standard library")
		case !place.File().Syntax.Dialect && !query.IsAnnotation(place.Statement.Tree):
			return errors.New("it is defined in an Elixir file, where mapls renames only keys and its own types")
		}
	}
	if named, ok := symbol.(function); ok {
		return named.fixedName()
	}
	return nil
}

var reserved = strings.Fields("true false nil when and or not in fn do end catch rescue after else")

// Rename renames a symbol.
func Rename(q *query.Query, symbol Symbol, newName string) (query.Renaming, error) {
	var renaming query.Renaming
	if err := CanRename(q, symbol); err != nil {
		return renaming, err
	}
	if !query.IsIdentifier(newName) || slices.Contains(reserved, newName) || newName == "_" || strings.HasPrefix(newName, "__") {
		return renaming, fmt.Errorf("%q is not a valid name", newName)
	}
	if symbol.Definition()[0].Node.Name() == names.Of(newName) {
		return renaming, nil
	}
	certain, doubtful := symbol.uses(q.Files())
	if err := symbol.accepts(names.Of(newName), certain); err != nil {
		return renaming, err
	}
	for _, use := range query.SortedReferences(certain) {
		renaming.Edits = append(renaming.Edits, query.Edit{Location: use.Location, Text: newName})
	}
	for _, place := range doubtful {
		renaming.Doubt("in code that could not be checked", place.NameLocation())
	}
	return renaming, nil
}

// Locations returns where the names of some places are.
func Locations(places []query.Place) []report.Location {
	locations := make([]report.Location, len(places))
	for i, place := range places {
		locations[i] = place.NameLocation()
	}
	return query.Sorted(locations)
}

// named returns the nodes that could name a function or a type.
func named(file *declare.File, name names.Name) []query.Place {
	if !strings.Contains(file.Syntax.Text, name.String()) {
		return nil
	}
	return query.Find(file, func(n syntax.Node) bool {
		return n.Name() == name && (n.Kind() == syntax.Var || n.Kind() == syntax.Atom)
	})
}
