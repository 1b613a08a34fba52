package syntax

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
)

var editCount = flag.Int("edits", 8, "how many random edits each text gets")

// fragments are what the random edits type.
var fragments = []string{
	"", "", "", " ", "\n", "\r\n", "\r", "\t", "x", "m.", ".k", "m[", ":", ",", ";", "(", ")", "[", "]", "{", "}", "%{m | ", "%<", ">",
	"<<", ">>", "\"", "'", "\"\"\"\n", "#{", "#", "\\", "?", "~s(", "~S", " do\n", "end\n", "fn ", " -> ", "else\n", "k: ", " = ",
	" |> ", " or ", " when ", "&", "@", "1", "é", "😀", "\xff", "\x00", "\n# :: atom\n", "\ntype t = ", "\ndef f :: ", "def ",
}

func checkAgainstFreshParse(t *testing.T, document *Document) {
	t.Helper()
	file := document.File()
	checkSpans(t, file)
	if fresh := Parse(document.Text(), file.Dialect); describe(file) != describe(fresh) {
		t.Fatalf("in %q\nincremental:\n%s\nfresh:\n%s", file.Text, render(file), render(fresh))
	}
}

func TestRandomEditsAgreeWithAFreshParse(t *testing.T) {
	_, texts := sources(t)
	for seed, text := range slices.Concat(exampleSources(t), texts, layouts(t, "valid")) {
		random := rand.New(rand.NewPCG(uint64(seed), uint64(*editCount)))
		document := NewDocument(text, seed%4 != 0)
		document.File()
		for edit, at := 0, 0; edit < *editCount; edit++ {
			// Most edits are near the last one, and half are undone, so that old trees get reused.
			if at += random.IntN(9) - 4; at < 0 || at > len(document.Text()) || edit%4 == 0 {
				at = random.IntN(len(document.Text()) + 1)
			}
			end, typed := min(at+random.IntN(3)*random.IntN(4), len(document.Text())), fragments[random.IntN(len(fragments))]
			removed := document.Text()[at:end]
			document.Edit(at, end, typed)
			checkAgainstFreshParse(t, document)
			if random.IntN(2) == 0 {
				document.Edit(at, at+len(typed), removed)
				checkAgainstFreshParse(t, document)
			}
		}
		document.Close()
	}
}

const threeFunctions = `defmodule A do
  def f(m), do: m.a

  def g(m) do
    x = m.b
    x
  end

  # :: (%<c: atom> -> atom)
  def h(m), do: m.c
end
`

// While a person types in one function, no key press may disturb another.
func TestTypingKeepsTheTreesOfOtherStatements(t *testing.T) {
	for _, line := range []string{
		`y = %{m | name: Map.get(m, :name, "a #{m[:b].c}"), age: 1 + m.age}`,
		"y = Enum.map(m.list, fn %User{id: id} when id > 0 -> {id, ~w(a b)a, <<1::8>>} end)",
		"case m do\n      %{a: [h | _]} -> h\n      _ -> if m.b, do: 1, else: &(&1.k)\n    end",
		"with {:ok, a} <- f(m),\n         b = a |> g() do\n      b\n    else\n      e -> e\n    end",
		"# :: %<a: list(atom), optional(:b) => (-> \"c\")>",
	} {
		at := strings.Index(threeFunctions, "    x\n")
		document := NewDocument(threeFunctions[:at]+"    \n"+threeFunctions[at:], false)
		before := document.File().Items[0].Body
		for i := range len(line) {
			document.Edit(at+4+i, at+4+i, line[i:i+1])
			checkAgainstFreshParse(t, document)
			after := document.File().Items[0].Body
			if len(after) != 4 || after[0].Tree != before[0].Tree || after[2].Tree != before[2].Tree || after[3].Tree != before[3].Tree {
				t.Fatalf("typing %q gave\n%s", line[:i+1], render(document.File()))
			}
			if got := Dump(after[1].Tree.Root()); !strings.Contains(got, "(Binary = x (Field m :b))") {
				t.Errorf("typing %q lost the line above: %s", line[:i+1], got)
			}
		}
		if problems := document.File().Problems; len(problems) > 0 {
			t.Errorf("%q: %v", line, problems)
		}
		document.Close()
	}
}

func TestEditsOutOfRangeAreClamped(t *testing.T) {
	document := NewDocument("m.a", false)
	defer document.Close()
	document.Edit(-5, -1, "x = ")
	document.Edit(100, 2, ".b")
	if got, want := render(document.File()), "(Binary = x (Field (Field m :a) :b))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTwinStatementsHaveTreesOfTheirOwn(t *testing.T) {
	document := NewDocument("m.a\nm.a\n", false)
	defer document.Close()
	document.File()
	document.Edit(0, 0, "m.a\n")
	items := document.File().Items
	if items[0].Tree == items[1].Tree || items[1].Tree == items[2].Tree || items[0].Tree == items[2].Tree {
		t.Error("two statements share a tree")
	}
}

func TestParsesRunSideBySide(t *testing.T) {
	texts := exampleSources(t)
	var workers sync.WaitGroup
	results := make([]string, 4)
	for i := range results {
		workers.Go(func() {
			for _, text := range texts {
				results[i] += describe(Parse(text, true))
			}
		})
	}
	workers.Wait()
	for _, result := range results[1:] {
		if result != results[0] {
			t.Fatal("two goroutines disagree")
		}
	}
}
