package ecto

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A row comes from the database with no association loaded. A preload replaces the fields
// that it names. By its name alone a field gets the rows of its schema, and with a query
// or a function it gets anything.

// anyPreloads stands for those that cannot be seen.
var anyPreloads = types.MapOf(types.MapSpec{Rest: types.Dynamic})

// preloadsIn returns a map with a field for each association: true if it may get anything. It is open if it may have more.
func preloadsIn(written ...syntax.Node) *types.Type {
	var spec types.MapSpec
	for _, n := range written {
		if !gather(&spec, n) {
			spec.Rest = types.Dynamic
		}
	}
	return types.MapOf(spec)
}

// gather reports whether it could see all the associations.
func gather(spec *types.MapSpec, n syntax.Node) (complete bool) {
	switch n.Kind() {
	case syntax.Atom:
		spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(n.Name()), Type: types.False})
	case syntax.Tuple:
		if n.At(0).Kind() != syntax.Atom {
			return false
		}
		custom := types.True
		if onlyNames(n.At(1)) {
			custom = types.False
		}
		spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(n.At(0).Name()), Type: custom})
	case syntax.List:
		complete = true
		for element := range n.Children().Values() {
			complete = gather(spec, element) && complete
		}
		return complete
	default:
		return false
	}
	return true
}

func onlyNames(n syntax.Node) bool {
	return !n.Contains(func(n syntax.Node) bool {
		return n.Kind() != syntax.Atom && n.Kind() != syntax.List && n.Kind() != syntax.Tuple
	})
}

// namePreloads checks `[:author, comments: [:likes]]`, and `comments: {query, :likes}`.
func namePreloads(c library.Checker, n syntax.Node, row *types.Type, doubt library.Lack) {
	switch {
	case n.Kind() == syntax.List:
		for element := range n.Children().Values() {
			namePreloads(c, element, row, doubt)
		}
	case n.Kind() == syntax.Tuple && n.At(0).Kind() == syntax.Atom:
		nameAll(c, n.At(0), row, library.Passes|doubt)
		namePreloads(c, n.At(1), related(c.Types(), row, n.At(0).Name()), doubt)
	case n.Kind() == syntax.Tuple:
		namePreloads(c, n.At(1), row, doubt)
	case n.Kind() == syntax.Unary:
		namePreloads(c, n.At(0), row, doubt)
	case n.Kind() != syntax.Atom || !c.Types().Subtype(types.AtomKey(n.Name()).Type(), types.Nil):
		nameAll(c, n, row, library.Passes|doubt)
	}
}

// placeholderIn returns NotLoaded if a field's type has room for it, or nil.
func placeholderIn(t *kinds.Context, field *types.Type) *types.Type {
	if !field.HoldsMaps() {
		return nil
	}
	for _, record := range t.Records(t.Upper(field)) {
		if moduleOf(record) == moduleNotLoaded {
			return types.Rebase(record.Type(), &types.Basis{Kind: types.Placeholder})
		}
	}
	return nil
}

// withFields returns a struct with other types for the fields for which a function gives one.
func withFields(record *types.Record, replace func(types.Field) *types.Type) *types.Type {
	var replaced []types.Field
	for _, field := range record.Fields() {
		if field.Type = replace(field); field.Type != nil {
			replaced = append(replaced, field)
		}
	}
	if replaced == nil {
		return record.Type()
	}
	return types.MapOf(types.MapSpec{Base: record, Fields: replaced})
}

var unloadedRule = &kinds.Rule{Name: "unloaded", Ground: func(t *kinds.Context, rows *types.Type, _ []*types.Type) *types.Type {
	return eachRecord(t, rows, func(row *types.Record) *types.Type {
		return withFields(row, func(field types.Field) *types.Type { return placeholderIn(t, field.Type) })
	})
}}

var preloadRule *kinds.Rule

// The rule applies itself to the elements of a list.
func init() { preloadRule = &kinds.Rule{Name: "preload", Ground: groundPreload} }

func groundPreload(t *kinds.Context, rows *types.Type, rest []*types.Type) *types.Type {
	if elements, fixed := rows.Positions(); fixed {
		list := types.EmptyList
		for _, element := range slices.Backward(elements) {
			list = types.Cons(t.Evaluate(preloadRule, element, rest...), list)
		}
		return list
	}
	result := t.Without(t.Without(rows, types.Map), types.AnyCons)
	if t.Overlaps(rows, types.AnyCons) {
		elements := t.Elements(rows)
		if t.Overlaps(elements.Static(), types.AnyCons) {
			return types.Dynamic
		}
		result = t.Join(result, types.ListOf(t.Evaluate(preloadRule, t.Without(elements, types.AnyCons), rest...)))
	}
	for _, record := range t.Records(rows) {
		schema := declared(t, moduleOf(record))
		result = t.Join(result, withFields(record, func(field types.Field) *types.Type { return afterPreloads(t, field, schema, rest[0].Record()) }))
	}
	return result
}

// afterPreloads returns the type of a field of a schema, which may be nil. It is nil if the type stays.
func afterPreloads(t *kinds.Context, field types.Field, schema *types.Type, preloads *types.Record) *types.Type {
	how, named := preloads.Field(field.Key)
	if how.Type.IsNone() || field.Type.IsNone() || field.Type.IsDynamic() {
		return nil
	}
	var own *types.Type
	if schema != nil {
		own = carried(schema.Record(), field.Key)
	}
	switch isAssociation := own != nil && placeholderIn(t, own) != nil; {
	case !named && !isAssociation && placeholderIn(t, field.Type) == nil && field.Type.Hash() != types.Nil.Hash():
		return nil
	case !named || how.Type != types.False || !isAssociation:
		return types.Dynamic
	}
	return own
}

// preloadedWords returns the associations of the first level.
func preloadedWords(c library.Checker, n syntax.Node) []library.Word {
	words, _ := c.Words(n)
	for i := 0; n.Kind() == syntax.List && i < n.Len(); i++ {
		if entry := n.At(i); entry.Kind() == syntax.Tuple && entry.At(0).Kind() == syntax.Atom {
			key, _ := c.Words(entry.At(0))
			words = append(words, key...)
		}
	}
	return words
}
