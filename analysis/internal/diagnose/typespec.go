package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"mapls/analysis/internal/report"
)

// RestsOnTypespec goes with the place of a typespec that a report rests on.
const RestsOnTypespec = "the type rests on this typespec"

// How much the report on a typespec shows.
const (
	mostUses    = 100
	mostReasons = 3
)

// Typespec returns the one report on a typespec. The uses are those that contradict it, in any order.
func Typespec(at report.Location, uses []report.Related) report.Report {
	slices.SortFunc(uses, func(a, b report.Related) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Start, b.Start), cmp.Compare(a.Message, b.Message))
	})
	uses = slices.Compact(uses)
	reasons := make([]string, len(uses))
	for i, use := range uses {
		reasons[i] = use.Message
	}
	slices.Sort(reasons)
	reasons = slices.Compact(reasons)
	found := report.Report{
		Location: at, Code: report.SpecMismatch, Severity: rowFor(report.SpecMismatch, onTypespec|againstTypespec).severity,
		Message: "the code disagrees with this typespec", Notes: slices.Clip(reasons[:min(len(reasons), mostReasons)]),
		Related: uses[:min(len(uses), mostUses)],
	}
	if len(uses) > mostUses {
		found.Notes = append(found.Notes, fmt.Sprintf("%d more uses disagree", len(uses)-mostUses))
	}
	return found
}
