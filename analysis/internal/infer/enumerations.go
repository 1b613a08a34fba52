package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What is known of Enum, Stream and List beyond their signatures.

// enumerable returns the list that Enum sees in a value.
func (c *checker) enumerable(t *types.Type) *types.Type {
	if t.IsDynamic() || t.Static() == t && c.Subtype(t, types.List) && t.Basis() == nil {
		return t
	}
	items := c.Enumerate(t)
	if items.IsNone() && !c.Overlaps(t, accessible) {
		return t
	}
	return types.ListOf(items)
}

var (
	// pickers choose among the elements of a collection.
	pickers = names.Words("filter reject find at fetch fetch! first last split_with split_while take_while drop_while min_by max_by")
	// predicates has those that keep the elements for which their last argument has a truth.
	predicates = names.ByWord(map[string]bool{"filter find take_while": true, "reject": false})
	// splitters sort the elements by a predicate, and give both parts.
	splitters = names.Words("split_with split_while")
)

// pick returns the arguments of a call with a collection that has only what the call may keep.
func (c *checker) pick(fn *declare.Function, k *call, args []*types.Type, callbacks []kinds.Callback) []*types.Type {
	if !pickers[fn.Name] || !isStandard(fn.Module.Name) || len(args) == 0 || args[0].IsDynamic() && !c.Strict {
		return args
	}
	items, last := c.Picked(c.ListItems(args[0])), len(args)-1
	kept := items
	truth, filters := predicates[fn.Name]
	if filters && k.nodes.Len() == len(args) {
		kept = c.passing(k.at(last), items, truth)
	}
	if c.Strict && (kept == items || callbacks == nil || callbacks[last] == nil) {
		return args
	}
	if !c.Strict && (filters || splitters[fn.Name]) && c.Overlaps(kept.Static(), types.Nil) && !c.Subtype(kept, types.Nil) {
		// A predicate that we cannot read may well have taken the nils out.
		kept = c.Join(c.Subtract(kept, types.Nil), types.DynamicOf(types.Nil))
	}
	if kept != items && callbacks != nil && callbacks[last] != nil {
		// The predicate itself sees every element.
		predicate := callbacks[last]
		callbacks[last] = func([]*types.Type) *types.Type { return predicate([]*types.Type{items}) }
	}
	args = slices.Clone(args)
	args[0] = types.ListOf(kept)
	return args
}

// isNonEmpty reports whether the collection at n certainly has an element.
func (c *checker) isNonEmpty(n syntax.Node, t *types.Type) bool {
	for n.Kind() == syntax.Block && n.Len() == 1 {
		n = n.At(0)
	}
	if record := t.Record(); record != nil {
		_, isStruct := record.Struct()
		// A range without a step counts up or down.
		return n.IsOp(syntax.OpRange) || !isStruct && slices.ContainsFunc(record.Fields(), func(f types.Field) bool { return !f.Optional })
	}
	return !t.IsNone() && c.Subtype(c.Upper(t), types.AnyCons)
}
