package syntax

import (
	"strconv"
	"strings"
)

// operator returns the text of a binary node's operator, or "" for other nodes.
func (l *lowering) operator(i int32) string {
	if l.class(i) != rawBinary {
		return ""
	}
	return l.source(l.after(i + 1))
}

func (l *lowering) isOperation(i int32, operator string) bool { return l.operator(i) == operator }

// rightOperand returns the right side of a binary node.
func (l *lowering) rightOperand(i int32) int32 { return l.after(l.after(i + 1)) }

func (l *lowering) withOperator(n node, text string) node {
	if n.op = operators[text]; n.op == OpOther {
		n.name = l.name(text)
	}
	return n
}

func (l *lowering) binary(i int32) {
	mark, operator, right := l.mark(), l.operator(i), l.rightOperand(i)
	if operator == "in" && l.class(i+1) == rawUnary && i+1 != l.hoisted && (l.source(i+2) == "not" || l.source(i+2) == "!") {
		l.negatedIn(i)
		return
	}
	l.misread = l.misread || operator == "=>"
	l.expression(i + 1)
	if operator == "|>" {
		if target := l.unwrap(right); l.class(target) == rawCall || l.class(target) == rawIdentifier {
			l.call(target, i)
			return
		}
	}
	l.expression(right)
	if strings.HasPrefix(operator, "not") {
		l.reduce(mark, l.withOperator(l.spanning(i, Binary), "in"))
		l.reduce(mark, l.withOperator(l.spanning(i, Unary), "not"))
		return
	}
	l.reduce(mark, l.withOperator(l.spanning(i, Binary), operator))
}

// negatedIn lowers `not a in b`, which Elixir reads as `not (a in b)`.
func (l *lowering) negatedIn(i int32) {
	mark, membership := l.mark(), l.spanning(i, Binary)
	membership.start = l.raw[i+2].end
	l.expression(l.after(i + 2))
	l.expression(l.rightOperand(i))
	l.reduce(mark, l.withOperator(membership, "in"))
	l.reduce(mark, l.withOperator(l.spanning(i, Unary), l.source(i+2)))
}

// greedyPrefix returns the unary node that starts a binary one if its operand has a
// do-block, or else 0. Elixir reads `!if a do b end && c` as `!(if a do b end && c)`.
func (l *lowering) greedyPrefix(i int32) int32 {
	if strings.IndexByte("!n-+", l.text[l.raw[i].start]) < 0 {
		return 0
	}
	first := i
	for l.class(first) == rawBinary && first-i < MaxDepth {
		first++
	}
	if call := l.afterPrefixes(first); call == first || first == l.hoisted || l.class(call) != rawCall || l.class(l.lastChild(call)) != rawDo {
		return 0
	}
	return first
}

// afterPrefixes returns the operand of a run of negations and signs.
func (l *lowering) afterPrefixes(i int32) int32 {
	for first := i; l.class(i) == rawUnary && l.source(i+1) != "&" && l.source(i+1) != "@" && i-first < MaxDepth; {
		i += 2
	}
	return i
}

// hoist lowers a binary node with its greedy prefix around all of it.
func (l *lowering) hoist(prefix, i int32) {
	mark, levels := l.mark(), int(l.afterPrefixes(prefix)-prefix)/2
	l.hoisted, l.depth = prefix, l.depth+levels
	l.binary(i)
	l.depth -= levels
	for unary := l.afterPrefixes(prefix) - 2; unary >= prefix; unary -= 2 {
		l.reduce(mark, l.withOperator(l.spanning(i, Unary), l.source(unary+1)))
	}
}

func (l *lowering) unary(i int32) {
	operator, operand := l.source(i+1), l.after(i+1)
	switch {
	case i == l.hoisted:
		l.expression(l.afterPrefixes(i))
	case operator == "@":
		l.attribute(i, l.unwrap(operand))
	case operator == "&":
		l.capture(i, operand)
	case operator == "-" && l.class(operand) == rawInteger:
		l.pushLiteral(l.spanning(i, Integer), negate(decimal(l.source(operand))))
	case operator == "-" && l.class(operand) == rawFloat:
		l.push(l.spanning(i, Float))
	default:
		mark := l.mark()
		l.expression(operand)
		l.reduce(mark, l.withOperator(l.spanning(i, Unary), operator))
	}
}

func (l *lowering) attribute(i, operand int32) {
	mark, n := l.mark(), l.spanning(i, Attribute)
	switch {
	case l.class(operand) == rawIdentifier && l.source(operand) != hole:
		n.name = l.name(normalise(l.source(operand)))
	case l.class(operand) == rawCall && l.class(operand+1) == rawIdentifier:
		n.name = l.name(normalise(l.source(operand + 1)))
		l.arguments(operand, true)
	default:
		n.kind = Unknown
		l.expression(operand)
	}
	l.reduce(mark, n)
}

// isCutCapture reports whether the grammar ended a capture at its parenthesis, as in
// `&(&1).k` or `&(&1.k) == x`, where Elixir takes in what follows.
func (l *lowering) isCutCapture(i, operand int32) bool {
	if l.raw[operand].end == l.raw[i].end && l.class(operand) != rawBlock {
		return false
	}
	next, sibling := skipSpaceAndComments(l.text, int(l.raw[i].end)), l.after(i)
	return strings.HasPrefix(l.text[next:], ".") || strings.HasPrefix(l.text[next:], "[") ||
		int(sibling) < len(l.raw) && l.class(sibling) == rawOperator
}

// bindsLooserThanArrow compares an operator with `=>`, which comes next to `&`.
func bindsLooserThanArrow(operator string) bool {
	return operator == "|" || operator == "::" || operator == "when" || operator == "<-" || operator == `\\`
}

func (l *lowering) capture(i, operand int32) {
	mark, n := l.mark(), l.spanning(i, Capture)
	l.misread = l.misread || bindsLooserThanArrow(l.operator(operand)) || l.isCutCapture(i, operand)
	switch inner := l.unwrap(operand); {
	case l.class(operand) == rawInteger:
		number, _ := strconv.ParseUint(decimal(l.source(operand)), 10, 8) // saturates at the largest arity
		n.kind, n.nth = CaptureArg, uint32(number)
	case l.isFunctionRef(inner):
		name := inner + 1
		if l.class(name) == rawCall {
			l.expression(name + 2)
			name = l.after(name + 2)
		} else {
			l.push(node{start: n.start, end: n.start})
		}
		l.member(name, Member)
		n.kind, n.name = FunctionRef, l.top().name
		l.expression(l.rightOperand(inner))
	default:
		l.expression(operand)
	}
	l.reduce(mark, n)
}

// isFunctionRef reports whether i is `f/1` or `receiver.f/1`. In `&1.k / 2` the
// slash divides.
func (l *lowering) isFunctionRef(i int32) bool {
	if !l.isOperation(i, "/") || l.class(l.rightOperand(i)) != rawInteger {
		return false
	}
	left := i + 1
	if l.class(left) != rawCall {
		return l.class(left) == rawIdentifier || l.class(left) == rawOperatorName
	}
	dot := left + 1
	return l.class(dot) == rawDot && l.after(dot) == l.after(left) && !strings.Contains(l.source(dot+1), "&")
}
