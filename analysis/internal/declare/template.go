package declare

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// A template's file has one function. Until a module embeds it, nothing can call that, and it sees no aliases.

// Embedded returns the outline of a template as a function of a module in another file.
func Embedded(template *File, parsed *syntax.File, owner *Module, name names.Name, private bool) *File {
	file := Outline(template.Path, parsed, false)
	file.Traits, file.Owner = template.Traits, owner
	fn := file.Template()
	fn.Name, fn.Private, fn.Clauses[0].Statement.Scope = name, private, owner.Scope
	fn.Hash = names.Mix(fn.hash(), names.Mix(uint64(name), names.Mix(uint64(owner.File.Name), owner.ID)))
	// A head without a body lets the module declare what the template takes.
	if head := owner.Function(name, fn.Arity); head != nil {
		fn.Preamble, fn.Hash = head.Preamble, names.Mix(fn.Hash, head.Face)
	}
	return file
}

// Template returns the function of a template's file. It is nil for any other file.
func (f *File) Template() *Function {
	if top := f.Modules[0]; f.Syntax.Markup != "" && len(top.Functions) == 1 && top.Functions[0].Kind == Def {
		return top.Functions[0]
	}
	return nil
}

// Host returns the module that embeds a template, given the top level of its file. Any other module is its own host.
func (m *Module) Host() *Module {
	if m.File.Owner != nil {
		return m.File.Owner
	}
	return m
}

// ReadsAssign reports whether one of the function's templates has `@name`.
func (f *Function) ReadsAssign(name names.Name) bool {
	for _, clause := range f.Clauses {
		for n := range clause.Statement.Tree.All() {
			if n.Kind() == syntax.Field && n.At(1).Name() == name && n.At(0).Name() == syntax.Assigns {
				return true
			}
		}
	}
	return false
}
