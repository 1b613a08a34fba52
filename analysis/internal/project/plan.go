package project

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
)

// Batch is the part of a command's work that one engine does.
type Batch struct {
	Root string
	// Entries holds the files to report on, and then the rest of their project.
	Entries []Entry
	// Asked counts the files to report on.
	Asked int
}

// Plan lists the files that the named paths stand for, by project. It fails if
// a configuration file is bad.
func Plan(paths []string) ([]Batch, error) {
	named := make([]string, len(paths))
	for i, path := range paths {
		var err error
		if named[i], err = filepath.Abs(path); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	// Outer paths first, so that the order of the arguments changes nothing.
	slices.Sort(named)
	named = slices.Compact(named)
	layout := NewLayout(named)
	walker := NewWalker(layout)
	for _, path := range named {
		if err := walker.Add(path, ""); err != nil {
			walker.fail(path, err)
		}
	}
	batches := groupByRoot(walker.Entries)
	for i := range batches {
		batches[i].addContext(walker)
	}
	return batches, errors.Join(layout.Problems()...)
}

// groupByRoot makes one project of the loose files that were named together.
func groupByRoot(entries []Entry) []Batch {
	var batches []Batch
	positions := map[string]int{}
	for _, entry := range entries {
		group := entry.Root
		if group == entry.Path {
			group = ""
		}
		at, ok := positions[group]
		if !ok {
			at, positions[group] = len(batches), len(batches)
			batches = append(batches, Batch{Root: entry.Root})
		}
		batches[at].Entries = append(batches[at].Entries, entry)
		batches[at].Asked++
	}
	return batches
}

// addContext adds the other files of a Mix project. Compiled code cannot use
// the modules of a script, so scripts are read only for the sake of scripts.
func (b *Batch) addContext(walker *Walker) {
	if walker.layout.MixRoot(b.Root) != b.Root {
		return
	}
	needsScripts := slices.ContainsFunc(b.Entries, func(entry Entry) bool { return isScript(entry.Path) })
	walker.Entries = nil
	if walker.Add(b.Root, b.Root) != nil {
		return
	}
	for _, entry := range walker.Entries {
		if entry.Err == nil && (needsScripts || !isScript(entry.Path)) {
			b.Entries = append(b.Entries, entry)
		}
	}
}
