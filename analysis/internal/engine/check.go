package engine

import (
	"cmp"
	"context"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Check returns the reports of each file in source order: syntax problems
// included, silenced ones left out. If ctx ends first it returns ctx's error,
// and keeps the work that it finished.
func (e *Engine) Check(ctx context.Context, paths []string) ([][]report.Report, error) {
	if err := e.Settle(ctx); err != nil {
		return nil, err
	}
	var units []*unit
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		if u := e.units[names.Hash(path)]; u != nil {
			units = append(units, u)
		}
	}
	if len(units) == 1 {
		e.retention.watch(units[0])
	}
	if err := e.gather(ctx, units); err != nil {
		return nil, err
	}
	if err := e.report(ctx, units); err != nil {
		return nil, err
	}
	if len(units) > 1 {
		e.shedUnwatched(ctx)
	}
	reports := make([][]report.Report, len(paths))
	for i, path := range paths {
		if u := e.units[names.Hash(path)]; u != nil {
			// The file no longer counts as stale, so its reports must get out.
			reports[i], _ = e.currentReports(context.WithoutCancel(ctx), u)
		}
	}
	return reports, nil
}

// Glance is Check for a file that is being edited. It does not wait for much work in other
// files, and then goes by what the slots last held. The file stays stale if it does.
func (e *Engine) Glance(ctx context.Context, path string) ([]report.Report, error) {
	u := e.units[names.Hash(path)]
	if u == nil {
		return nil, nil
	}
	e.retention.watch(u)
	settled, err := e.settleFor(ctx, []*unit{u}, quickChecks)
	if err != nil {
		return nil, err
	}
	if err := e.report(ctx, []*unit{u}); err != nil {
		return nil, err
	}
	if !settled {
		e.markForReport(u)
	}
	return e.currentReports(context.WithoutCancel(ctx), u)
}

// Reports returns a file's reports as Check last found them, with those on its
// typespecs that any file checked so far has given cause for.
func (e *Engine) Reports(path string) []report.Report {
	u := e.units[names.Hash(path)]
	if u == nil {
		return nil
	}
	return e.completed(u, slices.Clone(u.reports))
}

// completed adds the reports on a file's syntax and on its typespecs to those on its code.
func (e *Engine) completed(u *unit, reports []report.Report) []report.Report {
	file := e.shown(u).Outline
	if !isReported(file) {
		return nil
	}
	for i := range reports {
		for k, related := range reports[i].Related {
			if placed := e.Place(related.Location); placed != related.Location {
				reports[i].Related = slices.Clone(reports[i].Related)
				reports[i].Related[k].Location = placed
			}
		}
	}
	problems := file.Syntax.Problems
	if len(problems) > 1 && u.live != nil {
		problems = syntax.Compare(u.Syntax, file.Syntax).Problems()
	}
	for _, problem := range problems {
		reports = append(reports, syntaxReport(file, problem))
	}
	reports = withIgnores(tidy(append(reports, e.typespecReports(u)...)), file)
	return slices.DeleteFunc(reports, func(r report.Report) bool { return r.Severity == report.Off })
}

// isReported is false for a template that no module embeds: it may be a generator's, or be meant for another language.
func isReported(file *declare.File) bool { return file.Syntax.Markup == "" || file.Owner != nil }

// report renews the reports of the units that are stale, once their nodes are verified.
func (e *Engine) report(ctx context.Context, units []*unit) error {
	var drafts []draft
	for _, u := range units {
		if u.stale && !u.onlyObjectedTo {
			drafts = append(drafts, draft{engine: e, unit: u, file: u.Outline})
		}
	}
	// With the largest first, no core is left alone with a big file at the end.
	slices.SortStableFunc(drafts, func(a, b draft) int { return cmp.Compare(len(b.unit.nodes), len(a.unit.nodes)) })
	if err := e.each(ctx, len(drafts), func(i int) { drafts[i].write() }); err != nil {
		return err
	}
	for i := range drafts {
		drafts[i].deliver()
	}
	for _, u := range units {
		u.stale = false
	}
	return nil
}
