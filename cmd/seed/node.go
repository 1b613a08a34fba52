package main

import (
	"slices"

	sitter "github.com/smacker/go-tree-sitter"
)

// node is a node of the Elixir grammar. The zero node stands for none, and has no
// parts, so that a shape can be tested without a check at each step.
type node struct {
	raw   *sitter.Node
	above *node // the binding's own way up is slow
	file  []byte
}

func (n node) is(kind string) bool { return n.raw != nil && n.raw.Type() == kind }

func (n node) same(other node) bool {
	return n.raw != nil && other.raw != nil && n.raw.Equal(other.raw)
}

func (n node) text() string {
	if n.raw == nil {
		return ""
	}
	return n.raw.Content(n.file)
}

func (n node) parent() node {
	if n.above == nil {
		return node{}
	}
	return *n.above
}

func (n node) field(name string) node {
	if n.raw == nil {
		return node{}
	}
	return node{n.raw.ChildByFieldName(name), &n, n.file}
}

// children leaves out comments and punctuation.
func (n node) children() (children []node) {
	if n.raw == nil {
		return nil
	}
	for i := range int(n.raw.NamedChildCount()) {
		if child := (node{n.raw.NamedChild(i), &n, n.file}); !child.is("comment") {
			children = append(children, child)
		}
	}
	return children
}

func (n node) child(i int) node {
	if children := n.children(); i < len(children) {
		return children[i]
	}
	return node{}
}

// argument returns an argument of a call, not counting what a pipe gives it.
func (n node) argument(i int) node {
	if arguments := n.child(1); arguments.is("arguments") {
		return arguments.child(i)
	}
	return node{}
}

// isSideOf reports whether n is the "left" or the "right" side of an operator, or its "operand".
func (n node) isSideOf(side, operator string) bool {
	return n.parent().field("operator").text() == operator && n.parent().field(side).same(n)
}

func (n node) isFunctionClause() bool {
	return n.is("call") && n.field("target").is("identifier") && slices.Contains([]string{"def", "defp"}, n.field("target").text())
}
