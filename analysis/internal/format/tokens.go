package format

import (
	"regexp"
	"slices"
	"strings"
)

type tokenKind uint8

const (
	operand tokenKind = iota
	opener
	closer
	comma
	operator // stands between spaces
	joiner   // stands between none
	comment
)

// token is one of a declaration.
type token struct {
	text string
	kind tokenKind
	// breaks counts the line ends before it.
	breaks int
}

const (
	word   = `[\w@\x{80}-\x{10FFFF}]+[?!]?`
	quoted = `"(?:[^"\\\n]|\\.)*"`
)

// tokenPatterns are tried in order.
var tokenPatterns = []struct {
	*regexp.Regexp
	kind tokenKind
}{
	{regexp.MustCompile(`^#.*`), comment},
	{regexp.MustCompile(`^(?:` + word + `|` + quoted + `):(?:\s|$)`), operator}, // a key
	{regexp.MustCompile(`^(?:::|<:|=>|->|\+\+|[=+~|])`), operator},
	{regexp.MustCompile(`^(?:%[\w.:]*[<{]|[(\[{])`), opener},
	{regexp.MustCompile(`^[)\]}>]`), closer},
	{regexp.MustCompile(`^,`), comma},
	{regexp.MustCompile(`^(?:\.\.\.|-\d\w*|:?` + word + `|:?` + quoted + `)`), operand},
	{regexp.MustCompile(`^\.\.?`), joiner},
	{regexp.MustCompile(`^-`), operator},
}

// tokenize fails on what it does not know, such as an atom that is an operator.
func tokenize(text string) (tokens []token, ok bool) {
	for {
		rest := strings.TrimLeft(text, " \t\r\n")
		if rest == "" {
			return tokens, true
		}
		next, ok := firstToken(rest)
		if !ok {
			return nil, false
		}
		next.breaks = strings.Count(text[:len(text)-len(rest)], "\n")
		tokens, text = append(tokens, next), rest[len(next.text):]
	}
}

var connectives = []string{"or", "and", "not", "when"}

func firstToken(text string) (token, bool) {
	for _, pattern := range tokenPatterns {
		if match := strings.TrimRight(pattern.FindString(text), " \t\r\n"); slices.Contains(connectives, match) {
			return token{text: match, kind: operator}, true
		} else if match != "" {
			return token{text: match, kind: pattern.kind}, true
		}
	}
	return token{}, false
}

// isSpaced reports whether a space parts two tokens of one line.
func isSpaced(left, right token) bool {
	switch {
	case right.kind == comment:
		return true
	case left.kind == opener, left.kind == joiner, right.kind == joiner, right.kind == closer, right.kind == comma:
		return false
	case right.text == "(" || right.text == "[":
		return left.kind != operand && left.kind != closer
	}
	return true
}
