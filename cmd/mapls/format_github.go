package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"mapls/analysis"
)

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
			githubProperty.Replace(plain(filepath.ToSlash(inRepository(f.file)))), f.line, f.endLine)
		if f.line == f.endLine { // GitHub refuses columns on a range of several lines
			say(out, "col=%d,endColumn=%d,", f.column, f.endColumn)
		}
		say(out, "title=mapls %s::%s\n", f.code, githubData.Replace(strings.Join(lines, "\n")))
	}
	return nil
}

// inRepository spells a path from the top of its repository, which is how GitHub finds a file.
// A job that got its code without git has only its workspace to go by.
func inRepository(path string) string {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	for top, below := filepath.Dir(absolute), absolute; top != below; top, below = filepath.Dir(top), top {
		if _, err := os.Stat(filepath.Join(top, ".git")); err == nil || top == filepath.Clean(os.Getenv("GITHUB_WORKSPACE")) {
			return strings.TrimPrefix(absolute[len(top):], string(filepath.Separator))
		}
	}
	return path
}
