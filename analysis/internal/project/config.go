package project

import (
	"maps"
	"path"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"mapls/analysis/internal/report"
)

// ConfigFile is the name of the configuration file. The nearest one at or above
// a source file's folder applies to it.
const ConfigFile = ".mapls.toml"

// Config is a configuration file. The zero Config holds the defaults.
type Config struct {
	dir                      string
	include, exclude, strict []pattern
	assertiveMatches         bool
	severities               Severities
	overrides                []override
	// baselinePath is as the file has it.
	baselinePath string
	// Baseline is nil if none is named.
	Baseline *Baseline
}

// pattern is a path with wildcards, and the setting and line that have it.
type pattern struct {
	glob, setting string
	line          int
}

// Severities regrade the reports of some codes.
type Severities map[report.Code]report.Severity

// override has severities for some paths.
type override struct {
	paths      []pattern
	severities Severities
}

// Excludes says whether the configuration leaves path out.
func (c *Config) Excludes(path string, isFolder bool) bool {
	return c.matches(c.exclude, path) || !isFolder && len(c.include) > 0 && !c.matches(c.include, path)
}

// Strict says whether the configuration asks for strict checking of a file.
func (c *Config) Strict(path string) bool { return c.matches(c.strict, path) }

// AssertiveMatches says whether strict code may hold a match that fails for some values. c may be nil.
func (c *Config) AssertiveMatches() bool { return c != nil && c.assertiveMatches }

// Severities returns those that the configuration sets for a file. A later override wins.
func (c *Config) Severities(path string) Severities {
	severities := Severities{}
	maps.Copy(severities, c.severities)
	for _, one := range c.overrides {
		if c.matches(one.paths, path) {
			maps.Copy(severities, one.severities)
		}
	}
	return severities
}

// GradesLike says whether a file shows the same of its reports in two places.
func (p *Place) GradesLike(other *Place) bool {
	return maps.Equal(p.Config.Severities(p.Path), other.Config.Severities(other.Path)) &&
		slices.Equal(p.Config.Baseline.Of(p.Real), other.Config.Baseline.Of(other.Real))
}

// matches says whether a pattern matches file or a folder that holds it.
func (c *Config) matches(patterns []pattern, file string) bool {
	for _, one := range patterns {
		if one.glob == "." {
			return true
		}
		for subject := relative(file, c.dir); subject != "."; subject = path.Dir(subject) {
			if doublestar.MatchUnvalidated(one.glob, subject) {
				return true
			}
		}
	}
	return false
}
