package soundness

import (
	"strconv"
	"strings"
	"testing"

	"mapls/analysis/internal/report"
)

// repeated repeats a format with 1 to n for $i, and the number before it for $h.
func repeated(format string, n int) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(format, "$i", strconv.Itoa(i)), "$h", strconv.Itoa(i-1)))
	}
	return text.String()
}

func nested(opening, inside, closing string) string {
	return strings.Repeat(opening, 200_000) + inside + strings.Repeat(closing, 200_000)
}

// extreme is a program whose last line must be refused, unless a limit is reported.
type extreme struct {
	name, source string
	// exact says that the program is within the limits.
	exact bool
}

func extremes() []extreme {
	const flag = "def flag :: boolean\n"
	puts := repeated("m = if flag, do: Map.put(m, :k$i, $i), else: m\n", 300)
	negated := "def m :: %<...>" + repeated(" and not %<a$i: integer, b$i: atom, ...>", 60) + "\n"
	return []extreme{
		{name: "nested lists", source: "x = " + nested("[", "1", "]") + "\nx.typo"},
		{name: "nested maps", source: "x = " + nested("%{a: ", "1", "}") + "\nx.typo"},
		{name: "nested parentheses", source: "x = " + nested("(", "1", ")") + "\nx.typo"},
		{name: "nested functions", source: "x = " + nested("fn -> ", "1", " end") + "\nx.typo"},
		{name: "nested types", source: "def x :: " + nested("%<a: ", "atom", ">") + "\nx.typo"},
		{name: "nested by variables", source: "x = 1\n" + repeated("x = %{a: x}\n", 20_000) + "x.typo"},
		{name: "nested by aliases", source: "type t0 = atom\n" + repeated("type t$i = %<a: t$h>\n", 20_000) + "def x :: t20000\nx.typo"},
		{name: "long sum", source: "x = 1" + strings.Repeat(" + 1", 200_000) + "\nx.typo"},
		{name: "long union", source: "def x :: :a" + repeated(" or :a$i", 200_000) + "\nx.typo"},
		{name: "long pipe", source: "x = %{}" + strings.Repeat(" |> Map.put(:a, 1)", 200_000) + "\nx.typo"},
		{name: "long chain of calls", source: "def f0(m), do: m\n" + repeated("def f$i(m), do: f$h(m)\n", 20_000) + "f20000(%{}).typo", exact: true},
		{name: "conditional puts", source: flag + "m = %{}\n" + puts + "m.k7", exact: true},
		{name: "conditional puts in a function", source: "def f(m, flag) do\n" + puts + "m\nend\n" + flag + "f(%{}, flag).k7", exact: true},
		{
			name: "conditional puts by a helper", exact: true,
			source: "def put(m, _, nil), do: m\ndef put(m, k, v), do: Map.put(m, k, v)\ndef v :: integer or nil\nm = %{}\n" + repeated("m = put(m, :k$i, v)\n", 300) + "m.k7",
		},
		{name: "doubling types", source: "type t0 = atom\n" + repeated("type t$i = %<a: t$h, b: t$h>\n", 40) + "def x :: t40\nx.typo"},
		{name: "doubling parameters", source: "type t0(a) = {a, a}\n" + repeated("type t$i(a) = t$h(t$h(a))\n", 40) + "def x :: t40(atom)\nx.typo"},
		{name: "doubling values", source: "x = 1\n" + repeated("x = %{a: x, b: x}\n", 40) + "x.typo"},
		{name: "doubling functions", source: "def f0(x), do: %{a: x, b: x}\n" + repeated("def f$i(x), do: f$h(f$h(x))\n", 40) + "f40(1).typo"},
		{name: "doubling closures", source: "f0 = fn x -> {x, x} end\n" + repeated("f$i = fn x -> f$h.(f$h.(x)) end\n", 40) + "f40.(1).typo"},
		{name: "doubling unions", source: flag + "m = %{}\n" + repeated("m = if flag, do: Map.put(m, :a$i, 1), else: Map.put(m, :b$i, 1)\n", 40) + "m.a7"},
		{name: "negated maps", source: negated + "m.typo"},
		{name: "negated maps, compared", source: negated + "def f :: (%<a1: not_set, ...> -> atom)\nf(m)"},
		{name: "negated maps, merged", source: negated + "Map.merge(m, m).typo"},
		{name: "negated by clauses", source: "def m :: map\ncase m do\n" + repeated("%{a$i: 1, b$i: 2} -> 1\n", 60) + "rest -> rest.typo end"},
		{name: "self-application", source: "f = fn x -> x.(x) end\n{f.(f), %{}.typo}"},
		{name: "growing recursion", source: "def n :: integer\ndef f(0, m), do: m\ndef f(n, m), do: f(n - 1, %{a: m, b: m})\nf(n, %{}).typo"},
	}
}

func TestLimitsAreReported(t *testing.T) {
	for _, c := range extremes() {
		t.Run(c.name, func(t *testing.T) {
			source := c.source + "\n\ndefmodule Other do\n  def f, do: %{}.other\nend\n"
			checked := check(t, source, true)
			if crash := checked.crash(); crash != "" {
				t.Fatal(crash)
			}
			lastLine := strings.LastIndexByte(c.source, '\n')
			refused, goesOn := false, false
			for _, reported := range checked.errors() {
				refused = refused || lastLine < reported.Start && reported.Start < len(c.source)
				goesOn = goesOn || reported.Start > len(c.source)
			}
			switch limited := checked.has(report.TooComplex); {
			case !goesOn:
				t.Error("the rest of the file was not checked")
			case limited && c.exact:
				t.Error("it is reported as too complex")
			case !limited && !refused:
				t.Error("the mistake on the last line is accepted in silence")
			}
		})
	}
}

// BenchmarkLimits gives the time and memory that docs/soundness.md states.
func BenchmarkLimits(b *testing.B) {
	for _, c := range extremes() {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				check(b, c.source, true)
			}
		})
	}
}
