// Package kinds adds type variables to the set-theoretic types.
//
// A function is inferred once, with a variable for each parameter. An
// operation on a variable cannot be computed yet, so it leaves two things: a
// symbol that stands for its result, and a need. The needs on a variable are
// its kind. A call binds the variables, computes each symbol with the exact
// operators of package types, and checks each need, or hands it on to the
// caller's own variables. The package knows no syntax.
package kinds

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Budget is the number of steps that one statement may spend on types.
const Budget = 2_000_000

// maxCallDepth bounds the nesting of calls that types alone set off, as when
// a function is applied to itself.
const maxCallDepth = 400

// Context is the state of one goroutine's inference.
type Context struct {
	*types.Algebra
	State
	// Problems collects what failed. The caller takes them and places them.
	Problems []Problem
	// Trusted is a dynamic value that strict code has let through. The caller takes it likewise.
	Trusted *types.Type
	// Link, if set, is told of two spellings of one key.
	Link func(a, b *types.Origins)
	// Journal, if set, returns a function that takes back what the caller has
	// recorded since. A callback that runs again starts from there.
	Journal func() (rewind func())

	// StructOf, if set, returns the struct that a module declares, or nil.
	StructOf func(module names.Name) *types.Type
	// Observe, if set, is told of each call of a closure.
	Observe func(closure *Scheme, args []*types.Type)

	// failures counts the problems of strict code, those that the caller took included.
	failures        int
	seed, variables uint64
	peers           map[uint64]*Scheme
	table           table
	// postponed counts the calls that were left for later.
	postponed int
}

// State is what depends on the place in the code. Copy it to come back to it.
type State struct {
	// Strict asks for proof where gradual checking asks for evidence.
	Strict bool
	// Conditional says that the function may return without coming here.
	Conditional bool
	// Looping says that this is a callback or the body of a loop, which may run
	// many times or never.
	Looping bool
	// Undemanding drops the needs of gradual code, so that a key is reported where it is read, and not at an argument.
	Undemanding bool
	// Muted drops problems and needs.
	Muted bool

	frame    *frame
	given    *condition
	attempts *attempt
	depth    int
}

// NewContext returns a strict context with a full budget.
func NewContext() *Context {
	c := &Context{Algebra: types.NewAlgebra(Budget)}
	c.Strict = true
	c.Hooks = hooks{c}
	return c
}

// Seed makes this context's variables differ from those of other definitions.
func (c *Context) Seed(seed uint64) { c.seed = seed }

// Refill restores the budget.
func (c *Context) Refill() { c.Algebra.Refill(Budget) }

func (c *Context) nextIdentity() uint64 {
	c.variables++
	return names.Mix(c.seed, c.variables)
}

// Checkpoint returns a function that takes back the problems, needs and results since.
func (c *Context) Checkpoint() (rewind func()) {
	problems, frame, needs, outcomes := len(c.Problems), c.frame, 0, 0
	if frame != nil {
		needs, outcomes = len(frame.needs), len(frame.outcomes)
	}
	rewindCaller := func() {}
	if c.Journal != nil {
		rewindCaller = c.Journal()
	}
	return func() {
		c.Problems = c.Problems[:problems]
		if frame != nil {
			frame.needs, frame.outcomes = frame.needs[:needs], frame.outcomes[:outcomes]
		}
		rewindCaller()
	}
}

// Undecided reports whether a type depends on arguments that are not known yet.
func Undecided(t *types.Type) bool { return t.Symbols()&types.Flexible != 0 }

// IsVariable reports whether a type is a variable, perhaps narrowed, and not the result of an operation on one.
func IsVariable(t *types.Type) bool {
	if len(t.Lines()) != 1 {
		return false
	}
	_, isVariable := t.Lines()[0].Symbol.Meaning.(*variable)
	return isVariable
}

// Subtract removes from t what an earlier test or clause took: exactly in
// strict code, and as far as is cheap elsewhere.
func (c *Context) Subtract(t, taken *types.Type) *types.Type {
	if c.Strict {
		return c.Difference(t, taken)
	}
	return c.Without(t, taken)
}

// TowardsFixpoint widens a type that has grown for so many rounds. It is dynamic once they are too many.
func (c *Context) TowardsFixpoint(t *types.Type, round int) *types.Type {
	if round >= maxRounds {
		return types.Dynamic
	}
	return c.widenForRound(t, round)
}
