package server

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf16"

	"github.com/fsnotify/fsnotify"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// files maps names, relative to the workspace's folder, to texts.
type files = map[string]string

// setup describes a workspace and its editor.
type setup struct {
	files files
	// capabilities replaces usualCapabilities.
	capabilities object
	// options are the initialization options.
	options any
	// answer, if not nil, answers the server's requests.
	answer serverHandler
	// events is nil in a bubble, which the system's events cannot reach. The
	// server then polls, whenever the test lets time pass.
	events eventSource
}

// editor is a client with buffers. Files go by their names in the workspace.
type editor struct {
	*connection
	root string
	// announced is the server's answer to initialize.
	announced protocol.InitializeResult
	utf8      bool
	buffers   map[string]*buffer
	// edited says that a buffer has changed since the server last settled.
	edited bool

	heardMutex sync.Mutex
	published  map[uri.URI]protocol.PublishDiagnosticsParams
	heard      map[string][]json.RawMessage
}

type buffer struct {
	text    string
	version int32
}

// usualCapabilities are those of a rich client that has diagnostics pushed.
func usualCapabilities() object {
	return object{
		"workspace": object{
			"didChangeWatchedFiles": object{"dynamicRegistration": true},
			"workspaceEdit":         object{"documentChanges": true},
		},
		"textDocument": object{
			"publishDiagnostics": object{"relatedInformation": true, "versionSupport": true, "tagSupport": object{"valueSet": []int{1}}},
			"hover":              object{"contentFormat": []string{"markdown"}},
			"rename":             object{"prepareSupport": true},
			"documentSymbol":     object{"hierarchicalDocumentSymbolSupport": true},
			"completion":         object{"completionItem": object{"labelDetailsSupport": true}},
			"codeAction":         object{"codeActionLiteralSupport": object{"codeActionKind": object{"valueSet": []string{"quickfix"}}}},
		},
	}
}

// capable returns the usual capabilities with some set, by dotted path.
func capable(changes object) object {
	capabilities := usualCapabilities()
	for path, value := range changes {
		parent, keys := capabilities, strings.Split(path, ".")
		for _, key := range keys[:len(keys)-1] {
			if parent[key] == nil {
				parent[key] = object{}
			}
			parent = parent[key].(object)
		}
		parent[keys[len(keys)-1]] = value
	}
	return capabilities
}

// inEditor runs a test against a server that has read its workspace. It runs in
// a synctest bubble, so that settle can tell when the server is idle; t.Run
// must be called outside it.
func inEditor(t *testing.T, with setup, test func(t *testing.T, e *editor)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, with)
		e.initialize(with, nil)
		e.settle()
		test(t, e)
	})
}

// newEditor writes the files, and starts a server that is not yet initialized.
func newEditor(t *testing.T, with setup) *editor {
	e := &editor{
		root:      t.TempDir(),
		buffers:   map[string]*buffer{},
		published: map[uri.URI]protocol.PublishDiagnosticsParams{},
		heard:     map[string][]json.RawMessage{},
	}
	if with.events == nil {
		with.events = func() (*fsnotify.Watcher, error) { return nil, syscall.EMFILE }
	}
	e.connection = connect(t, with.events, func(method string, params []byte) (any, error) {
		e.hear(method, params)
		if with.answer != nil {
			return with.answer(method, params)
		}
		return nil, nil
	})
	for name, text := range with.files {
		e.write(name, text)
	}
	return e
}

// initialize opens the root folder, unless changes to the parameters say otherwise.
func (e *editor) initialize(with setup, changes object) {
	e.t.Helper()
	if with.capabilities == nil {
		with.capabilities = usualCapabilities()
	}
	params := object{"processId": nil, "rootUri": uri.File(e.root), "capabilities": with.capabilities, "initializationOptions": with.options}
	maps.Copy(params, changes)
	e.call(protocol.MethodInitialize, params, &e.announced)
	e.utf8 = e.announced.Capabilities.PositionEncoding == protocol.PositionEncodingKindUTF8
	e.notify(protocol.MethodInitialized, object{})
}

func (e *editor) hear(method string, params []byte) {
	e.heardMutex.Lock()
	defer e.heardMutex.Unlock()
	e.heard[method] = append(e.heard[method], params)
	if method == protocol.MethodTextDocumentPublishDiagnostics {
		var published protocol.PublishDiagnosticsParams
		if err := protocol.Unmarshal(params, &published); err != nil {
			e.t.Errorf("cannot decode %s: %v", params, err)
		}
		e.published[published.URI] = published
	}
}

// take returns the parameters of the server's messages with a method, since the last take.
func (e *editor) take(method string) []json.RawMessage {
	e.heardMutex.Lock()
	defer e.heardMutex.Unlock()
	defer delete(e.heard, method)
	return e.heard[method]
}

// settle waits until every goroutine of the server is blocked, and any burst of keys is over.
func (e *editor) settle() {
	if synctest.Wait(); e.edited {
		e.edited = false
		time.Sleep(typingPause)
		synctest.Wait()
	}
}

func (e *editor) path(name string) string { return filepath.Join(e.root, filepath.FromSlash(name)) }

// uri takes a name in the workspace, or the URI of a buffer that has no file.
func (e *editor) uri(name string) uri.URI {
	if strings.HasPrefix(name, "untitled:") {
		return uri.URI(name)
	}
	return uri.File(e.path(name))
}

func (e *editor) name(address uri.URI) string {
	if !address.IsFile() {
		return string(address)
	}
	return strings.TrimPrefix(address.Path(), filepath.ToSlash(e.root)+"/")
}

// write changes the disk without telling the server; see changedOnDisk.
func (e *editor) write(name, text string) {
	e.t.Helper()
	e.must(os.MkdirAll(filepath.Dir(e.path(name)), 0o755))
	e.must(os.WriteFile(e.path(name), []byte(text), 0o644))
}

func (e *editor) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) changedOnDisk(names ...string) {
	changes := make([]object, len(names))
	for i, name := range names {
		changes[i] = object{"uri": e.uri(name), "type": protocol.FileChangeTypeChanged}
	}
	e.notify(protocol.MethodWorkspaceDidChangeWatchedFiles, object{"changes": changes})
}

// text returns a file's buffer, or else what is on disk.
func (e *editor) text(name string) string {
	e.t.Helper()
	if open := e.buffers[name]; open != nil {
		return open.text
	}
	text, err := os.ReadFile(e.path(name))
	e.must(err)
	return strings.TrimPrefix(string(text), "\uFEFF")
}

func (e *editor) open(name string) {
	e.t.Helper()
	e.openWith(name, e.text(name))
}

func (e *editor) openWith(name, text string) {
	e.buffers[name] = &buffer{text: text, version: 1}
	item := object{"uri": e.uri(name), "languageId": "elixir", "version": 1, "text": text}
	e.notify(protocol.MethodTextDocumentDidOpen, object{"textDocument": item})
}

func (e *editor) close(name string) {
	delete(e.buffers, name)
	e.notify(protocol.MethodTextDocumentDidClose, e.document(name))
}

// edit replaces the bytes of a buffer from start to end.
func (e *editor) edit(name string, start, end int, replacement string) {
	open := e.buffers[name]
	change := object{"range": protocol.Range{Start: e.position(name, start), End: e.position(name, end)}, "text": replacement}
	open.text = open.text[:start] + replacement + open.text[end:]
	e.sendChanges(name, change)
}

func (e *editor) sendChanges(name string, changes ...any) {
	e.buffers[name].version++
	e.edited = true
	e.notify(protocol.MethodTextDocumentDidChange, object{
		"textDocument":   object{"uri": e.uri(name), "version": e.buffers[name].version},
		"contentChanges": changes,
	})
}

// replace edits the first occurrence of old.
func (e *editor) replace(name, old, replacement string) {
	e.t.Helper()
	start := e.find(name, old)
	e.edit(name, start, start+len(old), replacement)
}

// cursor marks a place inside the text that find looks for.
const cursor = "‸"

// find returns the offset of the first occurrence of a text, or of the cursor in it.
func (e *editor) find(name, text string) int {
	e.t.Helper()
	start := strings.Index(e.text(name), strings.Replace(text, cursor, "", 1))
	if start < 0 {
		e.t.Fatalf("%s does not hold %q", name, text)
	}
	return start + max(0, strings.Index(text, cursor))
}

func (e *editor) units(text string) int {
	if e.utf8 {
		return len(text)
	}
	return len(utf16.Encode([]rune(text)))
}

// position and offset share no code with the server's conversions.
func (e *editor) position(name string, offset int) protocol.Position {
	before := e.text(name)[:offset]
	column := e.units(before[strings.LastIndexByte(before, '\n')+1:])
	return protocol.Position{Line: uint32(strings.Count(before, "\n")), Character: uint32(column)}
}

func (e *editor) offset(name string, position protocol.Position) int {
	text, start := e.text(name), 0
	for range position.Line {
		start += strings.IndexByte(text[start:], '\n') + 1
	}
	for at := range text[start:] {
		if e.units(text[start:start+at]) >= int(position.Character) {
			return start + at
		}
	}
	return len(text)
}

// spanned returns the text in a range.
func (e *editor) spanned(name string, span protocol.Range) string {
	return e.text(name)[e.offset(name, span.Start):e.offset(name, span.End)]
}

// document and at make the parameters of a request. Further keys may be added to them.
func (e *editor) document(name string) object {
	return object{"textDocument": object{"uri": e.uri(name)}}
}

func (e *editor) at(name string, offset int) object {
	params := e.document(name)
	params["position"] = e.position(name, offset)
	return params
}

// diagnostics settles, and returns what was last published for a file.
func (e *editor) diagnostics(name string) []protocol.Diagnostic {
	e.settle()
	return e.lastPublished(name).Diagnostics
}

func (e *editor) lastPublished(name string) protocol.PublishDiagnosticsParams {
	e.heardMutex.Lock()
	defer e.heardMutex.Unlock()
	return e.published[e.uri(name)]
}

// expectProblems settles, and compares all that is published, as "name:line code".
func (e *editor) expectProblems(want ...string) {
	e.t.Helper()
	e.settle()
	slices.Sort(want)
	if got := e.problems(); !slices.Equal(got, want) {
		e.t.Errorf("the problems are %q, want %q", got, want)
	}
}

func (e *editor) problems() []string {
	e.heardMutex.Lock()
	defer e.heardMutex.Unlock()
	var problems []string
	for address, published := range e.published {
		for _, found := range published.Diagnostics {
			problems = append(problems, fmt.Sprintf("%s:%d %v", e.name(address), found.Range.Start.Line+1, found.Code))
		}
	}
	slices.Sort(problems)
	return problems
}
