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
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: found.Code + "\n\n" + found.Note}
	// The client lists its formats in order of preference.
	formats := orZero(s.client.TextDocument.Hover).ContentFormat
	if markdown := slices.Index(formats, protocol.MarkupKindMarkdown); markdown >= 0 && !slices.Contains(formats[:markdown], content.Kind) {
		content.Kind, content.Value = protocol.MarkupKindMarkdown, codeBlock(found.Code)+"\n\n"+markup.ReplaceAllString(found.Note, `\$0`)
	}
	content.Value = strings.TrimSpace(content.Value)
	return &protocol.Hover{Contents: content, Range: new(s.mapper.span(found.Location))}, nil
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
