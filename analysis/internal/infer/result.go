// Package infer checks one function: its expressions, patterns and calls.
//
// It walks the syntax once, with a variable for each parameter that has no
// declared type, and leaves the arithmetic of types to package kinds. Strict and
// gradual code take the same walk; they differ in what counts as a problem.
package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// Request asks for one function to be checked.
type Request struct {
	Function *declare.Function
	View     *resolve.View
	// Scheme returns a callee's inferred signature, or nil for a function on
	// the caller's own cycle.
	Scheme func(*declare.Function) *kinds.Scheme
	// Incoming, if set, has the types of all the arguments that callers pass.
	Incoming []*types.Type
	Trace    bool
}

// Result holds no pointer into an outline unless it is traced, so it outlives
// edits elsewhere in the file.
type Result struct {
	// Scheme is nil for a function with a signature, and with Incoming.
	Scheme *kinds.Scheme
	// Returns is what the function gives for Incoming.
	Returns *types.Type
	// Declared has the type that a declaration gives each parameter, or nil.
	Declared []*types.Type
	Faults   []Fault
	Calls    []Call
	Trace    *Trace
	// Abandoned says that part of the function was not looked at.
	Abandoned bool
}

// Call is a call of a function of the same module, or another way to pass it a value.
type Call struct {
	Callee uint64 // its ID
	// Arguments has a type for each parameter, defaults included.
	Arguments []*types.Type
}

// The callees that are no function.
const (
	// ComputedCallee is that of unquote(name)(arguments).
	ComputedCallee uint64 = iota
	// ServerInit takes the argument with which the module's server is started.
	ServerInit
	// ServerState takes a state that the server gets by other means than a callback's result.
	ServerState
	// Thrown takes a thrown value, which a server takes for a result.
	Thrown
)

// Identity tells a function from every other in the workspace.
func Identity(fn *declare.Function) uint64 { return names.Mix(uint64(fn.Module.File.Name), fn.ID) }
