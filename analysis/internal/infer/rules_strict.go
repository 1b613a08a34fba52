package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What strict code must prove of library calls that gradual code takes on trust.

var (
	enumerables  = types.NewAlgebra(1000).UnionAll([]*types.Type{types.List, types.Map, types.Function})
	collectables = types.NewAlgebra(1000).UnionAll([]*types.Type{types.List, types.Map, types.Bitstring})
	updatables   = types.NewAlgebra(1000).Union(types.Map, types.ListOf(types.TupleOf(types.Atom, types.Term)))
	// lookups are the pairs m, key for m[key]: the keys of a keyword list are atoms.
	lookups = types.NewAlgebra(1000).UnionAll([]*types.Type{
		types.TupleOf(types.Map, types.Term), types.TupleOf(types.Nil, types.Term), types.TupleOf(types.AnyList, types.Atom),
	})
)

// proved returns t, or dynamic once strict code is reported for a t outside want.
func (c *checker) proved(n syntax.Node, t, want *types.Type) *types.Type {
	if c.Strict && !c.requireFit(n, t, want) {
		return types.Dynamic
	}
	if want == enumerables && c.Strict && c.SchemeOf(t) != nil {
		c.trust(n, TrustedFunction)
	}
	return t
}

// entriesOf is proved for an enumerable of {key, value} pairs.
func (c *checker) entriesOf(n syntax.Node, enumerable *types.Type) *types.Type {
	if c.Strict && !c.requireFit(n, c.Enumerate(enumerable), pair) {
		return types.Dynamic
	}
	return enumerable
}

// mergeWith is Map.merge/3, whose function decides the keys that both maps have.
func (c *checker) mergeWith(k *call, merged *types.Type) *types.Type {
	left, right := k.args[0], k.args[1]
	shared := c.Evaluate(sharedKeysRule, left, right)
	answer := c.perhaps(k, 2, shared, c.Field(left, shared), c.Field(right, shared))
	return c.Evaluate(mergeWithRule, merged, shared, answer)
}

var sharedKeysRule = &kinds.Rule{Name: "shared keys", Waits: 1, Ground: func(c *kinds.Context, left *types.Type, rest []*types.Type) *types.Type {
	return c.Intersect(c.KeyType(left), c.KeyType(c.Upper(rest[0])))
}, Keeps: func(c *kinds.Context, _ *types.Type, args []*types.Type) *types.Type {
	return c.Intersect(c.KeysOf(args[0]), c.KeysOf(args[1]))
}}

var mergeWithRule = &kinds.Rule{Name: "merge with", Builds: true, Keeps: kinds.AddsNoKey, Ground: func(c *kinds.Context, merged *types.Type, rest []*types.Type) *types.Type {
	answered := func(keys, values *types.Type) *types.Type {
		if values == nil || values.IsNone() || !c.Overlaps(keys, rest[0]) {
			return values
		}
		return c.Join(values, rest[1])
	}
	return withValues(c, merged, answered)
}}

// withValues rebuilds the maps of m with other values for each key, each domain and the rest.
func withValues(c *kinds.Context, m *types.Type, change func(keys, values *types.Type) *types.Type) *types.Type {
	return eachField(c, m, func(spec *types.MapSpec) {
		for i, field := range spec.Fields {
			spec.Fields[i].Type = change(field.Key.Type(), field.Type)
		}
		for i, domain := range spec.Domains {
			spec.Domains[i].Type = change(domain.Keys, domain.Type)
		}
		spec.Rest = change(types.Term, spec.Rest)
	})
}

var (
	atomPop = atom(names.Of("pop"))
	answers = types.NewAlgebra(1000).Union(pair, atomPop)
)

// obey returns what a get_and_update gives for its function's answer, and the
// holder afterwards.
func (c *checker) obey(n syntax.Node, step pathStep, old, answer *types.Type) (got, holder *types.Type) {
	answer = c.proved(n, answer, answers)
	got, holder = c.TupleElement(answer, 0), c.Override(step.holder, step.key, c.TupleElement(answer, 1))
	if c.Overlaps(answer, atomPop) {
		return c.Join(got, old), c.Join(holder, c.Restrict(step.holder, step.key))
	}
	return got, holder
}

// obeyAtEnd is get_and_update_in and pop_in for a path through maps.
func (c *checker) obeyAtEnd(n syntax.Node, p path, answer *types.Type) *types.Type {
	last := p.steps[len(p.steps)-1]
	last.holder = c.proved(last.at.whole, last.holder, types.Map)
	got, holder := c.obey(n, last, p.end, answer)
	return types.TupleOf(got, c.rebuild(p.withoutLast(), holder))
}

// throughMaps reports whether strict code knows each step of a path, and none is a list.
func (c *checker) throughMaps(p path) bool {
	return c.Strict && !p.lost && len(p.steps) > 0 && !c.Overlaps(p.steps[len(p.steps)-1].holder.Static(), types.AnyList)
}

// mapIntersect keeps the right side's values for the keys that both sides may have.
func (c *checker) mapIntersect(k *call) *types.Type {
	if !c.Strict || !c.requireMap(k.at(1), k.args[1]) {
		return types.DynamicOf(types.Map)
	}
	left, right := k.args[0], k.args[1]
	shared := c.Evaluate(sharedKeysRule, left, right)
	values := c.Field(right, shared)
	if len(k.args) == 3 {
		values = c.perhaps(k, 2, shared, c.Field(left, shared), values)
	}
	return c.Evaluate(toMapRule, types.ListOf(types.TupleOf(shared, values)))
}

// dictionaryRule waits for the keys, which decide the domains.
var dictionaryRule = &kinds.Rule{Name: "dictionary", Waits: 1, Keeps: kinds.AddsKey, Ground: func(c *kinds.Context, _ *types.Type, rest []*types.Type) *types.Type {
	return dictionary(c, rest[0], rest[1])
}}

var anyElementRule = &kinds.Rule{Name: "any element", Ground: func(c *kinds.Context, t *types.Type, _ []*types.Type) *types.Type {
	elements := types.None
	for _, tuple := range c.Tuples(t) {
		if tuple.Open {
			return types.Term
		}
		elements = c.Join(elements, c.JoinAll(tuple.Elems))
	}
	return elements
}}
