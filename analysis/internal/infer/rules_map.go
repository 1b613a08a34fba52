package infer

import (
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

func defineMap() {
	// onMap makes a rule that gives up once its first argument is reported.
	onMap := func(words string, check func(*checker, *call) *types.Type, callbacks ...int) {
		define(moduleMap, words, function(func(c *checker, k *call) *types.Type {
			if !c.requireMap(k.at(0), k.args[0]) {
				c.unknownFunction(k)
				return types.Dynamic
			}
			return check(c, k)
		}, callbacks...))
	}
	define(moduleMap, "fetch!/2", function((*checker).mapFetchBang))
	define(moduleMap, "replace!/3", function((*checker).mapReplaceBang))
	define(moduleMap, "update!/3", function((*checker).mapUpdateBang, 2))
	define(moduleMap, "pop!/2", function((*checker).mapPopBang))
	define(moduleMap, "has_key?/2", function((*checker).mapHasKey))
	onMap("equal?/2", func(c *checker, k *call) *types.Type {
		c.proved(k.at(1), k.args[1], types.Map)
		return types.Boolean
	})
	define(moduleMap, "from_struct/1", function((*checker).mapFromStruct))
	onMap("get/23", (*checker).mapGet)
	onMap("get_lazy/3", func(c *checker, k *call) *types.Type { return c.getOr(k, c.perhaps(k, 2)) }, 2)
	onMap("fetch/2", func(c *checker, k *call) *types.Type {
		c.noteFallback(k.at(1), k.args[0], k.args[1])
		return c.Evaluate(fetchRule, c.read(k), k.args[1])
	})
	onMap("put/3", func(c *checker, k *call) *types.Type {
		return c.unlessPutBack(k, c.put(k.keyed(), k.args[0], k.args[1], k.args[2]))
	})
	onMap("put_new/3", func(c *checker, k *call) *types.Type { return c.putNew(k, k.args[2]) })
	onMap("put_new_lazy/3", func(c *checker, k *call) *types.Type { return c.putNew(k, alive(c.perhaps(k, 2))) }, 2)
	onMap("replace/3", func(c *checker, k *call) *types.Type { return c.replace(k, k.args[2]) })
	onMap("replace_lazy/3", func(c *checker, k *call) *types.Type {
		return c.replace(k, alive(c.perhaps(k, 2, c.Evaluate(getRule, k.args[0], k.args[1], types.None))))
	}, 2)
	onMap("update/4", (*checker).mapUpdate, 3)
	onMap("get_and_update/3", (*checker).mapGetAndUpdate, 2)
	onMap("get_and_update!/3", func(c *checker, k *call) *types.Type {
		if c.Strict && !c.requireKey(k.keyed(), k.args[0], k.args[1]) {
			k.args[0] = types.Dynamic
		}
		return c.mapGetAndUpdate(k)
	}, 2)
	onMap("delete/2", func(c *checker, k *call) *types.Type { return c.Restrict(c.read(k), k.args[1]) })
	onMap("pop/23", func(c *checker, k *call) *types.Type {
		return types.TupleOf(c.mapGet(k), c.Restrict(k.args[0], k.args[1]))
	})
	onMap("pop_lazy/3", func(c *checker, k *call) *types.Type {
		return types.TupleOf(c.getOr(k, c.perhaps(k, 2)), c.Restrict(k.args[0], k.args[1]))
	}, 2)
	onMap("merge/23", (*checker).mapMerge, 2)
	onMap("intersect/23", (*checker).mapIntersect)
	onMap("take/2", func(c *checker, k *call) *types.Type { return c.Evaluate(takeRule, c.takeEach(k), k.args[1]) })
	onMap("drop/2", func(c *checker, k *call) *types.Type { return c.Evaluate(dropRule, c.readEach(k), k.args[1]) })
	onMap("split/2", func(c *checker, k *call) *types.Type {
		return types.TupleOf(c.Evaluate(takeRule, c.readEach(k), k.args[1]), c.Evaluate(dropRule, k.args[0], k.args[1]))
	})
	onMap("filter/2 reject/2", (*checker).mapFilter, 1)
	onMap("split_with/2", func(c *checker, k *call) *types.Type {
		part := c.mapFilter(k)
		return types.TupleOf(part, part)
	}, 1)
	onMap("to_list/1", func(c *checker, k *call) *types.Type { return types.ListOf(c.entries(k)) })
	onMap("keys/1", func(c *checker, k *call) *types.Type { return types.ListOf(c.TupleElement(c.entries(k), 0)) })
	onMap("values/1", func(c *checker, k *call) *types.Type { return types.ListOf(c.TupleElement(c.entries(k), 1)) })

	define(moduleDialect, "extend/3", function(func(c *checker, k *call) *types.Type {
		return c.unlessPutBack(k, c.extend(k.keyed(), k.args[0], k.args[1], k.args[2]))
	}))
	define(moduleDialect, "modify/3", function((*checker).mapReplaceBang))
	define(moduleDialect, "remove/2", function(func(c *checker, k *call) *types.Type {
		if !c.requireKey(k.keyed(), c.read(k), k.args[1]) {
			return types.Dynamic
		}
		return c.Restrict(k.args[0], k.args[1])
	}))
	define(moduleDialect, "rename/3", function(func(c *checker, k *call) *types.Type {
		m, old := c.read(k), k.args[1]
		if !c.requireKey(k.keyed(), m, old) {
			return types.Dynamic
		}
		return c.extend(site{whole: k.at(0), key: k.nodes.At(2)}, c.Restrict(m, old), k.args[2], c.Field(m, old))
	}))
}

// read traces the key of a call such as Map.get(m, key), and returns the map.
func (c *checker) read(k *call) *types.Type {
	c.traceRead(k.nodes.At(1), k.args[0], k.args[1])
	return k.args[0]
}

// readEach is read for a list of keys.
func (c *checker) readEach(k *call) *types.Type {
	k.args[1] = c.proved(k.at(1), k.args[1], types.List)
	if c.trace != nil {
		c.eachListed(k.nodes.At(1), func(word resolve.Word, key *types.Type) { c.traceRead(word.Node, k.args[0], key) })
	}
	return k.args[0]
}

// takeEach is readEach for keys that the caller wants to have. One list often
// serves maps of several shapes, so only a struct is held to it.
func (c *checker) takeEach(k *call) *types.Type {
	if m := k.args[0]; !c.Strict && !c.Muted && m.HoldsMaps() && c.Subtype(m, types.Struct) {
		c.eachListed(k.nodes.At(1), func(word resolve.Word, key *types.Type) {
			c.atWord(word, func() { c.noteFallback(word.Node, m, key) })
		})
	}
	return c.readEach(k)
}

func (c *checker) entries(k *call) *types.Type {
	if k.args[0].IsDynamic() {
		return k.args[0]
	}
	return c.Evaluate(entriesRule, k.args[0])
}

func (c *checker) mapHasKey(k *call) *types.Type {
	c.requireMap(k.at(0), c.read(k))
	return types.Boolean
}

func (c *checker) mapGet(k *call) *types.Type {
	if len(k.args) == 3 {
		c.noteFallback(k.at(1), k.args[0], k.args[1])
		return c.getOr(k, k.args[2])
	}
	c.noteAlwaysNil(k.at(1), k.args[0], k.args[1])
	return c.getOr(k, types.Nil)
}

func (c *checker) getOr(k *call, otherwise *types.Type) *types.Type {
	if c.hasKeyAt(k.keyed()) {
		otherwise = types.None
	}
	return c.Evaluate(getRule, c.read(k), k.args[1], otherwise)
}

func (c *checker) mapFetchBang(k *call) *types.Type {
	if !c.requireKey(k.keyed(), c.read(k), k.args[1]) {
		return c.afterReport(k.args[0], k.args[1])
	}
	return c.Field(k.args[0], k.args[1])
}

func (c *checker) mapReplaceBang(k *call) *types.Type {
	return c.unlessPutBack(k, c.modify(k.keyed(), k.args[0], k.args[1], k.args[2]))
}

func (c *checker) mapUpdateBang(k *call) *types.Type {
	m, key := c.read(k), k.args[1]
	if !c.requireKey(k.keyed(), m, key) {
		c.unknownFunction(k)
		return types.Dynamic
	}
	return c.Modify(m, key, c.stored(k.at(1), m, key, c.callback(k, 2, c.Field(m, key))))
}

func (c *checker) mapPopBang(k *call) *types.Type {
	m, key := c.read(k), k.args[1]
	if !c.requireKey(k.keyed(), m, key) {
		return types.Dynamic
	}
	return types.TupleOf(c.Field(m, key), c.Restrict(m, key))
}

func (c *checker) put(at site, m, key, value *types.Type) *types.Type {
	c.traceAdded(at.key, m, key, value)
	keys, _ := key.Keys()
	if len(keys) > 1 && !c.Strict {
		// Whatever chose the key may have chosen the value too.
		value = types.DynamicOf(c.Erase(value))
	}
	result := c.Override(m, key, c.stored(at.key, m, key, value))
	if len(keys) > 1 && c.Looping {
		// A loop over the keys puts them all.
		return c.Picked(result)
	}
	return result
}

func (c *checker) extend(at site, m, key, value *types.Type) *types.Type {
	mark := len(c.Problems)
	ok := c.lacksKeyAt(at) && c.Subtype(m, types.Map) || c.RequireNoKey(m, key)
	c.reportFrom(mark, at)
	if result := c.put(at, m, key, value); ok {
		return result
	}
	return types.Dynamic
}

func (c *checker) putNew(k *call, value *types.Type) *types.Type {
	c.traceAdded(k.nodes.At(1), k.args[0], k.args[1], value)
	return c.Evaluate(putNewRule, k.args[0], k.args[1], value)
}

func (c *checker) replace(k *call, value *types.Type) *types.Type {
	c.traceKey(k.nodes.At(1), k.args[0], k.args[1], value)
	return c.Evaluate(replaceRule, k.args[0], k.args[1], value)
}

func (c *checker) mapUpdate(k *call) *types.Type {
	m, key := k.args[0], k.args[1]
	old := c.Evaluate(getRule, m, key, types.None)
	updated := c.perhaps(k, 3, old)
	if old.IsNone() {
		updated = old
	}
	return c.put(k.keyed(), m, key, c.Join(k.args[2], updated))
}

func (c *checker) mapGetAndUpdate(k *call) *types.Type {
	m, key := c.read(k), k.args[1]
	old := alive(c.Evaluate(getRule, m, key, types.Nil))
	answer := c.callback(k, 2, old)
	if c.Strict {
		return types.TupleOf(c.obey(k.at(2), pathStep{holder: m, key: key}, old, answer))
	}
	if answer.Static() != answer || !c.Subtype(answer, pair) {
		return types.TupleOf(types.Dynamic, types.DynamicOf(types.Map))
	}
	return types.TupleOf(c.TupleElement(answer, 0), c.Override(m, key, c.TupleElement(answer, 1)))
}

func (c *checker) mapMerge(k *call) *types.Type {
	left, right := k.args[0], k.args[1]
	if !c.requireMap(k.at(1), right) {
		c.unknownFunction(k)
		return types.Dynamic
	}
	if c.Link != nil {
		c.LinkKeys(right, left)
	}
	merged := c.Concat(left, right)
	if len(k.args) == 2 {
		return merged
	}
	if c.Strict {
		return c.mergeWith(k, merged)
	}
	c.unknownFunction(k)
	return c.Evaluate(anyValuesRule, merged)
}

func (c *checker) mapFilter(k *call) *types.Type {
	c.callback(k, 1, c.entries(k))
	return c.Evaluate(someKeysRule, k.args[0])
}

func (c *checker) mapFromStruct(k *call) *types.Type {
	m := k.args[0]
	if module, ok := m.Singleton(); ok && module.IsAtom() {
		m = c.initialStruct(module.Name())
	}
	return alive(c.Restrict(c.proved(k.at(0), m, types.Struct), types.StructKey.Type()))
}
