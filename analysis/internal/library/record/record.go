// Package record models Elixir's Record: a tuple whose positions have names.
package record

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func init() {
	library.Register(library.Model{Modules: []library.Module{{
		Name:         "Record",
		Declarations: map[string]library.Declaration{"defrecord defrecordp": {Inert: true, Generates: define}},
		Use:          library.Use{Inert: true},
	}}})
}

// record is the macro that one defrecord defines.
type record struct {
	tag    *types.Type
	fields []library.Field
	// names is a map with the fields as its keys, by which they are checked and followed.
	names *types.Type
}

// define gives no rule for fields that are computed, as by Record.extract.
func define(d library.Declarer, call library.Code) library.Rule {
	args := call.Arguments()
	fields, complete := d.Keys(call.With(args.Last()))
	if !complete {
		return library.Rule{}
	}
	r := &record{tag: types.Dynamic, fields: fields}
	if tag := args.At(args.Len() - 2); tag.Kind() == syntax.Atom {
		r.tag = types.AtomKey(tag.Name()).Type()
	}
	spec := types.MapSpec{}
	for _, field := range fields {
		spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(field.Key), Type: types.Dynamic, Origins: types.OriginsOf(field.Origin)})
	}
	r.names = types.MapOf(spec)
	return library.Rule{Macro: r.call}
}

// call checks `bell(note: :g)`, `bell(one, :note)`, `bell(one, note: :g)` and `bell(:note)`.
func (r *record) call(c library.Checker, call syntax.Node) *types.Type {
	args := call.Arguments()
	values := slices.Repeat([]*types.Type{types.Dynamic}, len(r.fields)+1)
	if args.Len() == 2 {
		given := c.Check(args.At(0))
		for i := range values {
			if value := c.Types().TupleElement(given, i); !value.IsNone() {
				values[i] = value
			}
		}
	}
	switch last := args.Last(); {
	case last.Kind() == syntax.Atom:
		if position := r.position(c, last); position > 0 && args.Len() == 2 {
			return values[position]
		}
		return types.Dynamic
	case last.Kind() == syntax.List:
		for entry := range last.Children().Values() {
			values[r.position(c, entry.At(0))] = c.Check(entry.At(1))
		}
	case args.Len() > 0:
		c.Check(last) // it becomes a keyword list
		return types.Dynamic
	}
	values[0] = r.tag
	return types.TupleOf(values...)
}

var nameWildcard = names.Of("_")

// position checks the name of a field. It returns 0, which is the tag's, for any other.
func (r *record) position(c library.Checker, key syntax.Node) int {
	if words, _ := c.Words(key); len(words) == 1 && key.Name() != nameWildcard {
		c.Name(words[0], r.names, library.Raises)
	}
	return 1 + slices.IndexFunc(r.fields, func(field library.Field) bool { return field.Key == key.Name() })
}
