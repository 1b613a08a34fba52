package project

import (
	"path/filepath"
	"slices"
	"strings"
)

// folderSettings names the files that bear on all that is under their folder.
var folderSettings = []string{mixFile, lockFile, ignoreFile, ConfigFile}

// Survey is one look at the disk for an editor's workspace.
type Survey struct {
	// Folders are the workspace's folders, sorted.
	Folders []string
	// Open are the open files. The Mix project of each is read too.
	Open []string
	// Targets are the files and folders to look at, sorted.
	Targets []string
	// Entering, if not nil, is called with each folder before it is listed.
	Entering func(dir string)
	// Consulting is called with each path that lies in no such folder, or is one
	// at the top, and on which it depends what is found at or under the path affected.
	Consulting func(path, affected string)
}

// Findings is what a survey found at and under its targets.
type Findings struct {
	Layout *Layout
	// Entries holds the files in the workspace's folders, and then the other
	// files of their Mix projects.
	Entries []Entry
	// InFolders counts the former.
	InFolders int
	// Problems are the faults of the configuration files, and of the baselines that they name.
	Problems []error
}

// Run looks at the disk.
func (s Survey) Run() Findings {
	layout := NewLayout(s.Folders)
	layout.consult = s.Consulting
	walker := NewWalker(layout)
	walker.Entering = s.Entering
	found := Findings{Layout: layout}
	for _, folder := range s.Folders {
		s.walk(walker, folder, "")
	}
	found.InFolders = len(walker.Entries)
	for _, root := range s.surroundingProjects(layout) {
		s.walk(walker, root, root)
	}
	found.Entries = walker.Entries
	// A save of one file need not look for all that its configuration names.
	whole := layout.configs(slices.DeleteFunc(slices.Clone(s.Targets), IsSource))
	_, badBaselines := layout.baselines(layout.configs(slices.Concat(s.Targets, s.Open)))
	found.Problems = slices.Concat(layout.problems, badBaselines, layout.unmatched(whole, found.Entries))
	return found
}

// walk lists the targets that a walk from top would reach. One that has gone is
// simply not found.
func (s Survey) walk(walker *Walker, top, onlyRoot string) {
	s.Consulting(top, top)
	for dir := top; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		for _, name := range folderSettings {
			s.Consulting(filepath.Join(dir, name), dir)
		}
	}
	for _, target := range s.Targets {
		if Within(top, target) {
			_ = walker.Add(top, onlyRoot)
			return
		}
		if !Within(target, top) {
			continue
		}
		inProject := onlyRoot == "" || walker.layout.MixRoot(filepath.Dir(target)) == onlyRoot
		if inProject && walker.layout.reaches(top, target, isDir(target)) {
			walker.meet(target, onlyRoot)
		}
	}
}

// surroundingProjects lists the Mix projects that reach beyond the folders.
func (s Survey) surroundingProjects(layout *Layout) []string {
	dirs := slices.Clone(s.Folders)
	for _, path := range s.Open {
		if filepath.IsAbs(path) && layout.host(path) == "" {
			dirs = append(dirs, filepath.Dir(path))
		}
	}
	var roots []string
	for _, dir := range dirs {
		if root := layout.MixRoot(dir); root != "" && !WithinAny(root, s.Folders) {
			roots = append(roots, root)
		}
	}
	slices.Sort(roots)
	return slices.Compact(roots)
}

// WithinAny says whether path is one of the folders or lies under one.
func WithinAny(path string, folders []string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return Within(path, folder) })
}

// TargetOf returns what to look at again after a change to path, or "" if the
// change cannot matter. wasFolder says that path was a folder when last seen.
func TargetOf(path string, folders []string, wasFolder bool) string {
	if underSkippedName(filepath.Dir(path), folders) {
		return ""
	}
	switch name := filepath.Base(path); {
	case slices.Contains(folderSettings, name) || name == gitFolder:
		return filepath.Dir(path)
	case wasFolder:
		return path
	case skippedName(name):
	case IsSource(name) || isDir(path):
		return path
	}
	return ""
}

// underSkippedName cheaply rules out the busy folders, such as _build and .git.
func underSkippedName(dir string, folders []string) bool {
	skipped := false
	for _, folder := range folders {
		if Within(dir, folder) {
			if skipped = slices.ContainsFunc(strings.Split(relative(dir, folder), "/"), skippedName); !skipped {
				break
			}
		}
	}
	return skipped
}
