package server

import (
	"errors"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"mapls/analysis"
)

const (
	// A scan holds up diagnostics for a moment at most, and quick requests
	// briefly. Then they make do with what has been read.
	momentaryWait = 300 * time.Millisecond
	briefWait     = 2 * time.Second
	// manyFiles is the size from which a later scan shows progress, as the first does.
	manyFiles = 200
)

// indexState follows the reading of the workspace, which runs beside the worker.
type indexState struct {
	// reading is true from the start of a run of scans to its end.
	reading       bool
	moment, brief grace
	// turn is held by the worker while a person waits for it, which pauses the reading.
	turn     sync.RWMutex
	started  bool
	progress *progress
	// read and checked count the files of the work that progress shows.
	read, checked int
	// problems are the faults of configuration that the last scan showed.
	problems     []string
	watcher      *watcher
	stopWatching func()
}

// startScan starts to read what has changed, unless a scan is under way.
func (s *session) startScan() {
	if s.phase != running {
		return
	}
	scan := s.workspace.StartScan()
	if scan == nil {
		return
	}
	if !s.index.reading {
		s.index.reading = true
		s.index.moment.start(momentaryWait, s.inbox)
		s.index.brief.start(briefWait, s.inbox)
	}
	if !s.index.started {
		s.index.started, s.index.progress = true, s.beginProgress()
	}
	scan.Progress = func(done, total int) {
		s.index.turn.RLock()
		defer s.index.turn.RUnlock()
		if total >= manyFiles && done%(total/50) == 0 {
			s.inbox.post(func() { s.countRead(done, total) })
		}
	}
	scan.Entering, scan.Consulting = s.index.watcher.enter, s.index.watcher.consult
	go func() {
		started := time.Now()
		if scan.Run(s.ctx) == nil {
			s.log.Debug("scanned", zap.Duration("took", time.Since(started)))
			s.inbox.post(func() { s.finishScan(scan) })
		}
	}()
}

// pause stops the reading after the files at hand, until resume is called.
func (i *indexState) pause() (resume func()) {
	i.turn.Lock()
	return i.turn.Unlock
}

// grace is a limited time for which something waits for the reading.
type grace struct {
	active bool
	timer  *time.Timer
	// round tells an earlier timer that has already fired from the current one.
	round int
}

func (g *grace) start(limit time.Duration, worker *inbox) {
	if g.round++; g.timer != nil {
		g.timer.Stop()
	}
	round := g.round
	expire := func() { g.active = g.active && g.round != round }
	g.active, g.timer = true, time.AfterFunc(limit, func() { worker.post(expire) })
}

func (g *grace) end() {
	g.timer.Stop()
	g.active = false
}

func (s *session) finishScan(scan *analysis.Scan) {
	var problems []string
	for _, problem := range s.workspace.FinishScan(scan) {
		if problems = append(problems, problem.Error()); !slices.Contains(s.index.problems, problem.Error()) {
			s.showProblem(problem)
		}
	}
	s.index.problems = problems
	s.publisher.invalidate()
	if !s.workspace.Scanning() {
		s.index.reading = false
		s.index.moment.end()
		s.index.brief.end()
	}
}

func (s *session) showProblem(problem error) {
	if errors.As(problem, new(interface{ Harmless() })) {
		s.showMessage(protocol.MessageTypeWarning, "mapls: "+problem.Error())
	} else {
		s.showMessage(protocol.MessageTypeError, "mapls ignores a bad configuration file. "+problem.Error())
	}
}

// Reading fills the first half of the progress bar, and checking the second.
const readingShare = 50

func (s *session) countRead(done, total int) {
	if s.index.progress == nil {
		s.index.progress = s.beginProgress()
	}
	s.index.read, s.index.checked = total, 0
	s.reportProgress(s.index.progress, "reading files", readingShare*done/total)
}

func (s *session) countChecked(files int) {
	if s.index.read > 0 {
		s.index.checked = min(s.index.checked+files, s.index.read)
		s.reportProgress(s.index.progress, "checking files", readingShare+(100-readingShare)*s.index.checked/s.index.read)
	}
}

// finishIndexing is called whenever every file is up to date.
func (s *session) finishIndexing() {
	if s.index.progress != nil {
		s.endProgress(s.index.progress)
	}
	if s.index.read > 0 {
		go debug.FreeOSMemory() // an idle process would keep the garbage of indexing for minutes
	}
	s.index.progress, s.index.read = nil, 0
}
