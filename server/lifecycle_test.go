package server

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// These requests exist only in tests, to stand for a feature that is slow or broken.
const (
	methodBlock = "test/block"
	methodPanic = "test/panic"
	// methodText waits for the index, and answers with the server's text of a document.
	methodText = "test/text"
)

func init() {
	requests[methodBlock] = requestRoute{handle: func(_ *session, ctx context.Context, _ []byte) (any, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	}}
	requests[methodPanic] = requestRoute{handle: func(*session, context.Context, []byte) (any, error) { panic("on purpose") }}
	notifications[methodPanic] = func(*session, []byte) error { panic("on purpose") }
	requests[methodText] = request(func(s *session, _ context.Context, params *protocol.DocumentSymbolParams) (any, error) {
		if lines := s.workspace.Lines(s.mapper.path(params.TextDocument.URI)); lines != nil {
			return lines.Text(), nil
		}
		return nil, errors.New("no such document")
	})
}

func (e *editor) expectServerText(name, want string) {
	e.t.Helper()
	var got string
	if e.call(methodText, e.document(name), &got); got != want {
		e.t.Errorf("the server has %q, want %q", got, want)
	}
}

func expectCode(t *testing.T, err error, want jsonrpc2.Code) {
	t.Helper()
	if codeOf(err) != want {
		t.Errorf("got %v (code %d), want code %d", err, codeOf(err), want)
	}
}

func TestLifecycle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, setup{})
		expectCode(t, e.try(methodText, e.document("a.ex"), nil), jsonrpc2.ServerNotInitialized)
		e.openWith("early.ex", "(")
		e.initialize(setup{}, nil)
		e.expectProblems()
		expectCode(t, e.try(protocol.MethodInitialize, object{}, nil), jsonrpc2.InvalidRequest)
		e.call(protocol.MethodShutdown, nil, nil)
		expectCode(t, e.try(methodText, e.document("a.ex"), nil), jsonrpc2.InvalidRequest)
		e.openWith("late.ex", "(")
		e.expectProblems()
		e.notify(protocol.MethodExit, nil)
		e.must(e.awaitEnd())
	})
}

func TestTheServerEndsWithItsClient(t *testing.T) {
	for name, leave := range map[string]func(*editor){
		"exit without shutdown": func(e *editor) { e.notify(protocol.MethodExit, nil) },
		"the input ends":        func(e *editor) { _ = e.input.Close() },
		"in half a message": func(e *editor) {
			e.sendRaw("Content-Length: 100\r\n\r\n{")
			_ = e.input.Close()
		},
		"during a request": func(e *editor) {
			e.start(methodBlock, nil)
			_ = e.input.Close()
		},
	} {
		t.Run(name, func(t *testing.T) {
			inEditor(t, setup{}, func(t *testing.T, e *editor) {
				leave(e)
				if err := e.awaitEnd(); !errors.Is(err, ErrNoShutdown) {
					t.Errorf("Serve returned %v", err)
				}
			})
		})
	}
}

func TestTheServerEndsWhenNobodyReadsItsOutput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		unread, out := io.Pipe()
		defer unread.Close()
		if err := Serve(t.Context(), strings.NewReader(frame("{")), out, Options{}); !errors.Is(err, ErrNoShutdown) {
			t.Errorf("Serve returned %v", err)
		}
	})
}

func TestTheServerEndsWhenTheClientProcessDies(t *testing.T) {
	t.Parallel()
	client := exec.Command("cat")
	in, _ := client.StdinPipe()
	if err := client.Start(); err != nil {
		t.Skip("no process to stand for the client:", err)
	}
	e := newEditor(t, setup{})
	e.initialize(setup{}, object{"processId": client.Process.Pid})
	e.must(errors.Join(in.Close(), client.Wait()))
	if err := e.awaitEnd(); !errors.Is(err, ErrNoShutdown) {
		t.Errorf("Serve returned %v", err)
	}
}

func TestALivingClientProcessKeepsTheServer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, setup{})
		e.initialize(setup{}, object{"processId": os.Getpid()})
		time.Sleep(10 * clientPollInterval)
		e.call(protocol.MethodShutdown, nil, nil)
	})
}

func TestErrorsHaveTheProtocolsCodes(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		expectCode(t, e.try("no/such", nil, nil), jsonrpc2.MethodNotFound)
		expectCode(t, e.try("$/no/such", nil, nil), jsonrpc2.MethodNotFound)
		expectCode(t, e.try(methodText, object{"textDocument": 5}, nil), jsonrpc2.InvalidParams)
		expectCode(t, e.try(methodText, nil, nil), jsonrpc2.InvalidParams)
		expectCode(t, e.try(methodText, e.document("a.ex"), nil), jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed))
	})
}

func TestBadNotificationsAreIgnored(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		for method := range notifications {
			if method != protocol.MethodExit && method != methodPanic {
				for _, params := range []string{`null`, `[]`, `{}`, `{"textDocument": 5, "changes": 5, "event": 5, "settings": 5}`} {
					e.notify(method, json.RawMessage(params))
				}
			}
		}
		e.notify("$/no/such", nil)
		e.notify(protocol.MethodCancelRequest, object{"id": 12345})
		e.sendRaw(frame(`{"jsonrpc": "2.0", "id": 12345, "result": null}`))
		e.openWith("a.ex", "(")
		e.expectProblems("a.ex:1 syntax")
		if replies := e.takeStrays(); len(replies) > 0 {
			t.Errorf("notifications were answered: %v", replies)
		}
	})
}

func TestAPanicIsContained(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		e.notify(methodPanic, nil)
		expectCode(t, e.try(methodPanic, nil, nil), jsonrpc2.InternalError)
		if logged := e.logs.TakeAll(); len(logged) != 2 {
			t.Errorf("logged %v, want both panics", logged)
		}
		e.openWith("a.ex", "(")
		e.expectProblems("a.ex:1 syntax")
	})
}

func TestCancellation(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": "1"}}, func(t *testing.T, e *editor) {
		running := e.start(methodBlock, nil)
		queued, kept := e.start(methodText, e.document("a.ex")), e.start(methodText, e.document("a.ex"))
		e.settle()
		queued.cancel()
		running.cancel()
		expectCode(t, running.await(nil), protocol.CodeRequestCancelled)
		expectCode(t, queued.await(nil), protocol.CodeRequestCancelled)
		e.must(kept.await(nil))
	})
}

func TestAnIdleServerHasNothingScheduled(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": "("}}, func(t *testing.T, e *editor) {
		start := time.Now()
		e.open("a.ex")
		e.replace("a.ex", "(", "()")
		// Time passes in a bubble only while everything waits for it.
		if synctest.Wait(); len(e.problems()) > 0 || e.lastPublished("a.ex").URI == "" || time.Since(start) != 0 {
			t.Errorf("the problems are %q after %v", e.problems(), time.Since(start))
		}
		e.take(protocol.MethodTextDocumentPublishDiagnostics)
		time.Sleep(time.Hour)
		if sent := e.take(protocol.MethodTextDocumentPublishDiagnostics); len(sent) > 0 {
			t.Errorf("an idle server sent %s", sent)
		}
	})
}
