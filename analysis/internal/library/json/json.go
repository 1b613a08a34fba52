// Package json models the decoders of JSON, whose objects have strings as keys.
package json

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func init() {
	decoders := library.Rules{"decode": {Function: decode}, "decode!": {Function: decodeOrRaise}}
	library.Register(library.Model{
		Namespaces: "Jason",
		Modules:    []library.Module{{Name: "Jason", Rules: decoders}, {Name: "JSON", Rules: decoders}, {Name: "Poison", Rules: decoders}},
	})
}

var (
	object = types.MapOf(types.MapSpec{Domains: []types.Domain{{Keys: types.Binary, Type: types.Dynamic}}})
	// Which of these a text holds is not known.
	decoded = types.DynamicOf(types.NewAlgebra(kinds.Budget).UnionAll([]*types.Type{
		object, types.ListOf(types.Dynamic), types.Binary, types.Number, types.Boolean, types.Nil,
	}))
)

// decodeOrRaise leaves the value unknown if the call has options, which may ask for atoms or for structs.
func decodeOrRaise(_ library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 1 {
		return types.Dynamic
	}
	return decoded
}

func decode(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 1 {
		return types.Dynamic
	}
	return library.Result(c, decodeOrRaise(c, call, args), types.Dynamic)
}

// RoundTrip returns a value as it is once it has been encoded and decoded.
func RoundTrip(t *kinds.Context, value *types.Type) *types.Type {
	return roundTrip(t, t.Erase(value), keptDepth)
}

// keptDepth is how many levels of maps keep their keys.
const keptDepth = 3

func roundTrip(t *kinds.Context, value *types.Type, depth int) *types.Type {
	result := types.None
	if depth == 0 || value.Static() != value || !t.Subtype(value, types.Map) {
		result = types.Dynamic
	}
	for _, record := range t.Records(value) {
		// A struct has its own way to be encoded.
		if _, isStruct := record.Struct(); isStruct || depth == 0 || !record.Rest().IsNone() || len(record.Domains()) > 0 {
			return types.Dynamic
		}
		spec := types.MapSpec{Basis: record.Basis(), Listed: record.Listed()}
		for _, field := range record.Fields() {
			if !field.Type.IsNone() {
				field.Key, field.Type = types.StringKey(field.Key.Name()), roundTrip(t, field.Type, depth-1)
				spec.Fields = append(spec.Fields, field)
			}
		}
		result = t.Join(result, types.MapOf(spec))
	}
	return result
}
