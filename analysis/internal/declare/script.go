package declare

import (
	"cmp"
	"slices"
	"strconv"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// attribute reads `@name value`.
func (b *builder) attribute(s *Statement, at place) {
	root := s.Tree.Root()
	switch name := root.Name(); {
	case inertAttributes[name]:
	case name == nameSpec, name == nameCallback:
		b.spec(s, name == nameCallback)
	case typeAttributes[name]:
		b.typespec(s, at.conditional)
	case name == nameImpl:
		b.impl = root.At(0).Name() != nameFalse
	case name == nameBehaviour:
		b.module.Behaviours = append(b.module.Behaviours, Reference{s, root.At(0)})
		b.expose(s)
	case name == nameBeforeCompile:
		b.module.Opaque, b.module.CompileHook = true, true
	default:
		s.ID = b.id(roleAttribute, uint64(name))
		b.scan(s)
		b.module.unchecked = append(b.module.unchecked, Reference{s, root})
		if !at.conditional {
			b.addToScript(s, s.ID)
		}
		if at.conditional || s.Tree.Broken || b.accumulated[name] || library.IsAccumulated(name) {
			b.scope = b.scope.withAttribute(name, nil)
		} else {
			b.scope = b.scope.withAttribute(name, s)
		}
	}
}

// expression reads a statement that runs when the module is compiled.
func (b *builder) expression(s *Statement, at place) {
	b.detachSignature()
	b.scan(s)
	b.module.RunsCode = true
	b.module.Opaque = b.module.Opaque || b.opaqueCode(s.Tree.Root())
	b.module.unchecked = append(b.module.unchecked, Reference{s, s.Tree.Root()})
	b.noteMacro(s)
	for n := range s.Tree.All() {
		b.forgetAttribute(n)
	}
	// What a container binds around its statements cannot be followed.
	if !at.conditional {
		b.addToScript(s, b.id(roleScript, 0))
	}
}

func isInert(d *library.Declaration) bool { return d.Inert || d.Block == library.GroupBlock }

// noteMacro takes note of a statement that is there for its effect on the module.
func (b *builder) noteMacro(s *Statement) {
	call := s.Tree.Root()
	switch declaration := library.Candidate(call.Name()); {
	case declaration.Supplies != nil:
		b.preamble = append(b.preamble, s)
	case declaration.Generates != nil && call.Arguments().At(0).Kind() == syntax.Atom:
		if b.module.Generators == nil {
			b.module.Generators = map[names.Name]*Statement{}
		}
		b.module.Generators[call.Arguments().At(0).Name()] = s
	case b.module.Name != 0 && b.callsMacro(call):
		b.module.MacroCalls = names.Mix(b.module.MacroCalls, s.Tree.Hash^b.scope.hash())
		b.scope = b.scope.withMacro(s)
	}
}

// callsMacro recognises a call, perhaps under a condition, whose value goes unused.
func (b *builder) callsMacro(n syntax.Node) bool {
	switch n.Kind() {
	case syntax.RemoteCall:
		module := b.scope.Expand(n.At(0))
		return !library.Lookup(module).Use.Inert && module != moduleModule
	case syntax.Call:
		if _, builtin := builtins[n.Name()]; !builtin {
			return library.Candidate(n.Name()).Module() == 0
		}
		for entry := range n.Arguments().Last().Children().Values() {
			if slices.ContainsFunc(syntax.Statements(entry.At(1)), b.callsMacro) {
				return true
			}
		}
		return n.Name() == nameUse
	default:
		return false
	}
}

// forgetAttribute notes that code changes an attribute in a way not followed.
func (b *builder) forgetAttribute(n syntax.Node) {
	switch {
	case n.Kind() == syntax.Attribute && n.Len() > 0 && !inertAttributes[n.Name()]:
		b.scope = b.scope.withAttribute(n.Name(), nil)
	case n.Kind() == syntax.RemoteCall && AttributeWriters[n.Name()] && n.Arguments().At(1).Kind() == syntax.Atom:
		name, accumulate := n.Arguments().At(1).Name(), n.Arguments().At(2).Entry(nameAccumulate)
		if n.Name() == nameRegister && accumulate.Kind() != syntax.Missing && accumulate.Name() != nameFalse {
			if b.accumulated == nil {
				b.accumulated = map[names.Name]bool{}
			}
			b.accumulated[name] = true
		}
		b.scope = b.scope.withAttribute(name, nil)
	}
}

func (b *builder) addToScript(s *Statement, id uint64) {
	if b.module.Script == nil {
		b.module.Script = b.addFunction(&Function{Kind: Script}, roleScript)
	}
	script := b.module.Script
	s.Function, s.ID = script, id
	script.Clauses = append(script.Clauses, &Clause{Statement: s})
}

// opaqueCode reports whether module-level code may hold a macro that defines
// or calls the module's functions.
func (b *builder) opaqueCode(root syntax.Node) bool {
	if b.module.Name == 0 {
		return false
	}
	for n := range root.Tree().All() {
		switch n.Kind() {
		case syntax.Call:
			_, builtin := builtins[n.Name()]
			_, defines := definers[n.Name()]
			uses := directiveKinds[n.Name()] == Use
			if defines || uses || !builtin && !isInert(library.Candidate(n.Name())) {
				return true
			}
		case syntax.RemoteCall:
			if module := b.scope.Expand(n.At(0)); !library.Lookup(module).Use.Inert && b.scope.Directives.Requires(module) {
				return true
			}
		default:
		}
	}
	return false
}

// Requires reports whether a module's macros may be called after this directive.
func (d *Directive) Requires(module names.Name) bool {
	for ; d != nil; d = d.Previous {
		if d.Target == module && d.Kind != Alias {
			return true
		}
	}
	return false
}

// marks are the forms of metaprogramming that a statement holds.
type marks struct {
	quote     bool
	fragment  bool // an unquote outside any quote
	super     bool
	directive bool
}

func (b *builder) scan(s *Statement) marks {
	var found marks
	computedCall := false
	for n := range s.Tree.All() {
		switch n.Kind() {
		case syntax.Call:
			switch n.Name() {
			case nameQuote:
				found.quote = true
				b.module.unchecked = append(b.module.unchecked, Reference{s, n})
			case nameUnquote, nameSplice:
				found.fragment = true
			case nameSuper:
				found.super = true
			case nameAlias, nameImport, nameUse:
				found.directive = true
			}
		case syntax.Apply:
			computedCall = computedCall || n.At(0).Kind() == syntax.Call && n.At(0).Name() == nameUnquote
		case syntax.Sigil:
			if library.IsUnreadSigil(n.Name()) {
				b.module.unchecked = append(b.module.unchecked, Reference{s, n})
			}
		default:
		}
	}
	found.fragment = found.fragment && !found.quote
	b.module.callsAnything = b.module.callsAnything || computedCall && found.fragment
	return found
}

var arities = func() map[names.Name]int {
	table := map[names.Name]int{}
	for arity := range 256 {
		table[names.Of(strconv.Itoa(arity))] = arity
	}
	return table
}()

// Arity returns the value of an Integer node that can be an arity, or else -1.
func Arity(n syntax.Node) int {
	if arity, ok := arities[n.Name()]; ok && n.Kind() == syntax.Integer {
		return arity
	}
	return -1
}

func sortByPosition(functions []*Function) {
	start := func(fn *Function) int {
		if s, _ := fn.Declaration(); s != nil {
			return s.Start
		}
		return fn.Clauses[0].Statement.Start
	}
	slices.SortStableFunc(functions, func(a, b *Function) int { return cmp.Compare(start(a), start(b)) })
}
