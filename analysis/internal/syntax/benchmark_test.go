package syntax

import (
	"slices"
	"strings"
	"testing"
)

// MAPLS_CORPUS=FOLDER runs these on real projects.

func benchmarkSources(b *testing.B, parse func(text string, dialect bool)) {
	paths, texts := sources(b)
	b.SetBytes(int64(len(strings.Join(texts, ""))))
	b.ReportAllocs()
	for b.Loop() {
		for i, text := range texts {
			parse(text, isDialect(paths[i]))
		}
	}
}

func BenchmarkParseOnly(b *testing.B) {
	benchmarkSources(b, func(text string, _ bool) { parseOnly(text) })
}

func BenchmarkParse(b *testing.B) {
	benchmarkSources(b, func(text string, dialect bool) { Parse(text, dialect) })
}

// BenchmarkEdit presses one key in a function body of the largest file, which
// leaves the code whole or broken, and compares that with a fresh parse.
func BenchmarkEdit(b *testing.B) {
	paths, texts := sources(b)
	text := slices.MaxFunc(texts, func(a, b string) int { return len(a) - len(b) })
	dialect := isDialect(paths[slices.Index(texts, text)])
	var bodies []int
	for at := 0; at < len(text); at = nextLine(text, at) {
		line := strings.TrimSpace(text[at:lineEnd(text, at)])
		if (strings.HasPrefix(line, "def ") || strings.HasPrefix(line, "defp ")) && strings.HasSuffix(line, " do") {
			bodies = append(bodies, nextLine(text, at))
		}
	}
	if len(bodies) == 0 {
		b.Skip("the largest file has no function with a do-block")
	}
	b.Run("fresh", func(b *testing.B) {
		for b.Loop() {
			parseOnly(text)
		}
	})
	for _, typed := range [][2]string{{"whole", "    m.k\n"}, {"dot", "    m.\n"}, {"bracket", "    %{m | \n"}, {"string", "    x = \"a\n"}} {
		b.Run(typed[0], func(b *testing.B) {
			document := NewDocument(text, dialect)
			defer document.Close()
			document.File()
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				at := bodies[i/2*7%len(bodies)]
				if i%2 == 0 {
					document.Edit(at, at, typed[1])
				} else {
					document.Edit(at, at+len(typed[1]), "")
				}
				document.File()
			}
		})
	}
}

// parseOnly runs tree-sitter's Elixir parser and nothing else. It is the floor
// that benchmarks compare with.
func parseOnly(text string) {
	p := acquire(Language{}, nil)
	if tree := p.elixir.parse(text, nil); tree != nil {
		closeTree(tree)
	}
	p.release()
}
