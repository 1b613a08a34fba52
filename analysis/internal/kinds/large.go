package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// large names a function whose scheme is not worth copying into its callers'. The
// copies would double with each level of calls.
type large struct{ scheme *Scheme }

// maxInlinedSize is the size past which a strict call waits for its arguments, as a recursive one does.
const maxInlinedSize = 10_000

// isLarge counts the functions that a recursion may lead to.
func (s *Scheme) isLarge() bool {
	size := s.size
	for _, peer := range s.peers {
		if peer != nil && size <= maxInlinedSize {
			size += peer.size
		}
	}
	return s.strict && len(s.free) == 0 && size > maxInlinedSize
}

func (c *Context) callLarge(s *Scheme, args []*types.Type) *types.Type {
	if slices.ContainsFunc(args, Undecided) {
		return c.postponeCall(types.Closure(large{s}), args)
	}
	return c.compute(s.Hash(), s, args)
}

func (l large) Arity() int                                    { return l.scheme.arity }
func (l large) Hash() uint64                                  { return ^l.scheme.Hash() }
func (l large) Size() int                                     { return 1 }
func (l large) Symbols() types.SymbolFlags                    { return 0 }
func (l large) Substitute(*types.Substitution) types.Callable { return l }

// maxRetriedSize is the size of the arguments up to which a loop that did not settle
// is tried again in each caller, before they are all known.
const maxRetriedSize = 200

func staysUnsettled(args []*types.Type) bool {
	return slices.ContainsFunc(args, Undecided) && slices.ContainsFunc(args, func(arg *types.Type) bool { return arg.Size() > maxRetriedSize })
}

// maxBoundMembers is how many maps the bound of a symbol that waits for arguments may list.
const maxBoundMembers = 8

// loosened merges the maps of such a bound, which an edit at one of several keys
// multiplies. The call computes the symbol exactly in any case.
func (c *Context) loosened(bound *types.Type) *types.Type {
	if bound.Record() != nil || len(c.Members(bound)) <= maxBoundMembers {
		return bound
	}
	return c.Algebra.Widen(bound, uncut)
}
