// Package project finds source files, says which project each belongs to, and
// reads them. It is the only part of the analysis that touches the disk.
package project

import (
	"cmp"
	"maps"
	"path/filepath"
	"strings"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/syntax"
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
	// Dependency says that the file is among the fetched dependencies of the project at Root.
	Dependency bool
	Standing   engine.Standing
	edition    syntax.Edition
}

// Name spells the file's path from its project's folder, so that it is the same wherever that lies.
func (p *Place) Name() string {
	if p.Root == p.Path || !Within(p.Path, p.Root) {
		return filepath.Base(p.Path)
	}
	return relative(p.Path, p.Root)
}

// Language says how to read the file.
func (p *Place) Language() syntax.Language {
	language := syntax.Language{Dialect: IsDialect(p.Path), Edition: p.edition}
	if isMarkup(p.Path) {
		language.Markup = strings.ToLower(filepath.Ext(p.Path))
	}
	return language
}

// Fits says whether a file was prepared for this place, with that strictness.
func (p *Place) Fits(prepared *engine.File, strict bool) bool {
	return prepared != nil && prepared.Strict == strict && prepared.AssertiveMatches == p.Config.AssertiveMatches() &&
		prepared.Standing == p.Standing && prepared.Dependency == p.Dependency && prepared.Syntax.Edition == p.edition
}

// Moved says whether the file has come to the disk or left it since it was placed.
func (p *Place) Moved() bool { return exists(p.Path) == p.Standing.Absent }

// Layout answers questions about folders. It remembers what it reads, so it
// serves one look at the disk, on one goroutine.
type Layout struct {
	named    map[string]bool
	folders  map[string]*folder
	problems []error
	// badBaselines has the faults of those that configurations name.
	badBaselines map[*Config]error
	consult      consulter
}

// consulter is told of a file that no walk lists, before it is read to decide
// what to find at or under the path affected.
type consulter func(file, affected string)

// folder is what a folder passes on to the files and folders in it.
type folder struct {
	root string // the project, or "" outside any
	mix  bool   // root is a Mix project
	host string // among dependencies, the project that owns them
	// app is the nearest mix.exs, and appsDir the folder of the root's apps.
	app     *manifest
	appsDir string
	// hosts maps each folder of dependencies, here or below, to its project.
	hosts map[string]string
	// edition is that of the libraries which the project has locked, or else asks for.
	edition syntax.Edition
	config  *Config
	git     ignoring
}

// NewLayout returns a layout around the absolute paths that the user named.
func NewLayout(named []string) *Layout {
	layout := &Layout{named: map[string]bool{}, folders: map[string]*folder{}, badBaselines: map[*Config]error{}, consult: func(_, _ string) {}}
	for _, path := range named {
		layout.named[path] = true
	}
	return layout
}

// Place locates a file, which need not exist. A path that is not absolute
// names a buffer without a file, which stands alone.
func (l *Layout) Place(path string) Place {
	if !filepath.IsAbs(path) {
		return Place{Path: path, Real: path, Root: path, Config: &Config{}}
	}
	place := l.place(path, RealPath(path))
	place.Standing.Absent = !exists(path)
	return place
}

func (l *Layout) place(path, realPath string) Place {
	parent := l.folder(filepath.Dir(path))
	place := Place{Path: path, Real: realPath, Root: parent.root, Config: parent.config, edition: parent.edition}
	if parent.host != "" && !l.named[path] {
		place.Root, place.Dependency = parent.host, true
	}
	// Outside Mix, only a script is not compiled with the rest.
	if place.Standing.Uncompiled = isScript(path); parent.app != nil && !place.Dependency {
		place.Standing = engine.Standing{App: parent.app.dir, Uncompiled: !parent.app.compiles(path)}
		place.Standing.ForTests = Within(path, filepath.Join(parent.app.dir, "test"))
	}
	place.Standing.ForTests = place.Standing.ForTests || strings.HasSuffix(path, "_test.exs")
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

// host returns the project whose folder of dependencies is or holds path, or "".
func (l *Layout) host(path string) string {
	parent := l.folder(filepath.Dir(path))
	return cmp.Or(parent.host, parent.hosts[path])
}

func (l *Layout) folder(dir string) *folder {
	if known := l.folders[dir]; known != nil {
		return known
	}
	found := &folder{config: &Config{}}
	if above := filepath.Dir(dir); above != dir {
		*found = *l.folder(above)
		found.host = l.host(dir)
	}
	if l.named[dir] {
		found.host = ""
	}
	if exists(filepath.Join(dir, mixFile)) {
		found.enterMix(readManifest(dir, anyEnv))
	} else if l.named[dir] && found.root == "" {
		found.root, found.hosts = dir, map[string]string{filepath.Join(dir, depsFolder): dir}
	}
	found.git = found.git.inside(dir, found.root == dir, l.named[dir], l.consult)
	if config, err := readConfig(dir); err != nil {
		l.problems = append(l.problems, err)
	} else if config != nil {
		found.config = config
		l.readBaseline(config)
	}
	l.folders[dir] = found
	return found
}

func (l *Layout) readBaseline(config *Config) {
	if config.baselinePath == "" {
		return
	}
	path := resolvePath(config.dir, filepath.FromSlash(config.baselinePath))
	l.consult(path, config.dir)
	config.Baseline, l.badBaselines[config] = ReadBaseline(path)
}

// enterMix starts a project, unless the mix.exs is that of an umbrella's app.
func (f *folder) enterMix(app *manifest) {
	if f.app = app; filepath.Dir(app.dir) != f.appsDir {
		f.root, f.mix, f.appsDir = app.dir, true, app.appsDir
	}
	f.edition = library.EditionOf(cmp.Or(textOrNothing(filepath.Join(f.root, lockFile)), textOrNothing(filepath.Join(app.dir, mixFile))))
	// A deps/ that deps_path has left behind is no more the user's code than before.
	hosts := map[string]string{}
	maps.Copy(hosts, f.hosts)
	hosts[filepath.Join(app.dir, depsFolder)], hosts[app.depsDir] = f.root, f.root
	f.hosts = hosts
}

// IsSource says whether path is named like an Elixir file, a dialect file or a template.
func IsSource(path string) bool { return isCompiled(path) || isScript(path) || isMarkup(path) }

func isCompiled(path string) bool { return hasExtension(path, ".ex") || IsDialect(path) }

func isMarkup(path string) bool { return syntax.IsMarkup(strings.ToLower(filepath.Ext(path))) }

// IsManifest says whether path is named like a Mix project's file.
func IsManifest(path string) bool { return filepath.Base(path) == mixFile }

// IsDialect says whether path is named like a dialect file.
func IsDialect(path string) bool { return hasExtension(path, ".exm") }

func isScript(path string) bool { return hasExtension(path, ".exs") }

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}
