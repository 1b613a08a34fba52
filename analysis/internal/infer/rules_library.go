package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// The standard functions whose results strict code needs more exactly than a signature gives them,
// and those that call the program's own code.
func defineStrictLibrary() {
	defineStrict(moduleKernel, "raise/12", function((*checker).raise))
	defineStrict(moduleKernel, "reraise/23", function(func(c *checker, k *call) *types.Type {
		return c.raise(&call{node: k.node, nodes: k.nodes, args: k.args[:len(k.args)-1]})
	}))
	defineStrict(moduleKernel, "apply/2", function((*checker).applyList))
	defineStrict(moduleKernel, "apply/3", function(func(c *checker, k *call) *types.Type {
		c.trustModules(k.at(0), k.args[0])
		return types.Dynamic
	}))
	defineStrict(moduleKernel, "spawn/3 spawn_link/3 spawn_monitor/3", refined(func(c *checker, k *call, result *types.Type) *types.Type {
		c.trustModules(k.at(0), k.args[0])
		return result
	}))
	defineStrict(moduleKernel, "super/0123", function(func(c *checker, k *call) *types.Type {
		c.trust(k.node, TrustedCall)
		return types.Dynamic
	}))
	defineStrict(moduleKernel, "to_string/1", dispatching(moduleStringChars))
	defineStrict(moduleKernel, "inspect/12", dispatching(names.Module("Inspect")))
	defineStrict(names.Module("Exception"), "message/1", refined(func(c *checker, k *call, result *types.Type) *types.Type {
		c.requireOwnTypes(k.at(0), k.args[0], c.isStrictModule)
		return result
	}))

	defineStrict(moduleEnum, "sort/2 max/23 min/23", sorted(1))
	defineStrict(moduleEnum, "sort_by/3 max_by/34 min_by/34", sorted(2))
	defineStrict(moduleEnum, "sum/1", function((*checker).sum))
	defineStrict(moduleEnum, "frequencies/1 frequencies_by/2", function((*checker).frequencies, 1))
	defineStrict(moduleEnum, "split_with/2", refined((*checker).splitWith))
	defineStrict(moduleMap, "filter/2", function(func(c *checker, k *call) *types.Type { return c.filterMap(k, true) }, 1))
	defineStrict(moduleMap, "reject/2", function(func(c *checker, k *call) *types.Type { return c.filterMap(k, false) }, 1))
	defineStrict(names.Module("List"), "flatten/1", onList(func(c *checker, k *call) *types.Type {
		return types.ListOf(c.Evaluate(leavesRule, c.ListItems(k.args[0])))
	}))
	defineStrict(moduleKernel, "++/2", function(func(c *checker, k *call) *types.Type {
		return c.appended(c.proved(k.at(0), k.args[0], types.List), c.proved(k.at(1), k.args[1], types.List))
	}))
	defineStrict(moduleKernel, "--/2", onList(func(c *checker, k *call) *types.Type {
		c.proved(k.at(1), k.args[1], types.List)
		return types.ListOf(c.ListItems(k.args[0]))
	}))
	defineStrict(moduleKernel, "<>/2", function(func(c *checker, k *call) *types.Type {
		c.proved(k.at(0), k.args[0], types.Binary)
		c.proved(k.at(1), k.args[1], types.Binary)
		return types.Binary
	}))
	defineStrict(moduleKernel, "put_elem/3", refined((*checker).putElem))

	defineStrict(names.Of("erlang"), "error/123", function(func(c *checker, k *call) *types.Type { return c.signal(k.at(0), k.args[0]) }))
	erlangMaps := names.Of("maps")
	defineStrict(erlangMaps, "get/2", reordered((*checker).mapFetchBang, 1, 0))
	defineStrict(erlangMaps, "update/3", reordered((*checker).mapReplaceBang, 2, 0, 1))
	defineStrict(names.Of("erlang"), "map_get/2", reordered((*checker).mapFetchBang, 1, 0))
	defineStrict(moduleAccess, "fetch!/2", function(func(c *checker, k *call) *types.Type {
		if c.Subtype(k.args[0], types.AnyList) {
			return c.keywordFetchBang(k)
		}
		return c.mapFetchBang(k)
	}))
}

// reordered makes a rule of another's, whose arguments come from those positions.
func reordered(check func(*checker, *call) *types.Type, positions ...int) rule {
	return function(func(c *checker, k *call) *types.Type {
		other := &call{node: k.node}
		for _, i := range positions {
			other.args = append(other.args, k.args[i])
		}
		return check(c, other)
	})
}

// dispatching makes the rule of a function that hands its first argument to a protocol.
func dispatching(protocol names.Name) rule {
	return refined(func(c *checker, k *call, result *types.Type) *types.Type {
		c.requireImplemented(k.at(0), k.args[0], protocol)
		return result
	})
}

// applyList is apply(function, arguments).
func (c *checker) applyList(k *call) *types.Type {
	args, fixed := k.args[1].Positions()
	if !fixed {
		c.trust(k.node, TrustedCall)
		return types.Dynamic
	}
	defer c.reportFrom(len(c.Problems), site{whole: k.node})
	return c.Call(k.args[0], args)
}

// sorted makes the rule of a function that takes an order at a position. The order may be
// a module, whose compare/2 takes the items.
func sorted(at int) rule {
	return refined(func(c *checker, k *call, result *types.Type) *types.Type {
		if order := k.args[at]; !kinds.Undecided(order) {
			c.trustModules(k.at(at), c.Union(order, c.TupleElement(order, 1)))
		}
		if sorts[k.callee.Name] && c.hasItems(k, 0) {
			return c.Subtract(result, types.EmptyList)
		}
		return result
	})
}

var sorts = names.Words("sort sort_by")

// sum is Enum.sum/1, which keeps the sign of integers.
func (c *checker) sum(k *call) *types.Type {
	items := c.Enumerate(c.proved(k.at(0), k.args[0], enumerables))
	if !c.requireFit(k.at(0), items, types.Number) {
		return types.Dynamic
	}
	total := c.Sum(items)
	if c.hasItems(k, 0) {
		return total
	}
	return c.Join(zero, total)
}

// frequencies is Enum.frequencies/1 and frequencies_by/2.
func (c *checker) frequencies(k *call) *types.Type {
	keys := c.Enumerate(c.proved(k.at(0), k.args[0], enumerables))
	if len(k.args) > 1 {
		keys = c.callback(k, 1, keys)
	}
	return c.Evaluate(toMapRule, types.ListOf(types.TupleOf(keys, positives)))
}

func (c *checker) putElem(k *call, result *types.Type) *types.Type {
	at, known := c.integerConstant(k.nodes.At(1))
	tuples := c.Tuples(k.args[0])
	if !known || k.args[0].Static() != k.args[0] || len(tuples) != 1 || tuples[0].Open || at < 0 || at >= int64(len(tuples[0].Elems)) {
		return result
	}
	elements := slices.Clone(tuples[0].Elems)
	elements[at] = k.args[2]
	return types.TupleOf(elements...)
}

func (c *checker) splitWith(k *call, result *types.Type) *types.Type {
	if result.IsDynamic() {
		return result
	}
	items := c.ListItems(c.TupleElement(result, 0))
	return types.TupleOf(types.ListOf(c.passing(k.at(1), items, true)), types.ListOf(c.passing(k.at(1), items, false)))
}

// filterMap is Map.filter/2, or reject/2. The entries that are left have passed.
func (c *checker) filterMap(k *call, truth bool) *types.Type {
	if !c.requireMap(k.at(0), k.args[0]) {
		c.unknownFunction(k)
		return types.Dynamic
	}
	return c.Evaluate(passedEntriesRule, c.mapFilter(k), c.passing(k.at(1), pair, truth))
}

var passedEntriesRule = &kinds.Rule{Name: "passed entries", Builds: true, Keeps: kinds.AddsNoKey, Ground: func(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	passed := func(keys, values *types.Type) *types.Type {
		if values == nil {
			return nil
		}
		return c.Intersect(values, c.Element(c.Intersect(rest[0], types.TupleOf(c.Upper(keys), types.Term)), 1))
	}
	return withValues(c, m, passed)
}}

// leavesRule gives what List.flatten finds in an item: the item, or all that is no list at any depth in it.
var leavesRule = &kinds.Rule{Name: "leaves"}

func init() {
	leavesRule.Ground = func(c *kinds.Context, t *types.Type, _ []*types.Type) *types.Type {
		leaves := types.None
		for seen := map[uint64]bool{}; !t.IsNone() && !seen[t.Hash()]; {
			c.Spend(1)
			seen[t.Hash()] = true
			inner := c.Elements(t)
			leaves = c.JoinAll([]*types.Type{leaves, c.Difference(t, types.AnyList), c.Evaluate(leavesRule, c.UnknownMembers(inner))})
			t = inner.Static()
		}
		return leaves
	}
}
