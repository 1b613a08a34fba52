package types

import (
	"errors"
	"slices"

	"mapls/analysis/internal/names"
)

// ErrTooComplex is the panic of an operation that runs out of steps or nests
// too deeply. The algebra stays usable.
var ErrTooComplex = errors.New("the type is too complex")

// IsTooComplex reports whether a recovered panic is ErrTooComplex.
func IsTooComplex(failure any) bool {
	err, ok := failure.(error)
	return ok && errors.Is(err, ErrTooComplex)
}

const (
	// maxDepth bounds every recursion.
	maxDepth = 4000
	// memoSize is the size from which operands are worth remembering. Shared
	// parts can make a type exponentially larger than its memory.
	memoSize = 256
	// memoPartSize is the same for passes over one type, whose parts often repeat.
	memoPartSize = 16
	// maxMemo is how many answers outlive a Refill.
	maxMemo = 4096
)

// Hooks answers questions about symbols and callables.
type Hooks interface {
	// Covers reports whether a line is within a different symbol.
	Covers(sub Line, super *Symbol) bool
	// Exposes returns types that hold a symbol, in terms of its parts that other types mention.
	Exposes(symbol *Symbol, mentions []*Type) []*Type
	// Conforms reports whether a callable has an arrow.
	Conforms(callable Callable, want Arrow) bool
	// Implies reports whether a function with all the arrows has a callable's type.
	Implies(have []Arrow, want Callable) bool
	// MergeSymbols returns a symbol that covers two of one base, or nil to keep them apart.
	MergeSymbols(a, b *Symbol) *Symbol
}

// Algebra has the operations on types, with one goroutine's caches and budget.
// The budget counts steps, never time, so that results repeat.
type Algebra struct {
	Hooks Hooks

	budget, depth int
	results       results
	verdicts      map[uint64]verdict
	// assumed lists the goals that were found empty while others were still open.
	assumed []uint64
	// scratch holds the lists of the open goals.
	scratch []*Type
	indexes map[indexKey]*index
}

// NewAlgebra returns an algebra that may take that many steps.
func NewAlgebra(budget int) *Algebra { return &Algebra{budget: budget} }

// Spend takes steps from the budget, and panics with ErrTooComplex past its end.
func (a *Algebra) Spend(steps int) {
	if a.budget -= steps; a.budget < 0 {
		panic(ErrTooComplex)
	}
}

// Remaining returns the steps that are left.
func (a *Algebra) Remaining() int { return max(a.budget, 0) }

// Refill sets the budget.
func (a *Algebra) Refill(budget int) {
	a.budget = budget
	if a.depth == 0 && len(a.results)+len(a.verdicts)+len(a.indexes) > maxMemo {
		a.results, a.verdicts, a.assumed, a.indexes = nil, nil, nil, nil
	}
}

// enter counts a step and a level of recursion. Use it as `defer a.leave(a.enter())`.
func (a *Algebra) enter() (mark int) {
	if a.Spend(1); a.depth >= maxDepth {
		panic(ErrTooComplex)
	}
	a.depth++
	return len(a.scratch)
}

func (a *Algebra) leave(mark int) {
	a.depth--
	a.scratch = a.scratch[:mark]
}

// spendOn pays for a pass over a shape.
func (a *Algebra) spendOn(s *shape) { a.Spend(1 + (len(s.fields)+len(s.elems))/16) }

// operation tells apart the remembered results for the same operands.
type operation uint64

const (
	uniting operation = iota
	intersecting
	subtracting
	joining
	sparing
	widening
)

func (op operation) key(x, y *Type) uint64 {
	return names.Mix(names.Mix(uint64(op), x.Fingerprint()), y.Fingerprint())
}

// part applies an operation to the parts of two shapes, remembering the result
// where the same parts may come again.
func (a *Algebra) part(op operation, x, y *Type, compute func(x, y *Type) *Type) *Type {
	if x.size < memoSize && y.size < memoSize && (x.flags|y.flags)&recursive == 0 || x.depth == 0 && y.depth == 0 || x == Term || y == Term {
		return compute(x, y)
	}
	return orOperand(a.results.compute(op.key(x, y), func() *Type { return compute(x, y) }), x, y)
}

// set is a set of hashes that allocates only when it grows large.
type set struct {
	few   [8]uint64
	count int
	many  map[uint64]struct{}
}

// add reports whether the hash is new.
func (s *set) add(hash uint64) bool {
	if _, known := s.many[hash]; known || slices.Contains(s.few[:s.count], hash) {
		return false
	}
	if s.count < len(s.few) {
		s.few[s.count] = hash
		s.count++
		return true
	}
	if s.many == nil {
		s.many = map[uint64]struct{}{}
	}
	s.many[hash] = struct{}{}
	return true
}
