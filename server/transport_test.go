package server

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

var malformedFrames = map[string]struct {
	text string
	code jsonrpc2.Code
}{
	"broken JSON":          {frame(`{"jsonrpc": "2.0", "id": 1,`), jsonrpc2.ParseError},
	"an empty body":        {frame(""), jsonrpc2.ParseError},
	"deep nesting":         {frame(strings.Repeat("[", 200_000) + strings.Repeat("]", 200_000)), jsonrpc2.ParseError},
	"no object":            {frame(`42`), jsonrpc2.InvalidRequest},
	"a batch":              {frame(`[]`), jsonrpc2.InvalidRequest},
	"a method of no name":  {frame(`{"jsonrpc": "2.0", "id": 999, "method": 7}`), jsonrpc2.InvalidRequest},
	"no length":            {"Content-Type: text\r\n\r\n{}", jsonrpc2.ParseError},
	"a length in words":    {"Content-Length: two\r\n\r\n{}", jsonrpc2.ParseError},
	"a negative length":    {"Content-Length: -2\r\n\r\n{}", jsonrpc2.ParseError},
	"too short a length":   {"Content-Length: 3\r\n\r\n{\"a\": 1}", jsonrpc2.ParseError},
	"a length past limits": {"Content-Length: 1073741824\r\n\r\n{}", jsonrpc2.InvalidRequest},
	"a length past int64":  {"Content-Length: 99999999999999999999\r\n\r\n{}", jsonrpc2.InvalidRequest},
	"an endless header":    {strings.Repeat("x", 1<<20) + "\r\n\r\n", jsonrpc2.ParseError},
}

func TestMalformedMessagesGetOneErrorAndTheServerLives(t *testing.T) {
	for name, bad := range malformedFrames {
		t.Run(name, func(t *testing.T) {
			inEditor(t, setup{}, func(t *testing.T, e *editor) {
				e.sendRaw(bad.text)
				e.call(protocol.MethodShutdown, nil, nil)
				if replies := e.takeStrays(); len(replies) != 1 || codeOf(replies[0].Err()) != bad.code {
					t.Errorf("got %v, want one error %d", replies, bad.code)
				}
			})
		})
	}
}

func TestAnInvalidRequestIsAnsweredByItsID(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		e.sendRaw(frame(`{"jsonrpc": "2.0", "id": "mine", "method": 7}`))
		e.settle()
		if replies := e.takeStrays(); len(replies) != 1 || replies[0].ID() != jsonrpc2.NewStringID("mine") {
			t.Errorf("got %v", replies)
		}
	})
}

func TestHeadersMayBeSpeltLoosely(t *testing.T) {
	const body = `{"jsonrpc":"2.0","method":"m"}`
	for _, header := range []string{
		"content-length:%d\n\n",
		"Content-Type: application/vscode-jsonrpc; charset=utf-8\r\nContent-Length: %d\r\n\r\n",
		"\r\n\uFEFFContent-Length: %d\r\nOther: 1\r\n\r\n",
	} {
		message, err := newMessageReader(iotest.OneByteReader(strings.NewReader(fmt.Sprintf(header, len(body)) + body))).read()
		if notification, ok := message.(*jsonrpc2.Notification); !ok || notification.Method() != "m" {
			t.Errorf("%q gives %v, %v", header, message, err)
		}
	}
}

type endless struct{}

func (endless) Read(buffer []byte) (int, error) {
	clear(buffer)
	return len(buffer), nil
}

func TestTheReaderAllocatesOnlyForWhatHasCome(t *testing.T) {
	for name, input := range map[string]io.Reader{
		"a promised body": strings.NewReader(fmt.Sprintf("Content-Length: %d\r\n\r\n{", maxMessageSize)),
		"a long header":   io.LimitReader(endless{}, maxMessageSize),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := newMessageReader(input).read()
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, io.EOF) || allocated > maxMessageSize/16 {
			t.Errorf("%s: allocated %d bytes, and ended with %v", name, allocated, err)
		}
	}
}

// FuzzMessageReader holds that any input ends, that whatever is read can be
// answered in valid JSON, and that a sound frame is found after any mistake
// that does not swallow it as a body.
func FuzzMessageReader(f *testing.F) {
	for _, bad := range malformedFrames {
		if len(bad.text) < 1024 {
			f.Add([]byte(bad.text), []byte(`{"jsonrpc":"2.0","id":"\ud800","method":"m","params":{"id":1e3}}`))
		}
	}
	f.Add([]byte(frame(`{"jsonrpc":"2.0","id":1,"result":null}`)), []byte(`{"jsonrpc":"2.0","id":1,"error":{"code":1,"message":"m"}}`))
	f.Fuzz(func(t *testing.T, noise, body []byte) {
		last := frame(`{"jsonrpc":"2.0","method":"last"}`)
		input := frame(string(body)) + string(noise) + last
		reader := newMessageReader(strings.NewReader(input))
		found := false
		for range len(input) {
			message, err := reader.read()
			if bad, ok := errors.AsType[*badMessage](err); ok {
				expectValidJSON(t, jsonrpc2.NewResponse(bad.id, nil, bad.cause))
				continue
			}
			switch message := message.(type) {
			case *jsonrpc2.Call:
				expectValidJSON(t, jsonrpc2.NewResponse(message.ID(), nil, jsonrpc2.NewError(jsonrpc2.MethodNotFound, message.Method())))
			case *jsonrpc2.Notification:
				found = message.Method() == "last"
				salvageID(message.Params())
			case nil:
				if mayPromiseBody := bytes.Contains(bytes.ToLower(noise), []byte(lengthHeader)); !errors.Is(err, io.EOF) || !found && !mayPromiseBody {
					t.Fatalf("ended with %v; the last message was found: %v", err, found)
				}
				return
			}
		}
		t.Fatal("the reader makes no progress")
	})
}

func expectValidJSON(t *testing.T, response *jsonrpc2.Response) {
	if encoded := jsonrpc2.AppendMessage(nil, response); !json.Valid(encoded) {
		t.Fatalf("the reply %q is not JSON", encoded)
	}
}

func TestAClientThatStopsReadingIsHeldUpAndLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		serverIn, input := io.Pipe()
		output, serverOut := io.Pipe()
		go func() {
			_ = Serve(t.Context(), serverIn, serverOut, Options{})
			_ = serverOut.Close()
		}()
		const requests, size = 60, 1 << 20
		var sent atomic.Int64
		go func() {
			for id := range requests {
				_, _ = io.WriteString(input, frame(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":"x","params":["%s"]}`, id, strings.Repeat("x", size))))
				sent.Add(1)
			}
			_ = input.Close()
		}()
		if synctest.Wait(); sent.Load()*size > 3*maxWeight {
			t.Errorf("the server took in %d MB that it could not answer", sent.Load())
		}
		answers, _ := io.ReadAll(output)
		if count := strings.Count(string(answers), `"error"`); count != requests {
			t.Errorf("%d of %d requests were answered", count, requests)
		}
	})
}
