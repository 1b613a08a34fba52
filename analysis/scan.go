package analysis

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync/atomic"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/project"
)

// Scan is the reading of what has changed on disk. It shares nothing mutable
// with its workspace, so it may run on another goroutine.
type Scan struct {
	// Progress, if not nil, is told how many files of the total have been read.
	// Several goroutines may call it at once.
	Progress func(done, total int)
	// Entering, if not nil, is called with each folder before it is listed.
	Entering func(dir string)
	// Consulting, if not nil, is called with each further path whose change must
	// be passed to Changed: a folder at the top, a link, a file of git's. It need
	// not exist.
	Consulting func(path string)

	consulted [][2]string // a path, and the target that depends on it
	survey    project.Survey
	loader    project.Loader
	found     project.Findings
	entered   []string
	files     []project.File
	libraries []libraryScan
}

// StartScan returns the next scan, or nil if none is needed or one is under
// way. The caller must Run it, and then pass it to FinishScan.
func (w *Workspace) StartScan() *Scan {
	if w.scans.running != nil || !w.Scanning() {
		return nil
	}
	scan := w.newScan(slices.Sorted(maps.Keys(w.scans.targets)), w.scans.libraries)
	w.scans.targets, w.scans.libraries, w.scans.running = map[string]bool{}, map[string]map[string]bool{}, scan
	return scan
}

func (w *Workspace) newScan(targets []string, libraries map[string]map[string]bool) *Scan {
	known := map[string]*engine.File{}
	for _, file := range w.filesUnder(targets) {
		if file.document == nil && !file.Unread {
			known[file.Path] = file.Prepared
		}
	}
	return &Scan{
		survey:    project.Survey{Folders: w.folders, Open: slices.Sorted(maps.Keys(w.open)), Targets: targets},
		loader:    project.Loader{Strict: w.strict, Known: known},
		libraries: w.libraryScans(targets, libraries),
	}
}

// Run reads and parses on all cores. If ctx ends first, the scan is of no use.
func (s *Scan) Run(ctx context.Context) error {
	entering, consulting := orIgnore(s.Entering), orIgnore(s.Consulting)
	s.survey.Entering = func(dir string) {
		s.entered = append(s.entered, dir)
		entering(dir)
	}
	s.survey.Consulting = func(path, affected string) {
		s.consulted = append(s.consulted, [2]string{path, affected})
		consulting(path)
	}
	s.found = s.survey.Run()
	if s.Progress != nil {
		var done atomic.Int64
		s.loader.Done = func() { s.Progress(int(done.Add(1)), len(s.found.Entries)) }
	}
	var err error
	if s.files, err = s.loader.Load(ctx, s.found.Entries); err != nil {
		return err
	}
	for i := range s.libraries {
		s.libraries[i].listed = project.ListDependencies(s.libraries[i].root, entering, consulting)
	}
	return ctx.Err()
}

func orIgnore(tell func(string)) func(string) {
	if tell == nil {
		return func(string) {}
	}
	return tell
}

// FinishScan takes in what a scan read. It returns an error for each bad
// configuration file, in place of which the one above it or the defaults apply,
// and for each bad baseline. An error with a method Harmless is only a warning.
func (w *Workspace) FinishScan(scan *Scan) []error {
	w.scans.running = nil
	if w.scans.incomplete && len(w.scans.targets) == 0 {
		w.scans.incomplete = false
		// What rests on the whole of a project has waited for this.
		for _, root := range slices.Sorted(maps.Keys(w.projects)) {
			w.unsettle(w.projects[root])
		}
	}
	w.absorb(scan)
	for _, path := range w.scans.deferred {
		w.Changed(path)
	}
	w.scans.deferred = nil
	return scan.found.Problems
}

func (w *Workspace) absorb(scan *Scan) {
	w.removeVanished(scan)
	for _, dir := range scan.entered {
		w.scans.noteFolder(dir)
	}
	for i := range scan.files {
		w.takeIn(&scan.files[i], i < scan.found.InFolders)
	}
	for _, path := range slices.Sorted(maps.Keys(w.open)) {
		file := w.open[path]
		moved := w.settle(file, scan.found.Layout.Place(path))
		if moved || !file.Fits(file.Prepared, w.isStrict(file.Place)) {
			w.markEdited(file)
		}
	}
	w.updateLibraries(scan.libraries)
	for _, pair := range scan.consulted {
		addTo(w.scans.consulted, pair[0], pair[1])
	}
}

func (w *Workspace) removeVanished(scan *Scan) {
	present := make(map[string]bool, len(scan.files))
	for i := range scan.files {
		// A file that was deleted between the listing and the reading is just gone.
		present[scan.files[i].Path] = !scan.files[i].Vanished
	}
	for _, file := range w.filesUnder(scan.survey.Targets) {
		file.inFolders = file.inFolders && present[file.Path]
		if file.document == nil && !present[file.Path] {
			w.remove(file)
		}
	}
}

func (w *Workspace) takeIn(read *project.File, inFolders bool) {
	file := w.files[read.Path]
	if _, aliased := w.byReal[read.Real]; read.Vanished || file == nil && aliased {
		return
	}
	if file == nil {
		file = &fileState{}
		if project.IsManifest(read.Path) {
			w.changedInLibraries(read.Path) // it may have come with its folder, without an event of its own
		}
	} else if file.inFolders != inFolders || file.Problem != nil || read.Problem != nil || !file.GradesLike(&read.Place) {
		w.regraded = append(w.regraded, read.Path)
	}
	file.inFolders = inFolders
	if file.document != nil {
		return
	}
	if moved := w.settle(file, read.Place); moved || file.Prepared != read.Prepared {
		w.install(file, read.Prepared)
	}
	file.File = *read
}

// filesUnder returns the known files at or under the targets, sorted. It looks
// through them all only if a target may be a folder.
func (w *Workspace) filesUnder(targets []string) []*fileState {
	var paths []string
	folders := map[string]bool{}
	for _, target := range targets {
		if w.files[target] != nil {
			paths = append(paths, target)
		} else if !project.IsSource(target) || w.scans.folders[target] {
			folders[target] = true
		}
	}
	if len(folders) > 0 {
		for path := range w.files {
			if hasAncestor(path, folders) {
				paths = append(paths, path)
			}
		}
	}
	slices.Sort(paths)
	var files []*fileState
	for _, path := range slices.Compact(paths) {
		files = append(files, w.files[path])
	}
	return files
}

func hasAncestor(path string, folders map[string]bool) bool {
	for dir := filepath.Dir(path); dir != path; path, dir = dir, filepath.Dir(dir) {
		if folders[dir] {
			return true
		}
	}
	return false
}
