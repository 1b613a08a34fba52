package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// statementsOf visits those of a file at any depth.
func statementsOf(items []Item, visit func(item *Item)) {
	for i := range items {
		visit(&items[i])
		statementsOf(items[i].Body, visit)
	}
}

func textsOf(file *File) (texts []string) {
	statementsOf(file.Items, func(item *Item) { texts = append(texts, file.ownText(item)) })
	return texts
}

func TestHoldKeepsOnlyWhatIsHalfTyped(t *testing.T) {
	const before = "def a, do: 1\ndef b(x) do\n  x\nend\ndef c, do: 3\n"
	for _, test := range []struct{ old, current, want string }{
		{"  x\n", "  %{\n", before},
		{"  x\n", "  y =\n  x\n", before},
		{"  x\n", "  y =\n    x\n", "def a, do: 1\ndef b(x) do\n  y =\n    x\nend\ndef c, do: 3\n"},
		{"1\ndef b(x)", "2\ndef b(x, {", strings.Replace(before, "1", "2", 1)},
		{"def c", "def new(\ndef c", before},
	} {
		held := Hold(Parse(before, false), Parse(strings.Replace(before, test.old, test.current, 1), false))
		if got := strings.Join(textsOf(held), "\n") + "\n"; got != test.want || len(held.Problems) > 0 {
			t.Errorf("%q gives %v and\n%s", test.current, held.Problems, got)
		}
	}
}

func TestHeldStatementsKeepTheirTextsThroughRandomEdits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	_, texts := sources(t)
	for range 100 {
		text := texts[random.IntN(len(texts))]
		held := Parse(text, false)
		for range 5 {
			at := random.IntN(len(text) + 1)
			text = text[:at] + fragments[random.IntN(len(fragments))] + text[min(at+random.IntN(8), len(text)):]
			current := Parse(text, false)
			held = Hold(held, current)
			revision := Compare(held, current)
			statementsOf(held.Items, func(item *Item) {
				own := held.ownText(item)
				if !item.Tree.Broken && hashText(own) != item.Tree.Hash {
					t.Fatalf("a tree is held with the text %q", own)
				}
				if at, _ := revision.Place(Span{item.Start, item.Start + len(own)}); at.Start < 0 || at.End > len(text) {
					t.Fatalf("%q is placed at %v in %d bytes", own, at, len(text))
				}
			})
		}
	}
}

func TestAStrayBracketIsBlamedInItsOwnDefinition(t *testing.T) {
	const text = "def a do\n  {:ok,\n   f(\n     1\n   )}\nend\ndef b do\n  g\n    1\n  )\nend\n"
	if problems := Parse(text, false).Problems; len(problems) != 1 || problems[0].Start != strings.LastIndex(text, ")") {
		t.Errorf("the problems are %v", problems)
	}
}
