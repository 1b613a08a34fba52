package engine

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
)

// Standing is a file's claim to the names of its modules.
type Standing struct {
	// App is the Mix project that holds the file. An umbrella has several.
	App string
	// Uncompiled marks a script, or a file outside the compiled paths.
	Uncompiled bool
	// ForTests marks a test, or a file in the folder of the app's tests.
	ForTests bool
	// Absent marks an editor's buffer whose file is not on disk, as after a move.
	Absent bool
}

// rank orders the definitions of one name. The lowest wins.
type rank uint8

const (
	compiled rank = iota
	depended
	uncompiled
	absent
)

func (s *Source) rank() rank {
	switch {
	case s.Standing.Absent:
		return absent
	case s.Standing.Uncompiled:
		return uncompiled
	case s.Dependency:
		return depended
	}
	return compiled
}

// lookup returns the modules that a name may mean in a file, which may be nil:
// those of the best rank, and of them those in the file's own app, if any are.
func (e *Engine) lookup(from *declare.File, name names.Name) []*declare.Module {
	found, best := e.modules[name], absent
	if len(found) == 0 {
		return e.borrow(name)
	}
	if len(found) == 1 && e.units[found[0].File.Name].rank() == compiled {
		return found
	}
	for _, module := range found {
		best = min(best, e.unit(module.File.Name).rank())
	}
	found = e.prefer(found, func(u *unit) bool { return u.rank() == best })
	switch {
	case best == depended:
		return slices.Concat(found, e.borrow(name))
	case best > depended:
		// With no answer, the resolver turns to the standard library.
		if borrowed := e.borrow(name); len(borrowed) > 0 || prelude.Module(name) != nil {
			return borrowed
		}
	}
	if len(found) > 1 && from != nil && e.units[from.Name] != nil {
		app := e.units[from.Name].Standing.App
		found = e.prefer(found, func(u *unit) bool { return u.Standing.App == app })
	}
	return found
}

// implementationsOf returns none for a dependency's protocol, whose own are not indexed.
func (e *Engine) implementationsOf(protocol *declare.Module) []*declare.Module {
	if u := e.units[protocol.File.Name]; u == nil || u.Dependency {
		return nil
	}
	if own := e.lookup(protocol.File, protocol.Name); len(own) != 1 {
		// Among namesakes, each has only those of its file.
		return slices.DeleteFunc(slices.Clone(e.implementations[protocol.Name]), func(m *declare.Module) bool { return m.File != protocol.File })
	}
	return e.implementations[protocol.Name]
}

// prefer keeps the modules whose files pass a test, or all if none does.
func (e *Engine) prefer(modules []*declare.Module, test func(*unit) bool) []*declare.Module {
	if len(modules) == 1 {
		return modules
	}
	kept := slices.DeleteFunc(slices.Clone(modules), func(m *declare.Module) bool { return !test(e.unit(m.File.Name)) })
	if len(kept) == 0 {
		return modules
	}
	return kept
}

// otherDefinitionsShown bounds the related places of a duplicate.
const otherDefinitionsShown = 10

// addDuplicates reports the modules of the file that are certainly defined again.
func (d *draft) addDuplicates(view *resolve.View) {
	file := d.unit.Outline
	for _, module := range file.Modules[1:] {
		if namesakes := file.Named(module.Name); namesakes[0] != module {
			continue
		}
		view.Module(module.Name) // noted, so that the reports are renewed when a namesake comes or goes
		if rivals := d.rivals(module.Name); len(rivals) > 1 {
			for _, rival := range rivals {
				if rival.File == file {
					d.reports = append(d.reports, duplicateReport(rival, rivals))
				}
			}
		}
	}
}

// rivals returns the definitions of a name that always run together with the
// file: its own, and those that are compiled into the same app.
func (d *draft) rivals(name names.Name) (rivals []*declare.Module) {
	for _, module := range d.engine.modules[name] {
		other := d.engine.unit(module.File.Name)
		if other != d.unit {
			if d.unit.rank() != compiled || other.rank() != compiled || other.Standing.App != d.unit.Standing.App {
				continue
			}
			d.quote(module.File.Name)
		}
		if !module.Conditional() {
			rivals = append(rivals, module)
		}
	}
	return rivals
}

func duplicateReport(module *declare.Module, rivals []*declare.Module) report.Report {
	head := func(m *declare.Module) report.Location { return locationIn(m.Statement, m.Head.Start(), m.Head.End()) }
	found := report.Report{
		Location: head(module), Code: report.DuplicateModule,
		Message: fmt.Sprintf("module %s is defined more than once", module.Name.Alias()),
		Notes:   []string{"Its uses are not checked where they may mean either definition."},
	}
	for _, rival := range rivals[:min(len(rivals), otherDefinitionsShown+1)] {
		if rival != module && len(found.Related) < otherDefinitionsShown {
			found.Related = append(found.Related, report.Related{Location: head(rival), Message: "it is also defined here"})
		}
	}
	return found
}
