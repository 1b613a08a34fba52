package server

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

// incoming is a request or a notification of the client.
type incoming struct {
	jsonrpc2.RequestMessage
	// ctx is nil for a notification.
	ctx context.Context
	id  jsonrpc2.ID
}

// receive runs on the reader goroutine.
func (s *session) receive(message jsonrpc2.Message) {
	switch message := message.(type) {
	case *jsonrpc2.Response:
		s.inbox.post(func() { s.calls.finish(message) })
	case *jsonrpc2.Call:
		request := &incoming{RequestMessage: message, id: message.ID(), ctx: s.inbox.track(s.ctx, message.ID())}
		s.inbox.post(func() { s.held = append(s.held, request) })
	case *jsonrpc2.Notification:
		if message.Method() == protocol.MethodCancelRequest {
			s.inbox.cancel(salvageID(message.Params()))
			s.inbox.post(func() {}) // a request that waits for the index can now be refused
			return
		}
		s.inbox.post(func() { s.held = append(s.held, &incoming{RequestMessage: message}) })
	}
}

// handleHeld handles messages in order. A request that needs the index waits for
// it, and other requests may pass it. It briefly holds up whatever could change
// its answer; after that, a change to its document refuses it.
func (s *session) handleHeld() {
	var waiting []*incoming
	for len(s.held) > 0 && s.ctx.Err() == nil {
		message := s.held[0]
		changesState := message.ctx == nil || message.Method() == protocol.MethodShutdown
		if changesState && len(waiting) > 0 && s.index.brief.active {
			break
		}
		s.held[0], s.held = nil, s.held[1:]
		if s.mustWait(message) {
			waiting = append(waiting, message)
			continue
		}
		waiting = s.refuseOvertaken(waiting, message)
		s.handle(message)
		s.startScan()
	}
	s.held = append(waiting, s.held...)
}

func (s *session) mustWait(message *incoming) bool {
	if message.ctx == nil || message.ctx.Err() != nil || s.phase != running {
		return false
	}
	route := requests[message.Method()]
	if route.awaitsPause && s.burst.active {
		return true
	}
	return s.workspace.Scanning() &&
		(route.patience == untilIndexed || route.patience == briefly && s.index.brief.active || route.patience == momentarily && s.index.moment.active)
}

// refuseOvertaken answers the waiting requests that a message makes meaningless,
// and returns the others.
func (s *session) refuseOvertaken(waiting []*incoming, message *incoming) []*incoming {
	if len(waiting) == 0 {
		return nil
	}
	var changed uri.URI
	switch message.Method() {
	case protocol.MethodTextDocumentDidOpen, protocol.MethodTextDocumentDidChange, protocol.MethodTextDocumentDidClose:
		changed = message.document()
	case protocol.MethodShutdown, protocol.MethodExit:
		for _, request := range waiting {
			s.reply(request, nil, context.Canceled)
		}
		return nil
	}
	kept := waiting[:0]
	for _, request := range waiting {
		if changed != "" && request.document() == changed {
			s.reply(request, nil, jsonrpc2.NewError(protocol.CodeContentModified, "the document has changed since the request"))
		} else {
			kept = append(kept, request)
		}
	}
	return kept
}

// document returns the document that a message is about, or "".
func (m *incoming) document() uri.URI {
	var params struct{ TextDocument struct{ URI uri.URI } }
	if json.Unmarshal(m.Params(), &params) != nil {
		return ""
	}
	return params.TextDocument.URI
}

func (s *session) handle(message *incoming) {
	defer s.index.pause()()
	started := time.Now()
	var result any
	var err error
	if failure := s.contain(message.Method(), func() { result, err = s.route(message) }); failure != nil {
		err = failure
	}
	s.log.Debug("handled", zap.String("method", message.Method()), zap.Duration("took", time.Since(started)), zap.Error(err))
	if work, ok := result.(later); ok {
		s.replyLater(message, work)
	} else if message.ctx != nil {
		s.reply(message, result, err)
	} else if err != nil {
		s.log.Warn("notification ignored", zap.String("method", message.Method()), zap.Error(err))
	}
}

func (s *session) route(message *incoming) (any, error) {
	method := message.Method()
	if err := s.phase.admit(method); err != nil {
		return nil, err
	}
	if message.ctx == nil {
		if handler := notifications[method]; handler != nil {
			return nil, handler(s, message.Params())
		}
		return nil, nil
	}
	route, ok := requests[method]
	if !ok {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "mapls does not handle %q", method)
	}
	if err := message.ctx.Err(); err != nil {
		return nil, err
	}
	return route.handle(s, message.ctx, message.Params())
}

func (s *session) reply(request *incoming, result any, err error) {
	s.inbox.cancel(request.id)
	var encoded []byte
	if err == nil {
		encoded, err = encode(result)
	}
	if err != nil {
		s.send(jsonrpc2.NewResponse(request.id, nil, responseError(err)))
		return
	}
	s.send(jsonrpc2.NewResponse(request.id, encoded, nil))
}

// responseError gives an error the protocol's code. A plain error of a handler
// is a refusal with a reason for the user, as when a rename would clash.
func responseError(err error) *jsonrpc2.Error {
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return coded
	}
	if errors.Is(err, context.Canceled) {
		return jsonrpc2.NewError(protocol.CodeRequestCancelled, "the request was cancelled")
	}
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
}

// patience says how long a request waits for the workspace to be read.
type patience uint8

const (
	never patience = iota
	momentarily
	briefly
	untilIndexed
)

type requestRoute struct {
	handle   func(s *session, ctx context.Context, params []byte) (any, error)
	patience patience
	// awaitsPause is for what an editor asks unbidden after every key, and what needs the whole project.
	awaitsPause bool
}

type notificationHandler func(s *session, params []byte) error

// request routes to a typed handler, once the workspace has been read.
func request[P, R any](handler func(*session, context.Context, *P) (R, error)) requestRoute {
	return requestRoute{patience: untilIndexed, handle: func(s *session, ctx context.Context, raw []byte) (any, error) {
		params := new(P)
		if err := protocol.Unmarshal(raw, params); err != nil {
			return nil, invalidParams(err)
		}
		return handler(s, ctx, params)
	}}
}

func (r requestRoute) waiting(patience patience) requestRoute {
	r.patience = patience
	return r
}

func (r requestRoute) afterKeys() requestRoute {
	r.awaitsPause = true
	return r
}

// notification routes to a typed handler. It uses the standard decoder, which
// copies its strings and mends half a surrogate pair, since an edit that is
// refused leaves the text wrong for good.
func notification[P any](handler func(*session, *P) error) notificationHandler {
	return func(s *session, raw []byte) error {
		params := new(P)
		if err := json.Unmarshal(raw, params); err != nil {
			return invalidParams(err)
		}
		return handler(s, params)
	}
}

func invalidParams(err error) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
}
