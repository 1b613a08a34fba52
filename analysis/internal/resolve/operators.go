package resolve

import (
	"fmt"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// operation elaborates a connective or an operator on map types, in an annotation.
func (e *elaborator) operation(f *frame, n syntax.Node) *types.Type {
	c := e.algebra()
	if n.IsOp(syntax.OpRange) {
		return e.integerRange(f, n)
	}
	operands := make([]*types.Type, n.Len())
	for i := range operands {
		operands[i] = e.elaborate(f, n.At(i))
	}
	e.operated = e.operated || n.Op() != syntax.OpOr
	switch n.Op() {
	case syntax.OpOr:
		return c.UnionAll(operands)
	case syntax.OpNot:
		if operands[0].Symbols() != 0 {
			e.approximated = "not is applied to a type with variables"
		}
		return c.Negate(operands[0])
	case syntax.OpAnd:
		result := operands[0]
		for _, operand := range operands[1:] {
			result = c.Intersect(result, operand)
		}
		return result
	default:
		return e.mapOperation(f, n, operands[0], operands[1])
	}
}

func (e *elaborator) mapOperation(f *frame, n syntax.Node, left, right *types.Type) *types.Type {
	c := e.algebra()
	c.Problems = c.Problems[:0]
	if !c.RequireMap(left) {
		return e.broken(f, n.At(0), "expected a map type, got %s", e.show(f, left))
	}
	switch {
	case n.Kind() == syntax.Index:
		return c.Lookup(left, right)
	case n.Kind() == syntax.Field:
		if !c.RequireKey(left, right) {
			return e.broken(f, n.At(1), "key %s %s undefined in %s", e.show(f, right), verb(c, "is", "may be"), e.show(f, left))
		}
		return c.Field(left, right)
	case n.Op() == syntax.OpMinus:
		return c.Restrict(left, right)
	case n.Op() == syntax.OpRetract:
		if key, single := right.Singleton(); single {
			return c.Forget(left, key)
		}
		return e.unlessDynamic(f, n.At(1), right, "~ takes one key, not %s")
	case !c.RequireMap(right):
		return e.broken(f, n.At(1), "expected a map type, got %s", e.show(f, right))
	case n.Op() == syntax.OpPlus:
		return e.extension(f, n, left, right)
	}
	return c.Concat(left, right)
}

// extension is concatenation, where the left side lacks every key of the right.
func (e *elaborator) extension(f *frame, n syntax.Node, left, right *types.Type) *types.Type {
	c := e.algebra()
	for _, record := range c.Records(c.Upper(right)) {
		if !record.Rest().IsNone() || len(record.Domains()) > 0 {
			return e.unlessDynamic(f, n.At(1), right, "+ takes a closed map that names its keys, not %s; ++ takes any map")
		}
		for _, field := range record.Fields() {
			if !field.Type.IsNone() && !c.RequireNoKey(left, field.Key.Type()) {
				return e.broken(f, keyNode(n.At(1), field.Key), "key %s %s defined in %s; ++ overrides a key",
					field.Key, verb(c, "is already", "may already be"), e.show(f, left))
			}
		}
	}
	return c.Concat(left, right)
}

// keyNode returns where a map type spells a key, or else the type itself.
func keyNode(n syntax.Node, key types.Key) syntax.Node {
	for pair := range n.Children().Values() {
		if pair.Kind() == syntax.Pair && pair.At(0).Name() == key.Name() {
			return pair.At(0)
		}
	}
	return n
}

func verb(c *kinds.Context, certain, possible string) string {
	if len(c.Problems) > 0 && c.Problems[len(c.Problems)-1].Certain {
		return certain
	}
	return possible
}

func (e *elaborator) unlessDynamic(f *frame, n syntax.Node, t *types.Type, format string) *types.Type {
	if t.DynamicBound() != nil {
		return types.Dynamic
	}
	return e.broken(f, n, format, e.show(f, t))
}

// broken reports a condition that fails, which may be the fault of a type's arguments.
func (e *elaborator) broken(f *frame, n syntax.Node, format string, args ...any) *types.Type {
	if f.lenient {
		return types.Dynamic
	}
	if f.reporting {
		e.report(declare.Reference{Statement: f.statement, Node: n}, report.BadType, fmt.Sprintf(format, args...))
	} else if f.blame != nil {
		e.report(*f.blame, report.BadType, fmt.Sprintf(format, args...))
	}
	return types.Dynamic
}

func (e *elaborator) show(f *frame, t *types.Type) string {
	const longest = 120
	if !f.reporting && f.blame == nil {
		return ""
	}
	return e.algebra().Show(t, kinds.Style{Module: f.scope.Module.Name, Limit: longest, Exact: true})
}
