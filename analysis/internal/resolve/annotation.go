package resolve

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Annotation elaborates a type that is written in a statement: an annotation
// inside a body, or any part of a declaration. variables are those of the
// signature of the statement's function. The reports' offsets are the file's.
func (v *View) Annotation(
	s *declare.Statement, scope *declare.Scope, n syntax.Node, variables []*types.Symbol,
) (*types.Type, []report.Report) {
	if n.Kind() == syntax.Signature {
		n = n.At(1)
	}
	e, t := &elaborator{view: v}, types.Dynamic
	e.check(s, n, func() {
		f := e.frameAround(s, n, variables)
		f.scope, f.reporting = scope, true
		t = e.elaborate(f, n)
	})
	return t, e.reports
}

// check runs an elaboration, and reports it if it goes past the budget.
func (e *elaborator) check(s *declare.Statement, n syntax.Node, work func()) {
	if e.attempt(work) != nil {
		e.tooComplex(s, n)
	}
}

func (e *elaborator) tooComplex(s *declare.Statement, n syntax.Node) {
	e.report(declare.Reference{Statement: s, Node: n}, report.TooComplex, "this type is too complex, and is treated as dynamic")
}

// frameAround binds the variables that are in scope at a node.
func (e *elaborator) frameAround(s *declare.Statement, n syntax.Node, variables []*types.Symbol) *frame {
	f, root := frameOf(s), s.Tree.Root()
	if len(variables) > 0 && s.Function != nil && s.Function.Signature != nil {
		f.bindSignature(s.Function.Signature, variables)
	}
	switch kind := root.Kind(); {
	case kind == syntax.TypeDeclaration:
		f.bindParameters(root.At(1).Children())
	case kind == syntax.Attribute && root.At(0).IsOp(syntax.OpWhen):
		f, _ = e.constrain(f, declare.ParseSpec(s))
	case kind == syntax.Attribute && encloses(root.At(0).At(1), n) && root.At(0).IsOp(syntax.OpType):
		if root.Name() != nameSpec && root.Name() != nameCallback {
			f.bindParameters(root.At(0).At(0).Arguments())
		}
	case kind != syntax.Signature:
		f.lenient = false // an annotation inside code
	}
	for outer := root; outer != n && outer.Kind() != syntax.Missing; outer = childAround(outer, n) {
		if outer.Kind() == syntax.ForAll {
			f, _ = e.quantify(f, outer)
		}
	}
	return f
}

func encloses(outer, n syntax.Node) bool {
	return outer.Kind() != syntax.Missing && outer.Start() <= n.Start() && n.End() <= outer.End()
}

func childAround(outer, n syntax.Node) syntax.Node {
	for child := range outer.Children().Values() {
		if encloses(child, n) {
			return child
		}
	}
	return syntax.Node{}
}

func (f *frame) bindSignature(signature *declare.Statement, symbols []*types.Symbol) {
	for pair := range signature.Tree.Root().At(1).Children().From(1).Values() {
		identity := variableIdentity(signature, pair.At(0))
		if i := slices.IndexFunc(symbols, func(s *types.Symbol) bool { return s.Hash == identity }); i >= 0 {
			f.variables = f.variables.with(pair.At(0).Name(), &variable{value: types.SymbolType(symbols[i])})
		}
	}
}

// bindParameters reads a declaration apart from any use: its parameters are dynamic.
func (f *frame) bindParameters(params syntax.Nodes) {
	for param := range params.Values() {
		f.variables = f.variables.with(param.Name(), &variable{value: types.Dynamic})
	}
}

// TypeAt returns the type that a name in a declaration stands for, with the
// origin of the name's own declaration. That is the zero Origin for a built-in
// type or a variable. It reports false if the node names no type.
func (v *View) TypeAt(s *declare.Statement, n syntax.Node) (t *types.Type, origin types.Origin, ok bool) {
	e := &elaborator{view: v}
	err := e.attempt(func() {
		f := e.frameAround(s, n, nil)
		t = e.elaborate(f, n)
		if n.Kind() == syntax.Var && f.variables.find(n.Name()) != nil {
			ok = true
		} else if declaration := v.typeNamed(f, n); declaration != nil {
			origin, ok = declaration.Statement.Origin(declaration.Head), true
		} else {
			ok = t != types.Dynamic || n.Kind() != syntax.RemoteCall && annotationTypes()[n.Name()] != nil
		}
	})
	return t, origin, ok && err == nil
}

// Problems returns the mistakes in a file's type declarations and signatures,
// in source order. Those in annotations inside bodies come from Annotation.
func (v *View) Problems(file *declare.File) []report.Report {
	var reports []report.Report
	check := func(s *declare.Statement, n syntax.Node, work func(*elaborator, *frame)) {
		e, f := &elaborator{view: v}, frameOf(s)
		f.reporting = true
		e.check(s, n, func() { work(e, f) })
		reports = append(reports, e.reports...)
	}
	for _, module := range file.Modules {
		for _, declaration := range module.Types {
			if !declaration.Spec {
				check(declaration.Statement, declaration.Head, func(e *elaborator, f *frame) { e.checkType(f, declaration) })
			}
		}
		for _, fn := range module.Functions {
			if s := fn.Signature; s != nil {
				check(s, s.Tree.Root().At(1), func(e *elaborator, f *frame) { e.signature(f, fn) })
			}
		}
		for _, s := range module.Surplus {
			check(s, s.Tree.Root(), func(e *elaborator, f *frame) {
				e.mistake(f, s.Tree.Root(), "%s already has a signature; join overloads with and", s.Function.Name)
			})
		}
	}
	slices.SortStableFunc(reports, func(a, b report.Report) int { return cmp.Compare(a.Start, b.Start) })
	return slices.CompactFunc(reports, func(a, b report.Report) bool { return a.Location == b.Location })
}

func (e *elaborator) checkType(f *frame, declaration *declare.Type) {
	name, head := declaration.Name, declaration.Head
	if declaration.Module.Type(name, declaration.Params.Len()) != declaration {
		e.mistake(f, head, "the type %s is already declared", name)
		return
	}
	for param := range declaration.Params.Values() {
		if f.variables.find(param.Name()) != nil {
			e.mistake(f, param, "the parameter %s is repeated", param.Name())
		}
		f.variables = f.variables.with(param.Name(), &variable{value: types.Dynamic})
	}
	e.view.note(shapeOf(label(declaration.Module)))
	switch e.definition(subjectOf(declaration)).flaw {
	case circular:
		e.mistake(f, head, "%s is defined by itself; a type may recur only inside a map, a tuple, a list or a function", name)
	case irregular:
		e.mistake(f, head, "%s recurs with ever new arguments; pass its parameters on unchanged", name)
	case tooComplex:
		e.tooComplex(f.statement, head)
		return
	case flawless:
	}
	e.elaborate(f, declaration.Body)
}
