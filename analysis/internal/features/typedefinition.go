package features

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/keys"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// typeDepth is how far TypeDefinition looks inside lists and tuples.
const typeDepth = 3

// TypeDefinition returns where the type of the value at an offset is declared.
// For a key whose value has no declared type, it gives that of the key's map.
func TypeDefinition(q *query.Query, file *declare.File, offset int) []report.Location {
	place, ok := query.NameAt(file, offset)
	if !ok {
		return nil
	}
	if place.InType() {
		if declared := symbols.TypeAt(q, place); declared != nil {
			return []report.Location{query.Place{Statement: declared.Statement, Node: declared.Head}.Location()}
		}
	}
	if key, isKey := keys.At(q, place, offset); isKey {
		field := keys.Describe(q, key)
		if found := declarations(q, file, field.Value, typeDepth); len(found) > 0 {
			return query.Sorted(found)
		}
		return query.Sorted(declarations(q, file, field.Receiver, 1))
	}
	t := typeOf(q, place)
	if t == nil {
		t = typeOf(q, place.Parent())
	}
	return query.Sorted(declarations(q, file, t, typeDepth))
}

func declarations(q *query.Query, file *declare.File, t *types.Type, depth int) (found []report.Location) {
	if t == nil || depth == 0 {
		return nil
	}
	if place, ok := aliasPlace(q, t); ok {
		return []report.Location{place.NameLocation()}
	}
	for _, record := range q.Records(t) {
		if place, ok := aliasPlace(q, record.Type()); ok {
			found = append(found, place.NameLocation())
		} else if place, ok := q.ShapePlace(file, record); ok {
			found = append(found, place.NameLocation())
		}
	}
	var parts []*types.Type
	q.Compute(func(c *kinds.Context) {
		known := query.Known(c, t)
		if elements := c.Elements(known); !elements.IsNone() {
			parts = append(parts, elements)
		}
		for _, tuple := range c.Tuples(known) {
			parts = append(parts, tuple.Elems...)
		}
	})
	for _, part := range parts {
		if part.HoldsMaps() {
			found = append(found, declarations(q, file, part, depth-1)...)
		}
	}
	return found
}

func aliasPlace(q *query.Query, t *types.Type) (query.Place, bool) {
	if alias := t.Alias(); alias != nil {
		return q.Locate(alias.Origin)
	}
	return query.Place{}, false
}

func typeOf(q *query.Query, place query.Place) *types.Type {
	return q.Trace(place.Statement.Function).Types[place.Node]
}
