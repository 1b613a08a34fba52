package kinds

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/types"
)

// A function that calls itself in b ways has b to the nth lists of arguments at depth n.
// So only the first calls are kept apart, and those that take a value apart, which end by
// themselves. The others share a summary: one call whose arguments cover them all.

// web is one entry into a cycle of functions.
type web struct {
	cycle uint64
	// distinct counts the calls that were kept apart.
	distinct  int
	summaries map[uint64]*attempt
}

const (
	// exactUnfoldings is how deep a recursion goes before its growing arguments are widened.
	exactUnfoldings = 6
	// maxDistinctInWeb is how many calls one web keeps apart.
	maxDistinctInWeb = 12
	// maxDistinct is the same for all the webs under one call, and for calls that take a value apart.
	maxDistinct = 128
	// maxWebs is the count of calls from which a cycle that is entered again keeps its summaries.
	maxWebs = 160
)

// webOf returns the web that a call joins. A silent call may be on a path that is
// never taken, so it joins none whose needs are checked.
func (c *Context) webOf(function uint64, scheme *Scheme) *web {
	cycle := cmp.Or(scheme.cycle, function)
	for a := c.attempts; a != nil; a = a.outer {
		if a.web.cycle == cycle && a.checked != c.Muted {
			return a.web
		}
	}
	if c.table.distinct < maxWebs || scheme.cycle == 0 {
		return &web{cycle: cycle}
	}
	key := sharedWeb{cycle, c.Muted}
	if c.table.shared[key] == nil {
		if c.table.shared == nil {
			c.table.shared = map[sharedWeb]*web{}
		}
		c.table.shared[key] = &web{cycle: cycle, distinct: maxDistinctInWeb}
	}
	return c.table.shared[key]
}

// sharedWeb names the web that serves every entry into a cycle, once there have been too many.
type sharedWeb struct {
	cycle uint64
	muted bool
}

// keepsApart reports whether a call gets an answer of its own. unfolded has
// the calls of the same function that are in progress.
func (c *Context) keepsApart(w *web, args []*types.Type, unfolded []*attempt) bool {
	switch {
	case w.distinct == 0:
		return true
	case c.table.distinct >= maxDistinct || len(unfolded) > exactUnfoldings+maxRounds:
		return false
	case w.distinct < maxDistinctInWeb || len(unfolded) == 0:
		return true
	}
	for i, arg := range args {
		if !slices.ContainsFunc(unfolded, func(a *attempt) bool { return a.args[i].Size() <= arg.Size() }) {
			return true
		}
	}
	return false
}

// widenDeep widens the arguments that do not shrink, once a recursion is deep.
func (c *Context) widenDeep(args []*types.Type, unfolded []*attempt) []*types.Type {
	if len(unfolded) < exactUnfoldings {
		return args
	}
	args = slices.Clone(args)
	for i, before := range unfolded[0].args {
		if args[i].Size() >= before.Size() {
			args[i] = c.widenForRound(c.Join(args[i], before), exactRounds+len(unfolded)-exactUnfoldings)
		}
	}
	return args
}

// summary returns a function's summary, grown to cover some arguments.
func (c *Context) summary(w *web, function uint64, args []*types.Type) *attempt {
	a := w.summaries[function]
	if a == nil {
		if w.summaries == nil {
			w.summaries = map[uint64]*attempt{}
		}
		a = newAttempt(function, args)
		a.widenings, w.summaries[function] = make([]int, len(args)), a
	}
	for i, arg := range args {
		if !c.within(arg, a.args[i]) {
			a.args = slices.Clone(a.args)
			a.args[i], a.outgrown = c.grow(a.args[i], arg, &a.widenings[i]), true
		}
	}
	return a
}
