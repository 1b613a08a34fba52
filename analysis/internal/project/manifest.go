package project

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"mapls/analysis/internal/syntax"
)

// The environments in which a mix.exs is read. A user works in all of them, and
// Mix builds dependencies for production.
const (
	anyEnv        = ""
	dependencyEnv = "prod"
)

// manifest is what a mix.exs says, with Mix's defaults for what is not understood.
// Its paths are absolute.
type manifest struct {
	dir string
	// compiled are the folders and files of elixirc_paths.
	compiled []string
	depsDir  string
	// appsDir is "" unless the project may be an umbrella.
	appsDir      string
	dependencies []dependency
}

// mixSettings is a manifest as it is written.
type mixSettings struct {
	elixircPaths       []string
	depsPath, appsPath string
	dependencies       []dependency
}

type dependency struct {
	name string
	// path is where a local dependency lies, from the folder of the mix.exs.
	path string
	// inside is the project's folder within a checkout.
	inside string
}

// readManifest reads the mix.exs of a folder, which may have none.
func readManifest(dir, env string) *manifest {
	settings := settingsOf(filepath.Join(dir, mixFile), env)
	found := &manifest{dir: dir, dependencies: settings.dependencies}
	found.depsDir = resolvePath(dir, expandHome(cmp.Or(os.Getenv("MIX_DEPS_PATH"), settings.depsPath, depsFolder)))
	if settings.appsPath != "" && isFile(filepath.Join(dir, mixFile)) {
		found.appsDir = resolvePath(dir, settings.appsPath)
	}
	for _, written := range settings.elixircPaths {
		found.compiled = append(found.compiled, expandWildcards(dir, written)...)
	}
	return found
}

// compiles says whether Mix compiles a source file.
func (m *manifest) compiles(path string) bool { return !isScript(path) && WithinAny(path, m.compiled) }

func expandWildcards(dir, written string) []string {
	base, pattern := doublestar.SplitPattern(filepath.ToSlash(written))
	if !strings.ContainsAny(pattern, "*?{[") {
		return []string{resolvePath(dir, written)}
	}
	base = resolvePath(dir, base)
	matches, _ := doublestar.Glob(os.DirFS(base), pattern, doublestar.WithNoFollow()) // a bad pattern matches nothing
	for i := range matches {
		matches[i] = filepath.Join(base, matches[i])
	}
	return matches
}

// knownSettings maps a file and an environment to their last parsedSettings.
// Every look at the disk meets the same files, of which a project may have hundreds.
var knownSettings sync.Map

type parsedSettings struct {
	text string
	mixSettings
}

func settingsOf(file, env string) mixSettings {
	key, text := [2]string{file, env}, textOrNothing(file)
	known, _ := knownSettings.Load(key)
	parsed, ok := known.(parsedSettings)
	if !ok || parsed.text != text {
		parsed = parsedSettings{text, newMixCode(text, env).settings()}
		knownSettings.Store(key, parsed)
	}
	return parsed.mixSettings
}

func (c *mixCode) settings() (settings mixSettings) {
	var entries []term
	c.steps = mixSteps
	for _, body := range c.call("project", nil) {
		entries = append(entries, c.elements(body)...)
	}
	setting := func(key string) []term {
		c.steps = mixSteps
		return option(entries, key)
	}
	paths, understood := c.paths(setting("elixirc_paths")...)
	if !understood || len(setting("elixirc_paths")) == 0 {
		paths = append(paths, "lib")
	}
	slices.Sort(paths)
	settings.elixircPaths = slices.Compact(paths)
	settings.depsPath, settings.appsPath = c.path(setting("deps_path")...), c.path(setting("apps_path")...)
	whole := len(entries) > 0 && !slices.ContainsFunc(entries, func(entry term) bool { return entry.Kind() != syntax.Tuple })
	if settings.appsPath == "" && (!whole || len(setting("apps_path")) > 0) {
		settings.appsPath = "apps"
	}
	for _, list := range setting("deps") {
		for _, entry := range c.elements(list) {
			c.steps = mixSteps
			if found, ok := c.dependency(entry); ok {
				settings.dependencies = append(settings.dependencies, found)
			}
		}
	}
	return settings
}

// dependency reads {name, requirement}, {name, options} or {name, requirement, options}.
func (c *mixCode) dependency(entry term) (found dependency, ok bool) {
	if entry.Kind() != syntax.Tuple {
		return found, false
	}
	options := c.elements(entry.at(entry.Len() - 1))
	found = dependency{
		name:   c.atom(entry.at(0)),
		path:   c.path(option(options, "path")...),
		inside: filepath.Join(c.path(option(options, "sparse")...), c.path(option(options, "subdir")...)),
	}
	if found.path == "" && c.mayHold(option(options, "in_umbrella"), "true") {
		found.path = filepath.Join("..", found.name)
	}
	only := option(options, "only")
	return found, found.name != "" && (c.env == anyEnv || len(only) == 0 || c.mayHold(only, c.env))
}

// mayHold says whether an atom is among some expressions or lists.
func (c *mixCode) mayHold(terms []term, atom string) bool {
	return slices.ContainsFunc(terms, func(t term) bool {
		return slices.ContainsFunc(c.elements(t), func(element term) bool { return c.atom(element) == atom })
	})
}
