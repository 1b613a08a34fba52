// Package flow works out what the slots of a project hold.
//
// Functions write slots and read them, which makes a graph. What a slot holds is the
// join of its writers' latest contributions, so a deletion retracts. A change makes all
// that is downstream of it suspect, and Settle then solves, writers first, whatever
// really has other inputs. The outcome depends on the functions alone: never on the
// order of their coming, nor on what was solved before.
package flow

import (
	"context"
	"slices"

	"mapls/analysis/internal/infer"
)

// Graph serves one goroutine at a time.
type Graph struct {
	host  Host
	slots map[infer.Slot]*vertex
	// suspects has the functions that are suspect, among some that no longer are.
	suspects []*vertex
	// outdated has the direct slots whose writers have changed.
	outdated []*vertex
	// solved has the functions that the host has not been told of.
	solved []Body
}

// Host is what a graph needs of its owner.
type Host struct {
	// Each runs tasks in parallel, until ctx ends.
	Each func(ctx context.Context, count int, task func(i int)) error
	// Rewritten is told of each slot whose contributions may have changed.
	Rewritten func(infer.Slot)
	// Stepped is told of the functions that were solved, after each few thousand.
	Stepped func(ctx context.Context, solved []Body)
}

// Body is a function's code.
type Body interface {
	// Walk checks it with what the slots hold. Several may run at once. A slow one gives nil if ctx ends.
	Walk(ctx context.Context, role *infer.Role, slots infer.Slots) *infer.Outcome
	// Rewalked says that its Faults may have changed.
	Rewalked()
}

// vertex is a function or a slot. Values go along the edges.
type vertex struct {
	id       uint64
	from, to []*vertex
	function *Function
	// value is nil in a slot that nothing reaches.
	value *value
	// readers are the functions that have consulted a direct slot, which has no edges.
	readers map[*Function]bool

	// dirty says that an input has changed, and suspect that one may have.
	dirty, suspect bool
	// cycle identifies its strongly connected component by the members.
	cycle uint64
	// wave orders the components that one call of Settle solves.
	wave int
}

func (v *vertex) slot() infer.Slot { return infer.Slot(v.id) }

// New returns a graph without functions.
func New(host Host) *Graph { return &Graph{host: host, slots: map[infer.Slot]*vertex{}} }

// Add makes a function, which does nothing until it is Set.
func (g *Graph) Add(id uint64, body Body) *Function {
	f := &Function{Body: body, alone: &infer.Outcome{}}
	f.vertex = vertex{id: id, function: f}
	return f
}

// Set gives a function its role, and what its check found without slots. It reports whether either is new.
func (g *Graph) Set(f *Function, role *infer.Role, alone *infer.Outcome) bool {
	sameRole := f.role.Equal(role)
	if f.alone == alone && sameRole {
		return false
	}
	earlier := g.detach(f)
	f.role, f.alone, f.walks, f.renewed = *role, alone, nil, true
	for _, slot := range slices.Concat(role.Inputs(), alone.Reads) {
		if v := g.vertexOf(slot, false); v != nil && (len(v.to) == 0 || v.to[len(v.to)-1] != &f.vertex) {
			f.from, v.to = append(f.from, v), append(v.to, &f.vertex)
			if !sameRole && slices.Contains(role.Callers, slot) {
				g.spoil(v) // its rows are sorted by this function's selector
			}
		}
	}
	for _, slot := range f.outputs() {
		v := g.vertexOf(slot, true)
		f.to, v.from = append(f.to, v), append(v.from, &f.vertex)
		g.spoil(v)
	}
	g.spoil(&f.vertex)
	g.prune(earlier)
	return true
}

// Remove takes a function out of the graph, with all that it contributed.
func (g *Graph) Remove(f *Function) {
	g.prune(g.detach(f))
	g.consult(f, nil)
	f.suspect, f.role, f.alone, f.walks, f.state = false, infer.Role{}, &infer.Outcome{}, nil, state{}
}

// vertexOf makes the vertex of a slot if need be. It is nil for a direct slot, unless that is wanted.
func (g *Graph) vertexOf(slot infer.Slot, evenDirect bool) *vertex {
	if slot.Direct() && !evenDirect {
		return nil
	}
	if g.slots[slot] == nil {
		g.slots[slot] = &vertex{id: uint64(slot)}
	}
	return g.slots[slot]
}

// detach removes a function's edges, and returns the slots at their ends.
func (g *Graph) detach(f *Function) []*vertex {
	own := func(v *vertex) bool { return v == &f.vertex }
	for _, v := range f.from {
		v.to = slices.DeleteFunc(v.to, own)
	}
	for _, v := range f.to {
		v.from = slices.DeleteFunc(v.from, own)
		g.spoil(v)
	}
	ends := slices.Concat(f.from, f.to)
	f.from, f.to = nil, nil
	return ends
}

// prune forgets the slots that nothing writes or reads any more.
func (g *Graph) prune(slots []*vertex) {
	for _, v := range slots {
		if len(v.from)+len(v.to)+len(v.readers) == 0 && g.slots[v.slot()] == v {
			delete(g.slots, v.slot())
		}
	}
}

// spoil makes a vertex dirty, and keeps the rule that all that is downstream of a suspect is suspect.
func (g *Graph) spoil(v *vertex) {
	if v.function == nil && v.slot().Direct() {
		if !v.dirty {
			v.dirty, g.outdated = true, append(g.outdated, v)
		}
		return
	}
	v.dirty = true
	for todo := []*vertex{v}; len(todo) > 0; {
		v, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if v.suspect || v.function == nil && v.slot().Direct() {
			continue
		}
		if v.suspect, todo = true, append(todo, v.to...); v.function != nil {
			g.suspects = append(g.suspects, v)
		}
	}
}

// consult records the direct slots that a function's state rests on.
func (g *Graph) consult(f *Function, slots []infer.Slot) {
	earlier := f.consulted
	for _, v := range earlier {
		delete(v.readers, f)
	}
	f.consulted = nil
	for _, slot := range slots {
		if v := g.vertexOf(slot, true); !v.readers[f] {
			if v.readers == nil {
				v.readers = map[*Function]bool{}
			}
			v.readers[f], f.consulted = true, append(f.consulted, v)
		}
	}
	g.prune(earlier)
}

func (g *Graph) valueOf(slot infer.Slot) *value {
	if v := g.slots[slot]; v != nil {
		return v.value
	}
	return nil
}

// Rows returns what a slot held when it was last solved, or nil.
func (g *Graph) Rows(slot infer.Slot) []infer.Row { return g.valueOf(slot).rowsOrNil() }

// Lost reports whether the values of a slot grew too complex to follow.
func (g *Graph) Lost(slot infer.Slot) bool { return g.valueOf(slot) != nil && g.valueOf(slot).lost }
