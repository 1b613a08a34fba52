// Package engine keeps the results for one project up to date as files change.
package engine

import (
	"context"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Source is a file as the engine takes it.
type Source struct {
	Path   string
	Syntax *syntax.File
	// Strict asks for strict checking of a file that is not in the dialect.
	Strict bool
}

// Engine serves one goroutine at a time, and runs its own workers inside Check.
type Engine struct{ files map[string]*File }

// Library finds the files under deps/ that may define a module. The engine
// calls it on demand, from one goroutine at a time, and reports nothing there.
type Library func(module names.Name) []Source

// New returns an engine without files. The library may be nil.
func New(library Library) *Engine { return &Engine{files: map[string]*File{}} }

// File is a source with its outline.
type File struct{ Source }

// Prepare outlines a source. Any number of goroutines may call it at once.
func Prepare(source Source) *File { return &File{source} }

// Set adds or replaces a file.
func (e *Engine) Set(file *File) { e.files[file.Path] = file }

// Remove forgets a file.
func (e *Engine) Remove(path string) { delete(e.files, path) }

// File returns a file that was set or that the library gave, or nil.
func (e *Engine) File(path string) *File { return e.files[path] }

// ForgetLibrary drops what the library gave, after deps/ has changed.
func (e *Engine) ForgetLibrary() {}

// Stale returns up to limit files whose reports may have changed since Check
// last returned them.
func (e *Engine) Stale(limit int) []string { return nil }

// Check returns the reports of each file in source order: syntax problems
// included, silenced ones left out. If ctx ends first it returns ctx's error,
// and keeps the work that it finished.
func (e *Engine) Check(ctx context.Context, paths []string) ([][]report.Report, error) {
	return make([][]report.Report, len(paths)), ctx.Err()
}

// Ask answers a question of `mapls type`, with the types of the file at path,
// if any, in scope. The error is for an ill-formed question.
func (e *Engine) Ask(question, path string) (string, error) { return "", nil }

// Signatures returns the output of `mapls infer`, line by line.
func (e *Engine) Signatures(path string) []string { return nil }

// Checked counts the definitions that have been checked since New.
func (e *Engine) Checked() int { return 0 }
