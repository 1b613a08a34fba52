package resolve

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mapls/analysis/internal/report"
)

func TestSubtypingTables(t *testing.T) {
	paths, err := filepath.Glob("../../../testdata/subtyping/*.tsv")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no tables: %v", err)
	}
	w := newWorkspace(t, "")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			want, question, ok := strings.Cut(strings.TrimSpace(line), "\t")
			if got := w.ask(question); ok && !strings.HasPrefix(got, want) {
				t.Errorf("%s: got %s, want %s", question, got, want)
			}
		}
	}
}

func TestAnswers(t *testing.T) {
	newWorkspace(t, "").expect(
		"boolean or atom", "atom",
		"atom and integer", "none",
		"1..3 <: 1..2", "false: 3 is only in the left type",
		"%<> == %<optional(:a) => 1>", "false: %{a: 1} is only in the right type",
		"[1, 2 | []] == [1, 2]", "true",
		"[atom, ...] == non_empty_list(atom)", "true",
		"%<(:a or :b) => 1> == %<a: 1, b: 1>", "true",
		"%<term => 1> == %<optional(_) => 1>", "true",
		"%<optional(atom or binary) => 1>[\"k\"]", "1 or nil",
		"(r -> r + %<k: a>) when a, r <: %<k: not_set, ...>", "(r -> r + %<k: a>) when a, r <: %<k: not_set, ...>",
		"(r -> a) when r <: %<k: a, ...>, a", "(r -> a) when r <: %<k: a, ...>, a",
		"%Date<year: 1>.year", "1",
		"Plug.Conn.t", "dynamic",
	)
}

func TestIllFormedQuestions(t *testing.T) {
	for question, want := range map[string]string{
		"intger":                    "unknown type intger; did you mean integer?",
		"list(atom, atom)":          "the type list does not take 2 arguments",
		"Nowhere.t":                 "unknown type Nowhere.t",
		"%Nowhere<>":                "unknown struct Nowhere",
		"%Date<week: 1>":            "key :week is undefined in %Date<>",
		"%<a: 1, a: 2>":             "key :a is repeated",
		"%<atom => 1, atom => 2>":   "the keys of atom already have a type",
		"%<..., optional(_) => 1>":  "the other keys already have a type",
		"%<{integer, term} => 1>":   "{integer, term} is no key domain",
		"3..1":                      "the range 3..1 is empty",
		"not_set":                   "not_set belongs in a field",
		"integer - :a":              "expected a map type, got integer",
		"map ++ atom":               "expected a map type, got atom",
		"%<a: 1> + %<a: 2>":         "key :a is already defined",
		"%<> + map":                 "+ takes a closed map",
		"map ~ atom":                "~ takes one key",
		"%<a: 1>.b":                 "key :b is undefined",
		"(r -> r.k) when r <: map":  "key :k may be undefined",
		"(r -> r + %<k: 1>) when r": "expected a map type, got r",
		"(a -> a) when a, a":        "the variable a is repeated",
		"%<k => 1, ...> when k":     "k could overlap the map's other keys",
		"(term -> term) <: ((a -> not a) when a)":           "the question cannot be decided, since not is applied",
		"{1, 1} <: ({(a -> a), 1} or {1, (a -> a)} when a)": "the question cannot be decided, since a quantifier",
		"1..99999999999999999999999999":                     "the limit of a range must fit in 64 bits",
	} {
		if got := newWorkspace(t, "").ask(question); !strings.HasPrefix(got, "error: "+want) {
			t.Errorf("%s: got %s, want %s", question, got, want)
		}
	}
}

func TestRecursiveTypes(t *testing.T) {
	w := newWorkspace(t, `#exm
type tree(a) = nil or %<value: a, left: tree(a), right: tree(a)>
type json = nil or number or list(json) or %<optional(binary) => json>
type even = nil or {odd}
type odd = {even}
type chain = nil or {chain}
type maybe(a) = a or nil
type cell = %<next: maybe(cell)>
type start = maybe(step)
type step = %<then: start>
type both = %<a: both or nil, ...> and %<b: even, ...>
type wider = %<inner: wider ++ %<more: 1>> or %<>
type swap(a, b) = nil or {a, swap(b, a)}
type stream = (-> {integer, stream})
`)
	w.expect(
		"tree(1) <: tree(integer)", "true",
		"tree(atom) and tree(integer) == nil", "true",
		"(tree(1) and map).left == tree(1)", "true",
		"list(list(1)) <: json", "true",
		"even or odd == chain", "true",
		"even and odd", "none",
		"cell.next == cell or nil", "true",
		"step.then == step or nil", "true",
		"(both.a and map).b == even", "true",
		"%<inner: %<more: 1>> <: wider", "true",
		"{1, {2, {1, nil}}} <: swap(1, 2)", "true",
		"stream <: (-> {number, (-> tuple)})", "true",
	)
	if problems := w.view().Problems(w.files[0]); len(problems) > 0 {
		t.Errorf("got %+v", problems)
	}
}

func TestProblems(t *testing.T) {
	w := newWorkspace(t, `#exm
type loop = loop or integer                  # loop: is defined by itself
type ping = pong or 1                        # ping: is defined by itself
type pong = ping or 2                        # pong: is defined by itself
type same(a) = a
type hidden = same(hidden)                   # hidden: is defined by itself
type grows(a) = %<x: grows({a}), y: grows([a])>   # grows: ever new arguments
type after_loop = {loop, grows(1)}
type twice = 1
type twice = 2                               # twice: already declared
type pair(a, a) = {a}                        # a: is repeated
type tagged(r) = r + %<tag: atom>
type fine = tagged(%<>)
type clash = tagged(%<tag: 1>)               # tagged(%<tag: 1>): already defined
def f :: (missing -> 1)                      # missing: unknown type
def g :: (1, 2 -> 3)                         # (1, 2 -> 3): takes 1 argument
def g(x), do: x
def h :: 1
def h :: 2                                   # def h :: 2: already has a signature
defmodule Specs do
  @type t :: %{missing() => t | t(1, 2), a: 1, a: 2}
  @type loop :: loop
  type inner = twice
end
`)
	text := w.files[0].Syntax.Text
	problems := w.view().Problems(w.files[0])
	for line := range strings.Lines(text) {
		_, marker, marked := strings.Cut(strings.TrimSpace(line), "   # ")
		if !marked {
			continue
		}
		cut := strings.LastIndex(marker, ": ")
		if len(problems) == 0 {
			t.Fatalf("no report for %s", marker)
		}
		got := problems[0]
		if text[got.Start:got.End] != marker[:cut] || !strings.Contains(got.Message, marker[cut+2:]) || got.Code != report.BadType {
			t.Fatalf("want %s, got %s: %+v", marker, text[got.Start:got.End], got)
		}
		problems = problems[1:]
	}
	if len(problems) > 0 {
		t.Errorf("unexpected: %+v", problems)
	}
}

func TestTypesThatExplodeAreCut(t *testing.T) {
	text := "#exm\ntype t0(a) = {a, a}\n"
	for i := 1; i <= 16; i++ {
		text += fmt.Sprintf("type t%d(a) = t%d(t%d(a))\n", i, i-1, i-1)
	}
	w := newWorkspace(t, text)
	problems := w.view().Problems(w.files[0])
	if len(problems) == 0 || problems[len(problems)-1].Code != report.TooComplex {
		t.Errorf("got %+v", problems)
	}
	w.expect("t16(1)", "error: the question is too complex", "t1(1) == {{1, 1}, {1, 1}}", "true")
}

func TestLongChainOfTypes(t *testing.T) {
	const length = 5000
	var text strings.Builder
	text.WriteString("#exm\n")
	for i := range length {
		fmt.Fprintf(&text, "type t%d = %%<n: %d, next: t%d or nil>\n", i, i, (i+1)%length)
	}
	newWorkspace(t, text.String()).expect("(t4999.next and map).n", "0")
}
