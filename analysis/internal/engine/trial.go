package engine

import (
	"context"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Harms reports whether inserting a text that changes a function's type would bring a
// new error or warning: in its file, or in any that calls it, however indirectly.
// The engine is left with the files that it had, and with no less to check.
func (e *Engine) Harms(ctx context.Context, fn *declare.Function, offset int, text string) (bool, error) {
	e.settle()
	n := e.node(fn)
	if n == nil || n.unit.borrowed || n.unit.live != nil {
		return true, nil
	}
	if err := e.linkAll(ctx); err != nil {
		return true, err
	}
	original, paths := n.unit.File, []string(nil)
	for _, u := range dependents(n) {
		if paths = append(paths, u.Path); u.stale {
			defer e.markForReport(u) // whoever waits for its reports has not had them yet
		}
	}
	before, err := e.Check(ctx, paths)
	if err != nil {
		return true, err
	}
	source := original.Source
	source.Syntax = syntax.ParseAs(source.Syntax.Text[:offset]+text+source.Syntax.Text[offset:], source.Syntax.Language)
	defer e.Set(original)
	e.Set(Prepare(source))
	after, err := e.Check(ctx, paths)
	if err != nil {
		return true, err
	}
	for i := range paths {
		for _, found := range after[i] {
			if found.Path == source.Path && found.Start >= offset {
				found.Start -= len(text)
			}
			known := func(old report.Report) bool {
				return old.Start == found.Start && old.Code == found.Code && old.Severity == found.Severity
			}
			if found.Severity != report.Hint && !slices.ContainsFunc(before[i], known) {
				return true, nil
			}
		}
	}
	return false, nil
}

// dependents returns the project's files whose reports may rest on a function's type.
func dependents(root *node) (units []*unit) {
	seen, listed := map[*node]bool{root: true}, map[*unit]bool{}
	for todo := []*node{root}; len(todo) > 0; todo = todo[1:] {
		n := todo[0]
		if !listed[n.unit] && !n.unit.borrowed {
			listed[n.unit], units = true, append(units, n.unit)
		}
		for _, caller := range n.callers {
			if !seen[caller.node] && (n == root || caller.needsScheme) {
				seen[caller.node], todo = true, append(todo, caller.node)
			}
		}
	}
	return units
}
