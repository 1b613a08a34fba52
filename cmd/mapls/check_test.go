package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"mapls/analysis"
)

// checkJSON returns the reports as "file:line:column-column code".
func checkJSON(t *testing.T, paths ...string) []string {
	t.Helper()
	got := mapls(t, "", append([]string{"check", "--format", "json"}, paths...)...)
	var findings []jsonFinding
	if err := json.Unmarshal([]byte(got.out), &findings); err != nil {
		t.Fatalf("%v in %+v", err, got)
	}
	var reports []string
	for _, f := range findings {
		reports = append(reports, fmt.Sprintf("%s:%d:%d-%d %s", f.File, f.Line, f.Column, f.EndColumn, f.Code))
	}
	return reports
}

func encoded(as encoding.Encoding, text string) string {
	saved, _ := as.NewEncoder().String(text)
	return saved
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "%{a: 1}.b\nm = %{café: \"é\"}\n  m.café && m.thé\n"
	plain := []string{"a.ex:1:9-10 key-missing", "a.ex:3:15-18 key-missing"}
	for name, test := range map[string]struct {
		saved string
		want  []string
	}{
		"UTF-8":             {text, plain},
		"a byte-order mark": {"\uFEFF" + text, plain},
		"CRLF":              {strings.ReplaceAll(text, "\n", "\r\n"), plain},
		"mixed line ends":   {strings.Replace(text, "\n", "\r\n", 1), plain},
		"no final newline":  {strings.TrimSpace(text), plain},
		"tabs":              {strings.ReplaceAll(text, " ", "\t"), plain},
		"UTF-16":            {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text), plain},
		"big-endian UTF-16": {encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text), plain},
		"Latin-1":           {encoded(charmap.ISO8859_1, text), []string{plain[0], "a.ex:2:10-11 unreadable", plain[1]}},
		"a decomposed key":  {strings.Replace(text, "é", "e\u0301", 1), plain},
		"emoji":             {`{"😀👍🏽", %{a: 1}.b}`, []string{"a.ex:1:17-18 key-missing"}},
		"empty":             {"", nil},
	} {
		t.Run(name, func(t *testing.T) {
			inFolder(t, map[string]string{"a.ex": test.saved})
			if got := checkJSON(t); !slices.Equal(got, test.want) {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

const faulty = "%{a: 1}.b\n"

func TestPathsAreSpeltAsTheUserSpeltThem(t *testing.T) {
	inFolder(t, map[string]string{"my app/a:b é.ex": faulty, "other/a.ex": faulty})
	root, _ := os.Getwd()
	t.Chdir("other")
	want := []string{"../my app/a:b é.ex:1:9-10 key-missing", root + "/other/a.ex:1:9-10 key-missing"}
	if got := checkJSON(t, root+"/other/", "../my app"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := mapls(t, "", "check", "--format", "sarif", "../my app").out; !strings.Contains(got, `"../my%20app/a:b%20%C3%A9.ex"`) {
		t.Errorf("got %s", got)
	}
}

func TestAnExtensionMayBeInCapitals(t *testing.T) {
	inFolder(t, map[string]string{"A.EXM": "def m :: %<a: 1>\nm.b"})
	if got := checkJSON(t); !slices.Equal(got, []string{"A.EXM:2:3-4 key-missing"}) {
		t.Errorf("got %q", got)
	}
}

func TestExitStatus(t *testing.T) {
	inFolder(t, map[string]string{
		"good.ex": "1", "error.ex": faulty, "warning.ex": "# :: %<optional(:a) => 1>\nm = M.get()\nm.a", "hint.ex": "%{a: 1}[:b]",
		"off/.mapls.toml": "severity.key-missing = 'off'", "off/a.ex": faulty, "bad/.mapls.toml": "=", "bad/a.ex": "", "empty/a.txt": "",
	})
	for arguments, want := range map[string]int{
		"good.ex": exitOK, "error.ex": exitReported, "warning.ex": exitOK, "empty": exitOK, "off": exitOK,
		"warning.ex --warnings-as-errors": exitReported, "hint.ex --hints --warnings-as-errors": exitOK, "warning.ex --strict": exitReported,
		"good.ex missing.ex": exitReported, "missing.ex": exitCannotRun, "bad": exitCannotRun,
	} {
		if got := mapls(t, "", strings.Fields("check "+arguments)...); got.status != want {
			t.Errorf("check %s: got %+v, want status %d", arguments, got, want)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const nasty = "\x1b[2J\u009b\u202e\a##[group]"
	inFolder(t, map[string]string{
		"::error::a,b%0A\n" + nasty + ".ex": "%{%{a: 1} | \"" + nasty + "\\n::stop-commands::x%0A\" => 1} # " + nasty,
	})
	for name := range formats {
		got := mapls(t, "", "check", "--format", name)
		if got.status != exitReported || !strings.Contains(got.out, "stop-commands") {
			t.Errorf("%s: got %+v", name, got)
		}
		if strings.ContainsAny(got.out, "\x1b\u009b\u202e\a\r") || strings.Contains(got.out, logCommand) {
			t.Errorf("%s lets a control through: %q", name, got.out)
		}
		commands := 0
		for line := range strings.Lines(got.out) {
			if strings.HasPrefix(strings.TrimSpace(line), "::") {
				commands++
			}
		}
		if want := map[string]int{"github": 1}[name]; commands != want {
			t.Errorf("%s has %d workflow commands: %s", name, commands, got.out)
		}
	}
	if got := mapls(t, "", "check", "--format", "github").out; !strings.HasPrefix(got, "::error file=%3A%3Aerror%3A%3Aa%2Cb%250A\\n") {
		t.Errorf("got %s", got)
	}
	if got := checkJSON(t); len(got) != 1 || !strings.Contains(got[0], nasty) {
		t.Errorf("JSON must decode to the real name, but gives %q", got)
	}
}

// TestExcerpts has sources in which « and » enclose the fault.
func TestExcerpts(t *testing.T) {
	var out strings.Builder
	for i, marked := range []string{
		"\tx = {\"日本語\", \"👍🏽e\u0301\"}.«鍵»\r\n",
		strings.Repeat("long + ", 5000) + "m.«key»" + strings.Repeat(" + long", 5000),
		"f(«" + strings.Repeat("wide, ", 50) + "»)",
		strings.Repeat("\n", 98) + "«case m do\n  1 -> 2\nend»",
		"def f do«»\n",
		"# \x1b[31m\n«»",
		"«»",
		"m.«colour»",
	} {
		before, rest, _ := strings.Cut(marked, "«")
		fault, after, _ := strings.Cut(rest, "»")
		at := newSpan("a.ex", analysis.NewLines(before+fault+after), len(before), len(before+fault))
		report := &checkReport{findings: []finding{{span: at, severity: analysis.Error, code: "code", message: fmt.Sprint("case ", i)}}}
		report.colour = fault == "colour"
		if err := writeText(&out, report); err != nil {
			t.Fatal(err)
		}
	}
	expectGolden(t, "testdata/golden/excerpts.txt", strings.ReplaceAll(out.String(), "\x1b", "␛"))
}

func TestProgressShowsOnlyInALongRun(t *testing.T) {
	for duration, want := range map[time.Duration]string{
		progressDelay / 2:                  "",
		progressDelay + progressInterval/2: eraseLine + "Checking [===============               ] 50%" + eraseLine,
	} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			meter := startProgress(&out, true)
			meter.update(1, 2)
			time.Sleep(duration)
			if meter.stop(); out.String() != want {
				t.Errorf("after %v: got %q, want %q", duration, out.String(), want)
			}
		})
	}
}
