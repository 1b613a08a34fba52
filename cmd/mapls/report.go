package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mapls/analysis"
)

// checkReport is a result as the formats print it.
type checkReport struct {
	findings []finding
	files    int
	colour   bool
}

type finding struct {
	span
	severity      analysis.Severity
	code, message string
	fingerprint   string
	notes         []string
	related       []relatedSpan
}

type relatedSpan struct {
	span
	message string
}

// span is a range of a file. Lines and columns start at 1, and columns count code points.
type span struct {
	file                             string
	line, column, endLine, endColumn int
	source                           *analysis.Lines
	start, end                       int // in the source
}

func newCheckReport(result *analysis.Result, arguments []string, hints bool) *checkReport {
	report := &checkReport{files: result.Files}
	namer := newPathNamer(arguments)
	locate := func(at analysis.Location) span {
		return newSpan(namer.name(at.Path), result.Lines(at.Path), at.Start, at.End)
	}
	for _, d := range result.Diagnostics {
		if d.Severity == analysis.Hint && !hints {
			continue
		}
		found := finding{span: locate(d.Location), severity: d.Severity, code: d.Code, message: d.Message, notes: d.Notes, fingerprint: d.Fingerprint}
		for _, related := range d.Related {
			found.related = append(found.related, relatedSpan{locate(related.Location), related.Message})
		}
		report.findings = append(report.findings, found)
	}
	slices.SortStableFunc(report.findings, func(a, b finding) int { return cmp.Compare(a.file, b.file) })
	return report
}

func newSpan(file string, source *analysis.Lines, start, end int) span {
	line, column := source.Position(start, analysis.CodePoints)
	endLine, endColumn := source.Position(max(start, end), analysis.CodePoints)
	return span{file, line + 1, column + 1, endLine + 1, endColumn + 1, source, start, end}
}

// split cuts the span's first line into what lies before, in and after it.
func (s span) split() (before, inside, after string) {
	line := s.source.Line(s.line - 1)
	_, start := s.source.Position(s.start, analysis.Bytes)
	end := len(line)
	if s.endLine == s.line {
		_, end = s.source.Position(max(s.start, s.end), analysis.Bytes)
	}
	return line[:start], line[start:end], line[end:]
}

// pathNamer spells paths as the user did: from the current folder, unless the
// argument that led to them was absolute.
type pathNamer struct {
	current  string
	absolute []string
	relative bool
}

func newPathNamer(arguments []string) pathNamer {
	var namer pathNamer
	namer.current, _ = os.Getwd() // without it, paths stay absolute
	for _, argument := range arguments {
		if filepath.IsAbs(argument) {
			namer.absolute = append(namer.absolute, filepath.Clean(argument)+string(filepath.Separator))
		} else {
			namer.relative = true
		}
	}
	return namer
}

func (n pathNamer) name(path string) string {
	asFolder := path + string(filepath.Separator)
	if !n.relative || slices.ContainsFunc(n.absolute, func(prefix string) bool { return strings.HasPrefix(asFolder, prefix) }) {
		return path
	}
	if short, err := filepath.Rel(n.current, path); err == nil {
		return short
	}
	return path
}
