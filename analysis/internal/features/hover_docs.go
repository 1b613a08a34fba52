package features

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/manual"
	"mapls/analysis/internal/syntax"
)

// module shows a module's name in full, with its struct and its @moduledoc.
func (h hovering) module() (Hover, bool) {
	name := h.q.ModuleAt(h.place)
	view := h.q.View(h.place.File())
	module := view.Module(name)
	if name == 0 || !isOurs(h.place) && !query.InDialect(module) {
		return Hover{}, false
	}
	hover := Hover{Location: h.place.Location(), Code: name.Alias()}
	if query.IsStandard(module) {
		hover.Doc = manual.Installed()[name].Doc
	} else {
		hover.Doc = query.ModuleDoc(module).Text
	}
	if definition := view.Struct(name); definition != nil {
		var fields []string
		for _, field := range definition.Type.Record().Fields() {
			if key := field.Key.Name().String(); !strings.HasPrefix(key, "__") {
				fields = append(fields, key)
			}
		}
		if slices.Sort(fields); len(fields) > 0 {
			hover.Note = "A struct with " + strings.Join(fields, ", ") + "."
		}
	}
	return hover, module != nil || hover.Doc != ""
}

func (h hovering) functionDoc(fn *declare.Function) string {
	if !query.IsStandard(fn.Module) {
		return query.FunctionDoc(fn).Text
	}
	listed, _ := manual.Installed().Function(fn.Module.Name, fn.Name, fn.Arity)
	return listed.Doc
}

// standardCall shows the manual's entry for a call that has no signature, after the type of its result.
func (h hovering) standardCall() (Hover, bool) {
	call := h.place.Parent()
	if !h.alone || !h.place.Node.Has(syntax.Member) || h.place.Node.Has(syntax.Keyword) {
		return Hover{}, false
	}
	name, arity := call.Node.Name(), call.Node.Arguments().Len()
	module := h.q.View(call.File()).Local(h.q.Scope(call), name, arity).Module
	if call.Node.Kind() == syntax.RemoteCall {
		module = h.q.ModuleAt(call.To(call.Node.At(0)))
	} else if call.Node.Kind() != syntax.Call || declare.Kernel(name, arity) > declare.BuiltinFunction {
		return Hover{}, false // `if` and `def` need no introduction
	}
	if module == 0 || !query.IsStandard(h.q.View(call.File()).Module(module)) {
		return Hover{}, false
	}
	listed, found := manual.Installed().Function(module, name, arity)
	hover, typed := h.show(call.Location(), abbreviate(call.Text()), h.typeAt(call), listed.Head)
	if !typed {
		hover = Hover{Location: h.place.NameLocation(), Code: listed.Head}
	}
	hover.Doc = listed.Doc
	return hover, found
}

// headOf returns a function's name with those of its parameters.
func headOf(fn *declare.Function) string {
	return fn.Name.String() + "(" + strings.Join(query.ParameterNames(fn), ", ") + ")"
}
