package main

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"mapls/analysis"
)

const (
	// excerptWidth is the number of terminal cells to which a source line is clipped.
	excerptWidth = 120
	// leadWidth is how much of a clipped line is kept before the fault.
	leadWidth = 40
	tabWidth  = 4
	clipMark  = "..."
	// nearbyBytes is far more than fills a row, and spares measuring a huge line.
	nearbyBytes = 8 * excerptWidth
)

// The terminal styles, as parameters of the escape that selects them.
const (
	styleStrong = "1"
	styleFrame  = "1;34"
)

var severityStyles = map[analysis.Severity]string{analysis.Error: "1;31", analysis.Warning: "1;33", analysis.Hint: "1;36"}

// textWriter prints one finding. Its gutter is as wide as the longest line number.
type textWriter struct {
	out    io.Writer
	colour bool
	gutter int
}

func writeText(out io.Writer, report *checkReport) error {
	for _, f := range report.findings {
		last := f.line
		for _, related := range f.related {
			last = max(last, related.line)
		}
		textWriter{out: out, colour: report.colour, gutter: len(strconv.Itoa(last))}.finding(f)
	}
	return nil
}

// mark is a span to underline.
type mark struct {
	span
	sign, style, label string
}

func (w textWriter) finding(f finding) {
	style := severityStyles[f.severity]
	say(w.out, "%s%s\n", w.paint(style, string(f.severity)+"["+f.code+"]"), w.paint(styleStrong, ": "+plain(f.message)))
	marks := []mark{{f.span, "^", style, ""}}
	for _, related := range f.related {
		marks = append(marks, mark{related.span, "-", styleFrame, related.message})
	}
	for arrow := "-->"; len(marks) > 0; arrow = ":::" {
		first := marks[0]
		elsewhere := func(other mark) bool { return other.file != first.file }
		say(w.out, "%*s%s %s:%d:%d\n", w.gutter, "", w.paint(styleFrame, arrow), plain(first.file), first.line, first.column)
		if first.source.Text() != "" {
			w.excerpt(slices.DeleteFunc(slices.Clone(marks), elsewhere))
		}
		marks = slices.DeleteFunc(marks, func(other mark) bool { return !elsewhere(other) })
		if len(marks) > 0 || len(f.notes) > 0 {
			w.row("", "")
		}
	}
	for _, note := range f.notes {
		say(w.out, "%*s %s%s %s\n", w.gutter, "", w.paint(styleFrame, "="), w.paint(styleStrong, " note:"), plain(note))
	}
	say(w.out, "\n")
}

// excerpt shows the lines on which the marks of one file start, in order.
func (w textWriter) excerpt(marks []mark) {
	slices.SortStableFunc(marks, func(a, b mark) int { return cmp.Compare(a.line, b.line) })
	w.row("", "")
	lastLine, lastShown := 0, ""
	for _, at := range marks {
		if lastLine > 0 && at.line > lastLine+1 {
			say(w.out, "%s\n", w.paint(styleFrame, clipMark))
		}
		before, fault, after := clip(at.split())
		if shown := strings.TrimRight(before+fault+after, " "); at.line != lastLine || shown != lastShown {
			w.row(strconv.Itoa(at.line), shown)
			lastLine, lastShown = at.line, shown
		}
		underline := strings.TrimSpace(strings.Repeat(at.sign, max(1, uniseg.StringWidth(fault))) + " " + plain(at.label))
		w.row("", strings.Repeat(" ", uniseg.StringWidth(before))+w.paint(at.style, underline))
	}
}

func (w textWriter) row(number, text string) {
	if text != "" {
		text = " " + strings.ReplaceAll(text, logCommand, inertLogCommand)
	}
	say(w.out, "%s%s\n", w.paint(styleFrame, strings.Repeat(" ", w.gutter-len(number))+number+" |"), text)
}

func (w textWriter) paint(style, text string) string {
	if !w.colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func displayed(source string) string {
	return plain(strings.ReplaceAll(source, "\t", strings.Repeat(" ", tabWidth)))
}

// clip makes the three parts of a line fit for display, so that the fault shows.
func clip(before, fault, after string) (lead, middle, tail string) {
	before = displayed(before[max(0, len(before)-nearbyBytes):])
	fault, after = displayed(fault[:min(len(fault), nearbyBytes)]), displayed(after[:min(len(after), nearbyBytes)])
	width := uniseg.StringWidth(before)
	if width > leadWidth && width+uniseg.StringWidth(fault) > excerptWidth {
		before = clipMark + before[len(firstCells(before, width-leadWidth)):]
	}
	room := excerptWidth - uniseg.StringWidth(before)
	if shown := firstCells(fault, room); shown != fault {
		return before, shown, clipMark
	}
	if shown := firstCells(after, room-uniseg.StringWidth(fault)); shown != after {
		after = shown + clipMark
	}
	return before, fault, after
}

// firstCells returns the longest start of text that fits in a number of cells.
func firstCells(text string, cells int) string {
	for rest, state := text, -1; rest != ""; {
		var width int
		var next string
		_, next, width, state = uniseg.FirstGraphemeClusterInString(rest, state)
		if cells -= width; cells < 0 {
			return text[:len(text)-len(rest)]
		}
		rest = next
	}
	return text
}

func writeConcise(out io.Writer, report *checkReport) error {
	for _, f := range report.findings {
		say(out, "%s:%d:%d: %s[%s]: %s\n", plainPath(f.file), f.line, f.column, f.severity, f.code, plain(f.message))
	}
	return nil
}
