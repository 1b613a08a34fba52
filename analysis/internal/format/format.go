// Package format formats a file of the dialect. Elixir's own formatter does the
// code, while comments hold the places of the bare declarations.
package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"mapls/analysis/internal/erase"
	"mapls/analysis/internal/syntax"
)

// Elixir formats plain Elixir, and tells the length that it keeps lines within.
type Elixir func(code string) (formatted string, lineLength int, err error)

// Format returns the text formatted, with the same annotations and comments, or else an error.
func Format(text string, elixir Elixir) (string, error) {
	if !utf8.ValidString(text) {
		return "", errors.New("the text is not UTF-8, which Elixir requires")
	}
	file := syntax.Parse(strings.TrimPrefix(text, "\uFEFF"), true)
	if err := erase.Refusal(file); err != nil {
		return "", err
	}
	masked := mask(file)
	code, lineLength, err := elixir(masked.code)
	if err != nil {
		return "", err
	}
	formatted := masked.restore(code, lineLength)
	if err := compareAnnotations(file, syntax.Parse(formatted, true)); err != nil {
		return "", err
	}
	return formatted, nil
}

// masked is a file whose declarations have been taken out.
type masked struct {
	code string
	// placeholder starts each comment that stands for a line of a declaration.
	placeholder  string
	declarations []declaration
}

type declaration struct {
	text string
	// silenced says that a `mapls:ignore` in it names one of its lines, which must then stay whole.
	silenced bool
}

// mask keeps every line of code on its number, so that Elixir's errors name the right one.
func mask(file *syntax.File) masked {
	m := masked{placeholder: "# declaration "}
	for strings.Contains(file.Text, m.placeholder[2:]) {
		m.placeholder += "+"
	}
	var code strings.Builder
	done := 0
	for _, annotation := range file.Annotations() {
		if annotation.Commented {
			continue
		}
		rest, _, _ := strings.Cut(file.Text[annotation.End:], "\n")
		text := file.Text[annotation.Start : annotation.End+len(rest)]
		silences := func(ignore syntax.Ignore) bool {
			return annotation.Start <= ignore.Comment.Start && ignore.Comment.Start < annotation.Start+len(text)
		}
		m.declarations = append(m.declarations, declaration{text, slices.ContainsFunc(file.Ignores, silences)})
		code.WriteString(file.Text[done:annotation.Start] + m.placeholder + "first")
		code.WriteString(strings.Repeat("\n"+m.placeholder+"next", strings.Count(text, "\n")))
		done = annotation.Start + len(text)
	}
	m.code = code.String() + file.Text[done:]
	return m
}

func (m masked) restore(code string, lineLength int) string {
	var out strings.Builder
	left := m.declarations
	for line := range strings.Lines(code) {
		switch content := strings.TrimSpace(line); {
		case content == m.placeholder+"first" && len(left) > 0:
			out.WriteString(left[0].layOut(strings.Index(line, content), lineLength))
			left = left[1:]
		case content != m.placeholder+"next":
			out.WriteString(line)
		}
	}
	return out.String()
}

// compareAnnotations fails if formatting has made or lost one. Elixir moves a
// comment to a line of its own, and puts a space after its `#`.
func compareAnnotations(before, after *syntax.File) error {
	old, current := before.Annotations(), after.Annotations()
	content := func(file *syntax.File, at syntax.Annotation) string {
		return strings.Join(strings.Fields(file.Text[at.Start:at.End]), "")
	}
	for i, annotation := range current {
		if i >= len(old) || content(before, old[i]) != content(after, annotation) {
			first, _, _ := strings.Cut(after.Text[annotation.Start:annotation.End], "\n")
			return fmt.Errorf("formatting would change the annotations at `%s`; a comment that starts with `::` must be an annotation on a line of its own", first)
		}
	}
	if len(current) < len(old) || len(after.Problems) > 0 {
		return errors.New("formatting would break an annotation; put each directly above a statement")
	}
	return nil
}
