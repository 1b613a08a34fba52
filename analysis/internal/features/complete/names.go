package complete

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/syntax"
)

// names returns the variables, the functions and the modules that can be named at
// the cursor. In an Elixir file it has only those of .exm files.
func (c *cursor) names(statement *declare.Statement) []Item {
	scope, all := c.scopeHere(statement), c.file.Syntax.Dialect
	if qualifier := cmp.Or(c.qualifier(), c.erlangQualifier()); qualifier != "" {
		return append(c.exported(scope, c.q.ModuleNamed(c.file, scope, qualifier), all), c.modules(scope, all)...)
	}
	items := c.modules(scope, all)
	if startsAlias(c.text[c.start:c.offset]) || c.groupQualifier() != "" {
		return items
	}
	if items = append(items, c.imported(scope, all)...); all {
		items = slices.Concat(c.variables(statement), c.local(scope), items, c.reserved(reservedInCode))
	}
	return items
}

// scopeHere takes in the directives of the blocks around the cursor.
func (c *cursor) scopeHere(statement *declare.Statement) *declare.Scope {
	scope := query.ScopeBefore(c.file, c.offset)
	if scope != statement.Scope || statement.Function == nil {
		return scope
	}
	isCall := func(n syntax.Node) bool { return n.Kind() == syntax.Call && statement.Start+n.End() < c.start }
	for _, call := range query.FindIn([]*declare.Statement{statement}, isCall) {
		if after := scope.After(call.Node); after != scope && !c.outOfScope(call) {
			scope = after
		}
	}
	return scope
}

// erlangQualifier returns the atom before the dot that precedes the word, or "".
func (c *cursor) erlangQualifier() string {
	if !c.afterDot() {
		return ""
	}
	if start := query.WordStart(c.text, c.mark-1); start > 0 && start < c.mark-1 && c.text[start-1] == ':' {
		return c.text[start-1 : c.mark-1]
	}
	return ""
}

func (c *cursor) moduleNamed(scope *declare.Scope, alias string) *declare.Module {
	return c.q.View(c.file).Module(c.q.ModuleNamed(c.file, scope, alias))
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
			item.Type = c.q.Brief(t, place.Statement.Scope, nil, detailLimit)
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
