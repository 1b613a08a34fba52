package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// A @spec is believed where it says something about maps. Where it says only
// `term` or `map`, the code says more.

// NeedsScheme reports whether checking a call needs the callee's inferred scheme.
func NeedsScheme(view *resolve.View, _, callee *declare.Function) bool {
	return callee.Kind == declare.Def && prefersScheme(view.Declared(callee))
}

func prefersScheme(declared *resolve.Declared) bool {
	if declared == nil || declared.Callback {
		return true
	}
	if !declared.Spec || len(declared.Variables) > 0 {
		return false
	}
	return slices.ContainsFunc(declared.Arrows, func(arrow types.Arrow) bool {
		return isVague(arrow.Result) || isMapUnion(arrow.Result) || slices.ContainsFunc(arrow.Params, isVagueMap)
	})
}

// isVague recognises `term` and `map`.
func isVague(t *types.Type) bool {
	return t.DynamicBound() == types.Term && t.Static().IsNone() || isVagueMap(t)
}

func isVagueMap(t *types.Type) bool {
	record := t.Record()
	return record != nil && len(record.Fields()) == 0 && record.Rest().IsDynamic()
}

// isMapUnion recognises a choice of maps, among which the arguments often decide.
func isMapUnion(t *types.Type) bool {
	return t.HoldsMaps() && t.Record() == nil && len(types.NewAlgebra(kinds.Budget).Records(t)) > 1
}

// betterOf chooses between a call's inferred result and that of its @spec.
func (c *checker) betterOf(inferred *types.Type, declared *resolve.Declared) *types.Type {
	if declared == nil || declared.Callback || len(declared.Arrows) != 1 {
		return inferred
	}
	switch promised := declared.Arrows[0].Result; {
	case isVague(promised):
		return inferred
	case isMapUnion(promised) && inferred.Static() == inferred && !inferred.IsNone():
		return inferred
	default:
		return promised
	}
}
