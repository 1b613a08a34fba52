package analysis

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/report"
)

// reachable returns a place that an editor can open. The prelude is inside the
// binary, so its module is first copied to the user's cache. If that fails, the
// place keeps a path that has no Lines.
func (w *Workspace) reachable(at report.Location) Location {
	if file := w.files[at.Path]; file != nil {
		return Location(file.home.engine.Place(at))
	}
	module := prelude.File(names.Hash(at.Path))
	cache, err := os.UserCacheDir()
	if module == nil || err != nil {
		return Location(at)
	}
	// The folder is named after the text, so that versions of mapls share nothing that differs.
	text, name := module.Syntax.Text, strings.TrimPrefix(filepath.Base(at.Path), ":")
	path := filepath.Join(cache, "mapls", "standard", fmt.Sprintf("%016x", uint64(names.Hash(text))), name+".exm")
	if old, _ := os.ReadFile(path); string(old) != text && writeReadOnly(path, text) != nil {
		return Location(at)
	}
	if w.standardCopies[path] == nil {
		w.standardCopies[path] = NewLines(text)
	}
	return Location{path, at.Start, at.End}
}

// writeReadOnly replaces a file in one step, since another server may be reading it.
func writeReadOnly(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	draft := fmt.Sprintf("%s.%d", path, os.Getpid())
	defer os.Remove(draft)
	if err := os.WriteFile(draft, []byte(text), 0o444); err != nil {
		return err
	}
	return os.Rename(draft, path)
}
