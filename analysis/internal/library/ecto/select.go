package ecto

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	nameMap    = names.Of("map")
	nameStruct = names.Of("struct")
)

// selection notes what a select makes of each row. The first binding alone, or some of its fields, is still the struct.
func (b *builder) selection(n syntax.Node) {
	if words, complete := b.Words(n); complete && len(words) > 0 && n.Kind() != syntax.Atom {
		nameAll(b, n, b.source, library.Passes)
	} else if len(b.bindings) == 0 || n.Kind() != syntax.Var || n.Name() != b.bindings[0].name || b.bindings[0].row != b.source {
		b.change(selectKey, b.selected(n))
	}
}

// writtenSelect returns the expression that a call of `from` or `select` selects, or Missing.
func writtenSelect(query syntax.Node) syntax.Node {
	if query.Name() == nameSelect {
		return query.Arguments().Last()
	}
	return query.Arguments().Last().Entry(nameSelect)
}

// selected returns the value of an expression of a select. A join may find no row, and a
// column may be null, so what a field holds is never certain.
func (b *builder) selected(n syntax.Node) *types.Type {
	switch t := b.Types(); {
	case b.rowOf(n) != nil:
		return types.DynamicOf(t.Upper(b.rowOf(n)))
	case b.values[n] != nil && b.values[n].HoldsMaps():
		return types.DynamicOf(t.Upper(b.values[n]))
	case n.Kind() == syntax.Tuple:
		elements := make([]*types.Type, n.Len())
		for i := range elements {
			elements[i] = b.selected(n.At(i))
		}
		return types.TupleOf(elements...)
	case n.Kind() == syntax.Map:
		return b.selectedMap(n)
	case n.Kind() == syntax.Struct && declared(t, b.Module(n.At(0))) != nil:
		row := declared(t, b.Module(n.At(0)))
		nameEntries(b, n.At(1), row, library.Raises)
		return row
	case n.Kind() == syntax.MapUpdate && b.rowOf(n.At(0)) != nil:
		for pair := range n.Children().From(1).Values() {
			nameAll(b, pair.At(0), b.rowOf(n.At(0)), library.Passes)
		}
	case n.Kind() == syntax.Call && (n.Name() == nameMap || n.Name() == nameStruct) && b.rowOf(n.At(1)) != nil:
		nameAll(b, n.At(2), b.rowOf(n.At(1)), library.Passes)
		return b.selectedFields(n)
	}
	return types.Dynamic
}

func (b *builder) selectedMap(n syntax.Node) *types.Type {
	var fields []types.Field
	for pair := range n.Children().Values() {
		if key := pair.At(0); pair.Kind() != syntax.Pair || key.Name() == 0 || key.Kind() != syntax.Atom && key.Kind() != syntax.String {
			return types.Dynamic
		}
		fields = append(fields, b.Entry(pair.At(0), b.selected(pair.At(1))))
	}
	return types.MapOf(types.MapSpec{Fields: fields})
}

// selectedFields reads `map(row, [:id, :name])`, or the same with struct.
func (b *builder) selectedFields(call syntax.Node) *types.Type {
	row := b.rowOf(call.At(1))
	words, complete := b.Words(call.At(2))
	switch {
	case call.Name() == nameStruct:
		return types.DynamicOf(b.Types().Upper(row))
	case !complete || row.Record() == nil:
		return types.Dynamic
	}
	fields := make([]types.Field, len(words))
	for i, word := range words {
		own, _ := row.Record().Field(types.AtomKey(word.Name()))
		fields[i] = types.Field{Key: types.AtomKey(word.Name()), Type: types.Dynamic, Origins: own.Origins}
	}
	return types.MapOf(types.MapSpec{Fields: fields})
}
