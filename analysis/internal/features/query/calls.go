package query

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var (
	exceptionName = names.Of("exception")
	kernelName    = names.Module("Kernel")
	builders      = Names("struct", "struct!")
	raisers       = Names("raise", "reraise")
)

// Callee finds a callee by name alone. It stops at a delegate of that module.
func (q *Query) Callee(call Place) *declare.Function {
	node, view := call.Node, q.View(call.File())
	arity, receiver := node.Arguments().Len(), syntax.Node{}
	switch node.Kind() {
	case syntax.Call:
	case syntax.RemoteCall:
		receiver = node.At(0)
	case syntax.FunctionRef:
		arity, receiver = declare.Arity(node.At(2)), node.At(0)
	default:
		return nil
	}
	if call.InQuote() && receiver.Kind() != syntax.Alias {
		return nil // it resolves where the quote is expanded
	}
	scope := q.Scope(call)
	if receiver.Kind() != syntax.Missing {
		if module := view.Module(view.Expand(scope, receiver)); module != nil && module.Name != 0 {
			return module.Function(node.Name(), arity)
		}
		return nil
	}
	if own := scope.Module.Function(node.Name(), arity); own != nil {
		return own
	}
	if target := view.Local(scope, node.Name(), arity); !target.Library {
		return target.Function
	}
	return nil
}

// BuiltStruct returns the struct whose field a key names in `struct(target, k: v)`
// or `raise Mod, k: v`, or zero.
func (q *Query) BuiltStruct(key Place) names.Name {
	path := key.Ancestors()
	if len(path) < 3 || path[0].At(0) != key.Node || path[0].Len() != 2 || path[2].Arguments().At(1) != path[1] || key.InQuote() {
		return 0
	}
	call, fields := key.To(path[2]), path[1].Kind()
	builds, raises := slices.Contains(builders, call.Node.Name()), slices.Contains(raisers, call.Node.Name())
	if !builds && !raises || fields != syntax.List && fields != syntax.Map || !q.callsKernel(call) {
		return 0
	}
	target := call.To(call.Node.Arguments().At(0))
	module := q.ModuleAt(target)
	if module == 0 && builds {
		if modules, only := q.Structs(q.Trace(key.Statement.Function).Types[target.Node]); only && len(modules) == 1 {
			module = modules[0]
		}
	}
	if found := q.View(key.File()).Module(module); module == 0 || found == nil || raises && found.Function(exceptionName, 1) != nil {
		return 0 // its own exception/1 decides what the keywords mean
	}
	return module
}

func (q *Query) callsKernel(call Place) bool {
	if call.Node.Kind() == syntax.RemoteCall {
		return q.ModuleAt(call.To(call.Node.At(0))) == kernelName
	}
	return call.Node.Kind() == syntax.Call &&
		q.View(call.File()).Local(q.Scope(call), call.Node.Name(), call.Node.Arguments().Len()).Module == kernelName
}
