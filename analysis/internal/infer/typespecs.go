package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// In gradual code a @spec is believed where it says something about maps, until the code contradicts
// it. Where it says only `term` or `map`, the code says more.

// NeedsScheme reports whether checking a call needs the callee's inferred scheme.
func NeedsScheme(view *resolve.View, callee *declare.Function) bool {
	return hasScheme(callee) && prefersScheme(view.Declared(callee))
}

func hasScheme(fn *declare.Function) bool { return fn.Kind == declare.Def || fn.Dispatches() }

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

// isVague recognises `term`, `map`, and a struct in which a model keeps types.
func isVague(t *types.Type) bool {
	return t.DynamicBound() == types.Term && t.Static().IsNone() || isVagueMap(t)
}

func isVagueMap(t *types.Type) bool {
	record := t.Record()
	if record == nil {
		return false
	}
	module, _ := record.Struct()
	return len(record.Fields()) == 0 && record.Rest().IsDynamic() || library.Lookup(module).Carrier && record.Basis().Is(types.Typespec)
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
	case isVagueMap(promised) && len(promised.Record().Fields()) > 0 && !inferred.HoldsMaps() && !kinds.Undecided(inferred):
		// As a static type it would absorb, in a join, the carriers that say more.
		return types.DynamicOf(promised)
	case isVague(promised):
		return inferred
	case isMapUnion(promised) && inferred.Static() == inferred && !inferred.IsNone():
		return inferred
	default:
		return promised
	}
}

// askClauses looks past a @spec that refuses an argument. If the function's clauses
// refuse it too, the problem rests on them, and the typespec is not to blame. It reports
// whether a clause has a pattern for just such a map, so that the typespec is too narrow.
func (c *checker) askClauses(fn *declare.Function, args []*types.Type, mark int) (welcome bool) {
	if len(c.Problems) == mark || len(fn.Clauses) == 0 {
		return false
	}
	start, trace, link := c.here(), c.trace, c.Link
	c.place, c.trace, c.Link = place{}, nil, nil
	heads := make([]kinds.Head, len(fn.Clauses))
	for i, clause := range fn.Clauses {
		c.enter(clause.Statement)
		heads[i] = c.head(clause.Params, clause.Guard)
	}
	for i, end := mark, len(c.Problems); i < end; i++ {
		at := c.Problems[i].Argument
		if at < 0 {
			continue
		}
		welcome = welcome || slices.ContainsFunc(heads, func(head kinds.Head) bool {
			record := head.Accepts[at].Record()
			return record != nil && len(record.Fields()) > 0 && c.Overlaps(args[at], head.Accepts[at])
		})
		if c.view.Clauses(fn) == resolve.AllSeen && !c.RequireFit(args[at], c.DomainAt(heads, at)) {
			refused := c.Problems[end]
			refused.Argument, refused.Remote = at, true
			c.Problems[i], c.Problems = refused, c.Problems[:end]
		}
	}
	c.goTo(start)
	c.trace, c.Link = trace, link
	return welcome
}

// reportUnmatched notes a pattern that only a typespec keeps from matching. The
// code expects a value there, and the code wins.
func (c *checker) reportUnmatched(pattern syntax.Node, have, accepts *types.Type) {
	if !c.dead && have.Basis().Is(types.Typespec) && !c.Overlaps(have, accepts) {
		c.add(pattern, Fault{Problem: kinds.Problem{Code: report.UnreachableClause, Have: have, Want: accepts}, Circumstances: AgainstTypespec})
	}
}
