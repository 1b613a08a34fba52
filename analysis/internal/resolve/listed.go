package resolve

import (
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// maxListParts bounds the lists that `++` and attributes may join into one.
const maxListParts = 1000

// Word is an atom or a string in the source: a literal, or one word of a ~w.
type Word struct {
	declare.Reference
	Key types.Key
}

// Origin returns the word's place.
func (w Word) Origin() types.Origin {
	if w.Node.Kind() == syntax.Sigil {
		return w.Statement.Generated(w.Node, w.Key.Name())
	}
	return w.Statement.Origin(w.Node)
}

// Literal returns the word as a key that remembers its place.
func (w Word) Literal() *types.Type { return types.Literal(w.Key, types.OriginsOf(w.Origin())) }

// Span returns the word's offsets in its statement.
func (w Word) Span() (start, end int) {
	if w.Node.Kind() != syntax.Sigil {
		return w.Node.Start(), w.Node.End()
	}
	text, name := w.Statement.File.Syntax.Text[w.Statement.Start:w.Statement.End], w.Key.Name().String()
	start, end = syntax.NameSpan(w.Node.At(0), text)
	for at := start; at+len(name) <= min(end, len(text)); at++ {
		startsWord, endsWord := at == start || text[at-1] <= ' ', at+len(name) == end || text[at+len(name)] <= ' '
		if startsWord && endsWord && strings.HasPrefix(text[at:], name) {
			return at, at + len(name)
		}
	}
	return w.Node.Start(), w.Node.End()
}

// Words returns the atoms and strings of a list, and whether it has no other elements.
// follow gives what a variable of the list's own statement stands for.
func Words(list declare.Reference, follow func(syntax.Node) syntax.Node) (words []Word, complete bool) {
	literal := true
	complete = eachElement(list, func(at declare.Reference) declare.Reference {
		if at.Statement == list.Statement {
			at.Node = follow(at.Node)
		}
		return constant(at)
	}, func(element declare.Reference, word types.Key) {
		if word == 0 {
			literal = false
			return
		}
		words = append(words, Word{element, word})
	})
	return words, complete && literal
}

// eachElement visits the elements of a list that is joined of literals and ~w sigils, with the
// key that each spells, or 0. It reports whether it could see them all. value sees through a name.
func eachElement(list declare.Reference, value func(declare.Reference) declare.Reference, visit func(declare.Reference, types.Key)) (complete bool) {
	complete = true
	pending := []declare.Reference{list}
	for parts := 0; len(pending) > 0; parts++ {
		at := value(pending[len(pending)-1])
		s, n := at.Statement, at.Node
		switch pending = pending[:len(pending)-1]; {
		case parts > maxListParts:
			return false
		case n.IsOp(syntax.OpAppend):
			pending = append(pending, declare.Reference{Statement: s, Node: n.At(1)}, declare.Reference{Statement: s, Node: n.At(0)})
		case n.Kind() == syntax.List:
			elements := n.Children()
			if n.Has(syntax.HasTail) {
				pending = append(pending, declare.Reference{Statement: s, Node: elements.Last()})
				elements = elements.Until(elements.Len() - 1)
			}
			for element := range elements.Values() {
				found := value(declare.Reference{Statement: s, Node: element})
				visit(found, spelling(found.Node))
			}
		case n.Kind() == syntax.Sigil && wordSigils[n.Name()] && n.At(0).Name() != 0:
			keyOf := types.StringKey
			if n.At(1).Name() == nameAtoms {
				keyOf = types.AtomKey
			}
			for word := range strings.FieldsSeq(n.At(0).Name().String()) {
				visit(at, keyOf(names.Of(word)))
			}
		default:
			complete = false
		}
	}
	return complete
}

// spelling returns the atom or the string that a node is, or 0.
func spelling(n syntax.Node) types.Key {
	switch {
	case n.Kind() == syntax.Atom:
		return types.AtomKey(n.Name())
	case n.Kind() == syntax.String && n.Name() != 0:
		return types.StringKey(n.Name())
	}
	return 0
}

// Keys returns those of a list of atoms and keywords, and whether it has no others.
func Keys(list declare.Reference) (keys []types.Field, complete bool) {
	complete = eachKey(list, constant, func(f field) {
		keys = append(keys, types.Field{Key: f.key, Type: types.Term, Origins: types.OriginsOf(f.origin)})
	})
	return keys, complete
}

// Name implements library.Word.
func (w Word) Name() names.Name { return w.Key.Name() }
