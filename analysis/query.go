package analysis

import (
	"context"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
)

// Edit replaces a range of a file.
type Edit struct {
	Location
	Text string
}

// ask puts a question about one file. An unknown file gives the zero answer,
// and so does the end of ctx, which may have cut the answer short.
func ask[T any](ctx context.Context, w *Workspace, path string, question func(*query.Query, *declare.File) T) (answer T, err error) {
	if checker, file := w.lookup(path); file != nil {
		checker.Wait(w.scans.incomplete)
		if found := question(query.New(ctx, checker), file.Outline); ctx.Err() == nil {
			return found, nil
		}
	}
	return answer, ctx.Err()
}

// convert applies a function to each element of a list.
func convert[From, To any](list []From, one func(From) To) []To {
	converted := make([]To, len(list))
	for i := range list {
		converted[i] = one(list[i])
	}
	return converted
}

func newEdit(edit query.Edit) Edit { return Edit{Location(edit.Location), edit.Text} }
