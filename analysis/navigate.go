package analysis

import (
	"context"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features"
	"mapls/analysis/internal/features/query"
)

// Hover is what is known of the thing under the cursor.
type Hover struct {
	Location
	// Code is `name :: Type`, or the name of a module, or the head of a function that has no type.
	Code string
	// Note is plain text, or empty.
	Note string
	// Doc is the documentation, in Markdown, or empty.
	Doc string
}

// Hover describes what is at an offset, or returns nil.
func (w *Workspace) Hover(ctx context.Context, path string, offset int) (*Hover, error) {
	return ask(ctx, w, path, func(q *query.Query, file *declare.File) *Hover {
		if found, ok := features.HoverAt(q, file, offset); ok {
			return &Hover{Location(found.Location), found.Code, found.Note, found.Doc}
		}
		return nil
	})
}

// Definition returns where the key or the name at an offset comes from.
func (w *Workspace) Definition(ctx context.Context, path string, offset int) ([]Location, error) {
	return ask(ctx, w, path, func(q *query.Query, file *declare.File) []Location {
		return convert(features.Definition(q, file, offset), w.reachable)
	})
}

// TypeDefinition returns where the type of the value at an offset is declared.
func (w *Workspace) TypeDefinition(ctx context.Context, path string, offset int) ([]Location, error) {
	return ask(ctx, w, path, func(q *query.Query, file *declare.File) []Location {
		return convert(features.TypeDefinition(q, file, offset), w.reachable)
	})
}

// Reference is one occurrence of a key or a name.
type Reference struct {
	Location
	Declares, Writes bool
}

// References returns the occurrences of the key or the name at an offset, in
// its project or in its file alone.
func (w *Workspace) References(ctx context.Context, path string, offset int, sameFile bool) ([]Reference, error) {
	question := func(q *query.Query, file *declare.File) []Reference {
		return convert(features.References(q, file, offset, sameFile), func(use query.Reference) Reference {
			return Reference{w.reachable(use.Location), use.Declares, use.Writes}
		})
	}
	if sameFile {
		return askAt(ctx, w, path, offset, question)
	}
	return askLiterally(ctx, w, path, question)
}
