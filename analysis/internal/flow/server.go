package flow

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/types"
)

// A server's state is whatever init returns, and whatever a callback makes of that.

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
		if position, _ := s.protocol.statePosition(n.fn); position != noState {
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
			if position, ok := s.protocol.replies[signature{tag.Name(), len(tuple.Elems)}]; ok {
				state = s.Join(state, tuple.Elems[position])
			}
		}
	}
	return state
}
