package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// specOperation elaborates `a | b`, `name :: t` and `1..10` in a typespec.
func (e *elaborator) specOperation(f *frame, n syntax.Node) *types.Type {
	switch {
	case n.IsOp(syntax.OpType):
		return e.elaborate(f, n.At(1))
	case n.IsOp(syntax.OpRange):
		return e.integerRange(f, n)
	case !n.IsOp(syntax.OpBar):
		return types.Dynamic
	}
	var members []*types.Type
	for ; n.IsOp(syntax.OpBar); n = n.At(1) {
		members = append(members, e.elaborate(f, n.At(0)))
	}
	return e.specUnion(append(members, e.elaborate(f, n)))
}

func (e *elaborator) specUnion(members []*types.Type) *types.Type {
	if slices.Contains(members, types.Dynamic) {
		// The other members are examples, as in `nil | term`.
		return types.Dynamic
	}
	union := e.algebra().UnionAll(members)
	if slices.ContainsFunc(members, isPlaceholder) {
		// No type shows whether the value has been loaded.
		return types.DynamicOf(union)
	}
	return union
}

func isPlaceholder(t *types.Type) bool {
	return t.Record() != nil && t.Record().Basis().Is(types.Placeholder)
}

// specElements returns the union of a list's elements, as in `[a: t, b: u]`
// and `[a | b]`.
func (e *elaborator) specElements(f *frame, list syntax.Node, elements syntax.Nodes) *types.Type {
	union := func(f *frame) *types.Type { return e.specUnion(e.parts(f, elements)) }
	if f.leadsBack(list) {
		return e.later(f, list, union)
	}
	return union(f)
}

// specArrow elaborates a @spec or a @callback.
func (e *elaborator) specArrow(s *declare.Statement) (types.Arrow, []*types.Symbol) {
	spec := declare.ParseSpec(s)
	f, symbols := e.constrain(frameOf(s), spec)
	return types.Arrow{Params: e.parts(f, spec.Params), Result: e.elaborate(f, spec.Result)}, symbols
}

// constrain binds the names after a spec's `when`. A name that is no variable
// stands for its bound.
func (e *elaborator) constrain(f *frame, spec declare.Spec) (_ *frame, symbols []*types.Symbol) {
	for entry := range spec.Constraints.Children().Values() {
		name, bound := entry.At(0), entry.At(1)
		v := &variable{inside: types.Dynamic, compute: func() *types.Type { return e.elaborate(f, bound) }}
		switch {
		case !unboundedWords[bound.Name()]:
		case f.unchecked() && passesThrough(spec, name.Name()), !f.unchecked() && relates(spec, name.Name()):
			symbols = append(symbols, rigid(f.statement, name, f.top()))
			v.value = types.SymbolType(symbols[len(symbols)-1])
		default:
			v.value = f.top()
		}
		f.variables = f.variables.with(name.Name(), v)
	}
	return f, symbols
}

// relates reports whether a name ties a parameter to another, or to the result.
func relates(spec declare.Spec, name names.Name) bool {
	mentions := 0
	for param := range spec.Params.Values() {
		if param.Mentions(name) {
			mentions++
		}
	}
	return mentions > 1 || mentions == 1 && spec.Result.Mentions(name)
}

// passesThrough reports whether an argument plainly gives a name a value that comes back in the result.
func passesThrough(spec declare.Spec, name names.Name) (given bool) {
	for param := range spec.Params.Values() {
		if param.IsOp(syntax.OpType) {
			param = param.At(1)
		}
		if param.Kind() == syntax.List && param.Len() == 1 {
			param = param.At(0)
		}
		if param.Kind() == syntax.Var && param.Name() == name {
			given = true
		} else if param.Mentions(name) {
			return false
		}
	}
	return given && spec.Result.Mentions(name) && !spec.Constraints.Mentions(name)
}
