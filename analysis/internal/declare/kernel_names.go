package declare

import "mapls/analysis/internal/names"

// KernelFunctions visits the name and the arity of all that every module has in scope, in no order.
func KernelFunctions(yield func(name names.Name, arity int) bool) {
	for name, kinds := range builtins {
		for arity, kind := range kinds {
			// One entry stands for a form that takes any number of arguments.
			variadic := kinds[builtinArities-1] != NotBuiltin
			if kind != NotBuiltin && (!variadic || arity == 1) && !yield(name, arity) {
				return
			}
		}
	}
}
