package complete

import (
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
)

// builtins are the functions that every .exm file has.
var builtins = []string{"extend/3", "modify/3", "remove/2", "rename/3"}

// names returns the variables and the functions that can be named at the cursor.
func (c *cursor) names(statement *declare.Statement) []Item {
	scope := query.ScopeBefore(c.file, c.offset)
	if qualifier := c.qualifier(); qualifier != "" {
		return c.functions(c.moduleNamed(scope, qualifier), false)
	}
	items := slices.Concat(c.variables(statement), c.functions(scope.Module, true))
	if top := c.file.Modules[0]; top != scope.Module {
		items = append(items, c.functions(top, true)...)
	}
	for _, label := range builtins {
		items = append(items, c.function(label))
	}
	return items
}

func (c *cursor) moduleNamed(scope *declare.Scope, alias string) *declare.Module {
	if name := c.q.ModuleNamed(c.file, scope, alias); name != 0 {
		return c.q.View(c.file).Module(name)
	}
	return nil
}

func (c *cursor) functions(module *declare.Module, private bool) (items []Item) {
	if module == nil {
		return nil
	}
	for _, fn := range module.Functions {
		if fn.Name == 0 || fn.Kind == declare.Test || fn.Private && !private {
			continue
		}
		item := c.function(fn.Name.String() + "/" + strconv.Itoa(fn.Arity))
		// Inferring every function of a module would hold the list up.
		if declared := c.q.View(module.File).Declared(fn); declared != nil {
			item.Type = c.q.Show(declared.Type, kinds.Style{Module: module.Name, Limit: detailLimit})
		}
		items = append(items, item)
	}
	return items
}

func (c *cursor) function(label string) Item {
	item := c.item(Function, label)
	item.Text = label[:strings.LastIndexByte(label, '/')]
	return item
}

// variables returns those that are bound before the cursor, outside any clause
// or block that has ended.
func (c *cursor) variables(statement *declare.Statement) (items []Item) {
	fn := statement.Function
	if c.offset > statement.End && !statement.Tree.Broken {
		fn = query.ScopeBefore(c.file, c.offset).Module.Script
	}
	if fn == nil {
		return nil
	}
	visible := []*declare.Statement{statement}
	if fn.Kind == declare.Script {
		visible = symbols.ScriptStatements(fn)
	}
	trace := c.q.Trace(fn)
	binds := func(n syntax.Node) bool { return n.Kind() == syntax.Var && trace.Bindings[n] == n }
	for _, place := range slices.Backward(query.FindIn(visible, binds)) {
		name := place.Node.Name().String()
		if place.Location().End >= c.start || strings.HasPrefix(name, "_") || c.outOfScope(place) {
			continue
		}
		item := c.item(Variable, name)
		if t := trace.Types[place.Node]; t != nil {
			item.Type = c.q.Show(t, kinds.Style{Module: place.Module(), Limit: detailLimit})
		}
		items = append(items, item)
	}
	return items
}

func (c *cursor) outOfScope(variable query.Place) bool {
	return slices.ContainsFunc(variable.Ancestors(), func(around syntax.Node) bool {
		hasBlock := around.Kind() == syntax.Tuple && around.At(0).Has(syntax.Member) ||
			around.Kind() == syntax.Call && around.Arguments().Last().Entry(query.Do).Kind() != syntax.Missing
		ended := variable.To(around).Location().End < len(c.before())
		return ended && (hasBlock || around.Kind() == syntax.Clause)
	})
}
