package project

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"
)

// unmatchedError says that a path in a configuration stands for no file. It is likely a slip, which leaves code unchecked.
type unmatchedError struct{ error }

// Harmless tells it from the faults for which a file is ignored.
func (unmatchedError) Harmless() {}

// configs returns those that apply at or under some paths, as far as the layout has seen them.
func (l *Layout) configs(paths []string) (configs []*Config) {
	for _, dir := range slices.Sorted(maps.Keys(l.folders)) {
		holds := func(path string) bool { return filepath.Dir(path) == dir && l.folders[path] == nil }
		config := l.folders[dir].config
		if config.dir != "" && !slices.Contains(configs, config) && (WithinAny(dir, paths) || slices.ContainsFunc(paths, holds)) {
			configs = append(configs, config)
		}
	}
	return configs
}

// baselines returns those that some configurations name, and their faults.
func (l *Layout) baselines(configs []*Config) (baselines []*Baseline, faults []error) {
	for _, config := range configs {
		if config.Baseline != nil {
			baselines = append(baselines, config.Baseline)
		}
		if fault := l.badBaselines[config]; fault != nil {
			faults = append(faults, fault)
		}
	}
	return baselines, faults
}

// unmatched returns the paths of some configurations that match no source. found spares it most looks at the disk.
func (l *Layout) unmatched(configs []*Config, found []Entry) (problems []error) {
	for _, config := range configs {
		patterns := slices.Concat(config.include, config.strict)
		for _, one := range config.overrides {
			patterns = append(patterns, one.paths...)
		}
		for _, one := range patterns {
			matches := func(entry Entry) bool {
				return Within(entry.Path, config.dir) && config.matches([]pattern{one}, entry.Path)
			}
			if one.glob == "." || slices.ContainsFunc(found, matches) {
				continue
			}
			base, _ := doublestar.SplitPattern(one.glob + "/*")
			walker := NewWalker(l.aside())
			if walker.Add(filepath.Join(config.dir, base), "") != nil || !slices.ContainsFunc(walker.Entries, matches) {
				file := filepath.Join(config.dir, ConfigFile)
				problems = append(problems, unmatchedError{fmt.Errorf("%s:%d: %q in %s matches no file that mapls reads", file, one.line, one.glob, one.setting)})
			}
		}
	}
	return problems
}

// aside returns a layout whose problems are nobody's, for a look at folders that were not asked for.
func (l *Layout) aside() *Layout { return NewLayout(slices.Collect(maps.Keys(l.named))) }
