package syntax

import (
	"slices"
	"strings"
)

// annotationMistake explains why an annotation did not parse.
func annotationMistake(text string, raw []rawNode) *Problem {
	spans := typeTokens(text)
	if len(spans) == 0 {
		return &Problem{End: len(text), Message: "missing a type"}
	}
	problem, open := bracketMistake(text, spans)
	if problem != nil {
		return problem
	}
	if problem = missingType(text, spans); problem != nil {
		return problem
	}
	if open != nil {
		return &Problem{Start: open.start, End: open.end, Message: "missing " + typeCloser(open.of(text))}
	}
	if h, ok := readHead(text, spans[0].start); ok && h.end == len(text) {
		return &Problem{Start: h.nameStart, End: h.end, Message: "missing = and a type"}
	}
	fault, _ := firstFault(raw)
	at := slices.IndexFunc(spans, func(s span) bool { return s.end > int(fault.start) })
	if at < 0 || fault.end == 0 {
		at = len(spans) - 1
	}
	if bar := slices.IndexFunc(spans, func(s span) bool { return s.of(text) == "|" }); bar >= at &&
		spans[bar].start <= int(fault.end) {
		return &Problem{Start: spans[bar].start, End: spans[bar].end, Message: "unexpected |; a union is written with or"}
	}
	return unexpected(text, spans[at].start, spans[at].end)
}

type span struct{ start, end int }

func (s span) of(text string) string { return text[s.start:s.end] }

func typeTokens(text string) (spans []span) {
	for line := 0; line < len(text); line = nextLine(text, line) {
		at, limit := skipBlanks(text, line), lineEnd(text, line)
		if hasMarker(text[at:]) {
			at = skipBlanks(text, at+len(marker))
		}
		for at < limit && text[at] != '#' {
			end := at + typeTokenLength(text[at:limit])
			spans = append(spans, span{at, end})
			at = skipBlanks(text, end)
		}
	}
	return spans
}

// typeCloser returns what closes a token, or "" if it opens nothing.
func typeCloser(word string) string {
	if word == "(" || word == "[" || word == "{" || word[0] == '%' && strings.HasSuffix(word, "<") {
		return closingDelimiter(word[len(word)-1:])
	}
	return ""
}

func isTypeCloser(word string) bool { return word == ")" || word == "]" || word == "}" || word == ">" }

// bracketMistake finds an unclosed string or a closer that does not match. If
// there is none, it returns the innermost bracket that is left open.
func bracketMistake(text string, spans []span) (problem *Problem, open *span) {
	var stack []span
	for _, s := range spans {
		switch word := s.of(text); {
		case word[0] == '"' && (len(word) == 1 || word[len(word)-1] != '"'):
			return &Problem{Start: s.start, End: s.end, Message: `missing "`}, nil
		case typeCloser(word) != "":
			stack = append(stack, s)
		case !isTypeCloser(word):
		case len(stack) > 0 && typeCloser(stack[len(stack)-1].of(text)) == word:
			stack = stack[:len(stack)-1]
		case slices.ContainsFunc(stack, func(s span) bool { return typeCloser(s.of(text)) == word }):
			return nil, &stack[len(stack)-1]
		default:
			return unexpected(text, s.start, s.end), nil
		}
	}
	if len(stack) == 0 {
		return nil, nil
	}
	return nil, &stack[len(stack)-1]
}

// missingType finds an operator or a key that nothing follows.
func missingType(text string, spans []span) *Problem {
	for i, s := range spans {
		if i+1 < len(spans) && !isTypeCloser(spans[i+1].of(text)) && spans[i+1].of(text) != "," {
			continue
		}
		word := s.of(text)
		isKey := wordBytes[word[0]] && strings.HasSuffix(word, ":")
		if isKey || word != "," && readTypeLine(word, 0).dangling {
			return &Problem{Start: s.start, End: s.end, Message: "missing a type after " + word}
		}
	}
	return nil
}
