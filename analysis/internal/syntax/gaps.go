package syntax

import "strings"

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

// checkOperand checks that something follows an operator, a key or a dot.
func (b *balancer) checkOperand(i int32) {
	t, following := b.tokens[i], int(i)+1
	for following < len(b.tokens) && b.tokens[following].kind == tokenAnnotation {
		following++
	}
	next := token{kind: tokenClose}
	if following < len(b.tokens) {
		next = b.tokens[following]
	}
	switch {
	case t.kind == tokenDot:
		if b.danglesBefore(t, next) {
			b.repairs = append(b.repairs, replacement(t, t, "", t, "missing a name after ."))
		}
	case b.cannotStartOperand(t, next) && b.source(t) != "..":
		b.repairs = append(b.repairs, b.missingOperand(t))
	}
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

func (b *balancer) cannotStartOperand(operator, next token) bool {
	switch next.kind {
	case tokenClose, tokenComma, tokenSection, tokenSemicolon:
		return true
	case tokenOpen:
		return b.source(next) == "do"
	case tokenWord:
		return next.first && next.indent <= operator.indent && next.indent <= b.innermost().statement &&
			isDefinition(b.source(next))
	default:
		return false
	}
}

func (x *lexer) missingOperand(t token) repair {
	switch text := x.source(t); text {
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
	case opener.bracket == bracketSquare && content == g.opener && g.opener > 0:
		if before := b.tokens[g.opener-1]; before.end == opener.start && endsOperand(before.kind) {
			b.repairs = append(b.repairs, insertion(opener, hole, opener, "missing a key after ["))
		}
	}
}

func missingCloser(opener, last token) repair {
	closer := closerTexts[opener.bracket]
	return insertion(last, " "+closer, opener, "missing "+closer)
}

func (x *lexer) unclosedString(t token) repair {
	text := x.source(t)
	closer := closingDelimiter(text[strings.IndexAny(text, `"'([{<|/`):])
	if open := strings.LastIndex(text, "#{"); open >= 0 && !strings.Contains(text[open:], "}") {
		closer = "}"
	}
	return replacement(t, t, hole, t, "missing "+closer)
}
