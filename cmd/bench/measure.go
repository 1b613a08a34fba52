package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// workspace is one project, with what has been measured on it.
type workspace struct {
	name, dir string
	sources   []string
	// edited are the files to type in.
	edited []string

	lines    int
	parse    time.Duration
	one, two checkRun // by the number of cores
	session  session
}

func (b *bench) measureFolders(folders, edits []string) error {
	var all []*workspace
	for _, folder := range folders {
		w, err := openWorkspace(folder, edits)
		if err != nil {
			return err
		}
		all = append(all, w)
	}
	if len(edits) > 0 && !slices.ContainsFunc(all, func(w *workspace) bool { return len(w.edited) > 0 }) {
		return fmt.Errorf("no file's path ends in %s", strings.Join(edits, " or "))
	}
	if err := b.checkStatement(all); err != nil {
		return err
	}
	if err := b.measure(all); err != nil {
		return err
	}
	if b.wants("typing") {
		if err := b.measureTyping(withEdits(all)); err != nil {
			return err
		}
	}
	return b.compile(all)
}

func withEdits(all []*workspace) []*workspace {
	return slices.DeleteFunc(slices.Clone(all), func(w *workspace) bool { return len(w.edited) == 0 })
}

func openWorkspace(folder string, edits []string) (w *workspace, err error) {
	w = &workspace{}
	if w.dir, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	w.name = filepath.Base(w.dir)
	if w.dir, err = filepath.EvalSymlinks(w.dir); err != nil {
		return nil, err
	}
	if w.sources, err = sources(w.dir); err != nil {
		return nil, err
	}
	var largest int64
	templates, _ := filesIn(w.dir, ".heex", ".eex") // the same walk has just worked
	for _, path := range slices.Concat(w.sources, templates) {
		if slices.ContainsFunc(edits, func(name string) bool { return strings.HasSuffix(path, "/"+name) }) {
			w.edited = append(w.edited, path)
		} else if info, err := os.Stat(path); err == nil && len(edits) == 0 && info.Size() > largest && filepath.Ext(path) == ".ex" {
			w.edited, largest = []string{path}, info.Size()
		}
	}
	return w, nil
}

func (b *bench) measureSizes() error {
	var both []*workspace
	for _, lines := range []int{b.lines / 10, b.lines} {
		dir := filepath.Join(b.scratch, fmt.Sprint("generated-", lines))
		if _, err := generate(dir, lines); err != nil {
			return err
		}
		w, err := openWorkspace(dir, []string{contextFile, coreFile})
		if err != nil {
			return err
		}
		both = append(both, w)
	}
	if err := b.measure(both); err != nil {
		return err
	}
	b.compareSizes(both[0], both[1])
	return nil
}

// measureGenerated needs no real project.
func (b *bench) measureGenerated() error {
	if b.wants("check") || b.wants("server") {
		if err := b.measureSizes(); err != nil {
			return err
		}
	}
	if b.wants("stress") {
		if err := b.stress(); err != nil {
			return err
		}
	}
	if b.wants("neighbour") {
		return b.measureNeighbour()
	}
	return nil
}

func (b *bench) measure(all []*workspace) error {
	if b.wants("check") {
		if err := b.measureChecks(all); err != nil {
			return err
		}
	}
	if b.wants("server") {
		return b.measureServers(withEdits(all))
	}
	return nil
}

func (b *bench) measureChecks(all []*workspace) (err error) {
	b.heading("Cold `mapls check`", "Project", "Lines", "Parse, CPU", "Check, CPU", "Check / parse",
		"One core, wall", "Two cores, wall", "Speed-up", "Peak memory", "Reports")
	for _, w := range all {
		if err = b.measureCheck(w); err != nil {
			return err
		}
		if !bytes.Equal(w.one.output, w.two.output) {
			return fmt.Errorf("%s: one core and two give different reports", w.name)
		}
		b.row(w.name, w.lines, w.parse, w.two.cpu, ratio(w.two.cpu, w.parse),
			w.one.wall, w.two.wall, ratio(w.one.wall, w.two.wall), w.two.peak, w.two.reports)
	}
	return nil
}

// measureCheck takes turns between the parse and the checks, so that a machine
// whose speed drifts slows them alike. It keeps the least of each cost.
func (b *bench) measureCheck(w *workspace) error {
	w.parse, w.one.cost, w.two.cost = math.MaxInt64, unmeasured, unmeasured
	for range b.runs {
		parse, lines, err := parseOnce(w.sources)
		if err != nil {
			return err
		}
		w.parse, w.lines = min(w.parse, parse), lines
		if err := errors.Join(b.checkAgain(&w.one, w.dir, 1), b.checkAgain(&w.two, w.dir, 2)); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) measureServers(all []*workspace) (err error) {
	b.heading("The server", "Project", "First diagnostics", "Retracted later", "Workspace checked",
		"Memory when idle", "Peak memory", "CPU in 2 idle seconds")
	for _, w := range all {
		if w.session, err = b.serve(w.dir, w.edited); err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		s := &w.session
		b.row(w.name, s.firstDiagnostics, s.retracted, s.indexed, s.resident, s.peak, s.idleCPU)
	}
	b.heading("From a keystroke in a function body to the answer", "Project", "File", "Parse", "Keystrokes",
		"Diagnostics, p50", "Diagnostics, p95", "p95 / parse", "Hover, p95", "Definition, p95", "Completion, p95")
	for _, w := range all {
		for _, t := range w.session.typing {
			parse, err := b.parse(t.path)
			if err != nil {
				return err
			}
			slow := t.diagnostics.percentile(95)
			cells := []any{w.name, filepath.Base(t.path), parse, len(t.diagnostics), t.diagnostics.percentile(50), slow, ratio(slow, parse)}
			for _, request := range requests {
				cells = append(cells, t.requests[request].percentile(95))
			}
			b.row(cells...)
		}
	}
	return nil
}

func (b *bench) compareSizes(small, large *workspace) {
	b.heading(large.name+" against "+small.name, "Measure", "Ratio")
	if b.wants("check") {
		b.row("Lines", ratio(large.lines, small.lines))
		b.row("Cold check, CPU", ratio(large.two.cpu, small.two.cpu))
		b.row("Cold check, wall", ratio(large.two.wall, small.two.wall))
		b.row("Cold check, peak memory", ratio(large.two.peak, small.two.peak))
	}
	for i, t := range large.session.typing {
		b.row("Keystroke in "+filepath.Base(t.path)+", p95",
			ratio(t.diagnostics.percentile(95), small.session.typing[i].diagnostics.percentile(95)))
	}
}

// compile times Elixir's compiler once on each project that it can compile alone, without dependencies.
func (b *bench) compile(all []*workspace) error {
	if _, missing := exec.LookPath("elixirc"); !b.wants("elixirc") || missing != nil {
		return nil
	}
	b.heading("`elixirc`", "Project", "CPU", "Wall", "Peak memory", "`mapls check`, CPU", "Ratio")
	var failures strings.Builder // they follow the table, which they would break
	for _, w := range all {
		code := slices.DeleteFunc(slices.Clone(w.sources), func(path string) bool { return filepath.Ext(path) != ".ex" })
		command := exec.Command("elixirc", append([]string{"-o", filepath.Join(b.scratch, "ebin")}, code...)...)
		var output bytes.Buffer
		command.Dir, command.Stdout, command.Stderr = w.dir, &output, &output
		used, failure := measure(command)
		if failure != nil {
			b.row(w.name, "does not compile alone", "", "", "", "")
			fmt.Fprintf(&failures, "\n`elixirc` on %s: %v\n\n```text\n%s\n```\n", w.name, failure, lastLines(output.String(), failureLines))
			continue
		}
		checked, err := b.check(w.dir, 2)
		if err != nil {
			return err
		}
		b.row(w.name, used.cpu, used.wall, used.peak, checked.cpu, ratio(used.cpu, checked.cpu))
	}
	_, err := fmt.Fprint(b.out, failures.String())
	return err
}

// failureLines is how much of the compiler's output is shown. Its error comes last, after any number of warnings.
const failureLines = 20

func lastLines(text string, most int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(len(lines)-most, 0):], "\n")
}
