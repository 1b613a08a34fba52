package query

import (
	"strings"
	"unicode"

	"mapls/analysis/internal/syntax"
)

// WordStart returns where the identifier that ends at offset starts.
func WordStart(text string, offset int) int {
	start := offset
	if start > 1 && (text[start-1] == '?' || text[start-1] == '!') && syntax.IsWordByte(text[start-2]) {
		start--
	}
	for start > 0 && syntax.IsWordByte(text[start-1]) {
		start--
	}
	return start
}

// WordEnd returns where the identifier that goes through offset ends.
func WordEnd(text string, offset int) int {
	end := offset
	for end < len(text) && syntax.IsWordByte(text[end]) {
		end++
	}
	if end > 0 && end < len(text) && syntax.IsWordByte(text[end-1]) && (text[end] == '?' || text[end] == '!') {
		end++
	}
	return end
}

// IsIdentifier reports whether a name can be a variable, or follow a dot, without quotes.
func IsIdentifier(name string) bool {
	if strings.HasSuffix(name, "?") || strings.HasSuffix(name, "!") {
		name = name[:len(name)-1]
	}
	for i, char := range name {
		starts := char == '_' || unicode.IsLetter(char) && !unicode.IsUpper(char) && !unicode.IsTitle(char)
		continues := unicode.IsLetter(char) || unicode.IsDigit(char) || unicode.IsMark(char)
		if !starts && (i == 0 || !continues) {
			return false
		}
	}
	return name != ""
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `#{`, `\#{`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

// Quote writes a text as an Elixir string.
func Quote(text string) string { return `"` + escapes.Replace(text) + `"` }

// Spell writes an atom's name without its colon, in quotes if it needs them.
func Spell(name string) string {
	if IsIdentifier(name) {
		return name
	}
	return Quote(name)
}

// LineStart returns the offset of the line that holds an offset.
func LineStart(text string, offset int) int { return strings.LastIndexAny(text[:offset], "\r\n") + 1 }

// LineEnd returns the offset of the end of the line that holds an offset.
func LineEnd(text string, offset int) int {
	if length := strings.IndexAny(text[offset:], "\r\n"); length >= 0 {
		return offset + length
	}
	return len(text)
}

// Indentation returns the blanks that start the line that holds an offset.
func Indentation(text string, offset int) string {
	line := text[LineStart(text, offset):]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// Newline returns the line end that a text uses.
func Newline(text string) string {
	if strings.HasPrefix(text[LineEnd(text, 0):], "\r\n") {
		return "\r\n"
	}
	return "\n"
}
