package generate

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Source is code with invisible brackets around its parts.
type Source string

// Each opening mark is closed by endMark.
const (
	statementMark  = '\x01' // whatever may be skipped or repeated by the code around it
	expressionMark = '\x02'
	removableMark  = '\x03' // a definition or a clause
	endMark        = '\x04'
)

func statement(code string) string { return string(statementMark) + code + string(endMark) }
func removable(code string) string { return string(removableMark) + code + string(endMark) }
func marked(e expr) expr           { return expr{string(expressionMark) + e.code + string(endMark), e.t} }

// Text returns the code.
func (s Source) Text() string {
	return strings.Map(func(r rune) rune {
		if r <= endMark {
			return -1
		}
		return r
	}, string(s))
}

// part is a bracketed range.
type part struct {
	mark               byte
	start, end         int // in the Source, marks included
	textStart, textEnd int
}

// parts lists the bracketed ranges, each before those inside it.
func (s Source) parts() (parts []part) {
	var open []int
	offset := 0
	for i := range len(s) {
		switch mark := s[i]; {
		case mark == endMark:
			closed := &parts[open[len(open)-1]]
			closed.end, closed.textEnd, open = i+1, offset, open[:len(open)-1]
		case mark < endMark:
			open, parts = append(open, len(parts)), append(parts, part{mark: mark, start: i, textStart: offset})
		default:
			offset++
		}
	}
	return parts
}

// Watch returns code in which the innermost statement around a range of the
// text calls Runner.completed/2 when it ends. There may be no such statement.
func (s Source) Watch(start, end int) (code string, ok bool) {
	for _, p := range slices.Backward(s.parts()) {
		if p.mark == statementMark && p.textStart <= start && end <= p.textEnd {
			return (s[:p.start] + "Runner.completed((" + s[p.start:p.end] + Source(fmt.Sprintf("), %d)", start)) + s[p.end:]).Text(), true
		}
	}
	return "", false
}

// Shrink returns a small source for which fails still holds.
func (s Source) Shrink(fails func(Source) bool) Source {
	const attempts = 3000
	tried := map[Source]bool{}
	for shrunk := true; shrunk; {
		shrunk = false
		for smaller := range s.simplified() {
			if len(smaller) >= len(s) || tried[smaller] || len(tried) > attempts {
				continue
			}
			if tried[smaller] = true; fails(smaller) {
				s, shrunk = smaller, true
				break
			}
		}
	}
	return s
}

// simplified yields the source with one part dropped, or replaced by a part of itself.
func (s Source) simplified() iter.Seq[Source] {
	return func(yield func(Source) bool) {
		parts := s.parts()
		for i, p := range parts {
			before, after := s[:p.start], s[p.end:]
			replacements := []Source{"0", "%{}"}
			if p.mark != expressionMark {
				replacements = []Source{""}
				before = Source(strings.TrimSuffix(strings.TrimRight(string(before), " "), "\n"))
			}
			for _, inner := range parts[i+1:] {
				if p.mark == expressionMark && inner.mark == expressionMark && inner.start < p.end {
					replacements = append(replacements, s[inner.start:inner.end])
				}
			}
			for _, replacement := range replacements {
				if !yield(before + replacement + after) {
					return
				}
			}
		}
	}
}
