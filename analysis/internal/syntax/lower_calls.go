package syntax

// noPipe stands for the pipe of a call that has none. Node 0 is the root.
const noPipe = 0

// call lowers a call, or a bare name after a pipe. With a pipe, it takes the
// left side from the top of the stack.
func (l *lowering) call(i, pipe int32) {
	mark, n := l.mark(), l.spanning(i, Call)
	if pipe != noPipe {
		mark, n = mark-1, l.spanning(pipe, Call)
		n.flags = Piped
	}
	l.callee(i, &n)
	if pipe != noPipe {
		piped := l.stack[mark]
		copy(l.stack[mark:], l.stack[mark+1:])
		*l.top() = piped
	}
	if l.class(i) == rawCall {
		n.flags |= l.arguments(i, true)
	}
	if n.kind == RemoteCall && n.flags == 0 && l.mark() == mark+2 && !isModule(l.stack[mark]) {
		n.kind, n.name = Field, 0
	}
	l.reduce(mark, n)
}

// callee pushes the children that come before a call's arguments, and gives n
// its kind and name.
func (l *lowering) callee(i int32, n *node) {
	target := i
	if l.class(i) == rawCall {
		target++
	}
	switch l.class(target) {
	case rawIdentifier:
		if !l.isName(target) {
			n.kind = Unknown
			return
		}
		l.member(target, Member)
		n.name = l.top().name
	case rawDot:
		l.expression(target + 1)
		name := l.after(target + 1)
		if name == l.after(target) || l.source(name) == filler {
			n.kind = Apply
			return
		}
		// The name of a field is a map key, so it is no Member.
		flags := Member
		if n.flags == 0 && l.after(target) == l.after(i) && !isModule(*l.top()) {
			flags = 0
		}
		l.member(name, flags)
		n.kind, n.name = RemoteCall, l.top().name
	default:
		l.expression(target)
		n.kind = Apply
	}
}

func isModule(n node) bool {
	return n.kind == Alias || n.kind == Atom || n.kind == Var && n.name == currentModuleName
}

// member pushes the Atom for the name of a function or a field.
func (l *lowering) member(i int32, flags Flags) {
	n, text := l.spanning(i, Atom), l.source(i)
	n.flags = flags
	if l.class(i) == rawString || l.class(i) == rawCharlist {
		l.pushLiteral(n, unescape(text[1:len(text)-1]))
		return
	}
	l.pushLiteral(n, normalise(text))
}

// arguments pushes each argument of a call, and returns Parens if it has them.
func (l *lowering) arguments(call int32, withBlocks bool) (flags Flags) {
	part, limit := l.after(call+1), l.after(call)
	keywords := node{kind: List, flags: Keyword}
	mark := -1
	if part < limit && l.class(part) == rawArguments {
		if l.raw[part].start == l.raw[call+1].end && l.text[l.raw[part].start] == '(' {
			flags = Parens
		}
		for child := part + 1; child < l.after(part); child = l.after(child) {
			if l.class(child) != rawKeywords {
				l.expression(child)
				continue
			}
			mark, keywords.start, keywords.end = l.mark(), l.raw[child].start, l.raw[child].end
			l.entries(child, Tuple)
		}
		part = l.after(part)
	}
	if part < limit && withBlocks {
		if mark < 0 {
			mark, keywords.start = l.mark(), l.raw[part].start
		}
		keywords.end = l.raw[part].end
		l.section(part, keywords.end)
	}
	if mark >= 0 {
		l.reduce(mark, keywords)
	}
	return flags
}

// section pushes a keyword entry for a do-block and for each of its sections.
// An entry reaches to the next one, and the last to the offset end.
func (l *lowering) section(do int32, end uint32) {
	for part := do; part < l.after(do); {
		limit := l.sectionLimit(part)
		entry := node{kind: Tuple, flags: Keyword, start: l.raw[part].start, end: end}
		if limit < l.after(do) {
			entry.end = l.raw[limit].start
		}
		mark, word := l.mark(), leadingWord(l.source(part))
		wordEnd := entry.start + uint32(len(word))
		l.pushLiteral(node{kind: Atom, flags: Keyword | Member, start: entry.start, end: wordEnd}, word)
		l.body(part+1, limit, wordEnd, entry.end)
		l.reduce(mark, entry)
		part = limit
	}
}

// sectionLimit returns the index after the statements of a do-block or a section.
func (l *lowering) sectionLimit(part int32) int32 {
	child := part + 1
	for child < l.after(part) && l.class(child) != rawSection {
		child = l.after(child)
	}
	return child
}

func leadingWord(text string) string {
	end := 0
	for end < len(text) && text[end] >= 'a' && text[end] <= 'z' {
		end++
	}
	return text[:end]
}
