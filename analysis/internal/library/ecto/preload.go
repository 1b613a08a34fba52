package ecto

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A preload replaces the fields that it names. By its name alone a field gets the rows
// of its schema, and with a query or a function it gets anything.

// preloaded returns a struct, a list of them or nil, after the preloads that are written.
func preloaded(c library.Checker, rows *types.Type, preloads syntax.Node) *types.Type {
	var spec types.MapSpec
	if !gather(&spec, preloads) {
		spec.Rest = types.True
	}
	return c.Types().Evaluate(preloadRule, rows, types.MapOf(spec))
}

// gather adds a field for each association: true if it may get anything. It reports
// whether it could see them all.
func gather(spec *types.MapSpec, n syntax.Node) (complete bool) {
	switch n.Kind() {
	case syntax.Atom:
		spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(n.Name()), Type: types.False})
	case syntax.Tuple:
		custom := types.True
		if onlyNames(n.At(1)) {
			custom = types.False
		}
		spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(n.At(0).Name()), Type: custom})
		return n.At(0).Kind() == syntax.Atom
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

var preloadRule *kinds.Rule

// The rule applies itself to the elements of a list.
func init() { preloadRule = &kinds.Rule{Name: "preload", Ground: groundPreload} }

func groundPreload(t *kinds.Context, rows *types.Type, rest []*types.Type) *types.Type {
	result := t.Without(t.Without(rows, types.Map), types.AnyCons)
	if t.Overlaps(rows, types.AnyCons) {
		elements := t.Elements(rows)
		if t.Overlaps(elements.Static(), types.AnyCons) {
			return types.Dynamic
		}
		result = t.Join(result, types.ListOf(t.Evaluate(preloadRule, t.Without(elements, types.AnyCons), rest...)))
	}
	for _, record := range t.Records(rows) {
		var replaced []types.Field
		for _, field := range record.Fields() {
			if isReplaced(t, field, rest[0].Record()) {
				field.Type = types.Dynamic
				replaced = append(replaced, field)
			}
		}
		if replaced == nil {
			result = t.Join(result, record.Type())
		} else {
			result = t.Join(result, types.MapOf(types.MapSpec{Base: record, Fields: replaced}))
		}
	}
	return result
}

// isReplaced reports whether the type of a field no longer holds after the preloads.
func isReplaced(t *kinds.Context, field types.Field, preloads *types.Record) bool {
	how, named := preloads.Field(field.Key)
	if how.Type.IsNone() || field.Type.IsNone() || field.Type.IsDynamic() {
		return false
	}
	records := t.Records(t.Upper(field.Type))
	mayBeUnloaded := slices.ContainsFunc(records, func(record *types.Record) bool {
		module, _ := record.Struct()
		return module == moduleNotLoaded
	})
	if !named {
		return mayBeUnloaded || field.Type.Hash() == types.Nil.Hash()
	}
	// As the schema declares it, a field has room both for its rows and for NotLoaded.
	asDeclared := mayBeUnloaded && (len(records) > 1 || t.Overlaps(field.Type, types.AnyCons))
	return how.Type == types.True || !asDeclared
}
