package analysis

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/project"
	"mapls/analysis/internal/report"
)

// Severity says how much a diagnostic matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Hint    Severity = "hint"
)

var severities = map[report.Severity]Severity{report.Error: Error, report.Warning: Warning, report.Hint: Hint}

// Location is a range of bytes in a file's text.
type Location struct {
	Path       string
	Start, End int
}

// Related is a second place that explains a diagnostic.
type Related struct {
	Location
	Message string
}

// Diagnostic is one finding. docs/diagnostics.md describes the codes.
type Diagnostic struct {
	Location
	Code     string
	Severity Severity
	// Message is one line.
	Message string
	// Notes are further sentences: an example value, the keys that exist.
	Notes   []string
	Related []Related
	// Fingerprint tells it from the others of its project, whatever the layout and the wording. Only Check sets it.
	Fingerprint string
}

// graded returns a file's reports, that of its reading included, in source
// order and with the severities that its configuration gives them.
func graded(file *project.File, found []report.Report) []report.Report {
	if file.Problem != nil {
		found = append([]report.Report{*file.Problem}, found...)
	}
	var reports []report.Report
	configured := file.Config.Severities(file.Path)
	for _, one := range found {
		if severity, ok := configured[one.Code]; ok {
			one.Severity = severity
		}
		if one.Severity != report.Off {
			reports = append(reports, one)
		}
	}
	slices.SortStableFunc(reports, func(a, b report.Report) int { return cmp.Compare(a.Start, b.Start) })
	return reports
}

func newDiagnostic(found *report.Report) Diagnostic {
	diagnostic := Diagnostic{
		Location: Location(found.Location),
		Code:     string(found.Code),
		Severity: severities[found.Severity],
		Message:  found.Message,
		Notes:    found.Notes,
	}
	for _, related := range found.Related {
		diagnostic.Related = append(diagnostic.Related, Related{Location(related.Location), related.Message})
	}
	return diagnostic
}
