package types

import (
	"strings"
	"unicode/utf8"
)

// precedence says how tightly a printed type holds together.
type precedence uint8

const (
	orLevel precedence = iota
	andLevel
	operatorLevel
	notLevel
	atomicLevel
)

// doc is a printed type before its lines are broken: a text, then items
// between separators, then a closing text.
type doc struct {
	open, separator, closing string
	items                    []*doc
	level                    precedence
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

// write breaks lines only inside brackets or before an operator, where an
// annotation goes on.
func (w *layout) write(d *doc, indent int) {
	fits := w.width == 0 || w.column+d.width < w.width
	bracketed := d.closing != "" && len(d.items) > 0 && (len(d.items) > 1 || d.items[0].closing == "")
	w.text(d.open)
	for i, item := range d.items {
		inner := indent
		switch {
		case !fits && bracketed:
			if inner += 2; i > 0 {
				w.text(strings.TrimRight(d.separator, " "))
			}
			w.newline(inner)
		case i == 0:
		case fits || item.width < w.width/4 && w.column+len(d.separator)+item.width < w.width:
			w.text(d.separator)
		default:
			inner += 2
			w.newline(inner)
			w.text(strings.TrimLeft(d.separator, " "))
		}
		w.write(item, inner)
	}
	if !fits && bracketed {
		w.newline(indent)
	}
	w.text(d.closing)
}
