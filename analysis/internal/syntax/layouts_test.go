package syntax

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var stride = flag.Int("stride", 23, "compare every Nth variant of the odd layouts with Elixir; 1 compares all")

// recent marks a layout that only recent versions of Elixir accept.
const recent = "newer: "

// layouts returns the texts of a table in testdata.
func layouts(t *testing.T, name string) (texts []string) {
	t.Helper()
	table, err := os.ReadFile("testdata/" + name + ".layouts")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(string(table), "\n") {
		if line != "" && line[0] != '#' {
			texts = append(texts, strings.ReplaceAll(line, "⏎", "\n"))
		}
	}
	return texts
}

// respaced returns a text with each gap between two tokens filled in each way in turn.
func respaced(text string) (texts []string) {
	var x lexer
	x.run(text, false, false)
	for i := 1; i < len(x.tokens); i++ {
		if x.sourceAt(int32(i-1)) == "&" && isDigit(text[x.tokens[i].start]) {
			continue // versions of Elixir differ on `& 1`
		}
		for _, gap := range []string{"", " ", "\n", "\n  ", " # a\n\n # b\n", ";", "\n;\n", " \\\n", "\\\n ", ","} {
			if after := x.sourceAt(int32(i)); after == "//" && strings.ContainsAny(gap, ",;") || after == "/" && x.sourceAt(int32(i-1)) == ".." {
				continue // Elixir parses these as divisions that cannot compile
			}
			texts = append(texts, text[:x.tokens[i-1].end]+gap+text[x.tokens[i].start:])
		}
	}
	return texts
}

// placed returns a text as it is, among the statements of a function, and with Windows line ends.
func placed(text string) []string {
	inner := "def f do\n  g()\n" + text + "\n  h()\nend\n"
	return []string{text, inner, strings.ReplaceAll(inner, "\n", "\r\n")}
}

// surroundings have a place for a text at each X.
var surroundings = []string{
	"[X]", "[a | X]", "f(X)", "f(X, a)", "f a, X", "f(a: X, b: 1)", "x = X", "(X).a", "X |> f", "%{a: X}", "%{(X) => X}", "%{X | a: 1}",
	"m[X]", `"#{X}"`, "@a(X)", "&X", "!(X)", "fn -> X end", "fn\nX -> a\nX -> b\nend", "if X do\nX\nelse\nX\nend", "if a,\ndo: X,\nelse: X",
	"case a do\nb -> X\nc ->\nX\nend", "with a <- X,\nb = X do\nc\nend", "def f(a) when X, do: X", "defmodule A do\nX\nX\nend", "X; X",
	"X\n[a]", "X\n(a)", "X\n{a}", "X\n-a", "X\n&a/1", "X\n<<a>>", "X\n:a", "X\n|> a", "X\nwhen a", "X\nnot in a", "X\ndo a end",
}

// operations returns each two operators side by side.
func operations() (texts []string) {
	infix := strings.Fields(`<- \\ when :: | = || ||| or && &&& and == != =~ === !== < > <= >= |> <<< >>> <<~ ~>> <~ ~> <~> <|>
		in ^^^ ++ -- .. <> +++ --- + - * / **`)
	for _, first := range append(infix, "not in") {
		for _, second := range append(infix, "not in") {
			if first != "not in" || second != "in" { // there Elixir moves the `not`, and warns that it will stop
				texts = append(texts, "a "+first+" b "+second+" c")
			}
		}
		for _, prefix := range []string{"@", "+", "-", "!", "^", "not ", "~~~", "&", "f "} {
			texts = append(texts, prefix+"a "+first+" b", prefix+"(a) "+first+" b", "a "+first+" "+prefix+"b + c", "a "+first+" "+prefix+"b | c")
		}
		texts = append(texts, "a\n"+first+" b", "a "+first+"\nb", "%{a "+first+" b => c "+first+" d}", "a.. b "+first+" c // d "+first+" e")
	}
	return texts
}

func variants(text string) (texts []string) {
	for _, variant := range respaced(text) {
		texts = append(texts, placed(variant)...)
	}
	for _, around := range surroundings {
		texts = append(texts, strings.ReplaceAll(around, "X", text))
	}
	return texts
}

func TestOddLayoutsAreReadAsElixirReadsThem(t *testing.T) {
	var texts []string
	others, mustBeValid := operations(), map[string]bool{}
	for _, layout := range layouts(t, "valid") {
		text := strings.TrimPrefix(layout, recent)
		mustBeValid[text] = text == layout
		texts, others = append(texts, placed(text)...), append(others, variants(text)...)
	}
	for i := 0; i < len(others); i += max(*stride, 1) {
		texts = append(texts, others[i])
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)
	compared := 0
	for i, theirs := range readByElixir(t, texts) {
		if theirs != nil {
			compared++
			if found := misreading(t, texts[i], *theirs); found != "" {
				t.Errorf("%q: %s", texts[i], found)
			}
		} else if mustBeValid[texts[i]] {
			t.Errorf("Elixir refuses %q", texts[i])
		}
	}
	t.Logf("compared %d of %d texts", compared, len(texts))
}

func TestOddLayoutsGiveNoReport(t *testing.T) {
	for _, layout := range layouts(t, "valid") {
		for _, text := range placed(strings.TrimPrefix(layout, recent)) {
			// An annotation sends the piece down another path.
			for _, text := range []string{text, strings.Replace(text, "  g()", "  # :: atom\n  x = g()", 1)} {
				if problems := Parse(text, false).Problems; len(problems) > 0 {
					t.Errorf("%q: %v", text, problems)
				}
			}
		}
	}
}

func TestMistakesBesideOddLayoutsAreReported(t *testing.T) {
	texts := layouts(t, "invalid")
	for _, text := range texts {
		if len(Parse(text, false).Problems) == 0 {
			t.Errorf("nothing is reported in %q", text)
		}
	}
	t.Run("Elixir refuses them", func(t *testing.T) {
		for i, theirs := range readByElixir(t, texts) {
			if theirs != nil {
				t.Errorf("Elixir accepts %q", texts[i])
			}
		}
	})
}
