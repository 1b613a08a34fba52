package server

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
)

func init() {
	markerKinds["typedef"] = func(m *marker) {
		var locations []protocol.Location
		m.call(protocol.MethodTextDocumentTypeDefinition, m.params(), &locations)
		m.expectPlaces(locations)
	}
	markerKinds["hover"] = func(m *marker) {
		if got := m.hover(m.params()); !strings.Contains(got, m.value) && (m.value != "none" || got != "") {
			m.failf("got %q, want %q", got, m.value)
		}
	}
	markerKinds["highlights"] = checkHighlightsMarker
	markerKinds["inlay"] = checkInlayMarker
	markerKinds["rename"] = checkRenameMarker
	markerKinds["leaves"] = checkLeavesMarker
	markerKinds["refuses"] = checkRefusesMarker
}

// hover returns a hover's text, or "".
func (e *editor) hover(params object) string {
	var hover struct {
		Contents protocol.MarkupContent `json:"contents"`
	}
	e.call(protocol.MethodTextDocumentHover, params, &hover)
	return hover.Contents.Value
}

func checkHighlightsMarker(m *marker) {
	var highlights []protocol.DocumentHighlight
	m.call(protocol.MethodTextDocumentDocumentHighlight, m.params(), &highlights)
	var locations []protocol.Location
	for _, found := range highlights {
		locations = append(locations, protocol.Location{URI: m.uri(m.file), Range: found.Range})
	}
	m.expectPlaces(locations)
}

// inlayHints returns the labels of the hints between two offsets.
func (e *editor) inlayHints(name string, start, end int) (labels []string) {
	var hints []protocol.InlayHint
	e.call(protocol.MethodTextDocumentInlayHint, e.between(name, start, end), &hints)
	for _, hint := range hints {
		labels = append(labels, fmt.Sprint(hint.Label))
	}
	return labels
}

func (e *editor) between(name string, start, end int) object {
	params := e.document(name)
	params["range"] = protocol.Range{Start: e.position(name, start), End: e.position(name, end)}
	return params
}

func checkInlayMarker(m *marker) {
	end := m.lineStart + strings.IndexByte(m.text(m.file)[m.lineStart:], '\n')
	if got := strings.Join(m.inlayHints(m.file, m.lineStart, end), " "); got != m.value && (got != "" || m.value != "none") {
		m.failf("got %q, want %q", got, m.value)
	}
}

// edits returns the edits of a workspace edit, in either of its forms, by file.
func (e *editor) edits(change *protocol.WorkspaceEdit) map[string][]protocol.TextEdit {
	edits := map[string][]protocol.TextEdit{}
	for address, list := range change.Changes {
		edits[e.name(address)] = list
	}
	for _, each := range change.DocumentChanges {
		document := each.(*protocol.TextDocumentEdit)
		name := e.name(document.TextDocument.URI)
		for _, edit := range document.Edits {
			edits[name] = append(edits[name], *edit.(*protocol.TextEdit))
		}
	}
	return edits
}

func (e *editor) tryRename(params object, newName string) (*protocol.WorkspaceEdit, error) {
	var change protocol.WorkspaceEdit
	params["newName"] = newName
	return &change, e.try(protocol.MethodTextDocumentRename, params, &change)
}

const newMarkerName = "renamed"

func checkRenameMarker(m *marker) {
	var prepared protocol.PrepareRenamePlaceholder
	if m.call(protocol.MethodTextDocumentPrepareRename, m.params(), &prepared); prepared.Placeholder != m.word && m.value != "none" {
		m.failf("prepare-rename offers %q", prepared.Placeholder)
	}
	change, err := m.tryRename(m.params(), newMarkerName)
	if err != nil {
		m.failf("%v", err)
	}
	var locations []protocol.Location
	for name, edits := range m.edits(change) {
		for _, edit := range edits {
			if old := m.spanned(name, edit.Range); old != m.word || edit.NewText != newMarkerName {
				m.failf("%s: %q becomes %q", name, old, edit.NewText)
			}
			locations = append(locations, protocol.Location{URI: m.uri(name), Range: edit.Range})
		}
	}
	m.expectPlaces(locations)
}

func checkLeavesMarker(m *marker) {
	m.take(protocol.MethodWindowShowMessage)
	if _, err := m.tryRename(m.params(), newMarkerName); err != nil {
		m.failf("%v", err)
	}
	m.settle()
	var locations []protocol.Location
	for name := range m.unclaimed {
		for _, found := range m.leftoversOf(name) {
			locations = append(locations, protocol.Location{URI: m.uri(name), Range: found.Range})
		}
	}
	m.expectPlaces(locations)
	if shown := m.messages(protocol.MethodWindowShowMessage); strings.Contains(shown, "alone") != (len(locations) > 0) {
		m.failf("%d uses were left, and the user was told %q", len(locations), shown)
	}
}

func (e *editor) leftoversOf(name string) []protocol.Diagnostic {
	return slices.DeleteFunc(slices.Clone(e.diagnostics(name)), func(found protocol.Diagnostic) bool { return found.Code != protocol.String(leftoverCode) })
}

// messages returns the texts that the server has logged or shown since the last take.
func (e *editor) messages(method string) (texts string) {
	for _, raw := range e.take(method) {
		var params struct{ Message string }
		e.must(json.Unmarshal(raw, &params))
		texts += params.Message
	}
	return texts
}

// checkRefusesMarker takes `NEW NAME, REASON`.
func checkRefusesMarker(m *marker) {
	newName, reason, _ := strings.Cut(m.value, ", ")
	if _, err := m.tryRename(m.params(), newName); err == nil || !strings.Contains(err.Error(), reason) {
		m.failf("got the error %v, want %q", err, reason)
	}
}
