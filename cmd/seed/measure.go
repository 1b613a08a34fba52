package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// trial is one check of a project, with one kind of mistake at one kind of site.
type trial struct {
	kind    siteKind
	mistake mistake
}

func trialsOf(kindNames []string) (trials []trial, err error) {
	known := siteKindNames()
	if len(kindNames) == 0 {
		return nil, errors.New("--kind names no kind; choose from " + strings.Join(known, ", "))
	}
	for _, name := range kindNames {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("unknown kind %q; choose from %s", name, strings.Join(known, ", "))
		}
		for _, m := range mistakes {
			trials = append(trials, trial{siteKinds[i], m})
		}
	}
	return trials, nil
}

// result holds the figures of one project.
type result struct {
	folder                  string
	lines, errors, warnings int
	scores                  []score // one for each trial
}

type score struct {
	seeded int
	missed []wrongKey
}

func measure(binary, folder string, trials []trial, seed uint64) (r result, err error) {
	scratch, err := os.MkdirTemp("", "mapls-seed")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(scratch)
	root := filepath.Join(scratch, "project")
	if err := copyProject(folder, root); err != nil {
		return r, err
	}
	p, err := readProject(root)
	if err != nil {
		return r, err
	}
	unchanged, err := check(binary, root)
	if err != nil {
		return r, err
	}
	r = result{folder: folder, lines: p.lines, errors: unchanged.count("error"), warnings: unchanged.count("warning")}
	for _, t := range trials {
		wrongKeys, err := p.plant(t, seed)
		if err != nil {
			return r, err
		}
		seeded, err := check(binary, root)
		if err != nil {
			return r, err
		}
		r.scores = append(r.scores, score{len(wrongKeys), seeded.without(unchanged).missed(wrongKeys)})
	}
	return r, nil
}
