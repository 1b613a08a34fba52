package analysis

import (
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Unit is what a column counts.
type Unit uint8

// The units of columns.
const (
	CodePoints Unit = iota
	UTF16
	Bytes
)

// Lines converts between the byte offsets of a text and its lines and columns,
// which start at 0. A line ends with \n, \r\n or \r. Whatever is out of range,
// or inside a character, moves back to the nearest valid place.
type Lines struct {
	text   string
	starts []int
}

// NewLines indexes a text.
func NewLines(text string) *Lines {
	starts := make([]int, 1, strings.Count(text, "\n")+1)
	hasReturns := strings.IndexByte(text, '\r') >= 0
	for at := 0; ; {
		length := 0
		if hasReturns {
			length = strings.IndexAny(text[at:], "\r\n")
		} else {
			length = strings.IndexByte(text[at:], '\n')
		}
		if length < 0 {
			return &Lines{text: text, starts: starts}
		}
		at += length + 1
		if text[at-1] == '\r' && strings.HasPrefix(text[at:], "\n") {
			at++
		}
		starts = append(starts, at)
	}
}

// Text returns the whole text.
func (l *Lines) Text() string { return l.text }

// Line returns a line without its end, or "" if there is no such line.
func (l *Lines) Line(line int) string {
	if line < 0 || line >= len(l.starts) {
		return ""
	}
	end := len(l.text)
	if line+1 < len(l.starts) {
		end = l.starts[line+1]
	}
	return strings.TrimRight(l.text[l.starts[line]:end], "\r\n")
}

// Position returns the line and column of a byte offset.
func (l *Lines) Position(offset int, unit Unit) (line, column int) {
	offset = max(offset, 0)
	line, exact := slices.BinarySearch(l.starts, offset)
	if !exact {
		line--
	}
	text, want := l.Line(line), offset-l.starts[line]
	for at := 0; at < len(text); {
		size, units := unit.measure(text[at:])
		if at += size; at > want {
			break
		}
		column += units
	}
	return line, column
}

// Offset returns the byte offset of a line and column.
func (l *Lines) Offset(line, column int, unit Unit) int {
	if line < 0 {
		return 0
	}
	if line >= len(l.starts) {
		return len(l.text)
	}
	text, at := l.Line(line), 0
	for at < len(text) {
		size, units := unit.measure(text[at:])
		if column < units {
			break
		}
		at, column = at+size, column-units
	}
	return l.starts[line] + at
}

// measure gives the length of text's first character, in bytes and in units.
func (u Unit) measure(text string) (size, units int) {
	char, size := utf8.DecodeRuneInString(text)
	switch u {
	case Bytes:
		return size, size
	case UTF16:
		return size, utf16.RuneLen(char)
	default:
		return size, 1
	}
}
