// Package analysis is the public face of the checker. Check serves one run
// over files on disk, and Workspace an editor whose files keep changing. Places
// are byte offsets, which Lines turns into lines and columns.
package analysis

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"mapls/analysis/internal/baseline"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/project"
)

// CheckOptions adjusts Check.
type CheckOptions struct {
	// Strict checks every file as if it were in the dialect.
	Strict bool
	// Progress, if not nil, is told how many steps of the total are done. Several
	// goroutines may call it at once.
	Progress func(done, total int)
	// Baseline, if not empty, is the path of the one to take, in place of those that configurations name.
	Baseline       string
	BaselineAction BaselineAction
}

// Result is what Check found.
type Result struct {
	// Diagnostics are sorted by file and position. Their paths are absolute.
	Diagnostics []Diagnostic
	// Files counts the files that were checked.
	Files int
	// Known counts the diagnostics that a baseline left out, and Stale its entries that matched none.
	Known, Stale int
	// Warnings name what a configuration file has, and cannot mean.
	Warnings []string
	lines    map[string]*Lines
}

// Lines returns the text, as it was checked, of a file that a diagnostic names.
func (r *Result) Lines(path string) *Lines { return r.lines[path] }

// filesPerStep is how many files an engine checks between reports of progress.
const filesPerStep = 512

// Check checks files and folders, each with the rest of its Mix project in
// view. A path that cannot be read gets a diagnostic. The error is for a bad
// configuration file or baseline, or the end of ctx.
func Check(ctx context.Context, paths []string, options CheckOptions) (*Result, error) {
	plan, err := project.Plan(paths)
	if err != nil {
		return nil, err
	}
	run := &checkRun{options: options, result: &Result{Warnings: convert(plan.Unmatched, error.Error), lines: map[string]*Lines{}}}
	if run.ledger, err = newLedger(plan, options); err != nil {
		return nil, err
	}
	for _, batch := range plan.Batches {
		run.total += len(batch.Entries) + batch.Asked
	}
	for _, batch := range plan.Batches {
		if err := run.check(ctx, batch); err != nil {
			return nil, err
		}
	}
	if run.result.Stale, err = run.ledger.close(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(run.result.Diagnostics, func(a, b Diagnostic) int { return cmp.Compare(a.Path, b.Path) })
	return run.result, nil
}

type checkRun struct {
	options CheckOptions
	result  *Result
	ledger  *ledger
	done    atomic.Int64
	total   int
}

func (r *checkRun) advance(steps int) {
	if r.options.Progress != nil {
		r.options.Progress(int(r.done.Add(int64(steps))), r.total)
	}
}

func (r *checkRun) check(ctx context.Context, batch project.Batch) error {
	loader := project.Loader{Strict: r.options.Strict, Done: func() { r.advance(1) }}
	checker, files, err := loadBatch(ctx, loader, batch)
	if err != nil {
		return err
	}
	for step := range slices.Chunk(files[:batch.Asked], filesPerStep) {
		paths := make([]string, len(step))
		for i := range step {
			paths[i] = step[i].Path
		}
		if _, err := checker.Check(ctx, paths); err != nil {
			return err
		}
		r.advance(len(step))
	}
	// A later file may contradict a typespec of an earlier one.
	for i := range files[:batch.Asked] {
		r.collect(&files[i], checker)
	}
	return nil
}

func (r *checkRun) collect(file *project.File, checker *engine.Engine) {
	if !file.Unread {
		r.result.Files++
	}
	reports := graded(file, checker.Reports(file.Path))
	fingerprints := baseline.Fingerprints(baseline.Entries(file.Name(), file.Prepared.Outline, reports))
	for i, isKnown := range r.ledger.enter(file, reports) {
		if isKnown {
			r.result.Known++
			continue
		}
		diagnostic := newDiagnostic(&reports[i])
		diagnostic.Fingerprint = fingerprints[i]
		r.result.add(diagnostic, checker)
	}
}

// add keeps a diagnostic with the texts that it points into. A related place
// without a file, such as one in the prelude, is dropped.
func (r *Result) add(diagnostic Diagnostic, checker *engine.Engine) {
	keepText := func(path string) bool {
		if file := checker.File(path); r.lines[path] == nil && file != nil {
			r.lines[path] = NewLines(file.Syntax.Text)
		}
		return r.lines[path] != nil
	}
	keepText(diagnostic.Path)
	diagnostic.Related = slices.DeleteFunc(diagnostic.Related, func(related Related) bool { return !keepText(related.Path) })
	r.Diagnostics = append(r.Diagnostics, diagnostic)
}

func loadBatch(ctx context.Context, loader project.Loader, batch project.Batch) (*engine.Engine, []project.File, error) {
	files, err := loader.Load(ctx, batch.Entries)
	if err != nil {
		return nil, nil, err
	}
	checker := engine.New(project.NewLibrary(batch.Root))
	for i := range files {
		checker.Set(files[i].Prepared)
	}
	return checker, files, nil
}
