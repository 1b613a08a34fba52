package server

import "go.lsp.dev/protocol"

// requests lists the handlers of requests. A feature adds its row here, and
// announces itself in capabilities.
var requests = map[string]requestRoute{
	protocol.MethodInitialize:             request((*session).initialize).waiting(never),
	protocol.MethodShutdown:               {handle: (*session).shutdown},
	protocol.MethodTextDocumentDiagnostic: request((*session).pullDiagnostics).waiting(momentarily),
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

// capabilities is the one place that announces what the server does.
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
	return capabilities
}
