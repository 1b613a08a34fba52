package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Ignore returns the reports on an ignore comment. needed says whether it silences a code, or for "" any.
func Ignore(file *declare.File, ignore *syntax.Ignore, needed func(report.Code) bool) (reports []report.Report) {
	comment := ignore.Comment
	if slices.Contains(ignore.Codes, string(report.UnusedIgnore)) || comment.Start == comment.End {
		return nil
	}
	add := func(word, message string, near report.Code) {
		at := report.Location{Path: file.Path, Start: comment.Start, End: comment.End}
		if offset := strings.LastIndex(file.Syntax.Text[at.Start:at.End], word); (len(ignore.Codes) > 1 || near != "") && offset >= 0 {
			at.Start, at.End = at.Start+offset, at.Start+offset+len(word)
		}
		reports = append(reports, report.Report{
			Location: at, Code: report.UnusedIgnore, Severity: OfSource(report.UnusedIgnore), Message: message,
			Repair: report.Repair{Key: word, NearKey: string(near)},
		})
	}
	if len(ignore.Codes) == 0 && !needed("") {
		add("", "this comment silences nothing", "")
	}
	for i, word := range ignore.Codes {
		switch near := report.NearCode(word); {
		case string(near) == word:
			if !needed(near) {
				add(word, fmt.Sprintf("there is no %s here to silence", word), "")
			}
		case near != "":
			add(word, fmt.Sprintf("unknown code %s; did you mean %s?", word, near), near)
		case i == 0 || strings.Contains(word, "-"): // a plain word after a comma starts the reason
			add(word, "unknown code "+word, "")
		}
	}
	return reports
}
