package syntax

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"
)

// repair blanks the bytes from start to end, and inserts text after them.
type repair struct {
	start, end int
	text       string
	problem    Problem // without a message if the repair is part of another, or the text is not at fault
}

func (r repair) blames() bool { return r.problem.Message != "" }

func problemAt(t token, message string) Problem {
	return Problem{Start: int(t.start), End: int(t.end), Message: message}
}

func insertion(after token, text string, blamed token, message string) repair {
	return repair{int(after.end), int(after.end), text, problemAt(blamed, message)}
}

func replacement(first, last token, text string, blamed token, message string) repair {
	return repair{int(first.start), int(last.end), text, problemAt(blamed, message)}
}

func (x *lexer) removal(t token) repair {
	return repair{int(t.start), int(t.end), "", *unexpected(x.text, int(t.start), int(t.end))}
}

// unexpected names a token, or its start if it is long.
func unexpected(text string, start, end int) *Problem {
	const longest = 24
	word := text[start:lineEnd(text[:end], start)]
	if at := strings.IndexFunc(word, func(char rune) bool { return lookalikes[char] != "" }); at >= 0 && wordBytes[word[0]] {
		char, size := utf8.DecodeRuneInString(word[at:])
		return &Problem{Start: start + at, End: start + at + size, Message: "unexpected " + NameCharacter(char)}
	}
	if len(word) > longest {
		word = strings.ToValidUTF8(word[:longest], "") + "..."
	}
	if word == "" || !utf8.ValidString(word) || strings.ContainsFunc(word, func(r rune) bool { return !strconv.IsPrint(r) }) {
		word = strconv.Quote(word)
	}
	return &Problem{Start: start, End: end, Message: "unexpected " + word}
}

// draft is a text with repairs made.
type draft struct {
	text       string
	insertions []inserted
}

// inserted places an insertion in both texts.
type inserted struct {
	original, start, end uint32
	mends                bool // it makes up for a mistake
}

func newDraft(text string, repairs []repair) draft {
	if len(repairs) == 0 {
		return draft{text: text}
	}
	blanked := []byte(text)
	for _, r := range repairs {
		for i := r.start; i < r.end; i++ {
			if blanked[i] != '\n' {
				blanked[i] = ' '
			}
		}
	}
	ordered := slices.Clone(repairs)
	slices.SortStableFunc(ordered, func(a, b repair) int { return cmp.Compare(a.end, b.end) })
	var d draft
	var out strings.Builder
	done := 0
	for _, r := range ordered {
		if r.text != "" {
			out.Write(blanked[done:r.end])
			done = r.end
			start := uint32(out.Len())
			d.insertions = append(d.insertions, inserted{uint32(r.end), start, start + uint32(len(r.text)), r.problem.Message != ""})
			out.WriteString(r.text)
		}
	}
	out.Write(blanked[done:])
	d.text = out.String()
	return d
}

// mendsWithin reports whether what a mistake left out was inserted between two
// offsets of the draft.
func (d draft) mendsWithin(start, end int) bool {
	i := sort.Search(len(d.insertions), func(i int) bool { return int(d.insertions[i].end) > start })
	for ; i < len(d.insertions) && int(d.insertions[i].start) < end; i++ {
		if d.insertions[i].mends {
			return true
		}
	}
	return false
}

// original maps an offset of the draft to the text that it was made from.
func (d draft) original(offset uint32) uint32 {
	i := sort.Search(len(d.insertions), func(i int) bool { return d.insertions[i].start > offset })
	if i == 0 {
		return offset
	}
	last := d.insertions[i-1]
	return last.original + max(offset, last.end) - last.end
}

// drafted maps an offset the other way.
func (d draft) drafted(offset int) int {
	i := sort.Search(len(d.insertions), func(i int) bool { return int(d.insertions[i].original) > offset })
	if i == 0 {
		return offset
	}
	return offset + int(d.insertions[i-1].end-d.insertions[i-1].original)
}

func (t *Tree) moveOffsets(move func(uint32) uint32) {
	nodes := t.nodes()
	for i := range nodes {
		n := &nodes[i]
		n.start, n.end = move(n.start), move(n.end)
	}
}
