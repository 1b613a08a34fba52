package phoenix

import (
	"strings"

	"mapls/analysis/internal/library/eex"
	"mapls/analysis/internal/syntax"
)

// HEEx is read by hand. Its tree-sitter grammar takes the braces of scripts and styles for code, and
// knows nothing of the versions in which all braces are text. Only what bears on the code is kept.

type reader struct {
	*eex.Reader
	// rawUntil is the start of the tag that ends a script or a style, or of the end of a comment, while in one.
	rawUntil string
}

func expand(x *syntax.Expansion) {
	r := &reader{Reader: &eex.Reader{Expansion: x}}
	for at := 0; ; {
		skip := strings.IndexAny(x.Text[at:], "<{-")
		if skip < 0 {
			break
		}
		at = r.step(at + skip)
	}
	r.Finish(markup + "template")
}

// step reads what starts at an offset, and returns the offset after it.
func (r *reader) step(at int) (next int) {
	rest := r.Text[at:]
	switch {
	case strings.HasPrefix(rest, "<%"):
		return r.Tag(at)
	case r.rawUntil != "":
		if strings.HasPrefix(rest, r.rawUntil) {
			r.rawUntil = ""
		}
	case strings.HasPrefix(rest, "<!--"):
		if words, _, closed := strings.Cut(rest[len("<!--"):], "-->"); closed {
			r.rawUntil = "-->"
			r.NoteComment(syntax.Span{Start: at, End: at + len("<!---->") + len(words)}, words)
		}
		return at + len("<!--")
	case strings.HasPrefix(rest, "</"):
		name := r.name(at + len("</"))
		if closed, ok := r.Close(name).(*element); ok {
			closed.closer = name
		}
		return name.End
	case rest[0] == '<' && len(rest) > 1 && (isLetter(rest[1]) || rest[1] == '.' || rest[1] == ':'):
		next = r.element(at + 1)
		r.NoteTag(syntax.Span{Start: at, End: next})
		return next
	case rest[0] == '{' && r.Edition&textBraces == 0 && !r.Within(keepsBraces):
		code, next := r.braces(at)
		r.NoteTag(syntax.Span{Start: at, End: next})
		r.Add(interpolation(code))
		return next
	}
	return at + 1
}

func isLetter(char byte) bool { return 'a' <= char|0x20 && char|0x20 <= 'z' }

func keepsBraces(e eex.Element) bool {
	tag, _ := e.(*element)
	return tag.keepsBraces
}

func (r *reader) name(start int) syntax.Span {
	length := strings.IndexAny(r.Text[start:], " \t\r\n\f\"'/=><{")
	if length < 0 {
		length = len(r.Text) - start
	}
	return syntax.Span{Start: start, End: start + length}
}

// braces reads `{code}`. HEEx counts the braces, whether or not they are in a string.
func (r *reader) braces(at int) (code syntax.Span, next int) {
	code, depth := syntax.Span{Start: at + 1, End: at + 1}, 0
	for ; code.End < len(r.Text) && (depth > 0 || r.Text[code.End] != '}'); code.End++ {
		switch rest := r.Text[code.End:]; {
		case strings.HasPrefix(rest, `\{`), strings.HasPrefix(rest, `\}`):
			code.End++
		case rest[0] == '{':
			depth++
		case rest[0] == '}':
			depth--
		}
	}
	next = code.End + 1
	// Without its closer, the code runs into the markup.
	if code.End >= len(r.Text) || runsOn(r.Source(code)) && !r.Parses("("+r.Source(code)+"\n)") {
		r.Fail(syntax.Span{Start: at, End: at + 1}, "{ has no closing }")
		line := r.Text[code.Start:r.LineEnd(at)]
		for _, markup := range []string{"</", "/>"} {
			line, _, _ = strings.Cut(line, markup)
		}
		code.End = code.Start + len(line)
		next = code.End
	}
	r.NoteCode(code)
	return code, next
}

func runsOn(code string) bool { return strings.Contains(code, "</") || strings.Contains(code, "/>") }

var voidElements = strings.Fields("area base br col command embed hr img input keygen link meta param source track wbr")

// element reads an opening tag from its name on.
func (r *reader) element(start int) (next int) {
	e := &element{name: r.name(start), text: r.Text}
	for next = e.name.End; ; {
		next += len(r.Text[next:]) - len(strings.TrimLeft(r.Text[next:], " \t\r\n\f"))
		switch rest := r.Text[next:]; {
		case strings.HasPrefix(rest, "<%!--"), strings.HasPrefix(rest, "<%#"):
			next = r.Tag(next)
		case rest == "" || rest[0] == '<':
			e.leaveUnfinished()
			r.Add(e)
			return next
		case strings.HasPrefix(rest, "/>"):
			r.Add(e)
			return next + len("/>")
		case rest[0] == '>':
			r.open(e)
			return next + 1
		default:
			next = r.attribute(e, next)
		}
	}
}

func (r *reader) open(e *element) {
	switch name := e.Name(); {
	case name == "script" || name == "style":
		e.hasBody = true
		r.Add(e)
		r.rawUntil = "</" + name
	case isAmong(voidElements, name):
		r.Add(e)
	default:
		e.hasBody = true
		r.Open(e, e.name.Start)
	}
}

func (r *reader) attribute(e *element, at int) (next int) {
	a := attribute{name: r.name(at)}
	next = a.name.End
	value := strings.TrimLeft(r.Text[next:], " \t\r\n")
	if after, assigns := strings.CutPrefix(value, "="); assigns {
		value = strings.TrimLeft(after, " \t\r\n")
		next = len(r.Text) - len(value)
	} else if a.name.End > at {
		value = ""
	}
	switch {
	case strings.HasPrefix(value, "{"):
		a.kind = code
		a.value, next = r.braces(next)
	case strings.HasPrefix(value, `"`), strings.HasPrefix(value, "'"):
		text, _, closed := strings.Cut(value[1:], value[:1])
		if !closed {
			text = r.Text[next+1 : r.LineEnd(next)]
		}
		a.kind, a.value = quoted, syntax.Span{Start: next + 1, End: next + 1 + len(text)}
		next = min(a.value.End+1, len(r.Text))
	}
	if a.name.End > at || a.kind == code {
		e.add(a)
	}
	return max(next, at+1)
}
