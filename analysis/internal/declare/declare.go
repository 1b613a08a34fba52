// Package declare builds the outline of one file: its modules, scopes,
// functions, types and structs. It consults no other file and checks no body,
// so it is cheap enough to rebuild on every edit.
package declare

import (
	"sort"
	"sync"
	"sync/atomic"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// File is the outline of a file. It never changes once built.
type File struct {
	Path   string
	Name   names.Name // of Path
	Syntax *syntax.File
	Strict bool
	Traits
	// Apart says that other files see a version of it with other types. Name resolution sets it.
	Apart bool
	// Owner is the module that embeds the file, if it is a template and one does.
	Owner *Module
	// Modules are in source order. The first is the top level, with Name 0.
	Modules []*Module
	// Statements are in source order. A container comes before its contents.
	Statements []*Statement

	named map[names.Name][]*Module
	index sync.Once
	byID  map[uint64]*Statement
	// wholes has what Function.Whole has given.
	wholes sync.Map
}

// Traits are what a file's place and settings say of it. Whoever makes the outline sets them.
type Traits struct {
	// AssertiveMatches lets strict code raise MatchError on purpose.
	AssertiveMatches bool
	// Dependency marks a file of a dependency, and ForTests one of the tests or their helpers.
	Dependency, ForTests bool
}

// Statement is one item of a file, with the scope that it is read in.
type Statement struct {
	File *File
	// ID comes from module, kind, name, arity and ordinal, never from an offset.
	ID         uint64
	Start, End int
	Tree       *syntax.Tree
	Scope      *Scope
	Function   *Function // nil if it belongs to none

	container *Statement
}

// Module is a defmodule, a defimpl, a defprotocol, one that a library's macro makes,
// or the top level of a file.
type Module struct {
	Name      names.Name
	File      *File
	Parent    *Module    // nil for the top level
	Statement *Statement // nil for the top level
	Head      syntax.Node
	Scope     *Scope      // as it is at the module's end
	Functions []*Function // in source order, the script included
	Script    *Function   // nil if the module only declares things
	Types     []*Type
	Struct    *Struct
	// Parts are the calls that a library reads beside the one that defines the struct.
	Parts []*Statement
	// Generators are the calls that may define a macro, by its name.
	Generators map[names.Name]*Statement
	// Using is a block that a library makes the body of __using__.
	Using      *Clause
	Behaviours []Reference
	// Protocol and ImplFor are set in a defimpl. Without `for:`, ImplFor is
	// empty and the implementation is for Parent.
	Protocol Reference
	ImplFor  []Reference
	// Implements is the protocol's name, as far as this file can tell.
	Implements names.Name
	// Surplus holds the signatures of functions that already have one.
	Surplus []*Statement
	// ID is unique within the file, and stable across edits.
	ID uint64
	// Shape is a hash of its types, struct, callbacks and directives, and of what
	// using it brings in. Exports is a hash of the Faces of its functions.
	Shape, Exports uint64
	// MacroCalls is a hash of the calls in its body that may be macros, with their arguments.
	MacroCalls uint64
	// Predicates is a hash of the functions whose bodies callers may read as tests.
	Predicates uint64
	// Opaque says that macros might define more of the module.
	Opaque bool
	// RunsCode says that its body has an expression, which may define functions.
	RunsCode bool
	// CompileHook says that a @before_compile may add to it.
	CompileHook bool
	// Anonymous says that the name is computed, so Name is only a stand-in.
	Anonymous  bool
	IsProtocol bool
	// Memo lets name resolution find its work on the module at once.
	Memo atomic.Value

	functions map[uint64]*Function
	types     map[uint64]*Type
	callbacks map[uint64][]*Statement

	// unchecked are the quotes, unread templates and module-level code, any of which may
	// call the functions that it names.
	unchecked     []Reference
	callsAnything bool
	mentions      sync.Once
	mentioned     map[names.Name]bool
}

// Reference is a node together with the statement that holds it.
type Reference struct {
	Statement *Statement
	Node      syntax.Node
}

// FunctionKind says how a function was declared.
type FunctionKind uint8

// The kinds of function.
const (
	Def      FunctionKind = iota // def or defp
	Macro                        // defmacro or defmacrop
	Guard                        // defguard or defguardp; the clause has a Guard and no Body
	Delegate                     // defdelegate; it has a head and no clause
	Assumed                      // a signature without clauses, or a protocol's def
	Script                       // the expressions in a module's body
	Test                         // a block of a test, or of its setup
)

// Function is all the clauses that share a name and an arity.
type Function struct {
	Module   *Module
	Name     names.Name // 0 if it is computed, and for a script
	Arity    int        // with every default given
	Kind     FunctionKind
	Private  bool
	Defaults []Default
	Clauses  []*Clause
	// Heads are its declarations without a body. A delegate's Body is its options.
	Heads     []*Clause
	Signature *Statement // in the dialect
	Specs     []*Statement
	// Preamble are the calls before it that may fill keys into its argument.
	Preamble []*Statement
	Impl     bool
	// Partial says that it may have clauses that cannot be seen, or that are
	// alternatives to each other.
	Partial bool
	// Expands says that a module's body may get a quote that it holds.
	Expands bool
	// Face is a hash of what callers see without inference. It is 0 if nothing
	// can call the function by name.
	Face uint64
	Hash uint64 // of the texts and scopes of all its statements
	ID   uint64 // unique within the file, and stable across edits
}

// Default is the default value of a parameter or of a struct's field.
type Default struct {
	Index     int
	Statement *Statement
	Value     syntax.Node
}

// Clause is one clause of a function. In a script it has only a Statement.
type Clause struct {
	Statement *Statement
	Head      syntax.Node  // the name
	Params    syntax.Nodes // each may be `p \\ d`
	Guard     syntax.Node
	Body      syntax.Node // the keyword List: do, rescue, ...
}

// Type is a `type` of the dialect, or a @type, @typep or @opaque.
type Type struct {
	Module    *Module
	Name      names.Name
	Statement *Statement
	Head      syntax.Node // the name
	Params    syntax.Nodes
	Body      syntax.Node
	Spec      bool // written as a typespec
	// Implemented marks the t of a strict protocol, which has no Body: it is what implements the protocol.
	Implemented bool
	// OfStruct marks a t that a library's macro defines, which has no Body either: it is the struct.
	OfStruct bool
}

// StructKind says which macro defines a struct.
type StructKind uint8

// The kinds of struct.
const (
	PlainStruct StructKind = iota // defstruct
	Exception                     // defexception
	Modelled                      // a library's macro
	Inline                        // a statement in the block of such a macro
)

// Struct is the call that defines a module's struct.
type Struct struct {
	Kind      StructKind
	Statement *Statement
	Call      syntax.Node
	// Macro is set if the struct is Modelled or Inline.
	Macro *library.StructMacro
	// Conditional says that another definition may be the one in force.
	Conditional bool
}

func arityKey(name names.Name, arity int) uint64 {
	return uint64(name) + uint64(arity)*0x9e3779b97f4a7c15
}

// Function returns the function that takes that many arguments, counting
// defaults, or nil.
func (m *Module) Function(name names.Name, arity int) *Function {
	return m.functions[arityKey(name, arity)]
}

// Type returns the type with that many parameters, or nil. A declaration in the
// dialect wins over a typespec.
func (m *Module) Type(name names.Name, arity int) *Type {
	return m.types[arityKey(name, arity)]
}

// Callbacks returns the @callback statements for a function.
func (m *Module) Callbacks(name names.Name, arity int) []*Statement {
	return m.callbacks[arityKey(name, arity)]
}

// Declaration returns the first place that names the function, preferring code
// to a signature. The statement is nil for a script.
func (f *Function) Declaration() (*Statement, syntax.Node) {
	switch {
	case len(f.Heads) > 0:
		return f.Heads[0].Statement, f.Heads[0].Head
	case len(f.Clauses) > 0 && f.Kind != Script:
		return f.Clauses[0].Statement, f.Clauses[0].Head
	case f.Signature != nil:
		return f.Signature, f.Signature.Tree.Root().At(0)
	}
	return nil, syntax.Node{}
}

// Named returns the file's modules of that name.
func (f *File) Named(name names.Name) []*Module { return f.named[name] }

// StatementAt returns the innermost statement that holds or ends at an offset,
// or nil.
func (f *File) StatementAt(offset int) *Statement {
	after := sort.Search(len(f.Statements), func(i int) bool { return f.Statements[i].Start > offset })
	if after == 0 {
		return nil
	}
	statement := f.Statements[after-1]
	for statement != nil && statement.End < offset {
		statement = statement.container
	}
	return statement.whole()
}

// Statement returns the statement with that ID, or nil.
func (f *File) Statement(id uint64) *Statement {
	f.index.Do(func() {
		f.byID = make(map[uint64]*Statement, len(f.Statements))
		for _, statement := range f.Statements {
			f.byID[statement.ID] = statement
		}
	})
	return f.byID[id].whole()
}
