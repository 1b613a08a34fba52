package analysis

import (
	"path/filepath"
	"slices"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/syntax"
)

// Workspace follows an editor's folders and open files. It serves one goroutine
// at a time. Paths are absolute, as Resolve spells them; any other string names
// a buffer that has no file.
type Workspace struct {
	folders  []string
	strict   bool
	projects map[string]*projectState // by root
	files    map[string]*fileState
	byReal   map[string]string
	open     map[string]*fileState
	// edited holds the open files whose text their engine has not seen yet.
	edited []*fileState
	// recentLines spares a feature the indexing of one text for each of its results.
	recentLines map[string]*Lines
	// standardCopies holds the modules of the prelude that have been written to disk.
	standardCopies map[string]*Lines

	scans scanState
	// unsettled holds the projects whose engines may have stale files.
	unsettled []*projectState
	// changes counts what the engines have been told.
	changes int
	// regraded holds the paths whose diagnostics changed for a reason that no engine sees.
	regraded []string
}

type projectState struct {
	engine    *engine.Engine
	library   *project.Library
	files     int
	unsettled bool
}

type fileState struct {
	project.File
	home *projectState
	// inFolders says that a walk of the workspace's folders finds the file.
	inFolders bool
	// document and lines are nil unless the file is open.
	document *syntax.Document
	lines    *Lines
	// typed says that keys alone have changed the text since the project saw it, and parsed that Prepared has that text.
	typed, parsed bool
}

const recentLinesLimit = 64

// NewWorkspace returns a workspace without folders. Release frees it.
func NewWorkspace() *Workspace {
	return &Workspace{
		projects:       map[string]*projectState{},
		files:          map[string]*fileState{},
		byReal:         map[string]string{},
		open:           map[string]*fileState{},
		recentLines:    map[string]*Lines{},
		standardCopies: map[string]*Lines{},
		scans:          newScanState(),
	}
}

// Release frees the memory of the open files, which the collector cannot see.
func (w *Workspace) Release() {
	for path := range w.open {
		w.Close(path)
	}
}

// Resolve returns the one spelling that the workspace uses for a file, which
// symbolic links may give several.
func (w *Workspace) Resolve(path string) string {
	if w.files[path] != nil || !filepath.IsAbs(path) {
		return path
	}
	realPath := project.RealPath(path)
	if known, ok := w.byReal[realPath]; ok {
		return known
	}
	for _, folder := range w.folders {
		realFolder := project.RealPath(folder)
		if project.Within(realPath, realFolder) && filepath.Ext(realPath) == filepath.Ext(path) {
			return filepath.Join(folder, realPath[len(realFolder):])
		}
	}
	return path
}

// Open makes text stand for the file at path, until Close.
func (w *Workspace) Open(path, text string, dialect bool) {
	file := w.files[path]
	if file == nil {
		layout := project.NewLayout(w.folders)
		file = &fileState{}
		w.settle(file, layout.Place(path))
		if file.Root != path && !file.Dependency && !project.WithinAny(file.Root, w.folders) {
			w.scans.want(file.Root, true)
		}
	}
	if file.document != nil {
		file.document.Close()
	}
	if file.Dependency {
		file.home.engine.ForgetLibrary()
	}
	file.document, file.lines = syntax.NewDocument(text, dialect), NewLines(text)
	w.open[path] = file
	w.markEdited(file)
}

// Edit replaces the bytes of an open file from start to end. The range is
// clamped to the text.
func (w *Workspace) Edit(path string, start, end int, replacement string) {
	file := w.open[path]
	if file == nil {
		return
	}
	file.document.Edit(start, end, replacement)
	file.lines = NewLines(file.document.Text())
	w.markEdited(file)
}

// Type is Edit for a keystroke. EarlyDiagnostics, and the answers that an editor wants at every
// key, then look only at the statements that were typed in. Any other answer takes in the whole edit.
func (w *Workspace) Type(path string, start, end int, replacement string) {
	if file := w.open[path]; file != nil {
		onlyTyped := file.typed || !slices.Contains(w.edited, file)
		w.Edit(path, start, end, replacement)
		file.typed = onlyTyped
	}
}

// Close hands a file back to the disk. The next scan reads it.
func (w *Workspace) Close(path string) {
	file := w.open[path]
	if file == nil {
		return
	}
	file.document.Close()
	file.document, file.lines, file.typed = nil, nil, false
	delete(w.open, path)
	w.edited = slices.DeleteFunc(w.edited, func(other *fileState) bool { return other == file })
	if w.regraded = append(w.regraded, path); file.Prepared != nil {
		w.install(file, file.Prepared) // the scan keeps this if it was saved, so nothing of an earlier version may be held
	}
	w.tellDependents(file)
	if file.Dependency || !filepath.IsAbs(path) {
		w.remove(file)
	} else if file.Root != path && !project.WithinAny(path, w.folders) {
		w.scans.want(file.Root, false) // the project may have been read for this file alone
	}
	if filepath.IsAbs(path) {
		w.scans.want(path, false)
		w.Changed(path) // it may have been saved, and a library may hold it
	}
}

// Lines returns the current text of a file, open or not, or nil if the
// workspace has not read it.
func (w *Workspace) Lines(path string) *Lines {
	if file := w.open[path]; file != nil {
		return file.lines
	}
	_, file := w.lookup(path)
	if file == nil {
		return w.standardCopies[path]
	}
	lines := w.recentLines[path]
	if lines == nil || lines.Text() != file.Syntax.Text {
		if len(w.recentLines) >= recentLinesLimit {
			clear(w.recentLines)
		}
		lines = NewLines(file.Syntax.Text)
		w.recentLines[path] = lines
	}
	return lines
}

// lookup is where every feature starts: it returns the engine that serves path,
// with all edits in sight, and the file there. Both are nil for an unknown path.
func (w *Workspace) lookup(path string) (*engine.Engine, *engine.File) {
	w.showEdits()
	home := w.homeOf(path)
	if home == nil || home.engine.File(path) == nil {
		return nil, nil
	}
	return home.engine, home.engine.File(path)
}

func (w *Workspace) homeOf(path string) *projectState {
	if file := w.files[path]; file != nil {
		return file.home
	}
	return w.borrower(path)
}

func (w *Workspace) isStrict(place project.Place) bool {
	return w.strict || place.Config.Strict(place.Path)
}

func (w *Workspace) install(file *fileState, prepared *engine.File) {
	file.Prepared = prepared
	file.home.engine.Set(prepared)
	w.unsettle(file.home)
}

// settle records a file at a place, and says whether it changed projects. If so,
// its new engine does not have it yet.
func (w *Workspace) settle(file *fileState, place project.Place) (moved bool) {
	if moved = file.home == nil || file.Root != place.Root; moved {
		w.leaveProject(file)
		if w.projects[place.Root] == nil {
			w.projects[place.Root] = w.newProject(place)
		}
		file.home = w.projects[place.Root]
		file.home.files++
	}
	w.forgetSpelling(file)
	w.scans.noteFolder(filepath.Dir(place.Path))
	file.Place = place
	w.files[place.Path], w.byReal[place.Real] = file, place.Path
	return moved
}

func (w *Workspace) remove(file *fileState) {
	w.leaveProject(file)
	w.forgetSpelling(file)
	delete(w.files, file.Path)
	w.regraded = append(w.regraded, file.Path)
}

func (w *Workspace) forgetSpelling(file *fileState) {
	if w.byReal[file.Real] == file.Path {
		delete(w.byReal, file.Real)
	}
}

func (w *Workspace) leaveProject(file *fileState) {
	home := file.home
	if home == nil {
		return
	}
	home.engine.Remove(file.Path)
	if file.Dependency {
		home.engine.ForgetLibrary()
	}
	w.unsettle(home)
	if home.files--; home.files == 0 {
		delete(w.projects, file.Root)
	}
}

func (w *Workspace) unsettle(home *projectState) {
	if w.changes++; !home.unsettled {
		home.unsettled = true
		w.unsettled = append(w.unsettled, home)
	}
}
