package server

import (
	"context"
	"errors"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"mapls/analysis"
)

// registersFormatting says that the client can be told to ask for .exm files only.
// The others ask for any file, and get no edits for plain Elixir.
func (s *session) registersFormatting() bool {
	return enabled(orZero(s.client.TextDocument.Formatting).DynamicRegistration)
}

func (s *session) registerFormatting() {
	selector := []map[string]string{{"pattern": "**/*.exm"}}
	for _, language := range dialectLanguages {
		selector = append(selector, map[string]string{"language": language})
	}
	params := &protocol.RegistrationParams{Registrations: []protocol.Registration{{
		ID:              "mapls/formatting",
		Method:          protocol.MethodTextDocumentFormatting,
		RegisterOptions: s.encodeParams(map[string]any{"documentSelector": selector}),
	}}}
	s.call(protocol.MethodClientRegisterCapability, params, nil)
}

// format lets the worker go on, since Mix may take seconds.
func (s *session) format(ctx context.Context, params *protocol.DocumentFormattingParams) (any, error) {
	open := s.mapper.byURI[params.TextDocument.URI]
	switch {
	case open == nil || !open.dialect:
		return nil, nil
	case !hasElixir():
		return nil, errors.New("formatting needs Elixir, and the server finds no `elixir` on its PATH")
	}
	text, run := s.workspace.Lines(open.path).Text(), mixRun{file: open.path, folders: slices.Clone(s.folders)}
	return later(func() func() (any, error) {
		formatted, err := analysis.Format(text, func(code string) (string, int, error) { return run.format(ctx, code) })
		return func() (any, error) {
			if err != nil {
				return nil, err
			}
			if s.mapper.byPath[open.path] != open || s.workspace.Lines(open.path).Text() != text {
				return nil, jsonrpc2.NewError(protocol.CodeContentModified, "the document changed during formatting")
			}
			return s.replacement(open.path, text, formatted), nil
		}
	}), nil
}

// replacement leaves out the lines at either end that stay as they are.
func (s *session) replacement(path, before, after string) []protocol.TextEdit {
	if before == after {
		return []protocol.TextEdit{}
	}
	old, current := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	changed := analysis.Location{Path: path, End: len(before)}
	for len(old) > 0 && len(current) > 0 && old[0] == current[0] {
		changed.Start += len(old[0])
		old, current = old[1:], current[1:]
	}
	for len(old) > 0 && len(current) > 0 && old[len(old)-1] == current[len(current)-1] {
		changed.End -= len(old[len(old)-1])
		old, current = old[:len(old)-1], current[:len(current)-1]
	}
	return []protocol.TextEdit{{Range: s.mapper.span(changed), NewText: strings.Join(current, "")}}
}
