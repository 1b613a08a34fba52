package project

import (
	"maps"
	"slices"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Library gives an engine the files of a project's dependencies. It reads nothing
// until it is asked, and then parses only the files that define the module.
type Library struct {
	// Buffer, if not nil, returns a file as an editor has it open, or nil.
	Buffer func(path string) *syntax.File

	root   string
	listed *Dependencies
	files  map[string]*libraryFile
	// index is nil while some files are unread.
	index map[names.Name][]string
	// keys is nil until a word is asked for.
	keys map[names.Name]bool
}

type libraryFile struct {
	modules []names.Name
	public  []string
	parsed  *syntax.File
}

// NewLibrary returns the library of the project at root.
func NewLibrary(root string) *Library { return &Library{root: root, files: map[string]*libraryFile{}} }

// Concerns says whether a change to path may matter to the library.
func (l *Library) Concerns(path string) bool { return l.listed != nil && l.listed.concern(path) }

// Holds says whether path is a source of a dependency.
func (l *Library) Holds(path string) bool {
	if l.listed == nil {
		return false
	}
	_, ok := l.listed.files[path]
	return ok
}

// Update takes a new listing, and says whether any answer may differ. The files
// in changed are read again even if their sizes and times are as they were.
func (l *Library) Update(listed *Dependencies, changed map[string]bool) bool {
	earlier := l.listed
	if l.listed = listed; earlier == nil {
		return false
	}
	known := len(l.files)
	maps.DeleteFunc(l.files, func(path string, _ *libraryFile) bool {
		return changed[path] || earlier.files[path] != listed.files[path]
	})
	if len(l.files) == known && maps.Equal(earlier.files, listed.files) {
		return false
	}
	l.index, l.keys = nil, nil
	return true
}

// Mentions implements engine.Library. The first call reads every file.
func (l *Library) Mentions(word names.Name) bool {
	if l.keys == nil {
		if l.listed == nil {
			l.listed = listUnwatched(l.root)
		}
		paths := slices.Collect(maps.Keys(l.listed.files))
		keys := make([][]names.Name, len(paths))
		inParallel(len(paths), func(i int) {
			content, _ := Read(paths[i]) // a file that cannot be read has none
			keys[i] = names.Keys(content.Text)
		})
		l.keys = map[names.Name]bool{}
		for _, key := range slices.Concat(keys...) {
			l.keys[key] = true
		}
	}
	return l.keys[word]
}

// Find implements engine.Library.
func (l *Library) Find(module names.Name) []engine.Source {
	if l.index == nil {
		l.buildIndex()
	}
	var sources []engine.Source
	for _, path := range l.index[module] {
		if parsed := l.parse(path); parsed != nil {
			sources = append(sources, engine.Source{Path: path, Syntax: parsed})
		}
	}
	return sources
}

func (l *Library) parse(path string) *syntax.File {
	if l.Buffer != nil {
		if open := l.Buffer(path); open != nil {
			return open
		}
	}
	file := l.files[path]
	if file.parsed == nil {
		if content, err := Read(path); err == nil {
			file.parsed = parseDependency(path, content.Text)
		}
	}
	return file.parsed
}

func parseDependency(path, text string) *syntax.File {
	if IsDialect(path) {
		return syntax.Parse(text, true)
	}
	return syntax.Skim(text)
}

func (l *Library) buildIndex() {
	if l.listed == nil {
		l.listed = listUnwatched(l.root)
	}
	paths := slices.Sorted(maps.Keys(l.listed.files))
	files := make([]*libraryFile, len(paths))
	inParallel(len(paths), func(i int) {
		if files[i] = l.files[paths[i]]; files[i] == nil {
			files[i] = skim(paths[i])
		}
	})
	l.index = map[names.Name][]string{}
	for i, path := range paths {
		l.files[path] = files[i]
		for _, module := range files[i].modules {
			l.index[module] = append(l.index[module], path)
		}
	}
}

// skim finds the modules that a file may define, without parsing it.
func skim(path string) *libraryFile {
	content, _ := Read(path) // a file that cannot be read defines nothing
	var modules []names.Name
	for _, alias := range moduleAliases(content.Text) {
		modules = append(modules, names.Hash(names.ModulePrefix+alias))
	}
	slices.Sort(modules)
	return &libraryFile{modules: slices.Compact(modules), public: publicAliases(content.Text)}
}
