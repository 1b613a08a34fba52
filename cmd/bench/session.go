package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	// probe is typed key by key. Most of its prefixes are syntax errors, and the
	// whole of it gives a report.
	probe = "probe = %{key: 1}; probe.kye"
	// maxSites is how many functions of a file are typed in.
	maxSites = 30
	// requestsPerSite is how often each request is timed in one function.
	requestsPerSite = 4
	// idleTime is how long a server is left alone, first to settle and then to be watched.
	idleTime = 2 * time.Second
)

var requests = []string{"hover", "definition", "completion"}

// session is what one run of the server showed.
type session struct {
	firstDiagnostics, indexed time.Duration
	// retracted counts the first diagnostics that the whole workspace proved wrong.
	retracted      int
	resident, peak megabytes
	idleCPU        time.Duration
	typing         []typing
}

// typing holds the times from an edit of a file to each kind of answer.
type typing struct {
	path        string
	diagnostics samples
	requests    map[string]samples
}

type samples []time.Duration

func (s samples) percentile(percent int) time.Duration {
	if len(s) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(s))[(len(s)-1)*percent/100]
}

// serve opens the first file as the server starts, and types in each once the
// workspace has been checked.
func (b *bench) serve(dir string, paths []string) (s session, err error) {
	start := time.Now()
	c, err := startClient(b.mapls, dir, true)
	if err != nil {
		return s, err
	}
	first := c.open(paths[0])
	c.waitFor(func() bool { return c.pushed[first.uri] != nil })
	early := c.pushed[first.uri]
	s.firstDiagnostics = time.Since(start)
	c.waitFor(func() bool { return c.indexed })
	s.indexed = time.Since(start)
	final := first.diagnostics()
	s.retracted = len(slices.DeleteFunc(early, func(d diagnostic) bool { return slices.Contains(final, d) }))

	time.Sleep(idleTime)
	before := footprintOf(c.server.Process.Pid)
	time.Sleep(idleTime)
	s.resident, s.idleCPU = before.resident, footprintOf(c.server.Process.Pid).cpu-before.cpu

	s.typing = []typing{first.typeInBodies()}
	for _, path := range paths[1:] {
		s.typing = append(s.typing, c.open(path).typeInBodies())
	}
	s.peak, err = c.stop()
	return s, err
}

type document struct {
	*client
	path, uri, text string
	version         int
}

func (c *client) open(path string) *document {
	text, err := os.ReadFile(path)
	if c.err == nil {
		c.err = err
	}
	d := &document{client: c, path: path, uri: uriOf(path), text: string(text)}
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": d.uri, "languageId": "elixir", "version": 0, "text": d.text}})
	return d
}

func (d *document) edit(start, end position, text string) {
	d.version++
	d.notify("textDocument/didChange", object{
		"textDocument":   object{"uri": d.uri, "version": d.version},
		"contentChanges": []object{{"range": object{"start": start, "end": end}, "text": text}},
	})
}

// diagnostics pulls them, because a server pushes none that are unchanged.
func (d *document) diagnostics() []diagnostic {
	var report struct{ Items []diagnostic }
	if result := d.call("textDocument/diagnostic", object{"textDocument": object{"uri": d.uri}}); d.err == nil {
		d.err = json.Unmarshal(result, &report)
	}
	return report.Items
}

var functionHead = regexp.MustCompile(`^\s*defp? .* do\s*$`)

// bodies returns the first lines of function bodies, spread over a text, whose heads hold two words.
func bodies(text, kind, word string) []int {
	var all []int
	for i, line := range strings.Split(text, "\n") {
		if functionHead.MatchString(line) && strings.Contains(line, kind) && strings.Contains(line, word) {
			all = append(all, i+1)
		}
	}
	return spread(all, maxSites)
}

func (d *document) typeInBodies() typing {
	t := typing{path: d.path, requests: map[string]samples{}}
	for _, line := range bodies(d.text, "", "") {
		d.edit(position{line, 0}, position{line, 0}, "\n")
		// A head inside a heredoc or a quote starts no body, and gives no report.
		if times, reported := d.typeProbe(line); reported {
			t.diagnostics = append(t.diagnostics, times...)
			for _, request := range requests {
				t.requests[request] = append(t.requests[request], d.askAfterEdits(request, line)...)
			}
		}
		d.edit(position{line, 0}, position{line + 1, 0}, "")
	}
	if len(t.diagnostics) == 0 && d.err == nil {
		d.err = fmt.Errorf("%s has no function body to type in", d.path)
	}
	return t
}

// typeAt types a text key by key, and returns the last diagnostics too.
func (d *document) typeAt(at position, text string) (times samples, found []diagnostic) {
	found = d.diagnostics()
	for _, key := range text {
		start := time.Now()
		d.edit(at, at, string(key))
		at.Character += width(string(key))
		found = d.diagnostics()
		times = append(times, time.Since(start))
	}
	return times, found
}

func (d *document) typeProbe(line int) (times samples, reported bool) {
	times, found := d.typeAt(position{line, 0}, probe)
	return times, slices.ContainsFunc(found, func(d diagnostic) bool { return d.Range.Start.Line == line && d.Code == "key-missing" })
}

// askAfterEdits mends the probe's key, changes its value, and asks about the key at once.
func (d *document) askAfterEdits(request string, line int) (times samples) {
	for i := range requestsPerSite {
		start := time.Now()
		d.edit(position{line, strings.Index(probe, "1")}, position{line, len(probe)}, fmt.Sprint(i+2, "}; probe.key"))
		result := d.call("textDocument/"+request, object{"textDocument": object{"uri": d.uri}, "position": position{line, len(probe) - 1}})
		times = append(times, time.Since(start))
		if empty := slices.Contains([]string{"", "null", "[]"}, string(result)); empty && d.err == nil {
			d.err = fmt.Errorf("%s:%d: %s gave no answer", d.path, line+1, request)
		}
		d.diagnostics()
	}
	return times
}
