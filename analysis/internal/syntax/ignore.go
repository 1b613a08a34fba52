package syntax

import "strings"

// maxStackedIgnores is more than there are codes to silence.
const maxStackedIgnores = 32

const ignoreWord = "mapls:ignore"

// noteIgnore records a comment if it is `# mapls:ignore CODE, CODE`.
func (x *lexer) noteIgnore(start, end int, alone bool) {
	if ignore, ok := parseIgnore(x.text, Span{start, end}, x.text[skipBlanks(x.text, start+1):end], alone); ok {
		x.ignores = append(x.ignores, ignore)
	}
}

// parseIgnore reads the words of a comment, which silence its own line or, if it stands alone, the next.
func parseIgnore(text string, comment Span, words string, alone bool) (ignore Ignore, ok bool) {
	rest, ok := strings.CutPrefix(words, ignoreWord)
	if !ok || rest != "" && !isSpace(rest[0]) {
		return ignore, false
	}
	ignore.Start = lineStart(text, comment.Start)
	if ignore.End = lineEnd(text, comment.End); alone {
		ignore.Start = nextLine(text, comment.End)
		// Stacked comments all silence the line of code below them.
		for stacked := 1; stacked < maxStackedIgnores && isIgnoreLine(text[ignore.Start:]); stacked++ {
			ignore.Start = nextLine(text, ignore.Start)
		}
		ignore.End = lineEnd(text, ignore.Start)
	}
	rest, _, _ = strings.Cut(rest, "#")
	for part := range strings.SplitSeq(rest, ",") {
		words := strings.Fields(part)
		if len(words) > 0 {
			ignore.Codes = append(ignore.Codes, words[0])
		}
		if len(words) != 1 {
			break // the rest is prose
		}
	}
	return ignore, true
}

func isIgnoreLine(text string) bool {
	return strings.HasPrefix(strings.TrimLeft(text, " \t#<%!-"), ignoreWord)
}

func appendIgnores(ignores, more []Ignore, offset int) []Ignore {
	for _, ignore := range more {
		ignore.Start, ignore.End = ignore.Start+offset, ignore.End+offset
		ignores = append(ignores, ignore)
	}
	return ignores
}
