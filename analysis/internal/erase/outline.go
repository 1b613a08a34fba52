package erase

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

type function struct {
	name  names.Name
	arity int
}

// role says what a statement is to the module that holds it.
type role uint8

const (
	expression  role = iota
	declaration      // of the dialect
	definition       // of a function
	macro            // a definition that only a local call can reach
	module
	directive // whatever else belongs in a module's body
)

var roles = map[string]role{
	"def": definition, "defp": definition, "defdelegate": definition,
	"defmacro": macro, "defmacrop": macro, "defguard": macro, "defguardp": macro,
	"defmodule": module, "defprotocol": module, "defimpl": module,
	"alias": directive, "import": directive, "require": directive, "use": directive,
}

func roleOf(item syntax.Item) role {
	root := item.Tree.Root()
	switch kind := root.Kind(); {
	case kind == syntax.TypeDeclaration || kind == syntax.Signature:
		return declaration
	case kind == syntax.Call && roles[root.Name().String()] != expression:
		return roles[root.Name().String()]
	case item.Container || kind == syntax.Attribute && root.Len() > 0:
		return directive
	}
	return expression
}

// outline lists what one module, or the top level, defines.
type outline struct {
	functions map[function]role
	// assumed has the signatures that no clause implements, by offset.
	assumed map[int]function
	// inner has the functions of the modules inside, which `import` may bring in.
	inner   map[function]bool
	modules map[int]*outline // by offset
	imports bool
}

func outlineOf(items []syntax.Item) *outline {
	o := &outline{map[function]role{}, map[int]function{}, map[function]bool{}, map[int]*outline{}, false}
	o.add(items)
	for offset, declared := range o.assumed {
		if o.functions[declared] != expression {
			delete(o.assumed, offset)
		}
	}
	for _, declared := range o.assumed {
		o.functions[declared] = definition
	}
	return o
}

func (o *outline) add(items []syntax.Item) {
	for i, item := range items {
		root := item.Tree.Root()
		switch kind := roleOf(item); kind {
		case definition, macro:
			o.addClause(root, kind)
		case declaration:
			if root.Kind() == syntax.Signature && root.Name() != 0 && !definesNext(items[i+1:], root.Name()) {
				o.assumed[item.Start] = function{root.Name(), arityOf(root.At(1))}
			}
		case module:
			o.addModule(item)
		default:
			o.imports = o.imports || root.Kind() == syntax.Call && root.Name() == importName
			o.add(item.Body)
		}
	}
}

func (o *outline) addClause(clause syntax.Node, kind role) {
	head := headOf(clause)
	arity := head.Arguments().Len()
	o.functions[function{head.Name(), arity}] = kind
	for param := range head.Arguments().Values() {
		if param.IsOp(syntax.OpDefault) {
			arity--
			o.functions[function{head.Name(), arity}] = kind
		}
	}
}

func (o *outline) addModule(item syntax.Item) {
	inner := outlineOf(item.Body)
	o.modules[item.Start] = inner
	o.imports = o.imports || inner.imports
	for defined := range inner.functions {
		o.inner[defined] = true
	}
	for defined := range inner.inner {
		o.inner[defined] = true
	}
}

var importName = names.Of("import")

// headOf returns a definition's first argument without its guard.
func headOf(clause syntax.Node) syntax.Node {
	head := clause.Arguments().At(0)
	for head.IsOp(syntax.OpWhen) {
		head = head.At(0)
	}
	return head
}

// definesNext reports whether the first item is a clause of that name.
func definesNext(items []syntax.Item, name names.Name) bool {
	if len(items) == 0 || roleOf(items[0]) != definition {
		return false
	}
	head := headOf(items[0].Tree.Root())
	return head.Name() == name
}

// arityOf gives the number of parameters in a signature; a constant has none.
func arityOf(t syntax.Node) int {
	for t.Kind() == syntax.ForAll || t.IsOp(syntax.OpAnd) {
		t = t.At(0)
	}
	if t.Kind() == syntax.Clauses {
		return t.At(0).At(0).Len()
	}
	return 0
}
