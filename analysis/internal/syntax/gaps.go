package syntax

import (
	"slices"
	"strings"
)

// The rules here find what is plainly missing from half-typed code. They run on
// every file, because the grammar would join a dangling line to the next one
// without complaint, so they must never fire on code that people really write.

func endsOperand(kind tokenKind) bool {
	return kind == tokenWord || kind == tokenValue || kind == tokenClose || kind == tokenUnclosed
}

// isInfix reports whether an operator needs an operand before it.
func (x *lexer) isInfix(t token) bool {
	switch x.source(t) {
	case "@", "&", "!", "^", "%", "+", "-", "~~~", "not", ":":
		return false
	}
	return true
}

func (x *lexer) needsOperand(t token) bool {
	return t.kind == tokenKey || t.kind == tokenDot || t.kind == tokenOperator && x.source(t) != ".."
}

// tokenAfter returns the index of the next token that is no annotation, and that
// token. The end of the text counts as a closer.
func (x *lexer) tokenAfter(i int32) (int32, token) {
	for i++; int(i) < len(x.tokens); i++ {
		if x.tokens[i].kind != tokenAnnotation {
			return i, x.tokens[i]
		}
	}
	return i, token{kind: tokenClose}
}

// lacksOperand reports whether nothing follows an operator, a key or a dot.
func (b *balancer) lacksOperand(i int32) bool {
	_, next := b.tokenAfter(i)
	if b.tokens[i].kind == tokenDot {
		return b.danglesBefore(b.tokens[i], next)
	}
	return (b.cannotStartOperand(next) || b.precedesDefinition(i)) && b.needsOperand(b.tokens[i])
}

// precedesDefinition reports whether the line after a token starts a definition
// or its attributes, and is not indented to go on from the token.
func (b *balancer) precedesDefinition(i int32) bool {
	at, next := b.tokenAfter(i)
	if !next.first || next.indent > b.tokens[i].indent || next.indent > b.innermost().statement {
		return false
	}
	defines := isDefinition(b.source(next))
	if b.source(next) == "@" {
		at, next = b.tokenAfter(at)
		defines = slices.Contains([]string{"doc", "impl", "spec", "type"}, b.source(next))
	}
	_, argument := b.tokenAfter(at)
	return defines && !argument.first && argument.start > next.end && argument.kind != tokenOperator
}

// danglesBefore reports whether a dot lacks its name. A name on the next line
// counts only if that line is indented further.
func (b *balancer) danglesBefore(dot, next token) bool {
	if next.first {
		return next.indent <= dot.indent || next.kind != tokenWord
	}
	return next.kind == tokenClose || next.kind == tokenComma || next.kind == tokenSemicolon ||
		next.start > dot.end && next.kind != tokenWord && next.kind != tokenValue && !b.opensBracket(next)
}

func (b *balancer) opensBracket(t token) bool {
	return t.kind == tokenOpen && t.bracket != bracketBlock
}

func (x *lexer) cannotStartOperand(t token) bool {
	return t.kind == tokenClose || t.kind == tokenComma || t.kind == tokenSection || t.kind == tokenSemicolon ||
		t.kind == tokenOpen && x.source(t) == "do"
}

func (x *lexer) missingOperand(t token) repair {
	switch text := x.source(t); text {
	case ".":
		return replacement(t, t, "", t, "missing a name after .")
	case ",":
		return replacement(t, t, "", t, "missing an expression after ,")
	case ":", "%":
		return replacement(t, t, hole, t, "missing a name after "+text)
	default:
		return insertion(t, " "+hole, t, "missing an expression after "+text)
	}
}

// checkContent checks a group whose last token inside is content.
func (b *balancer) checkContent(g group, content int32) {
	opener := b.tokens[g.opener]
	switch {
	case opener.bracket == bracketBlock && !g.arrow && b.source(opener) == "fn":
		b.repairs = append(b.repairs, insertion(b.tokens[content], " -> "+hole+" ", opener, "missing ->"))
	case content == g.opener && b.opensLookup(g.opener):
		b.repairs = append(b.repairs, insertion(opener, hole, opener, "missing a key after ["))
	}
}

// opensLookup reports whether a token is the bracket in `x[`.
func (x *lexer) opensLookup(i int32) bool {
	t := x.tokens[i]
	return t.kind == tokenOpen && t.bracket == bracketSquare && i > 0 && x.tokens[i-1].end == t.start && endsOperand(x.tokens[i-1].kind)
}

func missingCloser(opener, last token) repair {
	closer := closerTexts[opener.bracket]
	return insertion(last, " "+closer, opener, "missing "+closer)
}

func (x *lexer) unclosedString(t token) repair {
	text := x.source(t)
	if strings.Count(text, "#{") > MaxDepth {
		return repair{int(t.start), int(t.end), hole, depthProblem(int(t.start))}
	}
	closer := closingDelimiter(text[strings.IndexAny(text, `"'([{<|/`):])
	if open := strings.LastIndex(text, "#{"); open >= 0 && !strings.Contains(text[open:], "}") {
		closer = "}"
	}
	return replacement(t, t, hole, t, "missing "+closer)
}
