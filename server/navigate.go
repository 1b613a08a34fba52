package server

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

func (s *session) hover(ctx context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.Hover(ctx, path, offset)
	if found == nil {
		return nil, err
	}
	kind := preferredMarkup(orZero(s.client.TextDocument.Hover).ContentFormat)
	parts := []string{found.Code, found.Note, found.Doc}
	if kind == protocol.MarkupKindMarkdown {
		parts = []string{codeBlock(found.Code), markup.ReplaceAllString(found.Note, `\$0`), found.Doc}
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	content := &protocol.MarkupContent{Kind: kind, Value: strings.Join(parts, "\n\n")}
	return &protocol.Hover{Contents: content, Range: new(s.mapper.span(found.Location))}, nil
}

// preferredMarkup chooses among a client's formats, which it lists in order of preference.
func preferredMarkup(formats []protocol.MarkupKind) protocol.MarkupKind {
	if markdown := slices.Index(formats, protocol.MarkupKindMarkdown); markdown >= 0 && !slices.Contains(formats[:markdown], protocol.MarkupKindPlainText) {
		return protocol.MarkupKindMarkdown
	}
	return protocol.MarkupKindPlainText
}

// markup matches the characters that Markdown would not show as they are.
var markup = regexp.MustCompile("[\\\\`*_\\[\\]<>&~#|!$]")

// codeBlock uses a fence that the code cannot close.
func codeBlock(code string) string {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence + "elixir\n" + code + "\n" + fence
}

func (s *session) definition(ctx context.Context, params *protocol.DefinitionParams) ([]protocol.Location, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.Definition(ctx, path, offset)
	return s.mapper.locations(found), err
}

func (s *session) typeDefinition(ctx context.Context, params *protocol.TypeDefinitionParams) ([]protocol.Location, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.TypeDefinition(ctx, path, offset)
	return s.mapper.locations(found), err
}

func (s *session) references(ctx context.Context, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.References(ctx, path, offset, false)
	var places []analysis.Location
	for _, use := range found {
		if params.Context.IncludeDeclaration || !use.Declares {
			places = append(places, use.Location)
		}
	}
	return s.mapper.locations(places), err
}

func (s *session) highlights(ctx context.Context, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.References(ctx, path, offset, true)
	var highlights []protocol.DocumentHighlight
	for _, use := range found {
		kind := protocol.DocumentHighlightKindRead
		if use.Writes {
			kind = protocol.DocumentHighlightKindWrite
		}
		highlights = append(highlights, protocol.DocumentHighlight{Range: s.mapper.span(use.Location), Kind: kind})
	}
	return highlights, err
}
