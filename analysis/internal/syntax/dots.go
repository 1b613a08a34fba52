package syntax

// Elixir lets any space, comment or line end follow a dot, so `m.` takes the first
// word of the next line for its name. The rules here follow it, except where that
// reading is code that nobody means, and the dot must be half-typed.

// dangles reports whether a dot lacks its name. A keyword or an operator that
// turns out to be the name becomes a word.
func (b *balancer) dangles(i int32) bool {
	dot := b.tokens[i]
	at, next := b.tokenAfter(i)
	if int(at) == len(b.tokens) || next.start == dot.end {
		return b.cannotStartOperand(next)
	}
	_, following := b.tokenAfter(at)
	startsAnew := next.first && next.indent <= dot.indent
	switch c := b.text[next.start]; {
	case startsAnew && b.startsNextClause(i, at):
		return true
	case next.kind == tokenWord && !isUpper(c):
		// No pattern reads a field, and no definition is a remote call.
		return startsAnew && b.source(following) == "=" || b.precedesDefinition(i)
	case next.kind == tokenWord:
		return startsAnew && !b.mayEndAlias(i-1)
	case b.source(next) == "{":
		return startsAnew && (!b.mayEndAlias(i-1) || following.kind == tokenValue)
	case next.kind == tokenValue:
		return c != '"' && c != '\'' || b.endsKey(int(next.end))
	case b.source(next) == "(":
		return false
	case b.servesAsName(dot, next, following):
		b.becomeWord(at)
		return false
	}
	return true
}

// startsNextClause reports whether a dot ends the body of a clause, and the line at next starts another.
func (x *lexer) startsNextClause(dot, next int32) bool {
	return x.hasArrow(x.lineOf(next)) && (x.tokens[next].indent < x.tokens[dot].indent || x.hasArrow(x.lineOf(dot)))
}

// hasArrow reports whether a line has a `->` outside its own groups.
func (x *lexer) hasArrow(l line) bool {
	depth := 0
	for _, t := range x.tokens[l.first : l.last+1] {
		switch {
		case t.kind == tokenOpen:
			depth++
		case t.kind == tokenClose:
			depth--
		case t.kind == tokenArrow && depth == 0:
			return true
		}
	}
	return false
}

// mayEndAlias reports whether a token may end the left side of `.Name` or `.{A, B}`.
func (x *lexer) mayEndAlias(i int32) bool {
	text := x.sourceAt(i)
	if text != ")" {
		return text != "" && isUpper(text[0]) || text == "__MODULE__" || x.sourceAt(i-1) == "@"
	}
	opener := i
	for opener > 0 && i-opener < maxLookahead && x.tokens[opener].last != i {
		opener--
	}
	return x.sourceAt(opener-1) == "unquote"
}

// servesAsName reports whether a keyword or an operator that stands apart from a dot is its name.
func (b *balancer) servesAsName(dot, t, following token) bool {
	switch {
	case t.kind == tokenOpen:
		return t.bracket == bracketBlock && b.excess[bracketBlock] > 0
	case t.kind == tokenClose:
		return t.bracket == bracketBlock && b.excess[bracketBlock] < 0
	case t.kind == tokenSection:
		return !t.first || t.indent >= dot.indent
	case t.kind != tokenOperator:
		return false
	}
	// An operator is called or captured. Otherwise the dot was typed before it, as before `|> f()`.
	return isLetter(b.text[t.start]) || b.source(following) == "(" || b.source(following) == "/"
}

func (b *balancer) becomeWord(i int32) {
	t := &b.tokens[i]
	switch t.kind {
	case tokenOpen:
		b.excess[t.bracket]--
	case tokenClose:
		b.excess[t.bracket]++
	default:
	}
	t.kind = tokenWord
}
