// Package fix turns reports into edits.
package fix

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Fix is a change that the user may choose.
type Fix struct {
	Title string
	Edits []query.Edit
	// Report is what the fix answers, or nil.
	Report *report.Report
	// Preferred marks the fix that is most likely meant.
	Preferred bool
}

// Between returns the fixes for the reports and the function head that touch a
// range. Those that only silence a report come last.
func Between(q *query.Query, file *declare.File, reports []report.Report, start, end int) []Fix {
	if !q.Editable(file) {
		return nil
	}
	var fixes, silencers []Fix
	for i := range reports {
		found := &reports[i]
		if found.Start > end || found.End < start {
			continue
		}
		fixes = append(fixes, answering(found, repairs(q, file, found))...)
		silencers = append(silencers, answering(found, silence(file, found))...)
	}
	return slices.Concat(fixes, insertSignature(q, file, start), silencers)
}

func answering(found *report.Report, fixes []Fix) []Fix {
	for i := range fixes {
		fixes[i].Report = found
	}
	return fixes
}

func repairs(q *query.Query, file *declare.File, found *report.Report) []Fix {
	if found.Code == report.UnusedIgnore {
		return mendIgnore(file, found)
	}
	place, ok := query.At(file, found.Start)
	switch {
	case !ok:
		return nil
	case found.Code == report.NonExhaustive:
		return addClauses(place, found.Repair.Patterns)
	case found.Code == report.KeyMissing || found.Code == report.KeyMaybeMissing:
		return keyFixes(q, place, found)
	}
	return nil
}

func one(title string, edits ...query.Edit) []Fix { return []Fix{{Title: title, Edits: edits}} }

// insertion writes a text at an offset, with the file's own line ends.
func insertion(file *declare.File, offset int, text string) query.Edit {
	at := report.Location{Path: file.Path, Start: offset, End: offset}
	return query.Edit{Location: at, Text: strings.ReplaceAll(text, "\n", query.Newline(file.Syntax.Text))}
}

// linesAbove inserts lines above the one that holds an offset, indented like it.
func linesAbove(file *declare.File, offset int, lines ...string) query.Edit {
	text := file.Syntax.Text
	indentation := query.Indentation(text, offset)
	return insertion(file, query.LineStart(text, offset), indentation+strings.Join(lines, "\n"+indentation)+"\n")
}

// mendIgnore corrects a misspelt code, or removes a comment that is reported whole.
func mendIgnore(file *declare.File, found *report.Report) []Fix {
	at, text := found.Location, file.Syntax.Text
	if near := found.Repair.NearKey; near != "" {
		return one("Change to "+near, query.Edit{Location: at, Text: near})
	}
	if !slices.ContainsFunc(file.Syntax.Ignores, func(ignore syntax.Ignore) bool { return ignore.Comment.Start == at.Start }) {
		return nil
	}
	at.Start = len(strings.TrimRight(text[:at.Start], " \t"))
	if rest, _, ends := strings.Cut(text[at.End:], "\n"); at.Start == query.LineStart(text, at.Start) && ends && strings.TrimSpace(rest) == "" {
		at.End += len(rest) + len("\n")
	}
	return one("Remove the comment", query.Edit{Location: at})
}

// silence puts its comment on a line of its own, where the formatter leaves it.
// Such a line would split an annotation, so there it goes at the end.
func silence(file *declare.File, found *report.Report) []Fix {
	if found.Code == report.Syntax || found.Code == report.Unreadable || found.Code == report.UnusedIgnore {
		return nil
	}
	text := file.Syntax.Text
	title, words := "Silence "+string(found.Code)+" here", "mapls:ignore "+string(found.Code)
	if spot, _ := query.TemplateAt(file, found.Start); spot.Comment != "" {
		return one(title, linesAbove(file, spot.Above, fmt.Sprintf(spot.Comment, words)))
	}
	comment := "# " + words
	if statement := file.StatementAt(found.Start); statement != nil && query.IsAnnotation(statement.Tree) && statement.Start < query.LineStart(text, found.Start) {
		return one(title, insertion(file, query.LineEnd(text, found.Start), " "+comment))
	}
	for _, open := range query.BracketsAt(file, query.LineStart(text, found.Start)) {
		if open.InText() {
			return nil // a comment would become part of the string
		}
	}
	return one(title, linesAbove(file, found.Start, comment))
}
