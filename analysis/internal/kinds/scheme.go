package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Scheme is an inferred signature: a case for each clause of a function.
// Closures are schemes too, so every function value is polymorphic.
type Scheme struct {
	// Defaults are the values of the parameters that have one.
	Defaults []*types.Type
	// Extensible says that a macro out of sight may have a clause for other arguments.
	Extensible bool
	// Relays, unless 0, identifies something outside the scheme that holds the result.
	Relays uint64
	// UsedAsMaps are the fields of parameters that must not be nil.
	UsedAsMaps []FieldUse

	arity int
	cases []*schemeCase
	// partial says that the function has clauses that were not seen.
	partial bool
	// strict says that it was inferred from strict code.
	strict bool
	// free are the variables of enclosing functions that a closure mentions.
	free []*types.Symbol
	// peers are the schemes of the recursive functions that it may call.
	peers map[uint64]*Scheme
	// cycle is shared by the functions that call one another.
	cycle uint64

	hash, trace uint64
	size        int
}

// FieldUse is a field of a parameter.
type FieldUse struct {
	Parameter int
	Key       types.Key
}

type schemeCase struct {
	Head
	params   []*types.Symbol
	needs    []need
	outcomes []outcome
	// implied has the struct, or nil, that the body needs at each position.
	implied []*types.Type
}

// outcome is the result of one path through a clause.
type outcome struct {
	given  *condition
	result *types.Type
}

// frame collects the case of the clause under inference.
type frame = schemeCase

const (
	// maxGradualSize is the size of the largest symbolic type that a gradual
	// signature keeps.
	maxGradualSize = 400
	// maxOutcomes is how many paths through a clause are kept apart.
	maxOutcomes = 16
)

// NewScheme starts a signature, to which Infer adds cases.
func (c *Context) NewScheme(arity int, partial bool) *Scheme {
	return &Scheme{arity: arity, partial: partial, strict: c.Strict}
}

// Infer adds the case of one clause. body receives a variable for each
// parameter, and calls Return for each of its results.
func (c *Context) Infer(s *Scheme, head Head, body func(params []*types.Type)) {
	current := &frame{Head: head, params: make([]*types.Symbol, s.arity)}
	params := make([]*types.Type, s.arity)
	for i := range params {
		current.params[i] = c.flexible(head.Accepts[i])
		params[i] = types.SymbolType(current.params[i])
	}
	outer := c.State
	c.frame, c.given, c.Conditional, c.Muted = current, nil, false, false
	body(params)
	c.State = outer
	c.trimOutcomes(current)
	s.cases = append(s.cases, current)
}

// Return notes a result of the clause under inference.
func (c *Context) Return(result *types.Type) {
	if !result.IsNone() {
		c.frame.outcomes = append(c.frame.outcomes, outcome{c.given, result})
	}
}

// trimOutcomes joins the paths of a clause unless telling them apart may matter.
func (c *Context) trimOutcomes(current *frame) {
	guarded, shaped := false, c.Strict
	for i, o := range current.outcomes {
		current.outcomes[i].result = c.Bounded(o.result)
		guarded = guarded || o.given != nil
		shaped = shaped || o.result.HoldsMaps() || o.result.Symbols() != 0
	}
	if count := len(current.outcomes); count == 0 || guarded && shaped && count > 1 && count <= maxOutcomes {
		return
	}
	current.outcomes = append(current.outcomes[:0:0], outcome{result: c.JoinAll(current.results())})
}

func (sc *schemeCase) results() []*types.Type {
	results := make([]*types.Type, len(sc.outcomes))
	for i, o := range sc.outcomes {
		results[i] = o.result
	}
	return results
}

// mentions returns every type in the case that may hold symbols.
func (sc *schemeCase) mentions() []*types.Type {
	var all []*types.Type
	for _, n := range sc.needs {
		all = n.given.appendTypes(append(all, n.subject, n.object))
	}
	for _, o := range sc.outcomes {
		all = o.given.appendTypes(append(all, o.result))
	}
	return all
}

func (g *condition) appendTypes(all []*types.Type) []*types.Type {
	for ; g != nil; g = g.outer {
		all = append(all, g.inhabited)
	}
	return all
}

// Closure finishes the scheme of an anonymous function. Needs that do not
// involve its parameters belong to the enclosing function's variables, as in
// the closure of a type (Definition 3.3).
func (c *Context) Closure(s *Scheme) *types.Type {
	if len(s.cases) == 1 && c.Strict {
		only := s.cases[0]
		only.needs = slices.DeleteFunc(only.needs, func(n need) bool { return c.hoist(n, only.params) })
	}
	s.findFree()
	s.seal()
	return types.Closure(s)
}

// hoist records what a closure's need asks of the enclosing function's
// variables alone, and reports whether that is all of it.
func (c *Context) hoist(n need, params []*types.Symbol) bool {
	if n.given != nil || n.kind == needCall && c.isRecursiveCall(n.subject.Lines()[0].Symbol) {
		return false
	}
	if firstMentioned(params, n.subject, n.object) < 0 {
		c.require(n.kind, n.subject, n.object)
		return true
	}
	if n.kind == needCall {
		if call := parts(n.subject.Lines()[0].Symbol); isSymbolic(call[0]) && firstMentioned(params, call[0]) < 0 {
			c.require(needFit, call[0], anyFunction(len(call)-1))
		}
	}
	return false
}

// Generalise finishes the scheme of a named function, as the rule for let does. self identifies the
// function in calls to Recursive.
func (c *Context) Generalise(s *Scheme, self uint64) *Scheme {
	s.seal()
	if c.peers != nil {
		s.peers = c.peers
		if _, recursive := s.peers[self]; recursive {
			s.peers[self], s.cycle = s, self
		}
		s.trace = names.Mix(s.trace, peersFingerprint(s.peers, self))
	}
	return s
}

func (s *Scheme) findFree() {
	for _, sc := range s.cases {
		eachVariable(func(symbol *types.Symbol) {
			if indexOf(sc.params, symbol) < 0 && indexOf(s.free, symbol) < 0 {
				s.free = append(s.free, symbol)
			}
		}, sc.mentions()...)
	}
}

// seal computes the hashes, once the cases are complete.
func (s *Scheme) seal() {
	s.hash, s.size = uint64(s.arity)+s.Relays, 1
	if s.partial {
		s.hash = ^s.hash
	}
	if s.Extensible {
		s.hash = names.Mix(s.hash, 1)
	}
	add := func(t *types.Type) {
		s.hash, s.trace = names.Mix(s.hash, t.Hash()), names.Mix(s.trace, t.Fingerprint())
		s.size = min(s.size+min(t.Size(), maxSize), maxSize)
	}
	for _, use := range s.UsedAsMaps {
		s.hash = names.Mix(s.hash, uint64(use.Key)+uint64(use.Parameter))
	}
	for _, t := range s.Defaults {
		add(t)
	}
	for _, sc := range s.cases {
		for _, t := range sc.Accepts {
			add(t)
		}
		for _, t := range sc.implied {
			if t != nil {
				add(t)
			}
		}
		for _, row := range sc.Sure {
			for _, t := range row {
				add(t)
			}
		}
		for _, n := range sc.needs {
			add(n.subject)
			add(n.object)
			s.hash = names.Mix(s.hash, n.hash+n.circumstances())
		}
		for _, o := range sc.outcomes {
			add(o.result)
			s.hash = names.Mix(s.hash, o.given.key())
		}
		s.hash = names.Mix(s.hash, uint64(len(sc.Sure)))
	}
}

// Fingerprint changes whenever a caller could see a difference.
func (s *Scheme) Fingerprint() uint64 { return names.Mix(s.hash, s.trace) }

// Type returns the function as a value.
func (s *Scheme) Type() *types.Type { return types.Closure(s) }

// Arity implements types.Callable.
func (s *Scheme) Arity() int { return s.arity }

// Hash implements types.Callable.
func (s *Scheme) Hash() uint64 { return s.Fingerprint() }

// Size implements types.Callable.
func (s *Scheme) Size() int { return s.size }

// Symbols implements types.Callable.
func (s *Scheme) Symbols() types.SymbolFlags { return flagsOf(s.free) }

// Substitute implements types.Callable. The parameters get new identities, so
// that no substituted variable is captured.
func (s *Scheme) Substitute(substitution *types.Substitution) types.Callable {
	outer := substitution.Owner.(*binding)
	if outer.closure != nil {
		return outer.closure(s)
	}
	c := outer.context
	result := &Scheme{arity: s.arity, partial: s.partial, strict: s.strict, peers: s.peers}
	for _, sc := range s.cases {
		renamed := &schemeCase{Head: sc.Head}
		values := make([]*types.Type, len(sc.params))
		for i, param := range sc.params {
			renamed.params = append(renamed.params, c.flexible(param.Upper))
			values[i] = types.SymbolType(renamed.params[i])
		}
		b := c.bind(sc.params, values, outer)
		b.other = b.delayRecursion
		for _, n := range sc.needs {
			if given, holds := b.condition(n.given, nil); holds {
				n.subject, n.object, n.given = b.postponed(n), b.apply(n.object), given
				n.hash = names.Mix(names.Mix(n.subject.Hash(), n.object.Hash()), given.key()+uint64(n.kind))
				renamed.needs = append(renamed.needs, n)
			}
		}
		for _, o := range sc.outcomes {
			if given, holds := b.condition(o.given, nil); holds {
				renamed.outcomes = append(renamed.outcomes, outcome{given, b.apply(o.result)})
			}
		}
		result.cases = append(result.cases, renamed)
	}
	result.findFree()
	result.seal()
	return result
}
