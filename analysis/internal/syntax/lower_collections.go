package syntax

// entries pushes each `k: v` of a keywords node as a Tuple or a Pair.
func (l *lowering) entries(keywords int32, kind Kind) {
	for pair := keywords + 1; pair < l.after(keywords); pair = l.after(pair) {
		if pair != l.bodyPair {
			l.parent(pair, kind)
			l.top().flags = Keyword
		}
	}
}

func (l *lowering) keywordList(i int32) {
	mark, n := l.mark(), l.spanning(i, List)
	n.flags = Keyword
	l.entries(i, Tuple)
	l.reduce(mark, n)
}

func (l *lowering) list(i int32) {
	mark, n := l.mark(), l.spanning(i, List)
	for child := i + 1; child < l.after(i); child = l.after(child) {
		switch {
		case l.class(child) == rawKeywords:
			l.entries(child, Tuple)
		case l.after(child) == l.after(i) && l.isOperation(child, "|"):
			l.expression(child + 1)
			l.expression(l.rightOperand(child))
			n.flags = HasTail
		default:
			l.expression(child)
		}
	}
	l.reduce(mark, n)
}

func (l *lowering) mapOrStruct(i int32) {
	content, n := i+1, l.spanning(i, Map)
	if content == l.after(i) || l.class(content) != rawStruct {
		l.mapContent(content, l.after(i), n)
		return
	}
	mark := l.mark()
	l.expression(content + 1)
	n.start = l.raw[content].end
	l.mapContent(l.after(content), l.after(i), n)
	l.reduce(mark, l.spanning(i, Struct))
}

// mapContent pushes n with the entries of content, which is limit for `%{}`.
func (l *lowering) mapContent(content, limit int32, n node) {
	mark := l.mark()
	for child := content + 1; child < limit; child = l.after(child) {
		if child == content+1 && l.isOperation(child, "|") && !l.isAssociation(child) {
			n.kind = MapUpdate
			l.expression(child + 1)
			l.mapEntry(l.rightOperand(child))
		} else {
			l.mapEntry(child)
		}
	}
	l.reduce(mark, n)
}

// mapEntry pushes any number of entries.
func (l *lowering) mapEntry(i int32) {
	switch {
	case l.class(i) == rawKeywords:
		l.entries(i, Pair)
	case l.isAssociation(i):
		mark := l.mark()
		l.association(i)
		l.reduce(mark, l.spanning(i, Pair))
	default:
		l.expression(i)
	}
}

// isAssociation reports whether i is `k => v`. The grammar reads `k => a | b`
// as `(k => a) | b`, but to Elixir all that follows the arrow is the value.
func (l *lowering) isAssociation(i int32) bool {
	for range MaxDepth {
		if operator := l.operator(i); !bindsLooserThanArrow(operator) {
			return operator == "=>"
		}
		i++
	}
	return false
}

// association pushes the key and the value.
func (l *lowering) association(i int32) {
	arrow := i
	for !l.isOperation(arrow, "=>") {
		arrow++
	}
	l.depth += int(arrow - i)
	l.expression(arrow + 1)
	mark, value := l.mark(), l.rightOperand(arrow)
	l.expression(value)
	for outer := arrow - 1; outer >= i; outer-- {
		l.expression(l.rightOperand(outer))
		n := node{kind: Binary, start: l.raw[value].start, end: l.raw[outer].end}
		l.reduce(mark, l.withOperator(n, l.operator(outer)))
		l.depth--
	}
}
