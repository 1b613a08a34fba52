package eex

import (
	"strings"

	"mapls/analysis/internal/syntax"
)

// Comment is the form of one, in EEx and in the languages that build on it.
const Comment = "<%%!-- %s --%%>"

// Tag reads the `<% ... %>` at an offset, and returns the offset after it.
func (r *Reader) Tag(at int) (next int) {
	rest := r.Text[at:]
	switch {
	case strings.HasPrefix(rest, "<%%"):
		return at + len("<%%")
	case strings.HasPrefix(rest, "<%!--"):
		return r.Comment(at, "<%!--", "--%>")
	case strings.HasPrefix(rest, "<%#"):
		return r.Comment(at, "<%#", "%>")
	}
	start := at + len("<%")
	if start < len(r.Text) && strings.IndexByte("=|/", r.Text[start]) >= 0 {
		start++
	}
	length := strings.Index(r.Text[start:], "%>")
	code, next := syntax.Span{Start: start, End: start + length}, start+length+len("%>")
	// Without its closer, a tag runs into the next one.
	if length < 0 || strings.Contains(r.Source(code), "<%") && !r.Parses(r.Source(code)) {
		code.End = r.LineEnd(start)
		next = code.End
		r.Fail(syntax.Span{Start: at, End: start}, "<% has no closing %>")
	}
	if words, isComment := strings.CutPrefix(strings.TrimSpace(r.Source(code)), "#"); isComment {
		r.NoteComment(syntax.Span{Start: at, End: next}, words)
	}
	r.NoteTag(syntax.Span{Start: at, End: next})
	r.addCode(code)
	return next
}

// Comment reads a comment at an offset, and returns the offset after it.
func (r *Reader) Comment(at int, opener, closer string) (next int) {
	words, _, closed := strings.Cut(r.Text[at+len(opener):], closer)
	if !closed {
		r.Fail(syntax.Span{Start: at, End: at + len(opener)}, opener+" has no closing "+closer)
		return r.LineEnd(at)
	}
	next = at + len(opener) + len(words) + len(closer)
	r.NoteComment(syntax.Span{Start: at, End: next}, words)
	return next
}

// part is what a tag's code is to the blocks around it.
type part uint8

const (
	whole  part = iota
	first       // if open do
	middle      // else
	last        // end
)

func partOf(code string) part {
	depth, lowest, final := 0, 0, ""
	for word := range tokens(code) {
		switch final = word; word {
		case "do", "fn":
			depth++
		case "end":
			depth--
			lowest = min(lowest, depth)
		}
	}
	switch {
	case lowest < 0 && depth < 0:
		return last
	case lowest == 0 && depth > 0:
		return first
	case lowest < 0, final == "->", final == "else", final == "rescue", final == "catch", final == "after":
		return middle
	}
	return whole
}

// tokens visits the words and marks of code, but not what its strings and comments hold.
func tokens(code string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for at := 0; at < len(code); {
			start := at
			switch at = tokenEnd(code, at); {
			case code[start] <= ' ' || code[start] == '#':
			case !yield(code[start:at]):
				return
			}
		}
	}
}

func tokenEnd(code string, at int) int {
	switch char := code[at]; {
	case char == '#':
		comment, _, _ := strings.Cut(code[at:], "\n")
		return at + len(comment)
	case char == '"' || char == '\'':
		return quotedEnd(code, at+1, char)
	case char == '?', strings.HasPrefix(code[at:], "->"):
		return min(at+2, len(code))
	case char == '~' && at+2 < len(code) && syntax.IsWordByte(code[at+1]) && sigilClosers[code[at+2]] != 0:
		return quotedEnd(code, at+3, sigilClosers[code[at+2]])
	case !syntax.IsWordByte(char) && char != ':' && char != '.' && char != '@':
		return at + 1
	}
	// A word goes with the mark that makes it an atom, a field or a keyword.
	for at++; at < len(code) && (syntax.IsWordByte(code[at]) || code[at] == '?' || code[at] == '!' || code[at] == ':'); {
		at++
	}
	return at
}

var sigilClosers = map[byte]byte{'(': ')', '[': ']', '{': '}', '<': '>', '/': '/', '|': '|', '"': '"', '\'': '\''}

func quotedEnd(code string, at int, closer byte) int {
	for ; at < len(code) && code[at] != closer; at++ {
		if code[at] == '\\' {
			at++
		}
	}
	return min(at+1, len(code))
}
