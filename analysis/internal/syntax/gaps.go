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
	if b.tokens[i].kind == tokenDot {
		return b.dangles(i)
	}
	_, next := b.tokenAfter(i)
	return (b.cannotStartOperand(next) || b.precedesDefinition(i) && !b.takesDefinition(i)) && b.needsOperand(b.tokens[i])
}

// takesDefinition reports whether a definition may be the operand of a token, as after
// `if enabled?, do:`. It may not be the body of another.
func (b *balancer) takesDefinition(i int32) bool {
	text := b.sourceAt(i)
	return (text == "do:" || text == "else:" || text == "=") && !isDefinition(b.sourceAt(b.innermost().head))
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

// endsLoosely reports whether a token ends its line, and the next is indented as a new statement is.
func (b *balancer) endsLoosely(i int32) bool {
	_, next := b.tokenAfter(i)
	return next.first && next.indent <= b.innermost().statement
}

func (b *balancer) inBlock() bool {
	return len(b.stack) == 1 || b.tokens[b.innermost().opener].bracket == bracketBlock
}

// startsDeclaringCall recognises `field :name, ...`. Elixir takes no such call as an argument of another.
func (x *lexer) startsDeclaringCall(i int32) bool {
	if int(i)+2 >= len(x.tokens) {
		return false
	}
	name, argument, comma := x.tokens[i], x.tokens[i+1], x.tokens[i+2]
	return name.kind == tokenWord && argument.kind == tokenValue && !argument.first && argument.start > name.end && comma.kind == tokenComma
}

func (b *balancer) opensBracket(t token) bool {
	return t.kind == tokenOpen && t.bracket != bracketBlock
}

func (x *lexer) startsOperand(t token) bool {
	switch t.kind {
	case tokenWord, tokenValue:
		return true
	case tokenOpen:
		return x.source(t) != "do"
	default:
		rest := x.text[skipBlanks(x.text, int(t.end)):]
		return t.kind == tokenOperator && !x.isInfix(t) && (x.source(t) != "not" || rest[:wordEnd(rest, 0)] != "in")
	}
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

// opensLookup reports whether a token is the bracket in `x[`. A space before it
// matters only after a name that can be called, where it starts an argument.
func (x *lexer) opensLookup(i int32) bool {
	t := x.tokens[i]
	if t.kind != tokenOpen || t.bracket != bracketSquare || t.first || i == 0 {
		return false
	}
	before := x.tokens[i-1]
	isCallable := before.kind == tokenWord || x.sourceAt(i-2) == "."
	return endsOperand(before.kind) && (before.end == t.start || !isCallable || isUpper(x.text[before.start]))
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
