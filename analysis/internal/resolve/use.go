package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// maxExpansions bounds the function bodies that one `use` may read.
const maxExpansions = 200

// expansion reads what a `use` would bring in, without running any code. It
// takes every quote that __using__ may return, whatever its conditions.
type expansion struct {
	view *View
	env  *environment
	user *declare.Module
	seen []*declare.Clause
}

func (x *expansion) use(target names.Name, argument syntax.Node) {
	module := x.view.shape(x.user.File, target)
	if module == nil {
		x.assume(target)
		return
	}
	if module.Using != nil {
		x.assume(moduleExUnitCase)
		x.clause(module.Using)
	}
	using := module.Function(declare.UsingMacro, 1)
	if using == nil {
		return
	}
	for _, clause := range using.Clauses {
		if head := clause.Params.At(0); head.Kind() != syntax.Atom || head.Name() == argument.Name() {
			x.clause(clause)
		}
	}
	// Phoenix's `use MyAppWeb, :controller` applies the function of that name.
	if argument.Kind() == syntax.Tuple {
		argument = argument.At(0)
	}
	if argument.Kind() == syntax.Atom {
		x.function(module.Function(argument.Name(), 0))
		x.function(module.Function(argument.Name(), 1))
	}
}

// assume imports what a well-known module is known to, when its source is missing.
func (x *expansion) assume(target names.Name) {
	for _, imported := range wellKnownUses[target] {
		x.env.imports = x.env.imports.with(imported, filter{})
	}
}

func (x *expansion) function(fn *declare.Function) {
	if fn != nil && fn.Expands {
		for _, clause := range fn.Clauses {
			x.clause(clause)
		}
	}
}

func (x *expansion) clause(clause *declare.Clause) {
	if len(x.seen) < maxExpansions && !slices.Contains(x.seen, clause) {
		x.seen = append(x.seen, clause)
		x.env.quotes = x.env.quotes.with(0, clause.Statement.Tree)
		x.code(clause.Statement, clause.Body)
	}
}

// code looks for quotes in the code that a macro runs.
func (x *expansion) code(s *declare.Statement, n syntax.Node) {
	if n.Kind() == syntax.Call {
		if n.Name() == nameQuote {
			x.quoted(s, n.Arguments().Last().Entry(nameDo), nil)
			return
		}
		x.function(s.Scope.Module.Function(n.Name(), n.Arguments().Len()))
	}
	for child := range n.Children().Values() {
		x.code(s, child)
	}
}

// quoted reads the statements of a quote. aliases has those that it made so far.
func (x *expansion) quoted(s *declare.Statement, body syntax.Node, aliases *link[names.Name]) {
	for _, n := range declare.Statements(body) {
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
		switch kind, name := n.Kind(), n.Name(); {
		case len(directives) > 0:
		case kind == syntax.Attribute && name == nameBehaviour:
			x.env.required = x.env.required.with(x.moduleIn(s, n.At(0), aliases), true)
		case kind == syntax.Attribute && schemaAttributes[name]:
			x.env.attributes = x.env.attributes.with(name, declare.Reference{Statement: s, Node: n.At(0)})
		case kind != syntax.Call:
		case name == nameUnquote:
			x.code(s, n.At(1))
		case name == nameDef || name == nameDefp:
			x.define(n.At(1))
		case name == nameIf || name == nameUnless:
			x.conditional(s, n.Arguments().Last(), aliases)
		}
	}
}

// conditional keeps nothing lexical from a branch, and no sure attribute.
func (x *expansion) conditional(s *declare.Statement, branches syntax.Node, aliases *link[names.Name]) {
	before := *x.env
	x.quoted(s, branches.Entry(nameDo), aliases)
	x.quoted(s, branches.Entry(nameElse), aliases)
	set := x.env.attributes
	x.env.aliases, x.env.imports = before.aliases, before.imports
	for ; set != before.attributes; set = set.next {
		x.env.attributes = x.env.attributes.with(set.name, declare.Reference{Statement: s})
	}
}

func (x *expansion) define(head syntax.Node) {
	if head.IsOp(syntax.OpWhen) {
		head = head.At(0)
	}
	if head.Kind() != syntax.Call {
		return
	}
	arity := head.Arguments().Len()
	x.env.defined = x.env.defined.with(head.Name(), arity)
	for parameter := range head.Arguments().Values() {
		if parameter.IsOp(syntax.OpDefault) {
			arity--
			x.env.defined = x.env.defined.with(head.Name(), arity)
		}
	}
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
		return declare.Nest(x.user.Name, rest)
	}
	return s.Scope.Expand(n)
}

// CalledUnseen reports whether a private function may have a caller that is not
// in the module's ordinary code: in a template, a quote, or what a `use` brings
// in. Code without source is taken to call only what the module names for it.
func (v *View) CalledUnseen(fn *declare.Function) bool {
	module := fn.Module
	if module.Mentions(fn.Name) {
		return true
	}
	env := v.environment(module.Scope)
	for quote := env.quotes; quote != nil; quote = quote.next {
		for n := range quote.value.All() {
			if n.Name() == fn.Name && n.Kind() == syntax.Atom {
				return true
			}
		}
	}
	// These render a template from a file unless the module renders by itself.
	return slices.ContainsFunc(templateUsers, env.uses) && module.Function(nameRender, 1) == nil
}
