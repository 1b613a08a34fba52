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
	for i := range int32(len(s.tokens)) {
		if i > 0 && s.tokens[i-1].kind == tokenDot && s.tokens[i].start > done {
			s.member(i)
		}
		t := s.tokens[i]
		if t.first || t.start > done+1 {
			s.gap(i, s.out[done:t.start])
		}
		switch {
		case t.kind == tokenAnnotation:
		case t.kind == tokenOperator && s.isRangeBeforeSign(i):
			copy(s.out[t.start:], "<>") // it binds alike
		case t.kind == tokenClose || t.kind == tokenSection:
			s.trailingMark(i)
		case text[t.start] == '[' && t.start > done && s.opensLookup(i):
			s.out[t.start], s.out[done] = ' ', '[' // the grammar allows no space before it
		case text[t.start] == '~' && !s.resumesString(i):
			s.sigil(t)
		case text[t.start] == '?' && text[t.end-1] == '\n' && t.kind == tokenValue:
			s.out[t.end-1] = 'n' // the grammar has no literal line end
		case t.kind == tokenWord || t.kind == tokenKey || text[t.start] == ':':
			s.name(t)
		}
		done = t.end
	}
	fill(s.out[done:], ' ')
	return unsafe.String(unsafe.SliceData(s.out), len(s.out))
}

// gap respells what lies before a token. Comments and escaped line ends go, and so do
// blank lines, which the grammar reads in quadratic time.
func (s *speller) gap(i int32, gap []byte) {
	switch t := s.tokens[i]; {
	case t.first:
		if fill(gap, ' '); i > 0 && len(gap) > 0 {
			gap[0] = s.separator(s.tokens[i-1], t)
		}
	case s.text[t.start] == ':' || !s.isSign(i) && !s.isSign(i-1):
		// Beside a sign, the kind of space tells `f -x` from `f - x`. Before :"a", the grammar trips on an escaped line end.
		fill(gap, ' ')
	}
}

func (x *lexer) isSign(i int32) bool { return x.sourceAt(i) == "+" || x.sourceAt(i) == "-" }

// separator settles whether a line starts a statement. Left to itself, the
// grammar follows both readings, which is slow, and may choose the wrong one:
// after the line `a()`, it takes the clause `input -> b` for `a() in put -> b`.
func (s *speller) separator(before, after token) byte {
	switch {
	case endsOperand(before.kind) && s.startsOperand(after):
		return ';'
	case before.kind == tokenComma, before.kind == tokenOpen, before.kind == tokenArrow, before.kind == tokenSection,
		before.kind == tokenDot, after.kind == tokenClose, s.isJoining(before) || s.isJoining(after), s.source(before) == "&",
		before.kind == tokenSemicolon, after.kind == tokenSemicolon, s.source(before) == ")" && s.source(after) == "do":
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

// member makes a word of a keyword or an operator that stands apart from its dot. It is
// the name, because a dot without one has been repaired.
func (s *speller) member(i int32) {
	if t := &s.tokens[i]; t.kind == tokenOperator || t.kind == tokenSection || t.bracket == bracketBlock && t.kind != tokenWord {
		t.kind = tokenWord
	}
}

// trailingMark hides the comma that the grammar refuses in `%{m | k: v,}` and `m[k,]`, and
// the semicolon that it may refuse at the end of a body.
func (s *speller) trailingMark(closer int32) {
	if closer < 2 || !endsOperand(s.tokens[closer-2].kind) && s.sourceAt(closer-2) != ".." {
		return
	}
	mark, t := s.tokens[closer-1], s.tokens[closer]
	if mark.kind == tokenComma && !mark.first && (t.bracket == bracketCurly || t.bracket == bracketSquare) ||
		mark.kind == tokenSemicolon && t.bracket == bracketBlock {
		s.out[mark.start] = ' '
	}
}

// isRangeBeforeSign finds the dots in `x..-1`, which the grammar reads as `x(.. - 1)`.
func (s *speller) isRangeBeforeSign(i int32) bool {
	return s.source(s.tokens[i]) == ".." && i > 0 && endsOperand(s.tokens[i-1].kind) &&
		int(i)+1 < len(s.tokens) && strings.IndexByte("+-", s.text[s.tokens[i+1].start]) >= 0 && !s.tokens[i+1].first
}

// resumesString reports whether a token is the text after an interpolation.
func (x *lexer) resumesString(i int32) bool {
	return i > 0 && x.tokens[i-1].kind == tokenClose && x.tokens[i-1].bracket == bracketInterpolation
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

// name hides the letters that have no case, of which the grammar lacks Hangul, and the
// names that it lacks or takes for an operator.
func (s *speller) name(t token) {
	if text := s.source(t); text == steppedRange || text == "notin" {
		fill(s.out[t.start:t.end], 'x')
	}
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
