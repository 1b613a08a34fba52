// Command seed measures how many wrong keys mapls finds in real projects.
//
//	seed [flags] FOLDER...
//
// Each folder is one Mix project, and is only read. A copy of it is checked as it
// is, and then once for each kind of site and each kind of mistake, with one wrong
// key in every function clause that has such a site. It prints a Markdown table.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"
)

type options struct {
	mapls  string
	seed   uint64
	kinds  []string
	misses bool
}

func main() {
	var o options
	pflag.StringVar(&o.mapls, "mapls", "bin/mapls", "the `BINARY` to measure")
	pflag.Uint64Var(&o.seed, "seed", 1, "choose the sites and the wrong keys by the number `N`")
	pflag.StringSliceVar(&o.kinds, "kind", siteKindNames(), "seed only these `KINDS` of site")
	pflag.BoolVar(&o.misses, "misses", false, "list the wrong keys that were not found")
	pflag.Parse()
	if err := o.run(os.Stdout, pflag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "seed:", err)
		os.Exit(1)
	}
}

func (o options) run(out io.Writer, folders []string) error {
	if len(folders) == 0 {
		return errors.New("no project is named; usage: seed [flags] FOLDER")
	}
	trials, err := trialsOf(o.kinds)
	if err != nil {
		return err
	}
	binary, err := exec.LookPath(o.mapls)
	if err != nil {
		return err
	}
	if binary, err = filepath.Abs(binary); err != nil {
		return err
	}
	var results []result
	var text strings.Builder
	for _, folder := range folders {
		r, err := measure(binary, folder, trials, o.seed)
		if err != nil {
			return fmt.Errorf("%s: %w", folder, err)
		}
		results = append(results, r)
	}
	if o.misses {
		writeMisses(&text, trials, results)
	}
	writeTable(&text, trials, results)
	_, err = io.WriteString(out, text.String())
	return err
}
