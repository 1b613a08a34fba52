package kinds

import (
	"strconv"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// The projections of tuples, lists and enumerables, for types that may be
// symbolic or dynamic.

var elementRule, headRule, tailRule, itemsRule, enumerateRule *Rule

func init() {
	elementRule = &Rule{Name: "element", Ground: func(c *Context, t *types.Type, rest []*types.Type) *types.Type {
		return c.Element(t, position(rest[0]))
	}}
	headRule = &Rule{Name: "head", Ground: func(c *Context, t *types.Type, _ []*types.Type) *types.Type { return c.Head(t) }}
	tailRule = &Rule{Name: "tail", Ground: func(c *Context, t *types.Type, _ []*types.Type) *types.Type { return c.Tail(t) }}
	itemsRule = &Rule{Name: "items", Ground: func(c *Context, t *types.Type, _ []*types.Type) *types.Type { return c.Elements(t) }}
	enumerateRule = &Rule{Name: "enumerate", Ground: groundEnumerate, Keeps: ListsEntries}
}

// smallPositions spares the commonest tuple positions a trip through text.
var smallPositions = func() (all [8]*types.Type) {
	for i := range all {
		all[i] = positionType(i)
	}
	return all
}()

func positionType(i int) *types.Type { return types.IntegerKey(names.Of(strconv.Itoa(i))).Type() }

func position(t *types.Type) int {
	for i, small := range smallPositions {
		if t == small {
			return i
		}
	}
	key, _ := t.Singleton()
	i, _ := strconv.Atoi(key.Name().String())
	return i
}

// TupleElement returns what the tuples of t hold at a position.
func (c *Context) TupleElement(t *types.Type, i int) *types.Type {
	switch {
	case t.IsDynamic():
		return t
	case t.Static() == t:
		return c.Element(t, i)
	case i < len(smallPositions):
		return c.Evaluate(elementRule, t, smallPositions[i])
	}
	return c.Evaluate(elementRule, t, positionType(i))
}

// ListHead returns the first elements of the lists of t.
func (c *Context) ListHead(t *types.Type) *types.Type { return c.project(headRule, t) }

// ListTail returns the tails of the lists of t.
func (c *Context) ListTail(t *types.Type) *types.Type { return c.project(tailRule, t) }

// ListItems returns all the elements of the lists of t.
func (c *Context) ListItems(t *types.Type) *types.Type { return c.project(itemsRule, t) }

// Elements is the algebra's, except that strict code keeps the elements of a
// symbolic tail, as in [head | tail], where the algebra only has their bound.
func (c *Context) Elements(t *types.Type) *types.Type {
	if t = t.Static(); !c.Strict || t.Symbols() == 0 {
		return c.Algebra.Elements(t)
	}
	heads, _ := c.Spine(t, func(tail *types.Type) *types.Type { return c.ListItems(c.UnknownMembers(tail)) })
	return c.JoinAll(heads)
}

// Enumerate returns what Enum finds in t.
func (c *Context) Enumerate(t *types.Type) *types.Type { return c.project(enumerateRule, t) }

func (c *Context) project(rule *Rule, t *types.Type) *types.Type {
	if t.IsDynamic() {
		return t
	}
	return c.Evaluate(rule, t)
}

var (
	rangeModule      = names.Module("Range")
	dateRangeModule  = names.Module("Date.Range")
	fileStreamModule = names.Module("File.Stream")
	rangeFirst       = types.AtomKey(names.Of("first"))
	rangeLast        = types.AtomKey(names.Of("last"))
	streamModule     = names.Module("Stream")
	setModule        = names.Module("MapSet")
	setMembers       = types.AtomKey(names.Of("map"))
	streamSource     = types.AtomKey(names.Of("enum"))
)

func groundEnumerate(c *Context, t *types.Type, _ []*types.Type) *types.Type {
	items := c.SomeOf(c.Elements(t))
	if c.Overlaps(t, types.Function) {
		items = c.Join(items, c.itemsOfFunctions(t))
	}
	for _, record := range c.Records(t) {
		items = c.Join(items, c.enumerateRecord(record))
	}
	return items
}

func (c *Context) enumerateRecord(record *types.Record) *types.Type {
	switch module, isStruct := record.Struct(); {
	case module == rangeModule:
		return c.itemsOfRange(record)
	case module == dateRangeModule:
		first, _ := record.Field(rangeFirst)
		return first.Type
	case module == fileStreamModule && c.Strict:
		return types.Binary
	case module == streamModule:
		source, _ := record.Field(streamSource)
		return c.ListItems(source.Type)
	case module == setModule:
		if members, _ := record.Field(setMembers); members.Type.Record() != nil {
			return members.Type.Record().Rest()
		}
		return types.Dynamic
	case record.Basis().Is(types.Placeholder):
		return types.None
	case isStruct:
		return types.Dynamic
	}
	if tag, _ := record.Field(types.StructKey); !tag.Optional || (record.Rest() == types.Term || record.Rest().IsDynamic()) && !c.Strict {
		// It may be any struct, and enumerate anything.
		return types.Dynamic
	}
	return c.Entries(record)
}

// itemsOfRange lie between its limits, whichever way it goes.
func (c *Context) itemsOfRange(record *types.Record) *types.Type {
	first, _ := record.Field(rangeFirst)
	last, _ := record.Field(rangeLast)
	if !c.Strict {
		return types.Integer
	}
	return c.Arithmetic(Between, c.Intersect(first.Type, types.Integer), c.Intersect(last.Type, types.Integer))
}

// itemsOfFunctions returns what lazy enumerables hand to the reducer, their second argument.
func (c *Context) itemsOfFunctions(t *types.Type) *types.Type {
	items := types.None
	for _, arrows := range c.Functions(t) {
		if len(arrows) != 1 || len(arrows[0].Params) != 2 {
			return types.Dynamic
		}
		reducer, ok := c.plainArrow(arrows[0].Params[1])
		if !ok || len(reducer.Params) != 2 {
			return types.Dynamic
		}
		items = c.Join(items, reducer.Params[0])
	}
	return items
}

// Entries returns the {key, value} tuples of a record.
func (c *Context) Entries(record *types.Record) *types.Type {
	var entries []*types.Type
	for _, field := range record.Fields() {
		if !field.Type.IsNone() {
			entries = append(entries, types.TupleOf(types.Literal(field.Key, field.Origins), field.Type))
		}
	}
	for _, domain := range record.Domains() {
		if !domain.Type.IsNone() {
			entries = append(entries, types.TupleOf(domain.Keys, domain.Type))
		}
	}
	if rest := record.Rest(); !rest.IsNone() {
		keys := types.Term
		if !c.Strict || rest.DynamicBound() != nil {
			keys = types.Dynamic
		}
		entries = append(entries, types.TupleOf(keys, rest))
	}
	return types.Rebase(c.JoinAll(entries), record.Basis())
}
