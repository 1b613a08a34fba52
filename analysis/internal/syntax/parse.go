package syntax

import (
	"errors"
	"sync"
)

// MaxFileSize is the size in bytes of the largest file that is parsed.
const MaxFileSize = 16 << 20

type parser struct {
	builder
	elixir *reader
}

var parsers = sync.Pool{New: func() any { return &parser{elixir: newReader(elixirLanguage())} }}

// Parse parses a whole file. It is safe to call from many goroutines.
func Parse(text string, dialect bool) *File {
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	file := &File{Text: text, Dialect: dialect}
	raw, clean := p.elixir.read(text)
	if !clean {
		file.Problems = []Problem{{Message: "syntax error"}}
		return file
	}
	l := lowering{builder: &p.builder, rawTree: rawTree{text, raw}}
	file.Items = l.items(nil, 1, raw[0].next, 0, uint32(len(text)))
	file.Problems = l.problems
	settle(file.Items, text)
	return file
}
func settle(items []Item, text string) {
	for _, item := range items {
		item.Tree.Hash = hashText(text[item.Start:item.End])
		for i := range item.Tree.nodes {
			item.Tree.nodes[i].start -= uint32(item.Start)
			item.Tree.nodes[i].end -= uint32(item.Start)
		}
		settle(item.Body, text)
	}
}

// ParseOnly runs the bare tree-sitter parse.
func ParseOnly(text string) {
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	if tree := p.elixir.parse(text, nil); tree != nil {
		closeTree(tree)
	}
}

// ParseQuestion parses a type, `A <: B` or `A == B`.
func ParseQuestion(text string) (*Tree, error) { return nil, errors.ErrUnsupported }

// Document is an open file.
type Document struct {
	text    string
	dialect bool
}

// NewDocument opens a file.
func NewDocument(text string, dialect bool) *Document { return &Document{text, dialect} }

// Edit replaces the bytes from start to end.
func (d *Document) Edit(start, end int, replacement string) {
	d.text = d.text[:start] + replacement + d.text[end:]
}

// File parses the current text.
func (d *Document) File() *File { return Parse(d.text, d.dialect) }

// Close frees the document's trees.
func (d *Document) Close() {}
