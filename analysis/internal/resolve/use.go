package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// maxExpansions bounds the function bodies that one `use` may read.
const maxExpansions = 200

// expansion reads what a `use` would bring in, without running any code. It
// takes every quote that __using__ may return, whatever its conditions.
type expansion struct {
	view  *View
	env   *environment
	cause *declare.Directive
	seen  []*declare.Clause
	// quotes counts those that were found.
	quotes int
	// modelled says that the code is that of a module whose model says all that matters.
	modelled bool
	// uncertain says that the statements may not be among those that the user gets.
	uncertain bool
}

func (x *expansion) use(target names.Name, argument syntax.Node) {
	env, known := x.env, library.Lookup(target)
	module := x.view.shape(env.user.File, target)
	env.used = env.used.with(target, struct{}{})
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
func (x *expansion) using(module *declare.Module, argument syntax.Node) (found bool) {
	// The module's own environment is not asked for: two modules may use each other.
	for d := module.Scope.Directives; d != nil && d.Module == module; d = d.Previous {
		if next := library.Lookup(d.Target).PassesOn; d.Kind == declare.Use && next != 0 && x.env.used.find(next) == nil {
			x.use(next, syntax.Node{})
			found = true
		}
	}
	quotes := x.quotes
	if module.Using != nil {
		x.clause(module.Using)
	}
	if using := module.Function(declare.UsingMacro, 1); using != nil {
		x.alternatives(slices.DeleteFunc(slices.Clone(using.Clauses), func(clause *declare.Clause) bool {
			head := clause.Params.At(0)
			return head.Kind() == syntax.Atom && head.Name() != argument.Name()
		}))
		// `use MyAppWeb, :controller` applies the function of that name.
		if argument.Kind() == syntax.Tuple {
			argument = argument.At(0)
		}
		if argument.Kind() == syntax.Atom {
			x.function(module.Function(argument.Name(), 0))
			x.function(module.Function(argument.Name(), 1))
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

func (x *expansion) function(fn *declare.Function) {
	if fn != nil && fn.Expands {
		x.alternatives(fn.Clauses)
	}
}

func (x *expansion) alternatives(clauses []*declare.Clause) {
	x.perhaps(len(clauses) > 1, func() {
		for _, clause := range clauses {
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
	default:
		x.seen = append(x.seen, clause)
		x.env.quotes = x.env.quotes.with(0, clause.Statement.Tree)
		x.code(clause.Statement, clause.Body)
	}
}

// code looks for quotes in the code that a macro runs.
func (x *expansion) code(s *declare.Statement, n syntax.Node) {
	if n.Kind() == syntax.Call {
		if n.Name() == nameQuote {
			x.quotes++
			x.quoted(s, n.Arguments().Last().Entry(nameDo), nil)
			return
		}
		x.function(s.Scope.Module.Function(n.Name(), n.Arguments().Len()))
	}
	x.perhaps(n.Kind() == syntax.Call && branchers[n.Name()], func() {
		for child := range n.Children().Values() {
			x.code(s, child)
		}
	})
}

var (
	branchers = library.Words("if unless case cond for with")
	// These neither set an attribute nor add a clause that a call could reach.
	harmless = library.Words("defmacro defmacrop defguard defguardp defimpl defmodule raise")
	definers = library.Words("def defp defdelegate")

	moduleModule     = names.Module("Module")
	attributeWriters = library.Words("put_attribute delete_attribute register_attribute")
)

// quoted reads the statements of a quote. aliases has those that it made so far.
func (x *expansion) quoted(s *declare.Statement, body syntax.Node, aliases *link[names.Name]) {
	for _, n := range syntax.Statements(body) {
		directives := declare.ParseDirectives(n)
		for _, d := range directives {
			d.Bind(x.moduleIn(s, d.Node, aliases))
			if x.env.apply(d, d.Target); d.As != 0 {
				aliases = aliases.with(d.As, d.Target)
			}
			if d.Kind == declare.Use {
				x.use(d.Target, d.Options)
			}
		}
		if len(directives) == 0 {
			x.statement(s, n, aliases)
		}
	}
}

func (x *expansion) statement(s *declare.Statement, n syntax.Node, aliases *link[names.Name]) {
	switch kind, name := n.Kind(), n.Name(); {
	case kind == syntax.Attribute && name == nameBehaviour:
		x.env.used = x.env.used.with(x.moduleIn(s, n.At(0), aliases), struct{}{})
	case kind == syntax.Attribute && name == nameBeforeCompile:
		x.env.hooked = x.env.hooked || !x.modelled
	case kind == syntax.Attribute && n.Len() > 0:
		x.set(name, declare.Reference{Statement: s, Node: n.At(0)})
	case kind == syntax.RemoteCall && s.Scope.Expand(n.At(0)) == moduleModule && attributeWriters[name] && n.At(3).Kind() == syntax.Atom:
		if !x.modelled {
			x.set(n.At(3).Name(), declare.Reference{})
		}
	case kind == syntax.RemoteCall:
		x.notUnderstood()
	case kind != syntax.Call, harmless[name]:
	case name == nameUnquote:
		quotes := x.quotes
		if x.code(s, n.At(1)); x.quotes == quotes && n.At(1).Kind() != syntax.Var {
			x.notUnderstood()
		}
	case definers[name]:
		x.define(n.At(1), n.Arguments().Last().Entry(nameDo))
	case name == nameOverridable:
		x.env.defined = overridable(x.env.defined, n.At(1))
	case branchers[name]:
		x.conditional(s, n.Arguments().Last(), aliases)
	default:
		x.notUnderstood()
	}
}

func (x *expansion) set(name names.Name, value declare.Reference) {
	x.env.attributes = x.env.attributes.with(name, injectedAttribute{value, x.cause, x.uncertain})
}

// conditional keeps nothing lexical from a branch, and no sure attribute.
func (x *expansion) conditional(s *declare.Statement, blocks syntax.Node, aliases *link[names.Name]) {
	before := *x.env
	x.perhaps(true, func() {
		for block := range blocks.Children().Values() {
			if body := block.At(1); body.Kind() != syntax.Clauses {
				x.quoted(s, body, aliases)
				continue
			}
			for clause := range block.At(1).Children().Values() {
				x.quoted(s, clause.At(2), aliases)
			}
		}
	})
	x.env.aliases, x.env.imports = before.aliases, before.imports
}

func (x *expansion) define(head, body syntax.Node) {
	if head.IsOp(syntax.OpWhen) {
		head = head.At(0)
	}
	if head.Kind() != syntax.Call {
		return
	}
	clause := injectedClause{arity: head.Arguments().Len(), params: head.Arguments(), body: body}
	x.env.defined = x.env.defined.with(head.Name(), clause)
	for parameter := range head.Arguments().Values() {
		if parameter.IsOp(syntax.OpDefault) {
			clause.arity--
			x.env.defined = x.env.defined.with(head.Name(), clause)
		}
	}
}

// overridable returns the clauses after `defoverridable list`. A behaviour in place
// of the list is taken to name them all.
func overridable(defined *link[injectedClause], list syntax.Node) *link[injectedClause] {
	var marked *link[injectedClause]
	for entry := defined; entry != nil; entry = entry.next {
		clause := entry.value
		named := list.Kind() != syntax.List || hasArity(list, entry.name, clause.arity)
		clause.overridable = clause.overridable || named && clause.params != syntax.Nodes{}
		marked = marked.with(entry.name, clause)
	}
	return marked
}

// moduleIn expands a module inside a quote. An alias means what it does where
// the quote is written, and __MODULE__ is the module that expands the quote.
func (x *expansion) moduleIn(s *declare.Statement, n syntax.Node, aliases *link[names.Name]) names.Name {
	if n.Kind() == syntax.Call && n.Name() == nameUnquote {
		return s.Scope.Expand(n.At(1))
	}
	first, rest := n.Name(), names.Name(0)
	if n.Kind() == syntax.Alias {
		first, rest = declare.Split(first)
		if alias := aliases.find(first); alias != nil {
			return declare.Nest(alias.value, rest)
		}
	}
	if first == nameSelf {
		return declare.Nest(x.env.user.Name, rest)
	}
	return s.Scope.Expand(n)
}
