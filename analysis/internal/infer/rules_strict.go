package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What strict code must prove of library calls that gradual code takes on trust.

var (
	enumerables  = types.NewAlgebra(1000).UnionAll([]*types.Type{types.List, types.Map, types.Function})
	collectables = types.NewAlgebra(1000).UnionAll([]*types.Type{types.List, types.Map, types.Bitstring})
	updatables   = types.NewAlgebra(1000).Union(types.Map, types.List)
)

// proved returns t, or dynamic once strict code is reported for a t outside want.
func (c *checker) proved(n syntax.Node, t, want *types.Type) *types.Type {
	if c.Strict && !c.requireFit(n, t, want) {
		return types.Dynamic
	}
	return t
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
}}

var mergeWithRule = &kinds.Rule{Name: "merge with", Builds: true, Ground: func(c *kinds.Context, merged *types.Type, rest []*types.Type) *types.Type {
	answered := func(keys, values *types.Type) *types.Type {
		if values == nil || values.IsNone() || !c.Overlaps(keys, rest[0]) {
			return values
		}
		return c.Join(values, rest[1])
	}
	return eachField(c, merged, func(spec *types.MapSpec) {
		for i, field := range spec.Fields {
			spec.Fields[i].Type = answered(field.Key.Type(), field.Type)
		}
		for i, domain := range spec.Domains {
			spec.Domains[i].Type = answered(domain.Keys, domain.Type)
		}
		spec.Rest = answered(types.Term, spec.Rest)
	})
}}
