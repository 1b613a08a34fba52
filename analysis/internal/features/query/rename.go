package query

import (
	"slices"

	"mapls/analysis/internal/report"
)

// Reference is one occurrence of a symbol.
type Reference struct {
	report.Location
	Declares, Writes bool
}

// SortedReferences sorts references and drops repeats.
func SortedReferences(references []Reference) []Reference {
	slices.SortStableFunc(references, func(a, b Reference) int { return Compare(a.Location, b.Location) })
	return slices.CompactFunc(references, func(a, b Reference) bool { return a.Location == b.Location })
}

// Renaming is the outcome of a rename.
type Renaming struct {
	// Edits are the changes that are certainly right.
	Edits []Edit
	// Doubts are the uses of the same name that may or may not be the symbol.
	Doubts []Doubt
}

// Doubt is a group of uses that a rename leaves alone for one reason.
type Doubt struct {
	// Reason completes "3 uses ...".
	Reason string
	// Edits would rename them.
	Edits []Edit
}

// Doubt adds a use to the group for its reason.
func (r *Renaming) Doubt(reason string, edit Edit) {
	i := slices.IndexFunc(r.Doubts, func(doubt Doubt) bool { return doubt.Reason == reason })
	if i < 0 {
		i, r.Doubts = len(r.Doubts), append(r.Doubts, Doubt{Reason: reason})
	}
	r.Doubts[i].Edits = append(r.Doubts[i].Edits, edit)
}
