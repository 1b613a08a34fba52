package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// A model may ask where a value goes that is threaded from function to function. Its type does not
// say so before the callers are known, so this goes by the names that such a variable has by custom.

// threaded returns what to tell of the calls that a variable in scope may go to, or nil.
func (c *checker) threaded() func(library.Checker, names.Name, names.Name) {
	for v := c.env; v != nil; v = v.outer {
		if tell := library.Threaded(v.name); tell != nil {
			return tell
		}
	}
	return nil
}

// noteThread tells a model of a call, or a capture, that may add to its value.
func (c *checker) noteThread(n syntax.Node, target resolve.Target) {
	isApplied := target.Module == moduleKernel && target.Name == nameApply && n.Arguments().At(0).Name() != nameSelf
	if c.request.Slots != nil || target.Library && !isApplied || target.Rule.Function != nil || target.Injected != nil {
		return
	}
	tell, fn := c.threaded(), target.Function
	if tell == nil {
		return
	}
	arguments := n.Arguments()
	if isApplied {
		arguments = arguments.Last().Children()
	}
	isGiven := n.Kind() == syntax.FunctionRef || slices.ContainsFunc(slices.Collect(arguments.Values()), library.IsThread)
	switch {
	case isApplied || fn == nil && target.Name == 0:
		if isGiven {
			tell(c.host(n, nil), 0, library.AnyFunction)
		}
	case fn != nil && !fn.Module.File.Dependency && fn.Kind != declare.Delegate:
		tell(c.host(n, nil), fn.Module.Host().Name, fn.Name)
	case isGiven && fn != nil && fn.Kind == declare.Delegate:
		tell(c.host(n, nil), c.view.Delegate(fn).Module, 0)
	case isGiven:
		tell(c.host(n, nil), target.Module, 0)
	}
}
