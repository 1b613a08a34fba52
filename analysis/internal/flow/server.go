package flow

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/types"
)

// A server's state is whatever init returns, and whatever a callback makes of that.

// linkServer adds the node of the state, between those that write it and those that get it.
func (s *solver) linkServer() {
	s.state = &node{receives: true}
	for _, n := range s.nodes {
		if _, isCallback := s.server.StatePosition(n.fn); isCallback && n.receives {
			s.state.callees = append(s.state.callees, n)
		}
		if s.server.Writes(n.fn) {
			n.callees = append(n.callees, s.state)
		}
	}
	if s.server.MaybeUnseenWriters || s.server.UnseenWriters {
		s.state.receive([]*types.Type{types.Dynamic})
	}
}

// shareState gives every callback the state, if it has grown.
func (s *solver) shareState() {
	if !s.absorb(s.state) {
		return
	}
	state := s.state.incoming[0]
	if s.state.checks++; s.server.UnseenWriters {
		// What the module shows is only where the state starts.
		init, _ := s.server.Init.Declaration()
		state = s.RebaseAll(state, init.Basis(types.Default))
	}
	for _, n := range s.state.callees {
		args := unknownArguments(n.fn)
		position, _ := s.server.StatePosition(n.fn)
		args[position] = state
		n.receive(args)
	}
}

// receiveReply passes on the states in the result of a callback.
func (s *solver) receiveReply(reply *types.Type) {
	write := func(state *types.Type) { s.state.receive([]*types.Type{state}) }
	if reply.Static() != reply {
		write(types.Dynamic)
	}
	for _, tuple := range s.Tuples(reply.Static()) {
		if tuple.Open || len(tuple.Elems) == 0 {
			write(types.Dynamic)
			continue
		}
		tags, finite := tuple.Elems[0].Keys()
		if !finite {
			write(types.Dynamic)
		}
		for _, tag := range tags {
			if position, ok := s.server.Replies[library.Signature{Name: tag.Name(), Arity: len(tuple.Elems)}]; ok {
				write(tuple.Elems[position])
			}
		}
	}
}
