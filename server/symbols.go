package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

var symbolKinds = map[analysis.SymbolKind]protocol.SymbolKind{
	"module":   protocol.SymbolKindModule,
	"struct":   protocol.SymbolKindStruct,
	"field":    protocol.SymbolKindField,
	"type":     protocol.SymbolKindInterface,
	"function": protocol.SymbolKindFunction,
	"variable": protocol.SymbolKindVariable,
}

// symbolKind avoids Struct for a client that has only the protocol's first kinds.
func symbolKind(kind analysis.SymbolKind, known *protocol.ClientSymbolKindOptions) protocol.SymbolKind {
	if symbolKinds[kind] == protocol.SymbolKindStruct && !slices.Contains(orZero(known).ValueSet, protocol.SymbolKindStruct) {
		return protocol.SymbolKindClass
	}
	return symbolKinds[kind]
}

func (s *session) documentSymbols(ctx context.Context, params *protocol.DocumentSymbolParams) (any, error) {
	found, err := s.workspace.Outline(ctx, s.mapper.path(params.TextDocument.URI))
	support := orZero(s.client.TextDocument.DocumentSymbol)
	if enabled(support.HierarchicalDocumentSymbolSupport) {
		return s.nestedSymbols(found, support.SymbolKind), err
	}
	return s.flatSymbols(found, support.SymbolKind), err
}

func (s *session) workspaceSymbols(ctx context.Context, params *protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	found, err := s.workspace.Search(ctx, params.Query)
	return s.flatSymbols(found, orZero(s.client.Workspace.Symbol).SymbolKind), err
}

func (s *session) nestedSymbols(found []analysis.Symbol, known *protocol.ClientSymbolKindOptions) []protocol.DocumentSymbol {
	symbols := make([]protocol.DocumentSymbol, len(found))
	for i, symbol := range found {
		symbols[i] = protocol.DocumentSymbol{
			Name:           symbol.Name,
			Kind:           symbolKind(symbol.Kind, known),
			Range:          s.mapper.span(symbol.Whole),
			SelectionRange: s.mapper.span(symbol.Head),
			Children:       s.nestedSymbols(symbol.Children, known),
		}
	}
	return symbols
}

func (s *session) flatSymbols(found []analysis.Symbol, known *protocol.ClientSymbolKindOptions) []protocol.SymbolInformation {
	symbols := []protocol.SymbolInformation{}
	for _, symbol := range found {
		flat := protocol.SymbolInformation{Location: protocol.Location{URI: s.mapper.uri(symbol.Head.Path), Range: s.mapper.span(symbol.Head)}}
		if flat.Name, flat.Kind = symbol.Name, symbolKind(symbol.Kind, known); symbol.Container != "" {
			flat.ContainerName = &symbol.Container
		}
		symbols = append(append(symbols, flat), s.flatSymbols(symbol.Children, known)...)
	}
	return symbols
}
