package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"
)

// speller respells code so that the Elixir grammar reads it as Elixir does. No
// byte moves, so the tree fits the text as it was written.
type speller struct {
	lexer
	out []byte
}

// respell returns a text that lasts until the next call.
func (s *speller) respell(text string) string {
	s.run(text, false, false)
	s.out = append(s.out[:0], text...)
	done := int32(0)
	for i, t := range s.tokens {
		if t.first {
			// Comments go, and so do blank lines, which the grammar reads in quadratic time.
			fill(s.out[done:t.start], ' ')
			if i > 0 && t.start > done {
				s.out[done] = s.separator(s.tokens[i-1], t)
			}
		}
		done = t.end
		switch {
		case t.kind == tokenAnnotation:
		case t.kind == tokenOperator && s.isRangeBeforeSign(i):
			copy(s.out[t.start:], "<>") // it binds alike
		case text[t.start] == '~':
			s.sigil(t)
		case t.kind == tokenWord || t.kind == tokenKey || text[t.start] == ':':
			s.name(t)
		}
	}
	fill(s.out[done:], ' ')
	return unsafe.String(unsafe.SliceData(s.out), len(s.out))
}

// separator settles whether a line starts a statement. Left to itself, the
// grammar follows both readings, which is slow, and may choose the wrong one:
// after the line `a()`, it takes the clause `input -> b` for `a() in put -> b`.
func (s *speller) separator(before, after token) byte {
	switch {
	case endsOperand(before.kind) && s.startsOperand(after):
		return ';'
	case before.kind == tokenComma, before.kind == tokenOpen, before.kind == tokenArrow, before.kind == tokenSection,
		after.kind == tokenClose, s.isJoining(before) || s.isJoining(after):
		return ' '
	}
	return '\n'
}

// isJoining reports whether a token is an operator that always has two sides.
func (s *speller) isJoining(t token) bool {
	switch s.source(t) {
	case "|>", "=", "|", "when", "and", "or", "||", "<>", "::":
		return t.kind == tokenOperator
	}
	return false
}

func (s *speller) startsOperand(t token) bool {
	switch t.kind {
	case tokenWord, tokenValue:
		return true
	case tokenOpen:
		return s.source(t) != "do"
	default:
		rest := s.text[skipBlanks(s.text, int(t.end)):]
		return t.kind == tokenOperator && !s.isInfix(t) && (s.source(t) != "not" || rest[:wordEnd(rest, 0)] != "in")
	}
}

// isRangeBeforeSign finds the dots in `x..-1`, which the grammar reads as `x(.. - 1)`.
func (s *speller) isRangeBeforeSign(i int) bool {
	return s.source(s.tokens[i]) == ".." && i > 0 && endsOperand(s.tokens[i-1].kind) &&
		i+1 < len(s.tokens) && strings.IndexByte("+-", s.text[s.tokens[i+1].start]) >= 0 && !s.tokens[i+1].first
}

// sigil hides the digits in a name such as ~I18N, and the escaped backslash
// that ends ~S(\\), whose second half the grammar takes to escape the delimiter.
func (s *speller) sigil(t token) {
	text, out := s.source(t), s.out[t.start:t.end]
	delimiter := sigilDelimiter(text)
	if delimiter == 0 || text[1] >= 'a' {
		return
	}
	for i := range delimiter {
		if isDigit(text[i]) {
			out[i] = 'A'
		}
	}
	if end := strings.LastIndex(text, closingDelimiter(text[delimiter:])); strings.HasSuffix(text[:end], `\\`) {
		fill(out[end-len(`\\`):end], ' ')
	}
}

// name hides the letters that have no case, of which the grammar lacks Hangul.
func (s *speller) name(t token) {
	for i, letter := range s.source(t) {
		if letter >= utf8.RuneSelf && unicode.Is(unicode.Lo, letter) {
			fill(s.out[int(t.start)+i:][:utf8.RuneLen(letter)], 'x')
		}
	}
}

func fill(bytes []byte, with byte) {
	for i := range bytes {
		bytes[i] = with
	}
}

// enclosures returns the brackets that the grammar needs around the keywords in
// `x[k: v]`, and around the statements in an interpolation.
func (x *lexer) enclosures() (brackets []repair) {
	for i, t := range x.tokens {
		closer := x.tokens[t.last]
		if t.kind != tokenOpen || closer.kind != tokenClose || closer.bracket != t.bracket {
			continue
		}
		var pair string
		switch _, key := x.tokenAfter(int32(i)); {
		case x.opensLookup(int32(i)) && (key.kind == tokenKey || key.kind == tokenValue && x.endsKey(int(key.end))):
			pair = "[]"
		case t.bracket == bracketInterpolation && strings.ContainsAny(x.text[t.end:closer.start], ";\n"):
			pair = "()"
		default:
			continue
		}
		brackets = append(brackets,
			repair{start: int(t.end), end: int(t.end), text: pair[:1]},
			repair{start: int(closer.start), end: int(closer.start), text: pair[1:]})
	}
	return brackets
}
