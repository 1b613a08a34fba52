package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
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
		return c.Evaluate(toMapRule, types.ListOf(types.TupleOf(c.ListItems(k.args[0]), k.args[1])))
	}))
	define(moduleEnum, "into/23", function(func(c *checker, k *call) *types.Type {
		return c.collect(k.at(0), c.transformed(k, 2), c.proved(k.at(1), k.args[1], collectables))
	}, 2))
	define(moduleEnum, "group_by/23", function((*checker).groupBy, 1, 2))
	keyword := names.Module("Keyword")
	define(keyword, "get/23", function(func(c *checker, k *call) *types.Type {
		if len(k.args) == 3 {
			return c.keywordGet(k, k.args[2])
		}
		return c.keywordGet(k, types.Nil)
	}))
	define(keyword, "fetch!/2", function(func(c *checker, k *call) *types.Type {
		if c.Strict && c.Fits(k.args[0], types.List) && !c.requireKey(k.keyed(), c.Evaluate(toMapRule, k.args[0]), k.args[1]) {
			return types.Dynamic
		}
		return alive(c.keywordGet(k, types.None))
	}))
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
	return types.ListOf(c.callback(k, i, c.Enumerate(k.args[0])))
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
	return c.Evaluate(collectRule, into, enumerable)
}

func groundCollect(c *kinds.Context, into *types.Type, rest []*types.Type) *types.Type {
	switch {
	case c.Subtype(into, types.List):
		return types.ListOf(c.Join(c.Elements(into), c.Enumerate(rest[0])))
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

var keywordRule = &kinds.Rule{Name: "keyword", Waits: 1, Ground: func(c *kinds.Context, list *types.Type, rest []*types.Type) *types.Type {
	value, missing := c.ReadKeyword(list, rest[0])
	if missing {
		return c.Join(value, rest[1])
	}
	return value
}}

func (c *checker) keywordGet(k *call, otherwise *types.Type) *types.Type {
	if !c.requireFit(k.at(0), k.args[0], types.List) {
		return types.Dynamic
	}
	return c.Evaluate(keywordRule, k.args[0], k.args[1], otherwise)
}
