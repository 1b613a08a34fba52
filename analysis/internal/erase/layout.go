package erase

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// topLevel wraps the top level in a module, and returns the code that starts it.
//
// Modules at either end of the file stay outside the wrapper, so that they and
// the top level can use one another at compile time, in source order.
func (e *eraser) topLevel() (start string) {
	items := e.file.Items
	first := slices.IndexFunc(items, e.needsWrapper)
	if first < 0 {
		e.statements(items, e.outline)
		return ""
	}
	last := len(items) - 1
	if !slices.ContainsFunc(items, func(item syntax.Item) bool { return roleOf(item) == directive }) {
		for !e.needsWrapper(items[last]) {
			last--
		}
	}
	for last > first && e.vanishes(items[last]) {
		last--
	}
	e.statements(items[:first], e.outline)
	e.insert(items[first].Start, "defmodule "+e.wrapper+" do ")
	runs := e.wrapped(items[first : last+1])
	e.insert(items[last].End, " end")
	e.statements(items[last+1:], e.outline)
	if runs == 0 {
		return ""
	}
	return "\n" + e.wrapper + "." + runName(1) + "()\n"
}

func (e *eraser) needsWrapper(item syntax.Item) bool {
	return roleOf(item) != module && !e.vanishes(item)
}

// vanishes reports whether the item is a declaration that leaves no code.
func (e *eraser) vanishes(item syntax.Item) bool {
	_, assumed := e.outline.assumed[item.Start]
	return roleOf(item) == declaration && !assumed
}

// wrapped rewrites the wrapper's body. Each run of expressions becomes a
// function that ends by calling the next. It returns their number.
func (e *eraser) wrapped(items []syntax.Item) (runs int) {
	var bound scope
	lastUse := lastUses(items)
	previous := -1 // the last expression so far
	interrupted := true
	for i, item := range items {
		if roleOf(item) != expression {
			interrupted = interrupted || !e.vanishes(item)
			e.wrappedStatement(item)
			continue
		}
		if interrupted {
			runs++
			call := runName(runs) + "(" + live(bound, lastUse, i) + ")"
			if previous >= 0 {
				e.insert(items[previous].End, "; "+call+" end")
			}
			e.insert(item.Start, "def "+call+" do ")
		}
		previous, interrupted = i, false
		bound = e.walker(item, e.outline).expression(item.Tree.Root(), bound)
	}
	if previous >= 0 {
		e.insert(items[previous].End, " end")
	}
	return runs
}

func runName(n int) string { return fmt.Sprintf("__run_%d__", n) }

// lastUses gives, for each variable, the last expression that mentions it.
func lastUses(items []syntax.Item) map[names.Name]int {
	uses := map[names.Name]int{}
	for i, item := range items {
		if roleOf(item) != expression {
			continue
		}
		for n := range item.Tree.All() {
			if n.Kind() == syntax.Var {
				uses[n.Name()] = i
			}
		}
	}
	return uses
}

// live lists the variables that the item at index from, or a later one, may read.
func live(bound scope, lastUse map[names.Name]int, from int) string {
	var variables []string
	for _, name := range bound {
		if lastUse[name] >= from {
			variables = append(variables, name.String())
		}
	}
	slices.Sort(variables)
	// A function takes at most 255 arguments, and a tuple far more.
	if len(variables) > 200 {
		return "{" + strings.Join(variables, ", ") + "}"
	}
	return strings.Join(variables, ", ")
}

// wrappedStatement keeps the wrapper out of the names of the modules inside it.
func (e *eraser) wrappedStatement(item syntax.Item) {
	root := item.Tree.Root()
	if name := root.Arguments().At(0); roleOf(item) == module && root.Name() != defimplName && name.Kind() == syntax.Alias {
		if !strings.HasPrefix(name.Name().String(), names.ModulePrefix) {
			e.insert(item.Start+name.Start(), names.ModulePrefix)
		}
	}
	e.statements([]syntax.Item{item}, e.outline)
}

var defimplName, defpName = names.Of("defimpl"), names.Of("defp")

// statements rewrites statements of the module that the outline describes.
func (e *eraser) statements(items []syntax.Item, own *outline) {
	var bound scope
	for _, item := range items {
		root := item.Tree.Root()
		declared, assumed := own.assumed[item.Start]
		switch kind := roleOf(item); {
		case assumed:
			e.replace(item.Start, item.End, stub(declared))
		case kind == module:
			e.statements(item.Body, own.modules[item.Start])
		case kind == definition || kind == macro:
			if own == e.outline && root.Name() == defpName {
				e.replace(item.Start+root.At(0).Start(), item.Start+root.At(0).End(), "def")
			}
			e.walker(item, own).definition(root)
		default:
			bound = e.walker(item, own).expression(root, bound)
			e.statements(item.Body, own)
		}
	}
}

// stub defines a declaration that has no body.
func stub(declared function) string {
	params := strings.TrimSuffix(strings.Repeat("_, ", declared.arity), ", ")
	return fmt.Sprintf(`def %s(%s), do: raise("%[1]s/%[3]d is declared without a body")`, declared.name, params, declared.arity)
}
