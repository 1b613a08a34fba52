package engine

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/diagnose"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// A unit keeps its silenced reports too, since they show which ignores are of use.

func silences(ignore *syntax.Ignore, r *report.Report) bool {
	return ignore.Start <= r.Start && r.Start <= ignore.End && (len(ignore.Codes) == 0 || slices.Contains(ignore.Codes, string(r.Code)))
}

func isSilenced(r *report.Report, ignores []syntax.Ignore) bool {
	return slices.ContainsFunc(ignores, func(ignore syntax.Ignore) bool { return silences(&ignore, r) })
}

// withIgnores drops the reports that a file silences, and adds one for each ignore that is of no use. They must be sorted.
func withIgnores(reports []report.Report, file *declare.File) []report.Report {
	if len(file.Syntax.Ignores) == 0 {
		return reports
	}
	silenced := make([]bool, len(reports))
	var kept []report.Report
	for i := range file.Syntax.Ignores {
		ignore := &file.Syntax.Ignores[i]
		var used []report.Code
		at, _ := slices.BinarySearchFunc(reports, ignore.Start, func(r report.Report, start int) int { return r.Start - start })
		for ; at < len(reports) && reports[at].Start <= ignore.End; at++ {
			if !silences(ignore, &reports[at]) {
				continue
			}
			if silenced[at] = true; !slices.Contains(used, reports[at].Code) {
				used = append(used, reports[at].Code)
			}
		}
		kept = append(kept, diagnose.Ignore(file, ignore, func(code report.Code) bool {
			return slices.Contains(used, code) || code == "" && len(used) > 0 || mayBeNeeded(file, ignore, code)
		})...)
	}
	for i := range reports {
		if !silenced[i] {
			kept = append(kept, reports[i])
		}
	}
	return tidy(kept)
}

// mayBeNeeded reports whether an ignore may have something to silence in another run. The code "" stands for all.
func mayBeNeeded(file *declare.File, ignore *syntax.Ignore, code report.Code) bool {
	switch code {
	case report.SpecMismatch: // the use that causes it may be in a file that is not being checked
		return true
	case "":
		if covered := file.Syntax.Text[min(ignore.Start, len(file.Syntax.Text)):]; strings.HasPrefix(strings.TrimLeft(covered, " \t"), "@") {
			return true // likewise
		}
	case report.NonExhaustive, report.Dynamic:
		if !file.Strict {
			return true
		}
	default:
	}
	// What does not parse is not checked in full.
	return slices.ContainsFunc(file.Syntax.Problems, func(problem syntax.Problem) bool {
		statement := file.StatementAt(problem.Start)
		return problem.Limit || statement == nil || statement.Start <= ignore.End && ignore.Start <= statement.End
	})
}
