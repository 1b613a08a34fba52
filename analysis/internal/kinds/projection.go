package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// A projection is a symbol that reads one part of another, such as r.x. What is
// known of the part says something of the whole, and the other way round.

// projection returns the line of which a symbol reads a part.
func projection(symbol *types.Symbol) (op *operation, whole types.Line, ok bool) {
	op, ok = symbol.Meaning.(*operation)
	if !ok {
		return nil, whole, false
	}
	subject := op.args[0]
	if len(subject.Lines()) != 1 || !subject.Static().IsNone() || subject.DynamicBound() != nil {
		return nil, whole, false
	}
	switch op.rule {
	case fieldRule:
		_, ok = op.args[1].Singleton()
		ok = ok || op.args[1] == types.Term
	case elementRule, headRule, tailRule, itemsRule:
	default:
		ok = false
	}
	return op, subject.Lines()[0], ok
}

// withPart returns the values that have the part which a projection reads, within a type.
func withPart(op *operation, part *types.Type) *types.Type {
	switch op.rule {
	case fieldRule:
		if key, single := op.args[1].Singleton(); single {
			return types.Having(key, part)
		}
		return types.MapOf(types.MapSpec{Rest: part})
	case elementRule:
		return types.OpenTupleOf(append(slices.Repeat([]*types.Type{types.Term}, position(op.args[1])), part)...)
	case headRule:
		return types.Cons(part, types.Term)
	case tailRule:
		return types.Cons(types.Term, part)
	}
	return types.NonEmptyListOf(part)
}

// yielding returns the values in which a projection finds nothing outside a type.
func (c *Context) yielding(op *operation, part *types.Type) *types.Type {
	if part == types.Term {
		return part
	}
	return c.Union(withPart(op, part), c.Negate(withPart(op, types.Term)))
}

// Exposes says that r is within %<x: r.x, ...>, for each part of r that the types
// mention. It is the half of Cardelli and Mitchell's TE9 that holds for unions.
func (h hooks) Exposes(symbol *types.Symbol, mentions []*types.Type) (facts []*types.Type) {
	eachSymbol(func(part *types.Symbol) {
		if op, whole, ok := projection(part); ok && whole.Symbol.Hash == symbol.Hash && whole.Within.Symbols() == 0 {
			facts = append(facts, h.Union(h.yielding(op, types.SymbolType(part)), h.Negate(h.Upper(whole.Within))))
		}
	}, mentions...)
	return facts
}
