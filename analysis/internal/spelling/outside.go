package spelling

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// A module whose source is not at hand writes keys that no index has, so spelling says nothing of its maps.

// outside finds what one statement takes from such modules. It goes by the names of variables, whatever their scopes.
type outside struct {
	isUnseen  func(module syntax.Node) bool
	variables map[names.Name]bool
	// keys are the nodes that are asked of those values.
	keys map[syntax.Node]bool
}

// keysOfUnseenModules returns the keys in a statement whose maps are seen to come from a module that is not.
func keysOfUnseenModules(s *declare.Statement, view *resolve.View) map[syntax.Node]bool {
	o := &outside{variables: map[names.Name]bool{}, keys: map[syntax.Node]bool{}, isUnseen: func(n syntax.Node) bool {
		module := view.Expand(s.Scope, n)
		return module != 0 && view.Module(module) == nil
	}}
	if fn := s.Function; fn != nil && fn.Kind == declare.Def && !fn.Private && usesUnseen(s.Scope, view) {
		// It may be a callback of the module that is used.
		o.match(s.Tree.Root().Arguments().At(0))
	}
	o.visit(s.Tree.Root())
	return o.keys
}

// usesUnseen reports whether a `use` that is written in the scope names a module which has neither source nor a model.
func usesUnseen(scope *declare.Scope, view *resolve.View) bool {
	for d := scope.Directives; d != nil && d.AfterUse; d = d.Previous {
		if d.Kind == declare.Use && d.Target != 0 && view.Module(d.Target) == nil && !library.Lookup(d.Target).Modelled() {
			return true
		}
	}
	return false
}

var nameCase = names.Of("case")

func (o *outside) visit(n syntax.Node) {
	args := n.Arguments()
	switch kind := n.Kind(); {
	case kind == syntax.Struct && o.isUnseen(n.At(0)):
		o.match(n)
	case (n.IsOp(syntax.OpMatch) || n.IsOp(syntax.OpGenerator)) && o.gives(n.At(1)):
		o.match(n.At(0))
	case kind == syntax.Call && n.Name() == nameMatches && o.gives(args.At(1)):
		o.match(args.At(0))
	case kind == syntax.Call && n.Name() == nameCase && o.gives(args.At(0)):
		for clause := range args.Last().At(0).At(1).Children().Values() {
			o.match(clause.At(0))
		}
	case (kind == syntax.Field || kind == syntax.Index) && o.gives(n.At(0)):
		o.keys[n.At(1)] = true
	case kind == syntax.RemoteCall && getters[n.Name()] && o.gives(args.At(0)):
		o.keys[args.At(1)] = true
	}
	for child := range n.Children().Values() {
		o.visit(child)
	}
}

// gives reports whether an expression is the result of an unseen module's function, or a part of one.
func (o *outside) gives(n syntax.Node) bool {
	if n.Kind() == syntax.Field || n.Kind() == syntax.Index {
		return o.gives(n.At(0))
	}
	// A transaction or a span returns what its function does.
	if last := n.Arguments().Last(); last.Kind() == syntax.Fn && n.Kind() != syntax.Tuple && last.Contains(o.callsUnseen) {
		return true
	}
	return n.Kind() == syntax.Var && o.variables[n.Name()] || o.callsUnseen(n)
}

func (o *outside) callsUnseen(n syntax.Node) bool {
	return n.Kind() == syntax.RemoteCall && o.isUnseen(n.At(0))
}

func (o *outside) match(pattern syntax.Node) {
	if pattern.Kind() == syntax.Var {
		o.variables[pattern.Name()] = true
	} else if pattern.Kind() == syntax.Pair {
		o.keys[pattern.At(0)] = true
	}
	for part := range pattern.Children().Values() {
		o.match(part)
	}
}
