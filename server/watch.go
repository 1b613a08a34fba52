package server

import (
	"sync"

	"github.com/fsnotify/fsnotify"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// registerWatchers asks the client to watch the disk, and does it itself if the client refuses.
func (s *session) registerWatchers() {
	options := &protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: []protocol.FileSystemWatcher{
		{GlobPattern: protocol.Pattern("**/*.{ex,exs,exm}")},
		{GlobPattern: protocol.Pattern("**/{.mapls.toml,.gitignore,mix.lock}")},
		// A folder that is moved or deleted gets one event, and its files none.
		{GlobPattern: protocol.Pattern("**/*"), Kind: protocol.WatchKindCreate | protocol.WatchKindDelete},
	}}
	params := &protocol.RegistrationParams{Registrations: []protocol.Registration{{
		ID:              "mapls/files",
		Method:          protocol.MethodWorkspaceDidChangeWatchedFiles,
		RegisterOptions: s.encodeParams(options),
	}}}
	s.call(protocol.MethodClientRegisterCapability, params, func(response *jsonrpc2.Response) {
		if response.Err() != nil && s.phase == running {
			s.startWatching()
			s.workspace.Reload()
		}
	})
}

func (s *session) didChangeWatchedFiles(params *protocol.DidChangeWatchedFilesParams) error {
	for _, change := range params.Changes {
		if path, ok := filePath(change.URI); ok {
			s.workspace.Changed(path)
		}
	}
	return nil
}

// watcher watches the folders that scans enter, for a client that does not.
type watcher struct {
	events *fsnotify.Watcher
	log    *zap.Logger
	// complaint keeps a full watch table from filling the log.
	complaint sync.Once
}

func (s *session) startWatching() {
	if s.index.watcher != nil {
		return
	}
	events, err := fsnotify.NewWatcher()
	if err != nil {
		s.log.Warn("changes on disk will go unseen", zap.Error(err))
		return
	}
	s.index.watcher = &watcher{events: events, log: s.log}
	go s.forwardEvents(events)
}

func (s *session) stopWatching() {
	if s.index.watcher != nil {
		_ = s.index.watcher.events.Close() // nothing is left to do about a failure
		s.index.watcher = nil
	}
}

func (w *watcher) add(dir string) {
	if err := w.events.Add(dir); err != nil {
		w.complaint.Do(func() { w.log.Warn("changes in a folder will go unseen", zap.String("folder", dir), zap.Error(err)) })
	}
}

func (s *session) forwardEvents(events *fsnotify.Watcher) {
	for {
		select {
		case event, ok := <-events.Events:
			if !ok {
				return
			}
			s.inbox.post(func() { s.workspace.Changed(event.Name) })
		case err, ok := <-events.Errors:
			if !ok {
				return
			}
			s.log.Warn("changes on disk were lost, so everything is read again", zap.Error(err))
			s.inbox.post(s.workspace.Reload)
		}
	}
}
