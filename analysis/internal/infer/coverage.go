package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Some clauses leave nothing out between them, though no type says what each one takes.
// The last of them is then as good as sure of it all.

// armHead is head for a clause, given those before it.
func (c *checker) armHead(a arm) kinds.Head {
	head := c.head(a.patterns, a.guard)
	if !c.Strict {
		return head
	}
	if slices.ContainsFunc(a.recent(), func(earlier arm) bool { return c.complements(earlier, a) }) {
		head.Sure = c.head(a.patterns, syntax.Node{}).Sure
	}
	for i := range a.patterns.Len() {
		if c.coversEveryLength(a, i) {
			row := anything(a.patterns.Len())
			row[i] = types.Binary
			head.Sure = append(head.Sure, row)
		}
	}
	return head
}

// maxRecent keeps a function of many clauses linear.
const maxRecent = 8

// recent returns the last few earlier clauses, in which aliases and attributes mean what they do in this one.
func (a arm) recent() []arm {
	first := len(a.earlier)
	for first > 0 && len(a.earlier)-first < maxRecent && (a.statement == nil || a.earlier[first-1].statement.Scope == a.statement.Scope) {
		first--
	}
	return a.earlier[first:]
}

var opposites = map[syntax.Op]syntax.Op{
	syntax.OpLess: syntax.OpGreaterEqual, syntax.OpGreaterEqual: syntax.OpLess,
	syntax.OpGreater: syntax.OpLessEqual, syntax.OpLessEqual: syntax.OpGreater,
	syntax.OpEqual: syntax.OpNotEqual, syntax.OpNotEqual: syntax.OpEqual,
}

// complements recognises `f(a, b) when a > b` and `f(a, b) when a <= b`.
func (c *checker) complements(earlier, a arm) bool {
	x, y := earlier.guard, a.guard
	if opposite, ok := opposites[x.Op()]; !ok || !y.IsOp(opposite) || c.isOwnOperator(x) || c.isOwnOperator(y) {
		return false
	}
	for i := range 2 {
		// Any other operand may raise, and fail both.
		if kind := x.At(i).Kind(); kind != syntax.Var && kind != syntax.Integer || !isSpeltAlike(x.At(i), y.At(i)) {
			return false
		}
	}
	return slices.EqualFunc(slices.Collect(earlier.patterns.Values()), slices.Collect(a.patterns.Values()), isSpeltAlike)
}

func isSpeltAlike(a, b syntax.Node) bool {
	if a.Kind() != b.Kind() || a.Name() != b.Name() || a.Op() != b.Op() || a.Has(syntax.HasTail) != b.Has(syntax.HasTail) {
		return false
	}
	return slices.EqualFunc(slices.Collect(a.Children().Values()), slices.Collect(b.Children().Values()), isSpeltAlike)
}

// coversEveryLength recognises `<<>>`, `<<a>>` and `<<a, b, rest::binary>>`, in any order, at one position.
func (c *checker) coversEveryLength(last arm, position int) bool {
	if _, _, ok := c.lengthsOf(last, position); !ok {
		return false
	}
	exact, shortestOpen := map[int64]bool{}, int64(maxRecent+1)
	for _, a := range append(slices.Clip(last.recent()), last) {
		if bytes, orMore, ok := c.lengthsOf(a, position); ok && orMore {
			shortestOpen = min(shortestOpen, bytes)
		} else if ok {
			exact[bytes] = true
		}
	}
	for bytes := range shortestOpen {
		if !exact[bytes] {
			return false
		}
	}
	return shortestOpen <= maxRecent
}

// lengthsOf reports whether a clause takes every binary of some length at a position, whatever the others hold.
func (c *checker) lengthsOf(a arm, position int) (bytes int64, orMore, ok bool) {
	p, s := a.patterns.At(position), shaper{checker: c}
	if a.guard.Kind() != syntax.Missing || p.Kind() != syntax.Bits && (p.Kind() != syntax.String || p.Name() == 0 || p.Name().String() != "") {
		return 0, false, false
	}
	for i := range a.patterns.Len() {
		if i != position && !s.takesAnything(a.patterns.At(i)) {
			return 0, false, false
		}
	}
	bits := int64(0)
	for i := range p.Len() {
		part := segmentOf(p.At(i))
		width, known := part.width()
		orMore = i == p.Len()-1 && part.kind == types.Binary && part.modifiers.Kind() == syntax.Var
		if !s.takesAnything(part.value) || !orMore && (part.kind != types.Integer || part.encoded || !known) {
			return 0, false, false
		}
		if !orMore {
			bits += width
		}
	}
	return bits / byteSize, orMore, bits%byteSize == 0 && !s.inexact
}
