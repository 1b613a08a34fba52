package diagnose

import (
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/report"
)

var trustMessages = map[infer.Trust]string{
	infer.TrustedCall:     "mapls cannot follow this call, so it is not checked",
	infer.TrustedMacro:    "this may be a macro, so its arguments are not checked",
	infer.TrustedTypespec: "this result rests on a @spec that nothing checks",
	infer.TrustedFunction: "this function goes to code out of sight, so its arguments are not checked",
	infer.TrustedCaller:   "a library passes this argument, so its type is not checked",
	infer.TrustedClauses:  "not all of this function's clauses are certain, so they may not cover its signature",
}

// describeTrust words a place where the promise of strict code ends.
func (d *describer) describeTrust(f *Finding, p *infer.Fault) {
	if f.Message = trustMessages[p.Trust]; p.Trust == infer.TrustedValue {
		f.Message = "a dynamic value is used here, so this is not checked"
		f.Notes = []string{"match it with a pattern or a guard, beside a clause for other values"}
	}
}

// withoutIdleTrust keeps one hint for each place where the promise ends. It keeps none in a
// statement with an error, since the value of what was reported is dynamic too.
func withoutIdleTrust(all []judged) []judged {
	failing, seen := map[uint64]bool{}, map[identity]bool{}
	for _, one := range all {
		failing[one.Statement] = failing[one.Statement] || one.row.severity == report.Error
	}
	return slices.DeleteFunc(all, func(one judged) bool {
		if one.Code != report.Dynamic {
			return false
		}
		place := identity{statement: one.Statement, start: one.Start}
		repeated := seen[place]
		seen[place] = true
		return repeated || failing[one.Statement]
	})
}
