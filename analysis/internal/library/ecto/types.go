package ecto

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var moduleNaiveDateTime = names.Module("NaiveDateTime")

// The values of Ecto's primitive types, and the structs of the others.
var (
	valuesOf = names.ByWord(map[string]*types.Type{
		"id integer": types.Integer, "float": types.Float, "boolean": types.Boolean,
		"string binary binary_id Elixir.Ecto.UUID": types.Binary, "bitstring": types.Bitstring, "Elixir.Ecto.Enum": types.Atom,
		"map": types.MapOf(types.MapSpec{Rest: types.Dynamic}), "array": types.ListOf(types.Dynamic),
	})
	structOf = names.ByWord(map[string]names.Name{
		"date": names.Module("Date"), "time time_usec": names.Module("Time"),
		"naive_datetime naive_datetime_usec": moduleNaiveDateTime, "utc_datetime utc_datetime_usec": names.Module("DateTime"),
		"decimal": names.Module("Decimal"), "duration": names.Module("Duration"),
	})
)

// typed gives a field the values of an Ecto type. A custom type leaves it dynamic.
func (s *schema) typed(f library.Field, written library.Code) library.Field {
	if written.Kind() == syntax.Tuple {
		written = written.With(written.At(0))
	}
	name := s.Module(written)
	if f.Type = valuesOf[name]; structOf[name] != 0 {
		f.Structs = []names.Name{structOf[name]}
	}
	return f
}

var (
	moduleEnum = names.Module("Ecto.Enum")
	nameValues = names.Of("values")
)

// choices returns the atoms of an Ecto.Enum, or nil if they are computed.
func (s *schema) choices(values library.Code) *types.Type {
	keys, complete := s.Keys(values)
	if !complete || len(keys) == 0 {
		return nil
	}
	atoms := make([]*types.Type, len(keys))
	for i, key := range keys {
		atoms[i] = types.AtomKey(key.Key).Type()
	}
	return types.NewAlgebra(kinds.Budget).UnionAll(atoms)
}
