// Package options finds the entries of a keyword list that its callee never reads, or
// refuses. A callee's options are known if it only ever asks its parameter for literal
// keys, or hands it to other such functions.
package options

import (
	"fmt"
	"iter"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Check returns the faults in the calls of a file. consult is told of each function whose text it reads.
func Check(file *declare.File, view *resolve.View, consult func(*declare.Function)) (faults []*infer.Fault) {
	r := &reader{view: view, consult: consult, known: map[parameter]*summary{}}
	for _, s := range file.Statements {
		if s.Function == nil || s.Tree.Broken || file.Strict {
			continue
		}
		for call := range calls(s) {
			written := call.Arguments().Last()
			if written.Kind() != syntax.List || !written.At(0).Has(syntax.Keyword) || written.Entry(nameDo).Kind() != syntax.Missing {
				continue
			}
			if at, ok := r.parameterOf(s, call, call.Arguments().Len()-1); ok {
				faults = r.compare(faults, s, written, at)
			}
		}
	}
	return faults
}

var (
	nameDo    = names.Of("do")
	nameQuote = names.Of("quote")
)

// calls visits those of a statement, but for the head of a definition and what is quoted.
func calls(s *declare.Statement) iter.Seq[syntax.Node] {
	return func(yield func(syntax.Node) bool) {
		root := s.Tree.Root()
		if s.Function.Kind != declare.Script {
			root = root.Arguments().Last()
		}
		var visit func(n syntax.Node) bool
		visit = func(n syntax.Node) bool {
			isCall := n.Kind() == syntax.Call || n.Kind() == syntax.RemoteCall
			if isCall && n.Name() == nameQuote {
				return true
			}
			for i := range n.Len() {
				if !visit(n.At(i)) {
					return false
				}
			}
			return !isCall || yield(n)
		}
		visit(root)
	}
}

// compare appends a fault for each entry that the parameter's function does not know.
func (r *reader) compare(faults []*infer.Fault, s *declare.Statement, written syntax.Node, at parameter) []*infer.Fault {
	takes := r.summaryOf(at, 0)
	if takes.open || len(takes.keys) == 0 {
		return faults
	}
	var circumstances infer.Circumstances
	if takes.refuses {
		circumstances |= infer.Refused
	}
	if r.view.HoldsTests(s.Function) {
		circumstances |= infer.InTest
	}
	for entry := range written.Children().Values() {
		key := types.AtomKey(entry.At(0).Name())
		if entry.Has(syntax.Keyword) && !slices.ContainsFunc(takes.keys, func(field types.Field) bool { return field.Key == key }) {
			faults = append(faults, &infer.Fault{
				Problem:       kinds.Problem{Code: report.KeyUnread, Key: key.Type(), Have: types.MapOf(types.MapSpec{Fields: slices.Clone(takes.keys)})},
				Circumstances: circumstances, Statement: s.ID, Start: entry.At(0).Start(), End: entry.At(0).End(),
				Subject: fmt.Sprintf("%s/%d", at.function.Name, at.function.Arity),
			})
		}
	}
	return faults
}
