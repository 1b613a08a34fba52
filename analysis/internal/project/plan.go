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

// Planned is a command's work.
type Planned struct {
	// Named are the paths, made absolute.
	Named   []string
	Batches []Batch
	// Baselines are those that the configurations name. One that is bad is empty, and has its fault in BadBaselines.
	Baselines    []*Baseline
	BadBaselines []error
	Unmatched    []error
}

// Plan lists the files that the named paths stand for, by project. It fails if
// a configuration file is bad.
func Plan(paths []string) (*Planned, error) {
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
	configs := layout.configs(named)
	plan := &Planned{Named: named, Batches: groupByRoot(walker.Entries)}
	var found []Entry
	for i := range plan.Batches {
		plan.Batches[i].addContext(walker)
		found = append(found, plan.Batches[i].Entries...)
	}
	plan.Baselines, plan.BadBaselines = layout.baselines(configs)
	plan.Unmatched = layout.unmatched(configs, found)
	return plan, errors.Join(layout.problems...)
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
