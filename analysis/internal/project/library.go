package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Library gives an engine the files under a project's deps/. It reads nothing
// until it is asked, and then parses only the files that define the module.
type Library struct {
	dir    string
	index  map[names.Name][]string
	parsed map[string]*syntax.File
}

// NewLibrary returns the library of the project at root.
func NewLibrary(root string) *Library { return &Library{dir: filepath.Join(root, depsFolder)} }

// Forget drops what was read, after deps/ has changed.
func (l *Library) Forget() { l.index, l.parsed = nil, nil }

// Find is an engine.Library.
func (l *Library) Find(module names.Name) []engine.Source {
	if l.index == nil {
		l.index, l.parsed = indexModules(librarySources(l.dir)), map[string]*syntax.File{}
	}
	var sources []engine.Source
	for _, path := range l.index[module] {
		if l.parsed[path] == nil {
			content, err := Read(path)
			if err != nil {
				continue
			}
			l.parsed[path] = syntax.Parse(content.Text, IsDialect(path))
		}
		sources = append(sources, engine.Source{Path: path, Syntax: l.parsed[path]})
	}
	return sources
}

// librarySources lists the compiled sources of each dependency. What cannot be
// listed is left out, since a missing dependency only makes values dynamic.
func librarySources(deps string) []string {
	var paths []string
	packages, _ := os.ReadDir(deps)
	for _, dependency := range packages {
		// The final separator makes the walk follow a lib that is a link.
		lib := filepath.Join(deps, dependency.Name(), "lib") + string(filepath.Separator)
		_ = filepath.WalkDir(lib, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Type().IsRegular() && IsSource(path) && !isScript(path) {
				paths = append(paths, path)
			}
			return nil
		})
	}
	return paths
}

func indexModules(paths []string) map[names.Name][]string {
	modules := make([][]names.Name, len(paths))
	inParallel(len(paths), func(i int) {
		if content, err := Read(paths[i]); err == nil {
			for _, alias := range moduleAliases(content.Text) {
				modules[i] = append(modules[i], names.Hash(names.ModulePrefix+alias))
			}
		}
	})
	index := map[names.Name][]string{}
	for i, path := range paths {
		for _, module := range modules[i] {
			if known := index[module]; len(known) == 0 || known[len(known)-1] != path {
				index[module] = append(known, path)
			}
		}
	}
	return index
}

// moduleAliases guesses the modules of a text from its lines, and their nesting
// from their indentation. A name too many only costs a parse.
func moduleAliases(text string) []string {
	type enclosing struct {
		indent int
		alias  string
	}
	var aliases []string
	var stack []enclosing
	for line := range strings.Lines(text) {
		code := strings.TrimLeft(line, " \t")
		alias := definedAlias(code)
		if alias == "" {
			continue
		}
		indent := len(line) - len(code)
		for len(stack) > 0 && stack[len(stack)-1].indent >= indent {
			stack = stack[:len(stack)-1]
		}
		alias, absolute := strings.CutPrefix(alias, names.ModulePrefix)
		if len(stack) > 0 && !absolute {
			// The candidate above may be an example in a doc, or a sibling inside an `if`.
			aliases = append(aliases, alias)
			alias = strings.TrimPrefix(alias, "__MODULE__.")
			for _, outer := range stack[:len(stack)-1] {
				aliases = append(aliases, outer.alias+"."+alias)
			}
			alias = stack[len(stack)-1].alias + "." + alias
		}
		aliases = append(aliases, alias)
		if len(stack) < maxModuleNesting {
			stack = append(stack, enclosing{indent, alias})
		}
	}
	return aliases
}

const maxModuleNesting = 16

// definedAlias returns the name after a leading defmodule or defprotocol, or "".
func definedAlias(code string) string {
	rest, ok := strings.CutPrefix(code, "defmodule")
	if !ok {
		rest, ok = strings.CutPrefix(code, "defprotocol")
	}
	if !ok || rest == "" || rest[0] != ' ' && rest[0] != '(' {
		return ""
	}
	rest = strings.TrimLeft(rest, " (")
	if end := strings.IndexAny(rest, " \t,()\r\n"); end >= 0 {
		return rest[:end]
	}
	return rest
}
