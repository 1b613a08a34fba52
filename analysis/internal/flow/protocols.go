package flow

import (
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// protocol says how a behaviour hands a server's state from callback to callback.
type protocol struct {
	behaviours []names.Name
	// callbacks has the parameter that is the state, and replies its position in
	// each kind of tuple that holds one.
	callbacks, replies positions
	// stateFunctions says that each state of a machine may have its own callback.
	stateFunctions bool
}

// signature is a function's name and arity, or a tuple's tag and size.
type signature struct {
	name  names.Name
	arity int
}

type positions map[signature]int

// noState is the position of the state in init, which has yet to make it.
const noState = -1

const serverCallbacks = "handle_call/3:2 handle_cast/2:1 handle_info/2:1 handle_continue/2:1 terminate/2:1 "

var (
	nameInit      = names.Of("init")
	nameTerminate = names.Of("terminate")

	protocols = []*protocol{
		{
			behaviours: []names.Name{names.Module("GenStage")},
			callbacks: parsePositions(serverCallbacks +
				"handle_demand/2:1 handle_events/3:2 handle_subscribe/4:3 handle_cancel/3:2 prepare_for_draining/1:0"),
			replies: parsePositions("producer/2:1 producer/3:1 consumer/2:1 consumer/3:1 producer_consumer/2:1 producer_consumer/3:1 " +
				"noreply/3:2 noreply/4:2 reply/4:3 reply/5:3 stop/3:2 stop/4:3 automatic/2:1 manual/2:1"),
		},
		{
			behaviours: []names.Name{names.Module("GenServer"), names.Of("gen_server")},
			callbacks:  parsePositions(serverCallbacks),
			replies:    parsePositions("ok/2:1 ok/3:1 noreply/2:1 noreply/3:1 reply/3:2 reply/4:2 stop/3:2 stop/4:3"),
		},
		{
			behaviours: []names.Name{names.Of("gen_statem"), names.Module("GenStateMachine")},
			callbacks:  parsePositions("handle_event/4:3 terminate/3:2"),
			replies: parsePositions("ok/3:2 ok/4:2 next_state/3:2 next_state/4:2 keep_state/2:1 keep_state/3:1 " +
				"repeat_state/2:1 repeat_state/3:1 stop/3:2 stop_and_reply/4:3"),
			stateFunctions: true,
		},
	}

	eventTypes = declare.Words("", "call cast info internal enter timeout state_timeout")
)

// parsePositions reads words of the form name/arity:position.
func parsePositions(words string) positions {
	all := positions{}
	for word := range strings.FieldsSeq(words) {
		name, numbers, _ := strings.Cut(word, "/")
		arity, position, _ := strings.Cut(numbers, ":")
		count, _ := strconv.Atoi(arity)
		all[signature{names.Of(name), count}], _ = strconv.Atoi(position)
	}
	return all
}

// protocolOf returns nil for a module that is no server.
func protocolOf(m *declare.Module, view *resolve.View) *protocol {
	if m.Function(nameInit, 1) == nil {
		return nil
	}
	for _, p := range protocols {
		if slices.ContainsFunc(p.behaviours, func(behaviour names.Name) bool { return view.Behaves(m, behaviour) }) {
			return p
		}
	}
	return nil
}

// statePosition reports false for a function that is no callback.
func (p *protocol) statePosition(fn *declare.Function) (int, bool) {
	switch position, known := p.callbacks[signature{fn.Name, fn.Arity}]; {
	case fn.Private:
		return 0, false
	case known:
		return position, true
	case fn.Name == nameInit && fn.Arity == 1:
		return noState, true
	}
	return 2, p.stateFunctions && fn.Arity == 3 && takesEvents(fn)
}

// takesEvents tells a state's function from the module's other public ones.
func takesEvents(fn *declare.Function) bool {
	for _, clause := range fn.Clauses {
		event := clause.Params.At(0)
		if event.Kind() == syntax.Tuple {
			event = event.At(0)
		}
		if event.Kind() == syntax.Atom && eventTypes[event.Name()] {
			return true
		}
	}
	return false
}
