package server

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
	"go.uber.org/zap"
)

// maxWatches leaves some of the system's watches to other programs.
const maxWatches = 20_000

// eventSource starts the system's reports of changes.
type eventSource func() (*fsnotify.Watcher, error)

// systemEvents serves Linux only. Elsewhere a watch costs a descriptor for each
// file, or keeps the user from moving the folders above it.
func systemEvents() (*fsnotify.Watcher, error) {
	if runtime.GOOS != "linux" {
		return nil, errors.ErrUnsupported
	}
	return fsnotify.NewWatcher()
}

// watcher tells of changes to what scans have looked at. It polls whatever the
// system cannot watch.
type watcher struct {
	source eventSource
	log    *zap.Logger
	// changed is told of a path. lost is told that everything must be scanned
	// again, both to be read and to be watched.
	changed func(path string)
	lost    func()
	// restarts asks run to start over.
	restarts chan struct{}
	// complaint keeps a full watch table from filling the log.
	complaint sync.Once

	mutex sync.Mutex
	// events is nil if the system refuses, for the reason in refusal.
	events  *fsnotify.Watcher
	refusal error
	// watched holds the folders that events covers, and says which are links.
	watched map[string]bool
	polled  polled
}

// enter watches the children of a folder. Any goroutine may call it.
func (w *watcher) enter(dir string) {
	events := w.claim(dir)
	if events == nil {
		return
	}
	// Add may wait for run to take an error, so the mutex must be free.
	err := events.Add(dir)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	// The parent of a folder that has gone or is locked tells when that changes.
	if err != nil && w.events == events && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
		delete(w.watched, dir)
		w.fallBack(dir, err)
	}
}

// claim returns what is to watch a folder, or nil if the folder is polled.
func (w *watcher) claim(dir string) *fsnotify.Watcher {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	switch _, known := w.watched[dir]; {
	case w.polled.folders[dir] != nil:
	case w.events == nil:
		w.fallBack(dir, w.refusal)
	case !known && len(w.watched) >= maxWatches:
		w.fallBack(dir, errors.New("there are too many folders"))
	default:
		_, err := os.Readlink(dir)
		w.watched[dir] = err == nil
		return w.events
	}
	return nil
}

func (w *watcher) fallBack(dir string, cause error) {
	w.polled.addFolder(dir)
	if !errors.Is(cause, errors.ErrUnsupported) {
		w.complaint.Do(func() {
			w.log.Warn("some folders cannot be watched, so they are polled", zap.String("first", dir), zap.Error(cause))
		})
	}
}

// consult watches one path, which need not exist. Any goroutine may call it.
func (w *watcher) consult(path string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.polled.addPath(path)
}

// restart drops the watches that are no longer needed.
func (w *watcher) restart() {
	select {
	case w.restarts <- struct{}{}:
	default:
	}
}

// reset forgets all that is watched. Only run's goroutine may call it, once that has started.
func (w *watcher) reset(source eventSource) {
	w.mutex.Lock()
	old := w.events
	w.events, w.refusal = source()
	w.watched, w.polled = map[string]bool{}, newPolled()
	w.mutex.Unlock()
	if old != nil {
		_ = old.Close() // nothing is left to do about a failure
	}
}

// run works until ctx ends.
func (w *watcher) run(ctx context.Context) {
	defer w.reset(func() (*fsnotify.Watcher, error) { return nil, errors.ErrUnsupported })
	timer := time.NewTimer(pollInterval)
	defer timer.Stop()
	for {
		var events <-chan fsnotify.Event
		var failures <-chan error
		if w.events != nil {
			events, failures = w.events.Events, w.events.Errors
		}
		intact := false
		select {
		case <-ctx.Done():
			return
		case <-w.restarts:
		case err := <-failures:
			w.log.Warn("changes on disk were lost, so everything is read again", zap.Error(err))
		case event := <-events:
			intact = w.forward(event)
		case <-timer.C:
			started := time.Now()
			intact = w.poll()
			timer.Reset(max(pollInterval, restPerWork*time.Since(started)))
		}
		if !intact {
			w.reset(w.source)
			w.lost()
		}
	}
}

// forward passes an event on, and says whether the watches still hold. A watch
// stays with a folder that moves, or whose link goes, but keeps its old name, and
// so do all below it. Only starting over is safe from a race with a scan.
func (w *watcher) forward(event fsnotify.Event) (intact bool) {
	if event.Has(fsnotify.Rename | fsnotify.Remove) {
		w.mutex.Lock()
		isLink, isWatched := w.watched[event.Name]
		isTop := w.polled.paths[event.Name] != nil
		delete(w.watched, event.Name)
		w.mutex.Unlock()
		if isWatched && (event.Has(fsnotify.Rename) || isLink || isTop) {
			return false
		}
	}
	// A busy log file must not keep interrupting the checker.
	if event.Op != fsnotify.Write || contentMatters(event.Name) {
		w.changed(event.Name)
	}
	return true
}
