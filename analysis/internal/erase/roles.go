package erase

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// role says what a statement is to the module that holds it.
type role uint8

const (
	expression  role = iota
	declaration      // of the dialect
	definition       // of a function or a macro
	module
	lexical   // an alias, an import or a require
	directive // whatever else belongs in a module's body
)

var roles = map[string]role{
	"def": definition, "defp": definition, "defdelegate": definition,
	"defmacro": definition, "defmacrop": definition, "defguard": definition, "defguardp": definition,
	"defmodule": module, "defprotocol": module, "defimpl": module,
	"alias": lexical, "import": lexical, "require": lexical, "use": directive,
}

var defimplName, defpName = names.Of("defimpl"), names.Of("defp")

func roleOf(item syntax.Item) role {
	root := item.Tree.Root()
	switch kind := root.Kind(); {
	case root.IsAnnotation():
		return declaration
	case kind == syntax.Call && roles[root.Name().String()] != expression:
		return roles[root.Name().String()]
	case item.Container || kind == syntax.Attribute && root.Len() > 0:
		return directive
	}
	return expression
}

// headOf returns a definition's first argument without its guard.
func headOf(clause syntax.Node) syntax.Node {
	head := clause.Arguments().At(0)
	for head.IsOp(syntax.OpWhen) {
		head = head.At(0)
	}
	return head
}
