package query

import (
	"cmp"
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
	// Note says what else the user must do, or is empty.
	Note string
}

// Doubt is a use that a rename leaves alone.
type Doubt struct {
	report.Location
	// Reason completes "3 uses ...".
	Reason string
}

// Doubt notes a use that is left alone.
func (r *Renaming) Doubt(reason string, use report.Location) {
	r.Doubts = append(r.Doubts, Doubt{use, reason})
}

// Sort orders the edits by place, and the doubts by reason and place.
func (r *Renaming) Sort() {
	slices.SortFunc(r.Edits, func(a, b Edit) int { return Compare(a.Location, b.Location) })
	slices.SortFunc(r.Doubts, func(a, b Doubt) int { return cmp.Or(cmp.Compare(a.Reason, b.Reason), Compare(a.Location, b.Location)) })
}
