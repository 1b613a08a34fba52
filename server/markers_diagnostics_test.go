package server

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func init() {
	for name, severity := range diagnosticSeverities {
		markerKinds[string(name)] = func(m *marker) {
			if m.value == "none" {
				return // it only says aloud that an unclaimed report fails
			}
			m.claim(func(found protocol.Diagnostic) bool {
				return found.Severity == severity && (m.value == "any" || found.Code == protocol.String(m.value))
			})
		}
	}
	markerKinds["report"] = func(m *marker) {
		m.claim(func(found protocol.Diagnostic) bool {
			return found.Severity != protocol.DiagnosticSeverityHint && strings.HasPrefix(fmt.Sprint(found.Code), m.value+"-")
		})
	}
	markerKinds["message"] = func(m *marker) {
		var messages []string
		for _, found := range m.reported() {
			messages = append(messages, fmt.Sprint(found.Message))
		}
		if !strings.Contains(strings.Join(messages, "\n"), m.value) {
			m.failf("%q is not in %q", m.value, messages)
		}
	}
	markerKinds["related"] = func(m *marker) {
		var locations []protocol.Location
		for _, found := range m.reported() {
			for _, related := range found.RelatedInformation {
				locations = append(locations, related.Location)
			}
		}
		m.expectPlaces(locations)
	}
}

// concerns says whether a diagnostic starts on the marker's line, and at its word if it has one.
func (m *marker) concerns(found protocol.Diagnostic) bool {
	if int(found.Range.Start.Line)+1 != m.line {
		return false
	}
	return m.word == "" || m.offset(m.file, found.Range.Start) <= m.target() && m.target() < m.offset(m.file, found.Range.End)
}

// reported returns the diagnostics that the marker concerns, whether claimed or not.
func (m *marker) reported() []protocol.Diagnostic {
	return slices.DeleteFunc(slices.Clone(m.diagnostics(m.file)), func(found protocol.Diagnostic) bool { return !m.concerns(found) })
}

// claim pairs the marker with one diagnostic.
func (m *marker) claim(fits func(protocol.Diagnostic) bool) {
	left := m.unclaimed[m.file]
	if at := slices.IndexFunc(left, func(found protocol.Diagnostic) bool { return m.concerns(found) && fits(found) }); at >= 0 {
		m.unclaimed[m.file] = slices.Delete(left, at, at+1)
	} else {
		m.failf("%s is not reported", m.value)
	}
}

func TestMarkersPairOneToOne(t *testing.T) {
	sources := files{"a.exm": `m = %{a: 1}
m.b # error: key-missing
m.c # error: key-missing ; error: key-missing
m.d
m.e # warning: key-missing
m.a # eror: key-missing
`, "b.ex": `%{a: 1}[:b]
%{a: 1}[:b] # hint: none
%{a: 1}[:b] # hint: always-nil
`}
	inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
		var lines []int
		runMarkers(e, sources, func(_ string, line int, _ string) { lines = append(lines, line) })
		if slices.Sort(lines); !slices.Equal(lines, []int{1, 2, 3, 4, 5, 5, 6}) {
			t.Errorf("the failures are on lines %v", lines)
		}
	})
}
