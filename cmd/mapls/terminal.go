package main

import (
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"
	"unicode"

	"golang.org/x/term"
)

// CI runners obey a command that starts with logCommand anywhere in a line.
const (
	logCommand      = "##["
	inertLogCommand = `##\[`
)

// plain spells out whatever in a user's text could drive a terminal or a CI log.
func plain(text string) string {
	var out strings.Builder
	for _, char := range text {
		switch {
		case char == '\n':
			out.WriteString(`\n`)
		case char == '\t':
			out.WriteString(`\t`)
		case isControl(char):
			say(&out, `\u{%X}`, char)
		default:
			out.WriteRune(char)
		}
	}
	return strings.ReplaceAll(out.String(), logCommand, inertLogCommand)
}

// plainPath is plain for a path that starts a line, where GitHub obeys `::`.
func plainPath(path string) string {
	if strings.HasPrefix(strings.TrimSpace(path), "::") {
		path = "./" + path
	}
	return plain(path)
}

func isControl(char rune) bool {
	return unicode.IsControl(char) || char > unicode.MaxLatin1 && unicode.In(char, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func wantsColour(stream io.Writer) bool { return isTerminal(stream) && os.Getenv("NO_COLOR") == "" }

const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
	progressCells    = 30
	eraseLine        = "\r\x1b[K"
)

// progressMeter draws a bar on a terminal, once a run has proved long.
type progressMeter struct {
	percent        atomic.Int64
	stopping, done chan struct{}
}

func startProgress(stream io.Writer, visible bool) *progressMeter {
	meter := &progressMeter{stopping: make(chan struct{}), done: make(chan struct{})}
	if visible {
		go meter.draw(stream)
	} else {
		close(meter.done)
	}
	return meter
}

func (m *progressMeter) update(done, total int) { m.percent.Store(int64(100 * done / max(total, 1))) }

func (m *progressMeter) stop() {
	close(m.stopping)
	<-m.done
}

func (m *progressMeter) draw(stream io.Writer) {
	defer close(m.done)
	for wait := progressDelay; ; wait = progressInterval {
		select {
		case <-m.stopping:
			if wait != progressDelay {
				say(stream, eraseLine)
			}
			return
		case <-time.After(wait):
			percent := int(m.percent.Load())
			say(stream, eraseLine+"Checking [%-*s] %d%%", progressCells, strings.Repeat("=", percent*progressCells/100), percent)
		}
	}
}
