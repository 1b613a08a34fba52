// Package complete offers what may be typed at a place: the keys of a map, the
// names of types in an annotation, and the variables, functions and modules that
// no other server knows of.
//
// Code is seldom whole while it is typed, so the text before the cursor says
// what kind of place it is. A copy of the statement, finished with a stand-in
// key, is then checked to learn which map is meant.
package complete

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
)

// Kind says what an item is.
type Kind string

// The kinds of item.
const (
	Field    Kind = "field"
	Type     Kind = "type"
	Variable Kind = "variable"
	Function Kind = "function"
	Module   Kind = "module"
	Keyword  Kind = "keyword"
)

// Item is one thing that may be typed.
type Item struct {
	Label string
	Kind  Kind
	// Type is the printed type, or empty.
	Type string
	// Doc is the first paragraph of its documentation, in Markdown.
	Doc string
	// Optional marks a key that the map may lack.
	Optional bool
	// Text replaces the bytes from Start to End.
	Start, End int
	Text       string
}

// detailLimit is the length in bytes of the longest type beside an item.
const detailLimit = 80

// cursor is a place where a word is being typed.
type cursor struct {
	q      *query.Query
	file   *declare.File
	text   string
	offset int
	// The word runs from start to end. mark is start, or the colon or quote before it.
	mark, start, end int
	// open holds the brackets around mark, outermost first.
	open []query.Bracket
	// inTemplate says that `@name` is an assign.
	inTemplate bool
	// dependencies lists the aliases of the dependencies' modules.
	dependencies func() []string
}

// At returns the items for an offset, keys that are always there first.
func At(q *query.Query, file *declare.File, offset int, dependencies func() []string) []Item {
	c := newCursor(q, file, offset)
	c.dependencies = dependencies
	var items []Item
	statement := query.StatementBefore(file, offset)
	switch annotation := c.annotationIn(statement); {
	case statement == nil:
		return nil
	case annotation != nil:
		items = c.inAnnotation(annotation)
	case c.inside().InText():
		items = c.words(statement)
	default:
		var keysOnly bool
		if items, keysOnly = c.keys(statement); !keysOnly {
			items = append(items, c.names(statement)...)
		}
	}
	slices.SortStableFunc(items, func(a, b Item) int { return cmp.Or(a.rank()-b.rank(), cmp.Compare(a.Label, b.Label)) })
	return slices.CompactFunc(items, func(a, b Item) bool { return a.Label == b.Label && a.Kind == b.Kind && a.Text == b.Text })
}

func (i Item) rank() int {
	rank := 2 * slices.Index([]Kind{Field, Variable, Type, Function, Module, Keyword}, i.Kind)
	if i.Optional {
		rank++
	}
	return rank
}

func newCursor(q *query.Query, file *declare.File, offset int) *cursor {
	text := file.Syntax.Text
	c := &cursor{q: q, file: file, text: text, offset: offset, start: query.WordStart(text, offset), end: query.WordEnd(text, offset)}
	c.mark, c.open = c.start, query.BracketsAt(file, c.start)
	_, c.inTemplate = query.TemplateAt(file, c.start)
	if quote := c.inside(); quote.Closer == `"` && text[quote.Offset] == '"' && quote.Offset >= query.LineStart(text, offset) {
		// The word is all that stands between the quotes.
		c.mark, c.start, c.open = quote.Offset, quote.Offset+1, c.open[:len(c.open)-1]
		if length := strings.IndexByte(text[offset:query.LineEnd(text, offset)], '"'); length >= 0 && !strings.ContainsAny(text[offset:offset+length], ",)]}") {
			c.end = offset + length + 1
		}
	}
	if strings.HasSuffix(text[:c.mark], ":") && !strings.HasSuffix(text[:c.mark], "::") && query.WordStart(text, c.mark-1) == c.mark-1 {
		c.mark--
	}
	return c
}

// inside returns the innermost open bracket, or the zero Bracket.
func (c *cursor) inside() query.Bracket {
	if len(c.open) == 0 {
		return query.Bracket{}
	}
	return c.open[len(c.open)-1]
}

// before returns the text up to the word, without the blanks and comment lines at its end.
func (c *cursor) before() string {
	text := strings.TrimRight(c.text[:c.mark], " \t\r\n")
	for len(text) < query.LineStart(c.text, c.mark) {
		open := query.OpenBrackets(text, query.LineStart(text, len(text)), len(text))
		if len(open) == 0 || open[len(open)-1].Closer != "\n" {
			break
		}
		text = strings.TrimRight(text[:open[len(open)-1].Offset], " \t\r\n")
	}
	return text
}

// afterDot reports whether a single dot comes just before the word.
func (c *cursor) afterDot() bool {
	return strings.HasSuffix(c.text[:c.mark], ".") && !strings.HasSuffix(c.text[:c.mark], "..")
}

// afterAt reports whether the word is the name of an assign.
func (c *cursor) afterAt() bool { return c.inTemplate && strings.HasSuffix(c.text[:c.mark], "@") }

// qualifier returns the alias before the dot that precedes the word, or "".
func (c *cursor) qualifier() string {
	if !c.afterDot() {
		return ""
	}
	return aliasEndingAt(c.text, c.mark-1)
}

// aliasEndingAt returns the dotted module name that ends at an offset, or "".
func aliasEndingAt(text string, end int) string {
	start := end
	for at := end; ; at-- {
		word := text[query.WordStart(text, at):at]
		if word == "" || word != "__MODULE__" && (word[0] < 'A' || word[0] > 'Z') {
			break
		}
		if at -= len(word); at == 0 || text[at-1] != '.' {
			return text[at:end]
		}
		start = at
	}
	return text[start:end]
}

func (c *cursor) item(kind Kind, label string) Item {
	return Item{Label: label, Kind: kind, Start: c.start, End: c.end, Text: label}
}
