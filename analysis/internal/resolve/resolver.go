// Package resolve gives names their meaning across files: modules, functions,
// structs and types.
//
// A View notes each fact that it consults as a Read. When a file changes,
// Replace returns the Reads whose answers may differ, so a result is stale
// exactly if one of its Reads is among them. Reads do not cover the bodies of
// callees, and no type holds a pointer into an outline.
package resolve

import (
	"slices"
	"sync"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
)

// Resolver holds what Views share. Any number of Views may work at once, but
// none while Replace runs.
type Resolver struct {
	// Implementations, if set, gives the defimpls of a protocol in all files. It is called as lookup is.
	Implementations func(protocol *declare.Module) []*declare.Module
	// Embedded, if set, gives the template that is a module's function of a name, or nil. It is called as lookup is.
	Embedded func(module *declare.Module, name names.Name) *declare.Function

	lookup func(*declare.File, names.Name) []*declare.Module

	revision  uint64
	changedAt map[Read]uint64 // the revision at which a module's Read last changed

	memos sync.Map // from moduleID to *moduleMemo
	// memosApart has those of the outlines that are Apart, by module, until anything changes.
	memosApart sync.Map
	// elaborating guards users, and is held while a group of types is built.
	elaborating sync.Mutex
	// users lists the modules whose types were built from a Read.
	users map[Read]map[moduleID]bool
}

// New returns a resolver. lookup gives the modules that a name may mean in a file,
// and may be called from many goroutines. It must not call the resolver.
func New(lookup func(*declare.File, names.Name) []*declare.Module) *Resolver {
	return &Resolver{lookup: lookup, changedAt: map[Read]uint64{}, users: map[Read]map[moduleID]bool{}}
}

// View resolves names as one file sees them. It serves one goroutine, is cheap
// to make, and must not outlive a call of Replace.
type View struct {
	resolver *Resolver
	file     *declare.File
	reads    []Read
	recent   [32]Read // spares most repeats
	// recentCalls are resolved already, and their reads noted.
	recentCalls [16]*resolvedCall
	// entered is the last environment used, whose reads are already noted.
	entered *environment
}

// View returns a view from a file, whose own modules win over their namesakes.
func (r *Resolver) View(file *declare.File) *View { return &View{resolver: r, file: file} }

// Read stands for one fact: that a module exists, its types and struct, the set
// of its functions, or how one function is declared. It is a hash.
type Read uint64

// Reads returns what the view has consulted since the last call, sorted and
// without repeats.
func (v *View) Reads() []Read {
	slices.Sort(v.reads)
	reads := slices.Clone(slices.Compact(v.reads))
	v.reads, v.recent, v.entered = v.reads[:0], [len(v.recent)]Read{}, nil
	clear(v.recentCalls[:])
	return reads
}

func (v *View) note(reads ...Read) {
	for _, read := range reads {
		if slot := &v.recent[read%Read(len(v.recent))]; *slot != read {
			*slot = read
			v.reads = append(v.reads, read)
		}
	}
}

func presenceOf(module names.Name) Read { return Read(names.Mix(uint64(module), 1)) }
func shapeOf(module names.Name) Read    { return Read(names.Mix(uint64(module), 2)) }
func exportsOf(module names.Name) Read  { return Read(names.Mix(uint64(module), 3)) }

func implementationsOf(protocol names.Name) Read { return Read(names.Mix(uint64(protocol), 4)) }

func predicatesOf(module names.Name) Read { return Read(names.Mix(uint64(module), 5)) }

func macroCallsOf(module names.Name) Read { return Read(names.Mix(uint64(module), 6)) }

func functionOf(module, name names.Name) Read { return Read(names.Mix(uint64(module), uint64(name))) }

// label names a module in Reads. The top level of a file goes by the file's name.
func label(module *declare.Module) names.Name {
	if module.Name == 0 {
		return module.File.Name
	}
	return module.Name
}

// Module returns a module of the workspace or else of the prelude. It is nil if
// there is none, or more than one.
func (v *View) Module(name names.Name) *declare.Module {
	v.note(exportsOf(name))
	return v.shape(v.file, name)
}

// shape finds a module for a caller that does not look at its functions.
func (v *View) shape(from *declare.File, name names.Name) *declare.Module {
	v.note(shapeOf(name))
	return v.resolver.find(from, name)
}

// find returns the module that a name means in a file, which may be nil.
func (r *Resolver) find(from *declare.File, name names.Name) *declare.Module {
	if name == 0 {
		return nil
	}
	var found []*declare.Module
	if from != nil {
		found = from.Named(name)
	}
	if len(found) == 0 {
		found = r.lookup(from, name)
	}
	switch len(found) {
	case 0:
		return prelude.Module(name)
	case 1:
		return found[0]
	}
	return nil
}

func (r *Resolver) implementations(protocol *declare.Module) []*declare.Module {
	if r.Implementations == nil {
		return nil
	}
	return r.Implementations(protocol)
}

// Shed forgets the signatures of a file's functions and what its directives bring in, which are cheap to read again.
func (r *Resolver) Shed(file *declare.File) {
	for _, module := range file.Modules {
		if memo, ok := r.memos.Load(idOf(module)); ok {
			memo.(*moduleMemo).signatures.Clear()
		}
		for d := module.Scope.Directives; d != nil && d.Module == module; d = d.Previous {
			d.Memo.Store(emptyEnvironment) // which is of no resolver
		}
	}
}

// Beside readies another version of a file for views, while the first stays the one that other files see.
func (r *Resolver) Beside(seen, other *declare.File) {
	r.memosApart.Clear()
	other.Apart = !slices.EqualFunc(seen.Modules, other.Modules, func(a, b *declare.Module) bool { return a.Shape == b.Shape })
}

// Replace tells the resolver that a file changed, came (before is nil) or went
// (after is nil). It returns the Reads whose answers may have changed, in no
// order and perhaps with repeats. An edit inside a function's body returns none.
// A file that lookup loads on demand needs no call until it changes or goes.
func (r *Resolver) Replace(before, after *declare.File) []Read {
	r.memosApart.Clear()
	c := change{resolver: r}
	if after != nil {
		after.Apart = false
	}
	old, current := modulesByID(before), modulesByID(after)
	for id, module := range old {
		c.compare(module, current[id])
	}
	for id, module := range current {
		if old[id] == nil {
			c.compare(nil, module)
		}
	}
	c.forgetUsers()
	return append(c.modules, c.functions...)
}
