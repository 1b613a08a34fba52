package query

import (
	"cmp"
	"strconv"

	"mapls/analysis/internal/declare"
)

// ParameterNames returns a name for each parameter of a function.
func ParameterNames(fn *declare.Function) []string {
	all := make([]string, fn.Arity)
	for i := range all {
		all[i] = cmp.Or(fn.ParameterName(i), "arg"+strconv.Itoa(i+1))
	}
	return all
}
