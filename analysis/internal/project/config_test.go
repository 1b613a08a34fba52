package project

import (
	"cmp"
	"path/filepath"
	"strings"
	"testing"

	"mapls/analysis/internal/report"
)

func TestBadConfigurationNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"# ok\n\ninclude = [\"lib\"\nexclude = 1":           ":4: ",
		"include = []\nexclud = []":                         `:2: unknown setting "exclud"`,
		"# include = 1\ninclude = \"lib\"":                  ":2: include must be a list",
		"\nstrict = [1]":                                    ":2: strict must be a list",
		"\n\nexclude = [\"[\"]":                             `:3: "[" in exclude is not a valid pattern`,
		"exclude = [\"../x\"]":                              `:1: "../x" in exclude must be a relative path`,
		"severity = 3":                                      ":1: severity must be a table",
		"[severity]\nsyntax = \"off\"\nkey = 1":             `:3: unknown code "key"`,
		"[severity]\r\nmaybe-nil = \"loud\"\r\n":            ":2: the severity of maybe-nil must be",
		"\nseverity = { maybe-nil = false }":                ":2: the severity of maybe-nil must be",
		"\nassertive-matches = \"yes\"":                     ":2: assertive-matches must be true or false",
		"[severity]\nassertive-matches = true":              ":2: assertive-matches must come before [severity]",
		"\n[severities]":                                    `:2: unknown setting "severities"`,
		"\n<<<<<<< HEAD\nstrict = true\n=======\n>>>>>>> a": ":2: this is a merge conflict's marker",
		"\nstrict\u00a0= true":                              ":2: unexpected no-break space (U+00A0)",
		"\u00a0\u00a0strict = true":                         ":1: unexpected no-break space (U+00A0)",
		"strict =\u00a0true":                                ":1: unexpected no-break space (U+00A0)",
		"strict = true\u00a0":                               ":1: unexpected no-break space (U+00A0)",
		"# é\r\ninclude = [\"é\",\u00a0\"b\"]":              ":2: unexpected no-break space (U+00A0)",
		"[severity\u00a0]":                                  ":1: unexpected no-break space (U+00A0)",
		"include = [“lib”]":                                 ":1: unexpected curly quote (U+201C)",
		"é = 1":                                             ":1: unexpected character U+00E9 'é'",
		"\nbaseline = true":                                 ":2: baseline must be the path of a file",
		"[override]\npaths = []":                            ":1: override must be a list of tables",
		"\n[[override]]\npaths = []":                        ":2: an override needs paths and severity",
		"[[override]]\nmaybe-nil = 1":                       `:2: unknown setting "maybe-nil" in an override`,
		"[[override]]\nstrict = true":                       ":2: strict must come before [[override]]",
		"[[override]]\npaths = []\nseverity.syntax = 'off'\n[[override]]\npaths = []\nseverity.syntax = 1": ":6: the severity of syntax must be",
		"strict = []\n\nstrict = []":      ":3: ",
		"[severity]\n\nexclude = [\"x\"]": ":3: exclude must come before [severity]",
	} {
		root := tree(t, ConfigFile+" = "+text, "a.ex")
		if _, err := Plan([]string{root}); err == nil || !strings.HasPrefix(err.Error(), filepath.Join(root, ConfigFile)+want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestTheNearestConfigurationApplies(t *testing.T) {
	root := tree(t,
		ConfigFile+" = \uFEFFstrict = [\"./lib/core/\"]\r\n[severity]\r\nmaybe-nil = \"error\"\r\n",
		"all/"+ConfigFile+" = strict = true",
		"none/"+ConfigFile+" = strict = false",
	)
	for name, want := range map[string]struct {
		strict   bool
		severity report.Severity
	}{
		"lib/core/deep/a.ex": {true, report.Error},
		"lib/core.ex":        {false, report.Error},
		"all/a.ex":           {true, report.Hint},
		"none/lib/core/a.ex": {false, report.Hint},
	} {
		place := NewLayout(nil).Place(filepath.Join(root, name))
		severity := cmp.Or(place.Config.Severities(place.Path)[report.MaybeNil], report.Hint)
		if strict := place.Config.Strict(place.Path); strict != want.strict || severity != want.severity {
			t.Errorf("%s: strict %v and severity %v, want %v", name, strict, severity, want)
		}
	}
}
