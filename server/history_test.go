package server

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mapls/analysis"
)

var histories = flag.Int("histories", 60, "the number of histories that TestAnyHistoryEndsAsAFreshCheck tries")

// TestAnyHistoryEndsAsAFreshCheck changes files, folders, projects and buffers at
// random, often while the server is still reading.
func TestAnyHistoryEndsAsAFreshCheck(t *testing.T) {
	for seed := range *histories {
		inEditor(t, setup{}, func(t *testing.T, e *editor) {
			random := rand.New(rand.NewPCG(uint64(seed), 5))
			var history []string
			for range 5 {
				for range 8 {
					if history = append(history, e.disturb(random)); random.IntN(2) == 0 {
						e.settle()
					}
				}
				for _, name := range slices.Sorted(maps.Keys(e.buffers)) {
					e.close(name)
				}
				history = append(history, "close all")
				if e.expectProblems(e.freshProblems()...); t.Failed() {
					t.Fatalf("seed %d:\n%s", seed, strings.Join(history, "\n"))
				}
			}
		})
	}
}

func (e *editor) freshProblems() []string {
	result, err := analysis.Check(e.t.Context(), []string{e.root}, analysis.CheckOptions{})
	e.must(err)
	var problems []string
	for _, found := range result.Diagnostics {
		if found.Severity == analysis.Hint {
			continue // a closed file shows none
		}
		line, _ := result.Lines(found.Path).Position(found.Start, analysis.Bytes)
		problems = append(problems, fmt.Sprintf("%s:%d %s", filepath.ToSlash(found.Path[len(e.root)+1:]), line+1, found.Code))
	}
	return problems
}

func pick(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// disturb makes one change, and describes it.
func (e *editor) disturb(random *rand.Rand) string {
	dir := pick(random, ".", "lib", "lib", "lib/x", "apps/a", "apps/a/lib", "deps/d/lib")
	source := path.Join(dir, pick(random, "item.ex", "cart.ex"))
	text := pick(random, shop()["lib/cart.ex"], shop()["lib/cart.ex"]+faulty, "(")
	if strings.HasSuffix(source, "item.ex") {
		text = pick(random, shop()["lib/item.ex"], renamedItem, renamedItem+faulty)
	}
	switch roll := random.IntN(13); {
	case roll < 5:
		e.save(source, text)
		return fmt.Sprintf("save %s %q", source, text)
	case roll < 7:
		name, text, _ := strings.Cut(pick(random, "mix.exs:", "mix.exs:", ".gitignore:x/", ".gitignore:item.ex", ".gitignore:",
			".mapls.toml:exclude = ['lib']", ".mapls.toml:severity.syntax = 'off'", ".mapls.toml:"), ":")
		e.save(path.Join(dir, name), text)
		return fmt.Sprintf("save %s/%s %q", dir, name, text)
	case roll < 9:
		name := pick(random, source, path.Join(dir, "mix.exs"), path.Join(dir, ".gitignore"), path.Join(dir, ".mapls.toml"), "lib/x", "apps", "deps")
		e.must(os.RemoveAll(e.path(name)))
		e.changedOnDisk(name)
		return "remove " + name
	case roll < 10:
		from, to := pick(random, "lib", "moved", "lib/x"), pick(random, "lib", "moved", "lib/x")
		if os.Rename(e.path(from), e.path(to)) == nil {
			e.changedOnDisk(from, to)
		}
		return "move " + from + " " + to
	case e.buffers[source] == nil:
		e.openWith(source, text)
		return fmt.Sprintf("open %s %q", source, text)
	default:
		e.close(source)
		return "close " + source
	}
}
