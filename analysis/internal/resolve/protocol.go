package resolve

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// The types that defimpl names with an alias.
var implementedTypes = map[string]string{
	"Atom": "atom", "BitString": "bitstring", "Float": "float", "Function": "function", "Integer": "integer",
	"List": "maybe_improper_list", "Map": "map", "PID": "pid", "Port": "port", "Reference": "reference",
	"Tuple": "tuple", "Any": "any",
}

// builtinSubject returns the values that an alias such as List names in a defimpl. It is
// dynamic for Any, and nil for a struct.
func builtinSubject(name names.Name) *types.Type {
	return specTypes()[names.Hash(implementedTypes[name.Alias()])]
}

// subjects returns what a defimpl is for. A name that cannot be known is 0.
func (v *View) subjects(module *declare.Module) (subjects []names.Name) {
	v.note(shapeOf(label(module)))
	for _, written := range module.ImplFor {
		subjects = append(subjects, v.Expand(written.Statement.Scope, written.Node))
	}
	if len(subjects) == 0 && !module.Parent.Anonymous {
		subjects = append(subjects, module.Parent.Name)
	}
	return subjects
}

// ImplFor returns the type of the first argument of a defimpl's functions. It
// is nil in any other module, and if nothing is known of it.
func (v *View) ImplFor(module *declare.Module) *types.Type {
	if module.Protocol.Statement == nil {
		return nil
	}
	e, union, subjects := &elaborator{view: v}, types.None, v.subjects(module)
	for _, name := range subjects {
		member := builtinSubject(name)
		if name == 0 || member == types.Dynamic {
			return nil
		}
		if member == nil {
			member = e.structNamed(frameOf(module.Statement), name)
		}
		if e.attempt(func() { union = e.algebra().Union(union, member) }) != nil {
			return nil
		}
	}
	switch {
	case union.IsNone():
		return nil
	case len(subjects) > 1:
		// Each type gets its own copy of the code, which may test @for.
		return types.DynamicOf(union)
	}
	return union
}

// Implementation is a defimpl, for one of its subjects.
type Implementation struct {
	Module *declare.Module
	// Takes has the values that are sent to it, unless an earlier one takes them.
	Takes *types.Type

	subject names.Name
}

// Implementations returns those of a strict protocol in the order of dispatch: structs, the
// other kinds of value, and last Any. complete says that there are some, and no others.
func (v *View) Implementations(protocol *declare.Module) (all []Implementation, complete bool) {
	v.note(implementationsOf(protocol.Name))
	complete = true
	for _, module := range v.resolver.implementations(protocol) {
		for _, name := range v.subjects(module) {
			takes := types.Having(types.StructKey, types.AtomKey(name).Type())
			if builtin := builtinSubject(name); builtin != nil {
				takes = kindOf(builtin)
			}
			if complete = complete && name != 0; name != 0 {
				all = append(all, Implementation{module, takes, name})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Implementation) int {
		return cmp.Or(cmp.Compare(a.turn(), b.turn()), cmp.Compare(a.subject.String(), b.subject.String()))
	})
	return all, complete && len(all) > 0
}

func (i Implementation) turn() int {
	switch builtinSubject(i.subject) {
	case nil:
		return 0
	case types.Dynamic:
		return 2
	}
	return 1
}

// kindOf returns all the values of a built-in subject's kind. A struct never goes to Map's implementation.
func kindOf(subject *types.Type) *types.Type {
	if subject.Record() != nil {
		return types.NonStructMap
	}
	return cmp.Or(subject.DynamicBound(), subject)
}

// Function returns the implementation of a protocol's function, which is nil if it is missing.
func (v *View) Function(of Implementation, fn *declare.Function) Target {
	return Target{Function: v.function(of.Module, fn.Name, fn.Arity), Module: of.Module.Name, Name: fn.Name}
}

// scanImplemented adds an edge for each struct that implements a protocol.
func (v *vertex) scanImplemented(view *View) {
	all, _ := view.Implementations(v.module)
	for _, each := range all {
		v.identity = names.Mix(v.identity, uint64(each.subject))
		v.reachStruct(view, v.declaration.Statement, v.declaration.Head, each.subject, false)
	}
}

// implemented is a strict protocol's t: the values that its implementations take. A struct
// must be within its own t, since its implementation counts on that.
func (e *elaborator) implemented(f *frame, protocol *declare.Module) *types.Type {
	all, complete := e.view.Implementations(protocol)
	if !complete {
		return types.Dynamic
	}
	c, tags := e.algebra(), types.None
	members := make([]*types.Type, len(all))
	for i, each := range all {
		if each.turn() == 0 {
			members[i], tags = e.structNamed(f, each.subject), c.Union(tags, types.AtomKey(each.subject).Type())
		} else {
			members[i] = c.Difference(each.Takes, types.Having(types.StructKey, tags))
		}
	}
	return c.UnionAll(members)
}

// onImplemented makes the signature of a strict protocol's function ask for an implementation,
// however loosely it names the first argument.
func (e *elaborator) onImplemented(fn *declare.Function, d *Declared) *Declared {
	if !fn.Dispatches() {
		return d
	}
	t := e.apply(frameOf(fn.Module.Statement), subjectOf(fn.Module.Type(nameT, 0)), nil)
	return e.withFirst(d, func(first *types.Type) *types.Type {
		if first == types.Term || first.IsDynamic() {
			return t
		}
		return first
	})
}

// inherited returns the protocol's signature for a function of a strict defimpl, or nil.
func (e *elaborator) inherited(fn *declare.Function) *Declared {
	if fn.Module.Implements == 0 || !fn.Module.File.Strict || fn.Private {
		return nil
	}
	protocol := e.view.Module(fn.Module.Implements)
	if protocol == nil {
		return nil
	}
	original := protocol.Function(fn.Name, fn.Arity)
	if original == nil || !original.Dispatches() || e.view.Declared(original) == nil {
		return nil
	}
	subject := e.view.ImplFor(fn.Module)
	return e.withFirst(e.view.Declared(original), func(first *types.Type) *types.Type {
		if subject == nil || first.Symbols() != 0 {
			return first
		}
		return subject
	})
}

func (e *elaborator) withFirst(d *Declared, change func(*types.Type) *types.Type) *Declared {
	arrows := slices.Clone(d.Arrows)
	for i, arrow := range arrows {
		if arrow.Callable != nil {
			return d
		}
		arrows[i].Params = slices.Concat([]*types.Type{change(arrow.Params[0])}, arrow.Params[1:])
	}
	return e.ofArrows(d.Variables, arrows)
}
