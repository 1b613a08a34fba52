package analysis

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"mapls/analysis/internal/baseline"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/report"
)

// BaselineAction says what Check does with a baseline, which is a file of known diagnostics.
type BaselineAction int

// The actions. Those that write leave the entries of files that were not checked as they are.
const (
	// UseBaseline leaves the known diagnostics out.
	UseBaseline BaselineAction = iota
	// SkipBaseline reads none.
	SkipBaseline
	// WriteBaseline makes all diagnostics known.
	WriteBaseline
	// PruneBaseline is UseBaseline, and removes the stale entries.
	PruneBaseline
)

// sift splits a file's reports by a baseline, which may be nil. It also returns the entries that no report matches.
func sift(known *project.Baseline, file *project.File, reports []report.Report) (isKnown []bool, left []baseline.Entry) {
	stored := known.Of(file.Real)
	if len(stored) == 0 || file.Unread {
		return make([]bool, len(reports)), stored
	}
	outline := file.Prepared.Outline
	return baseline.Match(outline, baseline.Entries(stored[0].File, outline, reports), stored)
}

// withoutKnown drops the reports that the baseline of a file's configuration has.
func withoutKnown(file *project.File, reports []report.Report) (fresh []report.Report) {
	isKnown, _ := sift(file.Config.Baseline, file, reports)
	for i := range reports {
		if !isKnown[i] {
			fresh = append(fresh, reports[i])
		}
	}
	return fresh
}

// ledger follows the baselines of one check.
type ledger struct {
	action BaselineAction
	// chosen, unless nil, stands in for the baselines that configurations name.
	chosen *project.Baseline
	// named are the real paths that the check is for.
	named []string
	// unread are the real paths of the files and folders that could not be read.
	unread []string
	// accounts are by the path of their baseline.
	accounts map[string]*account
}

// account is a baseline with the entries that it is to have, by file.
type account struct {
	*project.Baseline
	entries map[string][]baseline.Entry
	checked map[string]bool
	stale   int
}

func newLedger(plan *project.Planned, options CheckOptions) (*ledger, error) {
	l := &ledger{action: options.BaselineAction, named: convert(plan.Named, project.RealPath), accounts: map[string]*account{}}
	baselines, problems := plan.Baselines, plan.BadBaselines
	if l.action == SkipBaseline {
		return l, nil
	}
	if options.Baseline != "" {
		path, err := filepath.Abs(options.Baseline)
		if err != nil {
			return nil, err
		}
		l.chosen, err = project.ReadBaseline(path)
		baselines, problems = []*project.Baseline{l.chosen}, []error{err}
	}
	for _, problem := range problems {
		if bad, _ := errors.AsType[project.BaselineError](problem); problem != nil && (l.action != WriteBaseline || !bad.Blank) {
			return nil, problem
		}
	}
	if len(baselines) == 0 && l.action != UseBaseline {
		return nil, errors.New("no baseline is named, neither as an option nor in " + project.ConfigFile)
	}
	for _, one := range baselines {
		l.accounts[one.Path] = &account{Baseline: one, entries: maps.Clone(one.Entries), checked: map[string]bool{}}
	}
	return l, nil
}

func (l *ledger) accountOf(file *project.File) *account {
	switch {
	case l.chosen != nil:
		return l.accounts[l.chosen.Path]
	case file.Config.Baseline != nil:
		return l.accounts[file.Config.Baseline.Path]
	}
	return nil
}

// enter says which of a file's reports are known.
func (l *ledger) enter(file *project.File, reports []report.Report) (isKnown []bool) {
	if file.Unread {
		l.unread = append(l.unread, project.RealPath(file.Path))
	}
	a := l.accountOf(file)
	if a == nil {
		return make([]bool, len(reports))
	}
	name := a.Name(file.Real)
	a.checked[name] = true
	isKnown, left := sift(a.Baseline, file, reports)
	var stale, unjudged []baseline.Entry
	for _, entry := range left {
		if l.wouldHaveFound(entry.Code, file) {
			stale = append(stale, entry)
		} else {
			unjudged = append(unjudged, entry)
		}
	}
	a.stale += len(stale)
	if l.action == WriteBaseline && !file.Unread {
		a.entries[name] = append(baseline.Entries(name, file.Prepared.Outline, reports), unjudged...)
		return slices.Repeat([]bool{true}, len(reports))
	}
	a.entries[name] = without(a.entries[name], stale)
	return isKnown
}

// wouldHaveFound says whether a report of a code, had its cause remained, would have been made again.
func (l *ledger) wouldHaveFound(code report.Code, file *project.File) bool {
	switch {
	case file.Unread || len(file.Prepared.Syntax.Problems) > 0 && code != report.Syntax:
		return false
	case code == report.SpecMismatch: // its cause may be in any file
		return project.WithinAny(project.RealPath(file.Root), l.named)
	}
	return slices.Contains(report.Codes, code) // else it is a later release's
}

// without removes one of the entries for each that is unwanted.
func without(entries, unwanted []baseline.Entry) []baseline.Entry {
	counts := map[baseline.Entry]int{}
	for _, entry := range unwanted {
		counts[entry]++
	}
	return slices.DeleteFunc(slices.Clone(entries), func(entry baseline.Entry) bool {
		counts[entry]--
		return counts[entry] >= 0
	})
}

// close counts the stale entries, those of files that have gone included, and writes what the action asks for.
func (l *ledger) close() (stale int, err error) {
	for _, path := range slices.Sorted(maps.Keys(l.accounts)) {
		a := l.accounts[path]
		for name, entries := range a.entries {
			if file := a.Locate(name); !a.checked[name] && project.WithinAny(file, l.named) && !project.WithinAny(file, l.unread) {
				a.stale += len(entries)
				delete(a.entries, name)
			}
		}
		if stale += a.stale; l.action == WriteBaseline || l.action == PruneBaseline && a.stale > 0 {
			err = errors.Join(err, a.Write(a.entries))
		}
	}
	return stale, err
}
