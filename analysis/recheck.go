package analysis

import (
	"context"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/report"
)

// staleStep is how many files one call of Recheck takes on.
const staleStep = 32

// Diagnostics returns the diagnostics of a file, in source order. A dependency
// has none, nor has a file that the configuration leaves out.
func (w *Workspace) Diagnostics(ctx context.Context, path string) ([]Diagnostic, error) {
	w.applyEdits()
	file := w.reportedFile(path)
	if file == nil {
		return nil, nil
	}
	if err := file.home.engine.HearObjections(ctx); err != nil {
		return nil, err
	}
	found, err := file.home.engine.Check(ctx, []string{path})
	if err != nil {
		return nil, err
	}
	return newDiagnostics(w.shown(file, found[0])), nil
}

// EarlyDiagnostics is Diagnostics for a file that is being edited. It does not wait for a
// long check of other files. If that changes anything, Recheck returns the file later.
func (w *Workspace) EarlyDiagnostics(ctx context.Context, path string) ([]Diagnostic, error) {
	reports, err := w.earlyReports(ctx, path)
	return newDiagnostics(reports), err
}

// earlyReports is EarlyDiagnostics with the facts that quick fixes need.
func (w *Workspace) earlyReports(ctx context.Context, path string) ([]report.Report, error) {
	file := w.reportedFile(path)
	if file == nil {
		return nil, nil
	}
	look := file.home.engine.Glance
	if file.typed {
		look = file.home.engine.Sketch
	}
	found, err := look(ctx, path)
	return w.shown(file, found), err
}

// reportedFile returns a file that is ready to be checked, or nil if it has no diagnostics.
func (w *Workspace) reportedFile(path string) *fileState {
	w.showEdits()
	file := w.files[path]
	if file == nil || !file.reported() {
		return nil
	}
	file.home.engine.Wait(w.scans.incomplete)
	return file
}

// Recheck does a small step of the checking that changes have left to do, and
// returns the diagnostics of the files that it covered: none for one that has
// gone. An empty result means that all is done.
func (w *Workspace) Recheck(ctx context.Context) (map[string][]Diagnostic, error) {
	w.applyEdits()
	if len(w.regraded) > 0 {
		return w.regrade(ctx)
	}
	for len(w.unsettled) > 0 {
		home := w.unsettled[0]
		home.engine.Wait(w.scans.incomplete)
		if err := home.engine.Settle(ctx); err != nil {
			return nil, err
		}
		if paths := home.engine.Stale(staleStep); len(paths) > 0 {
			return w.recheck(ctx, home, paths)
		}
		home.unsettled, w.unsettled[0], w.unsettled = false, nil, w.unsettled[1:]
	}
	return nil, nil
}

func (w *Workspace) regrade(ctx context.Context) (map[string][]Diagnostic, error) {
	step := w.regraded[:min(staleStep, len(w.regraded))]
	results := make(map[string][]Diagnostic, len(step))
	for _, path := range step {
		var err error
		if results[path], err = w.Diagnostics(ctx, path); err != nil {
			return nil, err
		}
	}
	w.regraded = w.regraded[len(step):]
	return results, nil
}

func (w *Workspace) recheck(ctx context.Context, home *projectState, paths []string) (map[string][]Diagnostic, error) {
	found, err := home.engine.Check(ctx, paths)
	if err != nil {
		return nil, err
	}
	results := make(map[string][]Diagnostic, len(paths))
	for i, path := range paths {
		results[path] = nil
		if file := w.files[path]; file != nil && file.reported() {
			results[path] = newDiagnostics(w.shown(file, found[i]))
		}
	}
	// The engine no longer counts these files as stale, so they are returned even if ctx has ended.
	return results, nil
}

func (f *fileState) reported() bool {
	if f.document == nil {
		return f.inFolders
	}
	return !f.Dependency && !f.Config.Excludes(f.Path, false)
}

// shown grades a file's reports. Until its project has been read, a name that
// seems undefined may be defined in another file, a type may be narrower, and a
// protocol may have more implementations.
func (w *Workspace) shown(file *fileState, found []report.Report) []report.Report {
	reports := withoutKnown(&file.File, graded(&file.File, found))
	if !w.scans.incomplete {
		return reports
	}
	dispatches := w.hasOpenProtocol()
	return slices.DeleteFunc(reports, func(one report.Report) bool {
		return slices.Contains(provisional, one.Code) || dispatches && one.Code != report.Syntax
	})
}

var provisional = []report.Code{report.Unbound, report.BadType, report.NonExhaustive, report.Dynamic, report.UnusedIgnore}

func (w *Workspace) hasOpenProtocol() bool {
	for _, file := range w.open {
		if file.Prepared != nil && file.Prepared.Outline.Strict &&
			slices.ContainsFunc(file.Prepared.Outline.Modules, func(m *declare.Module) bool { return m.IsProtocol }) {
			return true
		}
	}
	return false
}

func newDiagnostics(reports []report.Report) []Diagnostic {
	var diagnostics []Diagnostic
	for i := range reports {
		diagnostics = append(diagnostics, newDiagnostic(&reports[i]))
	}
	return diagnostics
}
