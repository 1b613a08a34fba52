package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/elixir"
)

// cost is what a process used.
type cost struct {
	cpu, wall time.Duration
	peak      megabytes
}

type megabytes float64

func measure(command *exec.Cmd) (cost, error) {
	start := time.Now()
	err := command.Run()
	state := command.ProcessState
	if state == nil {
		return cost{}, err
	}
	return cost{state.UserTime() + state.SystemTime(), time.Since(start), peakMemory(state)}, err
}

// peakMemory is the most that was resident, C memory included.
func peakMemory(state *os.ProcessState) megabytes {
	usage, _ := state.SysUsage().(*syscall.Rusage)
	if runtime.GOOS == "darwin" {
		return megabytes(usage.Maxrss) / 1e6
	}
	return megabytes(usage.Maxrss) * 1024 / 1e6
}

type checkRun struct {
	cost
	output  []byte
	reports int
}

// unmeasured is more than any run costs.
var unmeasured = cost{math.MaxInt64, math.MaxInt64, math.MaxFloat64}

// check runs `mapls check` on so many cores, and keeps the least of each cost.
func (b *bench) check(dir string, cores int) (checkRun, error) {
	best := checkRun{cost: unmeasured}
	for range b.runs {
		if err := b.checkAgain(&best, dir, cores); err != nil {
			return best, err
		}
	}
	return best, nil
}

// checkAgain lowers the costs of best to those of one more run.
func (b *bench) checkAgain(best *checkRun, dir string, cores int) error {
	var out, problems bytes.Buffer
	command := exec.Command(b.mapls, "check", "--format", "concise", fmt.Sprint("--strict=", b.strict))
	command.Dir, command.Stdout, command.Stderr = dir, &out, &problems
	command.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", cores))
	used, err := measure(command)
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		return fmt.Errorf("mapls check in %s: %w\n%s", dir, err, &problems)
	}
	best.cost = cost{min(best.cpu, used.cpu), min(best.wall, used.wall), min(best.peak, used.peak)}
	best.output, best.reports = out.Bytes(), bytes.Count(out.Bytes(), []byte("\n"))
	return nil
}

// sources lists the Elixir files of a project, without its dependencies.
func sources(dir string) ([]string, error) {
	paths, err := filesIn(dir, ".ex", ".exs")
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("%s holds no .ex or .exs file", dir)
	}
	return paths, err
}

func filesIn(dir string, extensions ...string) (paths []string, err error) {
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != dir && slices.Contains([]string{"deps", "_build", "node_modules", ".git"}, entry.Name()):
			return fs.SkipDir
		case entry.Type().IsRegular() && slices.Contains(extensions, filepath.Ext(path)):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}

// parse returns the least time that parseOnce takes for one file.
func (b *bench) parse(path string) (time.Duration, error) {
	best := time.Duration(math.MaxInt64)
	for range b.runs {
		spent, _, err := parseOnce([]string{path})
		if err != nil {
			return 0, err
		}
		best = min(best, spent)
	}
	return best, nil
}

// parseOnce returns the CPU time in which tree-sitter parses some files and does
// nothing else, and their lines. Reading them is not counted.
func parseOnce(paths []string) (total time.Duration, lines int, err error) {
	parser := sitter.NewParser()
	defer parser.Close()
	parser.SetLanguage(elixir.GetLanguage())
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return 0, 0, err
		}
		lines += bytes.Count(text, []byte("\n"))
		start := ownCPU()
		tree, err := parser.ParseCtx(context.Background(), nil, text)
		if err != nil {
			return 0, 0, fmt.Errorf("cannot parse %s: %w", path, err)
		}
		tree.Close()
		total += ownCPU() - start
	}
	return total, lines, nil
}

func ownCPU() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// footprint is what a running process has used so far. It is zero without /proc.
type footprint struct {
	resident megabytes
	cpu      time.Duration
}

func footprintOf(pid int) (f footprint) {
	var size, pages int
	if text, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid)); err == nil {
		_, _ = fmt.Sscan(string(text), &size, &pages)
	}
	f.resident = megabytes(pages*os.Getpagesize()) / 1e6
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, thread := range threads {
		var running time.Duration
		if text, err := os.ReadFile(thread); err == nil {
			_, _ = fmt.Sscan(string(text), &running)
		}
		f.cpu += running
	}
	return f
}
