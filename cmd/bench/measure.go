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
	return b.measure(all)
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
	for _, path := range w.sources {
		if slices.ContainsFunc(edits, func(name string) bool { return strings.HasSuffix(path, "/"+name) }) {
			w.edited = append(w.edited, path)
		} else if info, err := os.Stat(path); err == nil && len(edits) == 0 && info.Size() > largest {
			w.edited, largest = []string{path}, info.Size()
		}
	}
	return w, nil
}

func (b *bench) measureGenerated() error {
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
	if b.wants("stress") {
		if err := b.stress(); err != nil {
			return err
		}
	}
	if _, missing := exec.LookPath("elixirc"); b.wants("elixirc") && missing == nil {
		return b.compile(both[0])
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
		return b.measureServers(slices.DeleteFunc(slices.Clone(all), func(w *workspace) bool { return len(w.edited) == 0 }))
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
			if own := t.statement; own != nil {
				b.row(w.name, "with --statement", parse, len(own), own.percentile(50), own.percentile(95), ratio(own.percentile(95), parse), "", "", "")
			}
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

// compile times Elixir's compiler, once.
func (b *bench) compile(w *workspace) error {
	var output bytes.Buffer
	command := exec.Command("elixirc", append([]string{"-o", filepath.Join(b.scratch, "ebin")}, w.sources...)...)
	command.Dir, command.Stdout, command.Stderr = b.scratch, &output, &output
	used, err := measure(command)
	if err != nil {
		return fmt.Errorf("elixirc: %w\n%s", err, &output)
	}
	checked, err := b.check(w.dir, 2)
	b.heading("`elixirc`", "Project", "CPU", "Wall", "Peak memory", "CPU / `mapls check`")
	b.row(w.name, used.cpu, used.wall, used.peak, ratio(used.cpu, checked.cpu))
	return err
}
