package syntax

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the expected trees in testdata")

// example is one case of a file in testdata: a `=== title` line, source text in
// the dialect, a `---` line, and what it parses to.
type example struct{ title, source, want string }

func readExamples(tb testing.TB, path string) (examples []example) {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	for _, block := range strings.Split("\n"+string(text), "\n=== ")[1:] {
		title, rest, _ := strings.Cut(block, "\n")
		source, want, _ := strings.Cut(rest, "\n---\n")
		examples = append(examples, example{title, source + "\n", strings.TrimSpace(want)})
	}
	return examples
}

func exampleFiles(tb testing.TB) []string {
	tb.Helper()
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		tb.Fatal("no examples in testdata")
	}
	return paths
}

func exampleSources(tb testing.TB) (texts []string) {
	tb.Helper()
	for _, path := range exampleFiles(tb) {
		for _, e := range readExamples(tb, path) {
			texts = append(texts, e.source)
		}
	}
	return texts
}

// render prints a file's statements, one a line, then its problems and ignores.
func render(file *File) string {
	var out strings.Builder
	var walk func(items []Item, indent string)
	walk = func(items []Item, indent string) {
		for _, item := range items {
			out.WriteString(indent)
			if item.Tree.Broken {
				out.WriteString("broken ")
			}
			out.WriteString(Dump(item.Tree.Root()) + "\n")
			walk(item.Body, indent+"  ")
		}
	}
	walk(file.Items, "")
	for _, p := range file.Problems {
		fmt.Fprintf(&out, "line %d, at %q: %s\n", lineNumber(file.Text, p.Start), file.Text[p.Start:p.End], p.Message)
	}
	for _, ignore := range file.Ignores {
		fmt.Fprintf(&out, "ignore %v in %q\n", ignore.Codes, file.Text[ignore.Start:ignore.End])
	}
	return strings.TrimSpace(out.String())
}

func lineNumber(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

func TestExamples(t *testing.T) {
	for _, path := range exampleFiles(t) {
		var blocks []string
		for _, e := range readExamples(t, path) {
			file := Parse(e.source, true)
			checkSpans(t, file)
			got := render(file)
			if got != e.want && !*update {
				t.Errorf("%s: %s\ngot:\n%s\nwant:\n%s", path, e.title, got, e.want)
			}
			blocks = append(blocks, fmt.Sprintf("=== %s\n%s---\n%s\n", e.title, e.source, got))
		}
		if *update {
			if err := os.WriteFile(path, []byte(strings.Join(blocks, "\n")), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}
