package resolve

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Aliases returns the module that each one-word alias of a scope stands for.
func (v *View) Aliases(scope *declare.Scope) map[names.Name]names.Name {
	all := map[names.Name]names.Name{}
	for alias := v.environment(scope).aliases; alias != nil; alias = alias.next {
		if _, shadowed := all[alias.name]; !shadowed {
			all[alias.name] = alias.value
		}
	}
	return all
}

// Imports returns the modules of which a scope imports all or a part.
func (v *View) Imports(scope *declare.Scope) (modules []names.Name) {
	for entry := v.environment(scope).imports; entry != nil; entry = entry.next {
		if !slices.Contains(modules, entry.name) {
			modules = append(modules, entry.name)
		}
	}
	return modules
}

// Admits reports whether the imports of a scope take in a function of an imported module, or of Kernel.
func (v *View) Admits(scope *declare.Scope, module, name names.Name, arity int, macro bool) bool {
	return v.environment(scope).admits(module, name, arity, macro)
}

// Named returns the type that a declaration without parameters gives a name to.
func (v *View) Named(declared *declare.Type) *types.Type {
	v.note(shapeOf(label(declared.Module)))
	return cmp.Or(v.resolver.definition(subjectOf(declared)).value, types.Dynamic)
}
