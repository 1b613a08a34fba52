package types

import (
	"math"
	"slices"
	"strings"
)

// abridgement says how much of a printed type to keep. What it leaves out shows as "…".
type abridgement struct {
	// depth counts the levels of maps that show their keys.
	depth int
	// valueWidth bounds the values of the last of those levels. At zero, keys stand alone.
	valueWidth int
	// members bounds the length of a union, a tuple or a list, and how deep they nest.
	members int
	fields  int
}

const unbounded = math.MaxInt32

// abridgements run from the mildest. The keys of the outermost maps go last.
var abridgements = []abridgement{
	{4, unbounded, unbounded, unbounded},
	{3, unbounded, unbounded, unbounded},
	{3, 32, 24, unbounded},
	{2, unbounded, 24, unbounded},
	{2, 32, 24, unbounded},
	{2, 14, 24, unbounded},
	{1, 52, 24, unbounded},
	{1, 32, 24, unbounded},
	{1, 20, 24, unbounded},
	{1, 10, 24, unbounded},
	{1, 0, 24, unbounded},
	{1, 0, 24, 80},
	{1, 0, 24, 56},
	{1, 0, 24, 40},
	{1, 0, 16, 28},
	{1, 0, 12, 16},
	{1, 0, 8, 12},
	{1, 0, 6, 8},
	{1, 0, 4, 5},
	{1, 0, 4, 3},
	{1, 0, 4, 2},
	{0, 0, 4, 0},
	{0, 0, 2, 0},
	{0, 0, 1, 0},
}

// smallMap is the width of a map that is not worth closing up.
const smallMap = 24

// apply abridges a doc that stands inside that many brackets since the last map.
func (a abridgement) apply(d *doc, nesting int) *doc {
	if len(d.items) == 0 {
		return d
	}
	keep := max(a.members, 1)
	switch {
	case d.role == mapRole && a.depth == 0 && d.width <= smallMap && a.fields > 0:
		return d
	case d.role == mapRole && a.depth == 0, d.role != mapRole && d.closing != "" && nesting > a.members+1:
		return d.with([]*doc{word(cutMark)})
	case d.role == mapRole && a.depth == 1 && a.valueWidth == 0:
		return a.keysOf(d)
	case a.valueWidth == 0 && d.isBareMessage():
		return d.with([]*doc{d.items[0], word(cutMark)})
	case d.role == mapRole:
		keep, nesting = a.fields, 0
		a.depth--
	case d.role == fieldRole && a.depth == 0:
		return d.with([]*doc{a.value(d.items[0])})
	case d.role == parametersRole && a.fields > 0:
		a.members = min(4*a.members, unbounded) // the messages that a function takes are its table of contents
		keep = max(keep, d.role.least())
	case d.role != plainRole:
		keep = max(keep, d.role.least())
	case d.closing != "":
		nesting++
	}
	items := make([]*doc, 0, min(len(d.items), keep+1))
	for i, item := range d.items {
		if i == keep && i < len(d.items)-1 {
			items = append(items, word(cutMark))
			break
		}
		// Members that differed only in what is left out now read the same.
		item = a.apply(item, nesting)
		if d.level != orLevel || !slices.ContainsFunc(items, item.equal) {
			items = append(items, item)
		}
	}
	return d.with(items)
}

// keysOf prints a map as %<kind: :tag, a, b, optional(:c, :d), ...>.
func (a abridgement) keysOf(m *doc) *doc {
	const mostTags = 2
	var required, optional, others []*doc
	tags := 0
	for i, field := range m.items {
		key, isOptional := strings.CutPrefix(field.open, "optional(")
		switch {
		case field.role != fieldRole:
			others = append(others, field)
		case i >= a.fields:
			others = []*doc{word(cutMark)}
		case isOptional:
			optional = append(optional, word(strings.TrimSuffix(key, ") => ")))
		case field.items[0].open == "not_set":
			required = append(required, field)
		case field.items[0].isTag() && tags < mostTags:
			required, tags = append(required, field), tags+1
		default:
			required = append(required, word(strings.TrimSuffix(strings.TrimSuffix(key, ": "), " => ")))
		}
	}
	if len(optional) > 0 {
		required = append(required, group("optional(", optional, ", ", ")"))
	}
	return m.with(append(required, others...))
}

func (d *doc) isTag() bool {
	return len(d.items) == 0 && d.width <= smallMap && strings.ContainsAny(d.open[:min(1, len(d.open))], `:"`)
}

// isBareMessage recognises a tuple such as {:tag, term, term}, of which only the tag says something.
func (d *doc) isBareMessage() bool {
	says := func(item *doc) bool { return item.open != "term" && item.open != "dynamic" }
	return d.open == "{" && len(d.items) > 2 && d.items[0].isTag() && !slices.ContainsFunc(d.items[1:], says)
}

// value fits a field's type within valueWidth.
func (a abridgement) value(d *doc) *doc {
	if d.width <= a.valueWidth {
		return d
	}
	for _, inner := range []abridgement{{1, 0, 6, unbounded}, {0, 0, 6, 1}, {0, 0, 4, 0}, {0, 0, 2, 0}} {
		if short := inner.apply(d, 0); short.width <= a.valueWidth {
			return short
		}
	}
	return word(cutMark)
}

// shortened returns the fullest form of a doc that passes a test, or else the shortest.
func (d *doc) shortened(fits func(*doc) bool) *doc {
	short := d
	for _, a := range abridgements {
		if fits(short) {
			break
		}
		short = a.apply(d, 0)
	}
	return short
}
