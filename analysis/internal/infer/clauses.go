package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// arm is a clause of a function, a case or their kin.
type arm struct {
	// statement is set for a clause of a named function, whose body is a list of blocks.
	statement   *declare.Statement
	name        syntax.Node // where a report on the whole clause goes
	patterns    syntax.Nodes
	guard, body syntax.Node
	// earlier are the clauses that are certainly tried before it.
	earlier []arm
}

// armsIn returns the `->` clauses of a block or an anonymous function.
func armsIn(n syntax.Node) []arm {
	arms := make([]arm, 0, n.Len())
	for clause := range n.Children().Values() {
		if clause.Kind() != syntax.Clause {
			continue
		}
		name := clause.At(0).At(0)
		if name.Kind() == syntax.Missing {
			name = clause
		}
		arms = append(arms, arm{name: name, patterns: clause.At(0).Children(), guard: clause.At(1), body: clause.At(2), earlier: arms})
	}
	return arms
}

// matching is a set of clauses and the values that they receive.
type matching struct {
	subjects []*types.Type
	// others are further rows of subjects.
	others []Row
	// source is the expression that gave the one subject, if any.
	source syntax.Node
	arms   []arm
	// total says that a value which no clause takes raises, at site.
	total bool
	site  syntax.Node
	tail  bool
	// alternatives says that the clauses may not all exist at once.
	alternatives bool
	// overloaded says that other subjects may reach the clauses that these do not.
	overloaded bool
	// specified says that the subjects come from a @spec, which may leave out a clause.
	specified bool
	// selected says that each row names its clause by a literal, so that the clause surely gets it.
	selected bool
}

// namesakes counts the selected clauses of each name. Where several have one, the other arguments choose among them.
func (m matching) namesakes() map[names.Name]int {
	if !m.selected {
		return nil
	}
	counts := map[names.Name]int{}
	for _, a := range m.arms {
		counts[a.patterns.At(0).Name()]++
	}
	return counts
}

// match checks each clause with what the earlier ones left.
func (c *checker) match(m matching) *types.Type {
	b := c.branch()
	c.Conditional = c.Conditional || len(m.arms) > 1 && !m.selected
	rows := append([]Row{m.subjects}, m.others...)
	between, remaining := c.here(), kinds.NewRemaining(rows...)
	heads := make([]kinds.Head, 0, len(m.arms))
	var lacked []syntax.Node
	namesakes := m.namesakes()
	for _, a := range m.arms {
		c.goTo(between)
		c.Conditional = c.Conditional || namesakes != nil && namesakes[a.patterns.At(0).Name()] > 1
		if a.statement != nil {
			c.enter(a.statement)
		}
		if a.patterns.Len() != len(m.subjects) {
			c.bindAll(a.patterns, dynamics(a.patterns.Len()))
			b.add(c.armBody(a, m.tail))
			continue
		}
		head := c.armHead(a)
		heads = append(heads, head)
		c.guardKeys(a, remaining)
		unmatched := c.noteUnmatched(a.patterns, head, rows, m.arms)
		if met, reached := c.Meet(remaining, head); reached {
			c.reach(m, met, head)
			key, decides := c.pinnedKey(a)
			for _, earlier := range lacked {
				c.assumeKey(m.source, earlier, false)
			}
			if (c.assumeKey(m.source, key, true) || c.Strict) && decides {
				lacked = append(lacked, key)
			}
			c.bindAll(a.patterns, met)
			b.add(c.matchedBody(m, a, head))
		} else if m.specified {
			c.bindAll(a.patterns, possibleValues(head))
			b.add(c.armBody(a, m.tail))
		} else if !m.overloaded {
			b.add(c.deadArm(m, a, head, unmatched))
		}
		if !m.alternatives {
			remaining = c.Take(remaining, head)
			between = c.passOver(between, m.source, head)
		}
	}
	c.goTo(b.start)
	if m.total && c.Strict && len(remaining.Rows()) > 0 && !c.requireExhaustive(m.site, m.subjects, heads) {
		b.add(c.leaf(m.site, types.Dynamic, m.tail))
	}
	if b.count == 0 && !c.Strict && !b.start.dead && len(remaining.Rows()) > 0 && !c.reachesAny(rows, heads) {
		// Where the types rule out every clause, they are what is wrong.
		b.add(c.leaf(m.site, types.Dynamic, m.tail))
	}
	return b.end()
}

func (c *checker) reachesAny(rows []Row, heads []kinds.Head) bool {
	return slices.ContainsFunc(heads, func(head kinds.Head) bool {
		_, reached := c.Meet(kinds.NewRemaining(rows...), head)
		return reached
	})
}

// reach notes what holds once a clause has matched.
func (c *checker) reach(m matching, met []*types.Type, head kinds.Head) {
	for i, t := range met {
		if t != m.subjects[i] {
			c.Assume(t)
		}
	}
	if len(met) == 1 {
		c.settle(m.source, met[0], head.Accepts[0])
		if len(m.arms) != 1 {
			c.pickArguments(m.source)
			c.pickRelated(m.source)
		}
	}
}

// passOver returns the position from which the clause after head starts.
func (c *checker) passOver(between position, source syntax.Node, head kinds.Head) position {
	if kind := source.Kind(); kind == syntax.Missing || kind == syntax.Var || len(head.Sure) == 0 {
		return between
	}
	c.goTo(between)
	for _, sure := range head.Sure {
		c.exclude(source, sure[0])
	}
	if c.dead && !between.dead {
		return between
	}
	return c.here()
}

// deadArm checks a clause that the types rule out, with what its patterns say. explained
// says that the key which rules it out has been reported.
func (c *checker) deadArm(m matching, a arm, head kinds.Head, explained bool) *types.Type {
	if !explained && !c.dead && !c.statement.Tree.Broken && !slices.ContainsFunc(m.subjects, c.IsEmpty) {
		c.reportDeadArm(m, a, head)
	}
	c.ruleOut(m.subjects...)
	values := possibleValues(head)
	if len(values) == 1 && !c.Strict {
		c.settle(m.source, values[0], head.Accepts[0])
	}
	c.bindAll(a.patterns, values)
	return c.armBody(a, m.tail)
}

// reportDeadArm blames the clause only if the code alone rules it out.
func (c *checker) reportDeadArm(m matching, a arm, head kinds.Head) {
	if c.Strict || !restOnTypespec(m.subjects) {
		c.add(a.name, faultOf(report.UnreachableClause))
		return
	}
	for i, subject := range m.subjects {
		c.reportUnmatched(a.patterns.At(i), subject, head.Accepts[i])
	}
}

func restOnTypespec(all []*types.Type) bool {
	return slices.ContainsFunc(all, func(t *types.Type) bool { return !t.RestsOnCode() })
}

func possibleValues(head kinds.Head) []*types.Type {
	values := make([]*types.Type, len(head.Accepts))
	for i, accepts := range head.Accepts {
		values[i] = types.DynamicOf(accepts)
	}
	return values
}

// matchedBody checks the body of one clause among several.
func (c *checker) matchedBody(m matching, a arm, head kinds.Head) *types.Type {
	if c.Strict || len(m.arms) == 1 || len(m.subjects) != 1 || head.Accepts[0].Record() == nil {
		return c.armBody(a, m.tail)
	}
	onResult := c.onResult
	c.onResult = func(n syntax.Node, t *types.Type) { onResult(n, c.Guessed(t, m.subjects[0], head.Accepts[0])) }
	t := c.armBody(a, m.tail)
	c.onResult = onResult
	return c.Guessed(t, m.subjects[0], head.Accepts[0])
}

func (c *checker) armBody(a arm, tail bool) *types.Type {
	if a.statement != nil && c.skips(a.statement) {
		return c.leaf(a.name, types.Dynamic, tail)
	}
	c.afterFailedGuards(a)
	if a.guard.Kind() != syntax.Missing {
		c.guard(a.guard)
	}
	if a.statement != nil {
		return c.blocks(a.body, tail)
	}
	t, _ := c.step(a.body, nil, tail)
	return t
}

// skips reports whether a clause of the function is one that the request can do without.
func (c *checker) skips(clause *declare.Statement) bool {
	only, fn := c.request.Only, c.request.Function
	return only != nil && !only[clause] && clause.Function == fn && len(fn.Clauses) > maxUnfoldedClauses
}

// guardKeys checks the keys that a guard reads before the guard has narrowed
// the values to those that have them.
func (c *checker) guardKeys(a arm, remaining kinds.Remaining) {
	if c.Strict || c.Muted || !readsKey(a.guard) {
		return
	}
	if met, reached := c.Meet(remaining, c.head(a.patterns, syntax.Node{})); reached {
		start := c.here()
		for i, t := range met {
			if t == types.Term {
				met[i] = types.Dynamic
			}
		}
		c.bindAll(a.patterns, met)
		c.guard(a.guard)
		c.goTo(start)
	}
}

func readsKey(n syntax.Node) bool {
	for i := range n.Len() {
		if readsKey(n.At(i)) {
			return true
		}
	}
	return n.Kind() == syntax.Field
}

// guard checks a guard. It fails rather than raises, so nothing in it needs proof.
func (c *checker) guard(n syntax.Node) {
	state, circumstances := c.State, c.circumstances
	if c.circumstances |= InGuard; c.Strict {
		c.circumstances |= InStrictCode
	}
	c.Strict, c.Conditional = false, true
	c.expr(n)
	c.State, c.circumstances = state, circumstances
	c.assume(n, true)
}

// inferArms adds a case to the scheme for each clause. known has the type of each
// parameter that is declared, and nil for the others. Only a trace has rows of callers.
func (c *checker) inferArms(scheme *kinds.Scheme, arms []arm, known []*types.Type, callers kinds.Remaining, alternatives bool) {
	start := c.here()
	if c.trace != nil {
		c.schemes = append(c.schemes, scheme)
	}
	subjects := slices.Clone(known)
	for i, t := range subjects {
		if t == nil {
			subjects[i] = types.Term
		}
	}
	remaining, passed := kinds.NewRemaining(subjects), callers.Rows()
	var nilTakers []kinds.Head
	for i, a := range arms {
		if a.patterns.Len() != len(known) {
			continue
		}
		if a.statement != nil {
			c.enter(a.statement)
		}
		head := c.armHead(a)
		met, reached := c.Meet(remaining, head)
		c.guardKeys(a, remaining)
		unmatched := c.noteUnmatched(a.patterns, head, []Row{subjects}, arms)
		c.Infer(scheme, head, func(params []*types.Type) {
			c.Muted = start.state.Muted
			if !reached {
				c.deadArm(matching{subjects: subjects}, a, head, unmatched)
				c.Return(types.Dynamic)
				return
			}
			for i := range params {
				if known[i] != nil {
					c.requireOfCallers(params[i], known[i], a.statement)
					params[i] = met[i]
				}
			}
			c.afterEarlierClauses(params, head, nilTakers)
			c.takeFromCallers(params, passed, callers, head)
			c.dead, c.unlikely = false, false
			c.clauseBody(a, params)
		})
		c.goTo(start)
		if !alternatives && i < len(arms)-1 {
			remaining, callers = c.Take(remaining, head), c.Take(callers, head)
			if !c.Strict && len(nilTakers) < maxNilTakers && c.takesNilField(head) {
				nilTakers = append(nilTakers, head)
			}
		}
	}
}

// requireOfCallers makes strict callers prove the type that a parameter is taken to have.
func (c *checker) requireOfCallers(param, known *types.Type, clause *declare.Statement) {
	if c.Strict && clause != nil {
		mark := len(c.Problems)
		c.RequireFit(param, c.Upper(known))
		c.Problems = c.Problems[:mark]
	}
}

// requireExhaustive checks that strict code has a clause for every value.
func (c *checker) requireExhaustive(n syntax.Node, subjects []*types.Type, heads []kinds.Head) bool {
	if c.statement.Tree.Broken {
		return true
	}
	have, want := types.TupleOf(subjects...), c.Domain(heads)
	if len(subjects) == 1 {
		have, want = subjects[0], c.DomainAt(heads, 0)
	}
	if have.IsDynamic() || c.Fits(have, want) {
		return !kinds.Undecided(have) && !have.HoldsDynamic() || c.requireFit(n, have, want)
	}
	left := c.Difference(c.Upper(c.Erase(have)), want)
	c.add(n, Fault{Problem: kinds.Problem{Code: report.NonExhaustive, Have: left}, Arity: len(subjects)})
	return false
}
