// Package flow passes the types of arguments down into the functions whose
// callers are all known: a module's private functions, and the callbacks that
// hand a server's state to each other.
//
// The outcome depends on the set of calls, and never on their order. A function is
// checked once its callers are. A cycle goes in rounds, in each of which all its
// members see the calls of the round before.
package flow

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/graph"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// Outcome is the result of checking a module in both directions.
type Outcome struct {
	Faults []*infer.Fault
	// Incoming has the arguments of each function that was checked with them, by ID.
	Incoming map[uint64][]*types.Type
}

// node is a function of the module, or the state of its server.
type node struct {
	fn *declare.Function
	// first is its result on its own, and latest that with its arguments.
	first, latest *infer.Result
	// receives says that arguments flow into it.
	receives bool
	// incoming is nil until a call reaches it.
	incoming []*types.Type
	// arriving has what was passed to each parameter since incoming last grew.
	arriving [][]*types.Type
	callees  []*node
	// checks counts the times that it was checked with arguments.
	checks int
}

type solver struct {
	*kinds.Context
	view  *resolve.View
	again func(*declare.Function, []*types.Type) *infer.Result
	nodes []*node
	byID  map[uint64]*node
	// unnamed are the private functions that only a computed call can reach.
	unnamed []*node
	// server and state are nil unless the module is a server.
	server *resolve.Server
	state  *node
}

// Module checks a module's functions with the arguments that they receive. first
// gives a function's result on its own, and again its result for some arguments.
func Module(
	m *declare.Module, view *resolve.View,
	first func(*declare.Function) *infer.Result, again func(*declare.Function, []*types.Type) *infer.Result,
) Outcome {
	s := &solver{Context: kinds.NewContext(), view: view, again: again, byID: make(map[uint64]*node, len(m.Functions)), server: view.Server(m)}
	s.Strict = m.File.Strict
	unseenCallers := len(m.File.Syntax.Problems) > 0
	nodes := make([]node, len(m.Functions))
	for i, fn := range m.Functions {
		nodes[i] = node{fn: fn, first: first(fn), receives: reaches(fn, s.server)}
		s.nodes, s.byID[fn.ID] = append(s.nodes, &nodes[i]), &nodes[i]
		unseenCallers = unseenCallers || nodes[i].first.Abandoned
	}
	solved := s.solve(unseenCallers)
	outcome := s.outcome(solved)
	if !solved && s.Strict && s.server != nil {
		outcome.Faults = append(outcome.Faults, infer.TooComplex(s.server.Init))
	}
	return outcome
}

// solve reports false if the arguments grew too complex to follow.
func (s *solver) solve(unseenCallers bool) (solved bool) {
	defer func() {
		if failure := recover(); failure != nil && !types.IsTooComplex(failure) {
			panic(failure)
		}
	}()
	s.link()
	for _, n := range s.nodes {
		switch {
		case !n.receives:
			s.passOn(n, n.first)
		case n.fn.Private && (unseenCallers || s.view.CalledUnseen(n.fn)), s.server != nil && n.fn == s.server.Init:
			n.receive(unknownArguments(n.fn))
		}
	}
	for _, group := range s.groups() {
		s.settle(group)
		// What no call in sight reaches has unseen callers.
		for _, n := range group {
			if n.incoming == nil && n != s.state {
				n.receive(unknownArguments(n.fn))
			}
		}
		s.settle(group)
	}
	return true
}

// groups returns the receivers in strongly connected components, callers first.
func (s *solver) groups() [][]*node {
	receivers := slices.DeleteFunc(slices.Clone(s.nodes), func(n *node) bool { return !n.receives })
	groups := graph.Components(receivers, func(to []*node, of *node) []*node { return append(to, of.callees...) })
	slices.Reverse(groups)
	return groups
}

// link gives each function the receivers that it may pass something to.
func (s *solver) link() {
	if s.server != nil {
		s.linkServer()
	}
	// A function that no call names is likely to be meant by the computed calls of its arity.
	named := map[uint64]bool{}
	for _, n := range s.nodes {
		for _, call := range n.first.Calls {
			named[call.Callee] = true
		}
	}
	for _, n := range s.nodes {
		if named[infer.ComputedCallee] && n.receives && n.fn.Private && !named[n.fn.ID] {
			s.unnamed = append(s.unnamed, n)
			n.receive(unknownArguments(n.fn))
		}
	}
	for _, n := range s.nodes {
		for _, call := range n.first.Calls {
			n.callees = append(n.callees, s.receivers(call)...)
		}
	}
}

// receivers returns the nodes that the arguments of a call flow into.
func (s *solver) receivers(call infer.Call) []*node {
	callee := s.byID[call.Callee]
	switch {
	case call.Callee == infer.ComputedCallee:
		return slices.DeleteFunc(slices.Clone(s.unnamed), func(n *node) bool { return n.fn.Arity != len(call.Arguments) })
	case s.server != nil && call.Callee == infer.ServerInit:
		callee = s.byID[s.server.Init.ID]
	case call.Callee == infer.ServerState, call.Callee == infer.Thrown:
		callee = s.state
	}
	if callee == nil || !callee.receives {
		return nil
	}
	return []*node{callee}
}

func unknownArguments(fn *declare.Function) []*types.Type {
	return slices.Repeat([]*types.Type{types.Dynamic}, fn.Arity)
}

// settle checks the members of a group, round after round, until their arguments stop growing.
func (s *solver) settle(group []*node) {
	for {
		if s.state != nil && slices.Contains(group, s.state) {
			s.shareState()
		}
		grown := slices.DeleteFunc(slices.Clone(group), func(n *node) bool { return n == s.state || !s.absorb(n) })
		if len(grown) == 0 {
			return
		}
		for _, n := range grown {
			s.check(n)
		}
	}
}

func (s *solver) check(n *node) {
	if n.fn.Private && !n.learns() {
		s.passOn(n, n.first)
		return
	}
	n.checks++
	n.latest = s.again(n.fn, slices.Clone(n.incoming))
	if n.latest.Abandoned {
		s.passOn(n, n.first)
	}
	s.passOn(n, n.latest)
}

// learns reports whether the arguments show a map that the function alone did not.
func (n *node) learns() bool {
	for i, t := range n.incoming {
		if !t.HoldsMaps() || n.first.Declared != nil && n.first.Declared[i] != nil {
			continue
		}
		if n.first.Scheme == nil {
			return true
		}
		if own := n.first.Scheme.RequiredStruct(i); own == nil || own.Hash() != t.Static().Hash() {
			return true
		}
	}
	return false
}

// passOn sends what a check of a function found to those that receive it.
func (s *solver) passOn(from *node, result *infer.Result) {
	s.Refill()
	for _, call := range result.Calls {
		for _, callee := range s.receivers(call) {
			if call.Callee == infer.Thrown {
				s.receiveReply(call.Arguments[0].Static())
			} else {
				callee.receive(call.Arguments)
			}
		}
	}
	if s.server != nil && s.server.Writes(from.fn) {
		s.receiveReply(result.Returns)
	}
}

func (n *node) receive(args []*types.Type) {
	if n.arriving == nil {
		n.arriving = make([][]*types.Type, len(args))
	}
	for i, arg := range args {
		n.arriving[i] = append(n.arriving[i], arg)
	}
}

// absorb joins what has arrived to a node's arguments, and reports whether they grew.
func (s *solver) absorb(n *node) (grew bool) {
	if n.arriving != nil && n.incoming == nil {
		n.incoming, grew = slices.Repeat([]*types.Type{types.None}, len(n.arriving)), true
	}
	for i, arrived := range n.arriving {
		after := s.grow(n.incoming[i], arrived, n.checks)
		if after.Evidence() != n.incoming[i].Evidence() {
			n.incoming[i], grew = after, true
		}
	}
	n.arriving = nil
	return grew
}

// outcome gathers the faults of both passes, or of the first alone.
func (s *solver) outcome(solved bool) (outcome Outcome) {
	note := func(result *infer.Result) {
		for i := range result.Faults {
			outcome.Faults = append(outcome.Faults, &result.Faults[i])
		}
	}
	for _, n := range s.nodes {
		if note(n.first); n.latest == nil || !solved {
			continue
		}
		if outcome.Incoming == nil {
			outcome.Incoming = map[uint64][]*types.Type{}
		}
		outcome.Incoming[n.fn.ID] = n.incoming
		note(n.latest)
	}
	return outcome
}

// Reaches reports whether Module may give a function its arguments.
func Reaches(fn *declare.Function, view *resolve.View) bool {
	return reaches(fn, view.Server(fn.Module))
}

// reaches leaves out strict private functions, whose schemes are exact at each call.
func reaches(fn *declare.Function, server *resolve.Server) bool {
	switch strict := fn.Module.File.Strict; {
	case fn.Kind != declare.Def || fn.Arity == 0 || len(fn.Clauses) == 0 || fn.Signature != nil && !strict:
		return false
	case fn.Private:
		return !strict
	}
	return server != nil && server.Handles(fn)
}
