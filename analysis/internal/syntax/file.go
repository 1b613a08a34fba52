// Package syntax turns source text into plain Go syntax trees. It is the only
// package that touches tree-sitter.
package syntax

// File is a parsed file. It never changes; an edit makes a new one, which
// shares the trees of the statements that the edit left alone.
type File struct {
	Text string
	Language
	Items    []Item
	Problems []Problem
	Ignores  []Ignore
	// looseEnds are where a line stops at an operator or a comma, and the next is not indented to go on.
	looseEnds []int
}

// Item is one statement of a file or of a container, annotations included.
//
// A container is a defmodule, a defimpl or a defprotocol, or any other
// statement-level call, except def and its kin and quote, whose do-blocks hold
// a definition or a container (`if cond do def ... end`), or a `describe`.
// Its Tree is the call without those blocks, and Body has their statements.
type Item struct {
	Start, End int // byte offsets in the file
	Tree       *Tree
	Container  bool
	Body       []Item
}

// Problem is a syntax error, or a limit that the text went past.
type Problem struct {
	Start, End int
	Message    string
	Limit      bool // report it as too-complex
}
