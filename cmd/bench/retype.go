package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode/utf16"
)

// kind is a sort of line that people type, and that costs more than most.
type kind struct {
	name string
	// within matches the first line of the definition, and the group of part is what is typed again.
	within, part *regexp.Regexp
}

const wholeLine = `^\s*(\S.*)$`

var kinds = []kind{
	newKind("a key in a callback", `^  def handle_`, `\b(?:state|assigns)\.(\w+)`),
	newKind("a defstruct", `^  defstruct`, wholeLine),
	newKind("a @type", `^  @type`, wholeLine),
	newKind("a schema", `^  (?:embedded_)?schema `, `^\s*(field.*)$`),
	newKind("an alias", `^  alias `, wholeLine),
	newKind("an assign", `^  defp? `, `^\s*(.*\bassign\(.*)$`),
	newKind("a template", ``, `^\s*(.*(?:\{|<%=? )@\w.*)$`),
}

func newKind(name, within, part string) kind {
	return kind{name, regexp.MustCompile(within), regexp.MustCompile(part)}
}

const (
	// sitesOfAKind is how many lines of each kind are typed in one file.
	sitesOfAKind = 6
	longestSite  = 80
)

// site is some text in a file.
type site struct {
	start position
	text  string
}

var startsDefinition = regexp.MustCompile(`^  [a-z@]`)

func (k kind) sitesIn(text string) []site {
	var all []site
	head := ""
	for i, line := range strings.Split(text, "\n") {
		if startsDefinition.MatchString(line) && line != "  end" {
			head = line
		}
		if at := k.part.FindStringSubmatchIndex(line); at != nil && k.within.MatchString(head) && at[3]-at[2] <= longestSite {
			all = append(all, site{position{i, width(line[:at[2]])}, line[at[2]:at[3]]})
		}
	}
	return spread(all, sitesOfAKind)
}

func width(text string) int { return len(utf16.Encode([]rune(text))) }

// spread picks some of a list, evenly.
func spread[T any](all []T, most int) (picked []T) {
	count := min(len(all), most)
	for i := range count {
		picked = append(picked, all[i*len(all)/count])
	}
	return picked
}

// burst is the cost of typing some lines. The CPU times include what the server does afterwards.
type burst struct {
	name  string
	times samples
	// typed is the CPU time of all the keys, and pasted that of the same lines as one edit each.
	typed, pasted time.Duration
	lines         int
}

func (b burst) cells(project, path, client string, parse time.Duration) []any {
	slow, lines := b.times.percentile(95), time.Duration(b.lines)
	var floor, share any = parse, ratio(slow, parse)
	if strings.HasSuffix(path, "eex") {
		floor, share = "", "" // Elixir's grammar cannot parse a template
	}
	return []any{project, filepath.Base(path), b.name, client, floor, len(b.times), b.times.percentile(50), slow, share, b.typed / lines, b.pasted / lines}
}

// retype deletes the text at each site, and puts it back: first whole, and then key by key.
func (d *document) retype(name string, sites []site) burst {
	b := burst{name: name, lines: len(sites)}
	for _, s := range sites {
		end := position{s.start.Line, s.start.Character + width(s.text)}
		remove := func() time.Duration {
			d.edit(s.start, end, "")
			d.diagnostics()
			return d.awaitIdle()
		}
		before := remove()
		d.edit(s.start, s.start, s.text)
		d.diagnostics()
		b.pasted += d.awaitIdle() - before
		before = remove()
		times, _ := d.typeAt(s.start, s.text)
		b.times, b.typed = append(b.times, times...), b.typed+d.awaitIdle()-before
	}
	return b
}

func variableOf(statement string) string {
	variable, _, _ := strings.Cut(statement, " ")
	return variable
}

// statementLines returns where a statement is typed: in private functions whose heads have its variable.
func statementLines(text, statement string) []int {
	return spread(bodies(text, "defp ", variableOf(statement)), 2*sitesOfAKind)
}

// checkStatement refuses a file that has no place for the statement, before anything is measured.
func (b *bench) checkStatement(all []*workspace) error {
	if b.statement == "" {
		return nil
	}
	for _, w := range all {
		for _, path := range w.edited {
			text, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			if len(statementLines(string(text), b.statement)) == 0 {
				return fmt.Errorf("--statement: no private function in %s takes %q", path, variableOf(b.statement))
			}
		}
	}
	return nil
}

// retypeAll types the lines of each kind that the document has, and a statement unless that is empty.
func (d *document) retypeAll(statement string) (bursts []burst) {
	if statement != "" {
		b := burst{name: "--statement"}
		for _, line := range statementLines(d.text, statement) {
			start := position{line, 0}
			d.edit(start, start, "    "+statement+"\n")
			one := d.retype(b.name, []site{{position{line, len("    ")}, statement}})
			b = burst{b.name, append(b.times, one.times...), b.typed + one.typed, b.pasted + one.pasted, b.lines + 1}
			d.edit(start, position{line + 1, 0}, "")
		}
		bursts = append(bursts, b)
	}
	for _, k := range kinds {
		bursts = append(bursts, d.retype(k.name, k.sitesIn(d.text)))
	}
	return bursts
}

// measureTyping types as an editor does, and as a client does that cannot be told to ask again.
func (b *bench) measureTyping(all []*workspace) error {
	b.heading("Typing real lines, key by key", "Project", "File", "Typed", "Client", "Parse", "Keys",
		"Diagnostics, p50", "Diagnostics, p95", "p95 / parse", "CPU for a line, typed", "The same, pasted")
	for _, w := range all {
		for _, client := range b.clients {
			c, err := startClient(b.mapls, w.dir, client == "editor")
			if err != nil {
				return err
			}
			c.waitFor(func() bool { return c.indexed })
			for _, path := range w.edited {
				parse, err := b.parse(path)
				if err != nil {
					return err
				}
				for _, one := range c.open(path).retypeAll(b.statement) {
					if c.err == nil && one.lines > 0 {
						b.row(one.cells(w.name, path, client, parse)...)
					}
				}
			}
			if _, err := c.stop(); err != nil {
				return err
			}
		}
	}
	return nil
}
