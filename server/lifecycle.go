package server

import (
	"context"
	"errors"
	"os"
	"slices"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

const serverName = "mapls"

// clientPollInterval is how often the server looks whether the client's process lives.
const clientPollInterval = 3 * time.Second

type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

// admit says why a method may not be used now, if so.
func (p phase) admit(method string) error {
	switch {
	case method == protocol.MethodExit:
		return nil
	case p == shutDown:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case p == starting && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case p == running && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	}
	return nil
}

func (s *session) initialize(params *protocol.InitializeParams) *protocol.InitializeResult {
	s.client = params.Capabilities
	s.client.Workspace, s.client.TextDocument = orZero(s.client.Workspace), orZero(s.client.TextDocument)
	s.client.Window, s.client.General = orZero(s.client.Window), orZero(s.client.General)
	s.mapper.negotiate(s.client.General.PositionEncodings)
	s.publisher.pulled = s.prefersPulling()
	s.applySettings(params.InitializationOptions)
	s.folders = initialFolders(params)
	s.workspace.SetFolders(s.folders)
	s.startWatching()
	// A process that cannot be seen is on another machine or outside this container,
	// and says nothing. It is looked for before the reply, after which it may die.
	if pid := params.ProcessID; pid != nil && *pid > 0 && processLives(int(*pid)) {
		go s.followClient(int(*pid))
	}
	s.phase = running
	s.log.Info("initialized", zap.String("client", params.ClientInfo.Name), zap.Strings("folders", s.folders))
	return &protocol.InitializeResult{
		Capabilities: s.capabilities(),
		ServerInfo:   protocol.ServerInfo{Name: serverName, Version: protocol.NewOptional(s.version)},
	}
}

//nolint:staticcheck // clients without workspace folders still send only a root
func initialFolders(params *protocol.InitializeParams) []string {
	folders, _ := params.WorkspaceFolders.Get()
	if paths := folderPaths(folders); len(paths) > 0 {
		return paths
	}
	if params.RootURI != nil {
		return folderPaths([]protocol.WorkspaceFolder{{URI: *params.RootURI}})
	}
	if root, _ := params.RootPath.Get(); root != "" {
		return folderPaths([]protocol.WorkspaceFolder{{URI: uri.File(root)}})
	}
	return nil
}

func folderPaths(folders []protocol.WorkspaceFolder) []string {
	var paths []string
	for _, folder := range folders {
		if path, ok := filePath(folder.URI); ok {
			paths = append(paths, path)
		}
	}
	return paths
}

func (s *session) initialized([]byte) error {
	if enabled(orZero(s.client.Workspace.DidChangeWatchedFiles).DynamicRegistration) {
		s.registerWatchers()
	}
	if s.registersFormatting() && hasElixir() {
		s.registerFormatting()
	}
	s.requestSettings()
	return nil
}

func (s *session) didChangeWorkspaceFolders(params *protocol.DidChangeWorkspaceFoldersParams) error {
	removed := folderPaths(params.Event.Removed)
	s.folders = slices.DeleteFunc(s.folders, func(folder string) bool { return slices.Contains(removed, folder) })
	s.folders = append(s.folders, folderPaths(params.Event.Added)...)
	s.workspace.SetFolders(s.folders)
	if len(removed) > 0 {
		s.index.watcher.restart()
	}
	return nil
}

func (s *session) shutdown(context.Context, []byte) (any, error) {
	s.phase = shutDown
	s.index.stopWatching()
	return nil, nil
}

func (s *session) exit([]byte) error {
	s.stop()
	return nil
}

// followClient stops the server when the client's process dies, even if another
// process keeps the input open.
func (s *session) followClient(pid int) {
	ticker := time.NewTicker(clientPollInterval)
	defer ticker.Stop()
	for processLives(pid) {
		select {
		case <-ticker.C:
		case <-s.ctx.Done():
			return
		}
	}
	s.log.Info("the client's process has died", zap.Int("pid", pid))
	s.stop()
}

func processLives(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
