package server

import (
	"runtime/debug"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"mapls/analysis"
)

const (
	// briefWait is how long diagnostics wait for the workspace to be read.
	briefWait = 500 * time.Millisecond
	// manyFiles is the size from which a later scan shows progress, as the first does.
	manyFiles = 200
)

// indexState follows the reading of the workspace, which runs beside the worker.
type indexState struct {
	// brief says that the reading began less than briefWait ago, and goes on.
	brief bool
	// timer is not nil from the start of a run of scans to its end.
	timer    *time.Timer
	started  bool
	progress *progress
	// read and checked count the files of the work that progress shows.
	read, checked int
	// problems are the faults of configuration that the last scan showed.
	problems []string
	watcher  *watcher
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
	if s.index.timer == nil {
		s.startBriefWait()
	}
	if !s.index.started {
		s.index.started, s.index.progress = true, s.beginProgress()
	}
	scan.Progress = func(done, total int) {
		if total >= manyFiles && done%(total/50) == 0 {
			s.inbox.post(func() { s.countRead(done, total) })
		}
	}
	if s.index.watcher != nil {
		scan.Entering = s.index.watcher.add
	}
	go func() {
		started := time.Now()
		if scan.Run(s.ctx) == nil {
			s.log.Debug("scanned", zap.Duration("took", time.Since(started)))
			s.inbox.post(func() { s.finishScan(scan) })
		}
	}()
}

func (s *session) startBriefWait() {
	var timer *time.Timer
	end := func() { s.index.brief = s.index.brief && s.index.timer != timer }
	timer = time.AfterFunc(briefWait, func() { s.inbox.post(end) })
	s.index.brief, s.index.timer = true, timer
}

func (s *session) finishScan(scan *analysis.Scan) {
	var problems []string
	for _, problem := range s.workspace.FinishScan(scan) {
		if problems = append(problems, problem.Error()); !slices.Contains(s.index.problems, problem.Error()) {
			s.showMessage(protocol.MessageTypeError, "mapls ignores a bad configuration file. "+problem.Error())
		}
	}
	s.index.problems = problems
	s.publisher.invalidate()
	if !s.workspace.Scanning() {
		s.index.timer.Stop()
		s.index.brief, s.index.timer = false, nil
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
