package flow

import (
	"context"
	"slices"

	"mapls/analysis/internal/infer"
)

// Function is a function as a reader and a writer of slots.
type Function struct {
	vertex
	Body Body

	role infer.Role
	// alone is what its check found without slots.
	alone *infer.Outcome
	state
	// walks are the latest, in order of use.
	walks []*walk
	// consulted are the direct slots whose readers it is among.
	consulted []*vertex
	// renewed says that it was Set since it was last solved.
	renewed bool
}

// state is what the slots make of a function.
type state struct {
	// walk is nil if they tell it nothing new.
	walk *walk
	marks
}

// marks go along with values, and change no walk.
type marks struct {
	// open says that code out of sight may contribute too.
	open bool
	// delivered says that a library passes the values on.
	delivered bool
}

func (m marks) with(other marks) marks {
	return marks{m.open || other.open, m.delivered || other.delivered}
}

// walk is the outcome of a function for the slots that it saw.
type walk struct {
	*infer.Outcome
	seen []sighting
}

type sighting struct {
	slot infer.Slot
	hash uint64
}

// lookup gives the value of a slot, or nil.
type lookup func(infer.Slot) *value

// How many walks a function keeps: enough for all the rounds of a cycle, both with a
// half-typed line and without.
const (
	keptWalks        = 2
	keptWalksOnCycle = 12
)

// Role returns the role that the function was last given.
func (f *Function) Role() *infer.Role { return &f.role }

// Shed forgets the walks that only a later edit could use.
func (f *Function) Shed() {
	if len(f.walks) > 1 {
		f.walks = slices.Clone(f.walks[len(f.walks)-1:])
	}
}

// outputs returns the slots that the function may write, each once.
func (f *Function) outputs() []infer.Slot {
	slots := slices.Clone(f.role.Outputs)
	for _, write := range f.alone.Writes {
		slots = append(slots, write.Slot)
	}
	slices.Sort(slots)
	return slices.Compact(slots)
}

// run returns the function's state for the values of the slots. That is of no use if ctx has ended.
func (f *Function) run(ctx context.Context, values lookup, kept int) (s state) {
	learns := f.role.IsGiven()
	for _, slot := range f.role.Inputs() {
		if v := values(slot); v != nil {
			s.marks, learns = s.with(v.marks), learns || slices.ContainsFunc(v.rows, f.alone.Learns)
		}
	}
	for _, slot := range f.alone.Reads {
		learns = learns || values(slot).holdsMaps()
	}
	if !learns {
		return state{}
	}
	if s.walk = f.walkWith(ctx, values, kept); s.walk == nil {
		return state{}
	}
	s.open = s.open || f.role.Open || slices.ContainsFunc(s.walk.Reads, func(slot infer.Slot) bool { return values(slot).holdsMaps() })
	return s
}

// walkWith walks the body, unless it has been walked with the same values. It returns nil if it was interrupted.
func (f *Function) walkWith(ctx context.Context, values lookup, kept int) (w *walk) {
	if at := slices.IndexFunc(f.walks, func(w *walk) bool { return w.holds(values) }); at >= 0 {
		w = f.walks[at]
		f.walks = slices.Delete(f.walks, at, at+1)
	} else {
		w = &walk{}
		w.Outcome = f.Body.Walk(ctx, &f.role, func(slot infer.Slot) []infer.Row {
			// Without an edge, nothing says that the slot is solved.
			if !slot.Direct() && !slices.ContainsFunc(f.from, func(v *vertex) bool { return v.slot() == slot }) {
				return nil
			}
			v := values(slot)
			if seen := (sighting{slot, v.hashOrZero()}); !slices.Contains(w.seen, seen) {
				w.seen = append(w.seen, seen)
			}
			return v.rowsOrNil()
		})
		if w.Outcome == nil {
			return nil
		}
	}
	f.walks = append(slices.Delete(f.walks, 0, max(len(f.walks)+1-kept, 0)), w)
	return w
}

func (w *walk) holds(values lookup) bool {
	return !slices.ContainsFunc(w.seen, func(seen sighting) bool { return values(seen.slot).hashOrZero() != seen.hash })
}

// directSlots appends those that a state of the function rests on.
func (f *Function) directSlots(to []infer.Slot, s state) []infer.Slot {
	reads := f.alone.Reads
	if s.walk != nil {
		reads = slices.Concat(reads, s.walk.Reads)
	}
	for _, slot := range reads {
		if slot.Direct() {
			to = append(to, slot)
		}
	}
	return to
}

// Contribution is a write with its writer.
type Contribution struct {
	*infer.Write
	Writer *Function
	marks
}

// contributions appends what the function, in a state, writes to a slot.
func (f *Function) contributions(to []Contribution, s state, slot infer.Slot) []Contribution {
	start := len(to)
	if s.walk == nil || s.walk.Abandoned || slot.Direct() {
		to = f.appendWrites(to, f.alone, slot)
	}
	if s.walk == nil || slot.Direct() {
		return to
	}
	to = f.appendWrites(to, s.walk.Outcome, slot)
	if !s.open {
		return to
	}
	// What the function writes whatever it is given does not depend on its callers.
	var buffer [8]uint64
	own := buffer[:0]
	for _, write := range f.alone.WritesTo(slot) {
		own = append(own, infer.RowHash(write.Row))
	}
	slices.Sort(own)
	for i := start; i < len(to); i++ {
		_, isOwn := slices.BinarySearch(own, infer.RowHash(to[i].Row))
		to[i].open = !isOwn
	}
	return to
}

func (f *Function) appendWrites(to []Contribution, outcome *infer.Outcome, slot infer.Slot) []Contribution {
	writes := outcome.WritesTo(slot)
	for i := range writes {
		to = append(to, Contribution{&writes[i], f, marks{delivered: writes[i].Delivered}})
	}
	return to
}

// Contributions returns what was written to a slot when it was last solved, in no order.
func (g *Graph) Contributions(slot infer.Slot) (all []Contribution) {
	if v := g.slots[slot]; v != nil {
		for _, writer := range v.from {
			all = writer.function.contributions(all, writer.function.state, slot)
		}
	}
	return all
}

// Sources returns the slots that the function's values came from when it was last solved.
func (f *Function) Sources() (slots []infer.Slot) {
	for i := 0; f.walk != nil && i < len(f.walk.seen); i++ {
		slots = append(slots, f.walk.seen[i].slot)
	}
	return slots
}

// Faults returns those that the slots showed when the function was last solved.
func (f *Function) Faults() []infer.Fault { return f.faultsIn(f.state) }

// Guess is Faults for a function that may have been Set since. It goes by what the slots last held.
func (g *Graph) Guess(f *Function) []infer.Fault {
	if !f.renewed {
		return f.Faults()
	}
	return f.faultsIn(f.run(context.Background(), g.valueOf, keptWalksOnCycle))
}

// Try is Guess for another body in a function's place. alone is what the check of that found without slots.
func (g *Graph) Try(f *Function, alone *infer.Outcome, body Body) []infer.Fault {
	other := &Function{vertex: vertex{from: f.from}, Body: body, role: f.role, alone: alone}
	return other.faultsIn(other.run(context.Background(), g.valueOf, 1))
}

func (f *Function) faultsIn(s state) []infer.Fault {
	if s.walk == nil || f.role.Quiet {
		return nil
	}
	faults := slices.Clone(s.walk.Faults)
	for i := range faults {
		if s.open {
			faults[i].Circumstances |= infer.UnseenWriters
		}
		if s.delivered {
			faults[i].Circumstances |= infer.Delivered
		}
	}
	return faults
}
