package resolve

import (
	"mapls/analysis/internal/declare"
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
	// Library says that it is Kernel's, the prelude's or a well-known function.
	Library bool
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
	env := v.environment(scope)
	if builtin != declare.NotBuiltin && env.admits(moduleKernel, name, arity, builtin == declare.BuiltinMacro) {
		return kernelTarget(name, arity)
	}
	if target, ok := v.imported(scope, env, name, arity); ok {
		return target
	}
	for entry := env.defined.find(name); entry != nil; entry = entry.next.find(name) {
		if entry.value == arity {
			return Target{Module: label(scope.Module), Name: name}
		}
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
	}
	target := Target{Module: module, Name: name, Library: source != nil && prelude.Owns(source.File)}
	if isWellKnown(module, name) {
		target.Library = target.Library || source == nil
	} else {
		target.Macro = v.environment(scope).required.find(module) != nil && !target.Library
	}
	return target
}

func (v *View) function(module *declare.Module, name names.Name, arity int) *declare.Function {
	if !prelude.Owns(module.File) {
		v.note(functionOf(label(module), name))
	}
	return module.Function(name, arity)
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
	if fn.Kind == declare.Delegate && arity == fn.Arity && fn.Signature == nil && len(fn.Heads) > 0 && hops < maxDelegates {
		scope, options := fn.Heads[0].Statement.Scope, fn.Heads[0].Body
		name := fn.Name
		if as := options.Entry(nameAs); as.Kind() != syntax.Missing {
			name = as.Name()
		}
		next := v.remote(scope, v.Expand(scope, options.Entry(nameTo)), name, arity, hops+1)
		if next.Function != nil || next.Library && len(fn.Specs) == 0 {
			return next
		}
	}
	return Target{
		Function: fn, Module: label(fn.Module), Name: fn.Name,
		Macro: fn.Kind == declare.Macro, Library: prelude.Owns(fn.Module.File),
	}
}

func (v *View) imported(scope *declare.Scope, env *environment, name names.Name, arity int) (Target, bool) {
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
		switch {
		case fn != nil && !fn.Private && env.admits(module, name, arity, fn.Kind == declare.Macro || fn.Kind == declare.Guard):
			return v.target(fn, arity, 0), true
		case fn == nil && isWellKnown(module, name) && env.admits(module, name, arity, false):
			return Target{Module: module, Name: name, Library: source == nil || prelude.Owns(source.File)}, true
		}
	}
	return Target{}, false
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
