package server

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

// completionKinds holds only kinds that every client knows.
var completionKinds = map[analysis.SymbolKind]protocol.CompletionItemKind{
	"field":    protocol.CompletionItemKindField,
	"type":     protocol.CompletionItemKindClass,
	"variable": protocol.CompletionItemKindVariable,
	"function": protocol.CompletionItemKindFunction,
	"module":   protocol.CompletionItemKindModule,
	"keyword":  protocol.CompletionItemKindKeyword,
}

func (s *session) completion(ctx context.Context, params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.Complete(ctx, path, offset)
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	// A bracket or a quote asks for keys. It seldom starts a name.
	keysOnly := params.Context.TriggerCharacter != nil && *params.Context.TriggerCharacter != "."
	for i := range found {
		if !keysOnly || found[i].Kind == "field" {
			list.Items = append(list.Items, s.completionItem(&found[i], i))
		}
	}
	return list, err
}

func (s *session) completionItem(found *analysis.Completion, rank int) protocol.CompletionItem {
	item := protocol.CompletionItem{
		Label:    found.Label,
		Kind:     completionKinds[found.Kind],
		SortText: protocol.NewOptional(fmt.Sprintf("%05d", rank)),
		TextEdit: &protocol.TextEdit{Range: s.mapper.span(found.Location), NewText: found.Text},
	}
	if !strings.HasPrefix(found.Text, found.Label) && !strings.HasPrefix(found.Label, found.Text) {
		// The client matches what is typed, which is a colon or the bare word.
		if typed := s.workspace.Lines(found.Path).Text()[found.Start:found.End]; strings.HasPrefix(typed, ":") {
			item.FilterText = protocol.NewOptional(found.Text)
		}
	}
	if formats := orZero(orZero(s.client.TextDocument.Completion).CompletionItem).DocumentationFormat; found.Doc != "" {
		item.Documentation = &protocol.MarkupContent{Kind: preferredMarkup(formats), Value: found.Doc}
	}
	detail := found.Type
	if found.Optional {
		detail += " (optional)"
	}
	if detail != "" {
		item.Detail = protocol.NewOptional(detail)
		if enabled(orZero(orZero(s.client.TextDocument.Completion).CompletionItem).LabelDetailsSupport) {
			item.LabelDetails = &protocol.CompletionItemLabelDetails{Description: &detail}
		}
	}
	return item
}

func (s *session) signatureHelp(ctx context.Context, params *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	found, err := s.workspace.SignatureHelp(ctx, path, offset)
	if len(found) == 0 {
		return nil, err
	}
	active := max(0, slices.IndexFunc(found, func(one analysis.Signature) bool { return one.Active < len(one.Parameters) }))
	help := &protocol.SignatureHelp{ActiveSignature: new(uint32(active)), ActiveParameter: protocol.NewNullable(uint32(found[active].Active))}
	for _, signature := range found {
		information := protocol.SignatureInformation{Label: signature.Label}
		for _, span := range signature.Parameters {
			information.Parameters = append(information.Parameters, protocol.ParameterInformation{Label: s.parameterLabel(signature.Label, span)})
		}
		help.Signatures = append(help.Signatures, information)
	}
	return help, nil
}

// parameterLabel gives offsets, which the protocol counts in UTF-16, if the client takes them.
func (s *session) parameterLabel(label string, span [2]int) protocol.ParameterInformationLabel {
	support := orZero(orZero(s.client.TextDocument.SignatureHelp).SignatureInformation)
	if !enabled(orZero(support.ParameterInformation).LabelOffsetSupport) {
		return protocol.String(label[span[0]:span[1]])
	}
	units := func(end int) uint32 { return uint32(len(utf16.Encode([]rune(label[:end])))) }
	return protocol.ParameterInformationLabelTuple{units(span[0]), units(span[1])}
}

// takesFixes is false for a client whose code actions can only be commands.
func (s *session) takesFixes() bool {
	support := s.client.TextDocument.CodeAction
	return support == nil || support.CodeActionLiteralSupport.CodeActionKind.ValueSet != nil
}

func (s *session) codeActions(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	actions, only := []protocol.CodeAction{}, params.Context.Only
	if !s.takesFixes() || len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) && !slices.Contains(only, "") {
		return actions, nil
	}
	found, err := s.workspace.Fixes(ctx, s.mapper.selection(params.TextDocument, params.Range))
	for _, fix := range found {
		action := protocol.CodeAction{Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix), Edit: s.workspaceEdit(fix.Edits)}
		if fix.Diagnostic != nil {
			action.Diagnostics = []protocol.Diagnostic{s.convertDiagnostic(fix.Diagnostic)}
		}
		if fix.Preferred && enabled(orZero(s.client.TextDocument.CodeAction).IsPreferredSupport) {
			action.IsPreferred = new(true)
		}
		actions = append(actions, action)
	}
	if dismissal := s.dismissal(params); dismissal != nil {
		actions = append(actions, *dismissal)
	}
	return actions, err
}
