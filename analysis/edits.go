package analysis

import (
	"slices"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/project"
)

func (w *Workspace) markEdited(file *fileState) {
	if file.typed, file.parsed = false, false; !slices.Contains(w.edited, file) {
		w.edited = append(w.edited, file)
	}
}

// applyEdits parses late, so that a burst of edits costs one parse.
func (w *Workspace) applyEdits() {
	for len(w.edited) > 0 {
		file := w.edited[0]
		w.edited = w.edited[1:]
		w.apply(file)
	}
}

// showEdits is applyEdits, but a file that is being typed in is only shown to its engine.
func (w *Workspace) showEdits() {
	pending := w.edited
	w.edited = nil
	for _, file := range pending {
		if file.typed && (file.parsed || file.home.engine.Show(w.parse(file))) {
			w.edited = append(w.edited, file)
		} else {
			w.apply(file)
		}
	}
}

func (w *Workspace) apply(file *fileState) {
	file.typed = false
	file.home.engine.Edit(w.parse(file))
	w.unsettle(file.home)
	w.tellDependents(file)
}

func (w *Workspace) parse(file *fileState) *engine.File {
	if !file.parsed {
		language := file.Language()
		language.Dialect = file.document.Language().Dialect && language.Markup == "" // the editor knows best
		file.document.SetLanguage(language)
		file.File, file.parsed = project.Prepare(file.Place, w.isStrict(file.Place), file.document.File), true
	}
	return file.Prepared
}

// applyEditsBut applies them all, unless they are keys that were typed in the statements at an offset.
func (w *Workspace) applyEditsBut(path string, offset int) {
	w.showEdits()
	if len(w.edited) != 1 || w.edited[0].Path != path || !w.edited[0].home.engine.ChangesOnlyAt(path, offset) {
		w.applyEdits()
	}
}
