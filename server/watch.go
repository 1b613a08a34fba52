package server

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"go.lsp.dev/protocol"
)

// The names of the files whose contents matter.
const (
	sourceNames  = "*.{ex,exs,exm,heex,eex,leex}"
	settingNames = "{.mapls.toml,.gitignore,mix.lock}"
)

func contentMatters(path string) bool {
	name := filepath.Base(path)
	return doublestar.MatchUnvalidated(sourceNames, strings.ToLower(name)) || doublestar.MatchUnvalidated(settingNames, name)
}

// registerWatchers asks the client to watch too. It may see what the server's
// system does not report, as across a network or a container's mount.
func (s *session) registerWatchers() {
	options := &protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: []protocol.FileSystemWatcher{
		{GlobPattern: protocol.Pattern("**/" + sourceNames)},
		{GlobPattern: protocol.Pattern("**/" + settingNames)},
		// A folder that is moved or deleted gets one event, and its files none.
		{GlobPattern: protocol.Pattern("**/*"), Kind: protocol.WatchKindCreate | protocol.WatchKindDelete},
	}}
	params := &protocol.RegistrationParams{Registrations: []protocol.Registration{{
		ID:              "mapls/files",
		Method:          protocol.MethodWorkspaceDidChangeWatchedFiles,
		RegisterOptions: s.encodeParams(options),
	}}}
	s.call(protocol.MethodClientRegisterCapability, params, nil)
}

func (s *session) didChangeWatchedFiles(params *protocol.DidChangeWatchedFilesParams) error {
	for _, change := range params.Changes {
		if path, ok := filePath(change.URI); ok {
			s.changedOnDisk(path)
		}
	}
	return nil
}

func (s *session) changedOnDisk(path string) {
	s.workspace.Changed(path)
	if len(s.leftovers.byPath[path]) > 0 {
		// It may be a template that is not read, whose change starts no check.
		s.publisher.settled = false
	}
}

// startWatching runs whatever the client offers. Some clients report only their
// own writes, and none looks beyond its folders.
func (s *session) startWatching() {
	ctx, stop := context.WithCancel(s.ctx)
	s.index.stopWatching = stop
	s.index.watcher = &watcher{
		source:   s.events,
		log:      s.log,
		changed:  func(path string) { s.inbox.post(func() { s.changedOnDisk(path) }) },
		lost:     func() { s.inbox.post(s.workspace.Reload) },
		restarts: make(chan struct{}, 1),
	}
	s.index.watcher.reset(s.events)
	go s.index.watcher.run(ctx)
}
