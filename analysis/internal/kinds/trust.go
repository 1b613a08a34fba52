package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// Strict code may use a dynamic value as anything that it could be. That is where
// its promise ends, so each such use leaves its value in Context.Trusted.

// trust notes a value that is let through, unless its bounds prove it to be within want.
func (c *Context) trust(have, want *types.Type) {
	// What waits for arguments leaves a need, and is judged when they have come.
	if c.mayTrust(have) && !c.Subtype(have, c.Erase(want)) {
		c.Trusted = have
	}
}

func (c *Context) mayTrust(have *types.Type) bool {
	return c.Strict && !c.Muted && c.Trusted == nil && have.HoldsDynamic()
}

// trustKey is trust for a map that must have a key, or must lack it.
func (c *Context) trustKey(m, key *types.Type, present bool) {
	if !c.mayTrust(m) && !c.mayTrust(key) || m.DynamicBound() == nil && key.DynamicBound() == nil {
		return
	}
	unknown := m
	if key.DynamicBound() == nil {
		unknown = m.DynamicBound()
	}
	found := c.Select(c.Upper(unknown), c.Upper(key))
	if !c.Subtype(unknown, types.Map) || present && found.Missing || !present && found.Present {
		c.Trusted = m
	}
}

// HandOver gives a value to code out of sight, which may call any function in it with anything.
// It reports whether one of those refuses some argument. For a value that waits for
// arguments it leaves the need to be within term, which nothing else asks.
func (c *Context) HandOver(t *types.Type) (needy bool) {
	if isSymbolic(t) && Undecided(t) && c.Overlaps(t, types.Function) {
		c.record(needFit, t, types.Term)
	}
	return c.holdsNeedyFunction(t, maxHandOverDepth)
}

// checkFit checks a need to be within a type.
func (c *Context) checkFit(n need, b *binding) {
	switch trusted, have := c.Trusted, b.apply(n.subject); {
	case n.object == types.Term:
		if c.Strict && c.HandOver(have) {
			c.trust(types.Dynamic, types.None)
		}
	case c.RequireFit(have, b.apply(n.object)) && c.Trusted != trusted && c.isAnyFunction(n.object):
		// The need for a function of some arity tries it on dynamic arguments that it never gets.
		c.Trusted = trusted
	}
}

func (c *Context) isAnyFunction(t *types.Type) bool {
	arrow, ok := c.plainArrow(t)
	return ok && t.Hash() == anyFunction(len(arrow.Params)).Hash()
}

// maxHandOverDepth reaches a function in a keyword list, or in a child's specification.
const maxHandOverDepth = 3

func (c *Context) holdsNeedyFunction(t *types.Type, depth int) bool {
	if t = t.Static(); t == types.Term || depth < 0 {
		return false
	}
	for _, arrows := range c.Functions(t) {
		if len(arrows) > 0 && !c.Subtype(t, c.takingAnything(arrows[0])) {
			return true
		}
	}
	parts := []*types.Type{c.Elements(t)}
	for _, tuple := range c.Tuples(t) {
		parts = append(parts, tuple.Elems...)
	}
	return slices.ContainsFunc(parts, func(part *types.Type) bool { return !part.IsNone() && c.holdsNeedyFunction(part, depth-1) })
}

// takingAnything returns the values that are no function, and the functions of an arrow's arity that refuse no argument.
func (c *Context) takingAnything(arrow types.Arrow) *types.Type {
	arity := len(arrow.Params)
	if arrow.Callable != nil {
		arity = arrow.Callable.Arity()
	}
	return c.Union(c.Negate(types.Function), types.ArrowOf(slices.Repeat([]*types.Type{types.Term}, arity), types.Term))
}
