package types_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

func ask(question string) string {
	view := resolve.New(func(*declare.File, names.Name) []*declare.Module { return nil }).View(nil)
	answer, err := view.Ask(nil, question)
	if err != nil {
		return "error: " + err.Error()
	}
	return answer
}

func TestSubtypingTables(t *testing.T) {
	for _, table := range []string{"elixir.tsv", "operators.tsv"} {
		text, err := os.ReadFile(filepath.Join("../../../testdata/subtyping", table))
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
			if strings.HasPrefix(line, "#") {
				continue
			}
			want, question, _ := strings.Cut(line, "\t")
			if got := ask(question); !strings.HasPrefix(got, want) {
				t.Errorf("%s:%d: %s\ngot %s, want %s", table, i+1, question, got, want)
			}
		}
	}
}

// Asking for a type parses it and prints it again. The printed text is the one
// link from a drawn type to a parsed one, so it is checked both ways: it must
// equal itself printed again, and relate to another type as the original does.
func TestPrintedTypesParseBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := types.NewAlgebra(1 << 30)
		x, y := types.DrawWritable(t), types.DrawWritable(t)
		spell := types.Printer{Exact: true, Width: rapid.SampledFrom([]int{0, 30}).Draw(t, "width")}.Print
		text := spell(x)
		if got := ask(text + " == " + ask(text)); got != "true" {
			t.Fatalf("%s, printed again as %s: %s", text, ask(text), got)
		}
		for _, other := range []*types.Type{y, a.Intersect(x, y), a.Union(x, y), a.Negate(y)} {
			for _, pair := range [][2]*types.Type{{x, other}, {other, x}} {
				question := spell(pair[0]) + " <: " + spell(pair[1])
				if got := ask(question); strings.HasPrefix(got, "error") || (got == "true") != a.Subtype(pair[0], pair[1]) {
					t.Fatalf("%s: %s", question, got)
				}
			}
		}
	})
}

func TestAnswers(t *testing.T) {
	for _, c := range [][2]string{
		{"%{b: integer, a: if_set(atom), ...}", "%<optional(:a) => atom, b: integer, ...>"},
		{`%<"id" => 1..3, optional(atom) => float, k: not_set>`, `%<"id" => 1..3, k: not_set, optional(atom) => float>`},
		{"not nil", "not nil"},
		{"atom and not :a or true", "atom and not :a"},
		{"true or false or nil or integer or float", "boolean or number or nil"},
		{"integer and not 0", "integer and not 0"},
		{"bitstring and not binary", "bitstring and not binary"},
		{"[] or non_empty_list(atom)", "list(atom)"},
		{"[atom | []]", "[atom | []]"},
		{"[atom | [float | []]]", "[atom, float]"},
		{"{:ok or :error, atom} and not {:ok, term}", "{:error, atom}"},
		{`:"a b" or Some.Module or "a\"b"`, `:"a b" or Some.Module or "a\"b"`},
		{"dynamic and atom", "dynamic(atom)"},
		{"(atom -> atom) and (atom, atom -> atom)", "none"},
		{"(atom -> 1) and (float -> 2) <: (atom or float -> 1..2)", "true"},
		{"(atom -> 1) and (float -> 2) <: (atom or float -> 1)", "false: fn _ -> ... end is only in the left type"},
		{"%<optional(:a) => 1, b: :x> <: %<a: 1, ...>", "false: %{b: :x} is only in the left type"},
		{"%<a: 1, ...> <: %<a: 1>", "false: %{a: 1, other: 0} is only in the left type"},
		{"list(1 or :a) <: list(1) or list(:a)", "false: [:a, 1] is only in the left type"},
		{"%<optional({}) => 1..2> == %<optional({}) => 1> or %<optional({}) => 2>", "true"},
	} {
		if got := ask(c[0]); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}
