package query

import (
	"strings"

	"mapls/analysis/internal/syntax"
)

// annotationMark starts each line of an annotation that is written in comments.
const annotationMark = "# ::"

// isProse reports whether an offset, whose smallest node is at a place, is in a comment or
// in a template's text. Trees leave both out, so the node is only the code around them.
func isProse(place Place, offset int) bool {
	switch place.Node.Kind() {
	case syntax.Var, syntax.Atom, syntax.Alias:
		return false // a name is never prose, and most places are names
	}
	var open []Bracket
	if IsAnnotation(place.Statement.Tree) {
		open = bracketsInAnnotation(place, offset)
	} else {
		open = BracketsAt(place.File(), offset+1)
	}
	return len(open) > 0 && open[len(open)-1].Closer == "\n"
}

// bracketsInAnnotation returns what an annotation's line has open after the byte at an offset.
func bracketsInAnnotation(place Place, offset int) []Bracket {
	text := place.File().Syntax.Text
	start := max(place.Statement.Start, LineStart(text, offset)+len(Indentation(text, offset)))
	if strings.HasPrefix(text[start:], annotationMark) {
		start += len(annotationMark)
	}
	return OpenBrackets(text, start, offset+1)
}
