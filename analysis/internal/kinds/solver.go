package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// solver finds the least values of a declared signature's variables for which
// the arguments may fit. It only guesses: the arguments are checked afterwards.
type solver struct {
	context   *Context
	variables []*types.Symbol
	values    []*types.Type
	sources   []int  // the argument that gave each variable a value
	isKey     []bool // nil, or whether each variable is rounded up to key domains
	calls     []pendingCall
	probes    []probe
	// argument is the index of the argument being read, and whole its parameter's type.
	argument int
	whole    *types.Type
	seen     [][2]uint64
	// tooDeep says that a recursive type met an argument that is not known yet.
	tooDeep bool
}

// pendingCall is an argument that must be a function of a given type.
type pendingCall struct {
	want     types.Arrow
	call     Callback
	argument int
	// whole says that the function is the argument itself, and not a part of it.
	whole bool
}

// probe is an argument that must have an arrow among others, or a quantified one. It
// is tried in silence, and then checked as a whole.
type probe struct {
	want     types.Arrow
	function *types.Type
	argument int
}

const (
	// maxUndecidedDepth is how far a parameter's type is followed into a variable.
	maxUndecidedDepth = 4
	// gradualRounds is how often gradual code runs a callback for an accumulator.
	gradualRounds = 3
)

func (c *Context) newSolver(variables []*types.Symbol, arrow types.Arrow) *solver {
	return &solver{
		context: c, variables: variables, isKey: keyVariables(variables, arrow),
		values:  slices.Repeat([]*types.Type{types.None}, len(variables)),
		sources: make([]int, len(variables)),
	}
}

// collect matches a parameter's type against an argument's.
func (s *solver) collect(param, arg *types.Type, depth int) {
	if param.Symbols() == 0 || arg.IsNone() {
		return
	}
	c := s.context
	c.Spend(1)
	if depth > maxUndecidedDepth && isSymbolic(arg) {
		if Undecided(arg) {
			s.tooDeep = true
			return
		}
		if param.Depth() > 0 {
			arg = c.Upper(arg)
		}
	}
	if depth > 1 {
		pair := [2]uint64{param.Hash(), arg.Hash()}
		if slices.Contains(s.seen, pair) {
			return
		}
		s.seen = append(s.seen, pair)
	}
	static := param.Static()
	for _, line := range param.Lines() {
		own := arg
		if !static.IsNone() {
			own = c.Subtract(arg, c.erasure(s.variables).apply(static))
		}
		if keys := keyedBy(line.Symbol); keys != nil {
			s.collect(keys, c.KeysOf(own), depth+1)
			s.collect(line.Within, own, depth)
		}
		s.collectSymbol(line.Symbol, own, depth)
	}
	if static.Symbols() == 0 {
		return
	}
	if c.Overlaps(static, types.AnyCons) {
		s.collect(c.Elements(static), s.itemsOf(param, arg), depth+1)
	}
	s.collectTuples(static, arg, depth)
	s.collectRecords(static, arg, depth)
	if want, ok := c.plainArrow(static); ok {
		call := func(params []*types.Type) *types.Type { return c.Call(arg, params) }
		s.calls = append(s.calls, pendingCall{want, call, s.argument, s.whole == param})
		return
	}
	for _, arrows := range c.Functions(static) {
		for _, want := range arrows {
			s.probes = append(s.probes, probe{want, c.Intersect(arg, types.Function), s.argument})
		}
	}
}

// try collects what a function gives for the parameters of one arrow that is wanted of it.
// Under an inner quantifier, those parameters are known only by their bounds.
func (s *solver) try(p probe) {
	c := s.context
	b := c.bind(s.variables, s.values, nil)
	arrows, given := []types.Arrow{p.want}, []types.Arrow{{Params: b.applyAll(p.want.Params)}}
	var inner []*types.Symbol
	if q, ok := p.want.Callable.(*quantified); ok {
		opened := c.opened(q, b)
		arrows, given, inner = q.arrows, opened.arrows, opened.variables
	} else if p.want.Callable != nil {
		return
	}
	s.argument = p.argument
	for i, arrow := range arrows {
		s.collect(arrow.Result, c.promote(inner, c.Try(p.function, given[i].Params...)), 0)
	}
}

func (s *solver) collectSymbol(symbol *types.Symbol, arg *types.Type, depth int) {
	c := s.context
	if p, ok := symbol.Meaning.(*patch); ok {
		base := arg
		for _, e := range p.edits {
			s.collect(e.value, c.Field(arg, e.key.Type()), depth+1)
			if !c.Select(c.Upper(p.base), e.key.Type()).Present {
				base = c.Restrict(base, e.key.Type())
			}
		}
		s.collect(p.base, base, depth)
	} else if i := indexOf(s.variables, symbol); i >= 0 {
		if s.values[i].IsNone() {
			s.sources[i] = s.argument
		}
		if s.isKey != nil && s.isKey[i] && c.Strict {
			arg = c.Evaluate(domainsRule, arg)
		}
		s.values[i] = c.Join(s.values[i], arg)
	}
}

// matching returns the part of an argument that is meant for one member of a union.
func (s *solver) matching(arg, member *types.Type, members int) *types.Type {
	if members == 1 {
		return arg
	}
	return s.context.Intersect(arg, s.context.outline(member, 2))
}

func (s *solver) collectTuples(param, arg *types.Type, depth int) {
	tuples := s.context.Tuples(param)
	for _, tuple := range tuples {
		own := s.matching(arg, types.OpenTupleOf(tuple.Elems...), len(tuples))
		for i, element := range tuple.Elems {
			if element.Symbols() != 0 {
				s.collect(element, s.context.TupleElement(own, i), depth+1)
			}
		}
	}
}

func (s *solver) collectRecords(param, arg *types.Type, depth int) {
	c := s.context
	records := c.Records(param)
	for _, record := range records {
		own := s.matching(arg, record.Type(), len(records))
		rest := own
		for _, field := range record.Fields() {
			if field.Type.Symbols() != 0 {
				s.collect(field.Type, c.Field(own, field.Key.Type()), depth+1)
			}
			if len(record.Domains()) > 0 || record.Rest().Symbols() != 0 {
				rest = c.Restrict(rest, field.Key.Type())
			}
		}
		for _, domain := range record.Domains() {
			s.collect(domain.Type, c.Field(rest, domain.Keys), depth+1)
		}
		if record.Rest().Symbols() != 0 {
			s.collect(record.Rest(), c.Field(rest, types.Term), depth+1)
		}
	}
}

// collectBounds solves the variables that occur only in the kinds of others.
func (s *solver) collectBounds() {
	done := make([]uint64, len(s.variables))
	for range s.variables {
		for i, v := range s.variables {
			if v.Upper.Symbols() != 0 && done[i] != s.values[i].Hash() {
				done[i], s.argument = s.values[i].Hash(), s.sources[i]
				s.collect(v.Upper, s.values[i], 1)
			}
		}
	}
}

// waitsFor reports whether a returned function takes a variable without a value.
func (s *solver) waitsFor(returned types.Arrow) bool {
	return returned.Params != nil && slices.ContainsFunc(s.variables, func(v *types.Symbol) bool {
		return s.values[indexOf(s.variables, v)].IsNone() && firstMentioned([]*types.Symbol{v}, returned.Params...) >= 0
	})
}

// runCalls calls the function arguments, again and again while their results
// feed their own parameters, as an accumulator does. It returns their results.
// An accumulator that depends on unknown arguments may never settle.
func (s *solver) runCalls() (results []*types.Type, settled bool) {
	c := s.context
	if s.runProbes(); len(s.calls) == 0 {
		return nil, true
	}
	rewind, calls, initial := c.Checkpoint(), len(s.calls), slices.Clone(s.values)
	results, inputs := make([]*types.Type, calls), make([][]*types.Type, calls)
	for round := 0; ; round++ {
		failures := c.failures
		s.runOnce(inputs, results)
		grown := s.grown(inputs)
		if c.failures > failures {
			// A reported operation gives dynamic, which would hide it from the next round.
			for _, i := range grown {
				s.values[i] = c.Join(s.values[i], types.Dynamic)
			}
			return results, true
		}
		if len(grown) == 0 || !c.Strict && round == gradualRounds-1 {
			return results, true
		}
		if round >= maxRounds {
			panic(types.ErrTooComplex)
		}
		rewind()
		if round >= finiteRounds-1 && c.Strict && slices.ContainsFunc(s.values, Undecided) {
			// What the first round needs is needed in any case.
			s.values = initial
			s.runOnce(inputs, results)
			return nil, false
		}
		for _, i := range grown {
			s.values[i] = s.widen(s.values[i], initial[i], round)
		}
	}
}

// runOnce makes each call with the values so far, and notes its arguments and its result.
func (s *solver) runOnce(inputs [][]*types.Type, results []*types.Type) {
	c := s.context
	for i, call := range s.calls {
		inputs[i] = c.bind(s.variables, s.values, nil).applyAll(call.want.Params)
		mark := len(c.Problems)
		results[i] = call.call(inputs[i])
		c.blame(mark, call.argument)
		s.argument = call.argument
		s.collect(call.want.Result, results[i], 0)
	}
	s.calls = s.calls[:len(results)]
	s.runProbes()
	s.collectBounds()
}

// runProbes tries the probes until the variables stop growing, or gives up: the
// arguments are then refused.
func (s *solver) runProbes() {
	calls, probes := len(s.calls), len(s.probes)
	for round := 0; probes > 0 && round < maxRounds; round++ {
		before := slices.Clone(s.values)
		for i := range probes {
			s.try(s.probes[i])
		}
		s.collectBounds()
		s.calls, s.probes = s.calls[:calls], s.probes[:probes]
		if slices.EqualFunc(s.values, before, s.context.within) || slices.ContainsFunc(s.values, Undecided) {
			return
		}
		for i, value := range s.values {
			if value.Hash() != before[i].Hash() {
				s.values[i] = s.widen(value, before[i], round)
			}
		}
	}
}

// grown returns the variables that outgrew what the calls were given.
func (s *solver) grown(inputs [][]*types.Type) (grown []int) {
	c := s.context
	b := c.bind(s.variables, s.values, nil)
	for i, call := range s.calls {
		for j, param := range call.want.Params {
			if now := b.apply(param); now.Hash() != inputs[i][j].Hash() && !s.settled(now, inputs[i][j]) {
				eachVariable(func(v *types.Symbol) {
					if k := indexOf(s.variables, v); k >= 0 {
						grown = append(grown, k)
					}
				}, param)
			}
		}
	}
	return grown
}

// settled reports whether running a callback again could show anything new.
func (s *solver) settled(now, before *types.Type) bool {
	c := s.context
	if c.Strict {
		return c.Subtype(now, before)
	}
	if !now.HoldsMaps() && now.Symbols() == 0 && (before.IsDynamic() || c.sameScalars(now, before)) {
		return true
	}
	return now.DynamicBound() == nil && before.DynamicBound() == nil && c.Subtype(now, before)
}

// sameScalars reports whether a value such as a count has changed in nothing
// that a pattern would tell apart.
func (c *Context) sameScalars(now, before *types.Type) bool {
	if c.Overlaps(now, types.Atom) || c.Overlaps(now, types.Tuple) || c.Overlaps(now, types.AnyList) {
		return false
	}
	return c.Overlaps(now, before) && c.Subtype(c.outline(now, 1), c.outline(before, 1))
}

// widen moves an accumulator towards its fixpoint.
func (s *solver) widen(t, initial *types.Type, round int) *types.Type {
	c := s.context
	if c.Strict {
		return c.widenForRound(t, round)
	}
	if round > 0 {
		// The last round must hold whatever later ones would have added.
		t = c.JoinAll([]*types.Type{initial, c.Erase(t), types.Dynamic})
	}
	return c.Widen(t, maxUndecidedDepth+1)
}

var enumModule = names.Module("Enum")

// itemsOf returns the elements of an argument: of any enumerable, for Enum.t.
func (s *solver) itemsOf(param, arg *types.Type) *types.Type {
	if alias := param.Alias(); alias != nil && alias.Module == enumModule {
		return s.context.Enumerate(arg)
	}
	return s.context.ListItems(arg)
}
