package syntax

import (
	"fmt"
	"strings"
)

// wordBytes marks the bytes of names and numbers, and all that are not ASCII.
var wordBytes = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || c == '_' || isDigit(byte(c)) || isLetter(byte(c))
	}
	return table
}()

// lookalikes come with text that is copied from a page, or typed with a key held too long.
var lookalikes = map[rune]string{
	'\u00a0': "no-break space", '\u202f': "narrow no-break space", '\u3000': "ideographic space",
	'\u200b': "zero-width space", '\ufeff': "byte-order mark",
	'“': "curly quote", '”': "curly quote", '‘': "curly quote", '’': "curly quote", '–': "dash", '—': "dash",
}

// NameCharacter describes one that is out of place, and that people may take for another.
func NameCharacter(char rune) string {
	if name := lookalikes[char]; name != "" {
		return fmt.Sprintf("%s (%U); retype it in plain ASCII", name, char)
	}
	return fmt.Sprintf("character %#U", char)
}

// IsWordByte reports whether a byte may be part of an identifier.
func IsWordByte(c byte) bool { return wordBytes[c] }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

func isUpper(c byte) bool { return c >= 'A' && c <= 'Z' }

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func skipBlanks(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t') {
		at++
	}
	return at
}

func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

// lineEnd returns the offset of the line end at or after an offset.
func lineEnd(text string, at int) int {
	length := strings.IndexByte(text[at:], '\n')
	if length < 0 {
		return len(text)
	}
	if length > 0 && text[at+length-1] == '\r' {
		length--
	}
	return at + length
}

// nextLine returns the start of the line after an offset, or the end of the text.
func nextLine(text string, at int) int {
	if length := strings.IndexByte(text[at:], '\n'); length >= 0 {
		return at + length + 1
	}
	return len(text)
}

func skipSpaceAndComments(text string, at int) int {
	for at < len(text) && (isSpace(text[at]) || text[at] == '#' || text[at] == '\\') {
		if text[at] == '#' {
			at = lineEnd(text, at)
		} else {
			at++
		}
	}
	return at
}

// wordEnd returns the end of the name at an offset, with its `?` or `!`.
func wordEnd(text string, at int) int {
	end := at
	for end < len(text) && wordBytes[text[end]] {
		end++
	}
	if end > at && end < len(text) && (text[end] == '?' || text[end] == '!') {
		end++
	}
	return end
}

// atomEnd is wordEnd for an atom, which may hold `@`.
func atomEnd(text string, at int) int {
	end := wordEnd(text, at)
	for end < len(text) && text[end] == '@' {
		end = wordEnd(text, end+1)
	}
	return end
}

// operatorLength returns the length of the longest operator that starts text.
func operatorLength(text string) int {
	switch text[:min(3, len(text))] {
	case "===", "!==", "&&&", "|||", "<<<", ">>>", "<<~", "~>>", "<~>", "<|>", "+++", "---", "^^^", "~~~", "...":
		return 3
	}
	switch text[:min(2, len(text))] {
	case "==", "!=", "=~", "=>", "<=", ">=", "&&", "||", "|>", "<-", "->", "<>", "<~", "~>", "++", "--", "**",
		"..", "//", `\\`, "::", "<<", ">>":
		return 2
	}
	if text != "" && strings.IndexByte("+-*/!^&@=<>|.%", text[0]) >= 0 {
		return 1
	}
	return 0
}

// atomSymbolLength returns the length of an atom such as `:+`, after its colon.
func atomSymbolLength(text string) int {
	for _, special := range [...]string{"<<>>", "%{}", "{}", steppedRange} {
		if strings.HasPrefix(text, special) {
			return len(special)
		}
	}
	return operatorLength(text)
}

// sigilDelimiter returns the offset of the opening delimiter, if text starts with a sigil.
func sigilDelimiter(text string) int {
	if len(text) < 3 || text[0] != '~' || !isLetter(text[1]) {
		return 0
	}
	at := 2
	for at < len(text) && (isLetter(text[at]) || isDigit(text[at])) {
		at++
	}
	if at < len(text) && strings.IndexByte(`"'([{<|/`, text[at]) >= 0 {
		return at
	}
	return 0
}

// withUnixLineEnds turns each carriage return that ends a line alone into a line feed.
func withUnixLineEnds(text string) string {
	if !strings.Contains(text, "\r") || strings.Count(text, "\r") == strings.Count(text, "\r\n") {
		return text
	}
	bytes := []byte(text)
	for i, c := range bytes {
		if c == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			bytes[i] = '\n'
		}
	}
	return string(bytes)
}
