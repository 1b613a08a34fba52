package syntax

// group is a bracket or a block that is still open.
type group struct {
	opener    int32
	indent    int32 // of the statement that opened it
	statement int32 // the indentation of its current statement
	head      int32 // the first token of the line where that statement starts
	dedent    int32 // the first token that is indented too little to be inside it, or 0
	arrow     bool  // it holds a `->`
}

// balancer matches brackets and blocks. Where they match, it ignores the layout.
// Where they do not, indentation tells it which one lacks its partner.
type balancer struct {
	*lexer
	stack []group // the first stands for the whole text
	// excess counts openers less closers, and open counts those on the stack.
	excess, open [bracketCount]int
	// overdrawn is where the definition starts in which closers first outnumber openers. None before it is a stray.
	overdrawn  [bracketCount]int32
	repairs    []repair
	looseEnds  []int
	foreign    int // counts the characters that Elixir has no use for
	unbalanced bool
	cut        int32 // the token after which the latest closer was supplied
	deepest    int32 // the first token that is nested past MaxDepth, or 0
}

// scan reads text, sets each opener's last token, and lists the repairs that
// the tokens alone show to be needed.
func (b *balancer) scan(text string, dialect, wary bool) {
	b.run(text, dialect, wary)
	*b = balancer{lexer: b.lexer, stack: append(b.stack[:0], group{indent: -1})}
	b.count()
	for i := range int32(len(b.tokens)) {
		b.step(i)
	}
	for len(b.stack) > 1 {
		b.abandon(int32(len(b.tokens)))
	}
}

func (b *balancer) count() {
	for i := range b.tokens {
		switch t := &b.tokens[i]; t.kind {
		case tokenOpen:
			b.excess[t.bracket]++
		case tokenClose:
			// A stray `end` shows only at the end of its module.
			if b.excess[t.bracket]--; b.excess[t.bracket] < 0 && t.bracket != bracketBlock && b.overdrawn[t.bracket] == 0 {
				b.overdrawn[t.bracket] = max(b.definitionAround(int32(i)), 1)
			}
		default:
		}
	}
}

// definitionAround returns the first token of the last line, up to a token, that starts like a module's statement.
func (x *lexer) definitionAround(i int32) int32 {
	const moduleMargin = 2
	for i > 0 && (!x.tokens[i].first || x.tokens[i].kind == tokenClose || x.tokens[i].indent > moduleMargin && !isDefinition(x.sourceAt(i))) {
		i--
	}
	return i
}

func (b *balancer) innermost() *group { return &b.stack[len(b.stack)-1] }

func (b *balancer) step(i int32) {
	t := &b.tokens[i]
	if t.first && t.kind != tokenAnnotation {
		b.startOfLine(i)
	}
	switch t.kind {
	case tokenOpen:
		if b.excess[bracketBlock] > 0 && i > 0 && b.tokens[i-1].kind == tokenComma && b.source(*t) == "do" {
			b.becomeWord(i)
			b.repairs = append(b.repairs, insertion(*t, ": "+hole, *t, "missing : after do"))
			break
		}
		indent := b.innermost().statement
		b.stack = append(b.stack, group{opener: i, indent: indent, statement: indent})
		b.open[t.bracket]++
		if len(b.stack) > MaxDepth+1 && b.deepest == 0 {
			b.deepest = i
		}
	case tokenClose:
		b.closer(i)
	case tokenArrow:
		b.innermost().arrow = true
	case tokenOperator, tokenKey, tokenDot:
		if b.lacksOperand(i) {
			b.repairs = append(b.repairs, b.missingOperand(*t))
		} else if b.endsLoosely(i) && b.needsOperand(*t) {
			b.looseEnds = append(b.looseEnds, int(t.end))
		}
	case tokenComma:
		isLoose := b.endsLoosely(i) && b.inBlock()
		if b.precedesDefinition(i) || isLoose && b.startsDeclaringCall(i+1) {
			b.repairs = append(b.repairs, b.missingOperand(*t))
		} else if isLoose {
			b.looseEnds = append(b.looseEnds, int(t.end))
		}
	case tokenOther:
		b.foreign++
	case tokenUnclosed:
		b.unbalanced = true
		b.repairs = append(b.repairs, b.unclosedString(*t))
	default:
	}
}

func (b *balancer) startOfLine(i int32) {
	t := b.tokens[i]
	limit := t.indent
	if t.kind == tokenClose || t.kind == tokenSection {
		limit++
	}
	for k := len(b.stack) - 1; b.stack[k].indent >= limit && b.stack[k].dedent == 0; k-- {
		b.stack[k].dedent = i
	}
	if g := b.innermost(); len(b.stack) > 1 && b.tokens[g.opener].bracket != bracketBlock || !b.continuesHead(i) {
		g.statement, g.head = t.indent, i
	}
}

// continuesHead reports whether a line continues the head of a call, as after
// `with a <- b,`. A block that opens there is indented from the head's first line.
func (b *balancer) continuesHead(i int32) bool {
	if i == 0 {
		return false
	}
	t, previous := b.tokens[i], b.tokens[i-1]
	return previous.kind == tokenComma || previous.kind == tokenOperator && b.source(previous) != "=" ||
		t.kind == tokenOperator && b.isInfix(t) && b.source(t) != "|>"
}

func (b *balancer) closer(i int32) {
	t := b.tokens[i]
	if b.excess[t.bracket] < 0 {
		b.closeHead(i)
	}
	for b.open[t.bracket] > 0 {
		g := b.innermost()
		matches, excess := b.tokens[g.opener].bracket == t.bracket, b.excess[t.bracket]
		switch {
		case matches && excess < 0 && t.first && t.indent > g.indent && i >= b.overdrawn[t.bracket] && !b.linesUp(t, *g),
			!matches && excess < 0 && g.dedent == 0 && t.bracket != bracketInterpolation:
			b.stray(i)
			return
		case !matches, excess > 0 && t.first && t.indent < g.indent && b.open[t.bracket] > 1:
			b.abandon(i)
		default:
			b.pop(i, i-1)
			return
		}
	}
	b.stray(i)
}

// linesUp reports whether a closing bracket stands under the start of its opener's line.
func (b *balancer) linesUp(closer token, g group) bool {
	return closer.bracket != bracketBlock && closer.indent == b.tokens[g.opener].indent
}

// pop ends the innermost group at the token last. Its content ends at content.
func (b *balancer) pop(last, content int32) {
	g := *b.innermost()
	opener := &b.tokens[g.opener]
	opener.last = last
	b.open[opener.bracket]--
	b.stack = b.stack[:len(b.stack)-1]
	if outer := b.innermost(); outer.dedent > g.opener && outer.dedent <= last {
		outer.dedent = 0
	}
	b.checkContent(g, content)
}

// abandon ends the innermost group, which lacks its closer, before the token next.
func (b *balancer) abandon(next int32) {
	g := *b.innermost()
	if g.dedent != 0 {
		next = g.dedent
	}
	last, opener := b.previous(next), b.tokens[g.opener]
	if t := b.tokens[last]; last != b.cut && b.needsOperand(t) && !b.lacksOperand(last) {
		b.repairs = append(b.repairs, b.missingOperand(t)) // what seemed to be its operand is outside the group
	}
	b.cut = last
	b.pop(last, last)
	b.excess[opener.bracket]--
	b.unbalanced = true
	b.repairs = append(b.repairs, missingCloser(opener, b.tokens[last]))
}

// previous returns the last token before next that is no annotation.
func (x *lexer) previous(next int32) int32 {
	i := next - 1
	for i > 0 && x.tokens[i].kind == tokenAnnotation {
		i--
	}
	return i
}

func (b *balancer) stray(i int32) {
	t := b.tokens[i]
	b.excess[t.bracket]++
	b.unbalanced = true
	head, ok := b.headOf(i)
	if last := b.tokens[head.last]; ok && (len(b.stack) == 1 || head.first > b.innermost().opener) &&
		(endsOperand(last.kind) || b.cut == head.last) {
		b.tokens[head.first].last = i
		b.repairs = append(b.repairs, insertion(last, " do", last, "missing do"))
		return
	}
	b.repairs = append(b.repairs, b.removal(t))
}

// closeHead ends with their line the brackets of a half-typed head such as
// `def f(%{a: a`, which a surplus `end` lines up with.
func (b *balancer) closeHead(end int32) {
	head, ok := b.headOf(end)
	for ok && len(b.stack) > 1 {
		g := b.innermost()
		if g.opener < head.first || g.opener > head.last || b.tokens[g.opener].bracket == bracketBlock {
			return
		}
		g.dedent = head.last + 1
		b.abandon(end)
	}
}

// headOf finds the line of the call that an `end` lines up with.
func (b *balancer) headOf(end int32) (head line, ok bool) {
	t := b.tokens[end]
	if t.bracket != bracketBlock || !t.first || len(b.repairs) > maxMistakes {
		return line{}, false
	}
	last := end - 1
	for first := last; first >= 0; first-- {
		start := b.tokens[first]
		if !start.first {
			continue
		}
		if start.indent <= t.indent && start.kind != tokenSection {
			return line{first, last}, start.indent == t.indent && start.kind == tokenWord && last < end-1
		}
		last = first - 1
	}
	return line{}, false
}
