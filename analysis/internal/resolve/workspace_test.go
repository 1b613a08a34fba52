package resolve

import (
	"fmt"
	"strings"
	"testing"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// workspace is a resolver over files in memory.
type workspace struct {
	*Resolver
	t     testing.TB
	files []*declare.File
}

// newWorkspace makes a file of each text. One that starts with `#exm` is in the dialect.
func newWorkspace(t testing.TB, texts ...string) *workspace {
	t.Helper()
	w := &workspace{t: t}
	w.Resolver = New(func(_ *declare.File, name names.Name) (found []*declare.Module) {
		for _, file := range w.files {
			found = append(found, file.Named(name)...)
		}
		return found
	})
	for i, text := range texts {
		w.files = append(w.files, w.outline(i, text))
	}
	return w
}

func (w *workspace) outline(i int, text string) *declare.File {
	w.t.Helper()
	file := syntax.Parse(text, strings.HasPrefix(text, "#exm"))
	if len(file.Problems) > 0 {
		w.t.Fatalf("file %d: %+v", i, file.Problems)
	}
	return declare.Outline(fmt.Sprint("file", i), file, false)
}

// edit replaces a part of a file's text.
func (w *workspace) edit(i int, old, replacement string) []Read {
	w.t.Helper()
	before := w.files[i]
	if !strings.Contains(before.Syntax.Text, old) {
		w.t.Fatalf("file %d lacks %q", i, old)
	}
	w.files[i] = w.outline(i, strings.Replace(before.Syntax.Text, old, replacement, 1))
	return w.Replace(before, w.files[i])
}

// view looks from the first file.
func (w *workspace) view() *View { return w.View(w.files[0]) }

func (w *workspace) module(alias string) *declare.Module {
	w.t.Helper()
	module := w.view().Module(names.Module(alias))
	if module == nil {
		w.t.Fatalf("no module %s", alias)
	}
	return module
}

// function finds a function of the module M.
func (w *workspace) function(name string, arity int) *declare.Function {
	w.t.Helper()
	fn := w.module("M").Function(names.Of(name), arity)
	if fn == nil {
		w.t.Fatalf("no function %s/%d", name, arity)
	}
	return fn
}

func (w *workspace) ask(question string) string {
	answer, err := w.view().Ask(w.files[0].Modules[0].Scope, question)
	if err != nil {
		return "error: " + err.Error()
	}
	return answer
}

// expect asks each question, and compares the answer with the one after it.
func (w *workspace) expect(pairs ...string) {
	w.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := w.ask(pairs[i]); got != pairs[i+1] {
			w.t.Errorf("%s\n got %s\nwant %s", pairs[i], got, pairs[i+1])
		}
	}
}

func show(t *types.Type) string {
	if t == nil {
		return "nothing"
	}
	return kinds.NewContext().Show(t, kinds.Style{Exact: true})
}
