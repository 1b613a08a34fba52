package server

import (
	"cmp"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"mapls/analysis"
)

// announceFeatures adds the language features to the server's capabilities.
func (s *session) announceFeatures(offered *protocol.ServerCapabilities) {
	const yes = protocol.Boolean(true)
	offered.HoverProvider, offered.DefinitionProvider, offered.TypeDefinitionProvider = yes, yes, yes
	offered.ReferencesProvider, offered.DocumentHighlightProvider, offered.RenameProvider = yes, yes, yes
	offered.DocumentSymbolProvider, offered.WorkspaceSymbolProvider = yes, yes
	offered.InlayHintProvider, offered.FoldingRangeProvider = yes, yes
	offered.ExecuteCommandProvider = protocol.ExecuteCommandOptions{Commands: []string{dismissLeftovers}}
	offered.CompletionProvider = &protocol.CompletionOptions{TriggerCharacters: []string{".", ":", "[", "{", `"`, "@"}}
	offered.SignatureHelpProvider = &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}}
	offered.SemanticTokensProvider = &protocol.SemanticTokensOptions{
		Legend: protocol.SemanticTokensLegend{TokenTypes: s.tokenLegend(), TokenModifiers: []string{}},
		Range:  yes,
		Full:   yes,
	}
	if enabled(orZero(s.client.TextDocument.Rename).PrepareSupport) {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if s.takesFixes() {
		offered.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}}
	}
}

// cursor returns the file and the offset that a request is about.
func (m *mapper) cursor(at *protocol.TextDocumentPositionParams) (path string, offset int) {
	path = m.path(at.TextDocument.URI)
	return path, m.offset(path, at.Position)
}

// selection returns the range that a request is about.
func (m *mapper) selection(document protocol.TextDocumentIdentifier, span protocol.Range) analysis.Location {
	path := m.path(document.URI)
	return analysis.Location{Path: path, Start: m.offset(path, span.Start), End: m.offset(path, span.End)}
}

// locations leaves out the places that have no document.
func (m *mapper) locations(places []analysis.Location) []protocol.Location {
	converted := []protocol.Location{}
	for _, at := range places {
		if location, ok := m.location(at); ok {
			converted = append(converted, location)
		}
	}
	return converted
}

// workspaceEdit names the version of each open file if the client takes that,
// so that it refuses the edits once the text has changed.
func (s *session) workspaceEdit(edits []analysis.Edit) *protocol.WorkspaceEdit {
	byPath := map[string][]protocol.TextEdit{}
	for _, edit := range slices.SortedStableFunc(slices.Values(edits), func(a, b analysis.Edit) int { return cmp.Compare(a.Path, b.Path) }) {
		byPath[edit.Path] = append(byPath[edit.Path], protocol.TextEdit{Range: s.mapper.span(edit.Location), NewText: edit.Text})
	}
	if !enabled(orZero(s.client.Workspace.WorkspaceEdit).DocumentChanges) {
		changes := map[uri.URI][]protocol.TextEdit{}
		for path, list := range byPath {
			changes[s.mapper.uri(path)] = list
		}
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	result := &protocol.WorkspaceEdit{}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		change := &protocol.TextDocumentEdit{}
		change.TextDocument.URI = s.mapper.uri(path)
		if open := s.mapper.byPath[path]; open != nil {
			change.TextDocument.Version = new(open.version)
		}
		for i := range byPath[path] {
			change.Edits = append(change.Edits, &byPath[path][i])
		}
		result.DocumentChanges = append(result.DocumentChanges, change)
	}
	return result
}
