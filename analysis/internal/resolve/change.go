package resolve

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
)

// moduleID names a module in a way that outlives an edit.
type moduleID struct {
	file, label names.Name
	id          uint64
}

func idOf(module *declare.Module) moduleID {
	return moduleID{module.File.Name, label(module), module.ID}
}

// moduleMemo is what is remembered of a module until its shape, or that of a
// module that its types mention, changes.
type moduleMemo struct {
	definitions sync.Map // from a statement's ID to *definition
	signatures  sync.Map // from a function's ID to *signature
	resolver    *Resolver
	// forgotten tells the modules that still point to it.
	forgotten bool
	structure atomic.Pointer[structMemo]
}

func (r *Resolver) memo(module *declare.Module) *moduleMemo {
	if known, ok := module.Memo.Load().(*moduleMemo); ok && known.resolver == r && !known.forgotten && !module.File.Apart {
		return known
	}
	memos, key := &r.memos, any(idOf(module))
	if module.File.Apart {
		memos, key = &r.memosApart, module
	}
	found, ok := memos.Load(key)
	if !ok {
		found, _ = memos.LoadOrStore(key, &moduleMemo{resolver: r})
	}
	if !module.File.Apart {
		module.Memo.Store(found)
	}
	return found.(*moduleMemo)
}

func (r *Resolver) forget(id moduleID) {
	if found, ok := r.memos.LoadAndDelete(id); ok {
		*found.(*moduleMemo) = moduleMemo{forgotten: true}
	}
}

// dated says what a remembered answer was computed from, and when.
type dated struct {
	resolver *Resolver
	revision uint64
	reads    []Read
}

// date returns the record of everything that a view has read.
func (v *View) date() dated { return dated{v.resolver, v.resolver.revision, v.Reads()} }

func (r *Resolver) isCurrent(d *dated) bool {
	if d.resolver != r {
		return false
	}
	if d.revision != r.revision {
		for _, read := range d.reads {
			if r.changedAt[read] > d.revision {
				return false
			}
		}
	}
	return true
}

// change gathers the effects of replacing one file.
type change struct {
	resolver           *Resolver
	modules, functions []Read
}

func modulesByID(file *declare.File) map[uint64]*declare.Module {
	if file == nil {
		return nil
	}
	modules := make(map[uint64]*declare.Module, len(file.Modules))
	for _, module := range file.Modules {
		modules[module.ID] = module
	}
	return modules
}

// compare takes two versions of a module, of which one may be nil.
func (c *change) compare(before, after *declare.Module) {
	if before == nil || after == nil {
		module := before
		if module == nil {
			module = after
		}
		name := label(module)
		c.resolver.forget(idOf(module))
		c.modules = append(c.modules, presenceOf(name), shapeOf(name), exportsOf(name))
		c.noteImplementation(module)
		return
	}
	name := label(after)
	if before.Shape != after.Shape {
		c.resolver.forget(idOf(before))
		c.modules = append(c.modules, shapeOf(name))
		c.noteImplementation(before)
		c.noteImplementation(after)
	}
	if before.MacroCalls != after.MacroCalls {
		c.modules = append(c.modules, macroCallsOf(name))
	}
	if !maps.EqualFunc(before.Generators, after.Generators, func(a, b *declare.Statement) bool { return a.ID == b.ID && a.Tree.Hash == b.Tree.Hash }) {
		for _, macro := range slices.AppendSeq(slices.Collect(maps.Keys(before.Generators)), maps.Keys(after.Generators)) {
			c.functions = append(c.functions, functionOf(name, macro))
		}
	}
	if before.Predicates != after.Predicates {
		c.functions = append(c.functions, predicatesOf(name))
	}
	if before.Exports != after.Exports {
		c.modules = append(c.modules, exportsOf(name))
		c.compareFunctions(before, after)
		c.compareFunctions(after, before)
	}
}

func (c *change) noteImplementation(module *declare.Module) {
	if module.Implements != 0 {
		c.modules = append(c.modules, implementationsOf(module.Implements))
	}
}

// compareFunctions notes each function of a module that another version lacks,
// or declares in another way.
func (c *change) compareFunctions(module, other *declare.Module) {
	for _, fn := range module.Functions {
		if twin := other.Function(fn.Name, fn.Arity); fn.Face != 0 && (twin == nil || twin.Face != fn.Face) {
			c.functions = append(c.functions, functionOf(label(module), fn.Name))
		}
	}
}

// forgetUsers drops the types that were built from what changed, and so on.
func (c *change) forgetUsers() {
	r := c.resolver
	if len(c.modules) > 0 {
		r.revision++
	}
	for i := 0; i < len(c.modules); i++ {
		read := c.modules[i]
		r.changedAt[read] = r.revision
		for user := range r.users[read] {
			r.forget(user)
			c.modules = append(c.modules, shapeOf(user.label))
		}
		delete(r.users, read)
	}
}
