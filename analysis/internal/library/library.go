// Package library is all that the checker and the models of libraries know of each
// other. A model is a package in a folder below this one. It describes its library's
// modules, and the checker consults it when a name resolves to one of them, whether
// or not the library's source is at hand.
package library

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Module is what a model knows of one module. Lists of names are words, separated by space.
type Module struct {
	// Name is an alias, or an atom with its colon.
	Name string
	// Functions evaluate their arguments, which are therefore checked. Macros may not.
	// An import brings in both, and the names in Rules and Declarations.
	Functions, Macros string
	// Rules check the calls of which a signature cannot say enough.
	Rules Rules
	// Declarations are the macros that belong in a module's body, by their names.
	Declarations map[string]Declaration
	// Embeds has the macros that make functions of templates, by their names.
	Embeds map[string]Embeds
	// Use says what using the module does.
	Use Use
	// Server is set for the behaviour of a process that keeps a state.
	Server *Server
	// Carrier says that the model keeps types in its struct, as a query has its rows. A typespec
	// that names the struct cannot say those, so the code says more.
	Carrier bool
	// Holder says that its struct holds a gathered map, of which a typespec that names the struct says nothing.
	Holder bool
	// Index, if set, checks `value[key]` for its struct, and returns the result.
	Index func(c Checker, value *types.Type, key syntax.Node) *types.Type
	// Placeholder says that its struct only holds the place of a value that is not loaded.
	Placeholder bool
}

// Use is the effect of `use`. A module that has a model does nothing else that matters.
type Use struct {
	// Imports are the modules that it imports.
	Imports string
	// Clauses are the functions, as name/arity, to which it adds clauses.
	Clauses string
	// Defines names the other functions that it gives the user, who may define them too.
	Defines string
	// Rules check the calls of the functions that it defines.
	Rules Rules
	// PassesOn is a module that is used by whoever uses the user in turn.
	PassesOn string
	// Inert says that it defines nothing that the user's code could name, but for Defines.
	Inert bool
	// Frozen says that the user records the past, as a migration does, so that a rename leaves it alone.
	Frozen bool
	// Stores visits what a clause of the user's says of the keys in a store, as a migration does of a table's columns.
	Stores func(function names.Name, body syntax.Node, note func(Stored))
	// Tests says that the user is a module of tests.
	Tests bool
	// Embeds, if set, reads the options, and says which templates become the user's functions.
	Embeds Embeds
	// Callback, if set, returns how the library calls one of the user's functions, or nil.
	Callback func(s Source, fn Function) *Callback
}

// Stored says that a store outside the program gets a key, or loses it.
type Stored struct {
	Store, Key names.Name
	Gone       bool
}

// AnyFunction stands for a callee that is computed.
var AnyFunction = names.Of("*any*")

// Model is what mapls knows of one library.
type Model struct {
	Modules []Module
	// Source has types, structs and signatures in the dialect. A module's real source hides it.
	Source string
	// Namespaces are the first words of its modules' names, which may exist unseen.
	Namespaces string
	// UnreadSigils hold code that we do not read, and TemplateLoaders compile such code from elsewhere.
	UnreadSigils, TemplateLoaders string
	// Threads are the usual names of a value that goes from function to function, which add to it. Threaded
	// is told of each call that is given such a variable. function is 0 if the callee is not the project's, and AnyFunction if it is computed.
	Threads  string
	Threaded func(c Checker, module, function names.Name)
	// ThreadRules check the calls that are given such a variable first and do not resolve, as after a `use` that is not understood.
	ThreadRules Rules
	// Edition, if set, reads the version of its library in the text of a mix.lock, or failing that of a mix.exs.
	Edition func(manifest string) syntax.Edition
	// Accumulated are the attributes that gather their values.
	Accumulated string
}
