package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// Problem is a condition that does not hold.
type Problem struct {
	Code report.Code
	// Certain says that no value of Have can work, as opposed to some.
	Certain bool
	// Key is set for a problem with a key, and Want for one with a whole type.
	Have, Key, Want *types.Type
	// Unexpected says that the key is present where a closed map has no room for it.
	Unexpected bool
	// Partial says that Have has members of which nothing is known.
	Partial bool
	// Unseen says that no member that is known has the key.
	Unseen bool
	// Argument is the index of the argument at fault in a call, or -1.
	Argument int
	// Remote says that the condition is a callee's.
	Remote bool
	// Nested says that Have is a part of that argument, and not all of it.
	Nested bool
	// Looping says that the callee needs it in a loop, which may have no round.
	Looping bool
	// Contradicts says that Have is what the function's earlier needs leave of an argument.
	Contradicts bool
}

// followsFrom reports whether an earlier problem of the same call says enough:
// it is about the same argument, or the same key.
func (p Problem) followsFrom(earlier Problem) bool {
	return p.Argument == earlier.Argument || p.Key != nil && earlier.Key != nil && p.Key.Hash() == earlier.Key.Hash()
}

type needKind uint8

const (
	needKey    needKind = iota // subject has the key object
	needDotted                 // likewise, or is a module
	needNoKey                  // subject is a map without the key object
	needFit                    // subject is within object
	needCall                   // subject is a postponed call, whose own needs hold
)

// need is one part of a variable's kind.
type need struct {
	kind            needKind
	subject, object *types.Type
	given           *condition
	conditional     bool
	looping         bool
	hash            uint64
	// demands restate it for the needs that follow in the same clause.
	demands []demand
}

// circumstances is the part of a need that its hash leaves out, and that callers see.
func (n need) circumstances() (bits uint64) {
	if n.conditional {
		bits |= 1
	}
	if n.looping {
		bits |= 2
	}
	return bits
}

// condition is a list of types that must all have values for control to
// reach a place.
type condition struct {
	inhabited *types.Type
	outer     *condition
	hash      uint64
}

func (g *condition) key() uint64 {
	if g == nil {
		return 0
	}
	return g.hash
}

// holdsHere reports whether control comes here only under a condition.
func (c *Context) holdsHere(given *condition) bool {
	steps, g := 0, c.given
	for ; g != nil && g.hash != given.key(); g = g.outer {
		steps++
	}
	c.Spend(steps / 16)
	return g != nil || given == nil
}

// Assume notes that control passes here only if t has a value. Needs and
// results from here on apply only to the calls for which it does.
func (c *Context) Assume(t *types.Type) {
	if Undecided(t) && (c.given == nil || c.given.inhabited.Hash() != t.Hash()) {
		c.given = &condition{t, c.given, names.Mix(c.given.key(), t.Hash())}
	}
}

// Given returns the latest type that was assumed to have a value, or nil.
func (s State) Given() *types.Type {
	if s.given == nil {
		return nil
	}
	return s.given.inhabited
}

// maxGradualNeeds keeps the signatures of long call chains small.
const maxGradualNeeds = 48

func (c *Context) record(kind needKind, subject, object *types.Type) {
	if c.Muted || c.frame == nil {
		return
	}
	given := c.given
	if !c.Strict {
		// A key that is read under a condition is not demanded of every caller.
		if c.Conditional || c.Undemanding || len(c.frame.needs) >= maxGradualNeeds || subject.Size() > maxGradualSize {
			return
		}
		given = nil
	}
	hash := names.Mix(names.Mix(subject.Hash(), object.Hash()), given.key()+uint64(kind))
	c.Spend(len(c.frame.needs) / 16)
	if !slices.ContainsFunc(c.frame.needs, func(n need) bool { return n.hash == hash }) {
		c.frame.needs = append(c.frame.needs, need{kind, subject, object, given, c.Conditional, c.Looping, hash, nil})
	}
}

// fail notes a problem. It returns false, for its callers to pass on.
func (c *Context) fail(p Problem) bool {
	if !c.Muted {
		if c.Strict {
			c.failures++
		}
		p.Argument = -1
		c.Problems = append(c.Problems, p)
	}
	return false
}

// blame lays the problems since a mark on an argument of a call.
func (c *Context) blame(mark, argument int) {
	for i := mark; i < len(c.Problems); i++ {
		c.Problems[i].Argument = argument
		c.Problems[i].Remote = true
	}
}
