// Package flow passes the types of arguments down into the functions whose
// callers are all known: a module's private functions, and the callbacks that
// hand a server's state to each other.
package flow

import (
	"errors"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// Outcome is the result of checking a module in both directions.
type Outcome struct {
	Findings []infer.Finding
	// Incoming has the arguments of each function that was checked with them, by ID.
	Incoming map[uint64][]*types.Type
}

const (
	// exactChecks is how often a function is checked before its arguments are blurred.
	exactChecks = 2
	// maxChecks is when they stop growing.
	maxChecks = 4
	// maxDepth is how deep the shape of an argument is kept.
	maxDepth = 6
)

// node is a function of the module.
type node struct {
	fn *declare.Function
	// first is its result on its own, and latest that with its arguments.
	first, latest *infer.Result
	// receives says that arguments flow into it.
	receives bool
	// incoming is nil until a call reaches it.
	incoming []*types.Type
	// called says that a call names it.
	called  bool
	pending bool
	checks  int
	visited bool
}

type solver struct {
	*kinds.Context
	view  *resolve.View
	again func(*declare.Function, []*types.Type) *infer.Result
	byID  map[uint64]*node
	// order has callers before their callees, as far as cycles allow.
	order []*node
	// protocol is nil, and there are no callbacks, unless the module is a server.
	protocol  *protocol
	callbacks []*node
	// computed are the calls whose callee is named by an unquote.
	computed []infer.Call
	received map[argument]bool
}

// argument is a type, by its hash, that a call has passed to a parameter.
type argument struct {
	callee   *node
	position int
	hash     uint64
}

// Module checks a module's functions with the arguments that they receive. first
// gives a function's result on its own, and again its result for some arguments.
func Module(
	m *declare.Module, view *resolve.View,
	first func(*declare.Function) *infer.Result, again func(*declare.Function, []*types.Type) *infer.Result,
) Outcome {
	nodes := make([]node, len(m.Functions))
	s := &solver{Context: kinds.NewContext(), view: view, again: again, byID: make(map[uint64]*node, len(nodes))}
	s.Strict, s.received, s.protocol = false, map[argument]bool{}, protocolOf(m, view)
	unseenCallers := len(m.File.Syntax.Problems) > 0
	for i, fn := range m.Functions {
		n := &nodes[i]
		n.fn, n.first, s.byID[fn.ID] = fn, first(fn), n
		unseenCallers = unseenCallers || n.first.Abandoned
		if n.receives = reaches(fn, s.protocol); n.receives && !fn.Private {
			s.callbacks = append(s.callbacks, n)
		}
	}
	s.sort(nodes)
	if !s.solve(unseenCallers) {
		for i := range nodes {
			nodes[i].latest = nil
		}
	}
	return collect(nodes)
}

// sort puts the nodes in reverse postorder.
func (s *solver) sort(nodes []node) {
	type visit struct {
		*node
		next int
	}
	var stack []visit
	for i := range nodes {
		if root := &nodes[i]; !root.visited {
			root.visited, stack = true, append(stack, visit{node: root})
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if top.next == len(top.first.Calls) {
				s.order, stack = append(s.order, top.node), stack[:len(stack)-1]
				continue
			}
			callee := s.byID[top.first.Calls[top.next].Callee]
			if top.next++; callee != nil && !callee.visited {
				callee.visited, stack = true, append(stack, visit{node: callee})
			}
		}
	}
	slices.Reverse(s.order)
}

// solve reports false if the arguments grew too complex to follow.
func (s *solver) solve(unseenCallers bool) (solved bool) {
	defer func() {
		if failure := recover(); failure != nil {
			if err, ok := failure.(error); !ok || !errors.Is(err, types.ErrTooComplex) {
				panic(failure)
			}
		}
	}()
	for _, n := range s.order {
		if !n.receives {
			s.passOn(n.first)
		} else if n.fn.Private && (unseenCallers || s.view.CalledUnseen(n.fn)) {
			s.receive(n, unknownArguments(n.fn))
		}
	}
	s.startServer()
	s.settle()
	for _, n := range s.order {
		if n.receives && !n.called {
			s.reachOtherwise(n)
			s.settle()
		}
	}
	return true
}

// reachOtherwise serves a function that no call names. Its callers are unseen,
// and are likely to be the computed calls of its arity.
func (s *solver) reachOtherwise(n *node) {
	if !n.fn.Private && n.incoming != nil {
		return
	}
	s.receive(n, unknownArguments(n.fn))
	for _, call := range s.computed {
		if len(call.Arguments) == n.fn.Arity && n.fn.Private {
			s.receive(n, call.Arguments)
		}
	}
}

func unknownArguments(fn *declare.Function) []*types.Type {
	return slices.Repeat([]*types.Type{types.Dynamic}, fn.Arity)
}

func (s *solver) settle() {
	for busy := true; busy; {
		busy = false
		for _, n := range s.order {
			if n.pending {
				n.pending, busy = false, true
				s.check(n)
			}
		}
	}
}

func (s *solver) check(n *node) {
	isCallback := !n.fn.Private
	if !isCallback && !n.learns() {
		s.passOn(n.first)
		return
	}
	n.checks++
	n.latest = s.again(n.fn, slices.Clone(n.incoming))
	if n.latest.Abandoned {
		s.passOn(n.first)
	}
	s.passOn(n.latest)
	if isCallback {
		s.passState(n.fn, n.latest.Returns)
	}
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

func (s *solver) passOn(result *infer.Result) {
	for _, call := range result.Calls {
		if callee := s.byID[call.Callee]; callee != nil && callee.receives {
			callee.called = true
			s.receive(callee, call.Arguments)
		} else if call.Callee == infer.ComputedCallee {
			s.computed = append(s.computed, call)
		}
	}
}

// receive joins the arguments of one call to those of the others.
func (s *solver) receive(n *node, args []*types.Type) {
	s.Refill()
	if n.incoming == nil {
		n.incoming, n.pending = slices.Repeat([]*types.Type{types.None}, n.fn.Arity), true
	}
	for i, before := range n.incoming {
		// Many calls pass the same state, and joining it again would add nothing.
		if args[i].HoldsMaps() {
			if s.received[argument{n, i, args[i].Hash()}] {
				continue
			}
			s.received[argument{n, i, args[i].Hash()}] = true
		}
		after := s.grow(before, args[i], n.checks)
		if after.Hash() != before.Hash() {
			n.incoming[i], n.pending = after, true
		}
	}
}

// collect joins the findings of both passes. A key that a call is blamed for is
// not reported again where it is read.
func collect(nodes []node) (outcome Outcome) {
	blamed := map[types.Origin]bool{}
	note := func(f infer.Finding) {
		outcome.Findings = append(outcome.Findings, f)
		for _, origin := range f.Reads.All() {
			blamed[origin] = true
		}
	}
	for i := range nodes {
		for _, f := range nodes[i].first.Findings {
			note(f)
		}
	}
	for i := range nodes {
		n := &nodes[i]
		if n.latest == nil {
			continue
		}
		if outcome.Incoming == nil {
			outcome.Incoming = map[uint64][]*types.Type{}
		}
		outcome.Incoming[n.fn.ID] = n.incoming
		for _, f := range n.latest.Findings {
			if !slices.ContainsFunc(f.Reads.All(), func(origin types.Origin) bool { return blamed[origin] }) {
				note(f)
			}
		}
	}
	return outcome
}

// Reaches reports whether Module may give a function its arguments.
func Reaches(fn *declare.Function, view *resolve.View) bool {
	return reaches(fn, protocolOf(fn.Module, view))
}

func reaches(fn *declare.Function, server *protocol) bool {
	if fn.Kind != declare.Def || fn.Arity == 0 || fn.Signature != nil || fn.Module.File.Strict {
		return false
	}
	if fn.Private || server == nil {
		return fn.Private
	}
	_, isCallback := server.statePosition(fn)
	return isCallback
}
