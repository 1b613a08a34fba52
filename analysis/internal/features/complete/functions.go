package complete

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/manual"
	"mapls/analysis/internal/names"
)

var (
	kernel = names.Module("Kernel")
	// builtins are the functions that every .exm file has.
	builtins = map[string]int{"extend": 3, "modify": 3, "remove": 2, "rename": 3}
)

// local returns the functions that an .exm file can call without an import.
func (c *cursor) local(scope *declare.Scope) (items []Item) {
	for _, module := range slices.Compact([]*declare.Module{scope.Module, c.file.Modules[0]}) {
		for _, fn := range module.Functions {
			if isNamed(fn) {
				items = append(items, c.defined(scope, fn))
			}
		}
	}
	for name, arity := range builtins {
		items = append(items, c.function(names.Of(name), arity))
	}
	for name, arity := range declare.KernelFunctions {
		macro := declare.Kernel(name, arity) > declare.BuiltinFunction
		if query.IsIdentifier(name.String()) && c.q.View(c.file).Admits(scope, kernel, name, arity, macro) {
			items = append(items, c.function(name, arity))
		}
	}
	return items
}

func isNamed(fn *declare.Function) bool {
	return fn.Name != 0 && fn.Kind != declare.Test && query.IsIdentifier(fn.Name.String())
}

// imported returns what the imports bring in. With all unset, it has only the functions of .exm files.
func (c *cursor) imported(scope *declare.Scope, all bool) (items []Item) {
	view := c.q.View(c.file)
	for _, module := range view.Imports(scope) {
		if module != kernel {
			items = append(items, c.public(scope, module, all, func(name names.Name, arity int, macro bool) bool {
				return view.Admits(scope, module, name, arity, macro)
			})...)
		}
	}
	return items
}

// exported returns what may follow a module's name and a dot.
func (c *cursor) exported(scope *declare.Scope, module names.Name, all bool) []Item {
	return c.public(scope, module, all, func(names.Name, int, bool) bool { return true })
}

func (c *cursor) public(scope *declare.Scope, name names.Name, all bool, wanted func(name names.Name, arity int, macro bool) bool) (items []Item) {
	module := c.q.View(c.file).Module(name)
	if !all && !query.InDialect(module) {
		return nil
	}
	if query.IsStandard(module) {
		for _, listed := range manual.Installed()[name].Functions {
			if !query.IsIdentifier(listed.Name.String()) || !wanted(listed.Name, listed.Arity, false) {
				continue
			}
			item := c.function(listed.Name, listed.Arity)
			if module != nil && module.Function(listed.Name, listed.Arity) != nil {
				item = c.defined(scope, module.Function(listed.Name, listed.Arity))
			}
			item.Type, item.Doc = cmp.Or(item.Type, listed.Head), query.FirstParagraph(listed.Doc)
			items = append(items, item)
		}
	}
	if module == nil || len(items) > 0 {
		return items
	}
	for _, fn := range module.Functions {
		if !isNamed(fn) || fn.Private || strings.HasPrefix(fn.Name.String(), "__") || query.FunctionDoc(fn).Hidden && !c.q.Editable(module.File) {
			continue
		}
		if wanted(fn.Name, fn.Arity, fn.Kind == declare.Macro || fn.Kind == declare.Guard) {
			items = append(items, c.defined(scope, fn))
		}
	}
	return items
}

func (c *cursor) defined(scope *declare.Scope, fn *declare.Function) Item {
	item := c.function(fn.Name, fn.Arity)
	item.Doc = query.FirstParagraph(query.FunctionDoc(fn).Text)
	// Inferring every function of a module would hold the list up.
	if declared := c.q.View(fn.Module.File).Declared(fn); declared != nil {
		item.Type = c.q.Brief(declared.Type, scope, fn, detailLimit)
	}
	return item
}

func (c *cursor) function(name names.Name, arity int) Item {
	item := c.item(Function, name.String())
	item.Label += "/" + strconv.Itoa(arity)
	return item
}
