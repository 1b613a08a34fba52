package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Narrowing by a key that is a parameter has to wait for the call.

var (
	havingRule = &kinds.Rule{Name: "having", Waits: 1, Builds: true, Ground: func(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
		having, _ := byPresence(c, m, rest[0])
		return having
	}}
	lackingRule = &kinds.Rule{Name: "lacking", Waits: 1, Builds: true, Ground: func(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
		_, lacking := byPresence(c, m, rest[0])
		return c.Union(lacking, c.Without(m, types.Map))
	}}
)

// assumeKey learns that m has, or lacks, the key in a variable. It reports whether that
// is all there is to learn, and false if that key is known already, or never will be.
func (c *checker) assumeKey(m, keyNode syntax.Node, present bool) bool {
	c.noteKey(c.valueAt(m), c.valueAt(keyNode), present)
	holder, key := c.variableAt(m), c.variableAt(keyNode)
	if holder == nil || key == nil || !kinds.Undecided(key.t) || !kinds.Undecided(holder.t) || c.Strict {
		return false
	}
	rule := lackingRule
	if present {
		rule = havingRule
	}
	c.narrow(holder, c.Evaluate(rule, holder.t, key.t))
	return true
}

// pinnedKey returns the key of the pattern %{^key => value}, or a missing node, and whether
// every map with that key matches.
func (c *checker) pinnedKey(a arm) (key syntax.Node, decides bool) {
	pattern := a.patterns.At(0)
	written, value := pattern.At(0).At(0), pattern.At(0).At(1)
	if pattern.Kind() != syntax.Map || pattern.Len() != 1 || written.Kind() != syntax.Unary || written.Op() != syntax.OpPin {
		return syntax.Node{}, false
	}
	return written.At(0), value.Kind() == syntax.Var && a.guard.Kind() == syntax.Missing
}
