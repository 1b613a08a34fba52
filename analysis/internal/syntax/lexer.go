package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// The lexer knows just enough Elixir to cut a file into statements, to find
// annotations, and to guess what half-typed code lacks. It builds no tree.

type tokenKind uint8

const (
	tokenWord     tokenKind = iota // a name or an alias
	tokenValue                     // a literal
	tokenOperator                  // needs an operand after it
	tokenKey                       // `k:`
	tokenArrow                     // ->
	tokenDot
	tokenComma
	tokenSemicolon
	tokenOpen
	tokenClose
	tokenSection    // else, rescue, catch, after
	tokenAnnotation // a whole annotation
	tokenUnclosed   // a string that never ends, cut at the end of its line
	tokenOther
)

// bracket is a kind of matched pair.
type bracket uint8

const (
	bracketRound bracket = iota
	bracketSquare
	bracketCurly
	bracketBits
	bracketBlock // do or fn, and end
	bracketInterpolation
	bracketCount
)

var closerTexts = [bracketCount]string{")", "]", "}", ">>", "end", "}"}

type token struct {
	start, end int32
	indent     int32 // of the token's line
	last       int32 // the index of the last token of the group that this one opens, or 0
	kind       tokenKind
	bracket    bracket
	first      bool // it starts its line
}

// lexer holds the tokens of one text. Its buffers serve the next text too.
type lexer struct {
	text    string
	dialect bool
	tokens  []token
	ignores []Ignore
	// wary makes a string end with its line if it seems to have run on by mistake.
	wary     bool
	runOn    bool // some string seemed to
	unclosed int  // counts strings and annotations

	at        int
	indent    int32
	lineStart bool
	depth     int // of interpolations
	// structName is the index after a `%` whose `{` has not come yet, or 0.
	structName int
}

func (x *lexer) run(text string, dialect, wary bool) {
	*x = lexer{text: text, dialect: dialect, wary: wary, tokens: x.tokens[:0]}
	if strings.HasPrefix(text, byteOrderMark) {
		x.at = len(byteOrderMark)
	}
	x.startLine()
	for x.at < len(text) {
		x.next()
	}
}

const byteOrderMark = "\ufeff"

func (x *lexer) source(t token) string { return x.text[t.start:t.end] }

// sourceAt returns the text of a token, or "" if there is none at i.
func (x *lexer) sourceAt(i int32) string {
	if uint(i) >= uint(len(x.tokens)) {
		return ""
	}
	return x.source(x.tokens[i])
}

// peek returns the byte at an offset, or a line end past the text.
func (x *lexer) peek(offset int) byte {
	if offset < len(x.text) {
		return x.text[offset]
	}
	return '\n'
}

// emit adds the token that lies between the cursor and end.
func (x *lexer) emit(kind tokenKind, bracket bracket, end int) {
	x.tokens = append(x.tokens, token{
		start: int32(x.at), end: int32(end), indent: x.indent, kind: kind, bracket: bracket, first: x.lineStart,
	})
	x.at, x.lineStart = end, false
}

func (x *lexer) startLine() {
	start := x.at
	x.at = skipBlanks(x.text, start)
	x.indent, x.lineStart = int32(x.at-start), true
}

// next consumes one token, comment or space. It returns false if a string inside
// an interpolation never ends.
func (x *lexer) next() bool {
	switch c := x.text[x.at]; c {
	case ' ', '\t', '\r':
		x.at++
	case '\n':
		x.at++
		x.startLine()
	case '#':
		x.comment()
	case '"', '\'':
		return x.quoted(x.at, true)
	case '(', '[':
		x.emit(tokenOpen, bracket(strings.IndexByte("([", c)), x.at+1)
	case '{':
		x.brace()
	case ')', ']', '}':
		x.emit(tokenClose, bracket(strings.IndexByte(")]}", c)), x.at+1)
	case ',':
		x.emit(tokenComma, 0, x.at+1)
	case ';':
		x.emit(tokenSemicolon, 0, x.at+1)
	case '?':
		x.character()
	case ':':
		return x.colon()
	default:
		if !wordBytes[c] {
			return x.symbol()
		}
		x.word()
	}
	return true
}

// brace starts no line if it follows the name of a struct, which may end the line before.
func (x *lexer) brace() {
	if x.structName > 0 && x.structName < len(x.tokens) && !slices.ContainsFunc(x.tokens[x.structName:], func(t token) bool { return t.first }) {
		x.lineStart = false
	}
	x.structName = 0
	x.emit(tokenOpen, bracketCurly, x.at+1)
}

func (x *lexer) comment() {
	if x.lineStart && x.depth == 0 && hasMarker(x.text[x.at:]) {
		x.annotation()
		return
	}
	end := lineEnd(x.text, x.at)
	// The formatter puts the comment on an update's first entry behind the `|`.
	last := int32(len(x.tokens)) - 1
	x.noteIgnore(x.at, end, x.lineStart || x.sourceAt(last) == "|" && x.tokens[last].first)
	x.at = end
}

func (x *lexer) annotation() {
	end, closed := annotationEnd(x.text, x.at, x.unclosed <= maxMistakes)
	if !closed {
		x.unclosed++
	}
	for at := x.at; at < end; at = nextLine(x.text, at) {
		content := skipBlanks(x.text, at)
		if hasMarker(x.text[content:]) {
			content += len(marker)
		}
		if line := readTypeLine(x.text, content); line.comment > 0 {
			x.noteIgnore(line.comment, lineEnd(x.text, line.comment), line.end == content)
		}
	}
	x.emit(tokenAnnotation, 0, end)
	x.at = lineEnd(x.text, end)
}

func (x *lexer) character() {
	end := x.at + 1
	if x.peek(end) == '\\' {
		end++
	}
	_, width := utf8.DecodeRuneInString(x.text[end:])
	x.emit(tokenValue, 0, end+width)
}

func (x *lexer) colon() bool {
	rest := x.text[x.at+1:]
	switch c := x.peek(x.at + 1); {
	case c == '"' || c == '\'':
		return x.quoted(x.at+1, true)
	case wordBytes[c]:
		x.emit(tokenValue, 0, atomEnd(x.text, x.at+1))
	case c == ':' && x.peek(x.at+2) != ':':
		x.emit(tokenOperator, 0, x.at+2)
	case isSpace(c):
		x.emit(tokenKey, 0, x.at+1) // the end of a quoted key
	case atomSymbolLength(rest) > 0:
		x.emit(tokenValue, 0, x.at+1+atomSymbolLength(rest))
	default:
		x.emit(tokenOperator, 0, x.at+1) // the start of an atom
	}
	return true
}

func (x *lexer) endsKey(offset int) bool { return x.peek(offset) == ':' && isSpace(x.peek(offset+1)) }

// followsDot reports whether the cursor is at the name in `receiver.name`.
func (x *lexer) followsDot() bool {
	return !x.lineStart && len(x.tokens) > 0 && x.tokens[len(x.tokens)-1].kind == tokenDot &&
		int(x.tokens[len(x.tokens)-1].end) == x.at
}

func (x *lexer) word() {
	end := wordEnd(x.text, x.at)
	switch word := x.text[x.at:end]; {
	case word[0] <= '9':
		x.number()
	case x.endsKey(end):
		x.emit(tokenKey, 0, end+1)
	case x.dialect && x.lineStart && x.depth == 0 && startsDeclaration(x.text[x.at:]):
		x.annotation()
	case len(word) > len("rescue") || x.followsDot():
		x.emit(tokenWord, 0, end)
	default:
		x.emit(wordKind(word), bracketBlock, end)
	}
}

func wordKind(word string) tokenKind {
	switch word {
	case "do", "fn":
		return tokenOpen
	case "end":
		return tokenClose
	case "else", "rescue", "catch", "after":
		return tokenSection
	case "when", "and", "or", "in", "not":
		return tokenOperator
	}
	return tokenWord
}

func (x *lexer) number() {
	end := x.at
	for wordBytes[x.peek(end)] || x.peek(end) == '.' && isDigit(x.peek(end+1)) {
		end++
	}
	x.emit(tokenValue, 0, end)
}

// steppedRange is the name of the operator in `a..b//c`.
const steppedRange = "..//"

// namesSteppedRange reports whether the cursor is at the name in `&..///3` or `..//: 3`.
func (x *lexer) namesSteppedRange() bool {
	end := x.at + len(steppedRange)
	return strings.HasPrefix(x.text[x.at:], steppedRange) && (x.endsKey(end) || x.peek(skipSpaceAndComments(x.text, end)) == '/')
}

func (x *lexer) symbol() bool {
	rest := x.text[x.at:]
	if delimiter := sigilDelimiter(rest); delimiter > 0 {
		return x.quoted(x.at+delimiter, rest[1] >= 'a')
	}
	if strings.HasPrefix(rest, "\\\n") || strings.HasPrefix(rest, "\\\r\n") {
		x.at += strings.IndexByte(rest, '\n') + 1
		return true
	}
	length := operatorLength(rest)
	if x.namesSteppedRange() {
		length = len(steppedRange)
	} else if strings.HasPrefix(rest, "//") && len(x.tokens) > 0 && x.tokens[len(x.tokens)-1].kind == tokenDot {
		length = 1 // as in &Kernel.//2
	}
	end := x.at + max(length, 1)
	switch symbol := x.text[x.at:end]; {
	case length == 0:
		x.emit(tokenOther, 0, end)
	case symbol == "<<":
		x.emit(tokenOpen, bracketBits, end)
	case symbol == ">>":
		x.emit(tokenClose, bracketBits, end)
	case x.endsKey(end):
		x.emit(tokenKey, 0, end+1)
	case symbol == ".":
		x.emit(tokenDot, 0, end)
	case symbol == "->":
		x.emit(tokenArrow, 0, end)
	case symbol == "..." || symbol == steppedRange || x.followsDot():
		x.emit(tokenWord, 0, end)
	case symbol == "%":
		x.emit(tokenOperator, 0, end)
		x.structName = len(x.tokens)
	default:
		x.emit(tokenOperator, 0, end)
	}
	return true
}
