// Package infer checks one function: its expressions, patterns and calls.
//
// It walks the syntax once, with a variable for each parameter that has no
// declared type, and leaves the arithmetic of types to package kinds. Strict and
// gradual code take the same walk; they differ in what counts as a problem.
package infer

import (
	"sort"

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
	// Role and Slots are both set, or neither. They ask for a walk, or add to a trace.
	Role  *Role
	Slots Slots
	Trace bool
	// Interrupt, if not nil, ends a slow check when it is closed.
	Interrupt <-chan struct{}
	// Only, if not nil, has the statements that matter. The check of a large function may skip the bodies of others.
	Only map[*declare.Statement]bool
}

// Result holds no pointer into an outline unless it is traced, so it outlives
// edits elsewhere in the file.
type Result struct {
	// Scheme is nil for a function with a signature, and after a walk.
	Scheme *kinds.Scheme
	Trace  *Trace
	*Outcome
}

// Outcome is the small part of a result, which reports and slots are made from.
type Outcome struct {
	Faults []Fault
	// Writes are in the order of their slots.
	Writes []Write
	// Reads are the slots that the body consults.
	Reads []Slot
	// Named are the words that a library takes as keys of a map which is not known.
	Named []types.Origin
	// Admitted are the words after which code out of sight may name the keys that it adds to a gathered map.
	Admitted []names.Name
	// Abandoned says that part of the function was not looked at.
	Abandoned bool

	expects []expectation
}

// Identity tells a function from every other in the workspace.
func Identity(fn *declare.Function) uint64 { return names.Mix(uint64(fn.Module.File.Name), fn.ID) }

// WritesTo returns the contributions to one slot.
func (o *Outcome) WritesTo(slot Slot) []Write {
	start := sort.Search(len(o.Writes), func(i int) bool { return o.Writes[i].Slot >= slot })
	end := start
	for end < len(o.Writes) && o.Writes[end].Slot == slot {
		end++
	}
	return o.Writes[start:end]
}

// Assigned appends the keys that the function spells and sends to the direct slots of a model.
func (o *Outcome) Assigned(keys []names.Name) []names.Name {
	for _, write := range o.Writes {
		if record := write.Row[0].Record(); write.Slot.Direct() && record != nil && record.Basis().IsGathered() {
			for _, field := range record.Fields() {
				if field.Origins != nil && write.Slot != write.Slot.OfTests() {
					keys = append(keys, field.Key.Name())
				}
			}
		}
	}
	return keys
}
