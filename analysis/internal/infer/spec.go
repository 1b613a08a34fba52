package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// A @spec is believed where it says something about maps. Where it says only
// `term` or `map`, the code says more.

// NeedsScheme reports whether checking a call needs the callee's inferred scheme.
func NeedsScheme(view *resolve.View, _, callee *declare.Function) bool {
	return callee.Kind == declare.Def && prefersScheme(view.Declared(callee))
}

// TakesIncoming reports whether callers can tell more of an argument than the
// function's declaration does.
func TakesIncoming(view *resolve.View, fn *declare.Function, position int) bool {
	declared := view.Declared(fn)
	return declared == nil || slices.ContainsFunc(declared.Arrows, func(arrow types.Arrow) bool {
		return position < len(arrow.Params) && isVague(arrow.Params[position])
	})
}

func prefersScheme(declared *resolve.Declared) bool {
	if declared == nil || declared.Callback {
		return true
	}
	if !declared.Spec || len(declared.Variables) > 0 {
		return false
	}
	return slices.ContainsFunc(declared.Arrows, func(arrow types.Arrow) bool {
		return isVague(arrow.Result) || slices.ContainsFunc(arrow.Params, isVagueMap)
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
