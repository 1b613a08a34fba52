package library

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Rules has a rule for each name among the words of a key.
type Rules map[string]Rule

// Rule checks a call, and returns its result. One of its functions is set.
type Rule struct {
	// Macro gets the call as it is written, and must see to its arguments.
	Macro func(c Checker, call syntax.Node) *types.Type
	// Function gets the arguments once they are checked. The call has none if it is a capture.
	Function func(c Checker, call syntax.Node, args []*types.Type) *types.Type
}

// Checker is what a rule may ask of the check of the function that makes the call.
type Checker interface {
	// Types returns the operations on types.
	Types() *kinds.Context
	// Check checks an expression as ordinary code, and returns its type.
	Check(n syntax.Node) *types.Type
	// Skim walks what may not be ordinary code, and reports nothing in it.
	Skim(nodes syntax.Nodes)
	// Read checks `row.key` for a row of that type, in code that the library may never evaluate.
	// mayExist says that it works for a key that the row lacks, if the world outside has it.
	Read(n syntax.Node, row *types.Type, mayExist bool)
	// Assume narrows the variables of a condition that was checked.
	Assume(condition syntax.Node, truth bool)
	// Bind matches one pattern, perhaps with a guard, against an unknown value.
	Bind(pattern syntax.Nodes)

	// Callee returns the module that a call resolves to, or 0, and whether its source has the function.
	Callee(call syntax.Node) (module names.Name, defined bool)
	// Module returns the module that a node names, or 0.
	Module(n syntax.Node) names.Name
	// Struct returns the struct of a module, or nil.
	Struct(module names.Name) *types.Type

	// IsOwnModule reports whether a value is the module of the function under check.
	IsOwnModule(value *types.Type) bool
	// StartServer and WriteState pass an argument to the init of that module, or a state to its callbacks.
	StartServer(argument *types.Type)
	WriteState(state *types.Type)
}
