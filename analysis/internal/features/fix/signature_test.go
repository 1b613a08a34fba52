package fix

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bmatcuk/doublestar/v4"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/features/query"
	_ "mapls/analysis/internal/library/models"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// load returns a new engine with some files.
func load(texts map[string]string) *engine.Engine {
	e := engine.New(nil)
	for path, text := range texts {
		e.Set(engine.Prepare(engine.Source{Path: path, Syntax: syntax.Parse(text, strings.HasSuffix(path, ".exm"))}))
	}
	return e
}

// problems counts the errors and the warnings of each code in each file.
func problems(t *testing.T, e *engine.Engine) map[string]int {
	var paths []string
	for _, file := range e.Files() {
		paths = append(paths, file.Path)
	}
	reports, err := e.Check(t.Context(), paths)
	if err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for _, found := range slices.Concat(reports...) {
		if found.Severity != report.Hint {
			counts[found.Path+" "+string(found.Code)]++
		}
	}
	return counts
}

func problemsAfter(t *testing.T, edit query.Edit, text string) map[string]int {
	return problems(t, load(map[string]string{edit.Path: text[:edit.Start] + edit.Text + text[edit.Start:]}))
}

// offered returns the edit that inserts a signature at an offset, or nil.
func offered(t *testing.T, e *engine.Engine, path string, offset int) *query.Edit {
	for _, fix := range insertSignature(query.New(t.Context(), e), e.File(path).Outline, offset) {
		return &fix.Edits[0]
	}
	return nil
}

// Each offer is judged by an engine that has seen nothing else, and must leave the one that made it as it was.
func TestNoSignatureInTheCasesBreaksAnything(t *testing.T) {
	paths, _ := doublestar.FilepathGlob("../../../../testdata/**/*.{ex,exm}")
	candidates, offers := 0, 0
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text := string(content)
		e := load(map[string]string{path: text})
		before := problems(t, e)
		for _, module := range e.File(path).Outline.Modules {
			for _, fn := range module.Functions {
				first, _ := fn.Declaration()
				q := query.New(t.Context(), e)
				if first == nil || unsignedAt(q, module.File, first.Start) != fn || signatureLines(q, fn, false) == nil {
					continue
				}
				candidates++
				plain := linesAbove(module.File, first.Start, signatureLines(q, fn, false)...)
				for _, code := range []string{" bad-type", " syntax"} {
					if problemsAfter(t, plain, text)[path+code] > before[path+code] {
						t.Errorf("%s: this is no valid annotation:\n%s", path, plain.Text)
					}
				}
				edit := offered(t, e, path, first.Start)
				if edit == nil {
					continue
				}
				offers++
				for problem, count := range problemsAfter(t, *edit, text) {
					if count > before[problem] {
						t.Errorf("%s after\n%s", problem, edit.Text)
					}
				}
			}
		}
		if after := problems(t, e); !maps.Equal(before, after) {
			t.Errorf("%s: the trials changed %v to %v", path, before, after)
		}
	}
	if t.Logf("%d of %d signatures are offered", offers, candidates); offers <= candidates/2 {
		t.Error("too few for the property to mean much")
	}
}

func TestSignatureIsTriedOnCallersInOtherFiles(t *testing.T) {
	const relay = "defmodule B do\n  def relay(x), do: A.f(x)\nend\n"
	for _, c := range []struct{ name, function, use, want string }{
		{"the plain one", `def f(_), do: %{key: "id"}`, `B.relay(1).key`, "def f :: (term -> %<key: binary>)"},
		{"a caller needs the literal", `def f(_), do: "id"`, `Map.fetch!(%{"id" => 1}, B.relay(1))`, `def f :: (term -> "id")`},
		{"a caller needs the variable", `def f(x), do: x.inner`, `B.relay(%{inner: %{a: 1}}).a`, "def f :: (r -> a) when a, r <: %<inner: a, ...>"},
		{"no signature says enough", `def f(x), do: Map.keys(x)`, `Enum.map(B.relay(%{a: 1}), fn :a -> 1 end)`, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := "defmodule A do\n" + c.function + "\nend\n"
			e := load(map[string]string{"a.exm": text, "b.exm": relay, "c.exm": c.use + "\n"})
			got := ""
			if edit := offered(t, e, "a.exm", strings.Index(text, "def f")); edit != nil {
				got = strings.TrimSpace(edit.Text)
			}
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			if stale := e.Stale(10); len(stale) != 3 {
				t.Errorf("only %v still wait for their first reports", stale)
			}
			if found := problems(t, e); len(found) > 0 {
				t.Errorf("the project has %v", found)
			}
		})
	}
}
