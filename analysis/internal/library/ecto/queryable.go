package ecto

import (
	"cmp"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A query's type says where its rows come from, and what it makes of them.

var (
	// fromKey has the module of the schema.
	fromKey = types.StringKey(names.Of("from"))
	// selectKey has what it selects, if that is not the schema's struct.
	selectKey = types.StringKey(names.Of("select"))
	// preloadKey has the preloads, as gather gives them.
	preloadKey = types.StringKey(names.Of("preload"))
)

// asQuery returns a queryable as a query.
func asQuery(t *kinds.Context, queryable *types.Type) *types.Type {
	return t.Evaluate(queryRule, queryable, types.EmptyMap)
}

// queryRule gives a queryable the fields of a second argument, which say what a macro changes.
var queryRule = &kinds.Rule{Name: "query", Ground: func(t *kinds.Context, queryable *types.Type, rest []*types.Type) *types.Type {
	queries := t.Intersect(queryable, types.Map)
	modules, finite := t.Without(queryable, types.Map).Keys()
	for _, module := range modules {
		if !module.IsAtom() || schemaNamed(t, module.Name()) == nil {
			finite = false
			continue
		}
		queries = t.Join(queries, library.Carrier(moduleQuery, types.Field{Key: fromKey, Type: module.Type()}))
	}
	result := eachRecord(t, queries, func(query *types.Record) *types.Type { return changed(t, query, rest[0].Record()) })
	if !finite || result.IsNone() {
		return t.Join(result, types.Dynamic)
	}
	return result
}}

// mergeKey, among the changes, has what select_merge adds.
var mergeKey = types.StringKey(names.Of("merge"))

func changed(t *kinds.Context, query, changes *types.Record) *types.Type {
	if moduleOf(query) != moduleQuery || carried(query, fromKey) == nil {
		return types.Dynamic
	}
	selected, preloads := cmp.Or(carried(changes, selectKey), carried(query, selectKey)), carried(query, preloadKey)
	if more := carried(changes, preloadKey); more != nil {
		preloads = t.Merge(t.Upper(cmp.Or(preloads, types.EmptyMap)), more)
	}
	switch merged := carried(changes, mergeKey); {
	case merged == nil:
	case selected != nil && merged.Record() != nil && t.Subtype(selected, types.Map):
		selected = t.Concat(selected, merged)
	case selected != nil:
		selected = types.Dynamic
	default:
		preloads = t.Merge(cmp.Or(preloads, types.EmptyMap), overwritten(merged))
	}
	fields := append(namedBindings(query), types.Field{Key: fromKey, Type: t.Upper(carried(query, fromKey))})
	fields = append(fields, namedBindings(changes)...)
	if own, _ := query.Field(selectKey); selected != nil {
		fields = append(fields, types.Field{Key: selectKey, Type: selected, Optional: own.Optional && carried(changes, selectKey) == nil})
	}
	if preloads != nil {
		fields = append(fields, types.Field{Key: preloadKey, Type: preloads})
	}
	return library.Carrier(moduleQuery, fields...)
}

// sourceRule gives the schema that a query starts from.
var sourceRule = &kinds.Rule{Name: "source", Ground: func(t *kinds.Context, queries *types.Type, _ []*types.Type) *types.Type {
	return eachRecord(t, queries, func(query *types.Record) *types.Type { return schemasOf(t, carried(query, fromKey)) })
}}

// schemasOf returns the structs of the modules that a query carries, which may be nil.
func schemasOf(t *kinds.Context, held *types.Type) *types.Type {
	modules, finite := t.Upper(cmp.Or(held, types.Term)).Keys()
	if !finite {
		return types.Dynamic
	}
	rows := types.None
	for _, module := range modules {
		rows = t.Join(rows, cmp.Or(schemaNamed(t, module.Name()), types.Dynamic))
	}
	return rows
}

// bareRow is that of a table which is named by a string. Its keys are columns, and no struct's fields.
var bareRow = types.MapOf(types.MapSpec{Fields: []types.Field{{Key: fromKey, Type: types.Binary}}, Rest: types.Dynamic})

// sourceOf returns the struct whose fields the first binding of a queryable has. A parameter
// that is not known is likely to be its default, as in `def active(query \\ __MODULE__)`.
func sourceOf(c library.Checker, written syntax.Node, queryable *types.Type) *types.Type {
	t := c.Types()
	if t.Subtype(queryable, types.Binary) {
		return bareRow
	}
	row := t.Erase(t.Evaluate(sourceRule, asQuery(t, t.Erase(queryable))))
	for isQuery(c, written) || written.IsOp(syntax.OpIn) {
		if written.IsOp(syntax.OpIn) {
			written = written.At(1)
		} else {
			written = written.Arguments().At(0)
		}
	}
	if usual := c.Default(written); usual != nil && row.IsDynamic() {
		return t.Join(row, t.Evaluate(sourceRule, asQuery(t, usual)))
	}
	return row
}

// rowsRule gives what running a query returns for each row.
var rowsRule = &kinds.Rule{Name: "rows", Ground: func(t *kinds.Context, queries *types.Type, _ []*types.Type) *types.Type {
	return eachRecord(t, queries, func(query *types.Record) *types.Type {
		if selected, named := query.Field(selectKey); named && selected.Optional {
			return types.Dynamic
		} else if named {
			return selected.Type
		}
		rows := schemasOf(t, carried(query, fromKey))
		preloads := cmp.Or(carried(query, preloadKey), types.EmptyMap)
		if field, named := query.Field(preloadKey); preloads.Record() == nil || named && field.Optional {
			preloads = anyPreloads
		}
		return t.Evaluate(preloadRule, t.Evaluate(unloadedRule, rows), preloads)
	})
}}

// rowsOf returns one row of the result of a queryable.
func rowsOf(t *kinds.Context, queryable *types.Type) *types.Type {
	if rows := t.Evaluate(rowsRule, asQuery(t, queryable)); !rows.IsNone() {
		return rows
	}
	return types.Dynamic
}

// overwritten returns the fields that select_merge fills, as preloads that may give anything.
func overwritten(merged *types.Type) *types.Type {
	if merged.Record() == nil {
		return anyPreloads
	}
	spec := merged.Record().Spec()
	for i := range spec.Fields {
		spec.Fields[i].Type = types.True
	}
	return types.MapOf(spec)
}
