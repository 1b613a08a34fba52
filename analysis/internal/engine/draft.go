package engine

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/diagnose"
	"mapls/analysis/internal/flow"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/options"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/spelling"
	"mapls/analysis/internal/syntax"
)

// draft gathers the reports of one file, whose nodes are verified.
type draft struct {
	engine *Engine
	unit   *unit
	// file is the unit's outline, or that of its live version.
	file    *declare.File
	reports []report.Report
	reads   []resolve.Read
	topics  []topic
	spelt   spelling.Verdict
	// quoted are the files that the reports point into.
	quoted     []names.Name
	objections []objection
}

func (d *draft) write() {
	file := d.file
	if !isReported(file) {
		return
	}
	view := d.engine.resolver.View(file)
	err := contain(func() {
		d.reports = append(d.reports, view.Problems(file)...)
		d.addDuplicates(view)
		for i := range d.reports {
			d.reports[i].Severity = diagnose.OfSource(d.reports[i].Code)
		}
		others := map[*declare.Module][]*infer.Fault{}
		for _, fault := range append(d.misspelt(view), options.Check(file, view, d.consult)...) {
			module := file.Statement(fault.Statement).Scope.Module
			if module == file.Owner {
				module = file.Modules[0]
			}
			others[module] = append(others[module], fault)
		}
		for _, module := range file.Modules {
			if found, ok := view.PastLimit(module); ok {
				found.Severity = diagnose.OfLimit(file.Strict)
				d.reports = append(d.reports, found)
			}
			d.addModule(module, view, others[module])
		}
	})
	if err != nil {
		d.reports = append(d.reports, report.Report{
			Location: report.Location{Path: file.Path},
			Code:     report.Internal, Severity: diagnose.OfSource(report.Internal), Message: "mapls failed on this file: " + err.Error(),
		})
	}
	d.reads = view.Reads()
	d.reports = tidy(d.reports)
}

// deliver records that the file's reports are known, and what would change them.
func (d *draft) deliver() {
	d.unit.reports, d.unit.reads, d.unit.spelt = d.reports, d.reads, d.spelt
	if d.unit.reported = d.unit.Syntax; d.unit.live != nil {
		d.unit.live.sketch = nil
	}
	d.engine.setObjections(d.unit, d.objections)
	d.engine.retention.use(d.unit)
	d.engine.watchers.watch(d.unit, d.topics)
	for _, file := range d.quoted {
		if d.engine.quoters[file] == nil {
			d.engine.quoters[file] = map[*unit]bool{}
		}
		d.engine.quoters[file][d.unit] = true
	}
}

// consult notes that the reports rest on the text of a function.
func (d *draft) consult(fn *declare.Function) {
	d.topics = append(d.topics, topic(infer.Identity(fn)))
}

// addModule adds some faults, those that each function shows on its own, and those that the slots show.
func (d *draft) addModule(module *declare.Module, view *resolve.View, faults []*infer.Fault) {
	found, s := &moduleFaults{faults: faults}, &d.engine.slots
	if !s.solved {
		d.topics = append(d.topics, wholeProject)
	}
	for _, fn := range module.Functions {
		n := d.unit.nodes[fn.ID]
		if d.addOwn(found, n.outcome.Faults, view); !s.solved {
			continue
		}
		d.addWalked(found, s.graph.Guess(n.flow), n.flow, view)
		if role := n.flow.Role(); module.File.Strict && role.Serves() && role.Unseen {
			// It makes the state, and strict code must follow that to the end.
			if d.topics = append(d.topics, topic(role.Outputs[0])); s.graph.Lost(role.Outputs[0]) {
				found.faults = append(found.faults, infer.TooComplex(fn))
			}
		}
	}
	d.addFaults(module, found, view)
}

// moduleFaults are those of one module, with the functions whose walks showed them.
type moduleFaults struct {
	faults []*infer.Fault
	walkOf map[*infer.Fault]*flow.Function
}

func (d *draft) addOwn(found *moduleFaults, faults []infer.Fault, view *resolve.View) {
	for i := range faults {
		if fault := d.withExcuse(&faults[i], view); fault != nil {
			found.faults = append(found.faults, fault)
		}
	}
}

func (d *draft) addWalked(found *moduleFaults, faults []infer.Fault, walked *flow.Function, view *resolve.View) {
	for i := range faults {
		if fault := d.withExcuse(&faults[i], view); !d.isBlamedElsewhere(fault) {
			if found.walkOf == nil {
				found.walkOf = map[*infer.Fault]*flow.Function{}
			}
			found.faults, found.walkOf[fault] = append(found.faults, fault), walked
		}
	}
}

func (d *draft) addFaults(module *declare.Module, found *moduleFaults, view *resolve.View) {
	if len(found.faults) == 0 {
		return
	}
	findings := diagnose.Module(module, d.engine.Vocabulary(view, module.Scope), found.faults)
	for i := range findings {
		d.add(&findings[i], found.walkOf[findings[i].Fault])
	}
}

// outlineOf returns the version of a file that the draft's reports point into.
func (d *draft) outlineOf(u *unit) *declare.File {
	if u == d.unit {
		return d.file
	}
	return u.Outline
}

// add places a finding in the file. walked is nil unless the slots of that function show it.
func (d *draft) add(finding *diagnose.Finding, walked *flow.Function) {
	file := d.file
	statement := file.Statement(finding.Statement)
	if statement == nil {
		return // it lies in code that was inlined from another file
	}
	// A macro, or text that did not parse, may define the name. Neither is part
	// of what a result is memoised by, so this is decided here.
	if finding.Code == report.Unbound && (statement.Scope.Module.Opaque || len(file.Syntax.Problems) > 0) {
		return
	}
	found := report.Report{
		Location: locationIn(statement, finding.Start, finding.End),
		Code:     finding.Code, Severity: finding.Severity, Message: finding.Message, Notes: finding.Notes, Repair: finding.Repair,
	}
	places := finding.Related
	if typespec := finding.Contradicts; typespec != nil {
		if d.object(*typespec, finding, &found) {
			return
		}
		places = append(slices.Clip(places), diagnose.Related{Origin: *typespec, Message: diagnose.RestsOnTypespec})
	}
	for _, related := range places {
		d.quote(related.Origin.File)
		if u := d.engine.unit(related.Origin.File); u != nil {
			if statement, n, ok := d.outlineOf(u).Locate(related.Origin); ok {
				found.Related = append(found.Related, report.Related{Location: locationIn(statement, n.Start(), n.End()), Message: related.Message})
			}
		}
	}
	if walked != nil {
		found.Related = append(found.Related, d.way(walked, finding.Fault)...)
	}
	d.reports = append(d.reports, found)
}

// locationIn keeps within the statement, whose tree may hold text that a repair added.
func locationIn(s *declare.Statement, start, end int) report.Location {
	return report.Location{Path: s.File.Path, Start: min(s.Start+start, s.End), End: min(s.Start+end, s.End)}
}

func syntaxReport(file *declare.File, problem syntax.Problem) report.Report {
	found := report.Report{
		Location: report.Location{Path: file.Path, Start: problem.Start, End: problem.End},
		Code:     report.Syntax, Message: problem.Message,
	}
	if problem.Limit {
		found.Code = report.TooComplex
	}
	found.Severity = diagnose.OfSource(found.Code)
	return found
}

// tidy sorts reports, and drops the repeated.
func tidy(reports []report.Report) []report.Report {
	slices.SortStableFunc(reports, func(a, b report.Report) int {
		return cmp.Or(
			cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Code, b.Code),
			cmp.Compare(a.Message, b.Message), cmp.Compare(b.Severity, a.Severity),
		)
	})
	return slices.CompactFunc(reports, func(a, b report.Report) bool {
		return a.Location == b.Location && a.Code == b.Code && a.Message == b.Message
	})
}

func (d *draft) quote(file names.Name) {
	if file != d.unit.Outline.Name && !slices.Contains(d.quoted, file) {
		d.quoted = append(d.quoted, file)
	}
}
