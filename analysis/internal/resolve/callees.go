package resolve

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Callees returns a superset of the functions with source that a function's
// bodies, defaults and attributes call or capture, each once.
func (v *View) Callees(fn *declare.Function) []*declare.Function {
	s := calleeSearch{view: v}
	for _, clause := range fn.Heads {
		s.statement(clause.Statement, clause.Head)
	}
	for _, clause := range fn.Clauses {
		s.statement(clause.Statement, clause.Head)
	}
	s.forwarded(fn)
	for i := 0; i < len(s.attributes.items); i++ {
		s.statement(s.attributes.items[i], syntax.Node{})
	}
	return s.found.items
}

type calleeSearch struct {
	view       *View
	found      orderedSet[*declare.Function]
	attributes orderedSet[*declare.Statement]
}

// forwarded adds what a function without a body calls, where that is checked.
func (s *calleeSearch) forwarded(fn *declare.Function) {
	if fn.Kind == declare.Delegate && fn.Binds() && len(fn.Heads) > 0 {
		s.add(s.view.Delegate(fn))
	}
	if fn.Dispatches() {
		all, _ := s.view.Implementations(fn.Module)
		for _, each := range all {
			s.add(s.view.Function(each, fn))
		}
	}
}

// statement searches all but the name that a clause defines.
func (s *calleeSearch) statement(statement *declare.Statement, head syntax.Node) {
	directives := s.calls(statement, statement.Scope, head)
	if len(directives) == 0 {
		return
	}
	slices.SortFunc(directives, func(a, b syntax.Node) int { return cmp.Compare(a.Start(), b.Start()) })
	scope := statement.Scope
	for _, directive := range directives {
		scope = scope.After(directive)
	}
	s.calls(statement, scope, head)
}

// calls resolves every call in one scope, and returns the directives it met.
func (s *calleeSearch) calls(statement *declare.Statement, scope *declare.Scope, head syntax.Node) (directives []syntax.Node) {
	for n := range statement.Tree.All() {
		switch name := n.Name(); n.Kind() {
		case syntax.Call:
			if name == nameAlias || name == nameImport {
				directives = append(directives, n)
			} else if n.At(0) != head {
				s.local(scope, name, Arity(n))
			}
			if raisers[name] {
				s.remote(scope, n.At(1), nameMakeException, 1)
			}
		case syntax.Binary, syntax.Unary:
			if target, own := s.view.Operator(scope, n); own && n != head {
				s.add(target)
			}
		case syntax.Var:
			// Only in the dialect may a bare name be a call.
			if n != head && statement.File.Syntax.Dialect && (s.view.function(scope.Module, name, 0) != nil || s.view.function(statement.File.Modules[0], name, 0) != nil) {
				s.local(scope, name, 0)
			}
		case syntax.RemoteCall:
			s.remote(scope, n.At(0), name, Arity(n))
		case syntax.FunctionRef:
			if n.At(0).Kind() == syntax.Missing {
				s.local(scope, name, declare.Arity(n.At(2)))
			} else {
				s.remote(scope, n.At(0), name, declare.Arity(n.At(2)))
			}
		case syntax.Attribute:
			if set := scope.Attribute(name); set != nil && n.Len() == 0 {
				s.attributes.add(set)
			}
		default:
		}
	}
	return directives
}

func (s *calleeSearch) local(scope *declare.Scope, name names.Name, arity int) {
	s.add(s.view.Local(scope, name, arity))
}

func (s *calleeSearch) remote(scope *declare.Scope, receiver syntax.Node, name names.Name, arity int) {
	if module := s.view.Expand(scope, receiver); module != 0 {
		s.add(s.view.Remote(scope, module, name, arity))
	}
}

func (s *calleeSearch) add(target Target) {
	if target.Function != nil && !target.Library {
		s.found.add(target.Function)
	}
}

// orderedSet keeps items in the order of their first coming. Most are small
// enough to do without a map.
type orderedSet[T comparable] struct {
	items []T
	index map[T]bool
}

func (s *orderedSet[T]) add(item T) {
	const longestUnindexed = 32
	if s.index[item] || s.index == nil && slices.Contains(s.items, item) {
		return
	}
	if s.items = append(s.items, item); s.index != nil {
		s.index[item] = true
	} else if len(s.items) > longestUnindexed {
		s.index = map[T]bool{}
		for _, each := range s.items {
			s.index[each] = true
		}
	}
}
