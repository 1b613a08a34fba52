package kinds

import (
	"slices"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// Callback stands for an anonymous function that is written as an argument.
// It checks the body with the given parameters and returns its result.
type Callback func(params []*types.Type) *types.Type

// CallDeclared applies a declared signature. callbacks is nil, or has an entry
// for each argument; where that is set, the argument's type is not looked at.
func (c *Context) CallDeclared(variables []*types.Symbol, arrows []types.Arrow, args []*types.Type, callbacks []Callback) *types.Type {
	if len(arrows) == 1 {
		return c.instantiate(variables, arrows[0], args, callbacks)
	}
	if c.Strict && slices.ContainsFunc(args, Undecided) {
		return c.postponeCall(c.overloads(variables, arrows), args)
	}
	heads := make([]Head, len(arrows))
	erasure := c.erasure(variables)
	for i, arrow := range arrows {
		params := erasure.applyAll(arrow.Params)
		heads[i] = Head{Accepts: params, Sure: [][]*types.Type{params}}
	}
	if !c.requireClause(&Scheme{cases: casesOf(heads)}, args) {
		return types.Dynamic
	}
	if c.Strict && len(variables) == 0 && !slices.ContainsFunc(args, mayBeDynamic) {
		if result, fits := c.Apply(arrows, args); fits {
			return result
		}
	}
	result, remaining := types.None, NewRemaining(args)
	for i, arrow := range arrows {
		if met, reached := c.Meet(remaining, heads[i]); reached {
			for j, arg := range args {
				// Meeting an erased variable must not make dynamic what was known.
				if c.Strict && met[j].HoldsDynamic() && !arg.HoldsDynamic() && c.Fits(arg, heads[i].Accepts[j]) {
					met[j] = arg
				}
			}
			result = c.Join(result, c.instantiate(variables, arrow, met, nil))
			if c.Strict {
				remaining = c.Take(remaining, heads[i])
			}
		}
	}
	if !c.Strict && result.IsNone() || slices.ContainsFunc(args, mayBeDynamic) {
		// Nothing shows which overload applies.
		return types.DynamicOf(c.orTerm(result))
	}
	return result
}

func (c *Context) orTerm(t *types.Type) *types.Type {
	if t.IsNone() {
		return types.Term
	}
	return t
}

func mayBeDynamic(t *types.Type) bool { return t.DynamicBound() != nil || Undecided(t) }

func casesOf(heads []Head) []*schemeCase {
	cases := make([]*schemeCase, len(heads))
	for i, head := range heads {
		cases[i] = &schemeCase{Head: head}
	}
	return cases
}

// overloads returns the function value that has all of the arrows.
func (c *Context) overloads(variables []*types.Symbol, arrows []types.Arrow) *types.Type {
	body := types.Function
	for _, arrow := range arrows {
		if arrow.Callable != nil {
			body = c.Intersect(body, types.Closure(arrow.Callable))
		} else {
			body = c.Intersect(body, types.ArrowOf(arrow.Params, arrow.Result))
		}
	}
	if len(variables) == 0 {
		return body
	}
	return types.Closure(newQuantified(variables, body, arrows))
}

// erasure binds each variable to its bound.
func (c *Context) erasure(variables []*types.Symbol) *binding {
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		if indexOf(variables, symbol) < 0 {
			return nil
		}
		return types.DynamicOf(b.apply(symbol.Upper))
	}
	return b
}

// instantiate solves the variables of one arrow from the arguments, and then
// checks the arguments against the solution.
func (c *Context) instantiate(variables []*types.Symbol, arrow types.Arrow, args []*types.Type, callbacks []Callback) *types.Type {
	mark := len(c.Problems)
	if len(variables) == 0 && callbacks == nil {
		for i, arg := range args {
			c.requireArgument(i, arg, arrow.Params[i])
		}
		if c.Strict && c.failedSince(mark) {
			return types.Dynamic
		}
		return arrow.Result
	}
	s := c.newSolver(variables, arrow)
	for i, param := range arrow.Params {
		s.argument, s.whole = i, param
		if callbacks != nil && callbacks[i] != nil {
			want, _ := c.plainArrow(param)
			s.calls = append(s.calls, pendingCall{want, callbacks[i], i, true})
		} else {
			s.collect(param, args[i], 0)
		}
	}
	s.whole = nil
	s.collectBounds()
	if s.tooDeep && c.Strict {
		return s.postpone(arrow, args, callbacks)
	}
	if returned, ok := c.plainArrow(arrow.Result); ok && callbacks == nil && s.waitsFor(returned) {
		return s.abstract(arrow, returned, args)
	}
	return s.solve(arrow, args, callbacks)
}

func (c *Context) requireArgument(i int, have, want *types.Type) {
	mark := len(c.Problems)
	c.RequireFit(have, want)
	c.blame(mark, i)
}

// abstract handles a result such as compose's, whose variables are solved only
// when it is called in turn: it infers `fn params -> result end`.
func (s *solver) abstract(arrow, returned types.Arrow, args []*types.Type) *types.Type {
	c := s.context
	return c.function(len(returned.Params), func(params []*types.Type) *types.Type {
		for i, param := range params {
			s.collect(returned.Params[i], param, 0)
		}
		s.collectBounds()
		return c.Call(s.solve(arrow, args, nil), params)
	})
}

// function infers a function of one clause that takes any arguments.
func (c *Context) function(arity int, body Callback) *types.Type {
	scheme, muted := c.NewScheme(arity, false), c.Muted
	anything := slices.Repeat([]*types.Type{types.Term}, arity)
	c.Infer(scheme, Head{Accepts: anything, Sure: [][]*types.Type{anything}}, func(params []*types.Type) {
		c.Muted = muted
		c.Return(body(params))
	})
	return c.Closure(scheme)
}

// postpone leaves the call for when its arguments are known.
func (s *solver) postpone(arrow types.Arrow, args []*types.Type, callbacks []Callback) *types.Type {
	c := s.context
	args = slices.Clone(args)
	for i, callback := range callbacks {
		if want, _ := c.plainArrow(arrow.Params[i]); callback != nil {
			args[i] = c.function(len(want.Params), callback)
		}
	}
	q := newQuantified(s.variables, types.ArrowOf(arrow.Params, arrow.Result), []types.Arrow{arrow})
	q.unsettled = true
	return c.postponeCall(types.Closure(q), args)
}

// solve runs the function arguments until the variables stop growing, checks
// the bounds and the arguments, and returns the result.
func (s *solver) solve(arrow types.Arrow, args []*types.Type, callbacks []Callback) *types.Type {
	c := s.context
	mark := len(c.Problems)
	results, settled := s.runCalls()
	if !settled {
		return s.postpone(arrow, args, callbacks)
	}
	b := c.bind(s.variables, s.values, nil)
	for i, v := range s.variables {
		if v.Upper != types.Term {
			c.requireArgument(s.sources[i], s.values[i], b.apply(v.Upper))
		}
	}
	if c.Strict {
		s.requireArguments(b, arrow, args, results, mark)
	}
	if slices.ContainsFunc(c.Problems[mark:], func(p Problem) bool { return c.Strict || p.Code == report.KeyMissing }) {
		return types.Dynamic
	}
	return s.result(b, arrow.Result)
}

// requireArguments checks the solution, up to the first problem since the mark.
// An argument that was called has been checked but for its result.
func (s *solver) requireArguments(b *binding, arrow types.Arrow, args, results []*types.Type, mark int) {
	c := s.context
	called := make([]bool, len(args))
	for i, call := range s.calls {
		called[call.argument] = called[call.argument] || call.whole
		if len(c.Problems) == mark {
			c.requireArgument(call.argument, results[i], b.apply(call.want.Result))
		}
	}
	for i, arg := range args {
		if !called[i] && len(c.Problems) == mark {
			c.requireArgument(i, arg, b.apply(arrow.Params[i]))
		}
	}
}

// Loosen replaces a signature's variables by dynamic within their bounds.
func (c *Context) Loosen(variables []*types.Symbol, t *types.Type) *types.Type {
	if len(variables) == 0 {
		return t
	}
	return c.erasure(variables).apply(t)
}

// Accumulate returns the least type that holds initial and is kept by step.
func (c *Context) Accumulate(initial *types.Type, step Callback) *types.Type {
	variable := Rigid("accumulator", c.nextIdentity(), nil)
	accumulator := types.SymbolType(variable)
	arrow := types.Arrow{Params: []*types.Type{accumulator, types.ArrowOf([]*types.Type{accumulator}, accumulator)}, Result: accumulator}
	return c.instantiate([]*types.Symbol{variable}, arrow, []*types.Type{initial, types.Function}, []Callback{nil, step})
}
