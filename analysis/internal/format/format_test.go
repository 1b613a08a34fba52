package format

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"

	"mapls/analysis/internal/syntax"
)

func unchanged(lineLength int) Elixir {
	return func(code string) (string, int, error) { return code, lineLength, nil }
}

func TestDeclarationsAreLaidOut(t *testing.T) {
	for _, c := range [][2]string{
		{"type  t( a,b )=%< a:  a ,optional( :b )=>[ b ], ... >", "type t(a, b) = %<a: a, optional(:b) => [b], ...>"},
		{"def f ::(r,1 .. 2->r-:k++%M{})when r<:map", "def f :: (r, 1..2 -> r - :k ++ %M{}) when r <: map"},
		{"type t = not(r[ :k ]) or M . t or ( ->-1)", "type t = not (r[:k]) or M.t or (-> -1)"},
		{"type t = %<or: \"a  #b\", \"a b\":  1>   # why  so", "type t = %<or: \"a  #b\", \"a b\": 1> # why  so"},
		{"type t = %<\n      a: 1, # one\n\n\n# two\n b: %<\nc: 1\n>\n   >", "type t = %<\n  a: 1, # one\n\n  # two\n  b: %<\n    c: 1\n  >\n>"},
		{"type t = :a\nor :b", "type t = :a\n  or :b"},
		{"type t  =  :+  \r", "type t  =  :+"},
		{
			"type person = %<first_name: binary, last_name: binary, age: 1>",
			"type person = %<\n  first_name: binary,\n  last_name: binary,\n  age: 1\n>",
		},
		{
			"type reply = {:ok, list(binary)} or {:error, atom} or :timeout or nil",
			"type reply =\n  {:ok, list(binary)} or\n  {:error, atom} or\n  :timeout or\n  nil",
		},
		{
			"def name :: (record -> name) when name, record <: %<name: name>",
			"def name :: (record -> name)\n  when name, record <: %<name: name>",
		},
		{
			"def total :: (list(Order.line), list(Pricing.option) -> Money.cents)",
			"def total :: (\n  list(Order.line),\n  list(Pricing.option)\n  -> Money.cents\n)",
		},
		{
			"# mapls:ignore\ntype person = %<first_name: binary, last_name: binary, age: unknown>",
			"# mapls:ignore\ntype person = %<\n  first_name: binary,\n  last_name: binary,\n  age: unknown\n>",
		},
		{
			"type person = %<first_name: binary, last_name: binary, age: unknown> # mapls:ignore",
			"type person = %<first_name: binary, last_name: binary, age: unknown> # mapls:ignore",
		},
		{"# declaration first\n# ::  (1->1)\ntype t=1", "# declaration first\n# ::  (1->1)\ntype t = 1"},
	} {
		for _, text := range c {
			if got, err := Format(text+"\n", unchanged(60)); got != c[1]+"\n" || err != nil {
				t.Errorf("%q gives %v\n%swant\n%s", text, err, got, c[1])
			}
		}
	}
}

func TestElixirSeesCodeOnItsLinesAndSetsTheMargin(t *testing.T) {
	got, err := Format("type t = %<\na: 1>\nx\n", func(code string) (string, int, error) {
		if strings.Contains(code, "type") || !strings.HasSuffix(code, "\nx\n") || strings.Count(code, "\n") != 3 {
			t.Errorf("Elixir got %q", code)
		}
		return "  " + code, 98, nil
	})
	if want := "  type t = %<\n    a: 1>\nx\n"; got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWhatCannotBeKeptIsAnError(t *testing.T) {
	giving := func(text string, err error) Elixir {
		return func(string) (string, int, error) { return text, 98, err }
	}
	for _, c := range []struct {
		text   string
		elixir Elixir
		want   string
	}{
		{"x\ntype t = %<a: \n", unchanged(98), "syntax error at line 2"},
		{"\"\xff\"", unchanged(98), "not UTF-8"},
		{"x\n", giving("", errors.New("Elixir's own")), "Elixir's own"},
		{"type t = 1\nx\n", giving("x\n", nil), "would break an annotation"},
		{"x = 1 # :: atom\n", giving("# :: atom\nx = 1\n", nil), "at `# :: atom`"},
	} {
		if got, err := Format(c.text, c.elixir); got != "" || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %q, %v", c.text, got, err)
		}
	}
}

// Short lines put every way of breaking one to work.
func TestOurOwnDeclarationsKeepTheirMeaningAndSettle(t *testing.T) {
	root, formatted := os.DirFS("../../.."), 0
	paths, _ := fs.Glob(root, "testdata/*/*.exm")
	standard, _ := fs.Glob(root, "analysis/internal/prelude/*.exm")
	for _, path := range append(paths, standard...) {
		text, _ := fs.ReadFile(root, path)
		if len(syntax.Parse(string(text), true).Problems) > 0 {
			continue
		}
		once, err := Format(string(text), unchanged(30))
		if twice, _ := Format(once, unchanged(30)); err != nil || twice != once {
			t.Errorf("%s: error %v, or it does not settle", path, err)
		}
		formatted++
	}
	if formatted == 0 {
		t.Error("found no files")
	}
}
