package syntax

import (
	"slices"
	"strings"

	"mapls/analysis/internal/names"
)

// A half-typed statement is no evidence, so the rest of a project goes on seeing the last whole one.

// Hold returns after, with the statements of before in place of those that are half-typed. Their
// text comes after the file's own, so every other statement keeps its offsets. It returns after
// itself if there is nothing to hold. Before may be a result of Hold.
func Hold(before, after *File) *File {
	if len(after.Problems)+len(after.looseEnds) == 0 || before.Language != after.Language {
		return after
	}
	h := &holder{before: before, after: after}
	items := h.items(before.Items, after.Items)
	if len(h.hidden) == 0 {
		return after
	}
	problems := slices.DeleteFunc(slices.Clone(after.Problems), func(problem Problem) bool {
		return slices.ContainsFunc(h.hidden, func(part Span) bool { return part.Start <= problem.Start && problem.Start <= part.End })
	})
	return &File{
		Text: after.Text + h.text.String(), Language: after.Language,
		Items: items, Problems: problems, Ignores: slices.Concat(after.Ignores, h.ignores),
	}
}

type holder struct {
	before, after *File
	// hidden are the statements of after that are left out.
	hidden []Span
	// text and ignores are those of the statements that are held.
	text    strings.Builder
	ignores []Ignore
}

func (h *holder) items(before, after []Item) []Item {
	items := make([]Item, 0, len(after))
	align(before, after, func(old, current *Item) {
		items = append(items, *current)
		if current.Container {
			items[len(items)-1].Body = h.items(old.Body, current.Body)
		}
	}, func(old, current []Item) { items = h.appendChanged(items, old, current) })
	return items
}

// appendChanged appends what stands for a run of statements that has replaced another.
func (h *holder) appendChanged(items, old, current []Item) []Item {
	looseEnd := h.looseEnd(old, current)
	isHalfTyped := func(item Item) bool { return item.Tree.Broken || item.Start < looseEnd && looseEnd <= item.End }
	if !slices.ContainsFunc(current, isHalfTyped) || slices.ContainsFunc(old, func(item Item) bool { return item.Tree.Broken }) {
		return append(items, current...)
	}
	// A whole statement counts at once, unless it may have fallen out of the broken one.
	known := map[subject]bool{}
	for _, item := range old {
		known[item.subject()] = item.Tree.Root().Kind() == Call
	}
	counts := func(item Item) bool { return !isHalfTyped(item) && (item.declares() || known[item.subject()]) }
	first := slices.IndexFunc(current, func(item Item) bool { return !counts(item) })
	old = slices.Clone(old)
	for i, item := range current {
		if counts(item) {
			old = withoutEarlierVersion(old, item.subject(), i > first)
		}
	}
	for i, item := range current {
		if i == first {
			items = append(items, h.copied(old)...)
		}
		if counts(item) {
			items = append(items, item)
		} else {
			h.hidden = append(h.hidden, Span{item.Start, item.End})
		}
	}
	return items
}

// looseEnd returns the offset of a loose end at which the changed text stops, or 0. Elixir
// joins such a line to the next, which people mean only in code that they lay out so.
func (h *holder) looseEnd(old, current []Item) int {
	if len(old) == 0 || len(current) == 0 {
		return 0
	}
	last := &current[len(current)-1]
	kept := last.End - commonSuffix(h.before.text(&old[len(old)-1]), h.after.text(last))
	for _, end := range h.after.looseEnds {
		if end > current[0].Start && strings.TrimSpace(h.after.Text[min(end, kept):max(end, kept)]) == "" {
			return end
		}
	}
	return 0
}

// copied moves items of before behind the text of after.
func (h *holder) copied(items []Item) []Item {
	items = slices.Clone(items)
	for i := range items {
		item := &items[i]
		h.text.WriteByte('\n')
		text, start := h.before.ownText(item), len(h.after.Text)+h.text.Len()
		h.text.WriteString(text)
		for _, ignore := range h.before.Ignores {
			if from, to := max(ignore.Start-item.Start, 0), min(ignore.End-item.Start, len(text)); from < to {
				h.ignores = append(h.ignores, Ignore{Span: Span{start + from, start + to}, Codes: ignore.Codes})
			}
		}
		item.Start, item.End, item.Body = start, start+len(text), h.copied(item.Body)
	}
	return items
}

// subject is what a statement is about, such as def and run, or @spec and run. It outlasts most edits.
type subject struct{ macro, name names.Name }

func (item Item) subject() subject {
	root := item.Tree.Root()
	head := root.At(0)
	if root.Kind() == Call {
		head = root.At(1)
	}
	for head.IsOp(OpWhen) || head.IsOp(OpType) {
		head = head.At(0)
	}
	return subject{root.Name(), head.Name()}
}

// declares reports whether the statement belongs in a module's body, and hardly in a function's.
func (item Item) declares() bool {
	root := item.Tree.Root()
	name := root.Name().String()
	return item.Container || root.Kind() == Attribute && root.Len() > 0 || root.Kind() == Call && (isDefinition(name) || name == "alias" || name == "use")
}

// withoutEarlierVersion drops the first or the last item with a subject.
func withoutEarlierVersion(items []Item, of subject, last bool) []Item {
	for i := range items {
		if last {
			i = len(items) - 1 - i
		}
		if items[i].subject() == of {
			return slices.Delete(items, i, i+1)
		}
	}
	return items
}
