package ecto

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Filters leave the rows of a query as they are, and shapers may not.
const (
	filterWords = "where or_where order_by prepend_order_by group_by having or_having limit offset distinct lock preload join"
	shaperWords = "select select_merge update"
)

var (
	nameAssoc    = names.Of("assoc")
	nameFragment = names.Of("fragment")
	nameFrom     = names.Of("from")
	nameJoin     = names.Of("join")
	namePreload  = names.Of("preload")
	metaKey      = types.AtomKey(nameMeta)

	selects = names.Words("select select_merge")
	filters = names.Words(filterWords)
	shapers = names.Words(shaperWords)
	joins   = names.Words("join inner_join left_join right_join full_join cross_join inner_lateral_join left_lateral_join cross_lateral_join")
)

// binding is a query's variable. Its row is nil if the schema is not known.
type binding struct {
	name names.Name
	row  *types.Type
}

// isQuery recognises a call of one of the macros that build a query.
func isQuery(c library.Checker, n syntax.Node) bool {
	if name := n.Name(); n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall || name != nameFrom && !filters[name] && !shapers[name] {
		return false
	}
	module, _ := c.Callee(n)
	return module == moduleQuery
}

// unwind returns the schema from which a queryable starts, or nil, and the calls that are applied to it.
func unwind(c library.Checker, n syntax.Node) (schema *types.Type, calls []syntax.Node) {
	for {
		switch {
		case n.IsOp(syntax.OpIn):
			n = n.At(1)
		case n.Kind() == syntax.Block && n.Len() == 1:
			n = n.At(0)
		case isQuery(c, n):
			calls, n = append(calls, n), n.Arguments().At(0)
		default:
			return schemaNamed(c, c.Module(n)), calls
		}
	}
}

func schemaOf(c library.Checker, queryable syntax.Node) *types.Type {
	schema, _ := unwind(c, queryable)
	return schema
}

// rowsOf returns what running a queryable gives, or nil if that is not its schema's struct.
func rowsOf(c library.Checker, queryable syntax.Node) *types.Type {
	rows, calls := unwind(c, queryable)
	if rows == nil {
		return nil
	}
	for _, call := range calls {
		switch options := call.Arguments().At(1); {
		case shapers[call.Name()], call.Name() == nameFrom && hasShaper(options):
			return nil
		case call.Name() == namePreload:
			rows = preloaded(c, rows, call.Arguments().Last())
		case call.Name() == nameFrom:
			for entry := range options.Children().Values() {
				if entry.At(0).Name() == namePreload {
					rows = preloaded(c, rows, entry.At(1))
				}
			}
		}
	}
	return rows
}

func hasShaper(options syntax.Node) bool {
	for entry := range options.Children().Values() {
		if shapers[entry.At(0).Name()] {
			return true
		}
	}
	return options.Kind() != syntax.List && options.Kind() != syntax.Missing
}

// schemaNamed returns the struct of a module that has a table, or nil.
func schemaNamed(c library.Checker, module names.Name) *types.Type {
	if t := c.Struct(module); t != nil {
		if _, named := t.Record().Field(metaKey); named {
			return t
		}
	}
	return nil
}

// query checks the fields that a query reads of known schemas, and the code that it interpolates.
func query(c library.Checker, n syntax.Node) *types.Type {
	args := n.Arguments()
	source, rest := args.At(0), args.From(1)
	var bindings []binding
	switch {
	case n.Name() == nameFrom && source.IsOp(syntax.OpIn):
		bindings, source = sourceBindings(c, source.At(0), source.At(1)), source.At(1)
		for entry := range rest.At(0).Children().Values() {
			if joins[entry.At(0).Name()] {
				bindings = joinBinding(c, bindings, entry.At(1))
			}
		}
	case n.Name() == nameJoin && args.Len() > 3:
		bindings = joinBinding(c, sourceBindings(c, args.At(2), source), args.At(3))
	case args.Len() == 3:
		bindings = sourceBindings(c, args.At(1), source)
	}
	c.Check(source)
	clauses(c, rest, bindings, selects[n.Name()])
	return types.Dynamic
}

// sourceBindings reads `row` or `[row, ...]`. Only the first one's schema is known.
func sourceBindings(c library.Checker, written, source syntax.Node) []binding {
	if written.Kind() == syntax.List {
		written = written.At(0)
	}
	if written.Kind() != syntax.Var {
		return nil
	}
	return []binding{{written.Name(), schemaOf(c, source)}}
}

// joinBinding reads `row in Schema` or `row in assoc(other, :name)`.
func joinBinding(c library.Checker, bindings []binding, join syntax.Node) []binding {
	if !join.IsOp(syntax.OpIn) || join.At(0).Kind() != syntax.Var {
		return bindings
	}
	var row *types.Type
	if source := join.At(1); source.Kind() == syntax.Alias {
		row = schemaOf(c, source)
	} else if owner := rowOf(bindings, source.At(1)); owner != nil && source.Name() == nameAssoc && source.At(2).Kind() == syntax.Atom {
		field, _ := owner.Record().Field(types.AtomKey(source.At(2).Name()))
		row = relatedSchema(c, field.Type)
	}
	return append(bindings, binding{join.At(0).Name(), row})
}

// relatedSchema returns the one schema that an association holds, or nil.
func relatedSchema(c library.Checker, association *types.Type) (row *types.Type) {
	t := c.Types()
	association = t.Upper(association)
	for _, record := range t.Records(t.Union(association, t.Upper(t.Elements(association)))) {
		if module, _ := record.Struct(); schemaNamed(c, module) != nil {
			if row != nil {
				return nil
			}
			row = types.Rebase(schemaNamed(c, module), record.Basis())
		}
	}
	return row
}

func rowOf(bindings []binding, n syntax.Node) (row *types.Type) {
	for _, b := range bindings {
		if n.Kind() == syntax.Var && b.name == n.Name() {
			row = b.row
		}
	}
	return row
}

// clauses walks the language of queries, in which only what is pinned is Elixir. typed
// says that Ecto needs the type of a field here, and so raises if the schema lacks it.
// Elsewhere it leaves the name to the database, whose table may have more columns.
func clauses(c library.Checker, nodes syntax.Nodes, bindings []binding, typed bool) {
	for i := range nodes.Len() {
		switch n := nodes.At(i); {
		case n.Kind() == syntax.Unary && n.Op() == syntax.OpPin:
			c.Check(n.At(0))
		case n.Kind() == syntax.Field && rowOf(bindings, n.At(0)) != nil:
			c.Read(n, rowOf(bindings, n.At(0)), !typed)
		case isQuery(c, n):
			// A nested query has bindings of its own.
			query(c, n)
		case buildsQuery(c, n):
			c.Skim(nodes.From(i).Until(1))
		case n.Kind() != syntax.Fn && n.Kind() != syntax.Capture:
			clauses(c, n.Children(), bindings, needsTypes(n, typed))
		}
	}
}

// needsTypes reports whether the fields among a node's children are loaded, or cast a value.
func needsTypes(n syntax.Node, around bool) bool {
	switch n.Kind() {
	case syntax.Call:
		return around && n.Name() != nameFragment
	case syntax.Tuple:
		return around || n.Has(syntax.Keyword) && selects[n.At(0).Name()]
	case syntax.Binary:
		compares := n.Op() >= syntax.OpEqual && n.Op() <= syntax.OpIn
		return compares && (isValue(n.At(0)) || isValue(n.At(1)))
	default:
		return around
	}
}

// isValue recognises a literal, or what is pinned.
func isValue(n syntax.Node) bool {
	return n.Kind() != syntax.Field && n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall && n.Kind() != syntax.Binary && n.Kind() != syntax.Block
}

// buildsQuery recognises a call that may bind the same names anew: a macro of the
// project's, a function that makes a subquery, or what starts from an `in`.
func buildsQuery(c library.Checker, n syntax.Node) bool {
	if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall {
		return false
	}
	module, defined := c.Callee(n)
	return defined && module != moduleQuery && module != moduleKernel || n.Name() == nameFrom
}

var moduleKernel = names.Module("Kernel")
