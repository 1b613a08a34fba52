package analysis

import (
	"context"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features"
	"mapls/analysis/internal/features/complete"
	"mapls/analysis/internal/features/fix"
	"mapls/analysis/internal/features/query"
)

// Completion is one thing that may be typed. Its edit types it.
type Completion struct {
	Edit
	Label string
	Kind  SymbolKind
	// Type is the printed type, or empty.
	Type string
	// Optional marks a key that the map may lack.
	Optional bool
	// Doc is the first paragraph of its documentation, in Markdown, or empty.
	Doc string
}

// Complete returns what may be typed at an offset, the likeliest first.
func (w *Workspace) Complete(ctx context.Context, path string, offset int) ([]Completion, error) {
	return askAt(ctx, w, path, offset, func(q *query.Query, file *declare.File) []Completion {
		return convert(complete.At(q, file, offset, w.homeOf(path).library.PublicModules), func(item complete.Item) Completion {
			edit := Edit{Location{path, item.Start, item.End}, item.Text}
			return Completion{edit, item.Label, SymbolKind(item.Kind), item.Type, item.Optional, item.Doc}
		})
	})
}

// Signature is one way to call a function.
type Signature struct {
	Label string
	// Parameters are ranges of bytes in Label.
	Parameters [][2]int
	// Active is the parameter at the cursor; it may be past the last.
	Active int
}

// SignatureHelp returns the signatures of the call around an offset, shortest first.
func (w *Workspace) SignatureHelp(ctx context.Context, path string, offset int) ([]Signature, error) {
	return askAt(ctx, w, path, offset, func(q *query.Query, file *declare.File) []Signature {
		return convert(features.SignatureHelp(q, file, offset), func(found features.Signature) Signature { return Signature(found) })
	})
}

// Fix is a change that the user may choose.
type Fix struct {
	Title string
	Edits []Edit
	// Diagnostic is what the fix answers, or nil.
	Diagnostic *Diagnostic
	// Preferred marks the fix that is most likely meant.
	Preferred bool
}

// Fixes returns the quick fixes for a range. Their edits fit the files on disk.
func (w *Workspace) Fixes(ctx context.Context, at Location) ([]Fix, error) {
	return fromFreshText(ctx, w, at.Path, func() (fixes []Fix, edits []Edit, err error) {
		fixes, err = w.fixes(ctx, at)
		for _, one := range fixes {
			edits = append(edits, one.Edits...)
		}
		return fixes, edits, err
	})
}

func (w *Workspace) fixes(ctx context.Context, at Location) ([]Fix, error) {
	w.applyEdits()
	reports, err := w.earlyReports(ctx, at.Path)
	if err != nil {
		return nil, err
	}
	return ask(ctx, w, at.Path, func(q *query.Query, file *declare.File) []Fix {
		defer w.unsettle(w.homeOf(at.Path)) // trying a signature leaves its callers to be checked again
		return convert(fix.Between(q, file, reports, at.Start, at.End), newFix)
	})
}

func newFix(found fix.Fix) Fix {
	converted := Fix{Title: found.Title, Edits: convert(found.Edits, newEdit), Preferred: found.Preferred}
	if found.Report != nil {
		converted.Diagnostic = new(newDiagnostic(found.Report))
	}
	return converted
}
