package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/types"
)

// The functions of Map that are no operator of the papers, as rules that wait
// for their arguments.
var (
	getRule       = &kinds.Rule{Name: "get", Waits: 1, Ground: groundGet}
	fetchRule     = &kinds.Rule{Name: "fetch", Waits: 1, Builds: true, Ground: groundFetch}
	putNewRule    = &kinds.Rule{Name: "put_new", Waits: 1, Builds: true, Ground: groundPutNew, Keeps: kinds.AddsKey}
	replaceRule   = &kinds.Rule{Name: "replace", Waits: 1, Builds: true, Ground: groundReplace, Keeps: kinds.AddsNoKey}
	takeRule      = &kinds.Rule{Name: "take", Waits: 1, Builds: true, Ground: groundTake, Keeps: kinds.AddsNoKey}
	dropRule      = &kinds.Rule{Name: "drop", Waits: 1, Builds: true, Ground: groundDrop, Keeps: kinds.AddsNoKey}
	entriesRule   = &kinds.Rule{Name: "entries", Ground: groundEntries, Keeps: kinds.ListsEntries}
	someKeysRule  = &kinds.Rule{Name: "some keys", Builds: true, Ground: groundSomeKeys, Keeps: kinds.AddsNoKey}
	anyValuesRule = &kinds.Rule{Name: "any values", Builds: true, Ground: groundAnyValues}
	toMapRule     = &kinds.Rule{Name: "to map", Builds: true, Ground: groundToMap, Keeps: kinds.Keeps(enumeratedKeys)}
)

func groundGet(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	value, missing := c.Read(m, rest[0])
	switch {
	case !missing:
		return value
	case value.IsNone() && m.Basis() != nil:
		// That the key is never there is only the word of a typespec, or of a default.
		return c.RebaseAll(rest[1], m.Basis())
	case rest[1] == types.Nil:
		return c.OrNil(value)
	}
	return c.Join(value, rest[1])
}

func groundFetch(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	value, missing := c.Read(m, rest[0])
	if missing || c.Strict && rest[0].DynamicBound() != nil {
		return c.Union(types.TupleOf(atomOK, value), atomError)
	}
	return types.TupleOf(atomOK, value)
}

// byPresence splits maps into those that may have a key and those that may lack it.
func byPresence(c *kinds.Context, m, key *types.Type) (having, lacking *types.Type) {
	single, ok := key.Singleton()
	if m = c.Intersect(m, types.Map); !ok {
		return m, m
	}
	return c.Intersect(m, types.Having(single, types.Term)), c.Intersect(m, types.Lacking(single))
}

func groundPutNew(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	having, lacking := byPresence(c, m, rest[0])
	if _, single := rest[0].Singleton(); !single && !c.Strict {
		return c.Override(m, rest[0], rest[1])
	}
	return c.Join(having, c.Override(lacking, rest[0], rest[1]))
}

func groundReplace(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	having, lacking := byPresence(c, m, rest[0])
	return c.Join(lacking, c.Modify(having, rest[0], rest[1]))
}

// listedKeys returns the keys of a list that is known in full.
func listedKeys(list *types.Type) (keys []types.Key, known bool) {
	elements, known := list.Positions()
	for _, element := range elements {
		key, single := element.Singleton()
		if !single {
			return nil, false
		}
		keys = append(keys, key)
	}
	return keys, known
}

func groundTake(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	keys, known := listedKeys(rest[0])
	if !known {
		return groundSomeKeys(c, m, nil)
	}
	result := types.None
	for _, record := range c.Records(m) {
		var fields []types.Field
		for _, key := range keys {
			field, named := record.Field(key)
			if !named && !c.Strict && (record.Listed() || !field.Type.IsNone()) {
				// Nothing shows that the key is missing, so no report may say so.
				field.Type, field.Optional = types.Dynamic, false
			}
			if field.Key = key; !field.Type.IsNone() {
				fields = append(fields, field)
			}
		}
		result = c.Join(result, types.Rebase(closedMap(fields), record.Basis()))
	}
	return result
}

func groundDrop(c *kinds.Context, m *types.Type, rest []*types.Type) *types.Type {
	keys, known := listedKeys(rest[0])
	if !known {
		return groundSomeKeys(c, m, nil)
	}
	m = c.Intersect(m, types.Map)
	for _, key := range keys {
		m = c.Delete(m, key.Type())
	}
	return m
}

func groundEntries(c *kinds.Context, m *types.Type, _ []*types.Type) *types.Type {
	entries := types.None
	for _, record := range c.Records(m) {
		entries = c.Join(entries, c.Entries(record))
	}
	return entries
}

// eachField rebuilds the maps of m with their fields changed.
func eachField(c *kinds.Context, m *types.Type, change func(*types.MapSpec)) *types.Type {
	result := types.None
	for _, record := range c.Records(m) {
		spec := record.Spec()
		change(&spec)
		result = c.Join(result, types.MapOf(spec))
	}
	return result
}

// groundSomeKeys keeps any part of a map. Which part is no evidence of anything.
func groundSomeKeys(c *kinds.Context, m *types.Type, _ []*types.Type) *types.Type {
	part := eachField(c, m, func(spec *types.MapSpec) {
		for i := range spec.Fields {
			spec.Fields[i].Optional = true
		}
	})
	if c.Strict {
		return part
	}
	return types.DynamicOf(part)
}

func groundAnyValues(c *kinds.Context, m *types.Type, _ []*types.Type) *types.Type {
	return eachField(c, m, func(spec *types.MapSpec) {
		for i, field := range spec.Fields {
			if !field.Type.IsNone() && field.Key != types.StructKey {
				spec.Fields[i].Type = types.Dynamic
			}
		}
		for i := range spec.Domains {
			spec.Domains[i].Type = types.Dynamic
		}
		if spec.Rest != nil && !spec.Rest.IsNone() {
			spec.Rest = types.Dynamic
		}
	})
}

// enumeratedKeys returns the keys of the entries in the last argument.
func enumeratedKeys(c *kinds.Context, args []*types.Type) *types.Type {
	return c.TupleElement(c.Enumerate(args[len(args)-1]), 0)
}

// groundToMap is Map.new.
func groundToMap(c *kinds.Context, enumerable *types.Type, _ []*types.Type) *types.Type {
	if entries, fixed := fixedEntries(c, enumerable); fixed {
		return types.Rebase(closedMap(slices.Clone(entries)), enumerable.Basis())
	}
	if record := enumerable.Record(); record != nil && !c.Overlaps(enumerable, types.Struct) {
		return enumerable
	}
	items := c.Enumerate(enumerable)
	if c.Strict {
		m := c.Join(c.Evaluate(dictionaryRule, types.EmptyMap, c.TupleElement(items, 0), c.TupleElement(items, 1)), types.EmptyMap)
		if c.Subtype(enumerable, types.List) {
			return withKeywords(c, m, enumerable)
		}
		return m
	}
	keys := c.TupleElement(items, 0)
	return types.Rebase(dictionary(c, keys, c.TupleElement(items, 1)), keys.Basis())
}

// dictionary returns the maps with any number of such entries. In gradual code it
// names no key, since a key that a list may hold is no evidence of one that it may lack.
func dictionary(c *kinds.Context, keyType, values *types.Type) *types.Type {
	if keyType.IsNone() || values.IsNone() {
		return types.EmptyMap
	}
	domains, keys, _ := c.KeyDomains(c.Upper(keyType))
	if keyType.Static() != keyType || !c.Strict && len(keys) > 0 {
		return types.MapOf(types.MapSpec{Rest: values})
	}
	var spec types.MapSpec
	for _, domain := range domains {
		spec.Domains = append(spec.Domains, types.Domain{Keys: domain, Type: values})
	}
	for _, key := range keys {
		spec.Fields = append(spec.Fields, types.Field{Key: key, Type: values, Optional: true})
	}
	return types.MapOf(spec)
}
