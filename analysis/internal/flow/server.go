package flow

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// A GenServer's state is whatever init returns, and whatever a callback makes of that.

type signature struct {
	name  names.Name
	arity int
}

var (
	genServer = names.Module("GenServer")
	nameInit  = names.Of("init")

	// statePositions has the parameter that is the state; init has none.
	statePositions = map[signature]int{
		{nameInit, 1}: -1, {names.Of("handle_call"), 3}: 2, {names.Of("handle_cast"), 2}: 1,
		{names.Of("handle_info"), 2}: 1, {names.Of("handle_continue"), 2}: 1,
		{nameTerminate, 2}: 1,
	}
	nameTerminate = names.Of("terminate")

	// replies has the position of the state in each kind of tuple that holds one.
	replies = map[signature]int{
		{names.Of("ok"), 2}: 1, {names.Of("ok"), 3}: 1,
		{names.Of("noreply"), 2}: 1, {names.Of("noreply"), 3}: 1,
		{names.Of("reply"), 3}: 2, {names.Of("reply"), 4}: 2,
		{names.Of("stop"), 3}: 2, {names.Of("stop"), 4}: 3,
	}
)

func isServer(m *declare.Module, view *resolve.View) bool {
	return m.Function(nameInit, 1) != nil && view.Behaves(m, genServer)
}

func statePosition(fn *declare.Function) (int, bool) {
	position, ok := statePositions[signature{fn.Name, fn.Arity}]
	return position, ok && !fn.Private
}

func (s *solver) startServer() {
	for _, n := range s.callbacks {
		if n.fn.Name == nameInit {
			s.receive(n, unknownArguments(n.fn))
		}
	}
}

// passState gives every callback the states that one of them returned.
func (s *solver) passState(from *declare.Function, returned *types.Type) {
	if from.Name == nameTerminate {
		return
	}
	s.Refill()
	state := s.stateIn(returned)
	if state.IsNone() {
		return
	}
	for _, n := range s.callbacks {
		if position, _ := statePosition(n.fn); position >= 0 {
			args := unknownArguments(n.fn)
			args[position] = state
			s.receive(n, args)
		}
	}
}

func (s *solver) stateIn(returned *types.Type) *types.Type {
	state := types.None
	if returned.Static() != returned {
		state = types.Dynamic
	}
	for _, tuple := range s.Tuples(returned.Static()) {
		if tuple.Open || len(tuple.Elems) == 0 {
			state = s.Join(state, types.Dynamic)
			continue
		}
		tags, finite := tuple.Elems[0].Keys()
		if !finite {
			state = s.Join(state, types.Dynamic)
		}
		for _, tag := range tags {
			if position, ok := replies[signature{tag.Name(), len(tuple.Elems)}]; ok {
				state = s.Join(state, tuple.Elems[position])
			}
		}
	}
	return state
}
