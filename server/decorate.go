package server

import (
	"context"
	"math"
	"slices"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

// inlaySettings is `mapls.inlayHints`. A hint is shown unless it is turned off.
type inlaySettings struct {
	Variables  *bool `json:"variables"`
	Signatures *bool `json:"signatures"`
}

func (i inlaySettings) options() analysis.InlayOptions {
	return analysis.InlayOptions{Variables: i.Variables == nil || *i.Variables, Signatures: i.Signatures == nil || *i.Signatures}
}

// refreshInlayHints makes the client ask again, when hints change without an edit.
func (s *session) refreshInlayHints() {
	if s.phase == running && enabled(orZero(s.client.Workspace.InlayHint).RefreshSupport) {
		s.call(protocol.MethodWorkspaceInlayHintRefresh, nil, nil)
	}
}

func (s *session) inlayHints(ctx context.Context, params *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	at := s.mapper.selection(params.TextDocument, params.Range)
	found, err := s.workspace.InlayHints(ctx, at, s.settings.InlayHints.options())
	hints := make([]protocol.InlayHint, len(found))
	for i, hint := range found {
		hints[i] = protocol.InlayHint{
			Position:    s.mapper.position(at.Path, hint.Offset),
			Label:       protocol.String(hint.Label),
			Kind:        protocol.InlayHintKindType,
			PaddingLeft: new(true),
		}
	}
	return hints, err
}

// tokenLegend lists the kinds of token that the client knows.
func (s *session) tokenLegend() []string {
	known := s.client.TextDocument.SemanticTokens.TokenTypes
	return slices.DeleteFunc(analysis.TokenKinds(), func(kind string) bool { return len(known) > 0 && !slices.Contains(known, kind) })
}

func (s *session) allTokens(ctx context.Context, params *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	return s.tokens(ctx, analysis.Location{Path: s.mapper.path(params.TextDocument.URI), End: math.MaxInt})
}

func (s *session) rangeTokens(ctx context.Context, params *protocol.SemanticTokensRangeParams) (*protocol.SemanticTokens, error) {
	return s.tokens(ctx, s.mapper.selection(params.TextDocument, params.Range))
}

// tokens encodes each token's place relative to the one before.
func (s *session) tokens(ctx context.Context, at analysis.Location) (*protocol.SemanticTokens, error) {
	found, err := s.workspace.Tokens(ctx, at)
	legend, data, last := s.tokenLegend(), []uint32{}, protocol.Position{}
	for _, token := range found {
		kind := slices.Index(legend, token.Kind)
		if kind < 0 {
			continue
		}
		start, end := s.mapper.position(at.Path, token.Start), s.mapper.position(at.Path, token.End)
		if start.Line != last.Line {
			last.Character = 0
		}
		data = append(data, start.Line-last.Line, start.Character-last.Character, end.Character-start.Character, uint32(kind), 0)
		last = start
	}
	return &protocol.SemanticTokens{Data: data}, err
}

// folds gives null for an Elixir file, where an empty list would switch off the editor's own folding.
func (s *session) folds(ctx context.Context, params *protocol.FoldingRangeParams) (any, error) {
	path := s.mapper.path(params.TextDocument.URI)
	found, err := s.workspace.Folds(ctx, path)
	if len(found) == 0 {
		return nil, err
	}
	if limit := orZero(s.client.TextDocument.FoldingRange).RangeLimit; limit != nil {
		found = found[:min(len(found), int(*limit))]
	}
	ranges := make([]protocol.FoldingRange, len(found))
	for i, fold := range found {
		ranges[i] = protocol.FoldingRange{StartLine: s.mapper.position(path, fold.Start).Line, EndLine: s.mapper.position(path, fold.End).Line}
		if fold.Comment {
			ranges[i].Kind = protocol.FoldingRangeKindComment
		}
	}
	return ranges, nil
}
