package otp

import (
	"cmp"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// An agent's state is what the functions that start it and update it return. It is taken
// to belong to the module whose name it has, or else to the module that makes the call.

var agentRules = library.Rules{
	"start start_link": {Function: startAgent, Applies: []int{0}},
	"get":              onState(func(_ library.Checker, _ library.Slot, result *types.Type) *types.Type { return result }),
	"update cast": onState(func(c library.Checker, state library.Slot, result *types.Type) *types.Type {
		c.Send(state, result)
		return atomOK
	}),
	"get_and_update": onState(func(c library.Checker, state library.Slot, result *types.Type) *types.Type {
		c.Send(state, c.Types().TupleElement(result, 1))
		return c.Types().TupleElement(result, 0)
	}),
}

var (
	atomOK   = types.AtomKey(names.Of("ok")).Type()
	nameName = names.Of("name")
)

func stateOfAgent(module names.Name) library.Slot { return library.SlotOf("agent", module) }

// startAgent leaves alone the form that takes a module, a function and its arguments.
func startAgent(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) == 1 || len(args) == 2 {
		owner := c.Module(call.Arguments().At(1).Entry(nameName))
		if !owner.IsAlias() {
			owner = c.Own()
		}
		c.Send(stateOfAgent(owner), c.Apply(0))
	}
	return library.Result(c, types.Pid, types.Dynamic)
}

// onState makes the rule of a call that applies a function to the state.
func onState(then func(c library.Checker, state library.Slot, result *types.Type) *types.Type) library.Rule {
	return library.Rule{Applies: []int{1}, Function: func(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
		if len(args) != 2 && len(args) != 3 {
			return types.Dynamic
		}
		slot := stateOfAgent(cmp.Or(moduleIn(args[0]), c.Own()))
		state := c.Receive(slot, 0)
		if moduleIn(args[0]) == 0 {
			state = c.Types().Join(state, types.Dynamic) // the process may be another module's
		}
		return then(c, slot, c.Apply(1, state))
	}}
}
