package infer

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// segment is one part of <<...>>, in a pattern or in an expression.
type segment struct {
	value, modifiers syntax.Node
	// kind has the values that it holds. It is nil if a macro among the modifiers may decide.
	kind *types.Type
	// size is Missing if none is written, and unit is 0.
	size            syntax.Node
	unit            int64
	signed, encoded bool
}

var (
	segmentKinds = names.ByWord(map[string]*types.Type{
		"binary bytes": types.Binary, "bitstring bits": types.Bitstring, "float": types.Float, "integer utf8 utf16 utf32": types.Integer,
	})
	encodings      = names.Words("utf8 utf16 utf32")
	plainModifiers = names.Words("big little native signed unsigned")
	nameSigned     = names.Of("signed")
	nameSize       = names.Of("size")
	nameUnit       = names.Of("unit")

	emptyString = types.StringKey(names.Of("")).Type()
	codePoints  = types.ComputedRange(0, 0x10FFFF)
)

const byteSize = 8

func segmentOf(n syntax.Node) segment {
	if n.IsOp(syntax.OpGenerator) {
		n = n.At(0)
	}
	s := segment{value: n, kind: types.Integer}
	if n.IsOp(syntax.OpType) {
		s.value, s.modifiers = n.At(0), n.At(1)
	}
	switch s.value.Kind() {
	case syntax.String:
		s.kind = types.Binary
	case syntax.Bits:
		s.kind = types.Bitstring
	case syntax.Float:
		s.kind = types.Float
	default:
	}
	s.modify(s.modifiers)
	return s
}

func (s *segment) modify(n syntax.Node) {
	switch name := n.Name(); {
	case n.Kind() == syntax.Missing:
	case n.IsOp(syntax.OpMinus):
		s.modify(n.At(0))
		s.modify(n.At(1))
	case n.IsOp(syntax.OpTimes):
		s.size = n.At(0)
		s.unit, _ = integerValue(n.At(1))
	case n.Kind() == syntax.Integer:
		s.size = n
	case n.Kind() == syntax.Call && name == nameSize:
		s.size = n.At(1)
	case n.Kind() == syntax.Call && name == nameUnit:
		s.unit, _ = integerValue(n.At(1))
	case plainModifiers[name]:
		s.signed = s.signed || name == nameSigned
	case s.kind != nil:
		s.kind, s.encoded = segmentKinds[name], encodings[name]
	}
}

// width returns the number of bits in a number's segment, if it is written out or left to the default.
func (s segment) width() (int64, bool) {
	if s.size.Kind() == syntax.Missing {
		return byteSize, true
	}
	size, known := integerValue(s.size)
	return size * max(s.unit, 1), known && size >= 0 && size < maxConstant>>byteSize && s.unit < 1<<byteSize
}

func (s segment) isWholeBytes() bool {
	width, known := s.width()
	switch {
	case s.kind == nil:
		return false
	case s.value.Kind() == syntax.Bits && s.size.Kind() == syntax.Missing:
		return wholeBytes(s.value)
	case s.encoded || s.kind == types.Binary && s.unit == 0 || s.unit > 0 && s.unit%byteSize == 0:
		return true
	}
	return known && width%byteSize == 0 && (s.kind != types.Bitstring || s.size.Kind() != syntax.Missing)
}

func wholeBytes(n syntax.Node) bool {
	for part := range n.Children().Values() {
		if !segmentOf(part).isWholeBytes() {
			return false
		}
	}
	return true
}

// matched returns what a variable in the segment gets.
func (s segment) matched(strict bool) *types.Type {
	width, known := s.width()
	switch {
	case s.kind == nil:
		return types.Dynamic
	case s.kind != types.Integer || s.signed || !strict:
		return s.kind
	case s.encoded:
		return codePoints
	case known && width < 62:
		return types.ComputedRange(0, 1<<width-1)
	}
	return naturals
}

func (b binder) segments(p syntax.Node) {
	for part := range p.Children().Values() {
		s := segmentOf(part)
		b.sizes(s.modifiers)
		b.bind(s.value, s.matched(b.Strict))
	}
}

func (c *checker) bits(n syntax.Node) *types.Type {
	for part := range n.Children().Values() {
		s := segmentOf(part)
		c.sizes(s.modifiers)
		if t := c.expr(s.value); s.kind == types.Binary && s.size.Kind() == syntax.Missing {
			c.proved(s.value, t, types.Binary)
		}
	}
	switch {
	case wholeBytes(n):
		return types.Binary
	case c.Strict:
		return types.Bitstring
	}
	return types.DynamicOf(types.Bitstring)
}

// sizes checks the code in a segment's modifiers: `binary-size(header.length)`.
func (c *checker) sizes(modifiers syntax.Node) {
	switch modifiers.Kind() {
	case syntax.Binary:
		c.sizes(modifiers.At(0))
		c.sizes(modifiers.At(1))
	case syntax.Call:
		c.each(modifiers.Arguments(), c.expr)
	case syntax.Var:
		if v := c.env.find(modifiers.Name()); v != nil && segmentKinds[modifiers.Name()] == nil {
			c.traceBinding(modifiers, v.binding)
		}
	default:
	}
}

// bitstring is exact for the patterns that a type can describe: nothing, anything, or a first byte or bit and anything.
func (s *shaper) bitstring(p syntax.Node) *types.Type {
	if p.Len() == 0 {
		return emptyString
	}
	all := types.Bitstring
	if wholeBytes(p) && s.Strict {
		all = types.Binary
	}
	first, rest := segmentOf(p.At(0)), segmentOf(p.Children().Last())
	width, known := first.width()
	switch takesAll := rest.kind == all && rest.modifiers.Kind() == syntax.Var && s.takesAnything(rest.value); {
	case takesAll && p.Len() == 1:
		return all
	case !takesAll || p.Len() > 2 || first.kind != types.Integer || first.encoded || !known:
	case (all == types.Binary && width == byteSize || all == types.Bitstring && width == 1) && s.takesAnything(first.value):
		return s.Difference(all, emptyString)
	}
	s.inexact = true
	if s.Strict && (first.kind == types.Integer && (first.encoded || known && width > 0)) {
		return s.Difference(all, emptyString)
	}
	return all
}

// takesAnything reports whether a pattern is a variable that neither a guard nor an earlier use constrains.
func (s *shaper) takesAnything(p syntax.Node) bool {
	return p.Kind() == syntax.Var && s.variable(p) == types.Term
}
