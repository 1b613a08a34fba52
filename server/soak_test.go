package server

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"mapls/analysis"
)

var (
	soakFolder = flag.String("soak.folder", "../testdata", "the folder whose source files TestSoak retypes")
	soakEdits  = flag.Int("soak.edits", 3000, "the number of edits that TestSoak makes")
	soakSeed   = flag.Uint64("soak.seed", 1, "the seed of TestSoak")
)

const (
	soakRounds = 10
	// soakBuffers is how many files are open at once.
	soakBuffers = 6
	// longestStretch keeps one long line from taking all the edits.
	longestStretch = 200
	// longSoak is the number of edits from which memory must be flat. A short
	// run shares its process with other tests.
	longSoak = 50_000
)

var soakMethods = []string{
	protocol.MethodTextDocumentHover, protocol.MethodTextDocumentDefinition, protocol.MethodTextDocumentCompletion,
	protocol.MethodTextDocumentDocumentHighlight, protocol.MethodTextDocumentSignatureHelp, protocol.MethodTextDocumentPrepareRename,
	protocol.MethodTextDocumentTypeDefinition, protocol.MethodTextDocumentReferences, protocol.MethodTextDocumentCodeAction,
	protocol.MethodTextDocumentInlayHint, protocol.MethodTextDocumentDocumentSymbol, protocol.MethodTextDocumentFoldingRange,
	protocol.MethodTextDocumentSemanticTokensFull, protocol.MethodTextDocumentDiagnostic,
}

// typist retypes stretches of files, with requests in flight.
type typist struct {
	*editor
	random   *rand.Rand
	original files
	names    []string
	opened   []string
	inFlight []func()
	// abandoned are the buffers that were left half typed.
	abandoned map[string]bool

	edits, requests, comparisons int
}

// TestSoak holds that a long session gives no failure and no stale answer, and
// ends each round with the diagnostics of a fresh check.
func TestSoak(t *testing.T) {
	sources := sourcesIn(t, *soakFolder)
	inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
		y := &typist{editor: e, random: rand.New(rand.NewPCG(*soakSeed, 0)), original: sources, names: ownSources(sources), abandoned: map[string]bool{}}
		var resident []int
		for round := 1; round <= soakRounds && !t.Failed(); round++ {
			for y.edits < round**soakEdits/soakRounds {
				y.retype(y.pickFile(), false)
			}
			y.compareWithFreshCheck()
			// A file that is closed half typed holds nothing of its last whole version.
			for range soakBuffers / 2 {
				y.retype(y.pickFile(), true)
			}
			y.saveAndClose()
			y.compareWithFreshCheck()
			y.restoreAll()
			heap, outside, total := y.memory()
			resident = append(resident, total)
			t.Logf("%d edits, %d requests, %d answers compared: Go heap %d MB, outside Go %d MB, resident %d MB",
				y.edits, y.requests, y.comparisons, heap, outside, total)
		}
		y.compareWithFreshCheck()
		if *soakEdits >= longSoak && !t.Failed() {
			if early, late := slices.Max(resident[:soakRounds/2]), resident[soakRounds-1]; late > early+early/5 {
				t.Errorf("resident memory grew from %d MB to %d MB", early, late)
			}
		}
	})
}

// sourcesIn reads a Mix project whole. Of any other folder it leaves out what would make that more than one project.
func sourcesIn(t *testing.T, dir string) files {
	sources, folder := files{}, os.DirFS(dir)
	_, notMix := fs.Stat(folder, "mix.exs")
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !isSourceName(name) && name != "mix.lock" || notMix != nil && !isOwnSource(name) {
			return err
		}
		text, err := fs.ReadFile(folder, name)
		if utf8.Valid(text) && len(text) > 0 {
			sources[name] = strings.ReplaceAll(strings.TrimPrefix(string(text), "\uFEFF"), "\r", "")
		}
		return err
	})
	if err != nil || len(sources) == 0 {
		t.Fatalf("found %d files: %v", len(sources), err)
	}
	return sources
}

func isOwnSource(name string) bool {
	return isSourceName(name) && path.Base(name) != "mix.exs" && !strings.Contains(name, "deps/")
}

func ownSources(sources files) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sources)), func(name string) bool { return !isOwnSource(name) })
}

func (y *typist) pickFile() string {
	name := y.names[y.random.IntN(len(y.names))]
	if y.buffers[name] == nil {
		if y.opened = append(y.opened, name); len(y.opened) > soakBuffers {
			y.close(y.opened[0])
			delete(y.abandoned, y.opened[0])
			y.opened = y.opened[1:]
		}
		y.open(name)
	}
	return name
}

// retype deletes a few lines, and types them again with the odd slip.
func (y *typist) retype(name string, giveUp bool) {
	text := y.text(name)
	at := strings.LastIndexByte(text[:y.random.IntN(len(text)+1)], '\n') + 1
	var stretch string
	for line := range strings.Lines(text[at:]) {
		if stretch += line; y.random.IntN(4) == 0 {
			break
		}
	}
	if chars := []rune(stretch); len(chars) > longestStretch {
		stretch = string(chars[:longestStretch])
	}
	y.press(name, at, at+len(stretch), "")
	for _, char := range stretch {
		if y.random.IntN(30) == 0 {
			slip := []string{"x", "\"", "(", "}", "😀", " end", "%{", "."}[y.random.IntN(8)]
			y.press(name, at, at, slip)
			y.press(name, at, at+len(slip), "")
		}
		y.press(name, at, at, string(char))
		if at += utf8.RuneLen(char); giveUp && y.random.IntN(len(stretch)) < 2 {
			y.abandoned[name] = true
			return
		}
	}
}

func (y *typist) press(name string, start, end int, text string) {
	y.edit(name, start, end, text)
	y.edits++
	switch roll := y.random.IntN(100); {
	case roll < 40:
		y.ask(name, start+len(text))
	case roll < 43:
		y.askForText(name)
	case roll < 46:
		y.compareWithFreshBuffer(name, start+len(text))
	case roll < 60:
		y.drain()
		if version, _ := y.lastPublished(name).Version.Get(); version != y.buffers[name].version {
			y.t.Fatalf("%s is at version %d, but its diagnostics at %d", name, y.buffers[name].version, version)
		}
	}
}

func (y *typist) featureParams(name string, offset int) object {
	params := y.at(name, offset)
	params["range"] = protocol.Range{Start: y.position(name, strings.LastIndexByte(y.text(name)[:offset], '\n')+1), End: y.position(name, offset)}
	params["context"] = object{"includeDeclaration": true, "diagnostics": []object{}, "triggerKind": 1, "isRetrigger": false}
	return params
}

func (y *typist) ask(name string, offset int) {
	method := soakMethods[y.random.IntN(len(soakMethods))]
	reply, cancelled := y.start(method, y.featureParams(name, offset)), y.random.IntN(4) == 0
	if y.requests++; cancelled {
		reply.cancel()
	}
	y.inFlight = append(y.inFlight, func() {
		err := reply.await(nil)
		refused := method == protocol.MethodTextDocumentPrepareRename && codeOf(err) == jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)
		refused = refused || requests[method].awaitsPause && codeOf(err) == protocol.CodeContentModified
		if err != nil && !refused && (!cancelled || codeOf(err) != protocol.CodeRequestCancelled) {
			y.t.Errorf("%s in %s: %v", method, name, err)
		}
	})
}

func (y *typist) askForText(name string) {
	reply, want := y.start(methodText, y.document(name)), y.text(name)
	y.inFlight = append(y.inFlight, func() {
		var got string
		if y.must(reply.await(&got)); got != want {
			y.t.Fatalf("a request saw another text of %s", name)
		}
	})
}

func (y *typist) drain() {
	for _, check := range y.inFlight {
		check()
	}
	y.inFlight = nil
	y.settle()
}

// compareWithFreshBuffer holds that the answers right after an edit are those
// that the same text gets when it is opened afresh. Those of half-typed text rest on its history.
func (y *typist) compareWithFreshBuffer(name string, offset int) {
	if y.abandoned[name] || y.isHalfTyped(name, offset) {
		return
	}
	answers := func() (all []any) {
		for _, method := range []string{protocol.MethodTextDocumentHover, protocol.MethodTextDocumentDefinition, protocol.MethodTextDocumentDiagnostic} {
			var answer any
			y.call(method, y.featureParams(name, offset), &answer)
			all = append(all, answer)
		}
		return all
	}
	edited, text := fmt.Sprint(answers()), y.text(name)
	y.openWith(name, "")
	y.settle()
	y.openWith(name, text)
	if fresh := fmt.Sprint(answers()); fresh != edited {
		y.t.Fatalf("%s at offset %d of %s:\nedited: %s\nafresh: %s", name, offset, y.keep(name), edited, fresh)
	}
	y.comparisons += 3
}

// keep saves a buffer where it outlives the test.
func (y *typist) keep(name string) string {
	file, err := os.CreateTemp("", "soak-*"+filepath.Ext(name))
	y.must(err)
	defer file.Close()
	_, err = file.WriteString(y.text(name))
	y.must(err)
	return file.Name()
}

func (y *typist) compareWithFreshCheck() {
	y.drain()
	result, err := analysis.Check(y.t.Context(), []string{y.root}, analysis.CheckOptions{})
	y.must(err)
	fresh := map[string][]string{}
	for _, found := range result.Diagnostics {
		if name := filepath.ToSlash(found.Path[len(y.root)+1:]); found.Severity != analysis.Hint || y.buffers[name] != nil {
			span := protocol.Range{Start: y.position(name, found.Start), End: y.position(name, found.End)}
			message := strings.Join(append([]string{found.Message}, found.Notes...), "\n")
			fresh[name] = append(fresh[name], fmt.Sprint(span, diagnosticSeverities[found.Severity], found.Code, ": ", message))
		}
	}
	for _, name := range y.names {
		var live []string
		for _, found := range y.lastPublished(name).Diagnostics {
			live = append(live, fmt.Sprint(found.Range, found.Severity, fmt.Sprint(found.Code), ": ", found.Message))
		}
		if !slices.Equal(live, fresh[name]) {
			y.t.Errorf("%s, kept as %s:\nserver: %q\ncheck:  %q", name, y.keep(name), live, fresh[name])
		}
	}
}

func (y *typist) saveAndClose() {
	for _, name := range y.opened {
		y.write(name, y.text(name))
		y.close(name)
	}
	y.opened = nil
}

func (y *typist) restoreAll() {
	for name := range y.abandoned {
		y.write(name, y.original[name])
		y.changedOnDisk(name)
	}
	clear(y.abandoned)
	y.settle()
}

// memory returns, in MB, the live Go heap and, on Linux, the resident size and
// roughly the part of it that is code or C's memory.
func (y *typist) memory() (heap, outside, resident int) {
	y.take(protocol.MethodTextDocumentPublishDiagnostics)
	runtime.GC() // a pool takes two collections to empty
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	var size, pages int
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &size, &pages)
	}
	resident = pages * os.Getpagesize() >> 20
	return int(stats.HeapAlloc >> 20), resident - int((stats.Sys-stats.HeapReleased)>>20), resident
}
