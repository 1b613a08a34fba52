package engine

import (
	"cmp"
	"maps"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
)

// suspectBudget is how many callers are made suspect one by one. Past it, it is
// cheaper to suspect every node, and walk down from those that are asked for.
const suspectBudget = 1000

// Set adds or replaces a file.
func (e *Engine) Set(file *File) {
	name := file.Outline.Name
	if old := e.units[name]; old != nil && (old.Standing != file.Standing || old.Dependency != file.Dependency || old.AssertiveMatches != file.AssertiveMatches) {
		e.Remove(file.Path) // the names of its modules may now mean others, or its code be held to other rules
	}
	u := e.units[name]
	if u == nil {
		u = &unit{}
		e.units[name] = u
		e.library.outdated = e.library.outdated || e.library.unit(name) != nil
	} else {
		e.withdrawModules(u.Outline)
	}
	e.offerModules(file.Outline)
	u.live = nil
	e.templates.note(u, file)
	e.install(u, file)
}

func (e *Engine) install(u *unit, file *File) {
	e.retention.functions -= len(u.nodes)
	e.replace(u, file)
	e.retention.functions += len(u.nodes)
	e.markStale(u)
}

// Remove forgets a file.
func (e *Engine) Remove(path string) {
	if u := e.units[names.Hash(path)]; u != nil {
		delete(e.units, u.Outline.Name)
		e.withdrawModules(u.Outline)
		e.library.outdated = e.library.outdated || u.Dependency
		e.retention.functions -= len(u.nodes)
		e.setObjections(u, nil)
		e.watchers.watch(u, nil)
		e.setWords(u, nil)
		e.templates.note(u, nil)
		e.replace(u, nil)
	}
}

func (e *Engine) offerModules(file *declare.File) {
	offer := func(index map[names.Name][]*declare.Module, name names.Name, module *declare.Module) {
		at, _ := slices.BinarySearchFunc(index[name], file.Path, func(m *declare.Module, path string) int {
			return cmp.Or(cmp.Compare(m.File.Path, path), -1)
		})
		index[name] = slices.Insert(index[name], at, module)
	}
	for _, module := range file.Modules[1:] {
		if offer(e.modules, module.Name, module); module.Implements != 0 {
			offer(e.implementations, module.Implements, module)
		}
	}
}

func (e *Engine) withdrawModules(file *declare.File) {
	withdraw := func(index map[names.Name][]*declare.Module, name names.Name) {
		if index[name] = slices.DeleteFunc(index[name], func(m *declare.Module) bool { return m.File == file }); len(index[name]) == 0 {
			delete(index, name)
		}
	}
	for _, module := range file.Modules[1:] {
		withdraw(e.modules, module.Name)
		withdraw(e.implementations, module.Implements)
	}
}

// replace gives a unit its next file, or nil at its end. A function whose text
// is as it was keeps its result.
func (e *Engine) replace(u *unit, file *File) {
	var before, after *declare.File
	if u.File != nil {
		before = u.Outline
		for quoter := range e.quoters[before.Name] {
			e.markForReport(quoter)
		}
		delete(e.quoters, before.Name)
	}
	if file != nil {
		after = file.Outline
	}
	if e.used {
		e.changed = append(e.changed, e.resolver.Replace(before, after)...)
	}
	if u.File, u.linked = file, false; file != nil {
		u.adopt(e.makeDirty)
	}
	for id, n := range u.nodes {
		if n.fn.Module.File != after {
			delete(u.nodes, id)
			e.discard(n)
		}
	}
	u.stale = u.stale && file != nil
}

// adopt points the nodes at the unit's outline, and tells of those that changed.
func (u *unit) adopt(changed func(*node)) {
	if u.nodes == nil {
		count := 0
		for _, module := range u.Outline.Modules {
			count += len(module.Functions)
		}
		u.nodes = make(map[uint64]*node, count)
	}
	for _, module := range u.Outline.Modules {
		for _, fn := range module.Functions {
			n := u.nodes[fn.ID]
			if n == nil {
				u.nodes[fn.ID] = &node{unit: u, fn: fn, identity: infer.Identity(fn)}
				continue
			}
			if n.fn.Hash != fn.Hash {
				changed(n)
			}
			n.fn = fn
		}
	}
}

// discard takes a function that has gone out of the graph.
func (e *Engine) discard(n *node) {
	for _, caller := range n.callers {
		e.makeDirty(caller.node)
	}
	n.setCallees(nil)
	if n.flow != nil {
		e.slots.graph.Remove(n.flow)
		n.flow = nil
		e.reblame(n)
	}
}

// makeDirty drops what is known of a function, but for the fingerprint to compare with.
func (e *Engine) makeDirty(n *node) {
	n.linked, n.checked, n.result, n.unit.linked = false, false, nil, false
	e.markStale(n.unit)
	if budget := suspectBudget; !e.suspect(n, &budget) {
		e.revision++
	}
}

// suspect keeps the rule that a verified node needs only verified ones. It
// reports whether the budget sufficed.
func (e *Engine) suspect(n *node, budget *int) bool {
	if n.verified != e.revision {
		return true
	}
	if *budget -= len(n.callers); *budget < 0 {
		return false
	}
	n.verified = 0
	for _, caller := range n.callers {
		if caller.needsScheme && !e.suspect(caller.node, budget) {
			return false
		}
	}
	return true
}

// settle makes dirty whatever read a fact that has changed. It waits until a
// result is asked for, so that a change to many files costs one pass.
func (e *Engine) settle() {
	e.refreshLibrary()
	e.used = true
	// Embedding a template changes what its module's calls mean.
	for e.noticeChanges(); e.embedTemplates(); {
		e.noticeChanges()
	}
}

func (e *Engine) noticeChanges() {
	if len(e.changed) == 0 {
		return
	}
	slices.Sort(e.changed)
	changed := slices.Compact(e.changed)
	e.changed = nil
	for u := range e.allUnits {
		if intersects(u.reads, changed) || intersects(u.roleReads, changed) {
			e.markStale(u)
		}
		if intersects(u.claimReads, changed) {
			e.templates.unread[u] = true
		}
		for _, n := range u.nodes {
			if n.linked && intersects(n.reads, changed) {
				e.makeDirty(n)
			}
		}
	}
}

func (e *Engine) allUnits(yield func(*unit) bool) {
	for _, u := range e.units {
		if !yield(u) {
			return
		}
	}
	for _, u := range e.library.units {
		if !yield(u) {
			return
		}
	}
}

// intersects reports whether two sorted sets share a member.
func intersects(a, b []resolve.Read) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return slices.ContainsFunc(a, func(read resolve.Read) bool {
		_, found := slices.BinarySearch(b, read)
		return found
	})
}

// markStale says that what a file's functions show on their own may have changed.
func (e *Engine) markStale(u *unit) {
	if u.borrowed {
		// Nobody asks for its reports, so only its users would notice a change.
		e.library.disturbed = true
		return
	}
	if u.gathered = false; !u.awaited && u.File != nil {
		u.awaited, e.slots.ungathered = true, append(e.slots.ungathered, u)
	}
	e.markForReport(u)
}

// markForReport says that a file's reports may have changed.
func (e *Engine) markForReport(u *unit) {
	if u.File != nil && !u.borrowed {
		if u.stale, u.onlyObjectedTo = true, false; !u.queued {
			u.queued, e.stale = true, append(e.stale, u)
		}
	}
}

// noticeLibrary makes every file stale if a borrowed function may have another scheme.
func (e *Engine) noticeLibrary() {
	if e.library.disturbed {
		e.library.disturbed = false
		for _, u := range slices.SortedFunc(maps.Values(e.units), byPath) {
			e.markStale(u)
		}
	}
}

// Stale returns up to limit files whose reports may have changed since Check
// last returned them. Settling the slots, or checking the files, may make others stale.
func (e *Engine) Stale(limit int) []string {
	e.settle()
	e.noticeLibrary()
	for len(e.stale) > 0 && !e.stale[0].stale {
		e.stale[0].queued = false
		e.stale[0], e.stale = nil, e.stale[1:]
	}
	var paths []string
	for _, u := range e.stale {
		if len(paths) == limit {
			break
		}
		if u.stale {
			paths = append(paths, u.Path)
		}
	}
	return paths
}
