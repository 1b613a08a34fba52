package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"os"
	"os/exec"
	"strconv"
	"time"
)

// patience is how long a server may run before it counts as hung.
const patience = 10 * time.Minute

type object = map[string]any

// client is an editor's end of `mapls lsp`. It reads on the caller's goroutine,
// so that it adds little to a latency. After a failure its methods do nothing.
type client struct {
	server   *exec.Cmd
	watchdog *time.Timer
	in       *textproto.Reader
	out      io.WriteCloser
	lastID   int
	err      error

	// indexed says that the progress of the first check has ended.
	indexed bool
	// pushed holds the diagnostics that were last published, by URI.
	pushed map[string][]diagnostic
}

type diagnostic struct {
	Range struct{ Start position }
	Code  string
}

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type message struct {
	ID     json.RawMessage
	Method string
	Result json.RawMessage
	Error  *struct{ Message string }
	Params struct {
		URI         string
		Diagnostics []diagnostic
		Value       struct{ Kind string }
	}
}

func uriOf(path string) string { return (&url.URL{Scheme: "file", Path: path}).String() }

// startClient says whether it can be asked to pull diagnostics again, as editors can. If not, each answer waits for all files.
func startClient(mapls, dir string, pullsAgain bool) (*client, error) {
	c := &client{server: exec.Command(mapls, "lsp", "--log-level", "error"), pushed: map[string][]diagnostic{}}
	c.server.Stderr = os.Stderr
	in, err := c.server.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if c.out, err = c.server.StdinPipe(); err != nil {
		return nil, err
	}
	if err := c.server.Start(); err != nil {
		return nil, err
	}
	c.in = textproto.NewReader(bufio.NewReader(in))
	c.watchdog = time.AfterFunc(patience, func() { _ = c.server.Process.Kill() })
	c.call("initialize", object{"rootUri": uriOf(dir), "capabilities": object{
		"window":    object{"workDoneProgress": true},
		"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}, "diagnostics": object{"refreshSupport": pullsAgain}},
	}})
	c.notify("initialized", object{})
	return c, nil
}

// stop ends the server, and returns its peak memory and the first failure.
func (c *client) stop() (megabytes, error) {
	c.call("shutdown", nil)
	c.notify("exit", nil)
	_ = c.out.Close()
	if err := c.server.Wait(); c.err == nil {
		c.err = err
	}
	c.watchdog.Stop()
	return peakMemory(c.server.ProcessState), c.err
}

func (c *client) send(content object) {
	if c.err != nil {
		return
	}
	content["jsonrpc"] = "2.0"
	var body []byte
	if body, c.err = json.Marshal(content); c.err == nil {
		_, c.err = fmt.Fprintf(c.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

func (c *client) notify(method string, params any) {
	c.send(object{"method": method, "params": params})
}

func (c *client) call(method string, params any) json.RawMessage {
	c.lastID++
	c.send(object{"id": c.lastID, "method": method, "params": params})
	for c.err == nil {
		if m := c.receive(); m.Method == "" && string(m.ID) == strconv.Itoa(c.lastID) {
			if m.Error != nil {
				c.err = fmt.Errorf("%s failed: %s", method, m.Error.Message)
			}
			return m.Result
		}
	}
	return nil
}

// quietTime is longer than the pause for which a server waits after a key.
const quietTime = 700 * time.Millisecond

// awaitIdle waits until the server has all but stopped working, and returns its CPU time so far.
func (c *client) awaitIdle() time.Duration {
	for cpu := footprintOf(c.server.Process.Pid).cpu; ; {
		time.Sleep(quietTime)
		c.call("textDocument/foldingRange", object{"textDocument": object{"uri": "untitled:none"}}) // reads what was sent meanwhile
		before := cpu
		if cpu = footprintOf(c.server.Process.Pid).cpu; cpu-before < quietTime/3 || c.err != nil {
			return cpu
		}
	}
}

func (c *client) waitFor(done func() bool) {
	for c.err == nil && !done() {
		c.receive()
	}
}

// receive reads one message, and deals with it unless it is a response.
func (c *client) receive() (m message) {
	if err := c.read(&m); err != nil {
		c.err = fmt.Errorf("cannot read from the server: %w", err)
	}
	switch {
	case m.Method != "" && m.ID != nil:
		c.send(object{"id": m.ID, "result": nil})
	case m.Method == "$/progress":
		c.indexed = c.indexed || m.Params.Value.Kind == "end"
	case m.Method == "textDocument/publishDiagnostics":
		c.pushed[m.Params.URI] = m.Params.Diagnostics
	}
	return m
}

func (c *client) read(m *message) error {
	header, err := c.in.ReadMIMEHeader()
	if err != nil {
		return err
	}
	length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return err
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(c.in.R, body); err != nil {
		return err
	}
	return json.Unmarshal(body, m)
}
