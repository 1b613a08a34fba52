package syntax

import (
	"cmp"
	"slices"
	"sort"
	"strings"
)

// Ignore is a `# mapls:ignore` comment. Its span is what it silences.
type Ignore struct {
	Span
	Comment Span
	Codes   []string // none means every code
}

// maxCommentsBetween bounds the lines of comments and space between an ignore and its code.
const maxCommentsBetween = 32

const ignoreWord = "mapls:ignore"

// noteIgnore records a comment if it is `# mapls:ignore CODE, CODE`.
func (x *lexer) noteIgnore(start, end int, alone bool) {
	if ignore, ok := parseIgnore(x.text, Span{start, end}, x.text[skipBlanks(x.text, start+1):end], alone, isCodeless); ok {
		x.ignores = append(x.ignores, ignore)
	}
}

// parseIgnore reads the words of a comment, which silence its own line. If it stands alone,
// they silence the next line that is not to be skipped.
func parseIgnore(text string, comment Span, words string, alone bool, skips func(line string) bool) (ignore Ignore, ok bool) {
	rest, ok := strings.CutPrefix(words, ignoreWord)
	if !ok || rest != "" && !isSpace(rest[0]) {
		return ignore, false
	}
	ignore.Comment, ignore.Span = comment, Span{lineStart(text, comment.Start), lineEnd(text, comment.End)}
	for skipped := 0; alone && skipped <= maxCommentsBetween; skipped++ {
		ignore.Start = nextLine(text, ignore.End)
		ignore.End = lineEnd(text, ignore.Start)
		alone = skips(strings.TrimSpace(text[ignore.Start:ignore.End]))
	}
	rest, _, _ = strings.Cut(rest, "#")
	for part := range strings.SplitSeq(rest, ",") {
		words := strings.Fields(part)
		if len(words) > 0 {
			ignore.Codes = append(ignore.Codes, cmp.Or(strings.TrimRight(words[0], ":;."), words[0]))
		}
		if len(words) != 1 {
			break // the rest is prose
		}
	}
	return ignore, true
}

// isCodeless reports whether a line of Elixir is empty, or a comment that is no annotation.
func isCodeless(line string) bool {
	if hasMarker(line) {
		return strings.HasPrefix(strings.TrimLeft(line[len(marker):], " \t#"), ignoreWord)
	}
	return line == "" || line[0] == '#'
}

// isMarkupless reports whether a line of a template is empty, or starts a further ignore.
func isMarkupless(line string) bool {
	return line == "" || strings.HasPrefix(strings.TrimLeft(line, " \t#<%!-"), ignoreWord)
}

// coverStatements widens each ignore that stands above a line to all that starts on that line: a statement,
// a clause, an entry or a step of a pipeline. So it lasts when a formatter breaks the line. They are in source order.
func coverStatements(ignores []Ignore, items []Item) {
	if len(ignores) == 0 {
		return
	}
	ends := make([]int, len(ignores))
	measureStatements(ignores, ends, items)
	for i := range ignores {
		if i > 0 && ignores[i].Start == ignores[i-1].Start {
			ends[i] = ends[i-1]
		}
		if ignores[i].Comment.Start < ignores[i].Start {
			ignores[i].End = max(ignores[i].End, ends[i])
		}
	}
}

// measureStatements gives the first ignore of each line the furthest end of what starts there.
func measureStatements(ignores []Ignore, ends []int, items []Item) {
	firstAfter := func(offset int) int {
		return sort.Search(len(ignores), func(i int) bool { return ignores[i].End > offset })
	}
	note := func(start, end int) {
		if i := firstAfter(start); i < len(ignores) && ignores[i].Start <= start {
			ends[i] = max(ends[i], end)
		}
	}
	for _, item := range items {
		if i := firstAfter(item.Start); i == len(ignores) || ignores[i].Start >= item.End {
			continue
		}
		note(item.Start, item.End)
		for n := range item.Tree.All() {
			if !n.isSequence() && !n.Has(Generated) {
				note(item.Start+n.Start(), item.Start+n.End())
			}
			if n.Has(Piped) {
				note(item.Start+n.At(n.Len()-n.Arguments().Len()-1).Start(), item.Start+n.End())
			}
		}
		measureStatements(ignores, ends, item.Body)
	}
}

// isSequence reports whether the node has no text but that of its children, and so starts with the first of them.
func (n Node) isSequence() bool {
	switch n.Kind() {
	case Block, Clauses:
		return n.Len() > 0 && n.At(0).Start() == n.Start()
	case List:
		return n.Has(Keyword)
	case Tuple:
		return n.At(0).Has(Member) // the entry of a do-block
	default:
		return false
	}
}

func appendIgnores(ignores, more []Ignore, offset int) []Ignore {
	for _, ignore := range more {
		ignores = append(ignores, ignore.moved(func(at int) int { return at + offset }))
	}
	return ignores
}

func (i Ignore) moved(move func(offset int) int) Ignore {
	return Ignore{Span{move(i.Start), move(i.End)}, Span{move(i.Comment.Start), move(i.Comment.End)}, i.Codes}
}

func sortIgnores(ignores []Ignore) {
	slices.SortStableFunc(ignores, func(a, b Ignore) int { return cmp.Compare(a.Start, b.Start) })
}
