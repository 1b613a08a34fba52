package declare

import (
	"sync/atomic"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Scope is what is lexically in force at a statement. It never changes.
type Scope struct {
	Module *Module
	// Directives is the latest alias, import, require or use, or nil.
	Directives *Directive
	attributes *attribute
}

// DirectiveKind says which directive was written.
type DirectiveKind uint8

// The kinds of directive.
const (
	Alias DirectiveKind = iota
	Import
	Require
	Use
)

// Directive is one alias, import, require or use of one module, in a list that
// runs backwards through the source.
type Directive struct {
	Kind DirectiveKind
	// AfterUse says that this directive or an earlier one is a use.
	AfterUse bool
	// As is the alias that it defines, or 0.
	As names.Name
	// Target is the module, as far as this file can tell, or 0.
	Target   names.Name
	Previous *Directive
	// Node and Suffix spell the module: Foo and A in Foo.{A, B}. Node is
	// Missing in the alias that a nested module defines.
	Node    syntax.Node
	Suffix  names.Name
	Options syntax.Node
	Module  *Module // where it was written
	// Statement is nil for a directive inside a body.
	Statement *Statement
	// Memo lets name resolution keep its work for as long as the outline lives.
	Memo atomic.Value

	hash uint64
}

type attribute struct {
	name      names.Name
	statement *Statement // nil if the value cannot be known
	// after is the latest directive before it.
	after    *Directive
	previous *attribute
	hash     uint64
}

// Attribute returns the `@name value` in force. It is nil if the attribute is
// unset, accumulated or set conditionally.
func (s *Scope) Attribute(name names.Name) *Statement {
	return s.Setting(name).Statement
}

// Setting is what a module's own statements say of an attribute.
type Setting struct {
	// Statement is nil if the value cannot be known.
	Statement *Statement
	Set       bool
	// BeforeMacro says that a macro, which may change it, came later.
	BeforeMacro bool

	after *Directive
}

// Setting looks up an attribute.
func (s *Scope) Setting(name names.Name) (setting Setting) {
	for a := s.attributes; a != nil; a = a.previous {
		if a.name == name {
			setting.Statement, setting.Set, setting.after = a.statement, true, a.after
			break
		}
		setting.BeforeMacro = setting.BeforeMacro || a.name == macroCall
	}
	return setting
}

// Follows reports whether the attribute was set after a directive.
func (s Setting) Follows(directive *Directive) bool {
	for d := s.after; d != nil; d = d.Previous {
		if d == directive {
			return true
		}
	}
	return false
}

// macroCall stands among the attributes for a macro, which may set any of them.
var macroCall = names.Of("*macro*")

// Macros visits the statements of the module's body, so far, that may call a macro
// for which there is no model. Of a run of calls of one macro it visits the first.
func (s *Scope) Macros(yield func(*Statement) bool) {
	for a := s.attributes; a != nil; a = a.previous {
		if a.name == macroCall && !yield(a.statement) {
			return
		}
	}
}

func (s *Scope) withMacro(call *Statement) *Scope {
	for a := s.attributes; a != nil && a.name == macroCall; a = a.previous {
		if calleeHash(a.statement) == calleeHash(call) {
			return s
		}
	}
	hash := names.Mix(s.attributesHash(), calleeHash(call)^s.directivesHash())
	return &Scope{s.Module, s.Directives, &attribute{macroCall, call, s.Directives, s.attributes, hash}}
}

// calleeHash leaves out the arguments, so that typing in them disturbs nothing below.
func calleeHash(s *Statement) uint64 {
	call := s.Tree.Root()
	return names.Mix(uint64(call.Name())+uint64(call.Len()), uint64(call.At(0).Name()))
}

func (s *Scope) macrosHash() (hash uint64) {
	for call := range s.Macros {
		hash = names.Mix(hash, calleeHash(call))
	}
	return hash
}

// usesSince reports whether a `use` came after an earlier directive, which may be nil.
func (d *Directive) usesSince(earlier *Directive) bool {
	for ; d != nil && d != earlier; d = d.Previous {
		if d.Kind == Use {
			return true
		}
	}
	return false
}

func (s *Scope) withAttribute(name names.Name, statement *Statement) *Scope {
	hash := names.Mix(s.attributesHash(), uint64(name)^s.directivesHash())
	if statement != nil {
		hash = names.Mix(hash, statement.Tree.Hash)
	}
	return &Scope{s.Module, s.Directives, &attribute{name, statement, s.Directives, s.attributes, hash}}
}

// After returns the scope that follows a directive. Any other node leaves the
// scope as it is.
func (s *Scope) After(call syntax.Node) *Scope {
	last := s.Directives
	for _, directive := range ParseDirectives(call) {
		directive.Module = s.Module
		directive.Bind(s.Expand(directive.Node))
		last = directive.follow(last, call.Tree().Hash)
	}
	if last == s.Directives {
		return s
	}
	return &Scope{s.Module, last, s.attributes}
}

func (s *Scope) withAlias(as, target names.Name) *Scope {
	directive := &Directive{Kind: Alias, As: as, Target: target, Module: s.Module}
	return &Scope{s.Module, directive.follow(s.Directives, 0), s.attributes}
}

func (d *Directive) follow(previous *Directive, text uint64) *Directive {
	d.Previous, d.AfterUse, d.hash = previous, d.Kind == Use, names.Mix(text, uint64(d.Target))
	if previous != nil {
		d.AfterUse = d.AfterUse || previous.AfterUse
		d.hash = names.Mix(previous.hash, d.hash)
	}
	return d
}

// ParseDirectives returns the directives that a call makes, unbound and
// unlinked. It returns none if the call is no directive.
func ParseDirectives(call syntax.Node) []*Directive {
	kind, ok := directiveKinds[call.Name()]
	if !ok || call.Kind() != syntax.Call || call.Len() < 2 || call.Len() > 3 {
		return nil
	}
	subject, options := call.At(1), call.At(2)
	if subject.Kind() != syntax.MultiAlias {
		return []*Directive{{Kind: kind, Node: subject, Options: options}}
	}
	var directives []*Directive
	for member := range subject.Children().From(1).Values() {
		if member.Kind() == syntax.Alias {
			directives = append(directives, &Directive{Kind: kind, Node: subject.At(0), Suffix: member.Name(), Options: options})
		}
	}
	return directives
}

// Bind sets Target and As, given the module that Node stands for.
func (d *Directive) Bind(base names.Name) {
	d.Target = base
	if d.Suffix != 0 {
		d.Target = Nest(base, d.Suffix)
	}
	switch as := d.Options.Entry(nameAs); {
	case d.Kind != Alias && d.Kind != Require:
	case as.Kind() == syntax.Alias:
		d.As = as.Name()
	case d.Kind == Alias && d.Suffix != 0:
		d.As = split(d.Suffix).last
	case d.Kind == Alias && base != 0:
		d.As = split(base).last
	}
}

// Expand returns the module that a node stands for, or 0. It knows nothing of
// the aliases that a `use` brings in.
func (s *Scope) Expand(n syntax.Node) names.Name { return s.Directives.Expand(s.Module, n) }

// Expand returns the atom that an Alias, an Atom or __MODULE__ stands for after
// this directive, which may be nil. It returns 0 for any other node.
func (d *Directive) Expand(within *Module, n syntax.Node) names.Name {
	switch kind := n.Kind(); {
	case kind == syntax.Atom:
		return n.Name()
	case kind == syntax.Var && n.Name() == nameSelf:
		return within.self()
	case kind != syntax.Alias:
		return 0
	}
	written := split(n.Name())
	if written.first == nameSelf {
		return Nest(within.self(), written.rest)
	}
	if target, ok := d.Aliased(written.first); ok {
		return Nest(target, written.rest)
	}
	return written.absolute
}

// Aliased returns the module that a one-word alias stands for.
func (d *Directive) Aliased(word names.Name) (target names.Name, ok bool) {
	for ; d != nil; d = d.Previous {
		if d.As == word {
			return d.Target, true
		}
	}
	return 0, false
}

func (m *Module) self() names.Name {
	if m == nil || m.Anonymous {
		return 0
	}
	return m.Name
}

func (s *Scope) hash() uint64 { return names.Mix(s.directivesHash(), s.attributesHash()) }

func (s *Scope) directivesHash() uint64 {
	if s.Directives == nil {
		return 0
	}
	return s.Directives.hash
}

func (s *Scope) attributesHash() uint64 {
	if s.attributes == nil {
		return 0
	}
	return s.attributes.hash
}
