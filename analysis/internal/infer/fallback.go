package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/types"
)

// In `options || %{}`, one branch gives an argument and the other a map in its place. A plain
// join would give that map to every call, so it waits for the argument to be known.

// fallbacks are the results of the branches of one construct that may be such maps.
type fallbacks struct {
	held []fallback
	// passed are the symbols that other branches give as they are.
	passed []*types.Symbol
}

// fallback is a result for the calls in which given has a value.
type fallback struct{ given, result *types.Type }

// holdBack notes the result of a branch, with what it assumes and what was assumed before. It reports whether it keeps the result.
func (f *fallbacks) holdBack(result, given, before *types.Type) bool {
	if !kinds.Undecided(result) && !result.HoldsMaps() {
		return false
	}
	for _, line := range result.Lines() {
		f.passed = append(f.passed, line.Symbol)
	}
	if given == before || given == nil || !result.Static().HoldsMaps() {
		return false
	}
	f.held = append(f.held, fallback{given, result})
	return true
}

// release adds the results that were kept.
func (f *fallbacks) release(c *kinds.Context, to *types.Joiner) {
	for _, one := range f.held {
		if slices.ContainsFunc(one.given.Lines(), func(line types.Line) bool { return slices.Contains(f.passed, line.Symbol) }) {
			to.Add(c.Evaluate(fallbackRule, one.given, one.result))
		} else {
			to.Add(one.result)
		}
	}
}

// fallbackRule gives its argument, unless its subject has no value.
var fallbackRule = &kinds.Rule{Name: "fallback", Ground: func(_ *kinds.Context, _ *types.Type, rest []*types.Type) *types.Type { return rest[0] }}
