// Package erase turns a file of the dialect into plain Elixir.
//
// Every statement stays on its line. The top level becomes the body of one
// module, and the expressions between its definitions become a chain of
// functions that hand their variables on.
package erase

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"mapls/analysis/internal/syntax"
)

// Erase returns Elixir source that runs the file. It fails if the file has a
// syntax error.
func Erase(file *syntax.File) (string, error) {
	if len(file.Problems) > 0 {
		return "", describe(file.Text, file.Problems[0])
	}
	if !file.Dialect {
		return file.Text, nil
	}
	e := &eraser{file: file, wrapper: unusedAlias(file.Text), outline: outlineOf(file.Items)}
	ending := e.topLevel()
	text := strings.TrimPrefix(e.edited(), byteOrderMark)
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	if e.usesBuiltins {
		ending = fmt.Sprintf(builtinsSource, e.wrapper) + ending
	}
	return text + ending, nil
}

const byteOrderMark = "\uFEFF"

type eraser struct {
	file         *syntax.File
	outline      *outline
	wrapper      string // the module that holds the top level
	edits        []edit
	usesBuiltins bool
}

// edit replaces a range of the file. Edits at one offset keep their order.
type edit struct {
	start, end int
	text       string
}

func (e *eraser) insert(offset int, text string) {
	e.edits = append(e.edits, edit{offset, offset, text})
}

// replace puts one line of text in a range's place, and keeps its line ends.
func (e *eraser) replace(start, end int, text string) {
	e.edits = append(e.edits, edit{start, end, text + strings.Repeat("\n", strings.Count(e.file.Text[start:end], "\n"))})
}

func (e *eraser) edited() string {
	slices.SortStableFunc(e.edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	var out strings.Builder
	done := 0
	for _, change := range e.edits {
		out.WriteString(e.file.Text[done:max(done, change.start)])
		out.WriteString(change.text)
		done = max(done, change.end)
	}
	out.WriteString(e.file.Text[done:])
	return out.String()
}

func describe(text string, problem syntax.Problem) error {
	before := text[:problem.Start]
	line := strings.Count(before, "\n") + 1
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	if problem.Limit {
		return fmt.Errorf("a limit was reached at line %d, column %d: %s", line, column, problem.Message)
	}
	return fmt.Errorf("syntax error at line %d, column %d: %s", line, column, problem.Message)
}

// unusedAlias names a module that the text does not mention.
func unusedAlias(text string) string {
	alias := "Exm"
	for n := 2; strings.Contains(text, alias); n *= 2 {
		alias = fmt.Sprint("Exm", n)
	}
	return alias
}
