package syntax

import (
	"slices"
	"strings"
	"testing"
)

func TestNameSpan(t *testing.T) {
	for _, text := range []string{
		":key", `:"key"`, `"key"`, "[key: 1]", `["key": 1]`, "m.key", `m."key"`, "~w(key)a", "M.key()",
		"type t = %<key: a>", `type t = %<"key": a>`, `type t = r."key"`, "# :: r - :key", "type key = a",
	} {
		found := 0
		for n := range Parse(text, true).Items[0].Tree.All() {
			if (n.Kind() == Atom || n.Kind() == String) && n.Name().String() == "key" {
				found++
				if start, end := NameSpan(n, text); text[start:end] != "key" {
					t.Errorf("%s: got %q", text, text[start:end])
				}
			}
		}
		if found != 1 {
			t.Errorf("%s: found %d names", text, found)
		}
	}
}

func TestLiteralsAreNumberedInSourceOrder(t *testing.T) {
	var literals []Node
	for n := range Parse("def k(m) do\n  # :: %<k: a>\n  x = m.k |> k(:k)\nend", false).Items[0].Tree.All() {
		if n.Kind() == Atom && n.Name().String() == "k" {
			literals = append(literals, n)
		}
	}
	slices.SortFunc(literals, func(a, b Node) int { return a.Start() - b.Start() })
	var got []int
	for _, n := range literals {
		got = append(got, n.Nth())
	}
	if want := []int{0, 0, 1, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestComposedAndDecomposedNamesAreOne(t *testing.T) {
	got := render(Parse("type t = %<cafe\u0301: a>\nm.cafe\u0301\n:caf\u00e9", true))
	if strings.Count(got, "caf\u00e9") != 3 {
		t.Errorf("got %+q", got)
	}
}

func TestLineEndsAndAByteOrderMarkChangeNothing(t *testing.T) {
	for _, text := range exampleSources(t) {
		if strings.Contains(text, "~S(\n") {
			continue // the sigil's text holds its line ends
		}
		want := render(Parse(text, true))
		for _, saved := range []string{
			strings.ReplaceAll(text, "\n", "\r\n"), byteOrderMark + text, strings.TrimSuffix(text, "\n"),
		} {
			if got := strings.Replace(render(Parse(saved, true)), `\ufeff`, "", 1); got != want {
				t.Errorf("%q\n got %s\nwant %s", saved, got, want)
			}
		}
	}
}

func TestBareAnnotationsBelongToTheDialect(t *testing.T) {
	got := render(Parse("type t = a\n# :: type u = a\n", false))
	if want := "(Call 'type (Binary = t a))\n(TypeDeclaration.commented 'u (List) a)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnnotationsLowerLikeTypespecs(t *testing.T) {
	for _, text := range []string{
		"%{:a => atom, optional(:b) => [integer()], c: {M.t(a), -1..2}}", "%M.N{a: nil}", "(a, b -> :ets.tab())", "[a, ...]",
	} {
		annotation := Parse("type t = "+text, true).Items[0].Tree.Root().At(2)
		typespec := Parse("@type t :: "+text, false).Items[0].Tree.Root().At(0).At(1)
		if Dump(annotation) != Dump(typespec) {
			t.Errorf("the annotation is %s, and the typespec %s", Dump(annotation), Dump(typespec))
		}
	}
}

func TestParseQuestion(t *testing.T) {
	for _, c := range [][2]string{
		{"atom", "atom"},
		{"a or b <:\n not c", "(Question <: (Binary or a b) (Unary not c))"},
		{"%<>==%{}", "(Question == (Map) (Map))"},
		{"(a when a <: b) <: c", "(Question <: (ForAll a (Pair a b)) c)"},
		{"", "error: missing a type"},
		{"%<a: b", "error: missing >"},
		{"a <:", "error: missing a type after <:"},
		{"a | b", "error: unexpected |; a union is written with or"},
		{"a \x1b", `error: unexpected "\x1b"`},
		{"type t = a", "error: expected a type, got a declaration"},
		{strings.Repeat("[", 3000) + strings.Repeat("]", 3000), "error: this is nested more than 2000 levels deep"},
	} {
		var got string
		if tree, err := ParseQuestion(c[0]); err != nil {
			got = "error: " + err.Error()
		} else {
			got = Dump(tree.Root())
		}
		if got != c[1] {
			t.Errorf("%.40q: got %s, want %s", c[0], got, c[1])
		}
	}
}
