package server

import "go.lsp.dev/protocol"

// requests lists the handlers of requests. A feature adds its row here, and
// announces itself in announceFeatures.
var requests = map[string]requestRoute{
	protocol.MethodInitialize:             {handle: (*session).initializeLeniently},
	protocol.MethodShutdown:               {handle: (*session).shutdown},
	protocol.MethodTextDocumentDiagnostic: request((*session).pullDiagnostics).waiting(momentarily),

	protocol.MethodTextDocumentHover:               request((*session).hover).waiting(briefly),
	protocol.MethodTextDocumentDefinition:          request((*session).definition),
	protocol.MethodTextDocumentTypeDefinition:      request((*session).typeDefinition),
	protocol.MethodTextDocumentReferences:          request((*session).references),
	protocol.MethodTextDocumentDocumentHighlight:   request((*session).highlights).waiting(briefly),
	protocol.MethodTextDocumentPrepareRename:       request((*session).prepareRename),
	protocol.MethodTextDocumentRename:              request((*session).rename),
	protocol.MethodTextDocumentCompletion:          request((*session).completion).waiting(briefly),
	protocol.MethodTextDocumentSignatureHelp:       request((*session).signatureHelp).waiting(briefly),
	protocol.MethodTextDocumentCodeAction:          request((*session).codeActions).waiting(briefly).afterKeys(),
	protocol.MethodTextDocumentInlayHint:           request((*session).inlayHints).afterKeys(),
	protocol.MethodTextDocumentDocumentSymbol:      request((*session).documentSymbols).waiting(briefly),
	protocol.MethodWorkspaceExecuteCommand:         request((*session).executeCommand).waiting(never),
	protocol.MethodWorkspaceSymbol:                 request((*session).workspaceSymbols),
	protocol.MethodTextDocumentSemanticTokensFull:  request((*session).allTokens).waiting(never),
	protocol.MethodTextDocumentSemanticTokensRange: request((*session).rangeTokens).waiting(never),
	protocol.MethodTextDocumentFoldingRange:        request((*session).folds).waiting(never),
	protocol.MethodTextDocumentFormatting:          request((*session).format).waiting(never),
}

var notifications = map[string]notificationHandler{
	protocol.MethodInitialized:                        (*session).initialized,
	protocol.MethodExit:                               (*session).exit,
	protocol.MethodTextDocumentDidOpen:                notification((*session).didOpen),
	protocol.MethodTextDocumentDidChange:              notification((*session).didChange),
	protocol.MethodTextDocumentDidClose:               notification((*session).didClose),
	protocol.MethodWorkspaceDidChangeConfiguration:    notification((*session).didChangeConfiguration),
	protocol.MethodWorkspaceDidChangeWatchedFiles:     notification((*session).didChangeWatchedFiles),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: notification((*session).didChangeWorkspaceFolders),
}

// capabilities announces what the server does.
func (s *session) capabilities() protocol.ServerCapabilities {
	capabilities := protocol.ServerCapabilities{
		PositionEncoding: s.mapper.encoding(),
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true),
			Change:    new(protocol.TextDocumentSyncKindIncremental),
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
				Supported:           new(true),
				ChangeNotifications: protocol.Boolean(true),
			},
		},
	}
	if s.publisher.pulled {
		capabilities.DiagnosticProvider = &protocol.DiagnosticOptions{Identifier: new(serverName), InterFileDependencies: true}
	}
	if !s.registersFormatting() && hasElixir() {
		capabilities.DocumentFormattingProvider = protocol.Boolean(true)
	}
	s.announceFeatures(&capabilities)
	return capabilities
}
