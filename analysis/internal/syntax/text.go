package syntax

import (
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// NameSpan returns the span of a literal without its colon and quotes, in
// offsets within the statement. For any other node it returns the whole span.
func NameSpan(n Node, statementText string) (start, end int) {
	start, end = n.Start(), n.End()
	if n.Kind() != Atom && n.Kind() != String || end > len(statementText) || end-start < 2 {
		return start, end
	}
	if n.Kind() == Atom {
		if n.Has(Keyword) && statementText[end-1] == ':' {
			end--
		} else if statementText[start] == ':' {
			start++
		}
	}
	text := statementText[start:end]
	switch {
	case len(text) >= 6 && isHeredoc(text):
		return start + 3, end - 3
	case len(text) >= 2 && (n.Kind() == String || text[0] == '"' || text[0] == '\''):
		return start + 1, end - 1
	}
	return start, end
}

// normalise returns an unquoted name as Elixir reads it: in NFC, and with the
// micro sign as a Greek mu.
func normalise(name string) string {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return strings.ReplaceAll(norm.NFC.String(name), "\u00b5", "\u03bc")
		}
	}
	return name
}

// decimal returns the value of an integer literal that has no sign.
func decimal(literal string) string {
	const longest = 4096 // past it, conversion is slow and the spelling will do
	if len(literal) == 1 || len(literal) > longest || literal[0] != '0' && !strings.Contains(literal, "_") {
		return literal
	}
	base := 10
	if strings.IndexByte("box", literal[1]) >= 0 {
		base = 0
	}
	if value, ok := new(big.Int).SetString(strings.ReplaceAll(literal, "_", ""), base); ok {
		return value.String()
	}
	return literal
}

func negate(number string) string {
	if number == "0" {
		return number
	}
	return "-" + number
}

// unescape decodes the escapes in the text between a string's quotes.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	decoded := make([]byte, 0, len(text))
	for {
		plain, rest, _ := strings.Cut(text, `\`)
		decoded = append(decoded, plain...)
		if rest == "" {
			return string(decoded)
		}
		decoded, text = appendEscape(decoded, rest)
	}
}

// appendEscape decodes what follows a backslash, and returns the text after it.
func appendEscape(decoded []byte, text string) (extended []byte, rest string) {
	letter, rest := text[0], text[1:]
	if value, ok := simpleEscape(letter); ok {
		return append(decoded, value), rest
	}
	switch letter {
	case '\n':
		return decoded, rest
	case '\r':
		return decoded, strings.TrimPrefix(rest, "\n")
	case 'x', 'u':
		digits, after := hexDigits(letter, rest)
		value, err := strconv.ParseInt(digits, 16, 32)
		if err != nil {
			break
		}
		if letter == 'x' && rest[0] != '{' {
			return append(decoded, byte(value)), after
		}
		return utf8.AppendRune(decoded, rune(value)), after
	}
	return append(decoded, letter), rest
}

func hexDigits(letter byte, text string) (digits, rest string) {
	width, braced := 2, strings.HasPrefix(text, "{")
	if braced {
		width, text = 6, text[1:]
	} else if letter == 'u' {
		width = 4
	}
	end := 0
	for end < min(width, len(text)) && strings.IndexByte("0123456789abcdefABCDEF", text[end]) >= 0 {
		end++
	}
	if braced {
		return text[:end], strings.TrimPrefix(text[end:], "}")
	}
	return text[:end], text[end:]
}

func simpleEscape(letter byte) (value byte, ok bool) {
	const letters, values = "0abdefnrstv", "\x00\a\b\x7f\x1b\f\n\r \t\v"
	if i := strings.IndexByte(letters, letter); i >= 0 {
		return values[i], true
	}
	return 0, false
}
