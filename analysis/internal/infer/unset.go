package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A field that a struct literal leaves out is nil. Gradual code gives it its declared type all
// the same, since code out of sight usually fills it in. But nothing can between the literal
// and a function that it is handed to at once.

// noteUsedAsMap records that a function always uses a field of a parameter as a map.
func (c *checker) noteUsedAsMap(n syntax.Node) {
	fn, v := c.request.Function, c.variableAt(n.At(0))
	if n.Kind() != syntax.Field || v == nil || c.Strict || c.Conditional || c.Looping || c.Muted || len(fn.Clauses) != 1 || fn.Partial ||
		fn.Clauses[0].Guard.Kind() != syntax.Missing || c.circumstances&Rescued != 0 {
		return
	}
	for i := range fn.Arity {
		p := fn.Clauses[0].Params.At(i)
		use := kinds.FieldUse{Parameter: i, Key: types.AtomKey(n.At(1).Name())}
		if (p == v.binding || p.IsOp(syntax.OpMatch) && (p.At(0) == v.binding || p.At(1) == v.binding)) && !slices.Contains(c.usedAsMaps, use) {
			c.usedAsMaps = append(c.usedAsMaps, use)
		}
	}
}

// requireSet reports the arguments that leave out a field which the callee uses as a map.
func (c *checker) requireSet(scheme *kinds.Scheme, at site) {
	for _, use := range scheme.UsedAsMaps {
		argument := at.node(kinds.Problem{Argument: use.Parameter})
		literal := argument
		if v := c.variableAt(argument); v != nil && v.whole {
			literal = v.source
		}
		if argument != at.whole && !c.Strict && !c.dead && c.leavesNil(literal, use.Key) {
			problem := kinds.Problem{Code: report.NotAMap, Certain: true, Have: types.Nil, Key: use.Key.Type(), Remote: true}
			c.add(argument, Fault{Problem: problem, Circumstances: LeftUnset})
		}
	}
}

func (c *checker) leavesNil(literal syntax.Node, key types.Key) bool {
	if literal.Kind() != syntax.Struct || literal.At(1).Kind() != syntax.Map {
		return false
	}
	definition := c.view.Struct(c.view.Expand(c.scope, literal.At(0)))
	if definition == nil || definition.Open || definition.Type.Record() == nil {
		return false
	}
	for pair := range literal.At(1).Children().Values() {
		if given, isKey := keyOf(pair.At(0)); !isKey || given == key {
			return false
		}
	}
	_, isField := definition.Type.Record().Field(key)
	_, hasDefault := definition.Defaults[key]
	return isField && !hasDefault
}
