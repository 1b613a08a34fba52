package server

import (
	"context"
	_ "embed" // the script
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed format.exs
var formatScript []byte

func hasElixir() bool {
	_, err := exec.LookPath("elixir")
	return err == nil
}

// mixRun has Elixir format code with the options that `mix format` would give a file.
type mixRun struct {
	file    string
	folders []string
}

// format talks through files, because Mix prints what it compiles.
func (r mixRun) format(ctx context.Context, code string) (formatted string, lineLength int, err error) {
	scratch, err := os.MkdirTemp("", "mapls-format")
	if err != nil {
		return "", 0, err
	}
	defer os.RemoveAll(scratch)
	script, exchange := filepath.Join(scratch, "format.exs"), filepath.Join(scratch, "code")
	if err := errors.Join(os.WriteFile(script, formatScript, 0o600), os.WriteFile(exchange, []byte(code), 0o600)); err != nil {
		return "", 0, err
	}
	root, name := r.root()
	if root == "" {
		root = scratch
	}
	mix := exec.CommandContext(ctx, "elixir", "-r", script, "-S", "mix", "mapls_server.format", name, exchange)
	mix.Dir, mix.WaitDelay = root, time.Second
	if output, err := mix.CombinedOutput(); ctx.Err() != nil {
		return "", 0, ctx.Err()
	} else if err != nil {
		return "", 0, fmt.Errorf("mix could not format the file (%w): %s", err, strings.TrimSpace(string(output)))
	}
	answer, err := os.ReadFile(exchange)
	if err != nil {
		return "", 0, err
	}
	length, formatted, _ := strings.Cut(string(answer), "\n")
	lineLength, err = strconv.Atoi(length)
	return formatted, lineLength, err
}

// root returns the folder in which the user would run `mix format`, or "", and
// the file's name there. Mix runs its .formatter.exs, so one that is neither a
// project's nor in the workspace is passed over.
func (r mixRun) root() (root, name string) {
	has := func(dir, name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	for dir := r.file; filepath.IsAbs(dir) && dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		if !has(dir, ".formatter.exs") {
			continue
		}
		if has(dir, "mix.exs") {
			root = dir
			break
		}
		if root == "" && slices.ContainsFunc(r.folders, func(folder string) bool {
			within, err := filepath.Rel(folder, dir)
			return err == nil && filepath.IsLocal(within)
		}) {
			root = dir
		}
	}
	if name, err := filepath.Rel(root, r.file); root != "" && err == nil {
		return root, name
	}
	return "", filepath.Base(r.file)
}
