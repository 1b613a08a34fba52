package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// A strict function that calls itself has no scheme to call yet. The call is
// postponed like any other, and is computed as a least fixpoint when real
// arguments arrive.

// recursive names a function on the caller's own cycle.
type recursive struct {
	function uint64
	arity    int
}

// Recursive returns the value of a function whose inference has not ended.
func (c *Context) Recursive(function uint64, arity int) *types.Type {
	if c.peers == nil {
		c.peers = map[uint64]*Scheme{}
	}
	if _, known := c.peers[function]; !known {
		c.peers[function] = nil
	}
	return types.Closure(&recursive{function, arity})
}

// Tie gives each scheme of one cycle the others, by the identities that they
// were generalised under. It leaves its argument as it is.
func Tie(cycle map[uint64]*Scheme) map[uint64]*Scheme {
	peers := map[uint64]*Scheme{}
	for _, s := range cycle {
		for function, peer := range s.peers {
			if peer != nil {
				peers[function] = peer
			}
		}
	}
	var identity uint64
	for function := range cycle {
		identity += function
	}
	for function, s := range cycle {
		member := *s
		member.cycle, peers[function] = identity, &member
	}
	trace := peersFingerprint(peers, 0)
	tied := make(map[uint64]*Scheme, len(cycle))
	for function, s := range cycle {
		if tied[function] = s; s.peers != nil {
			withPeers := *peers[function]
			withPeers.peers, withPeers.trace = peers, names.Mix(s.trace, trace)
			tied[function] = &withPeers
		}
	}
	return tied
}

// peersFingerprint does not depend on the order of the map.
func peersFingerprint(peers map[uint64]*Scheme, except uint64) (sum uint64) {
	for function, peer := range peers {
		if peer != nil && function != except {
			sum += names.Mix(function, peer.Fingerprint())
		}
	}
	return sum
}

func (c *Context) adoptPeers(s *Scheme) {
	for function, peer := range s.peers {
		if peer != nil && c.peers[function] == nil {
			if c.peers == nil {
				c.peers = map[uint64]*Scheme{}
			}
			c.peers[function] = peer
		}
	}
}

func (c *Context) callRecursive(r *recursive, args []*types.Type) *types.Type {
	scheme := c.peers[r.function]
	if !c.Strict {
		return types.Dynamic
	}
	if scheme == nil || slices.ContainsFunc(args, Undecided) {
		return c.postponeCall(types.Closure(r), args)
	}
	return c.compute(r.function, scheme, args)
}

// delayRecursion leaves a recursive call in a closure for when the closure is
// called. A lazy stream would unfold for ever.
func (b *binding) delayRecursion(symbol *types.Symbol) *types.Type {
	if !b.context.isRecursiveCall(symbol) {
		return nil
	}
	return types.SymbolType(callSymbol(b.applyAll(parts(symbol))))
}

func (c *Context) isRecursiveCall(symbol *types.Symbol) bool {
	op, ok := symbol.Meaning.(*operation)
	if !ok || op.rule != callRule {
		return false
	}
	return slices.ContainsFunc(c.Functions(op.args[0]), func(arrows []types.Arrow) bool {
		return slices.ContainsFunc(arrows, func(arrow types.Arrow) bool {
			_, ok := arrow.Callable.(*recursive)
			return ok
		})
	})
}

func (c *Context) within(a, b *types.Type) bool { return a.Hash() == b.Hash() || c.Subtype(a, b) }

func (r *recursive) Arity() int                                    { return r.arity }
func (r *recursive) Hash() uint64                                  { return r.function }
func (r *recursive) Size() int                                     { return 1 }
func (r *recursive) Symbols() types.SymbolFlags                    { return 0 }
func (r *recursive) Substitute(*types.Substitution) types.Callable { return r }
