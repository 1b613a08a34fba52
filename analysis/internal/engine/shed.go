package engine

import (
	"context"
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
)

// Results take more memory than everything else, so a large project keeps them
// only for the files that are watched. The other files are shed: their nodes
// keep the hashes that show whether a result still holds, and enough schemes
// that any other can be worked out again in a few checks.

const (
	// manyFunctions is the size from which a project sheds: some 100,000 lines. One that
	// lasts does so from lastingFunctions, since every collection of garbage reads what is kept.
	manyFunctions    = 8000
	lastingFunctions = 1000
	// vastFunctions is the size from which it does not wait until its slots are solved. Some work is then done twice.
	vastFunctions = 30_000
	// watchedFiles is how many of the files that were checked alone are never
	// shed. They are likely to be open.
	watchedFiles = 32
	// maxEffort is the most checks that bringing back one scheme may take, and
	// the most callers that may have to.
	maxEffort = 16
)

// retention knows which units hold results.
type retention struct {
	// functions counts those of the files that were set.
	functions int
	// limit is the size from which it sheds, and vast that from which it does so early.
	limit, vast, watching int
	warm, watched         []*unit
}

func (w *retention) use(u *unit) {
	if !u.warm {
		u.warm, w.warm = true, append(w.warm, u)
	}
}

func (w *retention) watch(u *unit) {
	w.watched = slices.DeleteFunc(w.watched, func(other *unit) bool { return other == u })
	w.watched = append(w.watched[max(len(w.watched)+1-w.watching, 0):], u)
}

func (w *retention) isLarge() bool { return w.functions > manyFunctions }

func (w *retention) sheds() bool { return w.functions > w.limit }

// Last says that the engine will serve for long, so that memory matters more than the time of one check.
func (e *Engine) Last() { e.retention.limit = lastingFunctions }

// shedEarly sheds some files of a vast project between the steps of its first check.
func (e *Engine) shedEarly(ctx context.Context, used []*unit) {
	if w := &e.retention; w.functions > w.vast {
		for _, u := range used {
			w.use(u)
		}
		e.shedUnwatched(ctx)
	}
}

// shedUnwatched sheds what a large project holds for files that nobody looks at.
func (e *Engine) shedUnwatched(ctx context.Context) {
	w := &e.retention
	// Only the whole graph shows which schemes the stale files will use.
	if !w.sheds() || e.linkAll(ctx) != nil {
		return
	}
	w.warm = slices.DeleteFunc(w.warm, func(u *unit) bool {
		if !slices.Contains(w.watched, u) {
			e.shed(u)
		}
		return !u.warm
	})
	if !slices.ContainsFunc(e.stale, func(u *unit) bool { return u.stale }) {
		for _, u := range e.library.units {
			e.shed(u)
		}
	}
}

func (e *Engine) shed(u *unit) {
	if u.warm = false; u.File != nil {
		u.Syntax.Pack()
		e.resolver.Shed(u.Outline)
	}
	for _, n := range u.nodes {
		n.dropScheme()
		if n.shed(); n.flow != nil {
			n.flow.Shed()
		}
	}
}

// shed drops what a node holds, and what other files held only for its sake.
func (n *node) shed() {
	if !n.tied {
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
	wanted := func(caller edge) bool {
		return caller.needsScheme && (caller.unit.warm || !caller.unit.gathered && !caller.unit.borrowed)
	}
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

// restore returns the scheme of a verified node. It checks the node again if that was
// shed, which reads nothing new. Workers may call it: the locks are taken along
// calls between components, so they form no cycle.
func (e *Engine) restore(n *node) *kinds.Scheme {
	n.restoring.Lock()
	defer n.restoring.Unlock()
	if n.lacksScheme() {
		if n.result == nil {
			e.checked.Add(1)
			n.result = infer.Check(e.request(n))
		}
		n.scheme = n.result.Scheme
	}
	return n.scheme
}
