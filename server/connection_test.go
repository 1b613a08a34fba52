package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"go.uber.org/zap/zaptest/observer"
)

// object is a JSON object.
type object = map[string]any

// timeLimit only turns a hang into a failure. In a bubble it passes at once.
const timeLimit = 5 * time.Minute

// connection is the client's end of a real server. It reads with the library's
// stream, so that it shares no framing code with the server.
type connection struct {
	t     *testing.T
	input *io.PipeWriter
	// ended closes once the server has returned outcome, and all its output is read.
	ended   chan struct{}
	outcome error
	logs    *observer.ObservedLogs
	// scanDelay is how long each scan of the disk seems to take.
	scanDelay atomic.Int64

	mutex   sync.Mutex
	lastID  int64
	waiting map[jsonrpc2.ID]chan *jsonrpc2.Response
	// strays are the responses that no request was waiting for.
	strays []*jsonrpc2.Response
}

// serverHandler takes the server's requests and notifications, on the reading goroutine.
type serverHandler func(method string, params []byte) (any, error)

type duplex struct {
	io.Reader
	io.WriteCloser
}

func connect(t *testing.T, events eventSource, handler serverHandler) *connection {
	serverIn, input := io.Pipe()
	output, serverOut := io.Pipe()
	core, logs := observer.New(zap.ErrorLevel)
	c := &connection{t: t, input: input, ended: make(chan struct{}), logs: logs, waiting: map[jsonrpc2.ID]chan *jsonrpc2.Response{}}
	discard := zapcore.NewCore(zapcore.NewConsoleEncoder(zapcore.EncoderConfig{}), zapcore.AddSync(io.Discard), zap.DebugLevel)
	logger := zap.New(zapcore.NewTee(core, zapcore.RegisterHooks(discard, c.delayScan)))
	go func() {
		c.outcome = newSession(context.Background(), serverOut, Options{Logger: logger, Version: "test"}, events).serve(serverIn)
		_, _ = serverIn.Close(), serverOut.Close()
	}()
	go c.readAll(jsonrpc2.NewHeaderStream(duplex{output, input}), handler)
	t.Cleanup(func() {
		_ = input.Close()
		_ = c.awaitEnd()
		for _, entry := range logs.TakeAll() {
			t.Errorf("the server logged an error: %s %v", entry.Message, entry.ContextMap())
		}
	})
	return c
}

// delayScan works because a scan logs just before it hands in what it read.
func (c *connection) delayScan(entry zapcore.Entry) error {
	if entry.Message == "scanned" {
		time.Sleep(time.Duration(c.scanDelay.Load()))
	}
	return nil
}

func (c *connection) readAll(stream jsonrpc2.Stream, handler serverHandler) {
	defer close(c.ended)
	for {
		message, _, err := stream.Read(context.Background())
		switch message := message.(type) {
		case *jsonrpc2.Response:
			c.deliver(message)
		case *jsonrpc2.Notification:
			_, _ = handler(strings.Clone(message.Method()), bytes.Clone(message.Params()))
		case *jsonrpc2.Call:
			result, err := handler(strings.Clone(message.Method()), bytes.Clone(message.Params()))
			c.sendRaw(frame(string(jsonrpc2.AppendResponse(nil, message.ID(), c.marshal(result), err))))
		default:
			if !errors.Is(err, io.EOF) {
				c.t.Errorf("the server wrote a bad message: %v", err)
			}
			return
		}
	}
}

func (c *connection) deliver(response *jsonrpc2.Response) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if reply := c.waiting[response.ID()]; reply != nil {
		delete(c.waiting, response.ID())
		reply <- response
	} else {
		c.strays = append(c.strays, response)
	}
}

func (c *connection) takeStrays() []*jsonrpc2.Response {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	strays := c.strays
	c.strays = nil
	return strays
}

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

// sendRaw fails only after the server has ended, which whoever waits for it sees.
func (c *connection) sendRaw(text string) { _, _ = io.WriteString(c.input, text) }

// marshal encodes a protocol type or an object. A json.RawMessage goes as it is.
func (c *connection) marshal(value any) []byte {
	if raw, ok := value.(json.RawMessage); ok {
		return raw
	}
	encoded, err := encode(value)
	if err != nil {
		c.t.Errorf("cannot encode %v: %v", value, err)
	}
	return encoded
}

func (c *connection) notify(method string, params any) {
	c.sendRaw(frame(string(jsonrpc2.AppendNotification(nil, method, c.marshal(params)))))
}

// pendingReply is a request in flight.
type pendingReply struct {
	connection *connection
	method     string
	id         int64
	reply      chan *jsonrpc2.Response
}

// start sends a request without waiting for its answer.
func (c *connection) start(method string, params any) *pendingReply {
	c.mutex.Lock()
	c.lastID++
	pending := &pendingReply{connection: c, method: method, id: c.lastID, reply: make(chan *jsonrpc2.Response, 1)}
	id := jsonrpc2.NewNumberID(pending.id)
	c.waiting[id] = pending.reply
	c.mutex.Unlock()
	c.sendRaw(frame(string(jsonrpc2.AppendCall(nil, id, method, c.marshal(params)))))
	return pending
}

func (p *pendingReply) cancel() {
	p.connection.notify(protocol.MethodCancelRequest, object{"id": p.id})
}

// await decodes the answer into result, unless that is nil, or returns the server's error.
func (p *pendingReply) await(result any) error {
	p.connection.t.Helper()
	select {
	case response := <-p.reply:
		if response.Err() != nil || result == nil {
			return response.Err()
		}
		if err := protocol.Unmarshal(response.Result(), result); err != nil {
			p.connection.t.Fatalf("%s: cannot decode %s: %v", p.method, response.Result(), err)
		}
	case <-time.After(timeLimit):
		p.connection.t.Fatalf("%s got no answer", p.method)
	}
	return nil
}

// try sends a request and waits for its answer, which may be an error.
func (c *connection) try(method string, params, result any) error {
	c.t.Helper()
	return c.start(method, params).await(result)
}

// call is try for a request that must succeed.
func (c *connection) call(method string, params, result any) {
	c.t.Helper()
	if err := c.try(method, params, result); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

// awaitEnd returns what Serve returned.
func (c *connection) awaitEnd() error {
	c.t.Helper()
	select {
	case <-c.ended:
	case <-time.After(timeLimit):
		c.t.Fatal("the server did not end")
	}
	return c.outcome
}

func codeOf(err error) jsonrpc2.Code {
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return coded.Code
	}
	return 0
}
