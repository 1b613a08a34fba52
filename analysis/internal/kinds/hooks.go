package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// hooks answers the algebra's questions about symbols and inferred functions.
type hooks struct{ *Context }

// Covers decides inclusion between symbols that are not the same.
func (h hooks) Covers(sub types.Line, super *types.Symbol) bool {
	if keys := keyedBy(super); keys != nil {
		return h.hasKeysWithin(sub, keys)
	}
	_, subPatched := sub.Symbol.Meaning.(*patch)
	if _, superPatched := super.Meaning.(*patch); subPatched || superPatched {
		return h.patchCovers(sub, patchOf(super))
	}
	// The operators on maps and the projections are monotone.
	a, aOK := sub.Symbol.Meaning.(*operation)
	b, bOK := super.Meaning.(*operation)
	if !aOK || !bOK || a.rule != b.rule || a.rule == callRule {
		return false
	}
	return slices.EqualFunc(a.args, b.args, h.within) || a.rule.Name == ArithmeticRule && h.repeats(a, b, super)
}

// Conforms tries the function on the arrow's parameters.
func (h hooks) Conforms(callable types.Callable, want types.Arrow) bool {
	if want.Callable != nil {
		return h.Implies([]types.Arrow{{Callable: callable}}, want.Callable)
	}
	if callable.Arity() != len(want.Params) {
		return false
	}
	if !h.Strict {
		return true
	}
	state, mark, failures := h.descend(), len(h.Problems), h.failures
	h.Muted, h.frame = false, nil
	result := h.Call(types.Closure(callable), want.Params)
	conforms := len(h.Problems) == mark && h.Fits(result, want.Result)
	if conforms {
		h.trust(result, want.Result)
	}
	h.State, h.Problems, h.failures = state, h.Problems[:mark], failures
	return conforms
}

// Implies holds if the arrows give the wanted type with its variables held rigid.
func (h hooks) Implies(have []types.Arrow, want types.Callable) bool {
	if slices.ContainsFunc(have, func(a types.Arrow) bool { return a.Callable != nil && a.Callable.Hash() == want.Hash() }) {
		return true
	}
	q, ok := want.(*quantified)
	return ok && h.Subtype(h.overloads(nil, have), h.opened(q, nil).body)
}

// MergeSymbols joins two patches of one base.
func (h hooks) MergeSymbols(a, b *types.Symbol) *types.Symbol { return h.mergePatches(a, b) }
