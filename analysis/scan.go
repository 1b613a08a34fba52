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

// scanState says what the workspace has yet to learn from the disk.
type scanState struct {
	targets map[string]bool
	// folders holds the folders that a scan has entered, or that have held a known
	// file. Once one has gone, nothing else tells it from a file that does not matter.
	folders map[string]bool
	// libraries holds the projects whose dependencies must be listed, each with
	// the paths there that are known to have changed.
	libraries map[string]map[string]bool
	running   bool
	// deferred holds the changes that came during the running scan. What they
	// concern depends on what it finds.
	deferred []string
	// incomplete says that whole projects are still unread.
	incomplete bool
}

func (s *scanState) want(target string, unread bool) {
	s.targets[target] = true
	s.incomplete = s.incomplete || unread
}

func (s *scanState) noteFolder(dir string) {
	for ; !s.folders[dir]; dir = filepath.Dir(dir) {
		s.folders[dir] = true
	}
}

// SetFolders replaces the workspace's folders.
func (w *Workspace) SetFolders(folders []string) {
	w.Reload()
	w.folders = slices.Compact(slices.Sorted(slices.Values(folders)))
	for _, folder := range w.folders {
		w.scans.want(folder, true)
		// The Mix project around a folder is read with it.
		if root := project.NewLayout(w.folders).MixRoot(folder); root != "" {
			w.scans.want(root, true)
		}
	}
}

// SetStrict says whether to check every file as if it were in the dialect.
func (w *Workspace) SetStrict(strict bool) {
	if w.strict != strict {
		w.strict = strict
		w.Reload()
		for _, path := range slices.Sorted(maps.Keys(w.open)) {
			w.markEdited(w.open[path])
		}
	}
}

// Reload asks for a scan of everything, after changes that went unseen.
func (w *Workspace) Reload() {
	for _, path := range slices.Concat(w.folders, slices.Collect(maps.Keys(w.projects))) {
		if filepath.IsAbs(path) {
			w.scans.want(path, false)
		}
	}
}

// Changed notes that a file or folder was created, changed or deleted on disk.
func (w *Workspace) Changed(path string) {
	if w.scans.running {
		w.scans.deferred = append(w.scans.deferred, path)
		return
	}
	w.changedInLibraries(path)
	if known, ok := w.byReal[path]; ok {
		path = known
	}
	target := project.TargetOf(path, w.folders, w.scans.folders[path])
	// A buffer stands for its file, so of that only its coming or going matters.
	if open := w.open[target]; target != "" && (open == nil || open.Moved()) {
		w.scans.want(target, false)
	}
}

// Scanning says whether the workspace lags behind the disk.
func (w *Workspace) Scanning() bool {
	return w.scans.running || len(w.scans.targets) > 0 || len(w.scans.libraries) > 0
}

// Scan is the reading of what has changed on disk. It shares nothing mutable
// with its workspace, so it may run on another goroutine.
type Scan struct {
	// Progress, if not nil, is told how many files of the total have been read.
	// Several goroutines may call it at once.
	Progress func(done, total int)
	// Entering, if not nil, is called with each folder before it is listed.
	Entering func(dir string)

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
	if w.scans.running || !w.Scanning() {
		return nil
	}
	scan := w.newScan(slices.Sorted(maps.Keys(w.scans.targets)), w.scans.libraries)
	w.scans.targets, w.scans.libraries, w.scans.running = map[string]bool{}, map[string]map[string]bool{}, true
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
	s.survey.Entering = func(dir string) {
		s.entered = append(s.entered, dir)
		if s.Entering != nil {
			s.Entering(dir)
		}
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
		s.libraries[i].listed = project.ListDependencies(s.libraries[i].root, s.Entering)
	}
	return ctx.Err()
}

// FinishScan takes in what a scan read. It returns an error for each bad
// configuration file, in place of which the one above it or the defaults apply.
func (w *Workspace) FinishScan(scan *Scan) []error {
	w.scans.running = false
	w.scans.incomplete = w.scans.incomplete && len(w.scans.targets) > 0
	w.absorb(scan)
	for _, path := range w.scans.deferred {
		w.Changed(path)
	}
	w.scans.deferred = nil
	return scan.found.Layout.Problems()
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
	} else if file.inFolders != inFolders || file.Problem != nil || read.Problem != nil || !file.Config.SameSeverities(read.Config) {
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
