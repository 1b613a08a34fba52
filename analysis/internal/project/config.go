package project

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/pelletier/go-toml/v2"

	"mapls/analysis/internal/report"
)

// ConfigFile is the name of the configuration file. The nearest one at or above
// a source file's folder applies to it.
const ConfigFile = ".mapls.toml"

// Config is a configuration file. The zero Config holds the defaults.
type Config struct {
	dir                      string
	include, exclude, strict []string
	assertiveMatches         bool
	severities               map[report.Code]report.Severity
}

var severityNames = map[string]report.Severity{
	"off": report.Off, "hint": report.Hint, "warning": report.Warning, "error": report.Error,
}

// Excludes says whether the configuration leaves path out.
func (c *Config) Excludes(path string, isFolder bool) bool {
	return c.matches(c.exclude, path) || !isFolder && len(c.include) > 0 && !c.matches(c.include, path)
}

// Strict says whether the configuration asks for strict checking of a file.
func (c *Config) Strict(path string) bool { return c.matches(c.strict, path) }

// AssertiveMatches says whether strict code may hold a match that fails for some values. c may be nil.
func (c *Config) AssertiveMatches() bool { return c != nil && c.assertiveMatches }

// Severity returns the severity that a report has under the configuration.
func (c *Config) Severity(found *report.Report) report.Severity {
	if severity, ok := c.severities[found.Code]; ok {
		return severity
	}
	return found.Severity
}

// SameSeverities says whether two configurations grade all reports alike.
func (c *Config) SameSeverities(other *Config) bool {
	return maps.Equal(c.severities, other.severities)
}

// matches says whether a pattern matches file or a folder that holds it.
func (c *Config) matches(patterns []string, file string) bool {
	for _, pattern := range patterns {
		if pattern == "." {
			return true
		}
		for subject := relative(file, c.dir); subject != "."; subject = path.Dir(subject) {
			if doublestar.MatchUnvalidated(pattern, subject) {
				return true
			}
		}
	}
	return false
}

// readConfig returns the configuration file of a folder, or nil if it has none.
func readConfig(dir string) (*Config, error) {
	file := filepath.Join(dir, ConfigFile)
	if !isFile(file) {
		return nil, nil
	}
	content, err := Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	config, fault := parseConfig(content.Text)
	if fault != nil {
		return nil, fmt.Errorf("%s:%d: %s", file, fault.line, fault.message)
	}
	config.dir = dir
	return config, nil
}

const assertiveMatchesKey = "assertive-matches"

type configFault struct {
	line    int
	message string
}

func parseConfig(text string) (*Config, *configFault) {
	var settings map[string]any
	if err := toml.Unmarshal([]byte(text), &settings); err != nil {
		fault := &configFault{line: 1, message: strings.TrimPrefix(err.Error(), "toml: ")}
		if located, ok := errors.AsType[*toml.DecodeError](err); ok {
			fault.line, _ = located.Position()
		}
		return nil, fault
	}
	config := &Config{}
	lists := map[string]*[]string{"include": &config.include, "exclude": &config.exclude, "strict": &config.strict}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		var err error
		at := key
		switch {
		case key == "strict" && settings[key] == true:
			config.strict = []string{"."}
		case key == "strict" && settings[key] == false:
		case lists[key] != nil:
			*lists[key], err = parsePatterns(key, settings[key])
		case key == assertiveMatchesKey:
			var isBoolean bool
			if config.assertiveMatches, isBoolean = settings[key].(bool); !isBoolean {
				err = fmt.Errorf("%s must be true or false", key)
			}
		case key == "severity":
			config.severities, at, err = parseSeverities(settings[key])
		default:
			err = fmt.Errorf("unknown setting %q; the settings are include, exclude, strict, %s and severity", key, assertiveMatchesKey)
		}
		if err != nil {
			return nil, &configFault{line: lineOfKey(text, at), message: err.Error()}
		}
	}
	return config, nil
}

func parsePatterns(key string, value any) ([]string, error) {
	wrongType := fmt.Errorf(`%s must be a list of paths, such as ["lib", "test/**/*.exs"]`, key)
	items, ok := value.([]any)
	if !ok {
		return nil, wrongType
	}
	patterns := make([]string, len(items))
	for i, item := range items {
		pattern, ok := item.(string)
		if !ok {
			return nil, wrongType
		}
		patterns[i] = path.Clean(pattern)
		if pattern == "" || !doublestar.ValidatePattern(pattern) {
			return nil, fmt.Errorf("%q in %s is not a valid pattern", pattern, key)
		}
		if path.IsAbs(pattern) || strings.HasPrefix(patterns[i]+"/", "../") {
			return nil, fmt.Errorf("%q in %s must be a relative path inside this file's folder", pattern, key)
		}
	}
	return patterns, nil
}

// parseSeverities also returns the key at fault, if it fails.
func parseSeverities(value any) (map[report.Code]report.Severity, string, error) {
	table, ok := value.(map[string]any)
	if !ok {
		return nil, "severity", errors.New(`severity must be a table of codes, such as maybe-nil = "warning"`)
	}
	severities := map[report.Code]report.Severity{}
	for _, code := range slices.Sorted(maps.Keys(table)) {
		if _, isList := table[code].([]any); code == assertiveMatchesKey || isList && slices.Contains([]string{"include", "exclude", "strict"}, code) {
			return nil, code, fmt.Errorf("%s must come before [severity], which holds all the lines below it", code)
		}
		if !slices.Contains(report.Codes, report.Code(code)) {
			return nil, code, fmt.Errorf("unknown code %q; the codes are %s", code, listCodes())
		}
		name, _ := table[code].(string)
		if severities[report.Code(code)], ok = severityNames[name]; !ok {
			return nil, code, fmt.Errorf(`the severity of %s must be "error", "warning", "hint" or "off"`, code)
		}
	}
	return severities, "", nil
}

func listCodes() string {
	codes := make([]string, len(report.Codes))
	for i, code := range report.Codes {
		codes[i] = string(code)
	}
	return strings.Join(codes, ", ")
}

// lineOfKey finds the line that sets a key or opens its table. The decoder
// gives positions only for its own errors.
func lineOfKey(text, key string) int {
	setting := regexp.MustCompile(`(?m)^(?:[^#\n]*[\[{,.])?[ \t]*["']?` + regexp.QuoteMeta(key) + `["']?[ \t]*[=.\]]`)
	if at := setting.FindStringIndex(text); at != nil {
		return 1 + strings.Count(text[:at[0]], "\n")
	}
	return 1
}
