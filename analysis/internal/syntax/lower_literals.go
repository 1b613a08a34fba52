package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"mapls/analysis/internal/names"
)

var currentModuleName = names.Of("__MODULE__")

func (l *lowering) literal(i int32) {
	text := l.source(i)
	switch l.class(i) {
	case rawAtom:
		l.pushLiteral(l.spanning(i, Atom), normalise(text[1:]))
	case rawWord:
		l.pushLiteral(l.spanning(i, Atom), text)
	case rawKeyword, rawQuotedKeyword:
		l.keyword(i)
	case rawAlias:
		n := l.spanning(i, Alias)
		n.name = l.name(withoutSpace(text))
		l.push(n)
	case rawInteger:
		l.pushLiteral(l.spanning(i, Integer), decimal(text))
	case rawChar:
		l.pushLiteral(l.spanning(i, Integer), strconv.Itoa(int(codePoint(text[1:]))))
	case rawFloat:
		l.push(l.spanning(i, Float))
	case rawString:
		if n := l.spanning(i, String); !l.interpolated(i, n) {
			l.pushString(n, text, MaxLiteral, true)
		}
	case rawCharlist:
		if n := l.spanning(i, Charlist); !l.interpolated(i, n) {
			l.push(n)
		}
	case rawQuotedAtom:
		if !l.interpolated(i, l.spanning(i, BuiltAtom)) {
			l.pushLiteral(l.spanning(i, Atom), unescape(text[2:len(text)-1]))
		}
	case rawSigil:
		l.sigil(i)
	default:
		l.push(l.spanning(i, Unknown))
	}
}

// interpolated pushes n with the interpolations of i, if there are any.
func (l *lowering) interpolated(i int32, n node) bool {
	mark := l.mark()
	for child := i + 1; child < l.after(i); child = l.after(child) {
		if l.class(child) == rawInterpolation {
			l.expression(child)
		}
	}
	if l.mark() == mark {
		return false
	}
	l.reduce(mark, n)
	return true
}

func (l *lowering) keyword(i int32) {
	n, text := l.spanning(i, BuiltAtom), l.source(i)
	text = text[:strings.LastIndexByte(text, ':')]
	n.flags, n.end = Keyword, n.start+uint32(len(text))+1
	if l.interpolated(i, n) {
		return
	}
	n.kind = Atom
	if l.class(i) == rawQuotedKeyword {
		l.pushLiteral(n, unescape(text[1:len(text)-1]))
	} else {
		l.pushLiteral(n, normalise(text))
	}
}

// pushString pushes a String for text with its delimiters. It has a name if it
// is at most limit bytes long; a heredoc has one only if nothing is too long.
func (b *builder) pushString(n node, quoted string, limit int, escapes bool) {
	const longestEscape = len(`\u{000000}`)
	width := 1
	if isHeredoc(quoted) {
		width = 3
	}
	text := quoted[width : len(quoted)-width]
	if len(text)/longestEscape > limit || width == 3 && limit == MaxLiteral {
		b.push(n)
		return
	}
	if escapes {
		text = unescape(text)
	}
	if len(text) > limit {
		b.push(n)
		return
	}
	b.pushLiteral(n, text)
}

func isHeredoc(text string) bool {
	return strings.HasPrefix(text, `"""`) || strings.HasPrefix(text, `'''`)
}

func (l *lowering) sigil(i int32) {
	mark, n, letters := l.mark(), l.spanning(i, Sigil), l.source(i+1)
	n.name = l.name(letters)
	modifiers := node{kind: Atom, flags: Member, start: n.end, end: n.end}
	if last := l.lastChild(i); l.class(last) == rawSigilModifiers {
		modifiers.start = l.raw[last].start
	}
	content := node{kind: String, start: l.raw[i+1].end, end: modifiers.start}
	if markup := markupsBySigil[n.name]; markup != nil {
		l.templateSigil(markup, content.start, content.end)
		l.reduce(mark, n)
		return
	}
	if !l.interpolated(i, content) {
		limit := MaxLiteral
		if letters == "w" || letters == "W" {
			limit = MaxFileSize
		}
		escapes := letters == "s" || letters == "w" || letters == "c"
		l.pushString(content, l.text[content.start:content.end], limit, escapes)
	}
	l.pushLiteral(modifiers, l.text[modifiers.start:modifiers.end])
	l.reduce(mark, n)
}

// codePoint returns the value of a character literal without its `?`.
func codePoint(text string) rune {
	if len(text) > 1 && text[0] == '\\' {
		if value, ok := simpleEscape(text[1]); ok {
			return rune(value)
		}
		text = text[1:]
	}
	value, _ := utf8.DecodeRuneInString(text)
	return value
}
