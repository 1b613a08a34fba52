package analysis

import (
	"maps"
	"path/filepath"
	"slices"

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
	// consulted maps a path that no walk lists to the targets that depend on it.
	consulted map[string]map[string]bool
	// running is the scan under way, or nil.
	running *Scan
	// deferred holds the changes that came during the running scan. What they
	// concern depends on what it finds.
	deferred []string
	// incomplete says that whole projects are still unread.
	incomplete bool
}

func newScanState() scanState {
	return scanState{
		targets:   map[string]bool{},
		folders:   map[string]bool{},
		libraries: map[string]map[string]bool{},
		consulted: map[string]map[string]bool{},
	}
}

func (s *scanState) want(target string, unread bool) {
	s.targets[target] = true
	s.incomplete = s.incomplete || unread
}

func addTo(sets map[string]map[string]bool, key, member string) {
	if sets[key] == nil {
		sets[key] = map[string]bool{}
	}
	sets[key][member] = true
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
	if w.scans.running != nil {
		// It may be reading a project that is not known yet.
		for _, target := range w.scans.running.survey.Targets {
			w.scans.want(target, false)
		}
	}
	for _, path := range slices.Concat(w.folders, slices.Collect(maps.Keys(w.projects))) {
		if filepath.IsAbs(path) {
			w.scans.want(path, false)
		}
	}
}

// Changed notes that a file or folder was created, changed or deleted on disk.
func (w *Workspace) Changed(path string) {
	if w.scans.running != nil {
		w.scans.deferred = append(w.scans.deferred, path)
		return
	}
	w.changedInLibraries(path)
	for target := range w.scans.consulted[path] {
		w.scans.want(target, false)
	}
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
	return w.scans.running != nil || len(w.scans.targets) > 0 || len(w.scans.libraries) > 0
}
