package format

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"mapls/analysis/internal/syntax"
)

const (
	indentStep = 2
	// maxTokens bounds the declarations that are wrapped, since each step lays all out again.
	maxTokens = 20_000
)

// layOut spaces and indents a declaration, and breaks its long lines. It keeps
// the author's line breaks. If that would change the meaning, it changes nothing.
func (d declaration) layOut(margin, lineLength int) string {
	if tokens, ok := tokenize(d.text); ok {
		if d.silenced || len(tokens) > maxTokens {
			lineLength = math.MaxInt
		}
		lines := arrange(tokens, margin)
		for breakLongLines(lines, lineLength) {
			lines = arrange(tokens, margin)
		}
		var text strings.Builder
		for _, l := range lines {
			text.WriteString(strings.Repeat("\n", min(max(l.tokens[0].breaks-1, 0), 1)) + l.String() + "\n")
		}
		if meaning(text.String()) == meaning(d.text) {
			return text.String()
		}
	}
	return strings.Repeat(" ", margin) + strings.TrimRight(strings.ReplaceAll(d.text, "\r\n", "\n"), " \t\r") + "\n"
}

func meaning(declaration string) string {
	file := syntax.Parse(declaration, true)
	if len(file.Items) != 1 || len(file.Problems) > 0 {
		return declaration
	}
	return syntax.Dump(file.Items[0].Tree.Root())
}

// line is a run of a declaration's tokens, which it shares.
type line struct {
	indent int
	tokens []token
}

func (l line) String() string {
	var text strings.Builder
	text.WriteString(strings.Repeat(" ", l.indent))
	for i, t := range l.tokens {
		if i > 0 && isSpaced(l.tokens[i-1], t) {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// arrange cuts the tokens into lines. What a bracket holds stands one step deeper
// than the line that opens it, and so does the rest of an unfinished type.
func arrange(tokens []token, margin int) (lines []line) {
	type bracket struct{ outside, inside int }
	open := []bracket{{margin, margin + indentStep}}
	var previous token
	start := 0
	for i, t := range tokens {
		innermost := open[len(open)-1]
		if i == 0 || t.breaks > 0 {
			indent := innermost.inside
			if i == 0 || t.kind == closer {
				indent = innermost.outside
			} else if len(open) > 1 && t.text != "->" && previous.kind != comma && previous.kind != opener {
				indent += indentStep
			}
			lines, start = append(lines, line{indent: indent}), i
		}
		current := &lines[len(lines)-1]
		current.tokens = tokens[start : i+1]
		if t.kind == opener {
			open = append(open, bracket{current.indent, current.indent + indentStep})
		} else if t.kind == closer && len(open) > 1 {
			open = open[:len(open)-1]
		}
		if t.kind != comment {
			previous = t
		}
	}
	return lines
}

// breakLongLines breaks each at its loosest joints, and reports whether it broke any.
func breakLongLines(lines []line, lineLength int) (broken bool) {
	for _, l := range lines {
		if l.tokens[len(l.tokens)-1].kind == comment {
			l.tokens = l.tokens[:len(l.tokens)-1]
		}
		if utf8.RuneCountInString(l.String()) > lineLength {
			for _, i := range joints(l.tokens) {
				l.tokens[i].breaks, broken = 1, true
			}
		}
	}
	return broken
}

// joints returns the tokens of a line that are to start lines of their own.
func joints(tokens []token) []int {
	outer := outermost(tokens)
	find := func(text string, offset int) (found []int) {
		for _, i := range outer {
			if at := i + offset; tokens[i].text == text && 0 < at && at < len(tokens) {
				found = append(found, at)
			}
		}
		return found
	}
	for _, found := range [][]int{find("when", 0), append(find(",", 1), find("->", 0)...), find("or", 1), find("and", 1)} {
		if len(found) > 0 {
			// Alternatives line up under the first, on the line after the name.
			if word := tokens[found[0]-1].text; word == "or" || word == "and" {
				return slices.Concat(find("=", 1), find("::", 1), found)
			}
			return found
		}
	}
	return openWidest(tokens, outer)
}

// outermost returns the tokens that lie in no bracket of their own line, and those brackets.
func outermost(tokens []token) (outer []int) {
	depth := 0
	for i, t := range tokens {
		if t.kind == closer {
			depth = max(depth-1, 0)
		}
		if depth == 0 {
			outer = append(outer, i)
		}
		if t.kind == opener {
			depth++
		}
	}
	return outer
}

// openWidest puts each part of the line's longest bracket on a line of its own.
func openWidest(tokens []token, outer []int) []int {
	from, to := 0, 1
	for k, i := range outer[:max(len(outer)-1, 0)] {
		if tokens[i].kind == opener && outer[k+1]-i > to-from {
			from, to = i, outer[k+1]
		}
	}
	if to-from < 2 {
		return nil
	}
	found := []int{from + 1, to}
	for _, i := range outermost(tokens[from+1 : to]) {
		if at := from + 1 + i; tokens[at].kind == comma {
			found = append(found, at+1)
		} else if tokens[at].text == "->" {
			found = append(found, at)
		}
	}
	return found
}
