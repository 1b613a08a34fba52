package declare

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// ParseStruct recognises a call that defines a struct.
func ParseStruct(s *Statement, call syntax.Node) (definition Struct, ok bool) {
	definition = Struct{Statement: s, Call: call, Macro: library.Candidate(call.Name()).Struct}
	switch arity := call.Len() - 1; {
	case call.Name() == nameDefstruct && arity == 1:
		definition.Kind = PlainStruct
	case call.Name() == nameDefexception && arity == 1:
		definition.Kind = Exception
	case definition.Macro != nil && slices.Contains(definition.Macro.Arities, arity) && blockOf(call).Kind() != syntax.Missing:
		definition.Kind = Modelled
	default:
		return definition, false
	}
	return definition, true
}

// declareStruct reads a call that defines the module's struct, or a part of it, and reports whether it is one.
func (b *builder) declareStruct(s *Statement, at place) bool {
	call := s.Tree.Root()
	definition, defines := ParseStruct(s, call)
	isPart := library.Candidate(call.Name()).Part && blockOf(call).Kind() != syntax.Missing
	if b.module.Name == 0 || !defines && !isPart {
		return false
	}
	s.ID, definition.Conditional = b.id(roleOther, uint64(call.Name())), at.conditional
	b.expose(s)
	b.module.Shape = names.Mix(b.module.Shape, s.Scope.hash())
	switch macro := definition.Macro; {
	case isPart:
		b.module.Parts = append(b.module.Parts, s)
	case macro != nil && macro.Within != nil && macro.Within(call).Kind() != syntax.Missing:
		b.inlineModule(macro.Within(call), definition, 0)
	case b.module.Struct != nil:
		b.module.Struct.Conditional = true
	default:
		b.setStruct(definition, 0)
	}
	return true
}

func blockOf(call syntax.Node) syntax.Node { return call.Arguments().Last().Entry(nameDo) }

// setStruct also declares the modules that the statements of the struct's block define.
func (b *builder) setStruct(definition Struct, depth int) {
	b.module.Struct = &definition
	if definition.Macro == nil || definition.Macro.Inner == nil || depth > maxNesting {
		return
	}
	for _, call := range syntax.Statements(blockOf(definition.Call)) {
		if macro, name := definition.Macro.Inner(call); macro != nil {
			b.inlineModule(name, Struct{Statement: definition.Statement, Call: call, Macro: macro}, depth+1)
		}
	}
}

// inlineModule declares a module that has only a struct.
func (b *builder) inlineModule(name syntax.Node, definition Struct, depth int) {
	module := &Module{Parent: b.module, Statement: definition.Statement, Head: name}
	if b.nameModule(module); module.Name == 0 {
		return
	}
	definition.Kind = Inline
	inner := b.open(module, b.scope.Directives)
	inner.expose(definition.Statement)
	inner.setStruct(definition, depth)
	inner.finish()
}

// declareStructType gives a module the type t that its struct's macro defines.
func (b *builder) declareStructType() {
	module := b.module
	if own := module.Struct; own != nil && own.Macro != nil && own.Macro.Typed && module.Type(nameT, 0) == nil {
		if module.types == nil {
			module.types = map[uint64]*Type{}
		}
		module.types[arityKey(nameT, 0)] = &Type{Module: module, Name: nameT, Statement: own.Statement, Head: own.Call.At(0), Spec: true, OfStruct: true}
	}
}
