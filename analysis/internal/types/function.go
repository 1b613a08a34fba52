package types

import "slices"

// Callable is a function whose type only another package can state.
type Callable interface {
	Arity() int
	Hash() uint64
	Size() int
	Symbols() SymbolFlags
	Substitute(*Substitution) Callable
}

// Arrow is one function type: parameters and a result, or else a Callable.
type Arrow struct {
	Params   []*Type
	Result   *Type
	Callable Callable
}

// ArrowOf returns the functions that take the parameters to the result.
func ArrowOf(params []*Type, result *Type) *Type {
	return &functionShape(Arrow{Params: append([]*Type{}, params...), Result: result}).self
}

// Closure returns the type of a callable.
func Closure(callable Callable) *Type { return &functionShape(Arrow{Callable: callable}).self }

func functionShape(arrows ...Arrow) *shape {
	return (&shape{kind: functionKind, arrows: arrows}).seal()
}

func (arrow Arrow) arity() int {
	if arrow.Callable != nil {
		return arrow.Callable.Arity()
	}
	return len(arrow.Params)
}

func (arrow Arrow) same(other Arrow) bool {
	if arrow.Callable != nil || other.Callable != nil {
		return arrow.Callable != nil && other.Callable != nil && arrow.Callable.Hash() == other.Callable.Hash()
	}
	return arrow.Result.hash == other.Result.hash && slices.EqualFunc(arrow.Params, other.Params, sameHash)
}

func sameHash(x, y *Type) bool { return x.hash == y.hash }

func (s *shape) addArrows() {
	for _, arrow := range s.arrows {
		if callable := arrow.Callable; callable != nil {
			s.add(callable.Hash(), None, false)
			s.grow(callable.Size())
			s.flags |= flags(callable.Symbols())
			continue
		}
		for _, param := range arrow.Params {
			s.add(0, param, false)
		}
		s.add(1, arrow.Result, false)
	}
}

// intersectFunctions returns the functions that have the arrows of both.
func intersectFunctions(x, y *shape) *shape {
	arrows := slices.Clip(x.arrows)
	for _, arrow := range y.arrows {
		if !slices.ContainsFunc(x.arrows, arrow.same) {
			arrows = append(arrows, arrow)
		}
	}
	return orShape(&shape{kind: functionKind, arrows: arrows}, x, y)
}

// Functions returns the functions of t's static part as a union of
// intersections. Function itself is one empty intersection.
func (a *Algebra) Functions(t *Type) [][]Arrow {
	var all [][]Arrow
	for _, c := range t.clauses() {
		if c.kind == functionKind && a.hasValue(c) {
			all = append(all, c.arrows)
		}
	}
	return all
}

// Apply returns the result of a function that has all of the arrows, and
// whether they cover the arguments.
func (a *Algebra) Apply(arrows []Arrow, args []*Type) (result *Type, fits bool) {
	arrows = slices.DeleteFunc(slices.Clone(arrows), func(arrow Arrow) bool {
		return arrow.Callable != nil || len(arrow.Params) != len(args)
	})
	domains := make([]*Type, len(arrows))
	for i, arrow := range arrows {
		domains[i] = TupleOf(arrow.Params...)
	}
	// Each region of the arguments gets the results of all the arrows that take it.
	var apply func(region, known *Type, i int) *Type
	apply = func(region, known *Type, i int) *Type {
		defer a.leave(a.enter())
		switch {
		case a.IsEmpty(region):
			return None
		case i == len(arrows):
			return known
		case !a.Overlaps(region, domains[i]):
			return apply(region, known, i+1)
		}
		inside := apply(a.Intersect(region, domains[i]), a.Intersect(known, arrows[i].Result), i+1)
		return a.Union(inside, apply(a.Difference(region, domains[i]), known, i+1))
	}
	given, domain := TupleOf(args...), a.UnionAll(domains)
	return apply(a.Intersect(given, domain), Term, 0), a.Subtype(given, domain)
}

// findFunction looks for a function with all the positive arrows that escapes
// each negative intersection.
func (a *Algebra) findFunction(m mode, pos, neg []*shape) *value {
	var have []Arrow
	for _, s := range pos {
		have = append(have, s.arrows...)
	}
	arity := 0
	if len(have) > 0 {
		arity = have[0].arity()
	}
	if slices.ContainsFunc(have, func(arrow Arrow) bool { return arrow.arity() != arity }) {
		return nil
	}
	for _, n := range neg {
		if !slices.ContainsFunc(n.arrows, func(want Arrow) bool { return !a.implies(m, have, want) }) {
			return nil
		}
	}
	for len(have) == 0 && slices.ContainsFunc(neg, func(n *shape) bool { return n.arrows[0].arity() == arity }) {
		arity++
	}
	return m.sample(func() *value { return functionValue(arity) })
}

// implies reports whether every function that has all of the arrows has another.
func (a *Algebra) implies(m mode, have []Arrow, want Arrow) bool {
	switch {
	case len(have) == 0 || have[0].arity() != want.arity():
		return false
	case slices.ContainsFunc(have, want.same):
		return true
	case want.Callable != nil:
		return a.Hooks != nil && a.Hooks.Implies(have, want.Callable)
	}
	var domains, results []*Type
	for _, arrow := range have {
		if arrow.Callable == nil {
			domains, results = append(domains, TupleOf(arrow.Params...)), append(results, arrow.Result)
		} else if a.Hooks != nil && a.Hooks.Conforms(arrow.Callable, want) {
			return true
		}
	}
	// Frisch, Castagna and Benzaken: however the arrows are divided in two, one
	// side takes all the arguments or the other gives only wanted results.
	var holds func(args, returned goal, i int) bool
	holds = func(args, returned goal, i int) bool {
		defer a.leave(a.enter())
		return a.find(m, args) == nil || a.find(m, returned) == nil ||
			i < len(domains) && holds(a.except(args, domains[i]), returned, i+1) && holds(args, a.within(returned, results[i]), i+1)
	}
	args := a.within(goal{}, TupleOf(want.Params...))
	return a.find(m, goal{args.pos, domains}) == nil && holds(args, a.except(goal{}, want.Result), 0)
}
