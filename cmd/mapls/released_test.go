package main

import (
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// What has been released must keep working. These tests pass on the release that they name. A later
// one adds to them, and changes nothing. To extend the list of the API, copy what `go test -v` logs.

func TestReleasedGoAPI(t *testing.T) {
	current := exportedAPI(t, "mapls/analysis", "mapls/server", "mapls/grammar", "mapls/docs")
	released := strings.Split(strings.TrimSpace(contents("testdata/released/580ecf9-api.txt")), "\n")
	for _, line := range released {
		if !slices.Contains(current, line) {
			t.Errorf("this has changed or gone: %s", line)
		}
	}
	for _, line := range current {
		if !slices.Contains(released, line) {
			t.Log("not yet released:", line)
		}
	}
}

// exportedAPI has a line for each thing that a program may rely on.
func exportedAPI(t *testing.T, paths ...string) (lines []string) {
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	for _, path := range paths {
		pkg, err := loader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describe(pkg.Name()+"."+name, object)...)
			}
		}
	}
	return lines
}

func describe(name string, object types.Object) (lines []string) {
	if constant, ok := object.(*types.Const); ok {
		return []string{fmt.Sprintf("%s %s = %s", name, spell(object.Type()), constant.Val())}
	}
	if _, ok := object.(*types.TypeName); !ok {
		return []string{name + " " + spell(object.Type())}
	}
	if types.Comparable(object.Type()) {
		lines = append(lines, name+" is comparable")
	}
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s %s%s", name, field.Name(), spell(field.Type()), map[bool]string{true: ", embedded"}[field.Embedded()]))
			}
		}
	} else {
		lines = append(lines, name+" is "+spell(object.Type().Underlying()))
	}
	for receiver, of := range map[string]types.Type{name: object.Type(), "*" + name: types.NewPointer(object.Type())} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s %s", receiver, method.Obj().Name(), spell(method.Type())))
			}
		}
	}
	slices.Sort(lines)
	return lines
}

var parameterName = regexp.MustCompile(`(\(|, )\w+ `)

func spell(of types.Type) string {
	return parameterName.ReplaceAllString(types.TypeString(of, (*types.Package).Name), "$1")
}

const releasedConfiguration = `include = ["lib", "test"]
exclude = ["lib/generated", "**/fixtures"]
strict = ["lib/billing"]

[severity]
always-nil = "error"
key-present = "off"
not-a-map = "hint"
`

func TestReleasedCommands(t *testing.T) {
	const partial = "defmodule B do\n  def f(x), do: case(x == 1, do: (true -> 1))\nend\n"
	inFolder(t, map[string]string{
		"good.ex": "1", "error.ex": faulty, "hint.ex": "%{a: 1}[:b]", "warning.ex": "# :: %<optional(:a) => 1>\nm = M.get()\nm.a",
		"a.exm": "type t = %<a: 1>\ndef f :: (t -> 1)\ndef f(m), do: m.a\ndef g(m), do: m.b\n", "broken.exm": "(",
		"app/.mapls.toml": releasedConfiguration, "app/lib/generated/a.ex": faulty, "app/test/fixtures/a.ex": faulty, "app/other/a.ex": faulty,
		"app/lib/billing/b.ex": partial, "app/lib/a.ex": "%{a: 1}[:b]\nnot_map = 3\nnot_map.a", "app/lib/c.exm": "extend(%{a: 1}, :a, 2)",
		"all/.mapls.toml": "strict = true", "all/b.ex": partial, "none/.mapls.toml": "strict = false", "none/b.ex": partial,
		"bad/.mapls.toml": "=", "bad/a.ex": "", "silenced.ex": "%{}.a # mapls:ignore\n# mapls:ignore not-a-map, key-missing\n%{}.b",
	})
	for _, released := range []struct {
		line   string
		status int
		out    string // a regular expression
	}{
		{"", 2, "^$"}, {"nonsense", 2, "^$"}, {"check --nonsense", 2, "^$"},
		{"help", 0, "Usage"}, {"--help", 0, "Usage"}, {"-h", 0, "Usage"}, {"help check", 0, "--format"}, {"check -h", 0, "--format"},
		{"--version", 0, "^mapls "}, {"-V", 0, "^mapls "}, {"version", 0, "^mapls "},
		{"check good.ex", 0, ""}, {"check silenced.ex --warnings-as-errors", 0, ""},
		{"check missing.ex", 2, ""}, {"check good.ex missing.ex", 1, "unreadable"}, {"check bad", 2, "^$"},
		{"check error.ex", 1, `error\[key-missing\]`}, {"check error.ex --format text", 1, "error.ex:1:9"},
		{"check warning.ex", 0, ""}, {"check warning.ex --warnings-as-errors", 1, ""}, {"check warning.ex --strict", 1, ""},
		{"check hint.ex --format concise", 0, "^$"}, {"check hint.ex --hints --format concise", 0, `hint\[always-nil\]`},
		{"check error.ex --format concise", 1, `^error.ex:1:9: error\[key-missing\]: .*\n$`},
		{"check error.ex --format github", 1, "^::error file=error.ex,line=1,endLine=1,col=9,endColumn=10,title=mapls key-missing::"},
		{"check error.ex --format sarif", 1, `(?s)"uri": "error.ex".*"startColumn": 9.*"ruleId": "key-missing".*"version": "2.1.0"`},
		{"check good.ex --format json", 0, `^\[\]\n$`}, {"check hint.ex --format json", 0, `"severity": "hint"`},
		{"check app --hints --format concise", 1, `^app/lib/a.ex:1:\d+: error\[always-nil.*\n.*a.ex:3:\d+: hint\[not-a-map.*\n.*b.ex:2:\d+: error\[non-exhaustive.*\n$`},
		{"check all", 1, "non-exhaustive"}, {"check none", 0, ""},
		{"type 1 <: integer", 0, "^true\n$"}, {"type integer == atom", 0, "^false"}, {"type %<", 1, "^error: "},
		{"type --in a.exm t == %<a: 1>", 0, "^true\n$"}, {"type -", 0, "^true\n$"},
		{"infer a.exm", 0, "def g :: "}, {"erase a.exm", 0, `def f\(m\), do: m.a`}, {"erase broken.exm", 1, "^$"},
		{"lsp --stdio --log-file log --log-level debug --clientProcessId 1", 1, ""}, {"lsp --log-level loud", 2, "^$"},
	} {
		input := map[string]string{"type -": "1 <: integer\n"}[released.line]
		got := mapls(t, input, strings.Fields(released.line)...)
		if got.status != released.status || !regexp.MustCompile(released.out).MatchString(got.out) {
			t.Errorf("mapls %s: got %+v, want status %d and %s", released.line, got, released.status, released.out)
		}
	}
}

func TestReleasedJSONFields(t *testing.T) {
	inFolder(t, map[string]string{"a.ex": faulty})
	var reports []map[string]any
	if err := json.Unmarshal([]byte(mapls(t, "", "check", "--format", "json").out), &reports); err != nil || len(reports) != 1 {
		t.Fatal(err, reports)
	}
	for field, want := range map[string]any{
		"file": "a.ex", "line": 1.0, "column": 9.0, "end_line": 1.0, "end_column": 10.0,
		"severity": "error", "code": "key-missing", "message": "key :b is undefined",
	} {
		if got := reports[0][field]; got != want {
			t.Errorf("%s is %v, want %v", field, got, want)
		}
	}
}

func TestReleasedCodes(t *testing.T) {
	for code, cause := range map[string]string{
		"key-missing":        "%{a: 1}.b",
		"key-maybe-missing":  "def m :: %<optional(:a) => 1>\nm.a",
		"key-present":        "extend(%{a: 1}, :a, 2)",
		"not-a-map":          "n = 3\nn.a",
		"maybe-nil":          "def m :: nil or %<a: 1>\nm.a",
		"always-nil":         "%{a: 1}[:b]",
		"type-mismatch":      "def f :: (integer -> integer)\nf(:a)",
		"non-exhaustive":     "def b :: boolean\ncase b do true -> 1 end",
		"unreachable-clause": "def b :: true\ncase b do true -> 1; nil -> 2 end",
		"unbound":            "x + 1",
		"bad-type":           "type t = intger",
		"syntax":             "(",
		"too-complex":        strings.Repeat("[", 5000) + strings.Repeat("]", 5000),
		"unreadable":         "# \xff",
		"internal":           "", // nothing is meant to cause it, but it may be configured
	} {
		inFolder(t, map[string]string{"a.exm": cause, ".mapls.toml": "severity." + code + ` = "warning"`})
		got := mapls(t, "", "check", "--format", "concise")
		if got.status != exitOK || strings.Contains(got.out, "warning["+code+"]") != (cause != "") {
			t.Errorf("%s: got %+v", code, got)
		}
	}
}

func TestReleasedEditorSettings(t *testing.T) {
	manifest := contents("../../editors/vscode/package.json")
	for name := range strings.FieldsSeq("path logLevel strict inlayHints.variables inlayHints.signatures restart showOutput") {
		if !strings.Contains(manifest, `"mapls.`+name+`"`) {
			t.Errorf("the extension has lost mapls.%s", name)
		}
	}
}
