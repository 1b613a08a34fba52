package query

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Compute runs type operations under a fresh budget. Past the budget it gives
// up quietly: a feature then offers less, and diagnostics say why.
func (q *Query) Compute(operations func(*kinds.Context)) {
	defer func() {
		if failure := recover(); failure != nil && !types.IsTooComplex(failure) {
			panic(failure)
		}
	}()
	q.algebra.Refill()
	operations(q.algebra)
}

// Cut marks what was left out of a printed type.
const Cut = kinds.Cut

// Show prints a type.
func (q *Query) Show(t *types.Type, style kinds.Style) string {
	text := Cut
	q.Compute(func(c *kinds.Context) { text = c.Show(t, style) })
	return text
}

// Names returns the names that a scope has for types and modules.
func (q *Query) Names(scope *declare.Scope) *engine.Vocabulary {
	vocabulary := q.Engine.Vocabulary(q.View(scope.Module.File), scope)
	vocabulary.Aliased = true
	return vocabulary
}

// Brief prints a type for a reader, on one line of about that length. fn is the function that has the type, or nil.
func (q *Query) Brief(t *types.Type, scope *declare.Scope, fn *declare.Function, length int) string {
	style := q.Names(scope).Style(fn)
	style.Informal, style.Width = true, length+1
	text := Cut
	q.Compute(func(c *kinds.Context) { text, _ = c.Summarise(t, style, 1, 1) })
	return strings.Join(strings.Fields(text), " ")
}

// Records returns the shapes that a value may have if it is a map.
func (q *Query) Records(t *types.Type) (records []*types.Record) {
	if t != nil {
		q.Compute(func(c *kinds.Context) { records = c.Records(Known(c, t)) })
	}
	return records
}

// Known returns what is known of a value: its type without plain dynamic, and
// with variables and bounded dynamic replaced by their bounds.
func Known(c *kinds.Context, t *types.Type) *types.Type {
	known := t.Static()
	if bound := t.DynamicBound(); bound != nil && !c.Subtype(types.Map, bound) {
		known = c.Union(known, bound)
	}
	for _, line := range t.Lines() {
		if upper := c.Intersect(c.Upper(types.SymbolType(line.Symbol)), c.Upper(line.Within)); !c.Subtype(types.Map, upper) {
			known = c.Union(known, upper)
		}
	}
	return known
}

// Structs returns the structs that a value may be, and whether it can be no other map.
func (q *Query) Structs(t *types.Type) (modules []names.Name, only bool) {
	only = true
	for _, record := range q.Records(t) {
		if module, ok := record.Struct(); !ok {
			only = false
		} else if !slices.Contains(modules, module) {
			modules = append(modules, module)
		}
	}
	return modules, only && len(modules) > 0
}

// Join returns the union of two types, either of which may be nil.
func (q *Query) Join(a, b *types.Type) *types.Type {
	if a == nil || a == b {
		return b
	}
	if b != nil {
		q.Compute(func(c *kinds.Context) { a = c.Join(a, b) })
	}
	return a
}

// Has reports whether a record names a key that may be present.
func Has(record *types.Record, key types.Key) bool {
	field, named := record.Field(key)
	return named && !field.Type.IsNone()
}

// ShapePlace returns where a shape is declared: the name of the macro that
// defines its struct, or the map type that holds its fields.
func (q *Query) ShapePlace(from *declare.File, record *types.Record) (Place, bool) {
	if name, ok := record.Struct(); ok {
		module := q.View(from).Module(name)
		if module == nil {
			return Place{}, false
		}
		call := q.View(module.File).StructCall(module)
		return Place{call.Statement, call.Node.At(0)}, call.Statement != nil
	}
	for _, field := range record.Fields() {
		for _, origin := range field.Origins.All() {
			if place, ok := q.Locate(origin); ok && place.InType() {
				entry, inMap := place.Entry()
				return place.To(entry.Map), inMap
			}
		}
	}
	return Place{}, false
}
