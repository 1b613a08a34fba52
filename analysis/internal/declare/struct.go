package declare

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// declareStruct reads a call that defines the module's struct, and reports whether it is one.
func (b *builder) declareStruct(s *Statement, at place) bool {
	call := s.Tree.Root()
	definition := Struct{Statement: s, Call: call, Conditional: at.conditional, Macro: library.Candidate(call.Name()).Struct}
	switch arity := call.Len() - 1; {
	case b.module.Name == 0:
		return false
	case call.Name() == nameDefstruct && arity == 1:
		definition.Kind = PlainStruct
	case call.Name() == nameDefexception && arity == 1:
		definition.Kind = Exception
	case definition.Macro != nil && slices.Contains(definition.Macro.Arities, arity) && blockOf(call).Kind() != syntax.Missing:
		definition.Kind = Modelled
	default:
		return false
	}
	s.ID = b.id(roleOther, uint64(call.Name()))
	b.expose(s)
	b.module.Shape = names.Mix(b.module.Shape, s.Scope.hash())
	if b.module.Struct != nil {
		b.module.Struct.Conditional = true
		return true
	}
	b.setStruct(definition, 0)
	return true
}

func blockOf(call syntax.Node) syntax.Node { return call.Arguments().Last().Entry(nameDo) }

// setStruct also declares the modules that the statements of the struct's block define.
func (b *builder) setStruct(definition Struct, depth int) {
	b.module.Struct = &definition
	if definition.Macro == nil || definition.Macro.Inner == nil || depth > maxNesting {
		return
	}
	s := definition.Statement
	for _, call := range syntax.Statements(blockOf(definition.Call)) {
		macro, name := definition.Macro.Inner(call)
		if macro == nil {
			continue
		}
		module := &Module{Parent: b.module, Statement: s, Head: name}
		if b.nameModule(module); module.Name == 0 {
			continue
		}
		inner := b.open(module, b.scope.Directives)
		inner.expose(s)
		inner.setStruct(Struct{Kind: Inline, Statement: s, Call: call, Macro: macro}, depth+1)
		inner.finish()
	}
}
