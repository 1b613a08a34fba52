// Package engine keeps the results for one project up to date as files change.
//
// The unit of work is a function. Each has a node that holds its result and
// what the result came from: the function's text, the facts that name
// resolution read, and the schemes of its callees. A change to one of the first
// two makes the node dirty (change.go). The nodes above it are then suspect:
// they are checked again only if a scheme that they were given differs
// (schedule.go). What the functions write to slots is then solved (slots.go).
// Nothing is computed until it is asked for, and not all of it is kept (shed.go).
package engine

import (
	"cmp"
	"maps"
	"runtime"
	"slices"
	"sync/atomic"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/flow"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/spelling"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Source is a file as the engine takes it.
type Source struct {
	Path   string
	Syntax *syntax.File
	// Strict asks for strict checking of a file that is not in the dialect.
	Strict bool
	// AssertiveMatches allows a match with `=` that may fail, in strict code.
	AssertiveMatches bool
	// Dependency marks a file under deps/ that is set, because it is open.
	Dependency bool
	Standing   Standing
}

// File is a source with its outline.
type File struct {
	Source
	Outline *declare.File
}

// Prepare outlines a source. Any number of goroutines may call it at once.
func Prepare(source Source) *File {
	outline := declare.Outline(source.Path, source.Syntax, source.Strict && source.Syntax.Markup == "")
	outline.Traits = declare.Traits{AssertiveMatches: source.AssertiveMatches, Dependency: source.Dependency, ForTests: source.Standing.ForTests}
	return &File{source, outline}
}

// Engine serves one goroutine at a time, and runs its own workers inside Check.
type Engine struct {
	units   map[names.Name]*unit // the files that were set, by Outline.Name
	modules map[names.Name][]*declare.Module
	// implementations has the defimpls of each protocol, in order of path.
	implementations map[names.Name][]*declare.Module
	library         library
	resolver        *resolve.Resolver
	workers         int

	// revision is what a node's verified equals while its result is known to hold.
	revision uint32
	// changed holds the reads whose readers have yet to be made dirty.
	changed []resolve.Read
	// used says that some node or unit may have reads.
	used bool
	// stale queues the stale units, among some that no longer are.
	stale []*unit
	// quoters holds, for a file, those whose reports have pointed into it.
	quoters map[names.Name]map[*unit]bool
	// objectors holds, for a file, those that contradict one of its typespecs.
	objectors map[names.Name]map[*unit]bool

	retention retention
	slots     slots
	templates templates
	watchers  watchers
	spelling  *spelling.Index
	// changedWords have come or gone since the files that rest on them were last marked.
	changedWords []names.Name
	blames       map[types.Origin]blame
	checked      atomic.Int64
}

// unit is what the engine knows of a file. It outlasts the file's edits.
type unit struct {
	*File
	nodes map[uint64]*node // by Function.ID
	// reports are those that Check last returned, and reads what they came from
	// beyond the reads of the nodes.
	reports []report.Report
	reads   []resolve.Read
	topics  []topic
	// words are nil until it is gathered, and spelt is what they were last judged by.
	words *spelling.Words
	spelt spelling.Verdict
	// reported is the text that the reports point into.
	reported *syntax.File
	// live is nil unless the editor is ahead of File.
	live *live
	// loose is a template as it was set, before any module embedded it, and claim is that module's.
	loose *File
	claim claim
	// claimReads are what its claims to templates came from.
	claimReads []resolve.Read
	// roleReads are what the roles of its functions came from.
	roleReads []resolve.Read
	// gathered says that the graph of slots has its functions as they are, and awaited that it is queued for that.
	gathered, awaited bool
	// objections are its uses that contradict a typespec, as found in the text objected.
	objections []objection
	objected   *File
	// stale says that the reports may differ from those that Check last returned.
	stale, queued bool
	// onlyObjectedTo says that they differ at most in the objections of other files.
	onlyObjectedTo bool
	// borrowed says that the library gave the file.
	borrowed bool
	// linked says that all the nodes are, and warm that the unit is not shed.
	linked, warm bool
}

// Cores is how many goroutines share the work. It is fixed at the start, since a server then adds a thread for its messages.
var Cores = runtime.GOMAXPROCS(0)

// New returns an engine without files. The library may be nil.
func New(dependencies Library) *Engine {
	e := &Engine{
		units:           map[names.Name]*unit{},
		modules:         map[names.Name][]*declare.Module{},
		implementations: map[names.Name][]*declare.Module{},
		library:         library{Library: dependencies},
		spelling:        spelling.NewIndex(),
		workers:         Cores,
		revision:        1,
		retention:       retention{limit: manyFunctions, vast: vastFunctions, watching: watchedFiles},
		objectors:       map[names.Name]map[*unit]bool{},
		quoters:         map[names.Name]map[*unit]bool{},
	}
	e.blames = map[types.Origin]blame{}
	e.watchers = watchers{map[topic]map[*unit]bool{}, e.markForReport}
	e.slots.graph = flow.New(flow.Host{Each: e.each, Rewritten: func(slot infer.Slot) { e.watchers.notify(topic(slot)) }, Stepped: e.stepped})
	e.resolver = resolve.New(e.lookup)
	e.templates = templates{units: map[*unit]bool{}, claims: map[*unit][]claim{}, unread: map[*unit]bool{}}
	e.resolver.Implementations, e.resolver.Embedded = e.implementationsOf, e.templates.embedded
	return e
}

func (e *Engine) unit(file names.Name) *unit {
	if own := e.units[file]; own != nil {
		return own
	}
	return e.library.unit(file)
}

// File returns a file that was set or that the library gave, or nil.
func (e *Engine) File(path string) *File {
	e.refreshOutlines()
	if u := e.unit(names.Hash(path)); u != nil {
		return e.shown(u)
	}
	return nil
}

// Files returns the files that were set, in order of path.
func (e *Engine) Files() []*File {
	e.refreshOutlines()
	files := make([]*File, 0, len(e.units))
	for u := range maps.Values(e.units) {
		files = append(files, e.shown(u))
	}
	slices.SortFunc(files, func(a, b *File) int { return cmp.Compare(a.Path, b.Path) })
	return files
}

// refreshOutlines brings up to date those that follow from others: the library's, and the templates'.
func (e *Engine) refreshOutlines() {
	if e.refreshLibrary(); len(e.templates.units) > 0 {
		e.settle()
	}
}

func byPath(a, b *unit) int { return cmp.Compare(a.Path, b.Path) }

// IsLibrary reports whether a file belongs to a dependency.
func (e *Engine) IsLibrary(path string) bool {
	file := e.File(path)
	return file != nil && file.Dependency
}

// Checked counts the definitions that have been checked since New.
func (e *Engine) Checked() int { return int(e.checked.Load()) }
