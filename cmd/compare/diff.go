package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
)

// report is an element of `mapls check --format json`.
type report struct {
	File                    string
	Line, Column            int
	Severity, Code, Message string
}

// change is a report that only one of the builds gives.
type change struct {
	report
	added bool
}

type difference struct {
	project       string
	before, after int
	changes       []change
}

// diff pairs equal reports, and keeps the rest in order of position. A reworded
// report shows as one that went and, next to it, one that came.
func diff(project string, before, after []report) difference {
	d := difference{project: project, before: len(before), after: len(after)}
	for _, r := range unmatched(before, after) {
		d.changes = append(d.changes, change{r, false})
	}
	for _, r := range unmatched(after, before) {
		d.changes = append(d.changes, change{r, true})
	}
	slices.SortStableFunc(d.changes, func(a, b change) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return d
}

func unmatched(reports, others []report) (rest []report) {
	available := map[report]int{}
	for _, r := range others {
		available[r]++
	}
	for _, r := range reports {
		if available[r]--; available[r] < 0 {
			rest = append(rest, r)
		}
	}
	return rest
}

// tally counts the reports that went and those that came.
type tally struct{ removed, added int }

func (t tally) with(c change) tally {
	if c.added {
		return tally{t.removed, t.added + 1}
	}
	return tally{t.removed + 1, t.added}
}

// render lists the changes, and then counts them by project and by code.
func render(all []difference) string {
	var text strings.Builder
	summary := "\nproject\tbefore\tafter\tremoved\tadded\n"
	byCode := map[string]tally{}
	for _, d := range all {
		var total tally
		for _, c := range d.changes {
			sign := "-"
			if c.added {
				sign = "+"
			}
			code := c.Severity + "[" + c.Code + "]"
			fmt.Fprintf(&text, "%s %s:%d:%d: %s: %s\n", sign, printable(c.File), c.Line, c.Column, code, printable(c.Message))
			total, byCode[code] = total.with(c), byCode[code].with(c)
		}
		summary += fmt.Sprintf("%s\t%d\t%d\t%d\t%d\n", printable(d.project), d.before, d.after, total.removed, total.added)
	}
	if len(byCode) == 0 {
		text.WriteString("The reports are the same.\n")
	} else {
		summary += "\ncode\tremoved\tadded\n"
	}
	for _, code := range slices.Sorted(maps.Keys(byCode)) {
		summary += fmt.Sprintf("%s\t%d\t%d\n", code, byCode[code].removed, byCode[code].added)
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = table.Write([]byte(summary)) // a Builder never fails
	_ = table.Flush()
	return text.String()
}

// printable keeps a project's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(char rune) rune {
		if unicode.IsGraphic(char) {
			return char
		}
		return unicode.ReplacementChar
	}, text)
}
