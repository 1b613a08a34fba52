package kinds

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// binding gives values to variables, and computes the symbols that waited for them.
type binding struct {
	context   *Context
	variables []*types.Symbol
	values    []*types.Type
	outer     *binding
	// other, if set and if it gives a type, decides a symbol before anything else.
	other func(*types.Symbol) *types.Type
	// closure, if set, replaces each closure that mentions a variable.
	closure func(*Scheme) types.Callable
	// unnamed drops the names of the types that change.
	unnamed bool

	substitution *types.Substitution
	computed     map[uint64]*types.Type
}

func (c *Context) bind(variables []*types.Symbol, values []*types.Type, outer *binding) *binding {
	return &binding{context: c, variables: variables, values: values, outer: outer}
}

func (b *binding) apply(t *types.Type) *types.Type {
	if t.Symbols() == 0 {
		return t
	}
	if b.substitution == nil {
		b.substitution = b.context.NewSubstitution(b.symbol)
		b.substitution.Owner, b.substitution.Unnamed = b, b.unnamed
	}
	return b.substitution.Apply(t)
}

func (b *binding) applyAll(all []*types.Type) []*types.Type {
	applied := make([]*types.Type, len(all))
	for i, t := range all {
		applied[i] = b.apply(t)
	}
	return applied
}

// symbol returns the value of a symbol, or nil for a variable that is not bound.
func (b *binding) symbol(symbol *types.Symbol) *types.Type {
	if b.other != nil {
		if t := b.other(symbol); t != nil {
			return t
		}
	}
	if _, ok := symbol.Meaning.(*variable); ok {
		if i := indexOf(b.variables, symbol); i >= 0 {
			return b.values[i]
		}
		if b.outer != nil {
			return b.outer.symbol(symbol)
		}
		return nil
	}
	if t, ok := b.computed[symbol.Hash]; ok {
		return t
	}
	t := b.compute(symbol)
	b.remember(symbol, t)
	return t
}

func (b *binding) remember(symbol *types.Symbol, t *types.Type) {
	if b.computed == nil {
		b.computed = map[uint64]*types.Type{}
	}
	b.computed[symbol.Hash] = t
}

// compute evaluates a postponed symbol in silence: its needs are checked apart.
func (b *binding) compute(symbol *types.Symbol) (result *types.Type) {
	c := b.context
	c.Spend(1)
	state := c.descend()
	c.Muted = true
	switch meaning := symbol.Meaning.(type) {
	case *operation:
		args := b.applyAll(meaning.args)
		result = c.Evaluate(meaning.rule, args[0], args[1:]...)
	case *patch:
		result = b.apply(meaning.base)
		for _, e := range meaning.edits {
			e.value = b.apply(e.value)
			result = c.edited(result, e)
		}
	}
	c.State = state
	return result
}

// descend counts one more level of nesting, and returns the state to restore.
func (c *Context) descend() State {
	state := c.State
	if c.depth++; c.depth > maxCallDepth {
		panic(types.ErrTooComplex)
	}
	return state
}

// postponed returns the subject of a need. A call stays uncomputed, since its
// own needs are yet to be checked.
func (b *binding) postponed(n need) *types.Type {
	if n.kind != needCall {
		return b.apply(n.subject)
	}
	return types.SymbolType(callSymbol(b.applyAll(parts(n.subject.Lines()[0].Symbol))))
}

// condition substitutes in g and puts the result on top of base. It reports
// false if the condition cannot hold.
func (b *binding) condition(g, base *condition) (*condition, bool) {
	if g == nil {
		return base, true
	}
	base, holds := b.condition(g.outer, base)
	if !holds {
		return nil, false
	}
	t := b.apply(g.inhabited)
	if b.context.IsEmpty(t) {
		return nil, false
	}
	if Undecided(t) {
		base = &condition{t, base, names.Mix(base.key(), t.Hash())}
	}
	return base, true
}

// Erase replaces everything that waits for arguments by dynamic.
func (c *Context) Erase(t *types.Type) *types.Type {
	if !Undecided(t) {
		return t
	}
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		if _, ok := symbol.Meaning.(*variable); ok && symbol.Flags&types.Flexible != 0 {
			return types.DynamicOf(symbol.Upper)
		}
		if !c.Strict && symbol.Size > maxGradualSize {
			return types.Dynamic
		}
		return nil
	}
	return b.apply(t)
}

// Bounded gives up the variables of a large type in gradual code. A pipeline of calls
// whose results mention their argument twice would double it at every step.
func (c *Context) Bounded(t *types.Type) *types.Type {
	if !c.Strict && t.Symbols() != 0 && t.Size() > maxGradualSize {
		return c.Erase(t)
	}
	return t
}
