package analysis

import (
	"context"
	"maps"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features"
	"mapls/analysis/internal/features/query"
)

// SymbolKind is "module", "struct", "field", "type", "function" or "variable".
// A Completion may also be a "keyword".
type SymbolKind string

// Symbol is an entry of a file's outline.
type Symbol struct {
	Name string
	Kind SymbolKind
	// Whole covers the definition, and Head its name.
	Whole, Head Location
	// Container is the name of the symbol around it.
	Container string
	Children  []Symbol
}

// Outline returns a file's symbols in source order.
func (w *Workspace) Outline(ctx context.Context, path string) ([]Symbol, error) {
	return askAtOnce(ctx, w, path, func(q *query.Query, file *declare.File) []Symbol {
		return convert(features.Outline(q, file), newSymbol)
	})
}

// Search returns the symbols of all projects whose names hold the letters of a
// text in order, best first and without their children.
func (w *Workspace) Search(ctx context.Context, text string) ([]Symbol, error) {
	w.applyEdits()
	queries := convert(slices.Sorted(maps.Keys(w.projects)), func(root string) *query.Query {
		return query.New(ctx, w.projects[root].engine)
	})
	return convert(features.Search(queries, text), newSymbol), ctx.Err()
}

func newSymbol(s features.Symbol) Symbol {
	return Symbol{s.Name, SymbolKind(s.Kind), Location(s.Whole), Location(s.Head), s.Container, convert(s.Children, newSymbol)}
}
