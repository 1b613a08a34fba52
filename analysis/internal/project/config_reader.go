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
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/pelletier/go-toml/v2"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// topSettings are those that belong before any table.
var topSettings = []string{"include", "exclude", "strict", "assertive-matches", "baseline"}

var severityNames = map[string]report.Severity{
	"off": report.Off, "hint": report.Hint, "warning": report.Warning, "error": report.Error,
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

type configFault struct {
	line    int
	message string
}

// configText finds lines from an offset on. The decoder gives positions only for its own errors.
type configText struct {
	text string
	from int
}

func (t configText) lineAt(offset int) int { return 1 + strings.Count(t.text[:offset], "\n") }

// at moves on to the line that sets a key or opens its table, if there is one.
func (t configText) at(key string) configText {
	setting := regexp.MustCompile(`(?m)^(?:[^#\n]*[\[{,.])?[ \t]*["']?` + regexp.QuoteMeta(key) + `["']?[ \t]*[=.\]]`)
	if at := setting.FindStringIndex(t.text[t.from:]); at != nil {
		t.from += at[0]
	}
	return t
}

func (t configText) faultf(format string, values ...any) *configFault {
	return &configFault{t.lineAt(t.from), fmt.Sprintf(format, values...)}
}

func parseConfig(text string) (config *Config, fault *configFault) {
	var settings map[string]any
	if err := toml.Unmarshal([]byte(text), &settings); err != nil {
		return nil, explainSyntax(text, err)
	}
	config = &Config{}
	lists := map[string]*[]pattern{"include": &config.include, "exclude": &config.exclude, "strict": &config.strict}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		value, here := settings[key], configText{text: text}.at(key)
		switch {
		case key == "strict" && value == true:
			config.strict = []pattern{{glob: "."}}
		case key == "strict" && value == false:
		case lists[key] != nil:
			*lists[key], fault = here.patterns(key, value)
		case key == "assertive-matches":
			var isBoolean bool
			if config.assertiveMatches, isBoolean = value.(bool); !isBoolean {
				fault = here.faultf("%s must be true or false", key)
			}
		case key == "baseline":
			if config.baselinePath, _ = value.(string); config.baselinePath == "" {
				fault = here.faultf(`baseline must be the path of a file, such as ".mapls-baseline.jsonl"`)
			}
		case key == "severity":
			config.severities, fault = here.severities(value)
		case key == "override":
			config.overrides, fault = here.overrides(value)
		default:
			fault = here.faultf("unknown setting %q; the settings are %s, severity and override", key, strings.Join(topSettings, ", "))
		}
		if fault != nil {
			return nil, fault
		}
	}
	return config, nil
}

// explainSyntax names the causes that the decoder cannot: it sees only the first byte of a character.
func explainSyntax(text string, err error) *configFault {
	if at := syntax.ConflictAt(text); at >= 0 {
		return configText{text, at}.faultf("%s", syntax.ConflictMessage)
	}
	fault := &configFault{line: 1, message: strings.TrimPrefix(err.Error(), "toml: ")}
	located, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fault
	}
	line, column := located.Position()
	fault.line = line
	if lines := strings.Split(text, "\n"); line <= len(lines) {
		if char, _ := utf8.DecodeRuneInString(lines[line-1][min(column-1, len(lines[line-1])):]); char >= utf8.RuneSelf && char != utf8.RuneError {
			fault.message = "unexpected " + syntax.NameCharacter(char)
		}
	}
	return fault
}

func (t configText) patterns(key string, value any) ([]pattern, *configFault) {
	wrongType := t.faultf(`%s must be a list of paths, such as ["lib", "test/**/*.exs"]`, key)
	items, ok := value.([]any)
	if !ok {
		return nil, wrongType
	}
	patterns := make([]pattern, len(items))
	for i, item := range items {
		written, ok := item.(string)
		if !ok {
			return nil, wrongType
		}
		patterns[i] = pattern{path.Clean(written), key, t.lineAt(t.from + max(strings.Index(t.text[t.from:], written+`"`), 0))}
		if written == "" || !doublestar.ValidatePattern(written) {
			return nil, t.faultf("%q in %s is not a valid pattern", written, key)
		}
		if path.IsAbs(written) || strings.HasPrefix(patterns[i].glob+"/", "../") {
			return nil, t.faultf("%q in %s must be a relative path inside this file's folder", written, key)
		}
	}
	return patterns, nil
}

func (t configText) severities(value any) (Severities, *configFault) {
	table, ok := value.(map[string]any)
	if !ok {
		return nil, t.faultf(`severity must be a table of codes, such as maybe-nil = "warning"`)
	}
	severities := Severities{}
	for _, code := range slices.Sorted(maps.Keys(table)) {
		if slices.Contains(topSettings, code) {
			return nil, t.at(code).faultf("%s must come before [severity], which holds all the lines below it", code)
		}
		if !slices.Contains(report.Codes, report.Code(code)) {
			return nil, t.at(code).faultf("unknown code %q; the codes are %s", code, listCodes())
		}
		name, _ := table[code].(string)
		if severities[report.Code(code)], ok = severityNames[name]; !ok {
			return nil, t.at(code).faultf(`the severity of %s must be "error", "warning", "hint" or "off"`, code)
		}
	}
	return severities, nil
}

var overrideHeader = regexp.MustCompile(`(?m)^[ \t]*\[\[[ \t]*override[ \t]*\]\]`)

func (t configText) overrides(value any) (overrides []override, fault *configFault) {
	const shape = `write [[override]], and below it paths = ["test"] and severity = { key-missing = "hint" }`
	tables, ok := value.([]any)
	if !ok {
		return nil, t.faultf("override must be a list of tables; %s", shape)
	}
	headers := overrideHeader.FindAllStringIndex(t.text, -1)
	for i, item := range tables {
		if i < len(headers) {
			t.from = headers[i][0]
		}
		table, _ := item.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(table)) {
			if slices.Contains(topSettings, key) {
				return nil, t.at(key).faultf("%s must come before [[override]], which holds all the lines below it", key)
			} else if key != "paths" && key != "severity" {
				return nil, t.at(key).faultf("unknown setting %q in an override; %s", key, shape)
			}
		}
		if len(table) != 2 {
			return nil, t.faultf("an override needs paths and severity; %s", shape)
		}
		var one override
		if one.paths, fault = t.at("paths").patterns("paths", table["paths"]); fault == nil {
			one.severities, fault = t.at("severity").severities(table["severity"])
		}
		if fault != nil {
			return nil, fault
		}
		overrides = append(overrides, one)
	}
	return overrides, nil
}

func listCodes() string {
	codes := make([]string, len(report.Codes))
	for i, code := range report.Codes {
		codes[i] = string(code)
	}
	return strings.Join(codes, ", ")
}
