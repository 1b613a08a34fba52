package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

// writeMisses places each miss in the original project, whose lines are the same.
func writeMisses(out *strings.Builder, trials []trial, results []result) {
	for _, r := range results {
		for i, t := range trials {
			for _, w := range r.scores[i].missed {
				fmt.Fprintf(out, "%s:%d: missed %s %s: %s for %s\n",
					shown(filepath.Join(r.folder, w.path)), w.line, t.kind.name, t.mistake.name, w.written, w.key)
			}
		}
	}
	if out.Len() > 0 {
		out.WriteString("\n")
	}
}

func writeTable(out *strings.Builder, trials []trial, results []result) {
	heading := []string{"Project", "Lines", "Errors", "Warnings"}
	for _, t := range trials {
		heading = append(heading, t.kind.name+" "+t.mistake.name+"s")
	}
	rows := [][]string{heading, slices.Repeat([]string{"---"}, len(heading))}
	for _, r := range results {
		name, err := filepath.Abs(r.folder)
		if err != nil {
			name = r.folder
		}
		rows = append(rows, r.cells(shown(filepath.Base(name))))
	}
	table := tabwriter.NewWriter(out, 0, 0, 1, ' ', 0)
	for _, row := range append(rows, total(results).cells("All")) {
		_, _ = fmt.Fprintf(table, "| %s\t|\n", strings.Join(row, "\t| ")) // a Builder never fails
	}
	_ = table.Flush()
}

func total(results []result) result {
	sum := result{scores: make([]score, len(results[0].scores))}
	for _, r := range results {
		sum.lines, sum.errors, sum.warnings = sum.lines+r.lines, sum.errors+r.errors, sum.warnings+r.warnings
		for i, s := range r.scores {
			sum.scores[i] = score{sum.scores[i].seeded + s.seeded, append(sum.scores[i].missed, s.missed...)}
		}
	}
	return sum
}

func (r result) cells(name string) []string {
	cells := []string{name, strconv.Itoa(r.lines), strconv.Itoa(r.errors), strconv.Itoa(r.warnings)}
	for _, s := range r.scores {
		cells = append(cells, s.String())
	}
	return cells
}

func (s score) String() string {
	if s.seeded == 0 {
		return "none seeded"
	}
	found := s.seeded - len(s.missed)
	return fmt.Sprintf("%d of %d (%.0f%%)", found, s.seeded, 100*float64(found)/float64(s.seeded))
}

// shown escapes what in a file's name could steer the terminal.
func shown(name string) string {
	if strings.ContainsFunc(name, func(char rune) bool { return !strconv.IsGraphic(char) }) {
		return strconv.QuoteToGraphic(name)
	}
	return name
}
