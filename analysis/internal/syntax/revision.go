package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// Revision says how a file differs from an earlier version, statement by statement.
type Revision struct {
	before, after *File
	// moves are the runs of text that both have, in the order of before.
	moves []move
	// Changed has the parts of after that stand in place of other statements, in order.
	Changed []Span
}

type move struct{ from, to, length int }

// Compare returns the revision that leads from one version of a file to another.
func Compare(before, after *File) *Revision {
	r := &Revision{before: before, after: after, moves: []move{{}}}
	r.compare(before.Items, after.Items, 0)
	slices.SortStableFunc(r.moves, func(a, b move) int { return cmp.Compare(a.from, b.from) })
	return r
}

// compare takes siblings. Those of after start no sooner than an offset.
func (r *Revision) compare(before, after []Item, offset int) {
	align(before, after, func(old, current *Item) {
		r.moves = append(r.moves, move{old.Start, current.Start, len(r.after.ownText(current))})
		r.compare(old.Body, current.Body, current.Start)
		offset = current.End
	}, func(old, current []Item) {
		if len(current) == 0 {
			r.Changed = append(r.Changed, Span{offset, offset})
			return
		}
		r.Changed = append(r.Changed, Span{current[0].Start, current[len(current)-1].End})
		// A statement may have been split or joined with the next, so they are paired from both ends.
		for i := range min(len(old), len(current)) {
			first, last := &current[i], &current[len(current)-1-i]
			from := &old[i]
			r.addMove(move{from.Start, first.Start, commonPrefix(r.before.text(from), r.after.text(first))})
			from = &old[len(old)-1-i]
			length := commonSuffix(r.before.text(from), r.after.text(last))
			r.addMove(move{from.End - length, last.End - length, length})
		}
	})
}

func (r *Revision) addMove(m move) {
	if m.length > 0 {
		r.moves = append(r.moves, m)
	}
}

// Place returns where a part of the earlier version is now. If its text has changed, that is only near.
func (r *Revision) Place(part Span) (placed Span, intact bool) {
	start, startKept := r.place(part.Start)
	end, endKept := r.place(part.End)
	return Span{start, max(start, end)}, startKept && endKept && end-start == part.End-part.Start
}

func (r *Revision) place(offset int) (placed int, kept bool) {
	after, _ := slices.BinarySearchFunc(r.moves, offset, func(m move, offset int) int { return cmp.Or(cmp.Compare(m.from, offset), -1) })
	m := r.moves[after-1]
	return m.to + min(offset-m.from, m.length), offset <= m.from+m.length
}

// Problems returns those of the later version. One open quote may upset many whole statements
// after it, so of the problems on lines that are not new, each change keeps at most its first.
func (r *Revision) Problems() (problems []Problem) {
	for i, problem := range r.after.Problems {
		follows := func(part Span) bool { return part.Start <= r.after.Problems[i-1].Start && problem.Start <= part.End }
		if i == 0 || !slices.ContainsFunc(r.Changed, follows) || !r.hadLine(problem.Start) {
			problems = append(problems, problem)
		}
	}
	return problems
}

// hadLine reports whether the earlier version had the line at an offset, wherever that was.
func (r *Revision) hadLine(offset int) bool {
	text := r.after.Text
	start := lineStart(text, min(offset, len(text)))
	return strings.Contains(r.before.Text, "\n"+text[start:lineEnd(text, start)]+"\n")
}

// Touches reports whether an offset of the later version lies in what has changed.
func (r *Revision) Touches(offset int) bool {
	return slices.ContainsFunc(r.Changed, func(part Span) bool { return part.Start <= offset && offset <= part.End })
}

func (f *File) text(item *Item) string { return f.Text[item.Start:item.End] }

// ownText leaves out the body of a container.
func (f *File) ownText(item *Item) string {
	if item.Container {
		return f.Text[item.Start:min(item.Start+item.Tree.Root().End(), item.End)]
	}
	return f.text(item)
}

// align visits two versions of some siblings in order: each pair that has the same
// tree, and the runs between those. One of two runs may be empty.
func align(before, after []Item, same func(old, current *Item), differing func(old, current []Item)) {
	trimmed := func(before, after []Item, middle func(old, current []Item)) {
		for len(before) > 0 && len(after) > 0 && isSame(&before[0], &after[0]) {
			same(&before[0], &after[0])
			before, after = before[1:], after[1:]
		}
		i, k := len(before), len(after)
		for i > 0 && k > 0 && isSame(&before[i-1], &after[k-1]) {
			i, k = i-1, k-1
		}
		if i+k > 0 {
			middle(before[:i], after[:k])
		}
		for ; i < len(before); i, k = i+1, k+1 {
			same(&before[i], &after[k])
		}
	}
	trimmed(before, after, func(before, after []Item) {
		// Only a statement that each version has once is a safe anchor.
		inBefore, inAfter, i, k := uniquePositions(before), uniquePositions(after), 0, 0
		for at := range after {
			if twin, found := inBefore[after[at].Tree.Hash]; found && twin >= i && inAfter[after[at].Tree.Hash] == at && isSame(&before[twin], &after[at]) {
				trimmed(before[i:twin+1], after[k:at+1], differing)
				i, k = twin+1, at+1
			}
		}
		trimmed(before[i:], after[k:], differing)
	})
}

func isSame(a, b *Item) bool { return a.Tree.Hash == b.Tree.Hash && a.Container == b.Container }

// uniquePositions finds items by their hashes. It has -1 for a hash that repeats.
func uniquePositions(items []Item) map[uint64]int {
	positions := make(map[uint64]int, len(items))
	for i := range items {
		at := i
		if _, repeated := positions[items[i].Tree.Hash]; repeated {
			at = -1
		}
		positions[items[i].Tree.Hash] = at
	}
	return positions
}

func commonPrefix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

func commonSuffix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[len(a)-1-length] == b[len(b)-1-length] {
		length++
	}
	return length
}
