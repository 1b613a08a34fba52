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

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// Program is a file as its project sees it.
type Program struct {
	Outline *declare.File
	// View gives names the meaning that they have to the checker.
	View *resolve.View
	// Identity tells the file from all that may be loaded beside it. It is empty for a file that runs alone.
	Identity string
	// Typespec, if not nil, gives the line of code that stands for a module's annotation.
	Typespec func(*declare.Statement) string
}

// Erase returns Elixir source that runs a file without a project.
func Erase(file *syntax.File) (string, error) {
	outline := declare.Outline("", file, true)
	alone := resolve.New(func(*declare.File, names.Name) []*declare.Module { return nil })
	return Program{Outline: outline, View: alone.View(outline)}.Erase()
}

// Erase returns Elixir source that runs the file. It fails if the file has a
// syntax error.
func (p Program) Erase() (string, error) {
	file := p.Outline.Syntax
	if err := Refusal(file); err != nil {
		return "", err
	}
	if !file.Dialect {
		return file.Text, nil
	}
	e := &eraser{
		Program: p, file: file, wrapper: wrapperName(p.Identity, file.Text),
		statementAt: map[int]*declare.Statement{}, annotatedAliases: map[names.Name]bool{},
	}
	for _, s := range p.Outline.Statements {
		e.statementAt[s.Start] = s
	}
	e.annotations()
	ending := e.topLevel()
	text := strings.TrimPrefix(e.edited(), byteOrderMark)
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	return text + ending, nil
}

const byteOrderMark = "\uFEFF"

type eraser struct {
	Program
	file        *syntax.File
	wrapper     string // the module that holds the top level
	statementAt map[int]*declare.Statement
	// annotatedAliases has the first word of each module that an annotation names.
	annotatedAliases map[names.Name]bool
	edits            []edit
}

// edit replaces a range of the file. Insertions at one offset keep their order, and come first.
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
	slices.SortStableFunc(e.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) })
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

// Refusal describes a file's first syntax error. It is nil if there is none.
func Refusal(file *syntax.File) error {
	if len(file.Problems) == 0 {
		return nil
	}
	problem := file.Problems[0]
	before := file.Text[:problem.Start]
	line := strings.Count(before, "\n") + 1
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	if problem.Limit {
		return fmt.Errorf("a limit was reached at line %d, column %d: %s", line, column, problem.Message)
	}
	return fmt.Errorf("syntax error at line %d, column %d: %s", line, column, problem.Message)
}

// wrapperName names a module that neither the text nor another file has.
func wrapperName(identity, text string) string {
	if identity != "" {
		return fmt.Sprintf("Exm%016X", uint64(names.Hash(identity)))
	}
	alias := "Exm"
	for n := 2; strings.Contains(text, alias); n *= 2 {
		alias = fmt.Sprint("Exm", n)
	}
	return alias
}
