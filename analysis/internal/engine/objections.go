package engine

import (
	"context"
	"slices"

	"mapls/analysis/internal/diagnose"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// A typespec that the code contradicts gets one report, and the uses that show it
// may be in any file. So each file keeps its objections, and the file of the
// typespec gathers them whenever its reports are asked for.

// objection is a use that contradicts a typespec. Its offsets count from its statement.
type objection struct {
	typespec   types.Origin
	statement  uint64
	start, end int
	message    string
}

// object notes a finding as an objection. It reports false if the typespec is a
// dependency's, where no report is shown, so that the finding stays at the use.
func (d *draft) object(typespec types.Origin, finding *diagnose.Finding, use *report.Report) bool {
	if owner := d.engine.units[typespec.File]; owner == nil || owner.Dependency {
		return false
	}
	renamed := *use
	renamed.Code = report.SpecMismatch
	switch ignores := d.file.Syntax.Ignores; {
	case isSilenced(use, ignores) || isSilenced(&renamed, ignores):
		use.Severity = report.Off // it only shows that the ignore is needed
		d.reports = append(d.reports, *use)
	case !d.unit.Dependency:
		d.objections = append(d.objections, objection{typespec, finding.Statement, finding.Start, finding.End, finding.Message})
	}
	return true
}

// setObjections replaces those of a file. The files that it objects to are stale even
// if the objections are the same, since the places that they show may have moved.
func (e *Engine) setObjections(u *unit, objections []objection) {
	if slices.Equal(u.objections, objections) && (len(objections) == 0 || u.objected == u.File) {
		return
	}
	for _, old := range u.objections {
		if delete(e.objectors[old.typespec.File], u); len(e.objectors[old.typespec.File]) == 0 {
			delete(e.objectors, old.typespec.File)
		}
	}
	for _, one := range objections {
		if e.objectors[one.typespec.File] == nil {
			e.objectors[one.typespec.File] = map[*unit]bool{}
		}
		e.objectors[one.typespec.File][u] = true
	}
	for _, one := range slices.Concat(u.objections, objections) {
		if owner := e.units[one.typespec.File]; owner != nil && owner != u {
			e.markObjectedTo(owner)
		}
	}
	if u.objections, u.objected = objections, u.File; len(objections) == 0 {
		u.objected = nil
	}
}

// HearObjections reports on the stale files that may contradict a typespec, so that a Check of
// one file has all that the others hold against it. They stay stale for whoever waits for them.
func (e *Engine) HearObjections(ctx context.Context) error {
	if err := e.Settle(ctx); err != nil || !e.slots.solved {
		return err
	}
	mayObject := slices.DeleteFunc(slices.Clone(e.stale), func(u *unit) bool {
		return !u.stale || u.onlyObjectedTo || len(u.objections) == 0 && !u.hasFaults()
	})
	if err := e.report(ctx, mayObject); err != nil {
		return err
	}
	for _, u := range mayObject {
		e.markObjectedTo(u)
	}
	return nil
}

func (u *unit) hasFaults() bool {
	for _, n := range u.nodes {
		if len(n.outcome.Faults) > 0 || len(n.flow.Faults()) > 0 {
			return true
		}
	}
	return false
}

// markObjectedTo makes a file stale without asking for it to be checked again.
func (e *Engine) markObjectedTo(u *unit) {
	if !u.stale {
		e.markForReport(u)
		u.onlyObjectedTo = true
	}
}

// typespecReports returns a report for each typespec of a file that has objections.
func (e *Engine) typespecReports(owner *unit) (reports []report.Report) {
	uses := map[types.Origin][]report.Related{}
	for u := range e.objectors[owner.Outline.Name] {
		for _, one := range u.objections {
			if s := e.shown(u).Outline.Statement(one.statement); s != nil && one.typespec.File == owner.Outline.Name {
				uses[one.typespec] = append(uses[one.typespec], report.Related{Location: locationIn(s, one.start, one.end), Message: one.message})
			}
		}
	}
	for typespec, related := range uses {
		if s, name, ok := e.shown(owner).Outline.Locate(typespec); ok {
			reports = append(reports, diagnose.Typespec(locationIn(s, name.Start(), name.End()), related))
		}
	}
	return reports
}
