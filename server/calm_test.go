package server

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.lsp.dev/protocol"
)

var (
	calmFolder = flag.String("calm.folder", "../testdata/phoenix", "the folder whose lines TestCalm types")
	calmLines  = flag.Int("calm.lines", 15, "the number of lines that TestCalm types")
)

// TestCalm types real lines again, key by key. Outside the definition that it types in, no
// error or warning may come that neither the whole line nor its absence gives.
func TestCalm(t *testing.T) {
	sources := sourcesIn(t, *calmFolder)
	inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
		random, names := rand.New(rand.NewPCG(1, 0)), ownSources(sources)
		var total flashes
		for typed := 0; typed < *calmLines; {
			name := names[random.IntN(len(names))]
			lines := strings.Split(sources[name], "\n")
			if line := random.IntN(len(lines)); isCode.MatchString(lines[line]) && len(lines[line]) < longestStretch {
				e.open(name)
				c := &calmTypist{editor: e, name: name, lines: lines, line: line, flashes: &total}
				c.retype(false)
				c.retype(true)
				e.close(name)
				typed++
			}
		}
		t.Logf("%d lines, %d keys; at a steady pace %d flashes", *calmLines, total.keys, total.steady)
		t.Logf("with a pause after every key: %d flashes at the %d keys that leave a line half-typed, and reports at %d of the others",
			total.halfTyped, total.halfTypedKeys, total.whole)
	})
}

var isCode = regexp.MustCompile(`^\s*[^\s#].*\w`)

type flashes struct{ keys, steady, halfTypedKeys, halfTyped, whole int }

// calmTypist retypes one line.
type calmTypist struct {
	*editor
	*flashes
	name  string
	lines []string
	line  int
}

// retype with pauses lets the project hear of every key. A prefix that is whole code then has its own true reports.
func (c *calmTypist) retype(pauses bool) {
	text := strings.TrimLeft(c.lines[c.line], " \t")
	at := c.offset(c.name, protocol.Position{Line: uint32(c.line)}) + len(c.lines[c.line]) - len(text)
	c.settle()
	expected := c.elsewhere()
	c.edit(c.name, at, at+len(text), "")
	c.settle()
	previous := c.elsewhere()
	maps.Copy(expected, previous)
	for i, char := range text {
		c.edit(c.name, at+i, at+i, string(char))
		if synctest.Wait(); pauses {
			c.settle()
		} else {
			c.keys++
			time.Sleep(typingPause / 4)
		}
		current, halfTyped := c.elsewhere(), pauses && c.isHalfTyped(c.name, at+i+len(string(char)))
		news := slices.DeleteFunc(slices.Sorted(maps.Keys(current)), func(found string) bool { return expected[found] || previous[found] })
		if previous = current; halfTyped {
			c.halfTypedKeys++
		}
		switch {
		case len(news) == 0:
			continue
		case !pauses:
			c.steady += len(news)
		case halfTyped:
			c.halfTyped += len(news)
		default:
			c.whole++
			continue
		}
		c.t.Errorf("%s:%d: typing %q raises %q", c.name, c.line+1, text[:i+len(string(char))], news)
	}
}

// elsewhere returns the errors and warnings outside the definition, which is known by its margin.
func (c *calmTypist) elsewhere() map[string]bool {
	margin := " "
	if strings.HasPrefix(c.lines[c.topLevel()], "def") {
		margin = "   "
	}
	isInside := func(line string) bool {
		return strings.HasPrefix(line, margin) || slices.Contains([]string{"", "end", `"""`, ")", "]", "}"}, strings.TrimSpace(line))
	}
	// A heredoc's lines may have any margin.
	inHeredoc := func(line int) bool { return strings.Count(strings.Join(c.lines[:line], "\n"), `"""`)%2 == 1 }
	first, last := c.line, c.line
	for first > 0 && (isInside(c.lines[first]) || inHeredoc(first)) {
		first--
	}
	for last+1 < len(c.lines) && (isInside(c.lines[last+1]) || inHeredoc(last+1)) {
		last++
	}
	c.heardMutex.Lock()
	defer c.heardMutex.Unlock()
	all := map[string]bool{}
	for address, published := range c.published {
		for _, found := range published.Diagnostics {
			name, line := c.editor.name(address), int(found.Range.Start.Line)
			isOwn := name == c.name && (first <= line && line <= last || strings.HasSuffix(name, "eex"))
			if !isOwn && found.Severity <= protocol.DiagnosticSeverityWarning {
				all[fmt.Sprint(name, ":", line+1, " ", found.Code)] = true
			}
		}
	}
	return all
}

var looseEnd = regexp.MustCompile(`([-+*/=<>|&^!@%,.:\\]|\b(when|and|or|in|not))\s*$`)

// isHalfTyped reports whether a buffer has a syntax error, or stops at an operator before an offset.
func (e *editor) isHalfTyped(name string, offset int) bool {
	var report protocol.FullDocumentDiagnosticReport
	e.call(protocol.MethodTextDocumentDiagnostic, e.document(name), &report)
	isSyntax := func(found protocol.Diagnostic) bool { return found.Code == protocol.String("syntax") }
	return slices.ContainsFunc(report.Items, isSyntax) || looseEnd.MatchString(e.text(name)[:offset])
}

// topLevel returns the line that starts the module, or the script's statement, that is typed in.
func (c *calmTypist) topLevel() int {
	line := c.line
	for line > 0 && (c.lines[line] == "" || c.lines[line][0] == ' ') {
		line--
	}
	return line
}
