package resolve

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// maxExpansions bounds the function bodies that one `use` may read.
const maxExpansions = 200

// PastLimit returns the report for a module one of whose `use`s was not read to its end.
func (v *View) PastLimit(module *declare.Module) (found report.Report, ok bool) {
	cause := v.injectedInto(module).exhausted
	if cause == nil || cause.Statement == nil {
		return found, false
	}
	return report.Report{
		Location: report.Location{Path: module.File.Path, Start: cause.Statement.Start, End: cause.Statement.End},
		Code:     report.TooComplex,
		Message:  fmt.Sprintf("this use expands more than %d macros; what the rest of them define is unknown", maxExpansions),
	}, true
}

// expansion reads what a `use` would bring in, without running any code. It
// takes every quote that __using__ may return, whatever its conditions.
type expansion struct {
	view      *View
	env       *environment
	cause     *declare.Directive
	seen      []*declare.Clause
	arguments arguments
	// quotes counts those that were found.
	quotes int
	// modelled says that the code is that of a module whose model says all that matters.
	modelled bool
	// uncertain says that the statements may not be among those that the user gets.
	uncertain bool
}

func (x *expansion) use(target names.Name, argument declare.Reference) {
	env, known := x.env, library.Lookup(target)
	module := x.view.shape(env.user.File, target)
	env.used = env.used.with(target, x.arguments.value(argument))
	for _, signature := range known.Clauses {
		env.defined = env.defined.with(signature.Name, injectedClause{arity: signature.Arity})
	}
	modelled := x.modelled
	x.modelled = modelled || known.Modelled()
	defer func() { x.modelled = modelled }()

	if module == nil || module.Function(declare.UsingMacro, 1) == nil {
		for _, imported := range known.Imports {
			env.imports, env.required = env.imports.with(imported, filter{}), env.required.with(imported, struct{}{})
		}
	}
	if module == nil || !x.using(module, argument) {
		x.notUnderstood()
	}
}

// using reads what a module gives its users, and reports whether it found anything.
func (x *expansion) using(module *declare.Module, options declare.Reference) (found bool) {
	argument := options.Node
	// The module's own environment is not asked for: two modules may use each other.
	for d := module.Scope.Directives; d != nil && d.Module == module; d = d.Previous {
		if next := library.Lookup(d.Target).PassesOn; d.Kind == declare.Use && next != 0 && x.env.used.find(next) == nil {
			x.use(next, noOptions)
			found = true
		}
	}
	quotes := x.quotes
	if module.Using != nil {
		x.clause(module.Using)
	}
	if using := module.Function(declare.UsingMacro, 1); using != nil {
		using = using.Whole()
		x.alternatives(using, slices.DeleteFunc(slices.Clone(using.Clauses), func(clause *declare.Clause) bool {
			head := clause.Params.At(0)
			return head.Kind() == syntax.Atom && head.Name() != argument.Name()
		}), []declare.Reference{options})
		// `use MyAppWeb, :controller` applies the function of that name.
		if argument.Kind() == syntax.Tuple {
			argument = argument.At(0)
		}
		if argument.Kind() == syntax.Atom {
			x.function(module.Function(argument.Name(), 0), nil)
			x.function(module.Function(argument.Name(), 1), nil)
		}
	}
	return found || x.quotes > quotes
}

func (x *expansion) notUnderstood() { x.env.unseen = x.env.unseen || !x.modelled }

// perhaps runs read for statements that the user may or may not get.
func (x *expansion) perhaps(uncertain bool, read func()) {
	before := x.uncertain
	x.uncertain = before || uncertain
	read()
	x.uncertain = before
}

func (x *expansion) function(fn *declare.Function, given []declare.Reference) {
	if fn != nil && fn.Expands {
		fn = fn.Whole()
		x.alternatives(fn, fn.Clauses, given)
	}
}

func (x *expansion) alternatives(fn *declare.Function, clauses []*declare.Clause, given []declare.Reference) {
	x.perhaps(len(clauses) > 1, func() {
		for _, clause := range clauses {
			if !slices.Contains(x.seen, clause) {
				x.arguments.enter(fn, clause, given)
			}
			x.clause(clause)
		}
	})
}

func (x *expansion) clause(clause *declare.Clause) {
	switch {
	case slices.Contains(x.seen, clause):
		x.quotes++
	case len(x.seen) >= maxExpansions:
		x.notUnderstood()
		x.env.exhausted = x.cause
	default:
		x.seen = append(x.seen, clause)
		x.env.quotes = x.env.quotes.with(0, clause.Statement)
		x.code(clause.Statement, clause.Body)
	}
}

// code looks for quotes in the code that a macro runs.
func (x *expansion) code(s *declare.Statement, n syntax.Node) {
	if n.Kind() == syntax.Call {
		if n.Name() == nameQuote {
			x.quotes++
			x.arguments.bindQuoted(s, n)
			x.quoted(s, n.Arguments().Last().Entry(nameDo), nil)
			return
		}
		x.function(s.Scope.Module.Function(n.Name(), n.Arguments().Len()), given(s, n))
	}
	if n.IsOp(syntax.OpMatch) {
		defer x.arguments.assign(s, n.At(0), n.At(1), !x.uncertain)
	}
	x.perhaps(n.Kind() == syntax.Call && branchers[n.Name()] || n.Kind() == syntax.Fn, func() {
		for child := range n.Children().Values() {
			x.code(s, child)
		}
	})
}
