package kinds

import "mapls/analysis/internal/types"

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
