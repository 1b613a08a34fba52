package query

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Trace is the checker's trace of one function, indexed by node.
type Trace struct {
	infer.Trace
	keys map[syntax.Node][]infer.KeyUse
}

func newTrace(found *infer.Trace) *Trace {
	if found == nil {
		return &Trace{}
	}
	trace := &Trace{Trace: *found, keys: make(map[syntax.Node][]infer.KeyUse, len(found.Keys))}
	for _, use := range found.Keys {
		trace.keys[use.Node] = append(trace.keys[use.Node], use)
	}
	return trace
}

// Uses returns each use of a key literal: a node may be checked more than once.
func (t *Trace) Uses(key syntax.Node) []infer.KeyUse { return t.keys[key] }

// Callee returns the function that a call or a capture reaches, or nil.
func (t *Trace) Callee(call syntax.Node) *declare.Function {
	for _, use := range t.Calls {
		if use.Node == call {
			return use.Target.Function
		}
	}
	return nil
}

// How far Lifted looks for arguments: through so many levels of callers, and
// at so many callers of one function.
const (
	liftDepth   = 3
	liftCallers = 24
)

type liftKey struct {
	function *declare.Function
	depth    int
}

// Lifted traces a function with the arguments seen at its call sites. Other
// callers may exist, so it serves navigation and never reports.
func (q *Query) Lifted(fn *declare.Function) *Trace { return q.lift(fn, liftDepth) }

func (q *Query) lift(fn *declare.Function, depth int) *Trace {
	if fn == nil || depth == 0 || fn.Arity == 0 || fn.Kind != declare.Def || q.Err() != nil {
		return q.Trace(fn)
	}
	key := liftKey{fn, depth}
	if q.lifted[key] == nil {
		q.lifted[key] = q.Trace(fn)
		if incoming := q.incoming(fn, depth); incoming != nil {
			q.lifted[key] = newTrace(q.Engine.TraceWith(fn, incoming))
		}
	}
	return q.lifted[key]
}

// incoming joins the arguments of fn's calls. It is nil if they hold no map.
func (q *Query) incoming(fn *declare.Function, depth int) []*types.Type {
	seen := make([][]*types.Type, fn.Arity)
	for i, caller := range q.Engine.Callers(fn) {
		if caller == fn {
			continue
		}
		calls := [][]*types.Type{nil} // past the limit, a call that we know nothing of
		if i < liftCallers {
			if calls = argumentsOf(q.Trace(caller), fn); hasUnknown(calls) {
				calls = argumentsOf(q.lift(caller, depth-1), fn)
			}
		}
		for _, arguments := range calls {
			for index, argument := range spread(fn, arguments) {
				seen[index] = append(seen[index], argument)
			}
		}
	}
	return q.joinEach(seen)
}

func (q *Query) joinEach(seen [][]*types.Type) []*types.Type {
	joined, informative := make([]*types.Type, len(seen)), false
	for i, arguments := range seen {
		joined[i] = types.Dynamic
		if len(arguments) == 0 {
			continue
		}
		q.Compute(func(c *kinds.Context) {
			// A caller's variables mean nothing in the callee.
			ground := c.NewSubstitution(func(*types.Symbol) *types.Type { return types.Dynamic })
			joined[i] = ground.Apply(c.JoinAll(arguments))
		})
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

// KeyUses returns the uses of a key literal, with the help of the function's
// callers if the function alone does not know the map.
func (q *Query) KeyUses(key Place) []infer.KeyUse {
	uses := q.Trace(key.Statement.Function).Uses(key.Node)
	for _, use := range uses {
		if use.Unknown {
			if lifted := q.Lifted(key.Statement.Function).Uses(key.Node); hasOrigins(lifted) {
				return lifted
			}
			break
		}
	}
	return uses
}

func hasOrigins(uses []infer.KeyUse) bool {
	for _, use := range uses {
		if len(use.Origins.All()) > 0 {
			return true
		}
	}
	return false
}
