package resolve

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// What the statements of a quote put into the module that expands it.

var (
	branchers = names.Words("if unless case cond for with")
	// These neither set an attribute nor add a clause that a call could reach.
	harmless = names.Words("defmacro defmacrop defguard defguardp defimpl defmodule raise")
	definers = names.Words("def defp defdelegate")

	nameDelegate = names.Of("defdelegate")
	moduleModule = names.Module("Module")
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
				x.use(d.Target, optionsOf(s, d.Options))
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
		x.env.used = x.env.used.with(x.moduleIn(s, n.At(0), aliases), declare.Reference{})
	case kind == syntax.Attribute && name == nameBeforeCompile:
		x.env.hooked = x.env.hooked || !x.modelled
	case kind == syntax.Attribute && n.Len() > 0:
		x.arguments.assign(s, n, n.At(0), !x.uncertain)
		x.set(name, x.arguments.value(declare.Reference{Statement: s, Node: n.At(0)}))
	case n.IsOp(syntax.OpMatch):
		x.arguments.assign(s, n.At(0), n.At(1), !x.uncertain)
	case kind == syntax.Call && x.structure(s, n):
	case kind == syntax.RemoteCall && s.Scope.Expand(n.At(0)) == moduleModule && declare.AttributeWriters[name] && n.At(3).Kind() == syntax.Atom:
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
		x.define(s, n)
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

func (x *expansion) define(s *declare.Statement, definition syntax.Node) {
	head, guard, blocks := definition.At(1), syntax.Node{}, definition.Arguments().From(1).Last()
	body := blocks.Entry(nameDo)
	if head.IsOp(syntax.OpWhen) {
		head, guard = head.At(0), head.At(1)
	}
	if head.Kind() != syntax.Call && head.Kind() != syntax.Var {
		return
	}
	clause := injectedClause{arity: head.Arguments().Len(), params: head.Arguments(), body: body}
	if value := x.arguments.value(declare.Reference{Statement: s, Node: body}); clause.arity == 0 && !x.uncertain && isPlainValue(value) {
		clause.value = value
	}
	// What an attribute holds at the definition is not followed.
	readsAttribute := definition.Contains(func(n syntax.Node) bool { return n.Kind() == syntax.Attribute })
	if !x.uncertain && !s.File.Dependency && !readsAttribute && definition.Name() != nameDelegate {
		clause.source = &declare.Clause{Statement: s, Head: head, Params: head.Arguments(), Guard: guard, Body: blocks}
	}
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

// isPlainValue recognises a literal that the user wrote, which means the same wherever a macro puts it.
func isPlainValue(value declare.Reference) bool {
	kind := value.Node.Kind()
	return (kind == syntax.List || kind == syntax.Map || kind == syntax.Struct) && value.Statement.Scope.Module.Name != 0 &&
		(value.Statement.Function == nil || value.Statement.Function.Kind == declare.Script) && !isQuoted(value.Node)
}

// structure notes a call that defines the user's struct, and reports whether it is one.
func (x *expansion) structure(s *declare.Statement, call syntax.Node) bool {
	definition, ok := declare.ParseStruct(s, call)
	if !ok {
		return false
	}
	if earlier := x.env.structure; earlier != nil {
		either := *earlier
		either.Conditional, x.env.structure = true, &either
		return true
	}
	definition.Conditional = x.uncertain
	x.env.structure = &structSource{
		Struct: definition, arguments: x.arguments.snapshot(), injected: true,
		imported: x.env.imports.find(library.Candidate(call.Name()).Module()) != nil,
	}
	return true
}
