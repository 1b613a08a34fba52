package engine

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/flow"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
)

// node is one function in the call graph, with its memoised results.
type node struct {
	unit *unit
	fn   *declare.Function

	// identity is that of fn, and callees are in its order.
	identity         uint64
	callees, callers []edge
	// reads are those of linking and of every check since. They are sorted.
	reads []resolve.Read

	// result is nil if the node is dirty or shed.
	result *infer.Result
	// outcome is that of the latest result, and is never shed.
	outcome *infer.Outcome
	// flow is nil until the node is gathered.
	flow        *flow.Function
	accusations []accusation
	// scheme is the one that callers get: the result's, tied to its cycle.
	scheme      *kinds.Scheme
	fingerprint uint64
	// given is a hash of the schemes that the result was made from.
	given uint64
	// cycle identifies the node's strongly connected component by its members.
	cycle uint64

	// group and reached belong to the run that is verifying the node.
	group   *group
	reached bool
	// verified equals Engine.revision while result and scheme are known to hold.
	verified uint32
	// linked says that callees is up to date, and checked that the node is not dirty.
	linked, checked bool
	// told says that the scheme of a callee has changed since the node was verified.
	told bool
	// tied says that the node is on a strict cycle.
	tied bool
	// effort counts the checks that bring back the scheme. If zero, it is never shed.
	effort uint8
	// restoring guards the reads, the result and the scheme once the node is verified.
	restoring sync.Mutex
}

// edge is one end of a call. Only a call that needs a scheme orders the work.
type edge struct {
	*node
	needsScheme bool
}

// node returns a function's node. The prelude's functions have none.
func (e *Engine) node(fn *declare.Function) *node {
	if u := e.unit(fn.Module.File.Name); u != nil {
		return u.nodes[fn.ID]
	}
	return nil
}

// eachNode visits the nodes in source order.
func (u *unit) eachNode(yield func(*node) bool) {
	for _, module := range u.Outline.Modules {
		for _, fn := range module.Functions {
			if !yield(u.nodes[fn.ID]) {
				return
			}
		}
	}
}

// findCallees resolves the calls of a function. Workers may call it.
func (e *Engine) findCallees(n *node) []edge {
	view := e.resolver.View(n.unit.Outline)
	callees := e.calleesOf(n.fn, view)
	n.reads = view.Reads()
	return callees
}

func (e *Engine) calleesOf(fn *declare.Function, view *resolve.View) (callees []edge) {
	// The check of the function meets the same fault, and reports it.
	_ = contain(func() {
		found := view.Callees(fn.Whole())
		callees = make([]edge, 0, len(found))
		for _, fn := range found {
			if callee := e.node(fn); callee != nil {
				callees = append(callees, edge{callee, infer.NeedsScheme(view, fn)})
			}
		}
	})
	slices.SortFunc(callees, compareEdges)
	return callees
}

func compareEdges(a, b edge) int { return cmp.Compare(a.identity, b.identity) }

func hasEdge(sorted []edge, wanted edge) bool {
	at, found := slices.BinarySearchFunc(sorted, wanted, compareEdges)
	return found && sorted[at] == wanted
}

// setCallees keeps both ends of each edge in step.
func (n *node) setCallees(callees []edge) {
	if slices.Equal(n.callees, callees) {
		return
	}
	for _, old := range n.callees {
		if !hasEdge(callees, old) {
			old.callers = slices.DeleteFunc(old.callers, func(caller edge) bool { return caller.node == n })
		}
	}
	for _, callee := range callees {
		if !hasEdge(n.callees, callee) {
			callee.callers = append(callee.callers, edge{n, callee.needsScheme})
		}
	}
	n.callees = callees
}

// gives reports whether a call gets the callee's scheme. Within a cycle none
// does, so the members may be checked in any order with the same results.
func (n *node) gives(callee edge) bool { return callee.needsScheme && callee.cycle != n.cycle }

// request prepares a check of a verified node, or of one whose callees are.
func (e *Engine) request(n *node) infer.Request {
	schemeOf := func(fn *declare.Function) (scheme *kinds.Scheme) {
		at, found := slices.BinarySearchFunc(n.callees, infer.Identity(fn), func(callee edge, identity uint64) int {
			return cmp.Compare(callee.identity, identity)
		})
		if found && n.gives(n.callees[at]) {
			scheme = e.restore(n.callees[at].node)
		}
		return scheme
	}
	return infer.Request{Function: n.fn.Whole(), View: e.resolver.View(n.unit.Outline), Scheme: schemeOf}
}

func fingerprint(scheme *kinds.Scheme) uint64 {
	if scheme == nil {
		return 0
	}
	return scheme.Fingerprint()
}

// update checks a function whose callees are verified, unless it was last
// checked with the same schemes. It reports false if it was interrupted. Workers may call it.
func (e *Engine) update(ctx context.Context, n *node) bool {
	var given uint64
	if n.tied {
		given++ // so that a shed node is checked when its cycle turns strict
	}
	for _, callee := range n.callees {
		if given = names.Mix(given, 1); n.gives(callee) {
			given = names.Mix(given, callee.fingerprint)
		}
	}
	if !n.checked || n.given != given {
		result := e.run(ctx, n, e.request(n))
		if result == nil {
			return false
		}
		n.result, n.outcome, n.given, n.checked = result, result.Outcome, given, true
	}
	return true
}

// run checks a function, and adds what that read to the node's reads. A slow check gives nil if ctx ends.
func (e *Engine) run(ctx context.Context, n *node, request infer.Request) *infer.Result {
	e.checked.Add(1)
	request.Interrupt = ctx.Done()
	result := infer.Check(request)
	n.restoring.Lock()
	defer n.restoring.Unlock()
	n.reads = union(n.reads, request.View.Reads())
	return result
}

// union merges two sorted sets, into a slice without spare room.
func union(a, b []resolve.Read) []resolve.Read {
	merged := a
	for _, read := range b {
		if _, known := slices.BinarySearch(a, read); !known {
			merged = append(slices.Grow(merged, len(b)), read)
		}
	}
	if len(merged) == len(a) {
		return a
	}
	merged = slices.Clone(merged)
	slices.Sort(merged)
	return merged
}
