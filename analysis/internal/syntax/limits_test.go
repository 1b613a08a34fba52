package syntax

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// extreme is a text that grows with n: before, n of open, middle, n of shut.
type extreme struct{ name, before, open, middle, shut string }

func (e extreme) text(n int) string {
	return e.before + strings.Repeat(e.open, n) + e.middle + strings.Repeat(e.shut, n) + "\n"
}

var tooDeep = []extreme{
	{"lists", "x = ", "[", "1", "]"},
	{"parentheses", "x = ", "(", "1", ")"},
	{"maps", "x = ", "%{a: ", "1", "}"},
	{"blocks", "", "if a do\n", "1\n", "end\n"},
	{"modules", "", "defmodule A do\n", "", "end\n"},
	{"functions", "x = ", "fn -> ", "1", " end"},
	{"interpolations", "x = ", `"#{`, "1", `}"`},
	{"sum", "x = ", "1 + ", "1", ""},
	{"append", "x = ", "a ++ ", "a", ""},
	{"pipeline", "x = a", "", "", "\n|> f()"},
	{"fields", "x = m", "", "", ".k"},
	{"lookups", "x = m", "", "", "[1]"},
	{"applications", "x = f", "", "", ".()"},
	{"negations", "x = ", "!", "a", ""},
	{"attributes", "x = ", "@", "a", ""},
	{"bare calls", "x = ", "f ", "a", ""},
	{"bare keywords", "x = ", "f a: ", "a", ""},
	{"association", "x = %{a => ", "b | ", "c}", ""},
	{"type lists", "type t = ", "[", "a", "]"},
	{"type maps", "# :: ", "%<a: ", "a", ">"},
	{"type negations", "type t = ", "not ", "a", ""},
	{"type sum", "type t = ", "a ++ ", "a", ""},
}

var tooBroken = []extreme{
	{"openers", "x = ", "[", "", ""},
	{"closers", "", "", "", ")"},
	{"ends", "", "", "", "  end\n"},
	{"open blocks", "", "def f do\n", "", ""},
	{"open strings", "", "~s(\n", "", ""},
	{"open interpolations", "", `"#{`, "", ""},
	{"operators", "x = ", "* ", "", ""},
	{"values", "x = ", "1 ", "", ""},
	{"dots", "def f do\n", "  m.\n", "end", ""},
	{"broken lines", "", "1 2 3\n", "", ""},
	{"broken body", "def f do\n", "  1 2 3\n", "end", ""},
	{"type openers", "type t = ", "[", "", ""},
	{"type values", "type t = ", "a ", "", ""},
	{"open types", "", "type t = [\n", "", ""},
	{"open comments", "", "# :: [\n", "", ""},
}

var merelyLong = []extreme{
	{"list", "x = [", "1, ", "1]", ""},
	{"map", "x = %{", "a: 1,\n", "b: 1}", ""},
	{"statements", "", "m.k\n", "", ""},
	{"body", "def f do\n", "  m.k\n", "end", ""},
	{"union", "type t = ", ":a or ", ":b", ""},
	{"annotations", "def f do\n", "  # :: a\n  x = 1\n", "end", ""},
	{"comments", "", "# a comment\n", "a", ""},
	{"comments in a type", "type t = [\n", "# a comment\n", "a]", ""},
	{"blank lines", "def f do\n  a =", "\n", "-b\nend", "\n"},
	{"ignores", "", "# mapls:ignore\n", "a", ""},
}

func hasLimit(file *File) bool {
	return slices.ContainsFunc(file.Problems, func(p Problem) bool { return p.Limit })
}

func depthOf(n Node) int {
	deepest := 0
	for child := range n.Children().Values() {
		deepest = max(deepest, depthOf(child))
	}
	return deepest + 1
}

func TestNestingPastTheLimitIsReportedAndSparesTheRest(t *testing.T) {
	for _, e := range tooDeep {
		if file := Parse(e.text(MaxDepth/8)+"m.k", true); len(file.Problems) > 0 {
			t.Errorf("%s within the limit: %v", e.name, file.Problems[0])
		}
		file := Parse(e.text(3*MaxDepth)+"m.k", true)
		if len(file.Problems) != 1 || !hasLimit(file) || !strings.Contains(file.Problems[0].Message, "2000 levels") {
			t.Errorf("%s: %.200v", e.name, render(&File{Text: file.Text, Problems: file.Problems}))
		}
		if depth := depthOf(file.Items[0].Tree.Root()); depth > 3*MaxDepth {
			t.Errorf("%s: the tree is %d deep", e.name, depth)
		}
		if last := file.Items[len(file.Items)-1]; Dump(last.Tree.Root()) != "(Field m :k)" {
			t.Errorf("%s: the next statement is lost", e.name)
		}
	}
}

func TestHugeNestingOverflowsNoStack(t *testing.T) {
	for _, e := range tooDeep {
		if slices.Contains([]string{"lists", "sum", "negations", "type lists"}, e.name) && !hasLimit(Parse(e.text(200_000), true)) {
			t.Errorf("%s: no limit is reported", e.name)
		}
	}
}

func TestLengthIsNotDepth(t *testing.T) {
	for _, e := range merelyLong {
		if file := Parse(e.text(2*MaxDepth), true); len(file.Problems) > 0 {
			t.Errorf("%s: %v", e.name, file.Problems[0])
		}
	}
}

func TestManyMistakesAreReported(t *testing.T) {
	for _, e := range tooBroken {
		file := Parse(e.text(300), true)
		if checkSpans(t, file); len(file.Problems) == 0 {
			t.Errorf("%s: no problem", e.name)
		}
	}
}

func TestHugeFileIsRefused(t *testing.T) {
	file := Parse(strings.Repeat("a", MaxFileSize+1), false)
	if want := "the file is larger than 16 MB and is not checked"; !hasLimit(file) || file.Problems[0].Message != want {
		t.Errorf("got %v, want %s", file.Problems, want)
	}
}

func BenchmarkLimits(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var noise, soup strings.Builder
	for range 200_000 {
		noise.WriteByte(byte(random.IntN(256)))
		soup.WriteString(fragments[random.IntN(len(fragments))])
	}
	others := []extreme{{name: "noise", before: noise.String()}, {name: "soup", before: soup.String()}}
	for _, e := range slices.Concat(tooDeep, tooBroken, merelyLong, others) {
		b.Run(e.name, func(b *testing.B) {
			text := e.text(200_000)
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(float64(len(Parse(text, true).Problems)), "problems")
			}
		})
	}
}
