package resolve

import (
	"errors"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Ask answers `A`, `A <: B` or `A == B` on one line. The types of every module
// in the scope's file need no prefix. The scope may be nil.
func (v *View) Ask(scope *declare.Scope, question string) (answer string, err error) {
	tree, err := syntax.ParseQuestion(question)
	if err != nil {
		return "", err
	}
	if scope == nil {
		scope = declare.Outline("", &syntax.File{}, true).Modules[0].Scope
	}
	file := scope.Module.File
	f := frameOf(&declare.Statement{File: file, Tree: tree, Scope: scope})
	f.reporting, f.others = true, file.Modules
	e := &elaborator{view: v}
	if e.attempt(func() { answer = e.answer(f, tree.Root()) }) != nil {
		return "", errors.New("the question is too complex")
	}
	if len(e.reports) > 0 {
		return "", errors.New(e.reports[0].Message)
	}
	if tree.Root().Kind() == syntax.Question && e.approximated != "" {
		return "", errors.New("the question cannot be decided, since " + e.approximated)
	}
	return answer, nil
}

func (e *elaborator) answer(f *frame, question syntax.Node) string {
	c := e.algebra()
	if question.Kind() != syntax.Question {
		t := e.elaborate(f, question)
		if c.IsEmpty(t) {
			t = types.None
		}
		return c.Show(types.Named(nil, t), kinds.Style{Module: f.scope.Module.Name, Exact: true})
	}
	left, right := e.elaborate(f, question.At(0)), e.elaborate(f, question.At(1))
	switch {
	case !e.includes(right, left):
		return e.refutation(left, right, "left")
	case question.Op() == syntax.OpEqual && !e.includes(left, right):
		return e.refutation(right, left, "right")
	}
	return "true"
}

// includes is exact about dynamic, which the trial of a quantified function lets through.
func (e *elaborator) includes(outer, inner *types.Type) bool {
	c := e.algebra()
	c.Trusted = nil
	return c.Subtype(inner, outer) && c.Trusted == nil
}

func (e *elaborator) refutation(has, lacks *types.Type, side string) string {
	c := e.algebra()
	if example, ok := c.Example(c.Difference(has, lacks)); ok {
		return "false: " + example + " is only in the " + side + " type"
	}
	return "false"
}
