package resolve

import (
	"errors"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A recursive type is built in two steps. Its body comes first, with a deferred
// type for each field or element that leads back to its group. Those are filled
// afterwards, when the bodies that they mention exist.

const (
	// maxUnfoldings is how often a recursive type may meet itself with new arguments.
	maxUnfoldings = 8
	// maxInstances bounds the applications of named types in one type.
	maxInstances = 20_000
)

// task is work that may have to wait for a deferred type to be filled.
type task struct {
	run  func()
	fail func(flaw)
}

// instance is a definition applied to arguments.
type instance struct {
	value *types.Type // nil while its body is being elaborated
	flaw  flaw
	// outer is the instance whose text mentions this one.
	outer      *instance
	definition *definition
}

func (e *elaborator) definition(s subject) *definition {
	if e.building == nil {
		return e.view.resolver.definition(s)
	}
	if v := e.building[s]; v != nil {
		return &v.definition
	}
	return e.view.resolver.remembered(s)
}

func (e *elaborator) buildGroup(group []*vertex) {
	members := map[*definition]bool{}
	for _, v := range group {
		members[&v.definition] = true
		arity := 0
		if v.declaration != nil {
			arity = v.declaration.Params.Len()
		}
		if arity > 0 && len(v.cycles) == 0 {
			continue
		}
		// Applying a recursive type once shows whether it is well formed.
		args := slices.Repeat([]*types.Type{types.Dynamic}, arity)
		e.queue = append(e.queue, task{
			run: func() {
				if value := e.instantiate(&frame{}, v.subject, &v.definition, args); arity == 0 {
					v.value = value
				}
			},
			fail: func(why flaw) { v.value, v.flaw = types.Dynamic, why },
		})
	}
	e.solve()
	for _, made := range e.instances {
		if d := made.definition; made.flaw != flawless && members[d] {
			d.value, d.flaw = types.Dynamic, max(d.flaw, made.flaw)
		}
	}
}

// apply returns a subject's type for the arguments.
func (e *elaborator) apply(f *frame, s subject, args []*types.Type) *types.Type {
	d := e.definition(s)
	switch {
	case d.value != nil:
		return d.value
	case len(d.cycles) == 0 || e.solving:
		return e.instantiate(f, s, d, args)
	}
	value := types.Dynamic
	e.queue = append(e.queue, task{run: func() { value = e.instantiate(f, s, d, args) }, fail: func(flaw) {}})
	e.solve()
	return value
}

func (e *elaborator) instantiate(f *frame, s subject, d *definition, args []*types.Type) *types.Type {
	identity := d.identity
	for _, arg := range args {
		identity = names.Mix(identity, arg.Fingerprint())
	}
	if known := e.instances[identity]; known != nil {
		return known.valueFor(f.instance)
	}
	if e.applications++; len(args) > 0 && e.applications > maxInstances {
		panic(types.ErrTooComplex)
	}
	made := &instance{outer: f.instance, definition: d}
	if len(d.cycles) > 0 && len(args) > 0 && made.unfoldsForever() {
		return types.Dynamic
	}
	if e.instances == nil {
		e.instances = map[uint64]*instance{}
	}
	e.instances[identity] = made
	defer func() {
		if made.value == nil {
			delete(e.instances, identity) // it was cut short, and may be tried again
		}
	}()
	inner := &frame{instance: made, identity: identity, cycles: d.cycles, blame: f.blame}
	if s.declaration == nil {
		made.value = e.structBody(inner, e.building[s])
	} else {
		made.value = e.typeBody(inner, s, args)
	}
	if made.flaw != flawless {
		made.value = types.Dynamic
	}
	return made.value
}

// valueFor returns an instance's type to one that mentions it. If its body is
// not finished, the mention is not inside any map, tuple, list or function.
func (i *instance) valueFor(user *instance) *types.Type {
	if i.value != nil {
		return i.value
	}
	for ; user != nil && user != i; user = user.outer {
		user.flaw = circular
	}
	i.flaw = circular
	return types.Dynamic
}

// unfoldsForever recognises t(a) = %<next: t({a})>.
func (i *instance) unfoldsForever() bool {
	count := 0
	for outer := i.outer; outer != nil; outer = outer.outer {
		if outer.definition == i.definition {
			if count++; count > maxUnfoldings || outer.flaw == irregular {
				i.markIrregular()
				return true
			}
		}
	}
	return false
}

func (i *instance) markIrregular() {
	for outer := i.outer; outer != nil; outer = outer.outer {
		if outer.definition == i.definition {
			outer.flaw = irregular
		}
	}
}

func (e *elaborator) typeBody(f *frame, s subject, args []*types.Type) *types.Type {
	declaration := s.declaration
	f.enter(declaration.Statement)
	for i, arg := range args {
		f.variables = f.variables.with(declaration.Params.At(i).Name(), &variable{value: arg})
	}
	f.own = len(args) == 0
	body := e.elaborate(f, declaration.Body)
	if declaration.OfStruct {
		body = types.Rebase(e.structNamed(f, s.module.Name), declaration.Statement.Basis(types.Typespec))
	}
	if declaration.Implemented {
		body = e.implemented(f, s.module)
	}
	origin := declaration.Statement.Origin(declaration.Head)
	return types.Named(&types.Alias{Module: s.module.Name, Name: declaration.Name, Args: args, Origin: origin}, body)
}

// part elaborates a field, an element or an argument, or defers it.
func (e *elaborator) part(f *frame, n syntax.Node) *types.Type {
	if !f.leadsBack(n) {
		return e.elaborate(f, n)
	}
	return e.later(f, n, func(f *frame) *types.Type { return e.elaborate(f, n) })
}

func (f *frame) leadsBack(n syntax.Node) bool {
	return slices.ContainsFunc(f.cycles, func(at site) bool {
		return at.statement == f.statement.ID && at.offset >= n.Start() && at.offset < n.End()
	})
}

// later returns a deferred type for a node, and queues its body.
func (e *elaborator) later(f *frame, n syntax.Node, body func(*frame) *types.Type) *types.Type {
	identity := names.Mix(names.Mix(f.identity, f.statement.ID), uint64(n.Start())<<32|uint64(n.End()))
	if known := e.deferred[identity]; known != nil {
		return known
	}
	if e.deferred == nil {
		e.deferred = map[uint64]*types.Type{}
	}
	deferred, direct := types.Deferred(identity), *f
	e.deferred[identity], direct.cycles = deferred, nil
	e.queue = append(e.queue, task{
		run: func() {
			t := body(&direct)
			if direct.lenient && f.instance.definition.endless && !offersChoice(n) {
				t = types.DynamicOf(e.algebra().Union(t, types.Nil))
			}
			types.Fill(deferred, t)
		},
		fail: func(why flaw) {
			types.Fill(deferred, types.Dynamic)
			f.instance.flaw = why
		},
	})
	return deferred
}

// solve runs the queue. A task that looks into a deferred type goes to the
// back, and fails once every task has had its turn in vain.
func (e *elaborator) solve() {
	e.solving = true
	for stalled := 0; len(e.queue) > 0; {
		next, deferred := e.queue[0], len(e.deferred)
		e.queue = e.queue[1:]
		err := e.attempt(next.run)
		if len(e.deferred) > deferred {
			stalled = 0
		}
		switch {
		case err == nil:
			stalled = 0
		case errors.Is(err, types.ErrTooComplex), stalled > len(e.queue) && e.operated:
			next.fail(tooComplex)
			stalled = 0
		case stalled > len(e.queue):
			next.fail(circular)
			stalled = 0
		default:
			e.queue = append(e.queue, next)
			stalled++
		}
	}
	e.solving = false
}

// attempt runs work with a full budget, and returns ErrTooComplex or ErrPending
// if that cut it short.
func (e *elaborator) attempt(work func()) (err error) {
	depth := e.depth
	defer func() {
		e.depth = depth
		if failure := recover(); failure != nil {
			if err, _ = failure.(error); !errors.Is(err, types.ErrTooComplex) && !errors.Is(err, types.ErrPending) {
				panic(failure)
			}
			e.context = nil // its caches may hold unfinished answers
		}
	}()
	if e.context != nil {
		e.context.Refill()
	}
	work()
	return nil
}
