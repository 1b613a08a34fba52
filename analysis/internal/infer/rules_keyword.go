package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/types"
)

func defineKeyword() {
	define(moduleKeyword, "get/23", onList(func(c *checker, k *call) *types.Type { return c.keywordGet(k, k.orNil(2)) }))
	define(moduleKeyword, "fetch!/2", onList((*checker).keywordFetchBang))

	strict := func(words string, check func(*checker, *call) *types.Type, callbacks ...int) {
		defineStrict(moduleKeyword, words, onList(check, callbacks...))
	}
	strict("fetch/2", func(c *checker, k *call) *types.Type { return c.Evaluate(keywordFetchRule, k.args[0], k.args[1]) })
	strict("get_lazy/3", func(c *checker, k *call) *types.Type { return c.keywordGet(k, c.perhaps(k, 2)) }, 2)
	strict("get_values/2", func(c *checker, k *call) *types.Type { return types.ListOf(c.keywordValues(k)) })
	strict("keys/1", func(c *checker, k *call) *types.Type {
		return types.ListOf(c.TupleElement(c.ListItems(c.keywords(k, 0)), 0))
	})
	strict("values/1", func(c *checker, k *call) *types.Type {
		return types.ListOf(c.TupleElement(c.ListItems(c.keywords(k, 0)), 1))
	})
	strict("merge/2", func(c *checker, k *call) *types.Type {
		return c.Evaluate(keywordMergeRule, c.keywords(k, 0), c.keywords(k, 1))
	})
	strict("put/3", func(c *checker, k *call) *types.Type { return c.keywordPut(k, k.args[2]) })
	strict("put_new/3", func(c *checker, k *call) *types.Type { return c.keywordPutNew(k, k.args[2]) })
	strict("put_new_lazy/3", func(c *checker, k *call) *types.Type { return c.keywordPutNew(k, alive(c.perhaps(k, 2))) }, 2)
	strict("update/4", func(c *checker, k *call) *types.Type {
		return c.keywordPut(k, c.Join(k.args[2], c.perhaps(k, 3, c.keywordGet(k, types.None))))
	}, 3)
	strict("update!/3", func(c *checker, k *call) *types.Type { return c.keywordPut(k, c.callback(k, 2, c.keywordFetchBang(k))) }, 2)
	strict("replace!/3", func(c *checker, k *call) *types.Type {
		c.keywordFetchBang(k)
		return c.keywordPut(k, k.args[2])
	})
	strict("get_and_update!/3", func(c *checker, k *call) *types.Type {
		c.proved(k.at(2), c.callback(k, 2, c.keywordFetchBang(k)), answers)
		return types.TupleOf(types.Dynamic, types.DynamicOf(keywordLists))
	}, 2)
	strict("delete/2", (*checker).keywordDelete)
	strict("pop/23", func(c *checker, k *call) *types.Type {
		return types.TupleOf(c.keywordGet(k, k.orNil(2)), c.keywordDelete(k))
	})
	strict("pop_lazy/3", func(c *checker, k *call) *types.Type {
		return types.TupleOf(c.keywordGet(k, c.perhaps(k, 2)), c.keywordDelete(k))
	}, 2)
	strict("pop!/2", func(c *checker, k *call) *types.Type { return types.TupleOf(c.keywordFetchBang(k), c.keywordDelete(k)) })
	strict("drop/2", func(c *checker, k *call) *types.Type { return c.byKeys(keywordDropRule, k) })
	strict("take/2", func(c *checker, k *call) *types.Type { return c.byKeys(keywordTakeRule, k) })
	strict("split/2", func(c *checker, k *call) *types.Type {
		return types.TupleOf(c.byKeys(keywordTakeRule, k), c.byKeys(keywordDropRule, k))
	})
	strict("validate!/2", func(c *checker, k *call) *types.Type { return c.byKeys(keywordValidateRule, k) })
	strict("validate/2", func(c *checker, k *call) *types.Type {
		return c.Union(types.TupleOf(atomOK, c.byKeys(keywordValidateRule, k)), types.TupleOf(atomError, types.NonEmptyListOf(types.Atom)))
	})
}

// onList makes a rule that gives up once its first argument is reported.
func onList(check func(*checker, *call) *types.Type, callbacks ...int) rule {
	return function(func(c *checker, k *call) *types.Type {
		if !c.requireFit(k.at(0), k.args[0], types.List) {
			c.unknownFunction(k)
			return types.Dynamic
		}
		return check(c, k)
	}, callbacks...)
}

// orNil returns an argument whose default is nil.
func (k *call) orNil(i int) *types.Type {
	if i < len(k.args) {
		return k.args[i]
	}
	return types.Nil
}

var keywordLists = types.ListOf(types.TupleOf(types.Atom, types.Term))

func (c *checker) keywords(k *call, i int) *types.Type {
	return c.proved(k.at(i), k.args[i], keywordLists)
}

func (c *checker) keywordGet(k *call, otherwise *types.Type) *types.Type {
	return c.Evaluate(keywordRule, k.args[0], k.args[1], otherwise)
}

func (c *checker) keywordValues(k *call) *types.Type {
	return c.TupleElement(c.Intersect(c.ListItems(k.args[0]), types.TupleOf(c.Upper(k.args[1]), types.Term)), 1)
}

func (c *checker) keywordFetchBang(k *call) *types.Type {
	if c.Strict && !c.requireKey(k.keyed(), c.Evaluate(toMapRule, k.args[0]), k.args[1]) {
		return types.Dynamic
	}
	return alive(c.keywordGet(k, types.None))
}

func (c *checker) keywordPut(k *call, value *types.Type) *types.Type {
	return c.Evaluate(keywordMergeRule, k.args[0], c.keywordEntry(k, value))
}

func (c *checker) keywordPutNew(k *call, value *types.Type) *types.Type {
	return c.Evaluate(keywordMergeRule, c.keywordEntry(k, value), k.args[0])
}

func (c *checker) keywordEntry(k *call, value *types.Type) *types.Type {
	return types.Cons(types.TupleOf(c.proved(k.at(1), k.args[1], types.Atom), value), types.EmptyList)
}

func (c *checker) keywordDelete(k *call) *types.Type {
	return c.Evaluate(keywordDropRule, k.args[0], types.Cons(k.args[1], types.EmptyList))
}

func (c *checker) byKeys(r *kinds.Rule, k *call) *types.Type {
	return c.Evaluate(r, c.keywords(k, 0), c.proved(k.at(1), k.args[1], types.List))
}

var (
	keywordRule = &kinds.Rule{Name: "keyword", Waits: 1, Ground: func(c *kinds.Context, list *types.Type, rest []*types.Type) *types.Type {
		value, missing := c.ReadKeyword(list, rest[0])
		if missing {
			return c.Join(value, rest[1])
		}
		return value
	}}
	keywordFetchRule = &kinds.Rule{Name: "keyword fetch", Waits: 1, Builds: true, Ground: func(c *kinds.Context, list *types.Type, rest []*types.Type) *types.Type {
		value, missing := c.ReadKeyword(list, rest[0])
		if missing {
			return c.Union(types.TupleOf(atomOK, value), atomError)
		}
		return types.TupleOf(atomOK, value)
	}}
	keywordMergeRule    = &kinds.Rule{Name: "keyword merge", Waits: 1, Builds: true, Ground: groundKeywordMerge}
	keywordDropRule     = &kinds.Rule{Name: "keyword drop", Waits: 1, Builds: true, Ground: groundKeywordDrop}
	keywordTakeRule     = &kinds.Rule{Name: "keyword take", Waits: 1, Builds: true, Ground: groundKeywordTake}
	keywordValidateRule = &kinds.Rule{Name: "keyword validate", Waits: 1, Builds: true, Ground: groundKeywordValidate}
)

// maxCertainKeywords bounds the negations in a keyword list's type.
const maxCertainKeywords = 32

// keywordList returns the lists of those entries that have each of the keys.
func keywordList(c *kinds.Context, entries *types.Type, certain []types.Key) *types.Type {
	slices.Sort(certain)
	list := types.ListOf(entries)
	for _, key := range slices.Compact(certain[:min(len(certain), maxCertainKeywords)]) {
		list = c.Difference(list, types.KeywordsLacking(key))
	}
	return list
}

func entriesFor(c *kinds.Context, keys []types.Key) *types.Type {
	all := make([]*types.Type, len(keys))
	for i, key := range keys {
		all[i] = key.Type()
	}
	return types.TupleOf(c.UnionAll(all), types.Term)
}

func certainKeywords(c *kinds.Context, list *types.Type) []types.Key {
	return c.CertainKeywords(c.Upper(list))
}

func groundKeywordMerge(c *kinds.Context, left *types.Type, rest []*types.Type) *types.Type {
	replaced := certainKeywords(c, rest[0])
	entries := c.Join(c.Difference(c.Elements(left), entriesFor(c, replaced)), c.ListItems(rest[0]))
	return keywordList(c, entries, append(certainKeywords(c, left), replaced...))
}

func groundKeywordDrop(c *kinds.Context, list *types.Type, rest []*types.Type) *types.Type {
	entries, dropped := c.Elements(list), c.ListItems(rest[0])
	if keys, known := listedKeys(rest[0]); known {
		entries = c.Difference(entries, entriesFor(c, keys))
	}
	return keywordList(c, entries, slices.DeleteFunc(certainKeywords(c, list), func(key types.Key) bool { return c.Overlaps(key.Type(), dropped) }))
}

func groundKeywordTake(c *kinds.Context, list *types.Type, rest []*types.Type) *types.Type {
	keys, known := listedKeys(rest[0])
	certain := slices.DeleteFunc(certainKeywords(c, list), func(key types.Key) bool { return !known || !slices.Contains(keys, key) })
	return keywordList(c, c.Intersect(c.Elements(list), types.TupleOf(c.Upper(c.ListItems(rest[0])), types.Term)), certain)
}

// groundKeywordValidate keeps the keys that are allowed, and adds the defaults of those that may be missing.
func groundKeywordValidate(c *kinds.Context, list *types.Type, rest []*types.Type) *types.Type {
	allowed, given := c.ListItems(rest[0]), certainKeywords(c, list)
	defaults := c.Intersect(allowed, pair)
	keys := c.Union(c.Intersect(c.Upper(allowed), types.Atom), c.Upper(c.TupleElement(defaults, 0)))
	entries := c.Join(c.Intersect(c.Elements(list), types.TupleOf(keys, types.Term)), c.Difference(defaults, entriesFor(c, given)))
	return keywordList(c, entries, append(given, certainKeywords(c, rest[0])...))
}

// withKeywords gives a map that was made of a list the value of each key that the list names,
// and the keys that it certainly has.
func withKeywords(c *kinds.Context, m, list *types.Type) *types.Type {
	entries, certain := c.Elements(list), c.CertainKeywords(list)
	named := slices.Clone(certain)
	for _, entry := range c.Tuples(entries.Static()) {
		if len(entry.Elems) == 2 {
			keys, _ := entry.Elems[0].Keys()
			named = append(named, keys...)
		}
	}
	slices.Sort(named)
	if named = slices.Compact(named); len(named) > maxCertainKeywords || m.Record() == nil || kinds.Undecided(c.TupleElement(entries, 0)) {
		return m
	}
	fields := make([]types.Field, len(named))
	for i, key := range named {
		own, _ := m.Record().Field(key)
		value := c.TupleElement(c.Intersect(entries, types.TupleOf(key.Type(), types.Term)), 1)
		fields[i] = types.Field{Key: key, Type: value, Optional: !slices.Contains(certain, key), Origins: own.Origins}
	}
	return types.MapOf(types.MapSpec{Base: m.Record(), Fields: fields})
}
