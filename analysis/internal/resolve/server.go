package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Server is a module that implements a library's behaviour for a process with a state.
type Server struct {
	*library.Server
	// Init is the function that makes the state.
	Init *declare.Function
	// UnseenWriters says that a callback whose code is not the module's changes the
	// state, and MaybeUnseenWriters that a macro out of sight could add one.
	UnseenWriters, MaybeUnseenWriters bool

	module *declare.Module
	// atoms is set for a machine whose callbacks are named after its states.
	atoms map[names.Name]bool
}

// ServerModel returns the behaviour that makes a module a server, or nil.
func (v *View) ServerModel(module *declare.Module) *library.Server {
	for _, behaviour := range v.behaviours(module) {
		if model := library.Lookup(behaviour).Server; model != nil {
			return model
		}
	}
	return nil
}

// Server returns nil for a module that is no server.
func (v *View) Server(module *declare.Module) *Server {
	model := v.ServerModel(module)
	if model == nil {
		return nil
	}
	s := &Server{Server: model, Init: module.Function(model.Init.Name, model.Init.Arity), module: module}
	if s.Init == nil {
		return nil
	}
	if model.Named != nil {
		s.atoms = module.Atoms()
	}
	injected, macros := v.injectedInto(module), v.macroEffects(module.Scope)
	s.UnseenWriters = s.hasUnseenWriters(injected) || s.hasUnseenWriters(&macros)
	s.MaybeUnseenWriters = injected.unseen || macros.unseen
	return s
}

// StatePosition returns the parameter that is the state. It reports false for a
// function that is not given the state.
func (s *Server) StatePosition(fn *declare.Function) (int, bool) {
	if fn.Private {
		return 0, false
	}
	if position, known := s.Callbacks[library.Signature{Name: fn.Name, Arity: fn.Arity}]; known || s.Named == nil {
		return position, known
	}
	return s.Named.State, fn.Arity == s.Named.Arity && (s.atoms[fn.Name] || takesEvents(fn, s.Named.Events))
}

// Handles reports whether a function makes the state, or is given it.
func (s *Server) Handles(fn *declare.Function) bool {
	_, isCallback := s.StatePosition(fn)
	return isCallback || fn == s.Init
}

// Writes reports whether a function's result holds the next state.
func (s *Server) Writes(fn *declare.Function) bool { return fn.Name != s.Final && s.Handles(fn) }

// takesEvents recognises the function of a state whose name is computed.
func takesEvents(fn *declare.Function, events map[names.Name]bool) bool {
	return slices.ContainsFunc(fn.Clauses, func(clause *declare.Clause) bool {
		event := clause.Params.At(0)
		if event.Kind() == syntax.Tuple {
			event = event.At(0)
		}
		return event.Kind() == syntax.Atom && events[event.Name()]
	})
}

func (s *Server) hasUnseenWriters(injected *injections) bool {
	for _, fn := range s.module.Functions {
		if fn.Kind == declare.Delegate && s.Writes(fn) {
			return true
		}
	}
	for entry := injected.defined; entry != nil; entry = entry.next {
		clause, signature := entry.value, library.Signature{Name: entry.name, Arity: entry.value.arity}
		position, isCallback := s.Callbacks[signature]
		own := s.module.Function(entry.name, clause.arity)
		switch {
		case entry.name == s.Final, clause.overridable && own != nil && !own.Partial:
		case signature == s.Server.Init, isCallback && !passesOn(clause.body, clause.params.At(position)):
			return true
		}
	}
	return false
}

// passesOn reports whether a callback's result is a tuple with its state as it came.
func passesOn(body, state syntax.Node) bool {
	statements := syntax.Statements(body)
	if len(statements) == 0 || state.Kind() != syntax.Var {
		return false
	}
	for _, statement := range statements {
		if statement.IsOp(syntax.OpMatch) && statement.At(0).Mentions(state.Name()) {
			return false
		}
	}
	result := statements[len(statements)-1]
	for element := range result.Children().Values() {
		if element.Kind() == syntax.Var && element.Name() == state.Name() {
			return result.Kind() == syntax.Tuple
		}
	}
	return false
}
