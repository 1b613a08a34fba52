package types

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// precedence says how tightly a printed type holds together.
type precedence uint8

const (
	whenLevel precedence = iota
	orLevel
	andLevel
	operatorLevel
	notLevel
	atomicLevel
)

// role says how a doc breaks, and how it is abridged.
type role uint8

const (
	plainRole role = iota
	mapRole
	fieldRole
	arrowRole
	parametersRole
	// overloadsRole is for items that each start a line, unless all fit on one.
	overloadsRole
	boundsRole
	// chainRole is for an operator on maps, which stays on the line of its operands' brackets.
	chainRole
)

// least is how many items no abridgement takes from a doc.
func (r role) least() int {
	const mostParameters = 8
	if r == parametersRole {
		return mostParameters
	}
	return 2
}

// doc is a printed type before its lines are broken: a text, then items
// between separators, then a closing text.
type doc struct {
	open, separator, closing string
	items                    []*doc
	level                    precedence
	role                     role
	width                    int
}

func word(text string) *doc { return group(text, nil, "", "") }

func group(open string, items []*doc, separator, closing string) *doc {
	d := &doc{open: open, items: items, separator: separator, closing: closing, level: atomicLevel}
	d.width = utf8.RuneCountInString(open) + len(closing) + max(len(items)-1, 0)*len(separator)
	for _, item := range items {
		d.width += item.width
	}
	return d
}

func (d *doc) as(r role) *doc {
	d.role = r
	return d
}

func (d *doc) asOverloads() *doc {
	if d.level == andLevel && d.role == plainRole {
		d.role = overloadsRole
	}
	return d
}

// with returns a like doc with other items.
func (d *doc) with(items []*doc) *doc {
	other := group(d.open, items, d.separator, d.closing).as(d.role)
	other.level = d.level
	return other
}

func (d *doc) equal(other *doc) bool {
	return d.width == other.width && d.open == other.open && d.separator == other.separator && slices.EqualFunc(d.items, other.items, (*doc).equal)
}

func mapDoc(module string, fields []*doc) *doc {
	return group("%"+module+"<", fields, ", ", ">").as(mapRole)
}

func fieldDoc(label string, value *doc) *doc { return prefixed(label, value).as(fieldRole) }

// chained applies an operator on maps. Those bind to the left.
func chained(left *doc, operator string, right *doc) *doc {
	d := group("", []*doc{left.atLeast(operatorLevel), right.atLeast(atomicLevel)}, " "+operator+" ", "").as(chainRole)
	d.level = operatorLevel
	return d
}

// prefixed returns a doc that starts with a text and breaks as d does.
func prefixed(text string, d *doc) *doc { return group(text, []*doc{d}, "", "") }

// infix joins operands with an operator of a level.
func infix(operator string, level precedence, operands []*doc) *doc {
	if len(operands) == 1 {
		return operands[0]
	}
	items := make([]*doc, len(operands))
	for i, operand := range operands {
		items[i] = operand.atLeast(level)
	}
	d := group("", items, " "+operator+" ", "")
	d.level = level
	return d
}

func either(operands ...*doc) *doc { return infix("or", orLevel, operands) }
func both(operands ...*doc) *doc   { return infix("and", andLevel, operands) }

func negated(d *doc) *doc {
	d = prefixed("not ", d.atLeast(atomicLevel))
	d.level = notLevel
	return d
}

// atLeast adds the parentheses that a place of that level needs.
func (d *doc) atLeast(level precedence) *doc {
	if d.level >= level {
		return d
	}
	return group("(", []*doc{d}, ", ", ")")
}

func (d *doc) String() string {
	var w layout
	w.write(d, 0)
	return w.String()
}

// layout writes docs within a width. Zero means one line.
type layout struct {
	strings.Builder
	width, column int
	// dense puts as many fields on a line as fit.
	dense bool
}

func (w *layout) text(text string) {
	w.WriteString(text)
	w.column += utf8.RuneCountInString(text)
}

func (w *layout) newline(indent int) {
	w.WriteByte('\n')
	w.column = 0
	w.text(strings.Repeat(" ", indent))
}

func (w *layout) hasRoom(width int) bool { return w.width == 0 || w.column+width < w.width }

// write breaks lines only inside brackets, after a comma or before an operator,
// where an annotation goes on.
func (w *layout) write(d *doc, indent int) {
	fits := w.hasRoom(d.width)
	bracketed := !fits && d.closing != "" && len(d.items) > 0 && (len(d.items) > 1 || !d.items[0].hugs()) && !d.isTagged()
	w.text(d.open)
	inner := indent
	if bracketed {
		inner += 2
		w.newline(inner)
	}
	broken := false // says that the item before took several lines
	for i, item := range d.items {
		shares := !broken && w.hasRoom(len(d.separator)+item.width)
		switch {
		case i == 0:
		case fits || d.role == chainRole || d.isTagged(), shares && w.packs(d, item):
			w.text(d.separator)
		case d.role == arrowRole:
			w.newline(inner)
			w.text("-> ")
		case bracketed || d.separator == ", ":
			if w.text(strings.TrimRight(d.separator, " ")); d.role == boundsRole {
				inner = indent + 2
			}
			w.newline(inner)
		default:
			inner = indent + 2
			w.newline(inner)
			w.text(strings.TrimLeft(d.separator, " "))
		}
		start := w.Len()
		w.write(item, inner)
		broken = strings.Contains(w.String()[start:], "\n") && d.level != orLevel
	}
	if bracketed {
		w.newline(indent)
	}
	w.text(d.closing)
}

// packs reports whether an item that has room on the current line stays there.
func (w *layout) packs(d, item *doc) bool {
	switch d.role {
	case mapRole:
		return w.dense
	case overloadsRole, arrowRole:
		return false
	case parametersRole, boundsRole:
		return true
	default:
		return w.dense || d.closing == "" && item.width < w.width/2
	}
}

// hugs reports whether a doc ends in brackets of its own, which those around it can share lines with.
func (d *doc) hugs() bool {
	return d.closing != "" || d.role == chainRole && d.items[len(d.items)-1].hugs()
}

// isTagged recognises a tuple such as {:ok, %<...>}, which breaks inside its last element.
func (d *doc) isTagged() bool {
	return d.open == "{" && len(d.items) == 2 && d.items[0].width <= smallMap && d.items[1].hugs()
}
