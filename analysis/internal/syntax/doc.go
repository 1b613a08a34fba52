package syntax

import "strings"

// Half of a library's text is documentation, which the lexer has already read to its end.

// isLongDoc recognises a @doc or its kin with a plain heredoc that is too long to have a name.
func (o *outline) isLongDoc(first, last int32) bool {
	if last != first+2 || o.sourceAt(first) != "@" || o.tokens[first].end != o.tokens[first+1].start {
		return false
	}
	name, text := o.sourceAt(first+1), o.tokens[last]
	return (name == "doc" || name == "moduledoc" || name == "typedoc") && text.kind == tokenValue && !text.first &&
		text.end-text.start > 2*MaxLiteral && strings.HasPrefix(o.source(text), "\"\"\"\n")
}

// doc makes the tree of such a statement.
func (o *outline) doc(first int32) Item {
	start, text := o.tokens[first].start, o.tokens[first+2]
	end := uint32(text.end - start)
	tree := newTree([]node{
		{kind: String, start: uint32(text.start - start), end: end},
		{kind: Attribute, name: o.parser.name(o.sourceAt(first + 1)), end: end, count: 1},
	})
	tree.Hash = hashText(o.text[start:text.end])
	return Item{Start: int(start), End: int(text.end), Tree: tree}
}
