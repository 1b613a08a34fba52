package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func defineCollections() {
	define(moduleMap, "new/0", gives(types.EmptyMap))
	define(moduleMap, "new/12", function(func(c *checker, k *call) *types.Type {
		c.traceEntries(k.nodes.At(0))
		return c.Evaluate(toMapRule, c.entriesOf(k.at(0), c.transformed(k, 1)))
	}, 1))
	define(moduleMap, "from_keys/2", function(func(c *checker, k *call) *types.Type {
		entry := func(key *types.Type) *types.Type { return types.TupleOf(key, k.args[1]) }
		return c.Evaluate(toMapRule, c.unrolled(k.args[0], types.ListOf(entry(c.ListItems(k.args[0]))), entry))
	}))
	define(moduleEnum, "into/23", function(func(c *checker, k *call) *types.Type {
		return c.collect(k.at(0), c.transformed(k, 2), c.proved(k.at(1), k.args[1], collectables))
	}, 2))
	define(moduleEnum, "group_by/23", function((*checker).groupBy, 1, 2))
}

// traceEntries notes the keys of a keyword list that becomes a map.
func (c *checker) traceEntries(list syntax.Node) {
	if c.trace == nil || list.Kind() != syntax.List {
		return
	}
	for entry := range list.Children().Values() {
		if _, literal := keyOf(entry.At(0)); literal && entry.Kind() == syntax.Tuple && c.trace.Types[entry.At(1)] != nil {
			c.traceKey(entry.At(0), nil, c.spelt(entry.At(0)), c.trace.Types[entry.At(1)])
		}
	}
}

// transformed returns the first argument, passed through the function at i if there is one.
func (c *checker) transformed(k *call, i int) *types.Type {
	k.args[0] = c.proved(k.at(0), k.args[0], enumerables)
	if i >= len(k.args) {
		return k.args[0]
	}
	items := types.ListOf(c.callback(k, i, c.Enumerate(k.args[0])))
	if k.args[i] != nil {
		return items
	}
	return c.unrolled(k.args[0], items, func(item *types.Type) *types.Type { return c.inline(k.at(i), []*types.Type{item}) })
}

// maxUnrolled is the length of the longest list whose items are taken one by one.
const maxUnrolled = 16

// unrolled returns, in strict code, what each item of a short list gives, so that a map which
// is made of the results has each key. The loop has been checked, and has given the list all.
func (c *checker) unrolled(list, all *types.Type, give func(item *types.Type) *types.Type) *types.Type {
	items, fixed := list.Positions()
	if !c.Strict || !fixed || len(items) > maxUnrolled || c.quietDepth > 0 {
		return all
	}
	results := make([]*types.Type, len(items))
	c.quietly(func() {
		for i, item := range items {
			results[i] = give(item)
		}
	})
	return prepend(results, types.EmptyList)
}

// eachRound is unrolled for a `for` into a map, with one generator that skips no item.
func (c *checker) eachRound(n syntax.Node, all, into *types.Type) *types.Type {
	args := n.Arguments()
	generator := args.At(0)
	if !c.Strict || !c.Subtype(into, types.Map) || !generator.IsOp(syntax.OpGenerator) || c.quietDepth > 0 ||
		slices.ContainsFunc(slices.Collect(args.From(1).Values()), func(step syntax.Node) bool { return step.Kind() != syntax.List }) {
		return all
	}
	list, skips := types.Dynamic, false
	c.quietly(func() { list = c.expr(generator.At(1)) })
	each := c.unrolled(list, all, func(item *types.Type) *types.Type {
		defer c.goTo(c.here())
		skips = !c.generator(generator, syntax.Node{}, item).IsNone() || skips
		return c.expr(args.Last().Entry(nameDo))
	})
	if skips {
		return all
	}
	return each
}

var collectRule = &kinds.Rule{Name: "collect", Ground: groundCollect, Keeps: kinds.Keeps(collectedKeys)}

func collectedKeys(c *kinds.Context, args []*types.Type) *types.Type {
	return c.Union(c.KeysOf(args[0]), enumeratedKeys(c, args))
}

// collect is Enum.into.
func (c *checker) collect(n syntax.Node, enumerable, into *types.Type) *types.Type {
	if c.Strict && c.Subtype(into, types.Map) && !c.AnyStruct(c.Upper(into)) {
		enumerable = c.entriesOf(n, enumerable)
	}
	if c.Strict && !into.IsNone() && c.Subtype(into, types.Bitstring) {
		c.requireFit(n, c.Enumerate(enumerable), types.Bitstring)
	}
	return c.Evaluate(collectRule, into, enumerable)
}

func groundCollect(c *kinds.Context, into *types.Type, rest []*types.Type) *types.Type {
	switch {
	case c.Subtype(into, types.List):
		return types.ListOf(c.Join(c.Elements(into), c.Enumerate(rest[0])))
	case c.Subtype(into, types.Bitstring) && c.Strict && !c.Fits(c.Enumerate(rest[0]), types.Binary):
		return types.Bitstring
	case c.Subtype(into, types.Bitstring):
		return c.Widen(into, 1)
	case into == types.EmptyMap:
		return c.Evaluate(toMapRule, rest[0])
	case c.Subtype(into, types.Map) && (!c.Overlaps(into, types.Struct) || c.Strict && !c.AnyStruct(into)):
		return c.Concat(into, c.Evaluate(toMapRule, rest[0]))
	}
	return types.Dynamic
}

func (c *checker) groupBy(k *call) *types.Type {
	items := c.Enumerate(c.proved(k.at(0), k.args[0], enumerables))
	keys := c.callback(k, 1, items)
	if len(k.args) == 3 {
		items = c.callback(k, 2, items)
	}
	// The key may pick among the shapes.
	items = c.Picked(items)
	return c.Evaluate(toMapRule, types.ListOf(types.TupleOf(keys, types.NonEmptyListOf(items))))
}
