package eex

import (
	"slices"
	"strings"

	"mapls/analysis/internal/syntax"
)

// Node is a part of a template that has code in it.
type Node interface {
	// Write adds it as statements, each of which ends its line.
	Write(x *syntax.Expansion)
}

// Reader nests the parts of a template. A markup that is built on EEx adds its own.
type Reader struct {
	*syntax.Expansion
	nodes []Node
	open  []frame
}

// frame is a block or an element that has not ended.
type frame struct {
	body    *[]Node
	block   *block
	element Element
	start   int
}

// Element is a part of the markup that holds others.
type Element interface {
	Node
	Name() string
	Body() *[]Node
}

// maxOpen bounds the nesting. What lies deeper goes beside its parent.
const maxOpen = 256

// Source returns a part of the template.
func (r *Reader) Source(part syntax.Span) string { return r.Text[part.Start:part.End] }

// LineEnd returns the end of the line that holds an offset.
func (r *Reader) LineEnd(at int) int {
	line, _, _ := strings.Cut(r.Text[at:], "\n")
	return at + len(line)
}

// Add puts a node into what is open.
func (r *Reader) Add(node Node) {
	body := &r.nodes
	if len(r.open) > 0 {
		body = r.open[len(r.open)-1].body
	}
	*body = append(*body, node)
}

// Open adds an element that starts at an offset, and takes the nodes that follow.
func (r *Reader) Open(element Element, start int) {
	if r.Add(element); len(r.open) < maxOpen {
		r.open = append(r.open, frame{body: element.Body(), element: element, start: start})
	}
}

// Close ends the nearest element with the name that a closing tag has, and those that were left
// open in it. It returns nil if the block has none.
func (r *Reader) Close(name syntax.Span) Element {
	for i, f := range slices.Backward(r.open) {
		if f.block != nil {
			break
		}
		if f.element.Name() == r.Source(name) {
			r.open = r.open[:i]
			r.NoteNest(syntax.Span{Start: f.start, End: name.End})
			return f.element
		}
	}
	return nil
}

// Within reports whether an open element passes a test.
func (r *Reader) Within(test func(Element) bool) bool {
	return slices.ContainsFunc(r.open, func(f frame) bool { return f.element != nil && test(f.element) })
}

func (r *Reader) addCode(code syntax.Span) {
	r.NoteCode(code)
	kind, at := partOf(r.Source(code)), len(r.open)-1
	for at >= 0 && r.open[at].block == nil {
		at--
	}
	switch {
	case kind == first && len(r.open) < maxOpen:
		b := &block{}
		r.Add(b)
		r.open = append(r.open, frame{body: b.add(code), block: b, start: code.Start})
	case kind == whole || kind == first || at < 0:
		r.Add(statement(code))
	default:
		b, start := r.open[at].block, r.open[at].start
		body := b.add(code)
		if r.open, b.ended = r.open[:at], kind == last; !b.ended {
			r.open = append(r.open, frame{body: body, block: b, start: start})
		} else {
			r.NoteNest(syntax.Span{Start: start, End: code.End})
		}
	}
}

// Finish writes the whole template as the block of a call.
func (r *Reader) Finish(call string) {
	r.Write(call + " do\n")
	WriteAll(r.Expansion, r.nodes)
	r.Write("end")
}

// WriteAll writes some nodes.
func WriteAll(x *syntax.Expansion, nodes []Node) {
	for _, node := range nodes {
		node.Write(x)
	}
}
