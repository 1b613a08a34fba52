package main

import (
	"regexp"
	"slices"
)

// siteKind is one way to use a key.
type siteKind struct {
	name string
	// keyAt returns the key if a node is such a use, or else the zero node.
	keyAt func(node) node
	// inMarkup finds the key in a template, for a kind that has no keyAt.
	inMarkup *regexp.Regexp
}

// siteKinds are scored apart. A new kind needs only a line here.
var siteKinds = []siteKind{
	{name: "read", keyAt: dotRead},
	{name: "pattern", keyAt: headPatternKey},
	{name: "lookup", keyAt: lookupKey},
	{name: "assign", inMarkup: assignRead},
	{name: "template", inMarkup: assignField},
}

func siteKindNames() (names []string) {
	for _, kind := range siteKinds {
		names = append(names, kind.name)
	}
	return names
}

// dotRead finds `user.name`, but none of the ways to name a function with a dot.
func dotRead(n node) node {
	if !n.is("call") || !n.field("target").is("dot") || len(n.children()) > 1 {
		return node{}
	}
	receiver := n.field("target").field("left")
	isModule := receiver.is("alias") || receiver.is("atom") || receiver.is("quoted_atom") || receiver.is("dot") ||
		receiver.text() == "__MODULE__"
	// In `& &1.total / 2` the slash divides.
	isCaptured := n.isSideOf("left", "/") && n.parent().isSideOf("operand", "&") && n.text()[0] != '&'
	if isModule || isCaptured || n.isSideOf("right", "|>") {
		return node{}
	}
	return n.field("target").field("right")
}

// headPatternKey finds the key in `def f(%{name: name})`. It leaves out a struct's,
// because the compiler refuses a wrong one.
func headPatternKey(n node) node {
	key, content := mapKey(n), n.parent()
	if content.is("keywords") {
		content = content.parent()
	}
	if key.raw == nil || content.parent().child(0).is("struct") {
		return node{}
	}
	for ; n.raw != nil && !n.isSideOf("right", `\\`) && !n.isSideOf("right", "when"); n = n.parent() {
		if owner := n.parent().parent(); owner.isFunctionClause() && owner.argument(0).same(n) {
			return key
		}
	}
	return node{}
}

// mapKey finds the key of an entry in a map or a struct.
func mapKey(n node) node {
	switch {
	case n.is("pair") && n.parent().parent().is("map_content"):
		return n.field("key")
	case n.is("binary_operator") && n.parent().is("map_content") && n.field("operator").text() == "=>":
		return atom(n.field("left"))
	}
	return node{}
}

// lookupKey finds the key in `user[:name]`, `Map.get(user, :name)` and `user |> Map.fetch(:name)`.
func lookupKey(n node) node {
	switch {
	case n.is("access_call"):
		return atom(n.field("key"))
	case !n.is("call") || !slices.Contains([]string{"Map.get", "Map.fetch", "Map.fetch!"}, n.field("target").text()):
		return node{}
	case n.isSideOf("right", "|>"):
		return atom(n.argument(0))
	}
	return atom(n.argument(1))
}

func atom(n node) node {
	if n.is("atom") {
		return n
	}
	return node{}
}
