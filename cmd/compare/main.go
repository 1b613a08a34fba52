// Command compare shows how the reports of two builds of mapls differ.
//
//	compare [flags] OLD NEW FOLDER
//
// Each folder inside FOLDER is checked as a project, unless FOLDER has a mix.exs
// or no folder inside. The exit status is 0 if the reports are the same, 1 if
// they differ, and 2 if they could not be compared.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

type options struct {
	before, after string // binaries
	strict, hints bool
}

func main() {
	var o options
	pflag.BoolVar(&o.strict, "strict", false, "check strictly")
	pflag.BoolVar(&o.hints, "hints", false, "compare hints too")
	pflag.Parse()
	same, err := false, errors.New("usage: compare [--strict] [--hints] OLD-BINARY NEW-BINARY FOLDER")
	if pflag.NArg() == 3 {
		o.before, o.after = pflag.Arg(0), pflag.Arg(1)
		same, err = o.compare(os.Stdout, pflag.Arg(2))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(2)
	}
	if !same {
		os.Exit(1)
	}
}

func (o options) compare(out io.Writer, folder string) (same bool, err error) {
	dirs, err := projects(folder)
	if err != nil {
		return false, err
	}
	var all []difference
	for _, dir := range dirs {
		before, err := o.check(o.before, dir)
		if err != nil {
			return false, err
		}
		after, err := o.check(o.after, dir)
		if err != nil {
			return false, err
		}
		all = append(all, diff(dir, before, after))
	}
	_, err = io.WriteString(out, render(all))
	return !slices.ContainsFunc(all, func(d difference) bool { return len(d.changes) > 0 }), err
}

func projects(folder string) (dirs []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if entry.Name() == "mix.exs" {
			return []string{folder}, nil
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			dirs = append(dirs, path)
		}
	}
	if len(dirs) == 0 {
		dirs = []string{folder}
	}
	return dirs, err
}

// check returns one build's reports on a project, with paths that lead to them from here.
func (o options) check(binary, dir string) (reports []report, err error) {
	var out, problems bytes.Buffer
	command := exec.Command(binary, "check", "--format=json", fmt.Sprint("--strict=", o.strict), "--", dir)
	command.Stdout, command.Stderr = &out, &problems
	err = command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); err == nil || ok && exit.ExitCode() == 1 {
		err = json.Unmarshal(out.Bytes(), &reports)
	}
	if err != nil {
		return nil, fmt.Errorf("%s could not check %s: %w\n%s", binary, dir, err, &problems)
	}
	return slices.DeleteFunc(reports, func(r report) bool { return r.Severity == "hint" && !o.hints }), nil
}
