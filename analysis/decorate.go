package analysis

import (
	"context"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features"
	"mapls/analysis/internal/features/query"
)

// InlayHint is an inferred type to show at an offset.
type InlayHint struct {
	Offset int
	Label  string
}

// InlayOptions chooses the inlay hints.
type InlayOptions struct{ Variables, Signatures bool }

// InlayHints returns the hints within a range, in order.
func (w *Workspace) InlayHints(ctx context.Context, at Location, options InlayOptions) ([]InlayHint, error) {
	return ask(ctx, w, at.Path, func(q *query.Query, file *declare.File) []InlayHint {
		var hints []features.Hint
		if options.Variables {
			hints = features.VariableHints(q, file, at.Start, at.End)
		}
		if options.Signatures {
			hints = append(hints, features.SignatureHints(q, file, at.Start, at.End)...)
		}
		slices.SortStableFunc(hints, func(a, b features.Hint) int { return a.Offset - b.Offset })
		return convert(hints, func(hint features.Hint) InlayHint { return InlayHint(hint) })
	})
}

// Token is a range of an annotation, within one line, and one of TokenKinds.
type Token struct {
	Start, End int
	Kind       string
}

// TokenKinds lists the kinds of token, by the names that editors give them.
func TokenKinds() []string { return slices.Clone(features.TokenKinds) }

// Tokens returns the tokens of the annotations that touch a range, in order.
func (w *Workspace) Tokens(ctx context.Context, at Location) ([]Token, error) {
	return askAtOnce(ctx, w, at.Path, func(_ *query.Query, file *declare.File) []Token {
		return convert(features.Tokens(file, at.Start, at.End), func(token features.Token) Token { return Token(token) })
	})
}

// Fold is a run of lines that can be hidden behind the first. Start lies on the
// first line and End on the last.
type Fold struct {
	Start, End int
	Comment    bool
}

// Folds returns the folds of an .exm file, in order. An Elixir file has none.
func (w *Workspace) Folds(ctx context.Context, path string) ([]Fold, error) {
	return askAtOnce(ctx, w, path, func(_ *query.Query, file *declare.File) []Fold {
		return convert(features.Folds(file), func(fold features.Fold) Fold { return Fold(fold) })
	})
}
