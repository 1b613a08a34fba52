// Package diagnose turns the faults that inference states into reports. One table
// (severity.go) decides how much each matters, and messages.go words it.
package diagnose

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// Finding is a report whose place is given within a statement.
type Finding struct {
	// Fault is what it was made from.
	Fault      *infer.Fault
	Statement  uint64
	Start, End int
	Code       report.Code
	Severity   report.Severity
	Message    string
	Notes      []string
	Related    []Related
	Repair     report.Repair
	// Contradicts is set if the finding is a use that shows a typespec to be wrong.
	// It then belongs in the one report on that typespec.
	Contradicts *types.Origin
}

// Related is a second place that explains a finding.
type Related struct {
	Origin  types.Origin
	Message string
}

// judged is a fault with its row of the table.
type judged struct {
	*infer.Fault
	facts facts
	row   *row
	// function is the ID of the one that holds it, or 0.
	function uint64
	// offset is its place in the file.
	offset int
}

// Module returns the findings for the faults of one module, which may come in any order.
func Module(module *declare.Module, vocabulary types.Vocabulary, faults []*infer.Fault) []Finding {
	if len(faults) == 0 {
		return nil
	}
	d := &describer{Context: kinds.NewContext(), module: module, vocabulary: vocabulary, keys: map[uint64]*mapKeys{}}
	d.Muted = true
	var kept []judged
	for _, fault := range faults {
		var found facts
		if d.attempt(fault, func() { found = d.factsOf(fault) }) {
			kept = append(kept, placed(judged{Fault: fault, facts: found}, module.File))
		}
	}
	noteSeveralKeys(kept)
	for i := range kept {
		kept[i].row = rowFor(kept[i].Code, kept[i].facts)
	}
	kept = withoutIdleTrust(withoutRepeats(slices.DeleteFunc(kept, func(one judged) bool { return one.row.severity == report.Off })))
	findings := make([]Finding, len(kept))
	for i, one := range kept {
		f := &findings[i]
		*f = Finding{Fault: one.Fault, Statement: one.Statement, Start: one.Start, End: one.End, Code: one.Code, Severity: one.row.severity}
		if !d.attempt(one.Fault, func() { d.describe(f, one.Fault) }) && f.Message == "" {
			f.Message = "the types here do not fit, and are too large to show"
		}
		if basis := basisOf(one.Fault); one.row.blamesTypespec {
			f.Contradicts = &basis.Place
		} else if one.facts&onTypespec != 0 {
			f.Related = append(f.Related, Related{basis.Place, RestsOnTypespec})
		}
	}
	return findings
}

// attempt runs work for a fault with a full budget, and reports whether it sufficed.
func (d *describer) attempt(fault *infer.Fault, work func()) (finished bool) {
	state := d.State
	defer func() {
		if d.State = state; !finished {
			if failure := recover(); !types.IsTooComplex(failure) {
				panic(failure)
			}
		}
	}()
	d.Refill()
	d.Strict = fault.Circumstances&infer.InStrictCode != 0
	work()
	return true
}
