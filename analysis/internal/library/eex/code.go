package eex

import (
	"strings"

	"mapls/analysis/internal/syntax"
)

// Unknown is an expression of which nothing is known.
const Unknown = "__unknown__"

// statement is the code of a tag that neither starts nor ends a block.
type statement syntax.Span

func (s statement) Write(x *syntax.Expansion) {
	if code := syntax.Span(s); isWhole(x, code, x.Text[code.Start:code.End]) {
		x.Copy(code)
	}
	x.Write("\n")
}

// WriteValue writes code as one expression, or an unknown one if it is broken.
func WriteValue(x *syntax.Expansion, code syntax.Span) {
	text := x.Text[code.Start:code.End]
	if strings.TrimSpace(text) == "" || !isWhole(x, code, "("+text+"\n)") {
		x.Write(Unknown)
		return
	}
	x.Write("(")
	x.Copy(code)
	x.Write("\n)")
}

// isWhole reports whether the text that some code is part of parses, and blames the code if not.
func isWhole(x *syntax.Expansion, code syntax.Span, text string) bool {
	if x.Parses(text) {
		return true
	}
	written := x.Text[code.Start:code.End]
	code.Start += len(written) - len(strings.TrimLeft(written, " \t\r\n"))
	x.Fail(syntax.Span{Start: code.Start, End: code.Start + len(strings.TrimSpace(written))}, "this code is incomplete, and is not checked")
	return false
}

// block is an expression that goes on over several tags, with a body after each.
type block struct {
	parts  []syntax.Span
	bodies []*[]Node
	ended  bool
}

func (b *block) add(code syntax.Span) (body *[]Node) {
	body = new([]Node)
	b.parts, b.bodies = append(b.parts, code), append(b.bodies, body)
	return body
}

// filler follows a tag's code, since a clause needs a body even if the template has only text there.
func filler(code string) string {
	final := ""
	for token := range tokens(code) {
		final = token
	}
	if final == "->" {
		return "\n" + Unknown + "\n"
	}
	return "\n"
}

func (b *block) Write(x *syntax.Expansion) {
	ending := ""
	if x.Careful() && !b.ended {
		ending = "end\n"
		x.Fail(b.parts[0], "this block has no end")
	}
	if x.Careful() && !isWhole(x, b.parts[0], b.outline(x)+ending) {
		// What the block binds and tests is lost, so nothing in it is evidence.
		x.Write(skimCall + " do\n")
		for _, body := range b.bodies {
			WriteAll(x, *body)
		}
		x.Write("end\n")
		return
	}
	for i, code := range b.parts {
		x.Copy(code)
		x.Write(filler(x.Text[code.Start:code.End]))
		WriteAll(x, *b.bodies[i])
	}
	x.Write(ending)
}

// outline returns the block without its bodies.
func (b *block) outline(x *syntax.Expansion) string {
	var text strings.Builder
	for _, code := range b.parts {
		text.WriteString(x.Text[code.Start:code.End] + filler(x.Text[code.Start:code.End]))
	}
	return text.String()
}
