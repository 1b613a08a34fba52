package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What gradual code knows of Enum, Stream and List beyond their signatures.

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

	// moduleNonEmpty has the signatures for a collection that is not empty.
	moduleNonEmpty = names.Of("non_empty")
)

// pick returns the arguments of a call with a collection that has only what the call may keep.
func (c *checker) pick(fn *declare.Function, k *call, args []*types.Type, callbacks []kinds.Callback) []*types.Type {
	if c.Strict || !pickers[fn.Name] || !isStandard(fn.Module.Name) || len(args) == 0 || args[0].IsDynamic() {
		return args
	}
	items, last := c.Picked(c.ListItems(args[0])), len(args)-1
	kept := items
	truth, filters := predicates[fn.Name]
	if filters && k.nodes.Len() == len(args) {
		kept = c.passing(k.at(last), items, truth)
	}
	if (filters || splitters[fn.Name]) && c.Overlaps(kept.Static(), types.Nil) && !c.Subtype(kept, types.Nil) {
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

// passing returns the items for which a predicate that is written in place has a truth.
func (c *checker) passing(predicate syntax.Node, items *types.Type, truth bool) *types.Type {
	if lambdaArity(predicate) != 1 || items.IsNone() || items.IsDynamic() {
		return items
	}
	start, trace := c.here(), c.trace
	c.Muted, c.trace, c.dead = true, nil, false
	kept, name := items, captureName(1)
	switch arms := armsIn(predicate); {
	case predicate.Kind() == syntax.FunctionRef:
		if kind := typeTests[predicate.Name()]; kind != nil && c.referenced(predicate).Module == moduleKernel {
			if kept = c.Subtract(items, kind); truth {
				kept = c.Intersect(items, kind)
			}
		}
	case predicate.Kind() == syntax.Capture:
		c.env = &variable{name: name, binding: predicate, t: items, outer: c.env}
		c.assume(predicate.At(0), truth)
		kept = c.env.find(name).t
	default:
		kept = c.passingArms(arms, items, truth)
	}
	c.goTo(start)
	c.trace = trace
	return alive(kept)
}

func (c *checker) passingArms(arms []arm, items *types.Type, truth bool) *types.Type {
	start, kept, remaining := c.here(), types.None, kinds.NewRemaining([]*types.Type{items})
	for _, a := range arms {
		if a.patterns.Len() != 1 {
			return items
		}
		c.goTo(start)
		head := c.head(a.patterns, a.guard)
		met, reached := c.Meet(remaining, head)
		remaining = c.Take(remaining, head)
		statements := syntax.Statements(a.body)
		if !reached || len(statements) != 1 {
			if reached {
				kept = c.Join(kept, met[0])
			}
			continue
		}
		c.bindAll(a.patterns, met)
		if answer := c.constant(statements[0]); answer == nil || !c.IsEmpty(c.withTruth(answer, truth)) {
			c.assume(statements[0], truth)
			kept = c.Join(kept, c.asNarrowed(a.patterns.At(0), met[0]))
		}
	}
	return kept
}

// asNarrowed returns the value that a pattern matched, with what its variables have learnt since.
func (c *checker) asNarrowed(pattern syntax.Node, t *types.Type) *types.Type {
	switch v := c.variableAt(pattern); {
	case v != nil && v.binding == pattern:
		return v.t
	case pattern.Kind() != syntax.Tuple:
		return t
	}
	elements := make([]*types.Type, pattern.Len())
	for i := range elements {
		elements[i] = c.asNarrowed(pattern.At(i), c.TupleElement(t, i))
	}
	return types.TupleOf(elements...)
}

// forNonEmpty returns a signature without the result for an empty collection, if the argument is none.
func (c *checker) forNonEmpty(fn *declare.Function, declared *resolve.Declared, k *call) *resolve.Declared {
	if c.Strict || len(k.args) == 0 || k.args[0] == nil || !isStandard(fn.Module.Name) {
		return declared
	}
	if twin := prelude.Module(moduleNonEmpty).Function(fn.Name, fn.Arity); twin != nil && c.isNonEmpty(k.at(0), k.args[0]) {
		return c.view.Declared(twin)
	}
	return declared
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
