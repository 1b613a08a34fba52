package declare

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/syntax"
)

// ParameterName returns the name that most clauses give a parameter, without a
// leading underscore, or "".
func (f *Function) ParameterName(index int) (best string) {
	votes := map[string]int{}
	for _, clause := range slices.Concat(f.Heads, f.Clauses) {
		if name := variableOf(clause.Params.At(index)); name != "" {
			if len(f.Heads) > 0 && clause == f.Heads[0] {
				return name // a head is written to name them
			}
			if votes[name]++; votes[name] > votes[best] {
				best = name
			}
		}
	}
	return best
}

// variableOf returns the variable that takes the whole of an argument, or "".
func variableOf(pattern syntax.Node) string {
	switch {
	case pattern.IsOp(syntax.OpDefault):
		return variableOf(pattern.At(0))
	case pattern.IsOp(syntax.OpMatch):
		return cmp.Or(variableOf(pattern.At(1)), variableOf(pattern.At(0)))
	case pattern.Kind() == syntax.Var:
		return strings.TrimLeft(pattern.Name().String(), "_")
	}
	return ""
}

// Parameters returns the index of the parameter that each argument of a call
// fills, or nil if it takes no such number. The last defaults apply first.
func (f *Function) Parameters(count int) []int {
	omitted := f.Arity - count
	if omitted < 0 || omitted > len(f.Defaults) {
		return nil
	}
	defaults := f.Defaults[len(f.Defaults)-omitted:]
	indices := make([]int, 0, f.Arity)
	for index := range f.Arity {
		if len(defaults) > 0 && defaults[0].Index == index {
			defaults = defaults[1:]
		} else {
			indices = append(indices, index)
		}
	}
	return indices[:count]
}
