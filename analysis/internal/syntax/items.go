package syntax

import "strings"

// items appends an Item for each statement among the siblings from first until
// limit, and for each annotation between the offsets start and end. Offsets are
// still those of the lowered text, in the Trees too.
func (l *lowering) items(items []Item, first, limit int32, start, end uint32) []Item {
	for child := first; child < limit; child = l.after(child) {
		items = l.appendNotes(items, start, l.raw[child].start)
		start = l.raw[child].end
		if l.class(child) != rawClause {
			items = append(items, l.item(child))
		} else if body := l.lastChild(child); l.class(body) == rawBody {
			items = l.items(items, body+1, l.after(body), l.raw[child].start, l.raw[child].end)
		}
	}
	return l.appendNotes(items, start, end)
}

func (l *lowering) appendNotes(items []Item, start, end uint32) []Item {
	for _, note := range l.takeNotes(start, end) {
		l.graft(note.Tree, uint32(note.Start))
		items = append(items, Item{Start: note.Start, End: note.End, Tree: l.finish()})
	}
	return items
}

func (l *lowering) item(i int32) Item {
	item := Item{Start: int(l.raw[i].start), End: int(l.raw[i].end)}
	if pair := l.inlineBody(i); pair != 0 && l.enter(l.raw[i]) {
		defer l.leave()
		return l.inlineModule(item, i, pair)
	}
	if !l.isContainer(i, l.depth) || !l.enter(l.raw[i]) {
		l.expression(i)
		item.Tree = l.finish()
		return item
	}
	defer l.leave()
	do := l.lastChild(i)
	head := l.spanning(i, Call)
	l.callee(i, &head)
	head.flags = l.arguments(i, false)
	for part := i + 1; part < do; part = l.after(part) {
		head.end = l.raw[part].end
	}
	l.reduce(0, head)
	item.Tree, item.Container = l.finish(), true
	for part := do; part < l.after(do); {
		limit, end := l.sectionLimit(part), l.raw[do].end
		if limit < l.after(do) {
			end = l.raw[limit].start
		}
		item.Body = l.items(item.Body, part+1, limit, l.raw[part].start, end)
		part = limit
	}
	return item
}

// inlineBody returns the last pair of `defmodule Name, do: statement`, or 0.
func (l *lowering) inlineBody(i int32) int32 {
	if !isModuleDefinition(l.calleeName(i)) || l.class(l.lastChild(i)) != rawArguments {
		return 0
	}
	arguments := l.lastChild(i)
	if arguments+1 == l.after(arguments) || l.class(l.lastChild(arguments)) != rawKeywords {
		return 0
	}
	pair := l.lastChild(l.lastChild(arguments))
	if l.class(pair) != rawPair || l.after(pair+1) == l.after(pair) || !strings.HasPrefix(l.source(pair), "do:") {
		return 0
	}
	return pair
}

func (l *lowering) inlineModule(item Item, i, pair int32) Item {
	head := l.spanning(i, Call)
	l.callee(i, &head)
	l.bodyPair = pair
	head.flags = l.arguments(i, false)
	l.bodyPair = 0
	l.reduce(0, head)
	item.Tree, item.Container = l.finish(), true
	body := l.lastChild(pair)
	first, limit := body, l.after(body)
	if l.class(body) == rawBlock {
		first++
	}
	item.Body = l.items(nil, first, limit, l.raw[pair].start, l.raw[pair].end)
	return item
}

// calleeName returns the name in a local call, or in a call through Kernel.
func (l *lowering) calleeName(i int32) string {
	switch {
	case l.class(i) != rawCall:
		return ""
	case l.class(i+1) == rawIdentifier:
		return l.source(i + 1)
	case l.class(i+1) == rawDot && l.source(i+2) == "Kernel":
		return l.source(l.lastChild(i + 1))
	}
	return ""
}

func (l *lowering) isContainer(i int32, depth int) bool {
	if l.class(i) != rawCall || depth >= MaxDepth {
		return false
	}
	name, do := l.calleeName(i), l.lastChild(i)
	if l.class(do) != rawDo || isDefinition(name) || name == "quote" {
		return false
	}
	return isModuleDefinition(name) || name == "describe" || l.holdsDefinition(do, depth+1)
}

// holdsDefinition reports whether a statement of a block is a definition or a container.
func (l *lowering) holdsDefinition(block int32, depth int) bool {
	for child := block + 1; child < l.after(block); child = l.after(child) {
		switch l.class(child) {
		case rawSection, rawClause, rawBody:
			if l.holdsDefinition(child, depth) {
				return true
			}
		default:
			if isDefinition(l.calleeName(child)) || l.isContainer(child, depth) {
				return true
			}
		}
	}
	return false
}
