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
	if !slices.ContainsFunc(items, e.needsModule) {
		e.statements(items, nil)
		return ""
	}
	first, last := slices.IndexFunc(items, e.needsWrapper), len(items)-1
	if !slices.ContainsFunc(items, func(item syntax.Item) bool { return roleOf(item) >= lexical }) {
		for !e.needsWrapper(items[last]) {
			last--
		}
	}
	for last > first && e.vanishes(items[last]) {
		last--
	}
	e.statements(items[:first], nil)
	e.insert(items[first].Start, "defmodule "+e.wrapper+" do ")
	if e.Typespec != nil {
		e.insert(items[first].Start, "@moduledoc false; ")
	}
	runs := e.wrapped(items[first : last+1])
	e.insert(items[last].End, " end")
	e.statements(items[last+1:], nil)
	if runs == 0 {
		return ""
	}
	return "\n" + e.wrapper + "." + runName(1) + "()\n"
}

// needsModule reports whether a statement of the top level cannot stay as it is.
func (e *eraser) needsModule(item syntax.Item) bool {
	if roleOf(item) == directive && item.Container {
		return slices.ContainsFunc(item.Body, func(inner syntax.Item) bool { return roleOf(inner) != expression && e.needsModule(inner) })
	}
	return roleOf(item) != lexical && e.needsWrapper(item)
}

func (e *eraser) needsWrapper(item syntax.Item) bool {
	return roleOf(item) != module && !e.vanishes(item)
}

// vanishes reports whether the item is a declaration that leaves no code.
func (e *eraser) vanishes(item syntax.Item) bool {
	return roleOf(item) == declaration && !LacksClauses(e.statementAt[item.Start])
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
			e.keepModuleNames(item)
			e.statements(items[i:i+1], nil)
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
		bound = e.walker(item).expression(item.Tree.Root(), bound)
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

// keepModuleNames keeps the wrapper out of the names of the modules inside it.
func (e *eraser) keepModuleNames(item syntax.Item) {
	root := item.Tree.Root()
	if roleOf(item) != module {
		for _, inner := range item.Body {
			e.keepModuleNames(inner)
		}
	} else if name := root.Arguments().At(0); root.Name() != defimplName && name.Kind() == syntax.Alias {
		if !strings.HasPrefix(name.Name().String(), names.ModulePrefix) {
			e.insert(item.Start+name.Start(), names.ModulePrefix)
		}
	}
}

// statements rewrites a run of statements of one module.
func (e *eraser) statements(items []syntax.Item, bound scope) {
	for _, item := range items {
		if e.statementAt[item.Start] == nil {
			continue // it is nested too deeply to have been outlined
		}
		w, root := e.walker(item), item.Tree.Root()
		switch roleOf(item) {
		case module:
		case definition:
			if w.names.Module.Name == 0 && root.Name() == defpName {
				e.replace(item.Start+root.At(0).Start(), item.Start+root.At(0).End(), "def")
			}
			w.definition(root)
		default:
			w.inMacro = true // the patterns of a container's clauses are in no tree
			bound = w.expression(root, bound)
			w.keepAliasesUsed(root)
		}
		e.statements(item.Body, bound)
	}
}
