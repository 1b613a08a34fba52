package query

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/types"
)

// How far lifting looks for arguments: through so many levels of callers, and
// so many bytes of their source, in a request that must answer within a
// keystroke and in one that searches the project.
const (
	liftDepth     = 3
	quickLifts    = 2 << 10
	thoroughLifts = 16 << 20
	// leastLift is what a caller counts for, however short it is.
	leastLift = 512
)

type lifting struct {
	traces   map[liftKey]*Trace
	budget   int
	thorough bool
}

type liftKey struct {
	function *declare.Function
	depth    int
}

// Thorough lets the request follow as many callers as a search of the project needs.
func (q *Query) Thorough() { q.lifting.budget, q.lifting.thorough = thoroughLifts, true }

// Lifted traces a function with the arguments seen at its call sites. Callers
// outside the project may exist, so it serves navigation and never reports.
func (q *Query) Lifted(fn *declare.Function) *Trace { return q.lift(fn, liftDepth) }

// Arguments returns what the project's calls pass to a function, or nil if that holds no map.
func (q *Query) Arguments(fn *declare.Function) []*types.Type { return q.arguments(fn, liftDepth) }

func (q *Query) lift(fn *declare.Function, depth int) *Trace {
	key := liftKey{fn, depth}
	if q.lifting.traces[key] == nil {
		q.lifting.traces[key] = q.Trace(fn)
		if arguments := q.arguments(fn, depth); arguments != nil {
			q.lifting.traces[key] = q.TraceWith(fn, arguments)
		}
	}
	return q.lifting.traces[key]
}

func (q *Query) arguments(fn *declare.Function, depth int) []*types.Type {
	if fn == nil || depth == 0 || fn.Arity == 0 || fn.Kind != declare.Def || q.lifting.budget < leastLift || q.Err() != nil {
		return nil
	}
	seen := make([][]*types.Type, fn.Arity)
	for _, caller := range q.Engine.Callers(fn) {
		if caller.ID == fn.ID && caller.Module == fn.Module {
			continue
		}
		for _, arguments := range q.calls(caller, fn, depth) {
			for index, argument := range spread(fn, arguments) {
				seen[index] = append(seen[index], argument)
			}
		}
	}
	return q.joinEach(seen)
}

// calls returns the arguments of each call. They are nil for a call that the
// checker did not see, or that is past the budget.
func (q *Query) calls(caller, callee *declare.Function, depth int) (calls [][]*types.Type) {
	if q.lifting.budget < leastLift {
		return [][]*types.Type{nil}
	}
	if !q.lifting.thorough {
		caller = clausesNaming(caller, callee.Name.String())
	}
	if cost := max(sourceSize(caller), leastLift); cost <= q.lifting.budget {
		q.lifting.budget -= cost
		if calls = argumentsOf(q.Trace(caller), callee); hasUnknown(calls) {
			calls = argumentsOf(q.lift(caller, depth-1), callee)
		}
	}
	if len(calls) == 0 {
		return [][]*types.Type{nil}
	}
	return calls
}

// clausesNaming leaves out the clauses of a function that cannot hold a call.
func clausesNaming(fn *declare.Function, name string) *declare.Function {
	if fn.Kind == declare.Script || len(fn.Clauses) < 2 {
		return fn
	}
	part := *fn
	part.Clauses = slices.DeleteFunc(slices.Clone(fn.Clauses), func(clause *declare.Clause) bool {
		return !strings.Contains(Root(clause.Statement).Text(), name)
	})
	return &part
}

func sourceSize(fn *declare.Function) (size int) {
	for _, clause := range fn.Clauses {
		size += clause.Statement.End - clause.Statement.Start
	}
	return size
}

func (q *Query) joinEach(seen [][]*types.Type) []*types.Type {
	joined, informative := make([]*types.Type, len(seen)), false
	for i, arguments := range seen {
		joined[i] = types.Dynamic
		if len(arguments) == 0 {
			continue
		}
		// A caller's variables mean nothing in the callee.
		q.Compute(func(c *kinds.Context) { joined[i] = c.Erase(c.JoinAll(arguments)) })
		informative = informative || joined[i].HoldsMaps()
	}
	if !informative {
		return nil
	}
	return joined
}

func argumentsOf(trace *Trace, callee *declare.Function) (calls [][]*types.Type) {
	for _, call := range trace.Calls {
		if call.Target.Function == callee {
			calls = append(calls, call.Arguments)
		}
	}
	return calls
}

func hasUnknown(calls [][]*types.Type) bool {
	for _, arguments := range calls {
		for _, argument := range arguments {
			if argument != nil && argument.Static() != argument {
				return true
			}
		}
	}
	return false
}

// spread gives an argument for each parameter, where a call may leave out defaults.
func spread(fn *declare.Function, arguments []*types.Type) []*types.Type {
	all := make([]*types.Type, fn.Arity)
	for i := range all {
		all[i] = types.Dynamic
	}
	for i, index := range Parameters(fn, len(arguments)) {
		if arguments[i] != nil {
			all[index] = arguments[i]
		}
	}
	return all
}

// Parameters returns the index of the parameter that each argument of a call
// fills, or nil if fn takes no such number. The last defaults apply first.
func Parameters(fn *declare.Function, count int) []int {
	omitted := fn.Arity - count
	if omitted < 0 || omitted > len(fn.Defaults) {
		return nil
	}
	defaults := fn.Defaults[len(fn.Defaults)-omitted:]
	indices := make([]int, 0, fn.Arity)
	for index := range fn.Arity {
		if len(defaults) > 0 && defaults[0].Index == index {
			defaults = defaults[1:]
		} else {
			indices = append(indices, index)
		}
	}
	return indices[:count]
}
