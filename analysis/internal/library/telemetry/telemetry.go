// Package telemetry models :telemetry, which calls the handlers of an event with what `execute` was given.
package telemetry

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func init() {
	library.Register(library.Model{Modules: []library.Module{{
		Name: ":telemetry",
		Rules: library.Rules{
			"execute":            {Function: execute},
			"attach attach_many": {Function: attach, Applies: []int{2}},
		},
	}}})
}

// slotOf returns the slot of an event. It reports false unless the event is a list of known atoms.
func slotOf(event *types.Type) (library.Slot, bool) {
	parts, fixed := event.Positions()
	words := make([]names.Name, len(parts))
	for i, part := range parts {
		key, single := part.Singleton()
		words[i], fixed = key.Name(), fixed && single
	}
	return library.SlotOf("telemetry", words...), fixed
}

func execute(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 {
		return types.Dynamic
	}
	if slot, known := slotOf(args[0]); known {
		measurements, metadata := args[1], append(slices.Clip(args), types.EmptyMap)[2]
		c.Send(slot, measurements, metadata)
	}
	return types.Dynamic
}

// attach serves one event, or a list of them.
func attach(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 4 {
		return types.Dynamic
	}
	events, _ := args[1].Positions()
	if _, one := slotOf(args[1]); one {
		events = []*types.Type{args[1]}
	}
	t, measurements, metadata := c.Types(), types.None, types.None
	for _, event := range events {
		slot, known := slotOf(event)
		if !known {
			return types.Dynamic
		}
		measurements, metadata = t.Join(measurements, c.Receive(slot, 0)), t.Join(metadata, c.Receive(slot, 1))
	}
	if len(events) == 1 {
		c.Deliver(2, events[0], measurements, metadata, args[3])
	} else if len(events) > 1 {
		// The handler tells the events apart, so only a key that none of them has is missing.
		c.Deliver(2, types.Dynamic, t.Picked(measurements), t.Picked(metadata), args[3])
	}
	return types.Dynamic
}
