package server

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

func init() {
	markerKinds["type"] = checkTypeMarker
	markerKinds["keys"] = func(m *marker) { m.expectSet(offeredKeys(m), m.values()) }
	markerKinds["offers"] = func(m *marker) {
		m.expectSet(slices.DeleteFunc(offeredKeys(m), func(key string) bool { return !slices.Contains(m.values(), key) }), m.values())
	}
	markerKinds["goto"] = func(m *marker) {
		var locations []protocol.Location
		m.call(protocol.MethodTextDocumentDefinition, m.params(), &locations)
		m.expectPlaces(locations)
	}
	markerKinds["refs"] = func(m *marker) {
		var locations []protocol.Location
		params := m.params()
		params["context"] = object{"includeDeclaration": true}
		m.call(protocol.MethodTextDocumentReferences, params, &locations)
		m.expectPlaces(locations)
	}
}

var hoveredType = regexp.MustCompile("(?s)```.*?\n.*? ::\\s(.*?)```")

// checkTypeMarker compares by meaning, as `mapls type` does.
func checkTypeMarker(m *marker) {
	var hover struct {
		Contents struct {
			Value string `json:"value"`
		} `json:"contents"`
	}
	m.call(protocol.MethodTextDocumentHover, m.params(), &hover)
	block := hoveredType.FindStringSubmatch(hover.Contents.Value)
	if block == nil {
		m.failf("the hover has no type: %q", hover.Contents.Value)
		return
	}
	got := strings.Join(strings.Fields(block[1]), " ")
	scope, err := analysis.LoadScope(m.t.Context(), m.path(m.file))
	m.must(err)
	if answer, err := scope.Ask(got + " == " + m.value); !strings.HasPrefix(answer, "true") {
		m.failf("got %s, want %s (%s)", got, m.value, strings.TrimSuffix(fmt.Sprint(answer, err), "<nil>"))
	}
}

func offeredKeys(m *marker) []string {
	var result protocol.CompletionResult
	m.call(protocol.MethodTextDocumentCompletion, m.params(), &result)
	var items []protocol.CompletionItem
	switch result := result.(type) {
	case *protocol.CompletionList:
		items = result.Items
	case protocol.CompletionItemSlice:
		items = result
	}
	var labels []string
	for _, item := range items {
		if item.Kind == protocol.CompletionItemKindField {
			labels = append(labels, item.Label)
		}
	}
	return labels
}
