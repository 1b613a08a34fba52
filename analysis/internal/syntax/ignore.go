package syntax

import "strings"

// maxStackedIgnores is more than there are codes to silence.
const maxStackedIgnores = 32

// noteIgnore records a comment if it is `# mapls:ignore CODE, CODE`.
func (x *lexer) noteIgnore(start, end int, alone bool) {
	rest, ok := strings.CutPrefix(x.text[skipBlanks(x.text, start+1):end], "mapls:ignore")
	if !ok || rest != "" && !isSpace(rest[0]) {
		return
	}
	ignore := Ignore{Start: strings.LastIndexByte(x.text[:start], '\n') + 1, End: end}
	if alone {
		ignore.Start = nextLine(x.text, end)
		// Stacked comments all silence the line of code below them.
		for stacked := 1; stacked < maxStackedIgnores && isIgnoreLine(x.text[ignore.Start:]); stacked++ {
			ignore.Start = nextLine(x.text, ignore.Start)
		}
		ignore.End = lineEnd(x.text, ignore.Start)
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
	x.ignores = append(x.ignores, ignore)
}

func isIgnoreLine(text string) bool {
	return strings.HasPrefix(text[skipBlanks(text, 0):], "# mapls:ignore")
}
