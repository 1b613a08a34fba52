package server

import (
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// pendingCalls holds what to do with the client's responses. The worker never
// waits for one.
type pendingCalls struct {
	lastID int64
	then   map[jsonrpc2.ID]func(*jsonrpc2.Response)
}

func (c *pendingCalls) finish(response *jsonrpc2.Response) {
	if then := c.then[response.ID()]; then != nil {
		delete(c.then, response.ID())
		then(response)
	}
}

// call sends a request to the client. The worker later runs then, unless it is nil.
func (s *session) call(method string, params any, then func(*jsonrpc2.Response)) {
	s.calls.lastID++
	id := jsonrpc2.NewNumberID(s.calls.lastID)
	if then != nil {
		if s.calls.then == nil {
			s.calls.then = map[jsonrpc2.ID]func(*jsonrpc2.Response){}
		}
		s.calls.then[id] = then
	}
	s.send(jsonrpc2.NewCall(id, method, s.encodeParams(params)))
}

func (s *session) notify(method string, params any) {
	s.send(jsonrpc2.NewNotification(method, s.encodeParams(params)))
}

func (s *session) showMessage(kind protocol.MessageType, message string) {
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

func (s *session) send(message jsonrpc2.Message) {
	if err := s.writer.write(message); err != nil {
		s.log.Info("the output has closed", zap.Error(err))
		s.stop()
	}
}

func (s *session) encodeParams(params any) []byte {
	if params == nil {
		return nil
	}
	encoded, err := encode(params)
	if err != nil {
		s.log.Error("cannot encode a message", zap.Error(err))
	}
	return encoded
}

func encode(value any) ([]byte, error) {
	if value == nil {
		return []byte("null"), nil
	}
	return protocol.Marshal(value)
}

// enabled reads an optional flag of the client's capabilities.
func enabled(flag *bool) bool { return flag != nil && *flag }

// orZero lets a chain of optional capabilities be read without a check at each step.
func orZero[T any](optional *T) *T {
	if optional == nil {
		return new(T)
	}
	return optional
}
