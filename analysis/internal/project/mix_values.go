package project

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/syntax"
)

// atom returns the one atom that an expression can be, or "".
func (c *mixCode) atom(t term) string {
	switch values := c.values(t); {
	case len(values) != 1:
	case values[0].Kind() == syntax.Atom:
		return values[0].Name().String()
	case values[0].callee() == "Mix.env":
		return c.env
	}
	return ""
}

// elements returns what a list may hold, with nested lists flattened. A part
// that is not understood comes back as one element.
func (c *mixCode) elements(list term) (elements []term) {
	for _, value := range c.values(list) {
		var parts syntax.Nodes
		switch {
		case value.Kind() == syntax.List, value.IsOp(syntax.OpAppend):
			parts = value.Children()
		case slices.Contains(listJoiners, value.callee()):
			parts = value.Arguments()
		case slices.Contains(listFilters, value.callee()):
			parts = value.Arguments().Until(1)
		default:
			elements = append(elements, value)
		}
		for part := range parts.Values() {
			elements = append(elements, c.elements(term{part, value.scope})...)
		}
	}
	return elements
}

var (
	listJoiners = []string{"Enum.concat", "Keyword.merge", "Kernel.++", "List.flatten", "List.wrap"}
	listFilters = []string{"Enum.filter", "Enum.reject", "Enum.sort", "Enum.uniq", "Keyword.put", "Keyword.put_new"}
)

// option returns the values that some entries of a keyword list give to a key.
func option(entries []term, key string) (values []term) {
	for _, entry := range entries {
		if entry.Kind() == syntax.Tuple && entry.At(0).Kind() == syntax.Atom && entry.At(0).Name().String() == key {
			values = append(values, entry.at(1))
		}
	}
	return values
}

// paths returns the strings in some expressions or lists, and whether it understood them all.
func (c *mixCode) paths(terms ...term) (paths []string, understood bool) {
	understood = true
	for _, t := range terms {
		for _, element := range c.elements(t) {
			if element.Kind() == syntax.Sigil && strings.EqualFold(element.Name().String(), "w") && element.At(0).Name() != 0 {
				paths = append(paths, strings.Fields(element.At(0).Name().String())...)
			} else if path := c.spell(element); path != "" {
				paths = append(paths, path)
			} else {
				understood = false
			}
		}
	}
	return paths, understood
}

// path returns the first string that some expressions may be, or "".
func (c *mixCode) path(terms ...term) string {
	if paths, _ := c.paths(terms...); len(paths) > 0 {
		return paths[0]
	}
	return ""
}

var interpolation = regexp.MustCompile(`#\{[^{}]*\}`)

// maxPathSize keeps strings that double each other from filling the memory.
const maxPathSize = 4096

// spell computes a string, or gives "". Mix runs in the folder of mix.exs, so
// a path stays relative to that.
func (c *mixCode) spell(t term) string {
	switch callee := t.callee(); {
	case t.Kind() == syntax.String && t.Len() == 0:
		return t.Name().String()
	case t.Kind() == syntax.String:
		return c.combine(t, t.Children(), func(pieces []string) string { return c.interpolate(t, pieces) })
	case t.Kind() == syntax.Var && t.Name().String() == "__DIR__", callee == "File.cwd!":
		return "."
	case t.IsOp(syntax.OpConcat):
		return c.combine(t, t.Children(), func(pieces []string) string { return strings.Join(pieces, "") })
	case callee == "Path.join":
		parts := t.Arguments()
		if parts.Len() == 1 && parts.At(0).Kind() == syntax.List {
			parts = parts.At(0).Children()
		}
		return c.combine(t, parts, func(pieces []string) string { return filepath.Join(pieces...) })
	case callee == "Path.expand" || callee == "Path.absname":
		return c.combine(t, t.Arguments(), func(pieces []string) string { return resolvePath(filepath.Join(pieces[1:]...), pieces[0]) })
	}
	return ""
}

// combine makes one string of several, if they are all known. An atom counts as its text.
func (c *mixCode) combine(parent term, parts syntax.Nodes, join func([]string) string) string {
	var pieces []string
	for part := range parts.Values() {
		piece := c.path(term{part, parent.scope})
		if piece == "" {
			piece = c.atom(term{part, parent.scope})
		}
		if piece == "" || len(piece) > maxPathSize {
			return ""
		}
		pieces = append(pieces, piece)
	}
	if len(pieces) == 0 {
		return ""
	}
	return join(pieces)
}

// interpolate reads the source, since a tree keeps none of such a string's text.
func (c *mixCode) interpolate(t term, pieces []string) string {
	source := c.texts[t.Tree()]
	between := interpolation.Split(strings.Trim(source[min(t.Start(), len(source)):min(t.End(), len(source))], `"`), -1)
	if len(between) != len(pieces)+1 {
		return ""
	}
	text := between[0]
	for i, piece := range pieces {
		text += piece + between[i+1]
	}
	return text
}
