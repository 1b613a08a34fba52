package diagnose

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// withoutRepeats reports each mistake once. A body is checked more than once, and a
// read that fails is seen from the callers too.
func withoutRepeats(all []judged) []judged {
	all = withoutGuesses(all)
	slices.SortStableFunc(all, func(a, b judged) int {
		return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.offset, b.offset), cmp.Compare(b.row.severity, a.row.severity))
	})
	blamedAt := map[types.Origin]int{} // from a read to the first rank that reports it
	seen := map[identity]bool{}
	return slices.DeleteFunc(all, func(one judged) bool {
		id := one.identity()
		if seen[id] {
			return true
		}
		for _, read := range one.Reads().All() {
			if rank, blamed := blamedAt[read]; blamed && rank < one.rank() {
				return true
			}
		}
		for _, read := range one.Reads().All() {
			blamedAt[read] = one.rank()
		}
		seen[id] = true
		return false
	})
}

// rank puts first the fault that needs the least to be believed: one that the
// function shows alone, then an argument that callers pass on, and last a read.
func (j judged) rank() int {
	switch {
	case j.facts&fromCallers == 0:
		return 0
	case j.Remote:
		return 1
	}
	return 2
}

type identity struct {
	statement  uint64
	start, end int
	code       report.Code
	key        uint64
}

func (j judged) identity() identity {
	id := identity{j.Statement, j.Start, j.End, j.Code, 0}
	if j.Key != nil {
		id.key = j.Key.Hash()
	}
	if j.function != 0 && j.Have != nil && (j.facts&fromCallers != 0 && j.Partial || j.facts&unseenWriters != 0) {
		// Only some callers are known. If one report on the key is wrong, so are the function's others.
		id.statement, id.start, id.end = j.function, 0, 0
	}
	return id
}

// withoutGuesses keeps one of a report on spelling and one on the shape of the same map: the
// latter, which says more, unless it is only a hint.
func withoutGuesses(all []judged) []judged {
	guessed, shown := map[types.Origin]bool{}, map[types.Origin]bool{}
	for _, one := range all {
		for _, read := range one.Reads().All() {
			guessed[read] = guessed[read] || one.Code == report.KeyUnwritten
			shown[read] = shown[read] || one.Code != report.KeyUnwritten && one.row.severity > report.Hint
		}
	}
	return slices.DeleteFunc(all, func(one judged) bool {
		return slices.ContainsFunc(one.Reads().All(), func(read types.Origin) bool {
			return guessed[read] && shown[read] == (one.Code == report.KeyUnwritten)
		})
	})
}

func placed(j judged, file *declare.File) judged {
	if s := file.Statement(j.Statement); s != nil {
		if j.offset = s.Start + j.Start; s.Function != nil && s.Function.Kind != declare.Script {
			j.function = s.Function.ID
		}
	}
	return j
}
