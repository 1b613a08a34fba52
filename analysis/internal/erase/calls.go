package erase

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

var kernel = names.Module("Kernel")

// bareName gives parentheses to a name that is no variable, but a function.
func (w walker) bareName(n syntax.Node, s scope) scope {
	if slices.Contains(s, n.Name()) {
		return s
	}
	callee := function{n.Name(), 0}
	target := w.View.Local(w.names, n.Name(), 0)
	inFile := w.qualify(n, callee, target) || w.names.Module.Function(n.Name(), 0) != nil
	switch {
	case !inFile && w.inMacro:
		return s.with(n.Name())
	case inFile || target.Function != nil:
		w.insert(w.offset+n.End(), "()")
	}
	return s
}

func (w walker) call(n syntax.Node, s scope) scope {
	name, callee := n.At(0), function{n.Name(), resolve.Arity(n)}
	target := w.View.Local(w.names, callee.name, callee.arity)
	switch source := builtins[callee]; {
	case w.qualify(name, callee, target):
	case target.Module == kernel:
		return w.kernelCall(n, s)
	case target.Module == 0 && source != "":
		w.replace(w.offset+name.Start(), w.offset+name.End(), source+".")
		if !n.Has(syntax.Parens) {
			w.insert(w.offset+name.End(), "(")
			defer w.insert(w.offset+n.End(), ")")
		}
	default:
		w.inMacro = w.inMacro || target.Macro || target.Module == 0
	}
	return w.siblings(n.Arguments(), s)
}

func (w walker) remoteCall(n syntax.Node, s scope) scope {
	if module := w.View.Expand(w.names, n.At(0)); module != 0 {
		w.inMacro = w.inMacro || w.View.Remote(w.names, module, n.Name(), resolve.Arity(n)).Macro
	}
	return w.siblings(n.Children(), s)
}

func (w walker) reference(n syntax.Node) {
	if n.At(0).Kind() != syntax.Missing {
		return
	}
	callee := function{n.Name(), declare.Arity(n.At(2))}
	target := w.View.Local(w.names, callee.name, callee.arity)
	if source := builtins[callee]; target.Module == 0 && source != "" {
		w.replace(w.offset+n.Start(), w.offset+n.End(), source)
	} else {
		w.qualify(n.At(1), callee, target)
	}
}

// qualify puts the wrapper before the name of a function of the top level, and
// reports whether the callee is one.
//
// The top level's own calls are qualified too, so that its names may be Kernel's.
func (w walker) qualify(name syntax.Node, callee function, target resolve.Target) bool {
	top := w.Outline.Modules[0]
	fn := top.Function(callee.name, callee.arity)
	if fn == nil || fn.Kind == declare.Macro || fn.Kind == declare.Guard {
		return false
	}
	// A delegate's target is in another module, so the targets are compared.
	if own := w.View.Local(top.Scope, callee.name, callee.arity); own.Module != target.Module || own.Name != target.Name {
		return false
	}
	w.insert(w.offset+name.Start(), w.wrapper+".")
	return true
}
