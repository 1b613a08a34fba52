package syntax

import "strings"

// Adaptations are the changes that the Elixir grammar needs in a correct text, and
// that take more room than a respelling has. They are made only in a piece that has
// annotations, or that the grammar refused or misread as it stood.

// filler is a name that an adaptation adds, and that the lowering takes out again:
// `filler(x)` is x, and `f.filler(x)` is `f.(x)`.
const filler = "__mapls_filler__"

func (x *lexer) adaptations() (changes []repair) {
	for i := range int32(len(x.tokens)) {
		switch t := x.tokens[i]; {
		case t.kind == tokenAnnotation:
			changes = append(changes, repair{start: int(t.start), end: int(t.end)})
		case t.kind == tokenOpen && x.isClosed(i):
			changes = append(changes, x.adaptGroup(i)...)
		case t.kind == tokenArrow && x.sourceAt(i+1) == ";":
			changes = append(changes, addition(t.end, "()")) // the grammar wants a body before the next clause
		case t.kind == tokenOperator && x.source(t) == "&":
			changes = append(append(changes, x.encloseCapture(i)...), x.extendCapture(i)...)
		case t.kind == tokenOperator && x.source(t) == "%":
			changes = append(changes, x.encloseStructName(i)...)
		}
	}
	return changes
}

func addition(at int32, text string) repair { return repair{start: int(at), end: int(at), text: text} }

// enclose binds the tokens from first to last together. Bare parentheses would not
// do, as the grammar gives them other meanings after `&` and `%`, and before `when`.
func (x *lexer) enclose(first, last int32) []repair {
	return []repair{addition(x.tokens[first].start, " "+filler+"("), addition(x.tokens[last].end, ")")}
}

func (x *lexer) isClosed(opener int32) bool {
	t := x.tokens[opener]
	return x.tokens[t.last].kind == tokenClose && x.tokens[t.last].bracket == t.bracket && t.last > opener
}

// skip returns the index after a token, or after the group that it opens.
func (x *lexer) skip(i int32) int32 { return max(i, x.tokens[i].last) + 1 }

func (x *lexer) adaptGroup(i int32) []repair {
	opener := x.tokens[i]
	closer := x.tokens[opener.last]
	switch _, key := x.tokenAfter(i); {
	case x.opensLookup(i) && (key.kind == tokenKey || key.kind == tokenValue && x.endsKey(int(key.end))):
		return []repair{addition(opener.end, "["), addition(closer.start, "]")} // x[k: v]
	case opener.bracket == bracketInterpolation && strings.ContainsAny(x.text[opener.end:closer.start], ";\n"):
		return []repair{addition(opener.end, "("), addition(closer.start, ")")} // statements
	case opener.bracket == bracketRound && x.sourceAt(i-1) == "." && x.sourceAt(opener.last+1) == "do":
		return []repair{addition(opener.start, filler)} // only a call with a name may have a block
	case opener.bracket == bracketRound && x.sourceAt(opener.last+1) == "when" && x.startsPlainParentheses(i):
		return x.enclose(i, opener.last) // the grammar takes `((a) when b)` for the start of a clause
	case opener.bracket == bracketCurly:
		return x.encloseKeys(i)
	}
	return nil
}

// startsPlainParentheses reports whether a token comes first in parentheses that hold no clause.
func (x *lexer) startsPlainParentheses(first int32) bool {
	opener := first - 1
	if x.sourceAt(opener) == ";" {
		opener--
	}
	if x.sourceAt(opener) != "(" {
		return false
	}
	for i := first; i < x.tokens[opener].last; i = x.skip(i) {
		if x.tokens[i].kind == tokenArrow {
			return false
		}
	}
	return true
}

// encloseKeys encloses each key before a `=>` that has operators or spaces. To the grammar
// the arrow is one more operator, but to Elixir all that precedes it is the key.
func (x *lexer) encloseKeys(opener int32) (changes []repair) {
	first, compound, mayUpdate := opener+1, false, true
	for i := first; i < x.tokens[opener].last; i = x.skip(i) {
		switch t := x.tokens[i]; {
		case x.source(t) == "=>":
			if compound {
				changes = append(changes, x.enclose(first, i-1)...)
			}
			compound, mayUpdate = false, false
		case t.kind == tokenComma, mayUpdate && x.source(t) == "|" && endsOperand(x.tokens[i-1].kind):
			first, compound, mayUpdate = i+1, false, false
		case i > first && x.startsBareArgument(i):
			compound, mayUpdate = true, false
		case t.kind == tokenOperator:
			compound, mayUpdate = true, mayUpdate && !bindsLooserThanArrow(x.source(t))
		}
	}
	return changes
}

// startsBareArgument reports whether a token follows the name in a call without parentheses.
func (x *lexer) startsBareArgument(i int32) bool {
	before, t := x.tokens[i-1], x.tokens[i]
	if before.kind != tokenWord || t.first || before.end == t.start {
		return false
	}
	if x.isSign(i) {
		return !isSpace(x.peek(int(t.end)))
	}
	return t.kind == tokenKey || x.startsOperand(t)
}

// encloseCapture ends a capture before an operator that binds more loosely, as in
// `[&f/1 | rest]`. To the grammar nothing does.
func (x *lexer) encloseCapture(capture int32) []repair {
	if isDigit(x.peek(int(x.tokens[capture].end))) {
		return nil
	}
	for i, steps := capture+1, 0; int(i) < len(x.tokens) && steps < maxLookahead; i, steps = x.skip(i), steps+1 {
		switch t, afterOperand := x.tokens[i], endsOperand(x.tokens[i-1].kind); {
		case afterOperand && t.kind == tokenOperator && bindsLooserThanArrow(x.source(t)):
			return x.enclose(capture, i-1)
		case x.cannotStartOperand(t), t.kind == tokenArrow, x.source(t) == "=>", x.startsBareArgument(i),
			afterOperand && t.first && x.startsOperand(t):
			return nil
		}
	}
	return nil
}

// extendCapture hides the parenthesis in `&(&1).k` and `&(&1.k) == x`, at which the
// grammar would end the capture.
func (x *lexer) extendCapture(capture int32) []repair {
	if x.sourceAt(capture+1) != "(" || !x.isClosed(capture+1) {
		return nil
	}
	closer := x.tokens[capture+1].last
	if at, next := x.tokenAfter(closer); next.kind == tokenDot || next.kind == tokenOperator || next.kind == tokenOpen && x.opensLookup(at) {
		return x.enclose(capture+1, closer)
	}
	return nil
}

// maxLookahead keeps the search for the end of each construct from taking quadratic time.
const maxLookahead = 200

// encloseStructName makes a call of a name that the grammar has no place for, as in
// `%m.name{}` and `% (name){}`.
func (x *lexer) encloseStructName(percent int32) []repair {
	for i := percent + 1; int(i) < len(x.tokens) && i-percent < maxLookahead; i = x.skip(i) {
		switch t := x.tokens[i]; {
		case x.source(t) == "{":
			// Elixir refuses `%(` without the space.
			inParentheses := x.sourceAt(percent+1) == "(" && x.peek(int(x.tokens[percent].end)) != '('
			if i > percent+1 && (inParentheses || x.sourceAt(i-2) == "." && !x.mayEndAlias(i-1)) {
				return x.enclose(percent+1, i-1)
			}
			return nil
		case t.kind != tokenWord && t.kind != tokenDot && x.source(t) != "(" && i > percent+1:
			return nil
		}
	}
	return nil
}
