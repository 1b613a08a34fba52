package infer

import (
	"reflect"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Role says how a function is tied to slots, beyond what its own text says. It
// follows from the whole module, and holds no pointer into an outline.
type Role struct {
	// Callers are the slots that hold its arguments. The first is its own.
	Callers []Slot
	Arity   int
	// Selector is nil unless literals tell its clauses apart.
	Selector *Selector
	// Outputs are the slots that its results go to.
	Outputs []Slot
	// Unseen says that it surely has callers out of sight, and Open that it may.
	Unseen, Open bool
	// Quiet says that its scheme is exact at each call, so a walk has nothing to report.
	Quiet bool

	server  *serverRole
	context *contextRole
	// callback says how a library calls it, with values from the slots of inputs.
	callback *library.Callback
	inputs   []Slot
	// declares says that its argument has declared keys.
	declares bool
}

// Selector is the part of the arguments that a function's clauses match with literals: a
// parameter as in `def handle(:add, item)`, or a key of one as in `def run(%{command: "add"})`.
type Selector struct {
	Position int
	// Key is 0 for the whole parameter.
	Key types.Key
}

// Inputs returns the slots that give the function its parameters.
func (r *Role) Inputs() []Slot {
	switch {
	case r.server != nil && r.server.position >= 0:
		return append(slices.Clip(r.Callers), r.server.state)
	case r.context != nil:
		return slices.Concat(r.Callers, r.context.parts)
	case r.callback != nil:
		return slices.Concat(r.Callers, r.inputs)
	}
	return r.Callers
}

// IsGiven reports whether the function is worth a walk whatever its callers pass.
func (r *Role) IsGiven() bool {
	return r.server != nil || r.callback != nil || r.declares || len(r.Outputs) > 0
}

// selectsByName recognises `def render("user.json", assigns)`.
func (r *Role) selectsByName() bool {
	return r.Selector != nil && *r.Selector == Selector{} && r.callback == nil && r.server == nil
}

// Serves reports whether the function is given a server's state, or makes it.
func (r *Role) Serves() bool { return r.server != nil }

// Equal reports whether a walk would go the same way in either role.
func (r *Role) Equal(other *Role) bool { return reflect.DeepEqual(r, other) }

// Roles returns the role of each function of a module, in order. alone gives what
// the check of one found without slots.
func Roles(module *declare.Module, view *resolve.View, alone func(*declare.Function) *Outcome) []Role {
	roles, named := make([]Role, len(module.Functions)), map[Slot]bool{}
	hidden := len(module.File.Syntax.Problems) > 0
	for _, fn := range module.Functions {
		hidden = hidden || alone(fn).Abandoned
		for _, write := range alone(fn).Writes {
			named[write.Slot] = true
		}
	}
	server, calledUnseen := view.Server(module), view.CalledUnseen(module)
	for i, fn := range module.Functions {
		role := &roles[i]
		if role.Arity = fn.Arity; fn.Kind == declare.Delegate && !fn.Binds() {
			role.handOn(fn, view)
		}
		if fn.Kind != declare.Def || fn.Arity == 0 || len(fn.Clauses) == 0 {
			continue
		}
		if server != nil && server.Handles(fn) && (fn.Signature == nil || module.File.Strict) {
			role.serve(fn, server)
			continue
		}
		if fn.Binds() {
			continue
		}
		role.Callers, role.Selector, role.Open, role.Quiet = []Slot{parametersOf(fn)}, selectorOf(fn), !fn.Private, module.File.Strict
		role.Unseen = hidden && fn.Private || module.Name != 0 && calledUnseen(fn.Name) || isCallback(fn, view)
		role.declares = len(view.Supplied(fn)) > 0
		if callback := view.Callback(fn); callback != nil {
			role.answerTo(callback, fn)
		}
		// A function that no call names is likely to be meant by the computed calls of its arity.
		if computed := computedCallsOf(module, fn.Arity); fn.Private && named[computed] && !named[role.Callers[0]] {
			role.Callers, role.Unseen = append(role.Callers, computed), true
		}
		if applied := appliedCallsOf(module, fn.Arity); role.callback != nil && !fn.Private && named[applied] {
			role.Callers = append(role.Callers, applied)
		}
	}
	shareContexts(module, view, roles)
	return roles
}

// answerTo makes the function a library's callback. The model accounts for the calls that the library makes.
func (r *Role) answerTo(callback *library.Callback, fn *declare.Function) {
	if r.callback, r.Unseen = callback, false; callback.Slots == nil {
		return
	}
	inputs, outputs := callback.Slots(fn.Module.Host().Name, fn.Name)
	for _, slot := range inputs {
		r.inputs = append(r.inputs, ofModel(slot))
	}
	for _, slot := range outputs {
		r.Outputs = append(r.Outputs, ofModel(slot))
	}
}

// handOn lets a defdelegate pass what a library gives it to the function that does the work.
func (r *Role) handOn(fn *declare.Function, view *resolve.View) {
	if callback := view.Callback(fn); callback != nil && len(fn.Heads) > 0 {
		if target := view.Delegate(fn).Function; target != nil {
			r.answerTo(callback, fn)
			r.Open, r.Outputs = true, append(r.Outputs, parametersOf(target))
		}
	}
}

func isCallback(fn *declare.Function, view *resolve.View) bool {
	if fn.Private {
		return false
	}
	declared := view.Declared(fn)
	return fn.Impl || fn.Module.Implements != 0 || declared != nil && declared.Callback
}

// selectorOf returns the place where most clauses have a literal, or nil.
func selectorOf(fn *declare.Function) (best *Selector) {
	if len(fn.Clauses) < 2 {
		return nil
	}
	votes := map[Selector]int{}
	var vote func(pattern syntax.Node, at Selector)
	vote = func(pattern syntax.Node, at Selector) {
		switch _, literal := keyOf(pattern); {
		case literal:
			if votes[at]++; best == nil || votes[at] > votes[*best] {
				best = &at
			}
		case pattern.IsOp(syntax.OpMatch):
			vote(pattern.At(0), at)
			vote(pattern.At(1), at)
		case pattern.Kind() == syntax.Map && at.Key == 0:
			for pair := range pattern.Children().Values() {
				if key, ok := keyOf(pair.At(0)); ok {
					vote(pair.At(1), Selector{at.Position, key})
				}
			}
		}
	}
	for _, clause := range fn.Clauses {
		for i := range clause.Params.Len() {
			vote(clause.Params.At(i), Selector{Position: i})
		}
	}
	return best
}
