package syntax

import (
	"fmt"
	"regexp"
)

// MaxDepth is the deepest nesting that a Tree may have.
const MaxDepth = 2000

// hole is the variable that a repair puts where an expression is missing.
const hole = "__mapls_hole__"

// rawTree is a flattened tree with its text. Nodes are known by their indices.
type rawTree struct {
	text string
	raw  []rawNode
}

func (t *rawTree) class(i int32) class { return t.raw[i].class }

// after returns the index of i's next sibling, or the end of its parent.
func (t *rawTree) after(i int32) int32 { return t.raw[i].next }

func (t *rawTree) source(i int32) string { return t.text[t.raw[i].start:t.raw[i].end] }

// spanning returns a node of that kind with the span of i.
func (t *rawTree) spanning(i int32, kind Kind) node {
	return node{kind: kind, start: t.raw[i].start, end: t.raw[i].end}
}

// lastChild returns i itself if it has no children.
func (t *rawTree) lastChild(i int32) int32 {
	last := i
	for child := i + 1; child < t.after(i); child = t.after(child) {
		last = child
	}
	return last
}

// nesting bounds the recursion of a lowering.
type nesting struct {
	depth    int
	tooDeep  bool
	problems []Problem
}

// enter reports whether there is room for another level; if so, leave must follow.
func (n *nesting) enter(at rawNode) bool {
	if n.depth < MaxDepth {
		n.depth++
		return true
	}
	if !n.tooDeep {
		n.tooDeep = true
		n.problems = append(n.problems, depthProblem(int(at.start)))
	}
	return false
}

func (n *nesting) leave() { n.depth-- }

func depthProblem(offset int) Problem {
	return Problem{offset, offset + 1, fmt.Sprintf("this is nested more than %d levels deep", MaxDepth), true}
}

// lowering turns an error-free Elixir tree into Trees. Each method that takes a
// node pushes exactly one, unless its comment says otherwise.
type lowering struct {
	// bodyPair is the `do:` of the module whose head is being lowered, or 0.
	bodyPair int32
	*builder
	rawTree
	nesting
	notes     []Item // the annotations that are not yet placed, in order
	edition   Edition
	templates *templateMemory
	// ignores are those in templates.
	ignores []Ignore
	// hoisted is the latest greedy prefix that was moved out.
	hoisted int32
	// misread says that the grammar bound an operator otherwise than Elixir does.
	misread bool
}

func (l *lowering) expression(i int32) {
	if !l.enter(l.raw[i]) {
		l.push(l.spanning(i, Unknown))
		return
	}
	l.byClass(i)
	l.leave()
}

func (l *lowering) byClass(i int32) {
	switch l.class(i) {
	case rawIdentifier:
		l.variable(i)
	case rawCall:
		if inner := l.unwrap(i); inner != i {
			l.expression(inner)
		} else {
			l.call(i, noPipe)
		}
	case rawBinary:
		if prefix := l.greedyPrefix(i); prefix != 0 {
			l.hoist(prefix, i)
		} else {
			l.binary(i)
		}
	case rawUnary:
		l.unary(i)
	case rawDot:
		l.dot(i)
	case rawMap:
		l.mapOrStruct(i)
	case rawList:
		l.list(i)
	case rawKeywords:
		l.keywordList(i)
	case rawTuple:
		l.parent(i, Tuple)
	case rawBits:
		l.parent(i, Bits)
	case rawAccess:
		l.parent(i, Index)
	case rawFn:
		l.parent(i, Fn)
	case rawClause:
		l.clause(i)
	case rawBlock, rawInterpolation:
		l.body(i+1, l.after(i), l.raw[i].start, l.raw[i].end)
	default:
		l.literal(i)
	}
}

// children pushes each child of i.
func (l *lowering) children(i int32) {
	for child := i + 1; child < l.after(i); child = l.after(child) {
		l.expression(child)
	}
}

func (l *lowering) parent(i int32, kind Kind) {
	mark := l.mark()
	l.children(i)
	l.reduce(mark, l.spanning(i, kind))
}

func (l *lowering) variable(i int32) {
	n := l.spanning(i, Unknown)
	if l.isName(i) {
		n.kind, n.name = Var, l.name(normalise(l.source(i)))
	}
	l.push(n)
}

// isName reports whether an identifier may name a variable or a local function.
func (l *lowering) isName(i int32) bool {
	text := l.source(i)
	if isReserved(text) {
		l.problems = append(l.problems, *unexpected(l.text, int(l.raw[i].start), int(l.raw[i].end)))
		return false
	}
	return text != hole && text != filler
}

// dot lowers `Base.{A, B}` and `base.Alias`.
func (l *lowering) dot(i int32) {
	mark, right := l.mark(), l.after(i+1)
	l.expression(i + 1)
	base := l.top()
	switch {
	case l.class(right) == rawTuple:
		l.children(right)
		l.reduce(mark, l.spanning(i, MultiAlias))
	case base.kind == Alias || base.kind == Var && l.source(i+1) == "__MODULE__":
		name := l.name(base.name.String() + "." + withoutSpace(l.source(right)))
		*base = l.spanning(i, Alias)
		base.name = name
	default:
		l.reduce(mark, l.spanning(i, Unknown))
	}
}

// body lowers the siblings from first until limit, which are statements or
// clauses that lie between the offsets start and end.
func (l *lowering) body(first, limit int32, start, end uint32) {
	mark, kind := l.mark(), Block
	if first == limit {
		l.push(node{kind: Block, start: start, end: end})
		return
	}
	if l.class(first) == rawClause {
		kind = Clauses
	}
	for child := first; child < limit; child = l.after(child) {
		if kind == Block && len(l.notes) > 0 {
			for _, note := range l.takeNotes(start, l.raw[child].start) {
				l.graft(note.Tree, uint32(note.Start))
			}
		}
		l.expression(child)
		start = l.raw[child].end
	}
	if kind == Clauses {
		start = l.top().end // a raw clause takes in the line ends after it
	}
	if kind == Clauses || l.mark() > mark+1 {
		l.reduce(mark, node{kind: kind, start: min(l.stack[mark].start, l.raw[first].start), end: start})
	}
}

// takeNotes returns the annotations between two offsets. Those before them
// were passed over, so no statement follows them.
func (l *lowering) takeNotes(start, end uint32) []Item {
	for len(l.notes) > 0 && l.notes[0].Start < int(start) {
		l.problems = append(l.problems, Problem{
			Start: l.notes[0].Start, End: l.notes[0].End,
			Message: "an annotation must come right before a definition or a statement",
		})
		l.notes = l.notes[1:]
	}
	count := 0
	for count < len(l.notes) && l.notes[count].Start < int(end) {
		count++
	}
	taken := l.notes[:count]
	l.notes = l.notes[count:]
	return taken
}

func (l *lowering) clause(i int32) {
	mark, n, body := l.mark(), l.spanning(i, Clause), l.lastChild(i)
	headEnd := n.start
	if head := i + 1; head < l.after(i) && l.class(head) != rawBody {
		l.clauseHead(head)
		headEnd = l.raw[head].end
	} else {
		l.push(node{kind: List, start: n.start, end: n.start})
		l.push(node{start: n.start, end: n.start})
	}
	if l.class(body) == rawBody && body+1 < l.after(body) {
		l.body(body+1, l.after(body), headEnd, n.end)
		n.end = l.raw[l.lastChild(body)].end
	} else {
		l.push(node{kind: Block, start: n.end, end: n.end})
	}
	l.reduce(mark, n)
}

// clauseHead pushes the patterns and the guard.
func (l *lowering) clauseHead(head int32) {
	if l.class(head) == rawBinary {
		l.parent(head+1, List)
		l.expression(l.lastChild(head))
		return
	}
	mark, patterns, last := l.mark(), l.spanning(head, List), l.lastChild(head)
	if !l.isOperation(last, "when") {
		l.parent(head, List)
		l.push(node{start: patterns.end, end: patterns.end})
		return
	}
	for child := head + 1; child < last; child = l.after(child) {
		l.expression(child)
	}
	l.expression(last + 1)
	patterns.end = l.raw[last+1].end
	l.reduce(mark, patterns)
	l.expression(l.lastChild(last))
}

// unwrap skips parentheses, and an adaptation's filler, around a single expression.
func (l *lowering) unwrap(i int32) int32 {
	for {
		group := i
		if l.class(i) == rawCall && l.source(i+1) == filler {
			group = i + 2
		} else if l.class(i) != rawBlock {
			return i
		}
		if group+1 == l.after(group) || l.after(group+1) != l.after(i) || l.class(group+1) == rawClause {
			return i
		}
		i = group + 1
	}
}

// withoutSpace drops the space and the comments around the dots of an alias.
func withoutSpace(text string) string {
	for i := range len(text) {
		if text[i] <= ' ' {
			return spaceOrComment.ReplaceAllString(text, "")
		}
	}
	return text
}

var spaceOrComment = regexp.MustCompile(`[\s\\]|#.*`)
