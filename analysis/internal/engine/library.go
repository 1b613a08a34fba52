package engine

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
)

// Library is a project's dependencies. The engine asks it on demand, from one
// goroutine at a time, and reports nothing there.
type Library interface {
	// Find returns the files that may define a module.
	Find(module names.Name) []Source
	// Mentions reports whether any file has a word as a key.
	Mentions(word names.Name) bool
}

// library holds what has been borrowed from a Library.
type library struct {
	Library
	// answers maps a name to its []*declare.Module. It depends on the name
	// alone, and not on which files happen to be loaded.
	answers sync.Map
	// recent spares most of the lookups in answers, which nearly every call of an imported function makes.
	recent [1024]atomic.Pointer[answer]
	// finding is held while the Library is asked, and access while units is used by workers.
	finding sync.Mutex
	access  sync.RWMutex
	units   map[names.Name]*unit
	// outdated says that the Library may now answer otherwise.
	outdated bool
	// disturbed says that a borrowed function may have another scheme.
	disturbed bool
}

type answer struct {
	name    names.Name
	modules []*declare.Module
}

// ForgetLibrary drops what the library gave, after a dependency has changed.
func (e *Engine) ForgetLibrary() { e.library.outdated = true }

func (l *library) unit(file names.Name) *unit {
	l.access.RLock()
	defer l.access.RUnlock()
	return l.units[file]
}

// borrow returns the library's modules of a name. Workers may call it.
func (e *Engine) borrow(name names.Name) []*declare.Module {
	l := &e.library
	if l.Library == nil {
		return nil
	}
	slot := &l.recent[name>>2%names.Name(len(l.recent))]
	if recent := slot.Load(); recent != nil && recent.name == name {
		return recent.modules
	}
	known, ok := l.answers.Load(name)
	if !ok {
		l.finding.Lock()
		defer l.finding.Unlock()
		known, _ = l.answers.LoadOrStore(name, e.findModules(name, nil))
	}
	modules, _ := known.([]*declare.Module)
	slot.Store(&answer{name, modules})
	return modules
}

// findModules asks the library. It takes a file from earlier if the text is the same.
func (e *Engine) findModules(name names.Name, earlier map[names.Name]*unit) (modules []*declare.Module) {
	l := &e.library
	for _, source := range l.Find(name) {
		file := names.Hash(source.Path)
		if e.units[file] != nil {
			continue
		}
		u := l.unit(file)
		if u == nil {
			if u = earlier[file]; u == nil || u.Syntax.Text != source.Syntax.Text {
				source.Dependency = true
				u = &unit{File: Prepare(source), borrowed: true}
				u.adopt(nil)
			}
			l.keep(u)
		}
		modules = append(modules, u.Outline.Named(name)...)
	}
	return modules
}

func (l *library) keep(u *unit) {
	l.access.Lock()
	defer l.access.Unlock()
	if l.units == nil {
		l.units = map[names.Name]*unit{}
	}
	l.units[u.Outline.Name] = u
}

// refreshLibrary asks every question again, and passes on what differs.
func (e *Engine) refreshLibrary() {
	l := &e.library
	if !l.outdated {
		return
	}
	e.watchers.notify(theLibrary)
	earlier := l.units
	l.outdated, l.units = false, nil
	clear(l.recent[:])
	l.answers.Range(func(key, known any) bool {
		name, _ := key.(names.Name)
		before, _ := known.([]*declare.Module)
		after := e.findModules(name, earlier)
		l.answers.Store(name, after)
		for _, module := range after {
			if !slices.Contains(before, module) {
				e.changed = append(e.changed, e.resolver.Replace(nil, module.File)...)
			}
		}
		for _, module := range before {
			if !slices.Contains(after, module) {
				e.changed = append(e.changed, e.resolver.Replace(module.File, nil)...)
			}
		}
		return true
	})
	for _, file := range slices.Sorted(maps.Keys(earlier)) {
		if l.units[file] != earlier[file] {
			e.replace(earlier[file], nil)
		}
	}
}

// mentions asks the Library. Workers may call it.
func (l *library) mentions(word names.Name) bool {
	l.finding.Lock()
	defer l.finding.Unlock()
	return l.Library != nil && l.Mentions(word)
}
