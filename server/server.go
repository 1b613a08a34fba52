// Package server speaks the Language Server Protocol.
//
// One worker goroutine owns the analysis and takes messages in the order of
// their arrival, so no answer is stale. A reader goroutine feeds it, and marks
// cancellations. When no message waits, the worker checks files, and the next
// message interrupts it.
package server

import (
	"context"
	"errors"
	"io"
	"runtime/debug"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"mapls/analysis"
)

// Options adjusts Serve.
type Options struct {
	// Logger may be nil.
	Logger *zap.Logger
	// Version is the version that the server tells its client.
	Version string
}

// ErrNoShutdown says that the client left without asking for a shutdown.
var ErrNoShutdown = errors.New("the client left without a shutdown request")

// farewell is how long work may go on once the client has gone.
const farewell = 2 * time.Second

// session is the state of one connection. Only the worker touches it, apart from
// the first group of fields, which never change.
type session struct {
	ctx     context.Context
	stop    context.CancelFunc
	log     *zap.Logger
	version string
	events  eventSource
	inbox   *inbox
	writer  *messageWriter

	phase phase
	// client holds what the client says that it supports. Its Workspace,
	// TextDocument, Window and General are never nil.
	client    protocol.ClientCapabilities
	settings  settings
	workspace *analysis.Workspace
	mapper    *mapper
	folders   []string

	// held holds the client's messages that have not been handled yet.
	held      []*incoming
	calls     pendingCalls
	index     indexState
	burst     burst
	publisher publisher
	leftovers leftovers
}

// Serve serves one client, until it sends `exit`, its input ends, its process
// dies or ctx ends. It returns nil only after a shutdown request.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	return newSession(ctx, out, options, systemEvents).serve(in)
}

func (s *session) serve(in io.Reader) error {
	defer s.stop()
	go s.readAll(newMessageReader(in))
	finished := make(chan error, 1)
	go func() { finished <- s.work() }()
	<-s.ctx.Done()
	select {
	case err := <-finished:
		return err
	case <-time.After(farewell): // the worker is stuck writing to a client that does not read
		return ErrNoShutdown
	}
}

func newSession(ctx context.Context, out io.Writer, options Options, events eventSource) *session {
	s := &session{
		log:       options.Logger,
		version:   options.Version,
		events:    events,
		inbox:     newInbox(),
		writer:    &messageWriter{out: out},
		workspace: analysis.NewWorkspace(),
		publisher: publisher{published: map[string]string{}},
	}
	if s.log == nil {
		s.log = zap.NewNop()
	}
	s.ctx, s.stop = context.WithCancel(ctx)
	s.mapper = newMapper(s.workspace)
	return s
}

// readAll is the reader goroutine.
func (s *session) readAll(reader *messageReader) {
	for s.ctx.Err() == nil {
		message, err := reader.read()
		s.inbox.admit(s.ctx, reader.size)
		if bad, ok := errors.AsType[*badMessage](err); ok {
			s.log.Warn("bad message", zap.Error(err))
			s.inbox.post(func() { s.send(jsonrpc2.NewResponse(bad.id, nil, bad.cause)) })
			continue
		}
		if err != nil {
			s.log.Info("the input has ended", zap.Error(err))
			// What was sent before the end is still answered, for a short while.
			s.receive(jsonrpc2.NewNotification(protocol.MethodExit, nil))
			time.AfterFunc(farewell, s.stop)
			return
		}
		s.receive(message)
	}
}

// work is the worker goroutine.
func (s *session) work() error {
	defer s.workspace.Release()
	for s.ctx.Err() == nil {
		for _, task := range s.inbox.takeAll() {
			_ = s.contain("task", task) // it is logged, and nobody waits for an answer
		}
		s.startScan()
		s.handleHeld()
		if s.phase == running && s.checkInBackground() {
			continue
		}
		select {
		case <-s.inbox.arrived:
		case <-s.ctx.Done():
		}
	}
	if s.phase != shutDown {
		return ErrNoShutdown
	}
	return nil
}

// contain keeps a panic from ending the server, and returns it as an error.
func (s *session) contain(what string, task func()) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			s.log.Error("panic", zap.String("in", what), zap.Any("cause", failure), zap.ByteString("stack", debug.Stack()))
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "mapls failed in %s: %v", what, failure)
		}
	}()
	task()
	return nil
}
