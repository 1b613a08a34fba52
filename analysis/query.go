package analysis

import (
	"cmp"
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
	w.applyEdits()
	return askAtOnce(ctx, w, path, question)
}

// askAt is ask for what an editor wants at every key. The statement that is being typed does not wait for its effects.
func askAt[T any](ctx context.Context, w *Workspace, path string, offset int, question func(*query.Query, *declare.File) T) (T, error) {
	w.applyEditsBut(path, offset)
	return askAtOnce(ctx, w, path, question)
}

// askLiterally is ask for a search of the project, which must read every half-typed statement as it stands.
func askLiterally[T any](ctx context.Context, w *Workspace, path string, question func(*query.Query, *declare.File) T) (answer T, err error) {
	w.applyEdits()
	home := w.homeOf(path)
	if home != nil && home.engine.Literally(func() { answer, err = askAtOnce(ctx, w, path, question) }) {
		w.unsettle(home)
	}
	return answer, cmp.Or(err, ctx.Err())
}

// askAtOnce is ask for what follows from the file's own text.
func askAtOnce[T any](ctx context.Context, w *Workspace, path string, question func(*query.Query, *declare.File) T) (answer T, err error) {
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
