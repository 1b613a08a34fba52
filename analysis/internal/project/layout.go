// Package project finds source files, says which project each belongs to, and
// reads them. It is the only part of the analysis that touches the disk.
package project

import (
	"bytes"
	"path/filepath"
	"strings"
)

const (
	mixFile    = "mix.exs"
	depsFolder = "deps"
	lockFile   = "mix.lock"
	ignoreFile = ".gitignore"
)

// Place says how a file is to be treated.
type Place struct {
	Path string
	// Real is Path with its symbolic links resolved.
	Real string
	// Root names the project: the folder of a Mix project or umbrella, else the
	// named folder that holds the file, else the file itself.
	Root   string
	Config *Config
	// Dependency says that the file is under the deps/ of the project at Root.
	Dependency bool
}

// Layout answers questions about folders. It remembers what it reads, so it
// serves one look at the disk, on one goroutine.
type Layout struct {
	named    map[string]bool
	folders  map[string]*folder
	problems []error
	consult  consulter
}

// consulter is told of a file that no walk lists, before it is read to decide
// what to find at or under the path affected.
type consulter func(file, affected string)

// folder is what a folder passes on to the files and folders in it.
type folder struct {
	root     string // the project, or "" outside any
	mix      bool   // root is a Mix project
	hostsDep bool   // a deps/ right here holds dependencies
	host     string // under a deps/, the project that owns it
	config   *Config
	git      ignoring
}

// NewLayout returns a layout around the absolute paths that the user named.
func NewLayout(named []string) *Layout {
	layout := &Layout{named: map[string]bool{}, folders: map[string]*folder{}, consult: func(_, _ string) {}}
	for _, path := range named {
		layout.named[path] = true
	}
	return layout
}

// Problems returns an error for each bad configuration file met so far.
func (l *Layout) Problems() []error { return l.problems }

// Place locates a file, which need not exist. A path that is not absolute
// names a buffer without a file, which stands alone.
func (l *Layout) Place(path string) Place {
	if !filepath.IsAbs(path) {
		return Place{Path: path, Real: path, Root: path, Config: &Config{}}
	}
	return l.place(path, RealPath(path))
}

func (l *Layout) place(path, realPath string) Place {
	parent := l.folder(filepath.Dir(path))
	place := Place{Path: path, Real: realPath, Root: parent.root, Config: parent.config}
	if parent.host != "" && !l.named[path] {
		place.Root, place.Dependency = parent.host, true
	}
	if place.Root == "" {
		place.Root = path
	}
	return place
}

// MixRoot returns the Mix project or umbrella that holds a folder, or "".
func (l *Layout) MixRoot(dir string) string {
	if found := l.folder(dir); found.mix {
		return found.root
	}
	return ""
}

// Host returns the project whose deps/ is or holds path, or "".
func (l *Layout) Host(path string) string {
	parent := l.folder(filepath.Dir(path))
	if parent.host == "" && parent.hostsDep && filepath.Base(path) == depsFolder {
		return parent.root
	}
	return parent.host
}

func (l *Layout) folder(dir string) *folder {
	if known := l.folders[dir]; known != nil {
		return known
	}
	found := &folder{config: &Config{}}
	if above := filepath.Dir(dir); above != dir {
		*found = *l.folder(above)
		found.host = l.Host(dir)
	}
	hasMix := exists(filepath.Join(dir, mixFile))
	if l.named[dir] {
		found.host = ""
	}
	switch {
	case hasMix && (!found.mix || !isUmbrellaApp(dir, found.root)):
		found.root, found.mix = dir, true
	case l.named[dir] && found.root == "":
		found.root = dir
	}
	found.hostsDep = hasMix || found.root == dir
	found.git = found.git.inside(dir, found.root == dir, l.named[dir], l.consult)
	if config, err := readConfig(dir); err != nil {
		l.problems = append(l.problems, err)
	} else if config != nil {
		found.config = config
	}
	l.folders[dir] = found
	return found
}

// isUmbrellaApp says whether the Mix project at dir is a child of that at root.
func isUmbrellaApp(dir, root string) bool {
	apps := filepath.Dir(dir)
	if filepath.Dir(apps) != root {
		return false
	}
	if filepath.Base(apps) == "apps" {
		return true
	}
	text, err := readBytes(filepath.Join(root, mixFile))
	return err == nil && bytes.Contains(text, []byte(`apps_path: "`+filepath.Base(apps)))
}

// IsSource says whether path is named like an Elixir or dialect file.
func IsSource(path string) bool {
	return hasExtension(path, ".ex") || isScript(path) || IsDialect(path)
}

// IsDialect says whether path is named like a dialect file.
func IsDialect(path string) bool { return hasExtension(path, ".exm") }

func isScript(path string) bool { return hasExtension(path, ".exs") }

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}
