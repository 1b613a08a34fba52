// Command bench measures mapls against the tree-sitter parse: `mapls check`,
// and the server through a real connection. It prints Markdown tables.
//
//	bench [flags] [FOLDER...]
//
// Each folder is one project. Without any, it generates workspaces of two sizes.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

type bench struct {
	mapls string
	runs  int
	lines int
	parts []string
	// statement, if set, is typed beside the file's own lines, by each of the clients.
	statement string
	clients   []string
	// strict checks every file strictly.
	strict  bool
	scratch string
	out     io.Writer
}

var allParts = []string{"check", "server", "typing", "stress", "neighbour", "elixirc"}

var allClients = []string{"editor", "waiting"}

func main() {
	b := &bench{out: os.Stdout}
	pflag.StringVar(&b.mapls, "mapls", "bin/mapls", "the `BINARY` to measure")
	pflag.IntVar(&b.runs, "runs", 3, "keep the best of `N` runs of each check and parse")
	pflag.IntVar(&b.lines, "lines", 1_000_000, "generate `N` lines, and a tenth of that")
	pflag.StringSliceVar(&b.parts, "only", allParts, "measure only these `PARTS`")
	edits := pflag.StringSlice("edit", nil, "type in the files whose paths end in `NAMES`, in place of each folder's largest")
	pflag.StringVar(&b.statement, "statement", "", "also type `TEXT` into the private functions that take the variable with which it starts")
	pflag.StringSliceVar(&b.clients, "clients", allClients, "type as these `CLIENTS`: an editor, and one that waits for the whole project")
	pflag.BoolVar(&b.strict, "strict", false, "measure mapls check --strict")
	keep := pflag.String("generate", "", "write a generated workspace to `FOLDER`, and measure nothing")
	pflag.Parse()
	var err error
	if *keep != "" {
		_, err = generate(*keep, b.lines)
	} else {
		err = b.run(pflag.Args(), *edits)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(folders, edits []string) (err error) {
	if b.runs < 1 {
		return errors.New("--runs must be at least 1")
	}
	if err := cmp.Or(checkChoices("part", b.parts, allParts), checkChoices("client", b.clients, allClients)); err != nil {
		return err
	}
	if b.statement != "" && (len(folders) == 0 || !b.wants("typing")) {
		return errors.New("--statement needs a FOLDER, and the part typing")
	}
	if b.mapls, err = exec.LookPath(b.mapls); err != nil {
		return err
	}
	if b.mapls, err = filepath.Abs(b.mapls); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "mapls-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if len(folders) > 0 {
		return b.measureFolders(folders, edits)
	}
	return b.measureGenerated()
}

func checkChoices(what string, chosen, all []string) error {
	for _, choice := range chosen {
		if !slices.Contains(all, choice) {
			return fmt.Errorf("unknown %s %q; choose from %s", what, choice, strings.Join(all, ", "))
		}
	}
	return nil
}

func (b *bench) wants(part string) bool { return slices.Contains(b.parts, part) }

func (b *bench) heading(title string, columns ...any) {
	_, _ = fmt.Fprintf(b.out, "\n## %s\n\n", title)
	b.row(columns...)
	b.row(slices.Repeat([]any{"---"}, len(columns))...)
}

func (b *bench) row(cells ...any) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = show(cell)
	}
	_, _ = fmt.Fprintf(b.out, "| %s |\n", strings.Join(texts, " | "))
}

func show(cell any) string {
	switch cell := cell.(type) {
	case time.Duration:
		switch milliseconds := cell.Seconds() * 1000; {
		case cell >= time.Second:
			return fmt.Sprintf("%.2f s", cell.Seconds())
		case milliseconds >= 20:
			return fmt.Sprintf("%.0f ms", milliseconds)
		default:
			return fmt.Sprintf("%.2f ms", milliseconds)
		}
	case megabytes:
		return fmt.Sprintf("%.0f MB", cell)
	case float64:
		return fmt.Sprintf("%.2f", cell)
	}
	return fmt.Sprint(cell)
}

func ratio[T time.Duration | megabytes | int](a, b T) float64 { return float64(a) / float64(b) }
