package resolve

import (
	"cmp"
	"iter"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// injections is what the `use` directives of one module have put into it so far.
type injections struct {
	user *declare.Module
	// used has the modules that it uses, with their options, and the behaviours that they declare for it.
	used *link[declare.Reference]
	// structure is nil unless a quote defines its struct.
	structure  *structSource
	defined    *link[injectedClause]
	attributes *link[injectedAttribute]
	// quotes has the definitions that the quotes are in.
	quotes *link[*declare.Statement]
	// unseen says that some of it is out of sight, or was not understood.
	unseen bool
	// exhausted is the latest `use` that went past maxExpansions, or nil.
	exhausted *declare.Directive
	// hooked says that a @before_compile may add to the module.
	hooked bool
}

// injectedClause is a clause in a quote, for one arity. It has no nodes if a model tells of it.
type injectedClause struct {
	arity       int
	params      syntax.Nodes
	body        syntax.Node
	overridable bool
	// source is nil unless the clause is surely there, and is the project's own.
	source *declare.Clause
	// value has a Statement if the clause only returns one of the macro's arguments.
	value declare.Reference
}

type injectedAttribute struct {
	// value has no Statement if it cannot be known.
	value declare.Reference
	cause *declare.Directive
	// conditional says that an earlier value may still be in force.
	conditional bool
}

var noInjections = &injections{}

// injections returns those of the scope's own module.
func (v *View) injections(scope *declare.Scope) *injections {
	if env := v.environment(scope); env.user == scope.Module {
		return &env.injections
	}
	return noInjections
}

// injectedInto returns all that a module has by its end.
func (v *View) injectedInto(module *declare.Module) *injections {
	v.note(shapeOf(label(module)))
	return v.injections(module.Scope)
}

// models visits the models of the modules that are used.
func (i *injections) models(yield func(*library.Known) bool) {
	for entry := i.used; entry != nil; entry = entry.next {
		if known := library.Lookup(entry.name); known.Modelled() && !yield(known) {
			return
		}
	}
}

// clauses visits the injected clauses of a function.
func (i *injections) clauses(name names.Name, arity int) iter.Seq[injectedClause] {
	return func(yield func(injectedClause) bool) {
		for entry := i.defined.find(name); entry != nil; entry = entry.next.find(name) {
			if entry.value.arity == arity && !yield(entry.value) {
				return
			}
		}
	}
}

// attributeValues returns what the module and its uses may have set last. A value has no
// Statement if it cannot be known.
func (v *View) attributeValues(scope *declare.Scope, name names.Name) (values []declare.Reference, mayBeUnset bool) {
	own := scope.Setting(name)
	for entry := v.injections(scope).attributes.find(name); entry != nil && !own.Follows(entry.value.cause); entry = entry.next.find(name) {
		if values = append(values, entry.value.value); !entry.value.conditional {
			return values, false
		}
	}
	switch {
	case own.Statement != nil:
		values = append(values, declare.Reference{Statement: own.Statement, Node: own.Statement.Tree.Root().At(0)})
	case own.Set:
		values = append(values, declare.Reference{})
	}
	return values, !own.Set
}

// Attribute returns the module's own `@name value` if it is in force, and whether a
// macro out of sight may have changed it since.
func (v *View) Attribute(scope *declare.Scope, name names.Name) (statement *declare.Statement, mayHaveChanged bool) {
	own := scope.Setting(name)
	if later := v.injections(scope).attributes.find(name); later != nil && !own.Follows(later.value.cause) {
		return nil, false
	}
	return own.Statement, own.BeforeMacro
}

// Clauses says how many of a function's clauses are in sight.
type Clauses uint8

// The answers.
const (
	AllSeen Clauses = iota
	// MaybeUnseen says that a macro which is not understood could add some.
	MaybeUnseen
	// SomeUnseen says that a macro does, or that the clauses are alternatives to each other.
	SomeUnseen
)

// Clauses returns how many of a function's clauses are in sight.
func (v *View) Clauses(fn *declare.Function) Clauses {
	if fn.Partial {
		return SomeUnseen
	}
	module := fn.Module
	injected := v.injectedInto(module)
	for clause := range injected.clauses(fn.Name, fn.Arity) {
		if !clause.overridable {
			return SomeUnseen
		}
	}
	if !fn.Private && (injected.unseen || injected.hooked || module.CompileHook) {
		return MaybeUnseen
	}
	return AllSeen
}

// HoldsTests reports whether a function is a test, or stands beside tests.
func (v *View) HoldsTests(fn *declare.Function) bool {
	for module := fn.Module; module != nil; module = module.Parent {
		for known := range v.injectedInto(module).models {
			if known.Use.Tests {
				return true
			}
		}
	}
	return fn.Kind == declare.Test
}

// behaviours returns those that a module declares, and the modules that it uses.
func (v *View) behaviours(module *declare.Module) (all []names.Name) {
	for _, written := range module.Behaviours {
		all = append(all, v.Expand(written.Statement.Scope, written.Node))
	}
	for entry := v.injectedInto(module).used; entry != nil; entry = entry.next {
		all = append(all, entry.name)
	}
	return all
}

// injectedRule returns the rule for a function that a `use` defines in a module.
func (v *View) injectedRule(module *declare.Module, name names.Name) (rule library.Rule, ok bool) {
	if library.MayBeInjected(name) {
		for known := range v.injectedInto(module).models {
			if rule, ok = known.Injected(name); ok {
				break
			}
		}
	}
	return rule, ok
}

// CalledUnseen returns a test of whether a function of a name may have a caller that is
// not in ordinary code: in a quote, or what a `use` brings in. Code
// without source is taken to call only what the module names for it.
func (v *View) CalledUnseen(module *declare.Module) func(names.Name) bool {
	injected, quoted := v.injectedInto(module), map[names.Name]bool{}
	for quote := injected.quotes; quote != nil; quote = quote.next {
		for n := range quote.value.Tree.All() {
			if n.Kind() == syntax.Atom {
				quoted[n.Name()] = true
			}
		}
	}
	return func(name names.Name) bool { return quoted[name] || module.Mentions(name) }
}

// Used returns the modules that a module uses, however indirectly, the earliest first.
func (v *View) Used(module *declare.Module) (all []names.Name) {
	for entry := v.injectedInto(module).used; entry != nil; entry = entry.next {
		all = append(all, entry.name)
	}
	slices.Reverse(all)
	return all
}

// macroEffects returns what the macros that a module's body has called put into it.
func (v *View) macroEffects(scope *declare.Scope) injections {
	env := environment{injections: injections{user: scope.Module}}
	for call := range scope.Macros {
		x := expansion{view: v, env: &env, arguments: arguments{}}
		if macro := v.macroOf(call).Function; macro != nil {
			v.note(shapeOf(label(macro.Module)))
			if macro.Kind != declare.Macro {
				continue
			}
			x.function(macro, given(call, call.Tree.Root()))
		}
		env.unseen = env.unseen || x.quotes == 0
	}
	if env.structure != nil {
		v.note(macroCallsOf(label(scope.Module)))
	}
	return env.injections
}

// Injected is a function that one of the project's quotes defines in a module.
type Injected struct {
	Module *declare.Module
	// Clauses are in order. One without a Body only gives defaults.
	Clauses []*declare.Clause
	// Value has a Statement if the function only gives one of the options of a `use`.
	Value declare.Reference
}

// function returns nil unless all of the function's clauses are known.
func (i *injections) function(module *declare.Module, name names.Name, arity int) *Injected {
	full := -1
	for clause := range i.clauses(name, arity) {
		full = clause.params.Len()
	}
	found := &Injected{Module: module}
	for clause := range i.clauses(name, full) {
		if clause.source == nil || clause.params.Len() != full {
			return nil
		}
		found.Clauses, found.Value = append(found.Clauses, clause.source), clause.value
	}
	if len(found.Clauses) == 0 || module.Function(name, full) != nil {
		return nil
	}
	// Marking clauses as overridable reverses their list.
	slices.SortStableFunc(found.Clauses, func(a, b *declare.Clause) int { return cmp.Compare(a.Head.Start(), b.Head.Start()) })
	if slices.ContainsFunc(found.Clauses, func(clause *declare.Clause) bool { return clause.Statement != found.Clauses[0].Statement }) {
		return nil
	}
	return found
}

// LacksFunction reports whether a module is in sight and surely has no such function.
func (v *View) LacksFunction(name, function names.Name, arity int) bool {
	module := v.Module(name)
	if module == nil || module.Function(function, arity) != nil || module.CompileHook {
		return false
	}
	if slices.ContainsFunc(module.Functions, func(fn *declare.Function) bool { return fn.Name == 0 && fn.Kind != declare.Script }) {
		return false
	}
	injected, macros := v.injectedInto(module), v.macroEffects(module.Scope)
	return !slices.ContainsFunc([]*injections{injected, &macros}, func(i *injections) bool {
		return i.unseen || i.hooked || i.defined.find(function) != nil
	})
}
