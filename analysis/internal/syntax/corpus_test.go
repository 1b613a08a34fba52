package syntax

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// sources returns the Elixir files under the folder that MAPLS_CORPUS names, or
// else those in testdata.
func sources(tb testing.TB) (paths, texts []string) {
	tb.Helper()
	root := os.Getenv("MAPLS_CORPUS")
	if root == "" {
		root = "../../../testdata"
	}
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !slices.Contains([]string{".ex", ".exs", ".exm"}, filepath.Ext(path)) {
			return err
		}
		text, err := os.ReadFile(path)
		paths, texts = append(paths, path), append(texts, string(text))
		return err
	})
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no sources under %s: %v", root, err)
	}
	return paths, texts
}

func isDialect(path string) bool { return filepath.Ext(path) == ".exm" }

// describe prints all that a File holds.
func describe(file *File) string {
	var out strings.Builder
	var walk func(items []Item)
	walk = func(items []Item) {
		for _, item := range items {
			fmt.Fprintln(&out, item.Start, item.End, item.Container, Dump(item.Tree.Root()), item.Tree.nodes(), item.Tree.Hash, item.Tree.Broken)
			walk(item.Body)
			out.WriteString(";")
		}
	}
	walk(file.Items)
	fmt.Fprintln(&out, file.Problems, file.Ignores)
	return out.String()
}

// checkSpans fails unless each item lies in the text and each node in its parent.
func checkSpans(t *testing.T, file *File) {
	t.Helper()
	var walk func(items []Item, start, end int)
	walk = func(items []Item, start, end int) {
		for _, item := range items {
			if item.Start < start || item.End < item.Start || item.End > end || item.Tree.Root().End() > item.End-item.Start {
				t.Fatalf("item %d-%d is out of place in %q", item.Start, item.End, file.Text)
			}
			for n := range item.Tree.All() {
				for child := range n.Children().Values() {
					if child.Start() < n.Start() || child.End() < child.Start() || child.End() > n.End() {
						t.Fatalf("%s is outside %s in %q", Dump(child), Dump(n), file.Text[item.Start:item.End])
					}
				}
			}
			walk(item.Body, item.Start, item.End)
			start = item.End
		}
	}
	walk(file.Items, 0, len(file.Text))
	for _, problem := range file.Problems {
		if problem.Start < 0 || problem.End < problem.Start || problem.End > len(file.Text) || problem.Message == "" {
			t.Fatalf("bad problem %v in %q", problem, file.Text)
		}
	}
}

func TestSourcesParse(t *testing.T) {
	paths, texts := sources(t)
	for i, text := range texts {
		file := Parse(text, isDialect(paths[i]))
		checkSpans(t, file)
		if len(file.Problems) > 0 && !strings.Contains(text, "error: syntax") {
			problem := file.Problems[0]
			t.Errorf("%s:%d: %s", paths[i], lineNumber(text, problem.Start), problem.Message)
		}
	}
}

// Cutting a file into pieces must not change what it means.
func TestPiecesAgreeWithOneParse(t *testing.T) {
	paths, texts := sources(t)
	p := acquire(Language{}, nil)
	defer p.release()
	for i, text := range texts {
		file := Parse(text, false)
		raw, clean := p.readCode(text, nil)
		if !clean || strings.Contains(text, marker) || strings.Contains(text, "error: syntax") {
			continue
		}
		whole := p.lowerPiece(text, draft{text: text}, raw, nil, nil)
		if !whole.misread && describe(file) != describe(&File{Items: whole.items, Problems: whole.problems, Ignores: file.Ignores}) {
			t.Errorf("%s differs", paths[i])
		}
	}
}

func TestSubtypingQuestionsParse(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/subtyping/*.tsv")
	if len(paths) == 0 {
		t.Fatal("no questions found")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for row := range strings.Lines(string(text)) {
			if _, question, ok := strings.Cut(row, "\t"); ok && row[0] != '#' {
				if _, err := ParseQuestion(question); err != nil {
					t.Errorf("%s: %v", question, err)
				}
			}
		}
	}
}
