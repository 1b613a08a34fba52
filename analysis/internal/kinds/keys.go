package kinds

import (
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// The conditions of the map operations. Each Require function reports whether
// the operation may go on; if the answer depends on the arguments of the
// function under inference, it says yes and records a need.

// RequireKey checks that m has the key.
func (c *Context) RequireKey(m, key *types.Type) bool { return c.requireKey(needKey, m, key) }

// RequireDotted checks m.key, which in gradual code may also call a module.
func (c *Context) RequireDotted(m, key *types.Type) bool { return c.requireKey(needDotted, m, key) }

// RequireMap checks that m is a map.
func (c *Context) RequireMap(m *types.Type) bool {
	if c.trust(m, types.Map); m.IsDynamic() || m.Record() != nil {
		return true
	}
	known, unknown := c.split(m)
	if !c.judgeMap(m, known, unknown, false) {
		return false
	}
	if c.Strict && Undecided(m) && !c.Subtype(m, types.Map) {
		return c.require(needFit, unpatched(m), types.Map)
	}
	return true
}

// split separates the members that the source shows from a bound on those
// that it does not: the dynamic ones, and those that wait for arguments.
func (c *Context) split(t *types.Type) (known, unknown *types.Type) {
	known, unknown = t.Static(), types.None
	if known == t {
		return known, unknown
	}
	if bound := t.DynamicBound(); bound != nil {
		unknown = c.Upper(bound)
	}
	for _, line := range t.Lines() {
		switch member := c.lineType(line); {
		case Undecided(member) || line.Symbol.Upper.DynamicBound() != nil || line.Within.DynamicBound() != nil:
			unknown = c.Union(unknown, c.Upper(member))
		default:
			known = c.Union(known, c.Upper(member))
		}
	}
	return known, unknown
}

// judgeMap looks at the members of m that are not maps.
func (c *Context) judgeMap(m, known, unknown *types.Type, dotted bool) bool {
	if known.Record() != nil || known.IsNone() && (unknown == types.Term || unknown.IsNone()) {
		return true
	}
	usable := types.Map
	if dotted && !c.Strict {
		usable = c.Union(usable, c.Difference(types.Atom, c.Union(types.Nil, types.Boolean)))
	}
	mayWork := c.Overlaps(known, usable) || c.Overlaps(unknown, usable)
	switch {
	case !mayWork && c.IsEmpty(m):
		return true
	case !mayWork:
		return c.fail(Problem{Code: report.NotAMap, Certain: true, Have: m})
	case !c.Strict:
		if c.Overlaps(known, types.Nil) && !c.Subtype(types.Atom, known) {
			c.fail(Problem{Code: report.MaybeNil, Have: m})
		}
		return true
	case c.Subtype(known, usable):
		return true
	case c.Subtype(known, c.Union(usable, types.Nil)):
		return c.fail(Problem{Code: report.MaybeNil, Have: m})
	}
	return c.fail(Problem{Code: report.NotAMap, Have: m})
}

// keyed prepares a check of a key: it sees through patches, and says whether
// the key is too unknown for any verdict.
func (c *Context) keyed(m, key *types.Type) (subject, bound *types.Type, unknownKey bool) {
	if single, ok := key.Singleton(); ok {
		return c.throughPatches(m, single), key, false
	}
	return m, c.Upper(key), Undecided(key) || key.DynamicBound() != nil
}

func (c *Context) requireKey(kind needKind, m, key *types.Type) bool {
	if c.trustKey(m, key, true); m.IsDynamic() || key.IsNone() {
		return true
	}
	subject, bound, unknownKey := c.keyed(m, key)
	known, unknown := c.split(subject)
	if !c.judgeMap(m, known, unknown, kind == needDotted) {
		return false
	}
	if unknownKey {
		if Undecided(key) || Undecided(subject) && c.Strict {
			return c.require(kind, subject, key)
		}
		return true
	}
	shown := c.Select(known, bound)
	if c.Link != nil {
		c.Link(key.Origins(), shown.Origins)
	}
	hidden := types.Selection{Present: true, Missing: true}
	if unknown != types.Term {
		hidden = c.Select(unknown, bound)
	}
	if problem, found := c.judgeKey(kind, known, unknown, bound, shown, hidden); found {
		problem.Have, problem.Key = m, key
		return c.fail(problem)
	}
	if isSymbolic(subject) && Undecided(subject) && (hidden.Missing || !c.Subtype(unknown, types.Map)) {
		// Kinded unification: the key joins the variable's kind, as in `def name(r), do: r.name`.
		return c.require(kind, subject, key)
	}
	return true
}

func (c *Context) judgeKey(kind needKind, known, unknown, key *types.Type, shown, hidden types.Selection) (Problem, bool) {
	if !shown.Missing && (hidden.Present || !hidden.Missing || shown.Present) {
		return Problem{}, false
	}
	mayBeModule := kind == needDotted && !c.Strict && c.mayBeModule(c.Union(known, unknown))
	if !shown.Present && !hidden.Present && !mayBeModule {
		return Problem{Code: report.KeyMissing, Certain: true}, true
	}
	if c.Strict {
		return Problem{Code: report.KeyMaybeMissing}, true
	}
	partial := !unknown.IsNone()
	if partial && (c.namesKey(unknown, key) || c.showsOtherStruct(unknown, known)) {
		return Problem{}, false
	}
	return Problem{Code: report.KeyMaybeMissing, Partial: partial, Unseen: !shown.Present || c.onlyListed(known, key)}, c.showsLack(known, key, partial)
}

func (c *Context) mayBeModule(t *types.Type) bool {
	return c.Overlaps(t, c.Difference(types.Atom, c.Union(types.Nil, types.Boolean)))
}

// RequireNoKey checks that m is a map without the key.
func (c *Context) RequireNoKey(m, key *types.Type) bool {
	if c.trustKey(m, key, false); m.IsDynamic() || key.IsNone() {
		return true
	}
	subject, bound, unknownKey := c.keyed(m, key)
	known, unknown := c.split(subject)
	if !c.judgeMap(m, known, unknown, false) {
		return false
	}
	if !unknownKey {
		shown, hidden := c.Select(known, bound), c.Select(unknown, bound)
		if shown.Present || hidden.Present && !hidden.Missing {
			return c.fail(Problem{Code: report.KeyPresent, Certain: !shown.Missing && !hidden.Missing, Have: m, Key: key})
		}
	}
	if Undecided(key) || isSymbolic(subject) && Undecided(subject) {
		return c.require(needNoKey, subject, key)
	}
	return true
}

// UnknownPart returns a bound on the members of t that are dynamic or symbolic.
func (c *Context) UnknownPart(t *types.Type) *types.Type {
	bound := types.None
	if dynamic := t.DynamicBound(); dynamic != nil {
		bound = c.Upper(dynamic)
	}
	for _, line := range t.Lines() {
		bound = c.Union(bound, c.Intersect(c.Upper(types.SymbolType(line.Symbol)), c.Upper(line.Within)))
	}
	return bound
}
