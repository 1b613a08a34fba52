package resolve

import (
	"path/filepath"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
)

// Source lets a model read a module.
type Source struct {
	view   *View
	module *declare.Module
}

// Source returns what a model sees of a module. For a template it is the module that embeds it.
func (v *View) Source(module *declare.Module) Source { return Source{v, module.Host()} }

// Own implements library.Source.
func (s Source) Own() names.Name { return s.module.Name }

// File implements library.Source.
func (s Source) File() string { return filepath.ToSlash(s.module.File.Path) }

// Constant implements library.Source.
func (s Source) Constant(code library.Code) library.Code {
	if code.Statement == nil {
		return code
	}
	return codeAt(constant(reference(code)))
}

// ModuleIn implements library.Source.
func (s Source) ModuleIn(code library.Code) names.Name {
	at := reference(code)
	if at.Statement == nil {
		return 0
	}
	if first, rest := declare.Split(at.Node.Name()); first == nameSelf && isQuoted(at.Node) {
		return declare.Nest(s.module.Name, rest)
	}
	return s.view.Expand(at.Statement.Scope, at.Node)
}

// Uses implements library.Source.
func (s Source) Uses(module names.Name) (options library.Code, uses bool) {
	if used := s.view.injectedInto(s.module).used.find(module); used != nil {
		return codeAt(used.value), true
	}
	return library.Code{}, false
}

// Defines implements library.Source.
func (s Source) Defines(module, function names.Name, arity int) bool {
	source := s.inProject(module)
	return source != nil && s.view.function(source, function, arity) != nil
}

// InSight implements library.Source.
func (s Source) InSight(module names.Name) bool {
	s.view.note(presenceOf(module))
	return s.view.resolver.find(s.module.File, module) != nil
}

// InProject implements library.Source.
func (s Source) InProject(module names.Name) bool { return s.inProject(module) != nil }

func (s Source) inProject(module names.Name) *declare.Module {
	if module == s.module.Name {
		return s.module
	}
	s.view.note(presenceOf(module))
	if source := s.view.resolver.find(s.module.File, module); source != nil && !source.File.Dependency && !prelude.Owns(source.File) {
		return source
	}
	return nil
}

// Local implements library.Source.
func (s Source) Local(function names.Name, arity int) (module names.Name, own bool) {
	target := s.view.Local(s.module.Scope, function, arity)
	if fn := target.Function; fn != nil && fn.Kind == declare.Delegate && len(fn.Heads) > 0 {
		target = s.view.Delegate(fn)
	}
	return target.Module, target.Function != nil && s.InProject(target.Module)
}

// Extended implements library.Source.
func (s Source) Extended() bool { return s.view.injectedInto(s.module).unseen }

// Writes implements library.Source.
func (s Source) Writes(function names.Name, arity int) bool {
	s.view.note(functionOf(label(s.module), function))
	return s.module.Function(function, arity) != nil
}

// Lines implements library.Source.
func (s Source) Lines(yield func(library.Code) bool) {
	s.view.note(macroCallsOf(label(s.module)))
	for i := 0; s.module.Script != nil && i < len(s.module.Script.Clauses); i++ {
		line := s.module.Script.Clauses[i].Statement
		if call := line.Tree.Root(); isCall(call) && !yield(library.Code{Node: call, Statement: line}) {
			return
		}
	}
}

func isCall(n syntax.Node) bool { return n.Kind() == syntax.Call || n.Kind() == syntax.RemoteCall }

// Quoted implements library.Source.
func (s Source) Quoted(yield func(library.Code) bool) {
	for quote := s.view.injectedInto(s.module).quotes; quote != nil; quote = quote.next {
		if quote.value.File.Dependency {
			continue
		}
		for n := range quote.value.Tree.All() {
			if isCall(n) && !yield(library.Code{Node: n, Statement: quote.value}) {
				return
			}
		}
	}
}

// Embeddings returns what a module says of the templates that are its functions.
func (v *View) Embeddings(module *declare.Module) (all []library.Embedding) {
	source := v.Source(module)
	add := func(embeds library.Embeds, at declare.Reference) {
		if embeds == nil {
			return
		}
		if embedding, ok := embeds(source, codeAt(at)); ok {
			all = append(all, embedding)
		}
	}
	for entry := v.injectedInto(module).used; entry != nil; entry = entry.next {
		add(library.Lookup(entry.name).Use.Embeds, entry.value)
	}
	for call := range source.Lines {
		if at := reference(call); library.MayEmbed(call.Name()) {
			add(library.Lookup(v.macroOf(at.Statement).Module).Embeds[call.Name().String()], at)
		}
	}
	return all
}

// EmbeddedRead is the fact that changes when a template comes to be a module's function, or stops.
func EmbeddedRead(module, function names.Name) Read { return functionOf(module, function) }

// Callback returns how a library calls a function, or nil.
func (v *View) Callback(fn *declare.Function) *library.Callback {
	for known := range v.injectedInto(fn.Module.Host()).models {
		if known.Use.Callback == nil {
			continue
		}
		described := library.Function{
			Name: fn.Name, Arity: fn.Arity, Private: fn.Private, Embedded: fn.Module.File.Owner != nil,
			Parameter: fn.ParameterName, Reads: fn.ReadsAssign,
		}
		if callback := known.Use.Callback(v.Source(fn.Module), described); callback != nil {
			return callback
		}
	}
	return nil
}
