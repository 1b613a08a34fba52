package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Dependencies is one look at the sources that a project uses and does not own.
type Dependencies struct {
	root  string
	files map[string]stamp
	// reach holds the paths at or under which a change may alter the listing.
	reach []string
	// folders holds those that were entered.
	folders map[string]bool
}

// stamp tells versions of a file apart without reading it.
type stamp struct {
	size, modified int64
}

type dependencyLister struct {
	*Dependencies
	layout               *Layout
	depsDir              string
	entering, consulting func(path string)
	// placed holds the names of the dependencies whose folders are known.
	placed map[string]bool
	// seen holds the real paths of the projects that have been queued.
	seen  map[string]bool
	queue []*manifest
}

// ListDependencies finds the compiled sources of the dependencies of the project
// at root. What cannot be listed is left out, since a missing dependency only
// makes values dynamic. entering is called with each folder before it is listed,
// and consulting with each path that lies in no such folder.
func ListDependencies(root string, entering, consulting func(path string)) *Dependencies {
	l := &dependencyLister{
		Dependencies: &Dependencies{root: root, files: map[string]stamp{}, folders: map[string]bool{}},
		layout:       NewLayout([]string{root}),
		entering:     entering,
		consulting:   consulting,
		placed:       map[string]bool{},
		seen:         map[string]bool{},
	}
	if !filepath.IsAbs(root) || isFile(root) {
		return l.Dependencies
	}
	l.enqueue(root)
	l.depsDir = l.queue[0].depsDir
	l.include(filepath.Join(root, lockFile))
	l.include(l.depsDir)
	l.enter(l.depsDir)
	l.drain()
	// Whatever else was fetched is needed by something that was not understood.
	for _, dir := range subfolders(l.depsDir) {
		if !l.placed[filepath.Base(dir)] {
			l.enqueue(dir)
			l.drain()
		}
	}
	return l.Dependencies
}

// listUnwatched is ListDependencies for a caller that follows no changes.
func listUnwatched(root string) *Dependencies {
	ignore := func(string) {}
	return ListDependencies(root, ignore, ignore)
}

// owns says whether the files of a folder belong to the project itself.
func (l *dependencyLister) owns(dir string) bool {
	if !Within(dir, l.root) {
		return false
	}
	found := l.layout.folder(dir)
	return found.root == l.root && found.host == ""
}

func (l *dependencyLister) enqueue(dir string) {
	if realDir := RealPath(dir); !l.seen[realDir] {
		l.seen[realDir] = true
		l.enter(dir)
		l.include(filepath.Join(dir, mixFile))
		env := dependencyEnv
		if l.owns(dir) {
			env = anyEnv
		}
		l.queue = append(l.queue, readManifest(dir, env))
	}
}

// drain takes the nearest declarations first, since they override the others.
func (l *dependencyLister) drain() {
	for ; len(l.queue) > 0; l.queue = l.queue[1:] {
		project := l.queue[0]
		for _, path := range project.compiled {
			if !l.owns(path) {
				l.include(path)
				l.walk(path)
			}
		}
		for _, dir := range subfolders(project.appsDir) {
			if isFile(filepath.Join(dir, mixFile)) {
				l.placed[filepath.Base(dir)] = true
				l.enqueue(dir)
			}
		}
		l.place(project)
	}
}

// place finds a project's dependencies. One may be declared in several ways, in
// branches that cannot be decided; then a local folder that exists comes first.
func (l *dependencyLister) place(project *manifest) {
	for _, declared := range project.dependencies {
		if declared.path != "" && !l.placed[declared.name] {
			dir := resolvePath(project.dir, expandHome(declared.path))
			l.placed[declared.name] = isDir(dir)
			l.enqueue(dir)
		}
	}
	for _, declared := range project.dependencies {
		if dir := filepath.Join(l.depsDir, declared.name, declared.inside); !l.placed[declared.name] && isDir(dir) {
			l.placed[declared.name] = true
			l.enqueue(dir)
		}
	}
}

func (l *dependencyLister) include(path string) {
	// A watcher may report a change under either name.
	for _, name := range []string{path, RealPath(path)} {
		if !WithinAny(name, l.reach) {
			l.reach = append(l.reach, name)
		}
	}
}

func (l *dependencyLister) enter(dir string) {
	if !l.folders[filepath.Dir(dir)] {
		l.consulting(dir)
	}
	if l.folders[dir] = true; isDir(dir) {
		l.entering(dir)
	}
}

// walk lists the sources at or under a path, which may be a link.
func (l *dependencyLister) walk(path string) {
	l.enter(path)
	if info, err := os.Stat(path); err == nil {
		l.add(path, info)
	}
	for _, child := range childrenOf(path) {
		childPath := filepath.Join(path, child.Name())
		if child.IsDir() {
			l.walk(childPath)
		} else if info, err := os.Stat(childPath); err == nil {
			l.add(childPath, info)
		}
	}
}

func (l *dependencyLister) add(path string, info fs.FileInfo) {
	if info.Mode().IsRegular() && isCompiled(path) {
		l.files[path] = stamp{info.Size(), info.ModTime().UnixNano()}
	}
}

// childrenOf lists a folder, without the names that are always skipped.
func childrenOf(dir string) []fs.DirEntry {
	children, _ := os.ReadDir(dir)
	return slices.DeleteFunc(children, func(child fs.DirEntry) bool { return skippedName(child.Name()) })
}

func subfolders(dir string) (paths []string) {
	for _, child := range childrenOf(dir) {
		if path := filepath.Join(dir, child.Name()); isDir(path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// concern says whether a change to path may alter the listing or one of its files.
func (d *Dependencies) concern(path string) bool {
	if IsManifest(path) && Within(path, d.root) {
		return true // it may start an app, or take a compiled path into another project
	}
	return slices.ContainsFunc(d.reach, func(top string) bool {
		if !Within(path, top) || path == top {
			return Within(top, path)
		}
		return !slices.ContainsFunc(strings.Split(relative(path, top), "/"), skippedName) && (IsSource(path) || d.folders[path] || isDir(path))
	})
}
