package engine

import (
	"maps"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// An open file may be ahead of the version that the project is checked with: by its half-typed
// statements, and by a burst of keys. The editor's version is then live, and queries read that.

// Edit is Set for the next version of an open file. While a statement is half-typed, the
// project goes on seeing the last whole one.
func (e *Engine) Edit(file *File) {
	u := e.units[file.Outline.Name]
	if u == nil {
		e.Set(file)
		return
	}
	source := file.Source
	if source.Syntax = syntax.Hold(u.asSet().Syntax, file.Syntax); source.Syntax == file.Syntax {
		e.Set(file)
		return
	}
	e.Set(Prepare(source))
	e.Show(file)
}

// Show makes the next version of a file live, and leaves the project as it is. It reports false if it has no such file.
func (e *Engine) Show(file *File) bool {
	u := e.units[file.Outline.Name]
	if u != nil {
		u.live = &live{set: file}
	}
	return u != nil
}

// Literally runs a task while the project is checked with the live versions, half-typed or not.
// It reports whether there were any, and so whether it has left files to be checked again.
func (e *Engine) Literally(task func()) (disturbed bool) {
	for _, u := range slices.Collect(maps.Values(e.units)) {
		if l, checked := u.live, u.asSet(); l != nil {
			disturbed = true
			e.Set(l.set)
			defer e.Show(l.set)
			defer e.Set(checked)
		}
	}
	task()
	return disturbed
}

// ChangesOnlyAt reports whether a live file differs from the checked one just in the statements at an offset.
func (e *Engine) ChangesOnlyAt(path string, offset int) bool {
	u := e.units[names.Hash(path)]
	if u == nil || u.live == nil {
		return true
	}
	revision := syntax.Compare(u.Syntax, e.shown(u).Syntax)
	return len(revision.Changed) == 0 || len(revision.Changed) == 1 && revision.Touches(offset)
}

// live is the version of a file that the editor has.
type live struct {
	set *File
	// file is set, embedded as the checked version is. It is made anew with that.
	file, beside *File
	// sketch is nil until Sketch has given it. A server may be asked, and also look for itself.
	sketch *[]report.Report
}

// asSet returns the checked version, as it was before any module embedded it.
func (u *unit) asSet() *File {
	if u.Outline.Owner != nil {
		return u.loose
	}
	return u.File
}

// shown returns the version of a file that queries read and reports point into.
func (e *Engine) shown(u *unit) *File {
	l := u.live
	if l == nil {
		return u.File
	}
	if l.beside != u.File {
		if l.file, l.beside = l.set, u.File; u.Outline.Owner != nil && l.set.Outline.Template() != nil {
			l.file = embedded(l.set, u.claim, u.Outline.Template().Name)
		}
		e.resolver.Beside(u.Outline, l.file.Outline)
	}
	return l.file
}

// Place returns where the editor has a location, which may lie in a statement that is held.
func (e *Engine) Place(at report.Location) report.Location {
	if u := e.units[names.Hash(at.Path)]; u != nil && u.live != nil && at.End > len(u.live.set.Syntax.Text) {
		placed, _ := syntax.Compare(u.Syntax, e.shown(u).Syntax).Place(syntax.Span{Start: at.Start, End: at.End})
		at.Start, at.End = placed.Start, placed.End
	}
	return at
}
