package features

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var (
	structDefiners = query.Names("defstruct", "defexception")
	ownModule      = names.Of("__MODULE__")
)

// structReferences returns the places that build or match a struct, if the offset is on the word that defines it.
func structReferences(q *query.Query, file *declare.File, offset int, only *declare.File) (found []query.Reference) {
	place, ok := query.NameAt(file, offset)
	if !ok || !slices.Contains(structDefiners, place.Node.Name()) {
		return nil
	}
	module := place.Statement.Scope.Module
	if module.Struct == nil || module.Struct.Call.At(0) != place.Node {
		return nil
	}
	files := []*declare.File{only}
	if only == nil {
		files = q.Files()
	}
	found = append(found, query.Reference{Location: place.NameLocation(), Declares: true})
	for _, other := range files {
		for _, literal := range query.Find(other, func(n syntax.Node) bool { return n.Kind() == syntax.Struct }) {
			name := literal.To(literal.Node.At(0))
			// In a quote, __MODULE__ is the module that will expand it.
			if q.ModuleAt(name) == module.Name && (name.Node.Name() != ownModule || !name.InQuote()) {
				found = append(found, query.Reference{Location: name.Location()})
			}
		}
	}
	return query.SortedReferences(found)
}
