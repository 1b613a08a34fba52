package ecto

import (
	"cmp"
	"iter"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What the other files share: finding the schema of a value, and naming its fields.

var metaKey = types.AtomKey(nameMeta)

// carried returns what a carrier keeps under a key, or nil.
func carried(record *types.Record, key types.Key) *types.Type {
	if field, named := record.Field(key); named && !field.Type.IsNone() {
		return field.Type
	}
	return nil
}

func moduleOf(record *types.Record) names.Name {
	module, _ := record.Struct()
	return module
}

// declared returns the struct of a module, or nil.
func declared(t *kinds.Context, module names.Name) *types.Type {
	if t.StructOf == nil || module == 0 {
		return nil
	}
	return t.StructOf(module)
}

// schemaNamed returns the struct of a module that has a table, or nil.
func schemaNamed(t *kinds.Context, module names.Name) *types.Type {
	if row := declared(t, module); row != nil {
		if _, named := row.Record().Field(metaKey); named {
			return row
		}
	}
	return nil
}

// eachRecord joins what a function makes of each map of a static type. Any other value gives dynamic.
func eachRecord(t *kinds.Context, value *types.Type, convert func(*types.Record) *types.Type) *types.Type {
	result := types.None
	if !t.Subtype(value, types.Map) {
		result = types.Dynamic
	}
	for _, record := range t.Records(value) {
		result = t.Join(result, convert(record))
	}
	return result
}

// structsIn returns the structs that a value is or lists, but for placeholders. It has dynamic for what is not known.
func structsIn(t *kinds.Context, value *types.Type) *types.Type {
	result := types.None
	add := func(part *types.Type) {
		for _, record := range t.Records(t.Upper(part)) {
			if module := moduleOf(record); module == 0 {
				result = t.Join(result, types.Dynamic)
			} else if module != moduleNotLoaded {
				result = t.Join(result, record.Type())
			}
		}
		if part.DynamicBound() == types.Term && part.Static().HoldsMaps() {
			// The upper bound hides what is known.
			result = t.Join(result, t.Intersect(part.Static(), types.Struct))
		}
	}
	value = t.Erase(value)
	add(value)
	add(t.Elements(value))
	add(t.Elements(t.UnknownPart(value)))
	if result.IsNone() {
		return types.Dynamic
	}
	return result
}

// related returns the rows of an association or an embed, as their schema declares them, or dynamic.
func related(t *kinds.Context, owner *types.Type, association names.Name) *types.Type {
	return t.Evaluate(relatedRule, owner, types.AtomKey(association).Type())
}

var relatedRule = &kinds.Rule{Name: "related", Ground: func(t *kinds.Context, owners *types.Type, rest []*types.Type) *types.Type {
	key, _ := rest[0].Singleton()
	return eachRecord(t, owners, func(owner *types.Record) *types.Type {
		schema := declared(t, moduleOf(owner))
		if schema == nil || carried(schema.Record(), key) == nil {
			return types.Dynamic
		}
		return eachRecord(t, structsIn(t, carried(schema.Record(), key)), func(row *types.Record) *types.Type {
			return cmp.Or(declared(t, moduleOf(row)), types.Dynamic)
		})
	})
}}

// nameAll checks the atom, or the list of atoms, that names fields of a row.
func nameAll(c library.Checker, n syntax.Node, row *types.Type, lack library.Lack) {
	words, _ := c.Words(n)
	for _, word := range words {
		c.Name(word, row, lack)
	}
}

// nameEntries checks the keys of a keyword list or a map that gives fields their values.
func nameEntries(c library.Checker, n syntax.Node, row *types.Type, lack library.Lack) {
	for entry := range literalEntries(n) {
		nameAll(c, entry.At(0), row, lack)
		c.Choose(row, entry.At(0).Name(), entry.At(1))
	}
}

// literalEntries visits those of a keyword list or a map whose keys are atoms. Any other node has none.
func literalEntries(n syntax.Node) iter.Seq[syntax.Node] {
	return func(yield func(syntax.Node) bool) {
		for i := 0; (n.Kind() == syntax.List || n.Kind() == syntax.Map) && i < n.Len(); i++ {
			entry := n.At(i)
			if (entry.Kind() == syntax.Tuple || entry.Kind() == syntax.Pair) && entry.At(0).Kind() == syntax.Atom && !yield(entry) {
				return
			}
		}
	}
}

// argument is Missing for a capture, whose arguments are not written.
func argument(call syntax.Node, i int) syntax.Node {
	if call.Kind() == syntax.FunctionRef {
		return syntax.Node{}
	}
	return call.Arguments().At(i)
}

// onFirst makes a rule of a function that needs at least one argument.
func onFirst(check func(c library.Checker, call syntax.Node, first *types.Type) *types.Type) library.Rule {
	return library.Rule{Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		if len(args) == 0 {
			return types.Dynamic
		}
		return check(c, call, args[0])
	}}
}

func assoc(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 || argument(call, 1).Kind() != syntax.Atom {
		return types.Dynamic
	}
	nameAll(c, argument(call, 1), structsIn(c.Types(), args[0]), library.Raises)
	return asQuery(c.Types(), c.Types().Evaluate(moduleRule, related(c.Types(), args[0], argument(call, 1).Name())))
}

var moduleRule = &kinds.Rule{Name: "module of", Ground: func(t *kinds.Context, rows *types.Type, _ []*types.Type) *types.Type {
	return eachRecord(t, rows, func(row *types.Record) *types.Type { return cmp.Or(carried(row, types.StructKey), types.Dynamic) })
}}

func buildAssoc(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 || argument(call, 1).Kind() != syntax.Atom {
		return types.Dynamic
	}
	nameAll(c, argument(call, 1), args[0], library.Raises)
	row := related(c.Types(), args[0], argument(call, 1).Name())
	nameEntries(c, argument(call, 2), row, library.Passes)
	return row
}
