package resolve

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
)

// maxDelegates bounds a chain of defdelegate.
const maxDelegates = 8

// Target is what a call refers to.
type Target struct {
	// Function is nil if there is no source for it.
	Function *declare.Function
	// Module is 0 if the call is unresolved, and so may be a macro's. For a
	// function outside any module it is the name of the file.
	Module, Name names.Name
	// Macro says that the arguments may not be ordinary code.
	Macro bool
	// Library says that it is Kernel's or the prelude's, or known only from a model.
	Library bool
	// Rule is set if a model checks its calls.
	Rule library.Rule
	// Injected is set if one of the project's quotes defines the function.
	Injected *Injected
	// Facade is a defdelegate with a @spec of its own, through which the call goes.
	Facade *declare.Function
}

// Arity returns the number of a call's arguments. Kernel's macros take their options
// and their blocks as one list.
func Arity(call syntax.Node) int {
	arity := call.Arguments().Len()
	if call.BlockStart() > 0 && (call.Kind() != syntax.Call || declare.Kernel(call.Name(), arity) == declare.NotBuiltin) {
		arity++
	}
	return arity
}

// Local resolves a call without a module.
func (v *View) Local(scope *declare.Scope, name names.Name, arity int) Target {
	builtin := declare.Kernel(name, arity)
	if builtin == declare.SpecialForm {
		return kernelTarget(name, arity)
	}
	if fn := v.function(scope.Module, name, arity); fn != nil && scope.Module.Name != moduleKernel {
		return v.target(fn, arity, 0)
	}
	if target, ok := v.generated(scope.Module, name); ok {
		return target
	}
	env := v.environment(scope)
	if builtin != declare.NotBuiltin && env.admits(moduleKernel, name, arity, builtin == declare.BuiltinMacro) {
		return kernelTarget(name, arity)
	}
	// A template calls a few components many times, and each search goes through all imports.
	call := localCall{scope, name, arity}
	slot := &v.recentCalls[name>>2%names.Name(len(v.recentCalls))]
	if *slot == nil || (*slot).localCall != call {
		*slot = &resolvedCall{call, v.broughtIn(scope, env, name, arity)}
	}
	return (*slot).target
}

type localCall struct {
	scope *declare.Scope
	name  names.Name
	arity int
}

type resolvedCall struct {
	localCall
	target Target
}

// broughtIn resolves a call of neither the module's own function nor Kernel's.
func (v *View) broughtIn(scope *declare.Scope, env *environment, name names.Name, arity int) Target {
	if target, ok := v.imported(scope, env, name, arity); ok {
		return target
	}
	if rule, ok := v.injectedRule(scope.Module, name); ok {
		return Target{Module: label(scope.Module), Name: name, Rule: rule}
	}
	for range v.injections(scope).clauses(name, arity) {
		return Target{Module: label(scope.Module), Name: name, Injected: v.injections(scope).function(scope.Module, name, arity)}
	}
	if file := scope.Module.File; file.Syntax.Dialect {
		if fn := v.function(file.Modules[0], name, arity); fn != nil {
			return v.target(fn, arity, 0)
		}
	}
	return Target{Name: name}
}

// Remote resolves a call on a module, which is 0 if it is not known.
func (v *View) Remote(scope *declare.Scope, module, name names.Name, arity int) Target {
	return v.remote(scope, module, name, arity, 0)
}

func (v *View) remote(scope *declare.Scope, module, name names.Name, arity, hops int) Target {
	if module == moduleKernel {
		return kernelTarget(name, arity)
	}
	source := scope.Module
	if module != source.Name || module == 0 {
		v.note(presenceOf(module))
		source = v.resolver.find(source.File, module)
	}
	if source != nil {
		if fn := v.function(source, name, arity); fn != nil && !fn.Private {
			return v.target(fn, arity, hops)
		}
		if target, ok := v.generated(source, name); ok {
			return target
		}
	}
	if target, ok := modelled(module, name, source); ok {
		return target
	}
	target := Target{Module: module, Name: name, Library: source != nil && prelude.Owns(source.File)}
	if source != nil && !target.Library {
		if rule, ok := v.injectedRule(source, name); ok {
			target.Rule = rule
			return target
		}
		target.Injected = v.injectedInto(source).function(source, name, arity)
	}
	target.Macro = v.environment(scope).required.find(module) != nil && !target.Library
	return target
}

// modelled returns what a model knows of a function that a module's source, which may be nil, does not show.
func modelled(module, name names.Name, source *declare.Module) (Target, bool) {
	known := library.Lookup(module)
	macro, exported := known.Exports(name)
	return Target{
		Module: module, Name: name, Macro: macro, Library: source == nil || prelude.Owns(source.File), Rule: known.Rule(name),
	}, exported
}

// generated returns a macro that a library's declaration defines in a module, which may be nil.
// The caller has asked for a function of that name, and so has noted the read.
func (v *View) generated(module *declare.Module, name names.Name) (Target, bool) {
	if module == nil || module.Generators[name] == nil {
		return Target{}, false
	}
	s := module.Generators[name]
	call := s.Tree.Root()
	if call.Name() == name || !v.declares(s) {
		return Target{}, false
	}
	rule := library.Candidate(call.Name()).Generates(&declarer{view: v, module: module, scope: s.Scope}, library.Code{Node: call, Statement: s})
	return Target{Module: label(module), Name: name, Macro: true, Rule: rule}, true
}

func (v *View) function(module *declare.Module, name names.Name, arity int) *declare.Function {
	if !prelude.Owns(module.File) {
		v.note(functionOf(label(module), name))
	}
	fn := module.Function(name, arity)
	if embedded := v.resolver.Embedded; embedded != nil && (fn == nil || fn.Kind == declare.Def && len(fn.Clauses) == 0) {
		if template := embedded(module, name); template != nil && template.Arity == arity {
			return template
		}
	}
	return fn
}

func kernelTarget(name names.Name, arity int) Target {
	builtin := declare.Kernel(name, arity)
	target := Target{Module: moduleKernel, Name: name, Library: true, Macro: builtin > declare.BuiltinFunction}
	if builtin == declare.BuiltinFunction {
		target.Function = prelude.Module(moduleKernel).Function(name, arity)
	}
	return target
}

// target describes a function, or the one that it delegates to if that says more.
func (v *View) target(fn *declare.Function, arity, hops int) Target {
	rule := library.Lookup(fn.Module.Name).Rule(fn.Name)
	if fn.Kind == declare.Delegate && rule.Function == nil && arity == fn.Arity && !fn.Binds() && len(fn.Heads) > 0 && hops < maxDelegates {
		next := v.delegate(fn, hops)
		if next.Function != nil || (next.Library || next.Rule.Function != nil) && len(fn.Specs) == 0 {
			if len(fn.Specs) > 0 {
				next.Facade = fn
			}
			return next
		}
	}
	target := Target{
		Function: fn, Module: label(fn.Module.Host()), Name: fn.Name,
		Macro: fn.Kind == declare.Macro, Library: prelude.Owns(fn.Module.File), Rule: rule,
	}
	if library.MayBeWrapped(fn.Name) && !target.Library {
		if rule, _ := v.injectedRule(fn.Module, fn.Name); rule.Wraps {
			target.Rule = rule
		}
	}
	return target
}

// Delegate returns what a defdelegate calls.
func (v *View) Delegate(fn *declare.Function) Target { return v.delegate(fn, 0) }

func (v *View) delegate(fn *declare.Function, hops int) Target {
	scope, options := fn.Heads[0].Statement.Scope, fn.Heads[0].Body
	name := fn.Name
	if as := options.Entry(nameAs); as.Kind() != syntax.Missing {
		name = as.Name()
	}
	return v.remote(scope, v.Expand(scope, options.Entry(nameTo)), name, fn.Arity, hops+1)
}

// Operator resolves an operator that is not Kernel's in a scope. It reports false for one that is.
func (v *View) Operator(scope *declare.Scope, n syntax.Node) (Target, bool) {
	name := n.Operator()
	if n.Op() != syntax.OpOther {
		// A module can define one of Kernel's only after leaving it out of the import.
		if v.environment(scope).imports.find(moduleKernel) == nil || declare.Kernel(name, n.Len()) == declare.NotBuiltin {
			return Target{}, false
		}
	}
	target := v.Local(scope, name, n.Len())
	return target, target.Module != moduleKernel
}

// IsPredicate is the function's own, for a caller that goes on to read its clauses.
func (v *View) IsPredicate(fn *declare.Function) bool {
	v.note(predicatesOf(label(fn.Module)))
	return fn.IsPredicate()
}

func (v *View) imported(scope *declare.Scope, env *environment, name names.Name, arity int) (byModel Target, ok bool) {
	for entry := env.imports; entry != nil; entry = entry.next {
		module := entry.name
		if module == moduleKernel || !entry.value.lists(name, arity) {
			continue
		}
		v.note(presenceOf(module))
		source := v.resolver.find(scope.Module.File, module)
		var fn *declare.Function
		if source != nil {
			fn = v.function(source, name, arity)
		}
		if fn != nil && !fn.Private && env.admits(module, name, arity, fn.Kind == declare.Macro || fn.Kind == declare.Guard) {
			return v.target(fn, arity, 0), true
		}
		if target, ok := v.generated(source, name); ok && env.admits(module, name, arity, true) {
			return target, true
		}
		// A model knows no arities, so a function that is seen to have this one comes first.
		if target, known := modelled(module, name, source); known && !ok && fn == nil && env.admits(module, name, arity, target.Macro) {
			byModel, ok = target, true
		}
		// `only:` names it, so it hides the built-in even if its module is out of sight.
		if !ok && source == nil && entry.value.only.Kind() == syntax.List && scope.Module.File.Syntax.Dialect && env.admits(module, name, arity, true) {
			return Target{Module: module, Name: name, Macro: true}, true
		}
	}
	return byModel, ok
}

// filter is the options of an import. The zero filter admits everything.
type filter struct {
	only, except syntax.Node
}

func filterOf(options syntax.Node) filter {
	return filter{options.Entry(nameOnly), options.Entry(nameExcept)}
}

func (f filter) lists(name names.Name, arity int) bool {
	return (f.only.Kind() != syntax.List || hasArity(f.only, name, arity)) && !hasArity(f.except, name, arity)
}

func hasArity(list syntax.Node, name names.Name, arity int) bool {
	for entry := range list.Children().Values() {
		if entry.At(0).Name() == name && declare.Arity(entry.At(1)) == arity {
			return true
		}
	}
	return false
}

// admits reports whether the imports of a module leave a function in scope. An
// import replaces the earlier ones, unless it has `except`, which narrows them.
func (env *environment) admits(module, name names.Name, arity int, macro bool) bool {
	for entry := env.imports.find(module); entry != nil; entry = entry.next.find(module) {
		f := entry.value
		if kind := f.only.Name(); !f.lists(name, arity) || kind == nameFunctions && macro || kind == nameMacros && !macro {
			return false
		}
		if f.except.Kind() == syntax.Missing {
			break
		}
	}
	return true
}
