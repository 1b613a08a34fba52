package engine

import (
	"context"
	"maps"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// The changed statements of a live file are checked aside: with the project's schemes and slots, and without effect on them.

// Sketch is Glance during a burst of keys. It checks only the statements that have changed since
// the file was last reported on. The other reports stay as they were.
func (e *Engine) Sketch(ctx context.Context, path string) ([]report.Report, error) {
	u := e.units[names.Hash(path)]
	if u == nil || u.reported == nil || u.live == nil {
		return e.Glance(ctx, path)
	}
	if u.live.sketch == nil {
		e.settle()
		reports, err := e.currentReports(ctx, u)
		if err != nil {
			return nil, err
		}
		u.live.sketch = &reports
	}
	return *u.live.sketch, nil
}

// currentReports returns the reports of a file, with those of its live version where that differs.
func (e *Engine) currentReports(ctx context.Context, u *unit) ([]report.Report, error) {
	shown := e.shown(u)
	if u.reported == shown.Syntax {
		return e.Reports(u.Path), nil
	}
	revision := syntax.Compare(u.reported, shown.Syntax)
	aside := &draft{engine: e, unit: u, file: shown.Outline}
	checked, err := aside.writeChanges(ctx, revision)
	if err != nil {
		return nil, err
	}
	reports := aside.reports
	for _, old := range u.reports {
		span, intact := revision.Place(syntax.Span{Start: old.Start, End: old.End})
		old.Start, old.End, old.Related = span.Start, span.End, slices.Clone(old.Related)
		for i := range old.Related {
			if at := &old.Related[i]; at.Path == u.Path {
				span, _ := revision.Place(syntax.Span{Start: at.Start, End: at.End})
				at.Start, at.End = span.Start, span.End
			}
		}
		if intact && (!checked[shown.Outline.StatementAt(old.Start)] || slices.Contains(fromWholeFile, old.Code)) {
			reports = append(reports, old)
		}
	}
	return e.completed(u, reports), nil
}

// fromWholeFile are the codes that no check of one statement gives.
var fromWholeFile = []report.Code{report.KeyUnwritten, report.KeyUnread}

// writeChanges reports on the statements of functions that a revision touches, and returns them.
func (d *draft) writeChanges(ctx context.Context, revision *syntax.Revision) (map[*declare.Statement]bool, error) {
	changed, functions := map[*declare.Statement]bool{}, []*declare.Function(nil)
	for _, s := range d.file.Statements {
		if fn := s.Function; fn != nil && revision.Touches(s.Start+1) && isReported(d.file) {
			if changed[s] = true; len(functions) == 0 || functions[len(functions)-1] != fn {
				functions = append(functions, fn)
			}
		}
	}
	view := d.engine.resolver.View(d.file)
	for _, fn := range functions {
		request, err := d.engine.requestAside(ctx, fn)
		if err != nil {
			return nil, err
		}
		request.Only = changed
		// The check of the whole file meets the same fault, and reports it.
		_ = contain(func() { d.addAside(request, view) })
	}
	return changed, ctx.Err()
}

func (d *draft) addAside(request infer.Request, view *resolve.View) {
	fn, found := request.Function, &moduleFaults{}
	alone := infer.Check(request).Outcome
	d.addOwn(found, alone.Faults, view)
	if n := d.unit.nodes[fn.ID]; n != nil && n.flow != nil && d.engine.slots.solved {
		d.addWalked(found, d.engine.slots.graph.Try(n.flow, alone, aside(request)), n.flow, view)
	}
	found.faults = slices.DeleteFunc(found.faults, func(fault *infer.Fault) bool { return !request.Only[d.file.Statement(fault.Statement)] })
	d.addFaults(fn.Module, found, view)
}

// aside is the body of a function that is checked aside.
type aside infer.Request

// Walk implements flow.Body.
func (a aside) Walk(_ context.Context, role *infer.Role, slots infer.Slots) *infer.Outcome {
	return infer.Check(walking(infer.Request(a), role, slots)).Outcome
}

// Rewalked implements flow.Body.
func (aside) Rewalked() {}

// requestAside prepares a check of a function that is in no checked outline, and so may have other callees than its node.
func (e *Engine) requestAside(ctx context.Context, fn *declare.Function) (infer.Request, error) {
	view, own := e.resolver.View(fn.Module.File), e.node(fn)
	callees := map[*node]bool{}
	for _, callee := range e.calleesOf(fn, view) {
		if callee.needsScheme && callee.node != own {
			callees[callee.node] = true
		}
	}
	schemeOf := func(callee *declare.Function) *kinds.Scheme {
		if n := e.node(callee); callees[n] && (own == nil || n.cycle != own.cycle) {
			return e.restore(n)
		}
		return nil
	}
	return infer.Request{Function: fn.Whole(), View: view, Scheme: schemeOf}, e.verify(ctx, slices.Collect(maps.Keys(callees)))
}
