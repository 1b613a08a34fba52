package syntax

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"
)

// These tests guard the places where the binding misleads its user.

// Flattening takes the C tree from a private field, and declares C types by hand.
func TestFlatteningAgreesWithTheBinding(t *testing.T) {
	r := newReader(elixirLanguage())
	tree := r.parse(strings.Repeat(threeFunctions, 30), nil) // enough to outgrow the buffer
	defer closeTree(tree)
	var want []rawNode
	var walk func(n *sitter.Node)
	walk = func(n *sitter.Node) {
		kind, at := class(r.language.classes[n.Symbol()]), len(want)
		if kind == 0 {
			return
		}
		want = append(want, rawNode{start: n.StartByte(), end: n.EndByte(), class: kind &^ leaf})
		for i := 0; kind&leaf == 0 && i < int(n.ChildCount()); i++ {
			walk(n.Child(i))
		}
		want[at].next = int32(len(want))
	}
	walk(tree.RootNode())
	if got, clean := r.flatten(tree); !clean || len(want) < 1024 || !slices.Equal(got, want) {
		t.Errorf("got %d nodes, want %d", len(got), len(want))
	}
}

func TestAnAbortedParseDoesNotSpoilTheNext(t *testing.T) {
	r := newReader(elixirLanguage())
	want, _ := r.read("m.k")
	want = slices.Clone(want)
	r.parser.SetOperationLimit(1)
	r.budget = 0
	if nodes, _ := r.read(strings.Repeat("f(a, b)\n", 10_000)); nodes != nil {
		t.Fatal("the parse was not aborted")
	}
	r.parser.SetOperationLimit(0)
	if got, clean := r.read("m.k"); !clean || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnInterruptedParseGoesOn(t *testing.T) {
	r, text := newReader(elixirLanguage()), strings.Repeat(threeFunctions, 30)
	want, _ := r.read(text)
	want = slices.Clone(want)
	r.parser.SetOperationLimit(100)
	if got, clean := r.read(text); !clean || !slices.Equal(got, want) {
		t.Errorf("got %d nodes, want %d", len(got), len(want))
	}
}

// Tree.Edit garbles rows and columns, so only bytes may count.
func TestEditsThatAddAndRemoveLines(t *testing.T) {
	r := newReader(elixirLanguage())
	var last kept
	defer last.close()
	for _, text := range []string{"f(é,\n  b)\nm.k", "f(è,\n\n\n  c,\n b)\nm.k", "f(è, b)\nm.k", "m.k"} {
		got, _ := r.reread(text, &last)
		got = slices.Clone(got)
		if want, clean := r.read(text); !clean || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestAnEditReusesTheOldTree(t *testing.T) {
	const text = "# :: {%<a: [atom]>, integer}\nx = {%{a: [1, 2]}, b}\n"
	document := NewDocument(text, false)
	defer document.Close()
	document.File()
	// A node's identity is its address, which only reuse can keep.
	innermost := func(last kept, part string) uintptr {
		at := sitter.Point{Column: uint32(strings.Index(last.text, part))}
		return last.tree.RootNode().NamedDescendantForPointRange(at, at).ID()
	}
	for _, c := range []struct {
		last        *kept
		after, part string
	}{{&document.memory.lastAnnotation, "integer", "atom"}, {&document.memory.lastCode, ", b", "1"}} {
		var identities [2]uintptr
		for i := range identities {
			at := strings.Index(document.Text(), c.after) + len(c.after)
			document.Edit(at, at, "x")
			document.File()
			identities[i] = innermost(*c.last, c.part)
		}
		if identities[0] != identities[1] {
			t.Errorf("%s was parsed again", c.part)
		}
	}
}

// Finalizers lag, so each C tree must be closed as soon as it is done with.
func TestADocumentFreesItsTrees(t *testing.T) {
	document := NewDocument("# :: atom\nx = 1\n", false)
	document.File()
	trees := map[*sitter.Tree]bool{}
	countOpen := func() (open int) {
		for tree := range trees {
			if tree != nil && !reflect.ValueOf(tree.BaseTree).Elem().FieldByName("isClosed").Bool() {
				open++
			}
		}
		return open
	}
	for _, typed := range []string{" or a", " or b", " or", " c"} {
		for _, at := range []int{len(document.Text()) - 1, lineEnd(document.Text(), 0)} {
			document.Edit(at, at, typed)
		}
		document.File()
		trees[document.memory.lastCode.tree], trees[document.memory.lastAnnotation.tree] = true, true
	}
	if len(trees) < 6 || countOpen() != 2 {
		t.Errorf("%d of %d trees are open, want one for each grammar", countOpen(), len(trees))
	}
	file := document.File()
	want := describe(file)
	if document.Close(); countOpen() != 0 {
		t.Errorf("%d trees outlive the document", countOpen())
	}
	if describe(file) != want {
		t.Error("closing the document changed its File")
	}
}

// Editors find annotations with the grammar's scanner, and mapls with its lexer.
func TestScannerAndLexerFindTheSameAnnotations(t *testing.T) {
	_, texts := sources(t)
	r := newReader(annotationLanguage())
	for _, text := range append(exampleSources(t), texts...) {
		if len(Parse(text, true).Problems) > 0 {
			continue
		}
		var x lexer
		var got, want []span
		x.run(text, true, false)
		for _, t := range x.tokens {
			if t.kind == tokenAnnotation {
				want = append(want, span{int(t.start), int(t.end)})
			}
		}
		raw, clean := r.read(text)
		for i := int32(1); int(i) < len(raw); i = raw[i].next {
			if raw[i].class != rawError {
				got = append(got, span{int(raw[i].start), int(raw[i].end)})
			}
		}
		if !clean || !slices.Equal(got, want) {
			t.Errorf("the scanner found %v, and the lexer %v, in %.200q", got, want, text)
		}
	}
}
