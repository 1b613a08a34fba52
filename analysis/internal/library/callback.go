package library

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Function is one of the user's, as a model sees it.
type Function struct {
	Name    names.Name
	Arity   int
	Private bool
	// Parameter returns the name that its clauses give one, without a leading underscore, or "".
	Parameter func(position int) string
	// Embedded says that it is a template in a file of its own.
	Embedded bool
	// Reads reports whether one of its templates reads an assign.
	Reads func(assign names.Name) bool
}

// Callback says how a library calls a function of the user's. A model keeps each in a variable.
type Callback struct {
	// Slots, if set, returns the slots that Arguments receives from, but for the direct ones, and those that Result sends to.
	Slots func(module, function names.Name) (inputs, outputs []Slot)
	// Arguments returns the rows of arguments that the function gets, given those that the project's own calls pass.
	Arguments func(c Checker, passed [][]*types.Type) [][]*types.Type
	// Result, if set, takes each value that the function returns, and the library's arguments.
	Result func(c Checker, result *types.Type, given []*types.Type)
	// Delivers says that each way of building the arguments does occur, so that a key which one of them lacks is a fault.
	Delivers bool
}

// The bases of the maps that a library puts together.
var (
	Gathered = &types.Basis{Kind: types.Gathered}
	Shared   = &types.Basis{Kind: types.Shared}
	Foreign  = &types.Basis{Kind: types.Foreign}
)

// Supply is a key that a declaration gives the argument of the next function.
type Supply struct {
	// Name is an Atom.
	Name syntax.Node
	// Filled says that the key is there though the caller leaves it out, with Default, if that is not Missing.
	Filled  bool
	Default syntax.Node
	// Struct, unless it is Missing, names the struct that the value is meant to be.
	Struct syntax.Node
	// Rest says that the key takes, as a map, all those that are not declared, but for some that the library Keeps.
	Rest  bool
	Keeps map[names.Name]bool
}
