package infer

import (
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// afterFailedGuards learns from the earlier clauses whose patterns take all that this one's do,
// so that their guards must have failed: `gap(a, b) when a < b` leaves `gap(a, b)` an a >= b.
func (c *checker) afterFailedGuards(a arm) {
	if !c.Strict {
		return
	}
	for _, earlier := range a.recent() {
		if !c.relatesTwo(earlier.guard) || earlier.patterns.Len() != a.patterns.Len() {
			continue
		}
		start, covers := c.here(), len(c.head(earlier.patterns, syntax.Node{}).Sure) > 0
		// The earlier guard did not see this clause's variables.
		for c.env != nil && c.env.binding.Tree() == a.patterns.At(0).Tree() && c.env.binding.Start() >= a.patterns.At(0).Start() {
			c.env = c.env.outer
		}
		for i := range a.patterns.Len() {
			covers = covers && c.nameAsIn(earlier.patterns.At(i), a.patterns.At(i), start.env)
		}
		if covers {
			c.assume(earlier.guard, false)
			start.facts = c.facts
		}
		c.goTo(start)
	}
}

// relatesTwo recognises a guard that is one comparison, or one test of a key.
func (c *checker) relatesTwo(guard syntax.Node) bool {
	_, compares := mirrored[guard.Op()]
	return compares && guard.Kind() == syntax.Binary || guard.Kind() == syntax.Call && guard.Name() == nameIsMapKey
}

// nameAsIn gives the variables of a pattern the names that an earlier pattern has in their places.
// It reports whether the earlier one takes all that the pattern does.
func (c *checker) nameAsIn(earlier, pattern syntax.Node, env *variable) bool {
	if earlier.Kind() == syntax.Var && earlier.Name() != nameSelf {
		alias := variable{name: earlier.Name(), t: types.Dynamic, outer: c.env}
		if v := env.find(pattern.Name()); v != nil && v.binding == pattern {
			alias.binding = pattern
		}
		c.env = &alias
		return true
	}
	if earlier.Kind() != pattern.Kind() || earlier.Name() != pattern.Name() || earlier.Op() != pattern.Op() || earlier.Len() != pattern.Len() ||
		earlier.Has(syntax.HasTail) != pattern.Has(syntax.HasTail) || earlier.Kind() == syntax.Unary {
		return false
	}
	for i := range earlier.Len() {
		if !c.nameAsIn(earlier.At(i), pattern.At(i), env) {
			return false
		}
	}
	return true
}
