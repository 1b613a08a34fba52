package analysis

import (
	"context"
	"fmt"
	"path/filepath"

	"mapls/analysis/internal/project"
)

// editAttempts is how often edits are computed while their files keep changing.
const editAttempts = 3

// fromFreshText returns an answer whose edits fit the disk. A watcher may be late
// or blind, and an edit at the offsets of an older text damages its file. compute
// is called again after the project of path has been read anew.
func fromFreshText[T any](ctx context.Context, w *Workspace, path string, compute func() (T, []Edit, error)) (none T, err error) {
	for attempt := 1; ; attempt++ {
		answer, edits, err := compute()
		if err != nil {
			return none, err
		}
		stale := w.staleFile(edits)
		if stale == "" {
			return answer, nil
		}
		if attempt == editAttempts {
			return none, errChanged(stale)
		}
		if err := w.catchUp(ctx, path, stale); err != nil {
			return none, err
		}
	}
}

func errChanged(path string) error {
	return fmt.Errorf("%s has just changed on disk; try again", filepath.Base(path))
}

// staleFile returns a closed file that some edits touch, and whose text on disk
// is not the one that they were computed from, or "".
func (w *Workspace) staleFile(edits []Edit) string {
	compared := map[string]bool{}
	for _, edit := range edits {
		if w.open[edit.Path] == nil && !compared[edit.Path] {
			compared[edit.Path] = true
			if content, err := project.Read(edit.Path); err != nil || content.Text != w.textOf(edit.Path) {
				return edit.Path
			}
		}
	}
	return ""
}

func (w *Workspace) textOf(path string) string {
	if lines := w.Lines(path); lines != nil {
		return lines.Text()
	}
	return ""
}

// catchUp compares every file of a path's project with the disk, here and now.
// It also reads a suspect file, which may lie elsewhere. It fails if the text at
// path itself has changed, since the caller's offsets point into the old one.
func (w *Workspace) catchUp(ctx context.Context, path, suspect string) error {
	file := w.files[path]
	if file == nil || !filepath.IsAbs(path) {
		return nil
	}
	text, changes := w.textOf(path), w.changes
	targets := []string{file.Root}
	if !project.Within(suspect, file.Root) {
		targets = append(targets, suspect)
	}
	scan := w.newScan(targets, map[string]map[string]bool{file.Root: {suspect: true}})
	if err := scan.Run(ctx); err != nil {
		return err
	}
	w.absorb(scan)
	// An ordinary scan follows, so that what is new gets watched and published,
	// and so that a scan under way cannot leave older text behind.
	if w.changes != changes || w.scans.running != nil {
		w.scans.want(file.Root, false)
	}
	if w.textOf(path) != text {
		return errChanged(path)
	}
	return nil
}
