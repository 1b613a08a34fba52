package kinds

import (
	"slices"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

var callRule *Rule

func init() {
	callRule = &Rule{Name: "call", whole: func(c *Context, args []*types.Type) *types.Type {
		return c.Call(args[0], args[1:])
	}}
}

func callSymbol(functionAndArgs []*types.Type) *types.Symbol {
	symbol := newOperation(callRule, functionAndArgs, types.Term)
	symbol.Flags |= types.Flexible
	return symbol
}

// postponeCall leaves a call for when its function or its arguments are known.
func (c *Context) postponeCall(function *types.Type, args []*types.Type) *types.Type {
	c.postponed++
	result := types.SymbolType(callSymbol(append([]*types.Type{function}, args...)))
	if !c.require(needCall, result, types.Term) {
		return types.Dynamic
	}
	return result
}

// Call applies a function value, checks the arguments, and returns the result.
func (c *Context) Call(function *types.Type, args []*types.Type) *types.Type {
	if function.IsNone() || slices.ContainsFunc(args, (*types.Type).IsNone) {
		return types.None
	}
	result := types.None
	if function.DynamicBound() != nil {
		result = types.Dynamic
		c.trust(types.Dynamic, types.None)
	}
	known := function.Static()
	for _, line := range function.Lines() {
		if member := c.lineType(line); Undecided(member) {
			result = c.Join(result, c.postponeCall(member, args))
		} else {
			known = c.Union(known, c.Upper(member))
		}
	}
	if known.IsNone() {
		return result
	}
	if c.Strict && !c.Subtype(known, types.Function) || result.IsNone() && !c.Overlaps(known, types.Function) {
		c.failCall(function, len(args))
		return types.Dynamic
	}
	mark, someWorks, conditional := len(c.Problems), !result.IsNone(), c.Conditional
	alternatives := c.Functions(known)
	c.Conditional = conditional || someWorks || len(alternatives) > 1
	for _, arrows := range alternatives {
		before := len(c.Problems)
		result = c.Join(result, c.callArrows(function, arrows, args))
		someWorks = someWorks || len(c.Problems) == before
	}
	c.Conditional = conditional
	if someWorks && !c.Strict {
		// Nothing shows that these arguments go to the function that refuses them.
		c.Problems = c.Problems[:mark]
	}
	return result
}

// anyFunction is the type of a function of which only the arity is known.
func anyFunction(arity int) *types.Type {
	return types.ArrowOf(slices.Repeat([]*types.Type{types.Dynamic}, arity), types.Dynamic)
}

func (c *Context) failCall(function *types.Type, arity int) {
	if c.Strict || !c.Overlaps(function, types.Function) && !c.Overlaps(function, types.Nil) {
		c.fail(Problem{Code: report.TypeMismatch, Certain: true, Have: function, Want: anyFunction(arity)})
	}
}

// callArrows applies a function that has all of the arrows.
func (c *Context) callArrows(function *types.Type, arrows []types.Arrow, args []*types.Type) *types.Type {
	var plain []types.Arrow
	for _, arrow := range arrows {
		switch {
		case arrow.Callable != nil && arrow.Callable.Arity() == len(args):
			return c.callCallable(arrow.Callable, args)
		case arrow.Callable == nil && len(arrow.Params) == len(args):
			plain = append(plain, arrow)
		}
	}
	if len(plain) == 0 {
		c.failCall(function, len(args))
		return types.Dynamic
	}
	return c.CallDeclared(nil, plain, args, nil)
}

func (c *Context) callCallable(callable types.Callable, args []*types.Type) *types.Type {
	switch callable := callable.(type) {
	case *Scheme:
		if c.Observe != nil {
			c.Observe(callable, args)
		}
		return c.CallScheme(callable, args)
	case large:
		return c.CallScheme(callable.scheme, args)
	case *recursive:
		return c.callRecursive(callable, args)
	case *quantified:
		if c.Strict && callable.unsettled && staysUnsettled(args) {
			return c.postponeCall(types.Closure(callable), args)
		}
		return c.CallDeclared(callable.variables, callable.arrows, args, nil)
	}
	return types.Dynamic
}

// CallScheme applies an inferred function.
func (c *Context) CallScheme(s *Scheme, args []*types.Type) *types.Type {
	if c.Strict && s.isLarge() {
		return c.callLarge(s, args)
	}
	if c.Strict && s.cycle != 0 && c.attempts == nil {
		// Its calls of itself are all of one web.
		c.table.restart()
		defer c.begin(newAttempt(0, nil), &web{cycle: s.cycle})()
	}
	return c.applyScheme(s, args)
}

// applyScheme gives each clause what the earlier ones left.
func (c *Context) applyScheme(s *Scheme, args []*types.Type) *types.Type {
	c.Spend(len(s.cases))
	c.adoptPeers(s)
	state := c.descend()
	defer func() { c.State = state }()

	type visit struct {
		*schemeCase
		args []*types.Type
	}
	var buffer [4]visit
	visits, remaining := buffer[:0], NewRemaining(args)
	for _, sc := range s.cases {
		if met, reached := c.Meet(remaining, sc.Head); reached {
			visits = append(visits, visit{sc, met})
			for i := 0; c.Link != nil && i < len(args); i++ {
				c.LinkKeys(args[i], sc.Accepts[i])
			}
			if remaining = c.Take(remaining, sc.Head); len(remaining.rows) == 0 {
				break
			}
		}
	}
	if !s.partial && !s.Extensible && (len(visits) == 0 || c.Strict && s.strict && len(remaining.rows) > 0) && !c.requireClause(s, args) {
		return types.Dynamic
	}
	results := c.StartJoin(types.None)
	if s.partial || len(visits) == 0 && !c.Strict {
		results.Add(types.Dynamic)
		c.trust(types.Dynamic, types.None)
	}
	mark := len(c.Problems)
	for _, v := range visits {
		c.State = state
		c.depth++
		sole := len(visits) == 1 && !s.partial
		if !sole {
			c.Conditional = true
			for i, arg := range v.args {
				if arg != args[i] {
					c.Assume(arg)
				}
			}
		}
		returned := c.callCase(v.schemeCase, v.args, sole || c.Strict)
		for i := 0; !sole && i < len(args); i++ {
			returned = c.Guessed(returned, args[i], v.Accepts[i])
		}
		if results.Add(returned); c.givesUp(mark) {
			break
		}
	}
	if c.Strict && c.failedSince(mark) {
		return types.Dynamic
	}
	return results.Result()
}

// failedSince reports whether a problem since the mark stops the operation.
func (c *Context) failedSince(mark int) bool {
	return slices.ContainsFunc(c.Problems[mark:], func(p Problem) bool { return c.Strict || p.Code != report.MaybeNil })
}

// givesUp reports whether a postponed call has failed since the mark. One problem
// is enough to refuse it, and the rest of a web may be vast.
func (c *Context) givesUp(mark int) bool {
	return c.attempts != nil && c.attempts.function != 0 && len(c.Problems) > mark
}

// requireClause checks that some clause takes the arguments.
func (c *Context) requireClause(s *Scheme, args []*types.Type) bool {
	heads := make([]Head, len(s.cases))
	for i, sc := range s.cases {
		heads[i] = sc.Head
	}
	for i, arg := range args {
		mark := len(c.Problems)
		if !c.RequireFit(arg, c.DomainAt(heads, i)) {
			c.blame(mark, i)
			return false
		}
	}
	return !c.Strict || len(args) < 2 && len(args) > 0 || c.RequireFit(types.TupleOf(args...), c.Domain(heads))
}

// callCase applies one clause. Gradual code demands a clause's needs only if
// the call surely goes to it.
func (c *Context) callCase(sc *schemeCase, args []*types.Type, demanded bool) *types.Type {
	b, mark := c.bind(sc.params, args, nil), len(c.Problems)
	if !c.Muted && demanded {
		c.checkNeeds(sc, b)
	}
	if c.Strict && len(c.Problems) > mark {
		return types.Dynamic
	}
	if c.Strict {
		if rows := c.splitUnions(sc, args); len(rows) > 1 {
			results := make([]*types.Type, len(rows))
			for i, row := range rows {
				results[i] = c.outcomeOf(sc, c.bind(sc.params, row, nil))
			}
			return c.JoinAll(results)
		}
	}
	return c.outcomeOf(sc, b)
}

func (c *Context) outcomeOf(sc *schemeCase, b *binding) *types.Type {
	result := types.None
	for _, o := range sc.outcomes {
		if _, holds := b.condition(o.given, nil); holds {
			result = c.Join(result, b.apply(o.result))
		}
	}
	return result
}

// checkNeeds checks the kinds of a case's variables against the arguments: the
// substitution must respect them, as in Ohori's instantiation of a kinded scheme.
func (c *Context) checkNeeds(sc *schemeCase, b *binding) {
	state, first := c.State, len(c.Problems)
	for _, n := range sc.needs {
		if c.State = state; c.givesUp(first) {
			return
		}
		given, holds := b.condition(n.given, state.given)
		if !holds || n.conditional && !c.Strict {
			continue
		}
		c.given, c.Conditional = given, state.Conditional || n.conditional
		c.Looping = state.Looping || n.looping
		mark := len(c.Problems)
		c.checkNeed(n, b)
		if len(c.Problems) == mark {
			continue
		}
		argument := firstMentioned(sc.params, n.subject, n.object)
		c.blame(mark, argument)
		for i := mark; i < len(c.Problems); i++ {
			p := &c.Problems[i]
			p.Nested, p.Looping = p.Nested || !sc.isParameter(n.subject), p.Looping || n.looping
		}
		if c.Strict && slices.ContainsFunc(c.Problems[first:mark], c.Problems[mark].followsFrom) {
			c.Problems = c.Problems[:mark]
		}
	}
	c.State = state
}

func (sc *schemeCase) isParameter(t *types.Type) bool {
	return slices.ContainsFunc(t.Lines(), func(line types.Line) bool { return indexOf(sc.params, line.Symbol) >= 0 })
}

func (c *Context) checkNeed(n need, b *binding) {
	switch n.kind {
	case needKey, needDotted:
		c.requireKey(n.kind, b.apply(n.subject), b.apply(n.object))
	case needNoKey:
		c.RequireNoKey(b.apply(n.subject), b.apply(n.object))
	case needFit:
		c.checkFit(n, b)
	case needCall:
		call := n.subject.Lines()[0].Symbol
		args := b.applyAll(parts(call))
		b.remember(call, c.Call(args[0], args[1:]))
	}
}

// maxSplit bounds the combinations of union members that one call tries.
const maxSplit = 16

// splitUnions returns a row of arguments for each combination of their maps.
// A result that reads a map twice then keeps the members of a union apart.
func (c *Context) splitUnions(sc *schemeCase, args []*types.Type) [][]*types.Type {
	symbolic := slices.ContainsFunc(sc.outcomes, func(o outcome) bool { return o.result.Symbols() != 0 })
	if !symbolic || slices.ContainsFunc(sc.needs, func(n need) bool { return n.kind == needCall }) {
		return nil
	}
	rows := [][]*types.Type{args}
	for i, arg := range args {
		if arg.Record() != nil || arg.Alias() != nil && len(sc.needs) == 0 {
			continue
		}
		members := c.Members(arg)
		if len(members) < 2 || len(rows)*len(members) > maxSplit {
			continue
		}
		if rest := c.Difference(arg, c.Intersect(arg.Static(), types.Map)); !c.IsEmpty(rest) {
			members = append(slices.Clip(members), rest)
		}
		var split [][]*types.Type
		for _, row := range rows {
			for _, member := range members {
				row = slices.Clone(row)
				row[i] = member
				split = append(split, row)
			}
		}
		rows = split
	}
	return rows
}

// Try returns what a function gives for some arguments, and checks nothing.
func (c *Context) Try(function *types.Type, args ...*types.Type) *types.Type {
	muted := c.Muted
	c.Muted = true
	result := c.Call(function, args)
	c.Muted = muted
	return result
}
