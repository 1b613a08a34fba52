package server

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// TestMarkers runs each case under testdata/ through a real server. A folder
// with a mix.exs is one workspace, and any other source file stands alone.
// testdata/README.md describes the markers.
func TestMarkers(t *testing.T) {
	for name, sources := range loadCases(t, os.DirFS("../testdata")) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
				runMarkers(e, sources, func(file string, line int, message string) {
					t.Errorf("%s:%d: %s", file, line, message)
				})
			})
		})
	}
}

// loadCases returns the files of each case, by the case's path.
func loadCases(t *testing.T, testdata fs.FS) map[string]files {
	cases := map[string]files{}
	err := fs.WalkDir(testdata, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		title, inside := name, path.Base(name)
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			if _, err := fs.Stat(testdata, dir+"/mix.exs"); err == nil {
				title, inside = dir, name[len(dir)+1:]
			}
		}
		if title == name && !isSourceName(name) {
			return nil
		}
		if cases[title] == nil {
			cases[title] = files{}
		}
		text, err := fs.ReadFile(testdata, name)
		cases[title][inside] = string(text)
		return err
	})
	if err != nil || len(cases) == 0 {
		t.Fatalf("found %d cases: %v", len(cases), err)
	}
	return cases
}

func isSourceName(name string) bool {
	return slices.Contains([]string{".ex", ".exs", ".exm", ".heex", ".eex", ".leex"}, path.Ext(name))
}

// markerKinds holds the check of each kind of marker. A test file adds its own in init.
var markerKinds = map[string]func(*marker){"here": func(*marker) {}}

// marker is one `KIND WORD: VALUE` of a trailing comment. The word is optional.
type marker struct {
	*markerCase
	file string
	line int // from 1
	// code is the line without its markers, and lineStart its offset.
	code              string
	lineStart         int
	kind, word, value string
}

// markerCase is a case that is being run. All its files are open, bar those under deps/.
type markerCase struct {
	*editor
	report func(file string, line int, message string)
	// places holds "file:line" for the name of each `here` marker.
	places map[string]string
	// unclaimed holds the diagnostics, by file, that no marker has paired with yet.
	unclaimed map[string][]protocol.Diagnostic
}

var (
	markerComment = regexp.MustCompile(`\s(?:#|<%!--) (([a-z-]+)(?: [^\s:]+)?:(?: .*?)?)(?: --%>)?$`)
	markerParts   = regexp.MustCompile(`^([a-z-]+)(?: ([^\s:]+))?:(?: (.*))?$`)
)

func runMarkers(e *editor, sources files, report func(file string, line int, message string)) {
	run := &markerCase{editor: e, report: report, places: map[string]string{}, unclaimed: map[string][]protocol.Diagnostic{}}
	var names []string
	for name := range sources {
		if isSourceName(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	var markers []*marker
	for _, name := range names {
		markers = append(markers, run.parse(name)...)
		if !strings.HasPrefix(name, "deps/") {
			e.open(name)
		}
	}
	for _, name := range names {
		run.unclaimed[name] = slices.Clone(e.diagnostics(name))
	}
	for _, m := range markers {
		markerKinds[m.kind](m)
	}
	for _, name := range names {
		for _, found := range run.unclaimed[name] {
			report(name, int(found.Range.Start.Line)+1, fmt.Sprintf("unexpected %v: %v", found.Code, found.Message))
		}
	}
}

func (c *markerCase) parse(file string) []*marker {
	var markers []*marker
	number, next := 0, 0
	for line := range strings.Lines(c.text(file)) {
		start := next
		number, next, line = number+1, next+len(line), strings.TrimRight(line, "\r\n")
		at := markerComment.FindStringSubmatchIndex(line)
		if at == nil {
			continue
		}
		// A line that is all comment is prose, unless it has a known marker.
		if strings.HasPrefix(strings.TrimSpace(line), "#") && markerKinds[line[at[4]:at[5]]] == nil {
			continue
		}
		for text := range strings.SplitSeq(line[at[2]:at[3]], " ; ") {
			parts := markerParts.FindStringSubmatch(text)
			if parts == nil || markerKinds[parts[1]] == nil {
				c.report(file, number, fmt.Sprintf("%q is no known marker", text))
				continue
			}
			m := &marker{markerCase: c, file: file, line: number, code: line[:at[0]], lineStart: start, kind: parts[1], word: parts[2], value: parts[3]}
			if markers = append(markers, m); m.kind == "here" {
				c.places[m.value] = fmt.Sprint(file, ":", number)
			}
		}
	}
	return markers
}

func (m *marker) failf(format string, values ...any) {
	m.report(m.file, m.line, strings.TrimSpace(m.kind+" "+m.word)+": "+fmt.Sprintf(format, values...))
}

// target returns the offset of the line's last WORD, or of its first character if there is no word.
func (m *marker) target() int {
	if m.word == "" {
		return m.lineStart + len(m.code) - len(strings.TrimLeft(m.code, " \t"))
	}
	pattern := regexp.QuoteMeta(m.word)
	if regexp.MustCompile(`^\w`).MatchString(m.word) {
		pattern = `\b` + pattern
	}
	if regexp.MustCompile(`\w$`).MatchString(m.word) {
		pattern += `\b`
	}
	found := regexp.MustCompile(pattern).FindAllStringIndex(m.code, -1)
	if found == nil {
		m.t.Fatalf("%s:%d: the line has no %q", m.file, m.line, m.word)
	}
	return m.lineStart + found[len(found)-1][0]
}

// params returns the parameters of a request at the target.
func (m *marker) params() object { return m.at(m.file, m.target()) }

// values splits the value at its commas. An empty value, or `none`, has none.
func (m *marker) values() []string {
	if m.value == "" || m.value == "none" {
		return nil
	}
	return strings.Split(m.value, ", ")
}

// expectSet compares the values with what the server gave, without regard to order or repeats.
func (m *marker) expectSet(got, want []string) {
	got, want = slices.Compact(slices.Sorted(slices.Values(got))), slices.Compact(slices.Sorted(slices.Values(want)))
	if !slices.Equal(got, want) {
		m.failf("got %q, want %q", got, want)
	}
}

// expectPlaces compares the lines of some locations with those that the value names.
func (m *marker) expectPlaces(locations []protocol.Location) {
	var got, want []string
	for _, location := range locations {
		got = append(got, fmt.Sprint(m.name(location.URI), ":", location.Range.Start.Line+1))
	}
	for _, name := range m.values() {
		if m.places[name] == "" {
			m.failf("no line is marked `here: %s`", name)
		}
		want = append(want, m.places[name])
	}
	m.expectSet(got, want)
}
