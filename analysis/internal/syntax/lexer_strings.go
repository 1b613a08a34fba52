package syntax

import "strings"

// maxMistakes bounds the work that is spent on guessing what a broken text means.
const maxMistakes = 100

// quoted consumes a string, a charlist, a quoted atom or a sigil whose opening
// delimiter is at open. Each interpolation becomes a bracketed group of tokens.
func (x *lexer) quoted(open int, interpolates bool) bool {
	before := *x
	closer := closingDelimiter(x.text[open:])
	end := x.quotedEnd(open+len(closer), closer, interpolates)
	if end >= 0 && x.depth == 0 && ranOn(x.text, open, end, closer, int(before.indent)) {
		x.runOn = true
		if x.wary {
			end = -1
		}
	}
	switch {
	case end >= 0:
		for x.text[before.at] == '~' && isLetter(x.peek(end)) {
			end++
		}
		x.emit(tokenValue, 0, end)
		x.indent = before.indent
		return true
	case x.depth > 0:
		return false
	}
	*x = before
	x.unclosed++
	if end = lineEnd(x.text, open); x.unclosed > maxMistakes {
		end = len(x.text)
	}
	x.emit(tokenUnclosed, 0, end)
	return true
}

// closingDelimiter returns what closes the delimiter that starts text.
func closingDelimiter(text string) string {
	if isHeredoc(text) {
		return text[:3]
	}
	if i := strings.IndexByte("([{<", text[0]); i >= 0 {
		return ")]}>"[i : i+1]
	}
	return text[:1]
}

// quotedEnd returns the offset after the closing delimiter, or -1.
func (x *lexer) quotedEnd(at int, closer string, interpolates bool) int {
	text, heredoc := x.text, len(closer) > 1
	stop := closer[0]
	if heredoc {
		stop = '\n'
	}
	for ; at < len(text); at++ {
		switch c := text[at]; {
		case c == stop && !heredoc:
			return at + 1
		case c == stop:
			if next := skipBlanks(text, at+1); strings.HasPrefix(text[next:], closer) {
				return next + len(closer)
			}
		case c == '\\' && x.peek(at+1) != '\n':
			at++
		case c == '#' && interpolates && x.peek(at+1) == '{':
			if !x.interpolation(at + len("#{")) {
				return -1
			}
			at = x.at - 1
		}
	}
	return -1
}

// interpolation consumes the code that starts at an offset, and its closing brace.
func (x *lexer) interpolation(at int) bool {
	if x.depth >= MaxDepth {
		return false
	}
	x.depth++
	defer func() { x.depth-- }()
	x.emit(tokenOpen, bracketInterpolation, at)
	for braces := 0; x.at < len(x.text); {
		switch x.text[x.at] {
		case '{':
			braces++
		case '}':
			if braces--; braces < 0 {
				x.emit(tokenClose, bracketInterpolation, x.at+1)
				return true
			}
		}
		if !x.next() {
			break
		}
	}
	return false
}

// ranOn reports whether a string of several lines seems to lack its closing
// delimiter, and to have ended at one that belongs to later code.
func ranOn(text string, open, end int, closer string, indent int) bool {
	if len(closer) > 1 || !strings.Contains(text[open:end], "\n") {
		return false
	}
	if closer == `"` || closer == "'" {
		rest := text[end:lineEnd(text, end)]
		if strings.Count(rest, closer)%2 == 1 || strings.HasPrefix(rest, closer) || text[end-2] == '\\' {
			return true
		}
	}
	for at := nextLine(text, open); at < end; at = nextLine(text, at) {
		first := skipBlanks(text, at)
		word := text[first:wordEnd(text, first)]
		if first-at < indent && word == "end" || first-at <= indent && isDefinition(word) {
			return true
		}
	}
	return false
}
