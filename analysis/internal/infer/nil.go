package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Gradual code says that a value may be nil only until something has ruled that out.

// survive learns that the value at n is not nil, since control goes on after a use that would raise.
func (c *checker) survive(n syntax.Node) {
	before := c.here()
	if c.exclude(n, types.Nil); c.dead && !before.dead {
		c.goTo(before)
	}
}

// noteNotNil remembers it of an expression that narrowing cannot follow, as in
// `if users[id], do: users[id].name`. It is taken to give the same value again.
func (c *checker) noteNotNil(n syntax.Node) {
	if kind := n.Kind(); !c.Strict && (kind == syntax.Call || kind == syntax.RemoteCall || kind == syntax.Index || kind == syntax.Field) {
		c.env = &variable{name: c.expressionName(n), binding: n, t: types.Dynamic, outer: c.env}
	}
}

func (c *checker) isKnownNotNil(n syntax.Node) bool {
	return n.Len() > 0 && c.env.find(c.expressionName(n)) != nil
}

// expressionName is the same for two expressions that are spelt alike, with the same variables.
func (c *checker) expressionName(n syntax.Node) names.Name {
	hash := names.Mix(uint64(n.Name()), uint64(n.Op())<<8|uint64(n.Kind()))
	if v := c.variableAt(n); v != nil {
		hash = names.Mix(hash+uint64(v.name), uint64(v.binding.Start()))
	}
	for child := range n.Children().Values() {
		hash = names.Mix(hash, uint64(c.expressionName(child)))
	}
	return names.Name(hash)
}

// afterEarlierClauses gives each parameter that is a struct its fields without what the
// earlier clauses took: `def f(%User{org: nil})` leaves `def f(%User{} = user)` an org.
func (c *checker) afterEarlierClauses(params []*types.Type, head kinds.Head, earlier []kinds.Head) {
	if len(earlier) == 0 || !slices.ContainsFunc(head.Accepts, func(t *types.Type) bool { return c.definitionOf(t.Record()) != nil }) {
		return
	}
	row := make([]*types.Type, len(params))
	for i, accepts := range head.Accepts {
		row[i] = c.wholeStructs(accepts)
	}
	remaining := kinds.NewRemaining(row)
	for _, other := range earlier {
		remaining = c.Take(remaining, other)
	}
	if rows := remaining.Rows(); len(rows) == 1 {
		for i, left := range rows[0] {
			if left != row[i] && kinds.Undecided(params[i]) && c.definitionOf(left.Record()) != nil {
				params[i] = left
			}
		}
	}
}

// maxNilTakers keeps a function of many clauses linear.
const maxNilTakers = 16

// takesNilField reports whether a clause is there for a field that is nil.
func (c *checker) takesNilField(head kinds.Head) bool {
	return slices.ContainsFunc(head.Sure, func(row []*types.Type) bool {
		return slices.ContainsFunc(row, func(t *types.Type) bool {
			return t.Record() != nil && slices.ContainsFunc(t.Record().Fields(), func(field types.Field) bool {
				return field.Type != types.Term && c.Overlaps(field.Type, types.Nil)
			})
		})
	})
}
