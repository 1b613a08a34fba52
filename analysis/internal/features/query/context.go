package query

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var (
	typespecs  = Names("type", "typep", "opaque", "spec", "callback", "macrocallback")
	directives = Names("alias", "import", "require")
	fieldMarks = Names("optional", "required")
	// matchers take a pattern first.
	matchers  = Names("def", "defp", "defmacro", "defmacrop", "match?", "assert_receive", "assert_received")
	quoteName = names.Of("quote")
	unquotes  = Names("unquote", "unquote_splicing")
)

// The keys of a call's blocks.
var (
	Do   = names.Of("do")
	Else = names.Of("else")
)

// Names returns the names of some texts.
func Names(texts ...string) []names.Name {
	all := make([]names.Name, len(texts))
	for i, text := range texts {
		all[i] = names.Of(text)
	}
	return all
}

// IsAnnotation reports whether a tree is one of our annotations.
func IsAnnotation(tree *syntax.Tree) bool {
	kind := tree.Root().Kind()
	return kind == syntax.TypeDeclaration || kind == syntax.Signature
}

// InType reports whether the place is in an annotation or a typespec.
func (p Place) InType() bool {
	root := p.Statement.Tree.Root()
	return IsAnnotation(p.Statement.Tree) || root.Kind() == syntax.Attribute && slices.Contains(typespecs, root.Name())
}

// InQuote reports whether the place is quoted code.
func (p Place) InQuote() bool {
	for _, node := range p.Ancestors() {
		if node.Kind() == syntax.Call && slices.Contains(unquotes, node.Name()) {
			return false
		}
		if node.Kind() == syntax.Call && node.Name() == quoteName {
			return true
		}
	}
	return false
}

// InPattern reports whether the place is in a pattern.
func (p Place) InPattern() bool {
	inner := p.Node
	for _, around := range p.Ancestors() {
		binds := around.IsOp(syntax.OpMatch) || around.IsOp(syntax.OpGenerator) || around.Kind() == syntax.Clause
		if binds && around.At(0) == inner || around.Kind() == syntax.Call && slices.Contains(matchers, around.Name()) && around.At(1) == inner {
			return true
		}
		if around.IsOp(syntax.OpDefault) && around.At(1) == inner {
			return false
		}
		inner = around
	}
	return false
}

// Entry is a key as it stands in a map, a map pattern or a map type.
type Entry struct {
	Pair, Map syntax.Node
	// Struct is the node around Map, or Missing for a plain map.
	Struct syntax.Node
}

// Entry returns the map entry whose key is at this place.
func (p Place) Entry() (Entry, bool) {
	path, key := append(p.Ancestors(), syntax.Node{}, syntax.Node{}, syntax.Node{}, syntax.Node{}), p.Node
	if path[0].Kind() == syntax.Call && slices.Contains(fieldMarks, path[0].Name()) && p.InType() {
		key, path = path[0], path[1:]
	}
	if path[0].Kind() != syntax.Pair || path[0].At(0) != key || !IsMap(path[1]) {
		return Entry{}, false
	}
	entry := Entry{Pair: path[0], Map: path[1]}
	if path[2].Kind() == syntax.Struct {
		entry.Struct = path[2]
	}
	return entry, true
}

// IsMap reports whether a node's children are the entries of a map.
func IsMap(node syntax.Node) bool {
	return node.Kind() == syntax.Map || node.Kind() == syntax.MapUpdate
}

// PairKey returns a pair's key, from inside `optional(...)` if need be.
func PairKey(pair syntax.Node) syntax.Node {
	if pair.Kind() != syntax.Pair {
		return syntax.Node{}
	}
	key := pair.At(0)
	if key.Kind() == syntax.Call && slices.Contains(fieldMarks, key.Name()) {
		return key.At(1)
	}
	return key
}

// Scope returns the scope at a place, with the directives of enclosing blocks.
func (q *Query) Scope(p Place) *declare.Scope {
	scope := p.Statement.Scope
	for _, block := range slices.Backward(p.Ancestors()) {
		if block.Kind() != syntax.Block {
			continue
		}
		for line := range block.Children().Values() {
			if line.End() <= p.Node.Start() && line.Kind() == syntax.Call && slices.Contains(directives, line.Name()) {
				scope = q.View(p.File()).Enter(scope, line)
			}
		}
	}
	return scope
}

// ModuleAt returns the module that a node names, or zero.
func (q *Query) ModuleAt(p Place) names.Name {
	view, scope := q.View(p.File()), q.Scope(p)
	if group := p.Parent().Node; group.Kind() == syntax.MultiAlias && group.At(0) != p.Node {
		return declare.Nest(view.Expand(scope, group.At(0)), p.Node.Name())
	}
	for _, module := range p.File().Modules {
		if module.Head == p.Node && module.Statement == p.Statement && module.Protocol.Statement == nil {
			return module.Name // a nested module's name counts from the one around it
		}
	}
	return view.Expand(scope, p.Node)
}

// ModuleNamed returns the module that a text such as "Plug.Conn" names, or zero.
func (q *Query) ModuleNamed(file *declare.File, scope *declare.Scope, alias string) names.Name {
	if items := syntax.Parse(alias, false).Items; len(items) == 1 {
		return q.View(file).Expand(scope, items[0].Tree.Root())
	}
	return 0
}
