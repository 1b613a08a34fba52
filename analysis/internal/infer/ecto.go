package infer

import (
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Ecto's queries are macros, and a repository's functions are generated. Both are
// recognised by their names together with a schema that is written in place, so
// they work with or without Ecto's source.

var (
	nameFrom  = names.Of("from")
	nameAssoc = names.Of("assoc")
	nameJoin  = names.Of("join")

	moduleQuery = names.Module("Ecto.Query")
	metaKey     = types.AtomKey(names.Of("__meta__"))

	// filters leave the rows of a query as they are, and shapers may not.
	filters = nameSet("where or_where order_by prepend_order_by group_by having or_having limit offset distinct lock preload join")
	shapers = nameSet("select select_merge update")
	joins   = nameSet("join inner_join left_join right_join full_join cross_join inner_lateral_join left_lateral_join")
)

// rowBinding is a query's variable. Its row is nil if the schema is not known.
type rowBinding struct {
	node syntax.Node
	row  *types.Type
}

// isQuery recognises a call of one of Ecto's query macros.
func (c *checker) isQuery(n syntax.Node, target resolve.Target) bool {
	if n.Name() != nameFrom && !filters[n.Name()] && !shapers[n.Name()] {
		return false
	}
	return target.Module == moduleQuery || target.Module == 0 && n.Kind() == syntax.Call && c.schemaOf(n, false) != nil
}

// schemaOf returns the struct that a queryable reads, or nil. If whole is set,
// it is also nil unless the query gives those structs.
func (c *checker) schemaOf(n syntax.Node, whole bool) *types.Type {
	for {
		switch kind := n.Kind(); {
		case kind == syntax.Alias, kind == syntax.Var && n.Name() == nameSelf:
			return c.schemaNamed(c.view.Expand(c.scope, n))
		case n.IsOp(syntax.OpIn):
			n = n.At(1)
		case kind == syntax.Block && n.Len() == 1:
			n = n.At(0)
		case kind != syntax.Call && kind != syntax.RemoteCall:
			return nil
		case n.Name() == nameFrom && (!whole || !hasShaper(n.Arguments().At(1))), filters[n.Name()], shapers[n.Name()] && !whole:
			if fn := c.target(n).Function; fn != nil && fn.Module.Name != moduleQuery {
				return nil
			}
			n = n.Arguments().At(0)
		default:
			return nil
		}
	}
}

func hasShaper(options syntax.Node) bool {
	for entry := range options.Children().Values() {
		if shapers[entry.At(0).Name()] {
			return true
		}
	}
	return options.Kind() != syntax.List && options.Kind() != syntax.Missing
}

func (c *checker) schemaNamed(module names.Name) *types.Type {
	if module == 0 {
		return nil
	}
	if definition := c.view.Struct(module); definition != nil && definition.Type.Record() != nil {
		if _, named := definition.Type.Record().Field(metaKey); named {
			return definition.Type
		}
	}
	return nil
}

// query checks the fields that a query reads of known schemas, and the code that
// it interpolates.
func (c *checker) query(n syntax.Node) *types.Type {
	args := n.Arguments()
	source, rest := args.At(0), args.From(1)
	var bindings []rowBinding
	switch {
	case n.Name() == nameFrom && source.IsOp(syntax.OpIn):
		bindings = c.sourceBindings(source.At(0), source.At(1))
		source = source.At(1)
		for entry := range rest.At(0).Children().Values() {
			if joins[entry.At(0).Name()] {
				bindings = c.joinBinding(bindings, entry.At(1))
			}
		}
	case n.Name() == nameJoin && args.Len() > 3:
		bindings = c.joinBinding(c.sourceBindings(args.At(2), source), args.At(3))
	case args.Len() == 3:
		bindings = c.sourceBindings(args.At(1), source)
	}
	c.expr(source)
	for clause := range rest.Values() {
		c.queryClause(clause, bindings)
	}
	return types.Dynamic
}

// sourceBindings reads `row` or `[row, ...]`. Only the first one's schema is known.
func (c *checker) sourceBindings(written, source syntax.Node) []rowBinding {
	if written.Kind() == syntax.List {
		written = written.At(0)
	}
	if written.Kind() != syntax.Var {
		return nil
	}
	return []rowBinding{{written, c.schemaOf(source, false)}}
}

// joinBinding reads `row in Schema` or `row in assoc(other, :name)`.
func (c *checker) joinBinding(bindings []rowBinding, join syntax.Node) []rowBinding {
	if !join.IsOp(syntax.OpIn) || join.At(0).Kind() != syntax.Var {
		return bindings
	}
	source := join.At(1)
	var row *types.Type
	if source.Kind() != syntax.Call {
		row = c.schemaOf(source, false)
	} else if key, ok := keyOf(source.At(2)); ok && source.Name() == nameAssoc {
		if owner := findRow(bindings, source.At(1)); owner.row != nil {
			row = c.relatedSchema(c.Upper(c.Field(owner.row, key.Type())))
		}
	}
	return append(bindings, rowBinding{join.At(0), row})
}

func (c *checker) relatedSchema(association *types.Type) (row *types.Type) {
	for _, record := range c.Records(c.Union(association, c.Upper(c.Elements(association)))) {
		if module, _ := record.Struct(); c.schemaNamed(module) != nil {
			if row != nil {
				return nil
			}
			row = c.schemaNamed(module)
		}
	}
	return row
}

func findRow(bindings []rowBinding, n syntax.Node) (found rowBinding) {
	for _, binding := range bindings {
		if n.Kind() == syntax.Var && binding.node.Name() == n.Name() {
			found = binding
		}
	}
	return found
}

func (c *checker) queryClause(n syntax.Node, bindings []rowBinding) {
	switch kind := n.Kind(); {
	case kind == syntax.Unary && n.Op() == syntax.OpPin:
		start := c.here()
		c.expr(n.At(0))
		c.goTo(start)
	case kind == syntax.Field && findRow(bindings, n.At(0)).row != nil:
		binding := findRow(bindings, n.At(0))
		c.traceType(n.At(0), binding.row)
		c.traceType(n, c.fieldAt(site{whole: n.At(0), key: n.At(1), column: true}, binding.row))
	case kind == syntax.Call && (n.Name() == nameFrom || filters[n.Name()] || shapers[n.Name()]):
		c.query(n)
	case kind == syntax.Call && c.target(n).Function != nil:
		// A function that builds a subquery, or a macro of the project's.
		c.opaque(n.Arguments())
		c.noteUnknownCall(c.target(n).Function)
	case kind != syntax.Fn && kind != syntax.Capture:
		for i := range n.Len() {
			c.queryClause(n.At(i), bindings)
		}
	}
}

var (
	repoOne      = nameSet("get get_by one")
	repoOneBang  = nameSet("get! get_by! one!")
	repoAll      = nameSet("all all_by")
	repoSame     = nameSet("preload")
	repoReloaded = nameSet("insert! reload!")
)

// isRepository recognises a call of a function that `use Ecto.Repo` generates.
func isRepository(target resolve.Target) bool {
	name := target.Name
	if !repoOne[name] && !repoOneBang[name] && !repoAll[name] && !repoSame[name] && !repoReloaded[name] {
		return false
	}
	return (target.Function == nil || target.Function.Kind == declare.Delegate) && strings.HasSuffix(target.Module.String(), "Repo")
}

func (c *checker) repository(name names.Name, k *call) *types.Type {
	if len(k.args) == 0 {
		return types.Dynamic
	}
	if record := k.args[0].Record(); repoReloaded[name] && record != nil {
		if module, _ := record.Struct(); c.schemaNamed(module) != nil {
			return c.schemaNamed(module)
		}
	}
	row := c.schemaOf(k.nodes.At(0), true)
	switch {
	case repoSame[name]:
		return k.args[0]
	case row == nil || repoReloaded[name]:
		return types.Dynamic
	case repoAll[name]:
		return types.ListOf(row)
	case repoOne[name]:
		return c.Union(row, types.Nil)
	}
	return row
}
