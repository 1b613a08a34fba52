package ecto

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// binding is a query's variable.
type binding struct {
	name names.Name
	row  *types.Type
}

func (b *builder) bind(variable syntax.Node, row *types.Type) {
	if variable.Kind() == syntax.Var {
		b.bindings = append(b.bindings, binding{variable.Name(), row})
	}
}

// rowOf returns nil for what is no binding.
func (b *builder) rowOf(n syntax.Node) (row *types.Type) {
	for _, one := range b.bindings {
		if n.Kind() == syntax.Var && one.name == n.Name() {
			row = one.row
		}
	}
	return row
}

// bindAll reads `row`, or `[first, author: user]`. Of the positions, only the first one's schema is known.
func (b *builder) bindAll(written syntax.Node, queryable *types.Type) {
	if written.Kind() != syntax.List {
		b.bind(written, b.source)
		return
	}
	b.bind(written.At(0), b.source)
	for entry := range literalEntries(written) {
		t := b.Types()
		b.bind(entry.At(1), t.Erase(t.Evaluate(namedRule, asQuery(t, t.Erase(queryable)), bindingKey(entry.At(0).Name()).Type())))
	}
}

var nameAs = names.Of("as")

const bindingPrefix = "as "

// bindingKey is where a query keeps the schema of a named binding: its module, or true for the query's source.
func bindingKey(name names.Name) types.Key {
	return types.StringKey(names.Of(bindingPrefix + name.String()))
}

// name reads the `as: :author` after a source or a join.
func (b *builder) name(n syntax.Node) {
	switch {
	case n.Kind() != syntax.Atom:
	case b.joined == nil:
		b.change(bindingKey(n.Name()), types.True)
	case b.joined.Record() != nil && moduleOf(b.joined.Record()) != 0:
		b.change(bindingKey(n.Name()), types.AtomKey(moduleOf(b.joined.Record())).Type())
	}
}

// namedBindings returns the fields of a query that hold those.
func namedBindings(query *types.Record) []types.Field {
	return slices.DeleteFunc(slices.Clone(query.Fields()), func(field types.Field) bool {
		return field.Key.IsAtom() || !strings.HasPrefix(field.Key.Name().String(), bindingPrefix)
	})
}

// namedRule gives the row of a named binding. A query that is not seen to have it may have got it out of sight.
var namedRule = &kinds.Rule{Name: "named binding", Ground: func(t *kinds.Context, queries *types.Type, rest []*types.Type) *types.Type {
	key, _ := rest[0].Singleton()
	return eachRecord(t, queries, func(query *types.Record) *types.Type {
		if modules := cmp.Or(carried(query, key), types.Dynamic); !t.Subtype(modules, types.True) {
			return schemasOf(t, modules)
		}
		return schemasOf(t, carried(query, fromKey))
	})
}}
