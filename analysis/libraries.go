package analysis

import (
	"maps"
	"slices"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/syntax"
)

// libraryScan is the part of a scan that lists one project's dependencies.
type libraryScan struct {
	root    string
	changed map[string]bool
	listed  *project.Dependencies
}

func (w *Workspace) newProject(place project.Place) *projectState {
	library := project.NewLibrary(place.Root)
	library.Buffer = func(path string) *syntax.File {
		if file := w.open[path]; file != nil && file.Prepared != nil {
			return file.Prepared.Syntax
		}
		return nil
	}
	if place.Root != place.Path {
		addTo(w.scans.libraries, place.Root, place.Root)
	}
	home := &projectState{engine: engine.New(library), library: library}
	home.engine.Last()
	return home
}

func (w *Workspace) changedInLibraries(path string) {
	// A watcher reports a folder that has several names under only one of them.
	realPath := project.RealPath(path)
	for root, home := range w.projects {
		if home.library.Concerns(path) || home.library.Concerns(realPath) {
			addTo(w.scans.libraries, root, path)
		}
	}
}

// libraryScans picks the libraries that are wanted, and those of the projects
// that are scanned whole.
func (w *Workspace) libraryScans(targets []string, wanted map[string]map[string]bool) (scans []libraryScan) {
	for _, root := range slices.Sorted(maps.Keys(w.projects)) {
		if wanted[root] != nil || w.files[root] == nil && project.WithinAny(root, targets) {
			scans = append(scans, libraryScan{root: root, changed: wanted[root]})
		}
	}
	return scans
}

func (w *Workspace) updateLibraries(scans []libraryScan) {
	for _, scan := range scans {
		if home := w.projects[scan.root]; home != nil && home.library.Update(scan.listed, scan.changed) {
			home.engine.ForgetLibrary()
			w.unsettle(home)
		}
	}
}

// tellDependents makes the projects that depend on a file see its buffer change or close.
func (w *Workspace) tellDependents(file *fileState) {
	for _, home := range w.projects {
		if home != file.home && home.library.Holds(file.Path) {
			home.engine.ForgetLibrary()
			w.unsettle(home)
		}
	}
}

// borrower returns the first project whose library gave a file, or nil.
func (w *Workspace) borrower(path string) *projectState {
	for _, root := range slices.Sorted(maps.Keys(w.projects)) {
		if home := w.projects[root]; home.library.Holds(path) && home.engine.File(path) != nil {
			return home
		}
	}
	return nil
}
