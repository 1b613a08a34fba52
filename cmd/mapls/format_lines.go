package main

import (
	"io"
	"path/filepath"
	"strings"

	"mapls/analysis"
)

func writeConcise(out io.Writer, report *checkReport) error {
	for _, f := range report.findings {
		say(out, "%s:%d:%d: %s[%s]: %s\n", plainPath(f.file), f.line, f.column, f.severity, f.code, plain(f.message))
	}
	return nil
}

// GitHub's workflow commands give a meaning to these characters.
var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	githubLevels   = map[analysis.Severity]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Hint: "notice"}
)

func writeGitHub(out io.Writer, report *checkReport) error {
	for _, f := range report.findings {
		lines := []string{plain(f.message)}
		for _, note := range f.notes {
			lines = append(lines, plain(note))
		}
		say(out, "::%s file=%s,line=%d,endLine=%d,", githubLevels[f.severity],
			githubProperty.Replace(plain(filepath.ToSlash(f.file))), f.line, f.endLine)
		if f.line == f.endLine { // GitHub refuses columns on a range of several lines
			say(out, "col=%d,endColumn=%d,", f.column, f.endColumn)
		}
		say(out, "title=mapls %s::%s\n", f.code, githubData.Replace(strings.Join(lines, "\n")))
	}
	return nil
}
