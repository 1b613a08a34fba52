package engine

import (
	"context"
	"slices"

	"mapls/analysis/internal/kinds"
)

// Results take more memory than everything else, so a large project keeps them
// only for the files that were last used. The other files are shed: their nodes
// keep the hashes that show whether a result still holds, and enough schemes
// that any other can be worked out again in a few checks.

const (
	// warmFunctions is how many functions keep their results: some 50,000 lines.
	warmFunctions = 4000
	// watchedFiles is how many of the files that were checked alone are never
	// shed. They are likely to be open.
	watchedFiles = 32
	// maxEffort is the most checks that bringing back one scheme may take, and
	// the most callers that may have to.
	maxEffort = 16
)

// warmth knows which units hold results.
type warmth struct {
	limit, watching int
	// queue has the warm units, oldest first.
	queue   []*unit
	watched []*unit
}

func (w *warmth) use(u *unit) {
	if !u.warm {
		u.warm, w.queue = true, append(w.queue, u)
	}
}

func (w *warmth) watch(u *unit) {
	w.watched = slices.DeleteFunc(w.watched, func(other *unit) bool { return other == u })
	w.watched = append(w.watched[max(len(w.watched)+1-w.watching, 0):], u)
}

// shedExcess sheds the oldest units until the rest are within the limit.
func (e *Engine) shedExcess(ctx context.Context) {
	w := &e.warmth
	excess := -w.limit
	for _, u := range w.queue {
		excess += len(u.nodes)
	}
	// Only the whole graph shows which schemes the stale files will use.
	if excess <= 0 || e.linkAll(ctx) != nil {
		return
	}
	w.queue = slices.DeleteFunc(w.queue, func(u *unit) bool {
		if excess <= 0 || slices.Contains(w.watched, u) {
			return false
		}
		excess -= len(u.nodes)
		u.shed()
		return true
	})
}

func (u *unit) shed() {
	u.warm = false
	for _, n := range u.nodes {
		n.dropScheme()
		n.shed()
	}
}

// shed drops what a node holds, and what other files held only for its sake.
func (n *node) shed() {
	if n.reruns = nil; !n.tied {
		n.result = nil
	}
	for _, callee := range n.callees {
		if !callee.unit.warm && callee.dropScheme() {
			callee.shed()
		}
	}
}

// dropScheme drops a scheme that no file is about to use, and reports whether it did.
func (n *node) dropScheme() bool {
	wanted := func(caller edge) bool { return caller.needsScheme && (caller.unit.warm || caller.unit.stale) }
	if n.scheme == nil || n.effort == 0 || len(n.callers) > maxEffort || slices.ContainsFunc(n.callers, wanted) {
		return false
	}
	n.scheme = nil
	return true
}

// weigh sets the effort of a node whose callees have theirs.
func (n *node) weigh() {
	effort := 1
	for _, callee := range n.callees {
		if n.gives(callee) {
			effort += int(callee.effort)
		}
	}
	if n.effort = 0; effort <= maxEffort && !n.tied || n.lacksScheme() {
		n.effort = uint8(min(effort, maxEffort))
	}
}

func (n *node) lacksScheme() bool { return n.scheme == nil && n.fingerprint != 0 }

// restore returns the scheme of a verified node. It checks the node again if the
// scheme, or a result that is wanted, was shed.
// Workers may call it: the locks are taken
// along calls between components, so they form no cycle.
func (e *Engine) restore(n *node, wantResult bool) *kinds.Scheme {
	n.restoring.Lock()
	defer n.restoring.Unlock()
	if n.result == nil && (wantResult || n.lacksScheme()) {
		n.result = e.check(n, nil)
	}
	if n.lacksScheme() {
		n.scheme = n.result.Scheme
	}
	return n.scheme
}
