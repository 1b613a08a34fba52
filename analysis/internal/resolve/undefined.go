package resolve

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
)

// Whether a function that no source shows is certainly not there.

// compilerFunctions are those that the compiler gives to some modules.
var compilerFunctions = names.Words(`__info__ module_info behaviour_info __struct__ exception message
	__protocol__ __impl__ impl_for impl_for!`)

// Lacking returns the module of a name, if its source shows all its functions that are named so.
func (v *View) Lacking(name, function names.Name) *declare.Module {
	module := v.Module(name)
	if module == nil || prelude.Owns(module.File) || module.Opaque || module.RunsCode || compilerFunctions[function] {
		return nil
	}
	if v.usesDefine(v.injectedInto(module), function) {
		return nil
	}
	return module
}

// MayBeImported reports whether an import or a `use` may give a scope a function that does not resolve.
func (v *View) MayBeImported(scope *declare.Scope, name names.Name, arity int) bool {
	for entry := v.environment(scope).imports; entry != nil; entry = entry.next {
		if entry.name != moduleKernel && entry.value.lists(name, arity) && v.Lacking(entry.name, name) == nil {
			return true
		}
	}
	// A `use` of an outer module may have imported it, and one of this module may define it.
	for module := scope.Module; module != nil && module.Name != 0; module = module.Parent {
		if v.note(shapeOf(label(module))); module.Opaque || module.RunsCode {
			return true
		}
	}
	return compilerFunctions[name] || v.usesDefine(v.injections(scope), name) || v.environment(scope).unseen
}

func (v *View) usesDefine(injected *injections, function names.Name) bool {
	for known := range injected.models {
		if known.Defines[function] {
			return true
		}
	}
	return false
}

// NearFunctions returns, as name/arity, a module's functions of a name, or else of the name that it may be a slip for.
func (v *View) NearFunctions(module *declare.Module, name names.Name, withPrivate bool) (near []string) {
	v.note(exportsOf(label(module)))
	var visible []*declare.Function
	var spellings []string
	for _, fn := range module.Functions {
		if fn.Face != 0 && (withPrivate || !fn.Private) {
			visible, spellings = append(visible, fn), append(spellings, fn.Name.String())
		}
	}
	slices.Sort(spellings)
	meant := nearest(name.String(), spellings)
	for _, fn := range visible {
		for arity := fn.Arity - len(fn.Defaults); arity <= fn.Arity && fn.Name.String() == meant; arity++ {
			near = append(near, fmt.Sprintf("%s/%d", meant, arity))
		}
	}
	slices.Sort(near)
	return near
}
