package analysis

import (
	"context"
	"fmt"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/erase"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/syntax"
)

// SourceError says that a file was read, but is at fault.
type SourceError struct{ error }

// Erase returns a file of the dialect as plain Elixir, with every statement on
// its line. Its names mean what they do in its Mix project. Any other file is
// returned as it is. A syntax error is a SourceError.
func Erase(path string) (string, error) {
	content, err := project.Read(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	checker, outline := inProject(path, syntax.Parse(content.Text, project.IsDialect(path)))
	text, err := erase.Program{Outline: outline, View: checker.View(outline), Identity: content.Text}.Erase()
	if err != nil {
		return "", SourceError{fmt.Errorf("%s: %w", path, err)}
	}
	return text, nil
}

// inProject sets a file among the others of its project. It does not read the
// path again, which may be a pipe's.
func inProject(path string, file *syntax.File) (*engine.Engine, *declare.File) {
	checker, source := engine.New(nil), engine.Source{Path: path, Syntax: file}
	// A bad configuration file leaves the defaults, and nothing cancels the loading.
	if plan, _ := project.Plan([]string{path}); file.Dialect && plan != nil && len(plan.Batches) > 0 {
		batch := plan.Batches[0]
		source.Path, source.Standing, batch.Entries = batch.Entries[0].Path, batch.Entries[0].Standing, batch.Entries[1:]
		checker, _, _ = loadBatch(context.Background(), project.Loader{}, batch)
	}
	prepared := engine.Prepare(source)
	checker.Set(prepared)
	return checker, prepared.Outline
}
