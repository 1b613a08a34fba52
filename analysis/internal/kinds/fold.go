package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// A loop that wraps its value once more each time, as in %{next: acc}, has no
// finite type. Folding gives it a recursive one: whatever a path of keys leads
// to is merged with what the path leads to when it takes one of its keys again.
// A program has finitely many paths without a repeat, so folded types stop growing.

// place gathers the types at the end of one path.
type place struct {
	step, path uint64
	parent     *place
	children   map[uint64]*place
	members    []*types.Type
	// result is deferred while the place is being built, once a part refers back to it.
	result   *types.Type
	building bool
}

// The steps that are no key.
const (
	stepHead uint64 = iota
	stepTail
	stepItems
	stepOtherKeys
	stepElement
)

// fold returns a type that covers t and repeats where t's paths do.
func (c *Context) fold(t *types.Type) *types.Type {
	root := &place{path: t.Fingerprint()}
	c.gather(root, t)
	return c.folded(root)
}

// after returns the place that a step leads to.
func (p *place) after(step uint64) *place {
	for earlier := p; earlier.parent != nil; earlier = earlier.parent {
		if earlier.step == step {
			return earlier
		}
	}
	if p.children == nil {
		p.children = map[uint64]*place{}
	}
	if p.children[step] == nil {
		p.children[step] = &place{step: step, path: names.Mix(p.path, step), parent: p}
	}
	return p.children[step]
}

func (c *Context) gather(p *place, t *types.Type) {
	c.Spend(1 + len(p.members)/16)
	if slices.ContainsFunc(p.members, func(known *types.Type) bool { return known.Hash() == t.Hash() }) {
		return
	}
	state := c.descend()
	p.members = append(p.members, t)
	c.rebuilt(t, func(step uint64, part *types.Type) *types.Type {
		c.gather(p.after(step), part)
		return part
	})
	c.State = state
}

func (c *Context) folded(p *place) *types.Type {
	if p.building && p.result == nil {
		p.result = types.Deferred(p.path)
	}
	if p.result != nil {
		return p.result
	}
	state := c.descend()
	p.building = true
	var members []*types.Type
	for _, member := range p.members {
		members = append(members, c.rebuilt(member, func(step uint64, _ *types.Type) *types.Type { return c.folded(p.after(step)) })...)
	}
	body := c.UnionAll(members)
	if p.result != nil {
		types.Fill(p.result, body)
	} else {
		p.result = body
	}
	c.State = state
	return p.result
}

// rebuilt returns members that cover t, with the parts of its maps, tuples and
// lists replaced. Flat parts stay, so that tags do, and so do declared types.
func (c *Context) rebuilt(t *types.Type, replace func(step uint64, part *types.Type) *types.Type) []*types.Type {
	part := func(step uint64, part *types.Type) *types.Type {
		if part.Depth() == 0 || part == types.Term || part.Alias() != nil {
			return part
		}
		return replace(step, part)
	}
	static := t.Static()
	compound := c.UnionAll([]*types.Type{types.Map, types.Tuple, types.AnyCons})
	members := []*types.Type{c.UnknownMembers(t), c.Difference(static, compound)}
	for _, record := range c.Records(static) {
		spec := record.Spec()
		for i, field := range spec.Fields {
			spec.Fields[i].Type = part(uint64(field.Key), field.Type)
		}
		for i, domain := range spec.Domains {
			spec.Domains[i].Type = part(stepOtherKeys, domain.Type)
		}
		if spec.Rest != nil {
			spec.Rest = part(stepOtherKeys, spec.Rest)
		}
		members = append(members, types.MapOf(spec))
	}
	for _, tuple := range c.Tuples(static) {
		elements := make([]*types.Type, len(tuple.Elems))
		for i, element := range tuple.Elems {
			elements[i] = part(stepElement+uint64(i)+uint64(len(elements))<<32, element)
		}
		members = append(members, tupleOf(elements, tuple.Open))
	}
	switch lists := c.Intersect(static, types.AnyCons); {
	case lists.IsNone():
	case c.Subtype(lists, types.List):
		members = append(members, types.NonEmptyListOf(part(stepItems, c.Elements(lists))))
	default:
		members = append(members, types.Cons(part(stepHead, c.Head(lists)), part(stepTail, c.Tail(lists))))
	}
	return members
}

func tupleOf(elements []*types.Type, open bool) *types.Type {
	if open {
		return types.OpenTupleOf(elements...)
	}
	return types.TupleOf(elements...)
}

// UnknownMembers returns the dynamic and symbolic members of t.
func (c *Context) UnknownMembers(t *types.Type) *types.Type {
	members := types.None
	if bound := t.DynamicBound(); bound != nil {
		members = types.DynamicOf(bound)
	}
	for _, line := range t.Lines() {
		members = c.Union(members, c.lineType(line))
	}
	return members
}

const (
	// exactRounds is how often a loop's type grows before it is widened.
	exactRounds = 1
	// finiteRounds is how often it grows before it is folded.
	finiteRounds = 4
	// maxRounds is when a fixpoint is given up.
	maxRounds = 12
	// uncut is a depth for Widen that no type within the budget reaches.
	uncut = 1000
)

// widenForRound returns a supertype of t that is closer to a loop's fixpoint, and the
// coarser the more rounds have passed.
func (c *Context) widenForRound(t *types.Type, round int) *types.Type {
	switch {
	case round < exactRounds:
		return t
	case round < finiteRounds:
		return c.Widen(t, uncut)
	}
	return c.fold(c.Widen(c.withoutOperations(t), uncut))
}

// withoutOperations replaces what is computed from declared variables by its
// bound, since such symbols may nest without end.
func (c *Context) withoutOperations(t *types.Type) *types.Type {
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		if symbol.Flags&types.Flexible != 0 || symbol.Size == 1 {
			return types.SymbolType(symbol)
		}
		if keyedBy(symbol) != nil {
			return nil
		}
		return b.apply(symbol.Upper)
	}
	return b.apply(t)
}
