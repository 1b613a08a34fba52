package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Entry is a file to read, or a folder that could not be listed.
type Entry struct {
	Place
	Size int64
	Err  error
}

// Walker lists source files, each once, however many links lead to it.
type Walker struct {
	layout *Layout
	seen   map[string]bool // by real path
	links  []string
	// Entries are the files found so far.
	Entries []Entry
	// Entering, if not nil, is called with each folder before it is listed.
	Entering func(dir string)
}

// NewWalker returns a walker that has found nothing yet.
func NewWalker(layout *Layout) *Walker { return &Walker{layout: layout, seen: map[string]bool{}} }

// Add lists a file, or the sources under a folder, even if the path itself is
// one that a walk would skip. If onlyRoot is not empty, the folders of other
// projects are left out. It returns an error if path does not exist.
func (w *Walker) Add(path, onlyRoot string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	w.visit(path, RealPath(path), info, onlyRoot)
	w.followLinks(onlyRoot)
	return nil
}

// meet treats path as a walk would on coming across it.
func (w *Walker) meet(path, onlyRoot string) {
	if _, err := os.Lstat(path); err == nil {
		w.links = append(w.links, path)
		w.followLinks(onlyRoot)
	}
}

// followLinks comes last, so that a file is known by its own name if it has one.
func (w *Walker) followLinks(onlyRoot string) {
	for len(w.links) > 0 {
		link := w.links[0]
		w.links = w.links[1:]
		w.follow(link, onlyRoot)
	}
}

func (w *Walker) follow(link, onlyRoot string) {
	if _, err := os.Readlink(link); err == nil && !w.layout.skips(link, !isFile(link)) {
		w.layout.consult(link, link) // what it leads to may lie in no watched folder
	}
	info, err := os.Stat(link)
	if err != nil {
		if !w.layout.skips(link, false) {
			w.fail(link, err)
		}
		return
	}
	target := RealPath(link)
	// A link to a folder above itself is a loop, and may hold the whole disk.
	loops := info.IsDir() && Within(RealPath(filepath.Dir(link)), target)
	if !loops && (info.IsDir() || info.Mode().IsRegular()) && !w.layout.skips(link, info.IsDir()) {
		w.visit(link, target, info, onlyRoot)
	}
}

func (w *Walker) visit(path, realPath string, info fs.FileInfo, onlyRoot string) {
	if w.seen[realPath] || info.IsDir() && onlyRoot != "" && w.layout.folder(path).root != onlyRoot {
		return
	}
	w.seen[realPath] = true
	if !info.IsDir() {
		w.Entries = append(w.Entries, Entry{Place: w.layout.place(path, realPath), Size: info.Size()})
		return
	}
	if w.Entering != nil {
		w.Entering(path)
	}
	children, err := os.ReadDir(path)
	if err != nil {
		w.fail(path, err)
	}
	for _, child := range children {
		childPath := filepath.Join(path, child.Name())
		switch {
		case child.Type()&fs.ModeSymlink != 0:
			w.links = append(w.links, childPath)
		case !child.IsDir() && !child.Type().IsRegular(), w.layout.skips(childPath, child.IsDir()):
		default:
			// A file that has gone since the listing is simply not there.
			if childInfo, err := child.Info(); err == nil {
				w.visit(childPath, filepath.Join(realPath, child.Name()), childInfo, onlyRoot)
			}
		}
	}
}

func (w *Walker) fail(path string, err error) {
	w.Entries = append(w.Entries, Entry{Place: w.layout.place(path, path), Err: err})
}

// reaches says whether a walk from top would come to path.
func (l *Layout) reaches(top, path string, isFolder bool) bool {
	if !Within(path, top) {
		return false
	}
	for ; path != top; path, isFolder = filepath.Dir(path), true {
		if l.skips(path, isFolder) {
			return false
		}
	}
	return true
}

// skips says whether a walk passes over a child of a folder that it entered.
func (l *Layout) skips(path string, isFolder bool) bool {
	name := filepath.Base(path)
	if skippedName(name) || !isFolder && !IsSource(name) {
		return true
	}
	parent := l.folder(filepath.Dir(path))
	if isFolder && parent.hosts[path] != "" {
		return true
	}
	return parent.git.ignores(path, isFolder) || parent.config.Excludes(path, isFolder)
}

func skippedName(name string) bool {
	return strings.HasPrefix(name, ".") || name == "_build" || name == "node_modules"
}
