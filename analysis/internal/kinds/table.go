package kinds

import (
	"cmp"
	"math/bits"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// A postponed call is computed when its arguments arrive. Among recursive functions the
// same call comes up on many paths, and in every round of every fixpoint around it,
// so its answer is kept for as long as what it assumed still holds.

// attempt is a call of a function with known arguments, and its result so far.
type attempt struct {
	function uint64
	args     []*types.Type
	result   *types.Type
	web      *web
	// trusted is the dynamic value that the call let through, if any.
	trusted *types.Type
	// growths counts how often the result was too small, and widenings each argument of a summary.
	growths   int
	widenings []int
	// used says that the call met itself, and checked that its needs are checked.
	used, checked bool
	// outgrown says that the arguments grew since the function was last applied.
	outgrown bool

	// outer is the call in progress around it, and depth counts those. It is 0 once the call is over.
	outer *attempt
	depth int
	// rests is the outermost call whose unfinished result this one took, or nil.
	rests *attempt
	// epoch is the table's when the call ended, or unfinished.
	epoch int
}

// unfinished is the epoch of a call that is in progress, or that failed.
const unfinished = -1

func newAttempt(function uint64, args []*types.Type) *attempt {
	return &attempt{function: function, args: args, result: types.None, epoch: unfinished}
}

// table has the calls that one context has computed.
type table struct {
	calls map[uint64]*attempt
	// epoch counts the changes to what other calls may have taken. The outermost call began at began.
	epoch, began int
	// distinct counts the calls that were kept apart since the outermost one began.
	distinct int
	shared   map[sharedWeb]*web
	// magnitudes has a bit for each power of two that the size of a result has reached.
	magnitudes uint64
}

// restart forgets all but the answers, for a new outermost call.
func (t *table) restart() { *t = table{calls: t.calls, epoch: t.epoch + 1, began: t.epoch + 1} }

// compute returns the result of a call whose arguments are known: a least fixpoint, if it meets itself.
func (c *Context) compute(function uint64, scheme *Scheme, args []*types.Type) *types.Type {
	var unfolded []*attempt
	for a := c.attempts; a != nil; a = a.outer {
		if a.function == function && (a.checked || c.Muted) {
			if slices.EqualFunc(args, a.args, c.within) {
				return c.assume(a)
			}
			unfolded = append(unfolded, a)
		}
	}
	if c.attempts == nil {
		c.table.restart()
	}
	w := c.webOf(function, scheme)
	apart := c.keepsApart(w, args, unfolded)
	if apart {
		args = c.widenDeep(args, unfolded)
	}
	key := callKey(function, args)
	a := c.table.calls[key]
	switch {
	case a != nil && c.holds(a):
	case apart:
		a = c.enter(key, a, function, args)
		w.distinct++
		c.table.distinct++
		c.fixpoint(a, w, scheme)
	default:
		if a = c.summary(w, function, args); a.depth > 0 {
			return c.assume(a)
		}
		if a.outgrown || !c.holds(a) {
			c.fixpoint(a, w, scheme)
		}
	}
	if c.restOn(a.rests); !c.Muted {
		c.Trusted = cmp.Or(c.Trusted, a.trusted)
	}
	return a.result
}

func callKey(function uint64, args []*types.Type) uint64 {
	for _, arg := range args {
		function = names.Mix(function, arg.Fingerprint())
	}
	return function
}

// enter returns the table's entry for a call. One that ended under the same outermost call is a good start.
func (c *Context) enter(key uint64, earlier *attempt, function uint64, args []*types.Type) *attempt {
	if earlier != nil && earlier.epoch >= c.table.began {
		return earlier
	}
	if c.table.calls == nil {
		c.table.calls = map[uint64]*attempt{}
	}
	c.table.calls[key] = newAttempt(function, args)
	return c.table.calls[key]
}

// holds reports whether the result of an earlier call may be taken as it is.
func (c *Context) holds(a *attempt) bool {
	if a.epoch == unfinished || !a.checked && !c.Muted {
		return false
	}
	for a.rests != nil && a.rests.epoch == a.epoch {
		a.rests, a.trusted = a.rests.rests, cmp.Or(a.trusted, a.rests.trusted)
	}
	return a.rests == nil || a.rests.depth > 0 && a.epoch == c.table.epoch
}

// assume returns the result so far of a call in progress.
func (c *Context) assume(a *attempt) *types.Type {
	a.used = true
	c.restOn(a)
	return a.result
}

// restOn notes that the calls in progress inside another took its unfinished result.
func (c *Context) restOn(open *attempt) {
	for a := c.attempts; open != nil && a != nil && a.depth > open.depth; a = a.outer {
		if a.rests == nil || a.rests.depth > open.depth {
			a.rests = open
		}
	}
}

// begin puts a call in progress, and returns the function that ends it.
func (c *Context) begin(a *attempt, w *web) (end func()) {
	a.web, a.outer, a.depth, a.rests, a.used, a.checked, a.epoch = w, c.attempts, 1, nil, false, !c.Muted, unfinished
	if a.outer != nil {
		a.depth += a.outer.depth
	}
	c.attempts = a
	return func() {
		if c.attempts, a.depth = a.outer, 0; a.used && a.epoch == unfinished {
			c.table.epoch++
		}
	}
}

// fixpoint applies a function until its result covers what it gives.
func (c *Context) fixpoint(a *attempt, w *web, scheme *Scheme) {
	defer c.begin(a, w)()
	defer func(outer *types.Type) { a.trusted, c.Trusted = c.Trusted, outer }(c.Trusted)
	c.Trusted = nil
	rewind, mark, postponed := c.Checkpoint(), len(c.Problems), c.postponed
	for {
		a.outgrown = false
		result := c.applyScheme(scheme, a.args)
		if scheme.cycle != 0 {
			c.table.weigh(result)
		}
		failed, covered := len(c.Problems) > mark, !a.used || c.within(result, a.result)
		if failed || covered && !a.outgrown {
			if a.result = c.Join(a.result, result); !failed && c.postponed == postponed {
				a.epoch = c.table.epoch
			}
			return
		}
		if !covered {
			a.result = c.grow(a.result, result, &a.growths)
		}
		rewind()
	}
}

const (
	// smallResult is the size up to which a result may grow as it likes.
	smallResult = 1024
	// maxMagnitudes is how many powers of two the larger ones may span under one outermost call.
	maxMagnitudes = 3
)

// weigh gives up on a recursion that builds ever larger trees. A large type that was
// declared, or that was passed in, keeps its size.
func (t *table) weigh(result *types.Type) {
	if size := result.Size(); size >= smallResult {
		if t.magnitudes |= 1 << bits.Len(uint(size)); bits.OnesCount64(t.magnitudes) > maxMagnitudes {
			panic(types.ErrTooComplex)
		}
	}
}

// maxGrowths is when a result or an argument is given up.
const maxGrowths = 3 * maxRounds

// grow returns a type that covers two, and is the coarser the more often it has grown.
func (c *Context) grow(t, more *types.Type, times *int) *types.Type {
	if *times++; *times > maxGrowths {
		panic(types.ErrTooComplex)
	}
	c.table.epoch++
	return c.widenForRound(c.Join(t, more), *times-1)
}
