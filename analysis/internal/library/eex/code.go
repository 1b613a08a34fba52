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
	x.Fail(trimmed(x, code), "this code is incomplete, and is not checked")
	return false
}

func trimmed(x *syntax.Expansion, code syntax.Span) syntax.Span {
	written := x.Text[code.Start:code.End]
	code.Start += len(written) - len(strings.TrimLeft(written, " \t\r\n"))
	return syntax.Span{Start: code.Start, End: code.Start + len(strings.TrimSpace(written))}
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
	if lastToken(code) == "->" {
		return "\n" + Unknown + "\n"
	}
	return "\n"
}

func lastToken(code string) (final string) {
	for token := range tokens(code) {
		final = token
	}
	return final
}

// writeSkimmed writes bodies of which it is lost what is bound and tested, so that nothing in them is evidence.
func writeSkimmed(x *syntax.Expansion, bodies ...*[]Node) (code string) {
	x.Write(skimCall + " do\n")
	defer x.Write("end\n")
	return x.Wrote(func() {
		for _, body := range bodies {
			WriteAll(x, *body)
		}
	})
}

// writeStrays takes out what stands between `do` and the first clause. Most likely a clause is being typed there.
func (b *block) writeStrays(x *syntax.Expansion) {
	source := func(i int) string { return x.Text[b.parts[i].Start:b.parts[i].End] }
	if len(b.parts) < 2 || len(*b.bodies[0]) == 0 || lastToken(source(0)) != "do" || lastToken(source(1)) != "->" ||
		x.Parses(source(0)+"\n"+Unknown+"\n"+source(1)+filler(source(1))+"end") {
		return
	}
	if lastToken(writeSkimmed(x, b.bodies[0])) != "" {
		x.Fail(trimmed(x, b.parts[0]), "this block has code before its first clause")
	}
	b.bodies[0] = new([]Node)
}

func (b *block) Write(x *syntax.Expansion) {
	ending := ""
	if x.Careful() && !b.ended {
		ending = "end\n"
		x.Fail(b.parts[0], "this block has no end")
	}
	if x.Careful() && !isWhole(x, b.parts[0], b.outline(x)+ending) {
		writeSkimmed(x, b.bodies...)
		return
	}
	if x.Careful() {
		b.writeStrays(x)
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
