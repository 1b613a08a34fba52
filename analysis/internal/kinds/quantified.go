package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// quantified is a function type with bounded variables: T when a, r <: U.
type quantified struct {
	variables []*types.Symbol
	body      *types.Type
	arrows    []types.Arrow
	// free are the outer variables that the body and the bounds mention.
	free []*types.Symbol
	// unsettled says that a call of it has been postponed, because its variables found no values.
	unsettled bool
}

// Quantify returns `body when variables`.
func Quantify(variables []*types.Symbol, body *types.Type) *types.Type {
	t, _ := QuantifyExactly(variables, body)
	return t
}

// QuantifyExactly also says whether the result is no larger than what was asked for.
func QuantifyExactly(variables []*types.Symbol, body *types.Type) (t *types.Type, exact bool) {
	if body.Symbols() == 0 {
		return body, true
	}
	return NewContext().quantify(variables, body)
}

// quantify moves a quantifier inward until it stands at a function. Any other
// value that has a type for every variable has it for none.
func (c *Context) quantify(variables []*types.Symbol, body *types.Type) (t *types.Type, exact bool) {
	if c.Spend(1); firstMentioned(variables, body) < 0 {
		return body, true
	}
	exact = true
	inward := func(part *types.Type) *types.Type {
		part, partExact := c.quantify(variables, part)
		exact = exact && partExact
		return part
	}
	if moved := c.quantifyMember(variables, body, inward); moved != nil {
		return moved, exact
	}
	var members []*types.Type
	for _, kind := range []*types.Type{types.Function, types.Map, types.Tuple, types.AnyCons} {
		member := c.Intersect(body.Static(), kind)
		if moved := c.quantifyMember(variables, member, inward); moved != nil {
			members, body = append(members, moved), c.Without(body, kind)
		}
	}
	// No value is of two kinds, so the quantifier distributes over such a union.
	nothing := c.bind(variables, slices.Repeat([]*types.Type{types.None}, len(variables)), nil)
	return c.Union(c.UnionAll(members), nothing.apply(body)), exact && firstMentioned(variables, body.Static()) < 0
}

// quantifyMember returns nil unless t is one function or one product.
func (c *Context) quantifyMember(variables []*types.Symbol, t *types.Type, inward func(*types.Type) *types.Type) *types.Type {
	if firstMentioned(variables, t) < 0 {
		return nil
	}
	if arrows := t.Arrows(); arrows != nil {
		return quantifyArrows(variables, t, arrows)
	}
	return t.MapParts(inward)
}

func quantifyArrows(variables []*types.Symbol, body *types.Type, arrows []types.Arrow) *types.Type {
	if len(arrows) == 1 {
		if inner, ok := arrows[0].Callable.(*quantified); ok {
			return types.Closure(newQuantified(slices.Concat(variables, inner.variables), inner.body, inner.arrows))
		}
	}
	if slices.ContainsFunc(arrows, func(arrow types.Arrow) bool { return arrow.Callable != nil }) {
		return nil
	}
	return types.Closure(newQuantified(variables, body, arrows))
}

func newQuantified(variables []*types.Symbol, body *types.Type, arrows []types.Arrow) *quantified {
	q := &quantified{variables: variables, body: body, arrows: arrows}
	eachVariable(func(symbol *types.Symbol) {
		if indexOf(variables, symbol) < 0 {
			q.free = append(q.free, symbol)
		}
	}, q.mentions()...)
	return q
}

// mentions returns the body and the bounds.
func (q *quantified) mentions() []*types.Type {
	all := []*types.Type{q.body}
	for _, v := range q.variables {
		all = append(all, v.Upper)
	}
	return all
}

func (q *quantified) Arity() int                 { return len(q.arrows[0].Params) }
func (q *quantified) Size() int                  { return q.body.Size() }
func (q *quantified) Symbols() types.SymbolFlags { return flagsOf(q.free) }

func flagsOf(symbols []*types.Symbol) (flags types.SymbolFlags) {
	for _, symbol := range symbols {
		flags |= symbol.Flags
	}
	return flags
}

func (q *quantified) Hash() uint64 {
	hash := q.body.Hash()
	if q.unsettled {
		hash = ^hash
	}
	for _, v := range q.variables {
		hash = names.Mix(hash, v.Upper.Hash())
	}
	return hash
}

// Substitute implements types.Callable. The variables get identities that follow
// from the values of the outer ones, since their bounds may change with those.
func (q *quantified) Substitute(s *types.Substitution) types.Callable {
	outer, salt := s.Owner.(*binding), uint64(0)
	for _, free := range q.free {
		if value := outer.symbol(free); value != nil && value.Hash() != types.SymbolType(free).Hash() {
			salt = names.Mix(salt, names.Mix(free.Hash, value.Hash()))
		}
	}
	if salt == 0 {
		return q
	}
	return q.renamed(outer, salt)
}

// renamed returns q with new variables, and with the outer ones bound.
func (q *quantified) renamed(outer *binding, salt uint64) *quantified {
	c := outer.context
	variables, b := make([]*types.Symbol, len(q.variables)), c.bind(nil, nil, outer)
	// Bounds mention one another in any order. Within its own, a variable has none.
	b.other = func(symbol *types.Symbol) *types.Type {
		i := indexOf(q.variables, symbol)
		if i < 0 {
			return nil
		}
		if old := q.variables[i]; variables[i] == nil {
			name, identity := old.Meaning.(*variable).name, names.Mix(old.Hash, salt)
			variables[i] = Rigid(name, identity, nil)
			inBound := c.bind(nil, nil, b)
			variables[i] = Rigid(name, identity, inBound.apply(old.Upper))
		}
		return types.SymbolType(variables[i])
	}
	for _, v := range q.variables {
		b.symbol(v)
	}
	arrows := make([]types.Arrow, len(q.arrows))
	for i, arrow := range q.arrows {
		arrows[i] = types.Arrow{Params: b.applyAll(arrow.Params), Result: b.apply(arrow.Result)}
	}
	return newQuantified(variables, b.apply(q.body), arrows)
}

// opened returns q with variables that no other type mentions. What holds of
// them holds of every instance.
func (c *Context) opened(q *quantified, outer *binding) *quantified {
	if outer == nil {
		outer = c.bind(nil, nil, nil)
	}
	return q.renamed(outer, c.nextIdentity())
}

// promote replaces variables by their bounds, so that they do not leave their quantifier.
func (c *Context) promote(variables []*types.Symbol, t *types.Type) *types.Type {
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		if indexOf(variables, symbol) < 0 {
			return nil
		}
		return b.apply(symbol.Upper)
	}
	return b.apply(t)
}
