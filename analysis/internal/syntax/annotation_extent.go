package syntax

import "strings"

// These functions find where an annotation lies, by the same rules as the
// grammar's scanner. The grammar then parses each annotation by itself, so that
// neither a broken one nor broken code around it can spoil another.

const marker = "# ::"

func hasMarker(text string) bool {
	return strings.HasPrefix(text, marker) && (len(text) == len(marker) || isSpace(text[len(marker)]))
}

// head is the start of a declaration, up to its `=` or `::`.
type head struct {
	isType             bool
	nameStart, nameEnd int
	end                int // after the name and the parameters
}

// readHead reads `type name(parameters)` or `def name` at an offset.
func readHead(text string, at int) (h head, ok bool) {
	end := wordEnd(text, at)
	word := text[at:end]
	if h.isType = word == "type"; !h.isType && word != "def" && word != "defp" {
		return h, false
	}
	h.nameStart = skipBlanks(text, end)
	h.nameEnd = wordEnd(text, h.nameStart)
	h.end = h.nameEnd
	if h.isType && strings.HasPrefix(text[h.end:], "(") {
		at = h.end + 1
		for at < len(text) && (wordBytes[text[at]] || strings.IndexByte(" \t,", text[at]) >= 0) {
			at++
		}
		if strings.HasPrefix(text[at:], ")") {
			h.end = at + 1
		}
	}
	return h, h.nameStart > end && h.nameEnd > h.nameStart
}

// startsDeclaration tells `type t = ...` and `def f :: ...` from ordinary code.
func startsDeclaration(text string) bool {
	h, ok := readHead(text, 0)
	if !ok {
		return false
	}
	rest := text[skipBlanks(text, h.end):]
	if !h.isType {
		return strings.HasPrefix(rest, "::")
	}
	return rest == "" || isSpace(rest[0]) || rest[:operatorLength(rest)] == "="
}

// typeLine sums up one line of an annotation.
type typeLine struct {
	end      int  // after its last token
	comment  int  // where its comment starts, or 0
	brackets int  // opened, less closed
	dangling bool // it ends with an operator or a comma
	code     bool // it holds something that no type can
}

func readTypeLine(text string, at int) typeLine {
	line, limit := typeLine{end: at}, lineEnd(text, at)
	for at = skipBlanks(text, at); at < limit; at = skipBlanks(text, line.end) {
		if text[at] == '#' {
			line.comment = at
			break
		}
		line.end, line.dangling = at+typeTokenLength(text[at:limit]), false
		switch word := text[at:line.end]; word {
		case "(", "[", "{":
			line.brackets++
		case ")", "]", "}", ">":
			line.brackets--
		case "=", "|>", "do", "end", "fn":
			line.code, line.dangling = true, word == "="
		case "or", "and", "not", "when", "+", "-", "~", ",", "::", "<:", "=>", "->", "|":
			line.dangling = true
		default:
			if word[0] == '%' && word[len(word)-1] == '<' {
				line.brackets++
			}
		}
	}
	return line
}

// typeTokenLength measures the token that starts a line's remaining text.
func typeTokenLength(text string) int {
	switch c := text[0]; {
	case c == '"':
		return quotedLength(text)
	case c == '%':
		end := 1
		for end < len(text) && (wordBytes[text[end]] || text[end] == '.' || text[end] == ':') {
			end++
		}
		if strings.HasPrefix(text[end:], "<") {
			return end + 1
		}
	case wordBytes[c] || c == '.':
		end := atomEnd(text, 1)
		if strings.HasPrefix(text[end:], ":") && !strings.HasPrefix(text[end:], "::") {
			end++
		}
		return end
	}
	switch text[:min(2, len(text))] {
	case "::", "<:", "=>", "->", "|>", "==":
		return 2
	}
	if text[0] == ':' {
		return max(atomEnd(text, 1), 1+atomSymbolLength(text[1:]))
	}
	return 1
}

func quotedLength(text string) int {
	for at := 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return len(text)
}

// startsWithOperator reports whether a line continues even a complete annotation.
func startsWithOperator(text string) bool {
	if text == "" {
		return false
	}
	switch text[:typeTokenLength(text[:lineEnd(text, 1)])] {
	case "or", "and", "when", "+", "=", "==", "|", "::", "<:":
		return true
	case "-", "~":
		return len(text) > 1 && strings.IndexByte(" \t:", text[1]) >= 0
	}
	return false
}

// isForeign reports whether a line cannot continue an annotation.
func isForeign(text string) bool {
	word := text[:wordEnd(text, 0)]
	if strings.HasPrefix(text[len(word):], ":") {
		return false
	}
	return text == "" || text[0] == '@' || hasMarker(text) ||
		isDefinition(word) || isModuleDefinition(word) || startsDeclaration(text)
}

// followingLine returns where the content of an annotation's next line starts,
// and how far it is indented. It passes over blank lines and plain comments.
func followingLine(text string, at int, commented bool) (content, indent int, ok bool) {
	for at = nextLine(text, at); at < len(text); at = nextLine(text, at) {
		content = skipBlanks(text, at)
		if commented {
			if !hasMarker(text[content:]) {
				break
			}
			at = content + len(marker)
			content = skipBlanks(text, at)
		}
		if content < lineEnd(text, content) && (text[content] != '#' || hasMarker(text[content:])) {
			return content, content - at, true
		}
	}
	return 0, 0, false
}

// annotationEnd returns the end of the last token of the annotation at start.
// If a bracket is never closed, the annotation ends where its indentation does;
// without patience, the closer is sought no further than that.
func annotationEnd(text string, start int, patient bool) (end int, closed bool) {
	commented := text[start] == '#'
	content, indent := start, start-lineStart(text, start)
	if commented {
		content = start + len(marker)
		indent = skipBlanks(text, content) - content
	}
	line := readTypeLine(text, content)
	brackets, indentedEnd, indented := line.brackets, line.end, true
	for indented || patient {
		content, nextIndent, ok := followingLine(text, line.end, commented)
		if !ok || isForeign(text[content:]) {
			break
		}
		next, joins := readTypeLine(text, content), startsWithOperator(text[content:])
		if !joins && (next.code || brackets <= 0 && !line.dangling) {
			break
		}
		line, brackets = next, brackets+next.brackets
		if indented = brackets <= 0 || indented && (nextIndent > indent || next.brackets < 0); indented {
			indentedEnd = line.end
		}
	}
	return indentedEnd, brackets <= 0
}
