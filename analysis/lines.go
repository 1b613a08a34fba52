package analysis

import (
	"slices"
	"strings"
	"sync"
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
	// totals holds the units before each block of the text. Only a text with a
	// line longer than a block needs them, to keep many reports on it cheap.
	totals  [][Bytes]int
	tallied sync.Once
}

const blockSize = 1024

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
	start := l.starts[line]
	offset = min(offset, start+len(l.Line(line)))
	for offset > start && offset < len(l.text) && !utf8.RuneStart(l.text[offset]) {
		offset--
	}
	if unit == Bytes || offset-start <= blockSize {
		return line, unit.count(l.text[start:offset])
	}
	return line, l.unitsBefore(offset, unit) - l.unitsBefore(start, unit)
}

func (l *Lines) unitsBefore(offset int, unit Unit) int {
	l.tallied.Do(func() {
		l.totals = make([][Bytes]int, len(l.text)/blockSize+1)
		for i := 1; i < len(l.totals); i++ {
			for counted := range Bytes {
				l.totals[i][counted] = l.totals[i-1][counted] + counted.count(l.text[(i-1)*blockSize:i*blockSize])
			}
		}
	})
	block := offset / blockSize
	return l.totals[block][unit] + unit.count(l.text[block*blockSize:offset])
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
		_, size := utf8.DecodeRuneInString(text[at:])
		units := unit.count(text[at : at+size])
		if column < units {
			break
		}
		at, column = at+size, column-units
	}
	return l.starts[line] + at
}

// count measures UTF-8 text. A character that is cut counts where it starts.
func (u Unit) count(text string) int {
	if u == Bytes {
		return len(text)
	}
	const firstOfFourBytes = 0xF0 // such a character takes two units of UTF-16
	units := 0
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			units++
		}
		if u == UTF16 && text[i] >= firstOfFourBytes {
			units++
		}
	}
	return units
}
