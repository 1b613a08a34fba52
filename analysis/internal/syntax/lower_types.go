package syntax

import "strings"

// typeLowering turns an error-free annotation into the nodes that the
// equivalent typespec would give. Each method pushes one node.
type typeLowering struct {
	*builder
	rawTree
	nesting
}

func (l *typeLowering) annotation(i int32) {
	n := node{kind: Signature, end: uint32(len(l.text))}
	if l.class(i) == rawAnnotation {
		n.flags = Commented
		i++
	}
	if l.class(i) != rawTypeDeclaration && l.class(i) != rawSignature {
		l.push(node{})
		l.typeExpression(i)
		l.reduce(0, n)
		return
	}
	n.name = l.member(i+1, Member).name
	if l.class(i) == rawTypeDeclaration {
		n.kind = TypeDeclaration
		if parameters := l.after(i + 1); l.class(parameters) == rawArguments {
			l.parent(parameters, l.spanning(parameters, List))
		} else {
			l.push(node{kind: List, start: l.raw[i+1].end, end: l.raw[i+1].end})
		}
	}
	l.typeExpression(l.lastChild(i))
	l.reduce(0, n)
}

func (l *typeLowering) typeExpression(i int32) {
	if !l.enter(l.raw[i]) {
		l.push(l.spanning(i, Unknown))
		return
	}
	defer l.leave()
	switch l.class(i) {
	case rawBlock, rawTail:
		l.typeExpression(i + 1)
	case rawBinary:
		l.operation(i, Binary)
	case rawQuestion:
		l.operation(i, Question)
	case rawUnary:
		l.parent(i, l.spanning(i, Unary))
		l.top().op = OpNot
	case rawCall, rawSelection:
		l.application(i)
	case rawFunction:
		l.function(i)
	case rawVariable:
		l.variable(i)
	case rawForAll:
		l.parent(i, l.spanning(i, ForAll))
	case rawAccess:
		l.parent(i, l.spanning(i, Index))
	case rawStruct:
		l.parent(i, l.spanning(i, Struct))
	case rawMap:
		l.parent(i, l.spanning(i, Map))
	case rawTuple:
		l.parent(i, l.spanning(i, Tuple))
	case rawList:
		l.parent(i, l.spanning(i, List))
	case rawPair:
		l.parent(i, l.spanning(i, Pair))
	default:
		l.literal(i)
	}
}

// parent pushes n with the children of i, and the flags that they imply.
func (l *typeLowering) parent(i int32, n node) {
	mark := l.mark()
	for child := i + 1; child < l.after(i); child = l.after(child) {
		switch class := l.class(child); {
		case class == rawEllipsis && n.kind != List:
			n.flags |= Open
			continue
		case class == rawTail:
			n.flags |= HasTail
		case class == rawKeyword:
			n.flags |= Keyword
		}
		l.typeExpression(child)
	}
	l.reduce(mark, n)
}

func (l *typeLowering) literal(i int32) {
	switch text := l.source(i); l.class(i) {
	case rawAtom:
		l.pushLiteral(l.spanning(i, Atom), atomText(text[1:]))
	case rawKeyword:
		l.pushLiteral(l.spanning(i, Atom), atomText(text[:len(text)-1]))
		l.top().flags = Keyword
	case rawWord:
		l.pushLiteral(l.spanning(i, Atom), text)
	case rawString:
		l.pushString(l.spanning(i, String), text, MaxLiteral, true)
	case rawInteger:
		if digits, negative := strings.CutPrefix(text, "-"); negative {
			l.pushLiteral(l.spanning(i, Integer), negate(decimal(digits)))
		} else {
			l.pushLiteral(l.spanning(i, Integer), decimal(digits))
		}
	case rawAlias:
		l.push(l.spanning(i, Alias))
		l.top().name = l.name(text)
	default:
		l.push(l.spanning(i, Var))
		l.top().name = l.name(normalise(text))
	}
}

func atomText(text string) string {
	if text[0] == '"' {
		return unescape(text[1 : len(text)-1])
	}
	return normalise(text)
}

func (l *typeLowering) member(i int32, flags Flags) node {
	n := l.spanning(i, Atom)
	n.flags = flags
	l.pushLiteral(n, atomText(l.source(i)))
	return *l.top()
}

// operation makes one node of a run of `or` or of `and`, however long.
func (l *typeLowering) operation(i int32, kind Kind) {
	mark, n, innermost := l.mark(), l.spanning(i, kind), i
	operator := l.source(l.after(i + 1))
	n.op = operators[operator]
	for (n.op == OpOr || n.op == OpAnd) && l.class(innermost+1) == rawBinary && l.source(l.after(innermost+2)) == operator {
		innermost++
	}
	l.typeExpression(innermost + 1)
	for ; innermost >= i; innermost-- {
		l.typeExpression(l.lastChild(innermost))
	}
	l.reduce(mark, n)
}

// application lowers `t(a)`, `Mod.t`, `Mod.t(a)` and `r.k`.
func (l *typeLowering) application(i int32) {
	mark, n, name, last := l.mark(), l.spanning(i, Call), i+1, l.lastChild(i)
	if l.class(i) == rawSelection {
		l.typeExpression(i + 1)
		n.kind, name = RemoteCall, l.after(i+1)
		if name == last && !isModule(*l.top()) {
			l.member(name, 0)
			l.reduce(mark, l.spanning(i, Field))
			return
		}
	}
	n.name = l.member(name, Member).name
	if name != last {
		n.flags = Parens
		for child := last + 1; child < l.after(last); child = l.after(child) {
			l.typeExpression(child)
		}
	}
	l.reduce(mark, n)
}

func (l *typeLowering) function(i int32) {
	mark, result := l.mark(), l.lastChild(i)
	parameters := node{kind: List, start: l.raw[i].start + 1, end: l.raw[i].start + 1}
	for child := i + 1; child < result; child = l.after(child) {
		l.typeExpression(child)
		parameters.end = l.raw[child].end
	}
	l.reduce(mark, parameters)
	l.push(node{start: parameters.end, end: parameters.end})
	l.typeExpression(result)
	l.reduce(mark, node{kind: Clause, start: parameters.start, end: l.raw[result].end})
	l.reduce(mark, l.spanning(i, Clauses))
}

func (l *typeLowering) variable(i int32) {
	mark, n := l.mark(), l.spanning(i, Pair)
	l.literal(i + 1)
	if bound := l.lastChild(i); bound > i+1 {
		l.typeExpression(bound)
	} else {
		l.push(node{start: n.end, end: n.end})
	}
	l.reduce(mark, n)
}
