package analysis

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features"
	"mapls/analysis/internal/features/keys"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/syntax"
)

// Renaming is the outcome of a rename.
type Renaming struct {
	// Edits are the changes that are certainly right.
	Edits []Edit
	// Leftovers are the uses of the same name that may or may not be the thing renamed.
	Leftovers []Leftover
	// Note says what else the user must do, such as to migrate a column. It is often empty.
	Note string
}

// Leftover is a use of a name that a rename leaves alone.
type Leftover struct {
	Path string
	// Line counts from 0.
	Line int
	// Reason completes "3 uses ...".
	Reason string
}

// PrepareRename returns the name that a rename at an offset would change, or
// nil if there is none. The error says why that name cannot change.
func (w *Workspace) PrepareRename(ctx context.Context, path string, offset int) (*Location, error) {
	var refusal error
	name, err := askLiterally(ctx, w, path, func(q *query.Query, file *declare.File) *Location {
		name, ok, err := features.PrepareRename(q, file, offset)
		if refusal = err; !ok || err != nil {
			return nil
		}
		return new(Location(name))
	})
	return name, cmp.Or(err, refusal)
}

// Rename renames the key or the name at an offset. It returns nil if there is
// none, and an error that gives the reason if it refuses. It first reads the
// project again, since any file may have come to need an edit.
func (w *Workspace) Rename(ctx context.Context, path string, offset int, newName string) (*Renaming, error) {
	if err := w.catchUp(ctx, path, path); err != nil {
		return nil, err
	}
	return fromFreshText(ctx, w, path, func() (*Renaming, []Edit, error) {
		renaming, err := w.rename(ctx, path, offset, newName)
		if renaming == nil {
			return nil, nil, err
		}
		return renaming, renaming.Edits, err
	})
}

func (w *Workspace) rename(ctx context.Context, path string, offset int, newName string) (*Renaming, error) {
	var refusal error
	renaming, err := askLiterally(ctx, w, path, func(q *query.Query, file *declare.File) *Renaming {
		texts := map[string]*Lines{}
		found, ok, err := features.Rename(q, file, offset, newName, func() []keys.Template { return w.templates(path, texts) })
		if refusal = err; !ok || err != nil {
			return nil
		}
		return &Renaming{convert(found.Edits, newEdit), w.leftovers(found.Doubts, texts), found.Note}
	})
	return renaming, cmp.Or(err, refusal)
}

func (w *Workspace) leftovers(doubts []query.Doubt, texts map[string]*Lines) []Leftover {
	return convert(doubts, func(doubt query.Doubt) Leftover {
		if texts[doubt.Path] == nil {
			texts[doubt.Path] = w.Lines(doubt.Path)
		}
		line, _ := texts[doubt.Path].Position(doubt.Start, Bytes)
		return Leftover{doubt.Path, line, doubt.Reason}
	})
}

// unreadMarkup has the extensions of the templates that are only searched as text.
var unreadMarkup = []string{".sface"}

// templates reads those files of a path's project, and notes their texts.
func (w *Workspace) templates(path string, texts map[string]*Lines) (found []keys.Template) {
	for _, dir := range slices.Sorted(maps.Keys(w.scans.folders)) {
		if file := w.files[path]; file == nil || !project.Within(dir, file.Root) {
			continue
		}
		entries, _ := os.ReadDir(dir) // a folder that has gone holds no template
		for _, entry := range entries {
			if !slices.Contains(unreadMarkup, filepath.Ext(entry.Name())) {
				continue
			}
			name := filepath.Join(dir, entry.Name())
			if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || info.Size() > syntax.MaxFileSize {
				continue
			}
			if text, err := os.ReadFile(name); err == nil {
				texts[name] = NewLines(string(text))
				found = append(found, keys.Template{Path: name, Text: texts[name].Text()})
			}
		}
	}
	return found
}
