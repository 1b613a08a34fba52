package engine

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/flow"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// How much of the way that a value came a report shows.
const (
	mostWriters = 3
	longestWay  = 4
	// deepestMap is how far inside an argument the map is looked for.
	deepestMap = 4
)

// step is a place where a value is written to a slot.
type step struct {
	report.Location
	statement uint64
	writer    *flow.Function
}

// way returns the places through which the map of a fault came into a function: its
// first few writers, and how it came to the first of them.
func (d *draft) way(f *flow.Function, fault *infer.Fault) (related []report.Related) {
	if fault.Have == nil {
		return nil
	}
	algebra := types.NewAlgebra(kinds.Budget)
	// Without the way, the report still stands.
	_ = contain(func() {
		wanted, visited := algebra.Records(algebra.Upper(fault.Have.Static())), []*flow.Function{f}
		if bound := fault.Have.DynamicBound(); len(wanted) == 0 && bound != nil {
			wanted = algebra.Records(bound)
		}
		message, most := "the value comes from here", mostWriters
		for range longestWay {
			steps := d.stepsInto(f, func(t *types.Type) bool { return holds(algebra, t, wanted, deepestMap) })
			if steps = slices.DeleteFunc(steps, func(s step) bool { return slices.Contains(visited, s.writer) }); len(steps) == 0 {
				return
			}
			for _, s := range steps[:min(len(steps), most)] {
				d.quote(names.Hash(s.Path))
				related = append(related, report.Related{Location: s.Location, Message: message})
			}
			f, message, most = steps[0].writer, "and before that from here", 1
			visited = append(visited, f)
		}
	})
	return related
}

// stepsInto returns, in an order that moving code does not change, the writes that bring a function a value which passes a test.
func (d *draft) stepsInto(f *flow.Function, test func(*types.Type) bool) (steps []step) {
	for _, slot := range f.Sources() {
		d.topics = append(d.topics, topic(slot))
		for _, one := range d.engine.slots.graph.Contributions(slot) {
			writer, _ := one.Writer.Body.(body)
			if s := d.outlineOf(writer.unit).Statement(one.Statement); s != nil && slices.ContainsFunc(one.Row, test) {
				steps = append(steps, step{locationIn(s, int(one.Start), int(one.End)), s.ID, one.Writer})
			}
		}
	}
	slices.SortFunc(steps, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.statement, b.statement), cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End))
	})
	return innermost(steps)
}

// innermost drops each of some sorted steps that holds the next: a model may write a value at a call, and again at the result.
func innermost(steps []step) []step {
	kept := steps[:0]
	for _, s := range steps {
		if last := len(kept) - 1; last >= 0 && kept[last].Path == s.Path && kept[last].statement == s.statement && s.End <= kept[last].End {
			kept = kept[:last]
		}
		kept = append(kept, s)
	}
	return kept
}

// holds reports whether a value has one of some maps in it, as far as the origins of their keys tell.
func holds(a *types.Algebra, t *types.Type, wanted []*types.Record, depth int) bool {
	if depth == 0 || !t.HoldsMaps() {
		return false
	}
	if bound := t.DynamicBound(); bound != nil && bound != types.Term {
		t = a.Upper(t)
	}
	parts := []*types.Type{a.Elements(t)}
	for _, record := range a.Records(t) {
		if slices.ContainsFunc(wanted, func(other *types.Record) bool { return shareKey(record, other) }) {
			return true
		}
		for _, field := range record.Fields() {
			parts = append(parts, field.Type)
		}
	}
	for _, tuple := range a.Tuples(t) {
		parts = append(parts, tuple.Elems...)
	}
	return slices.ContainsFunc(parts, func(part *types.Type) bool { return holds(a, part, wanted, depth-1) })
}

func shareKey(a, b *types.Record) bool {
	return a.Type().Hash() == b.Type().Hash() || slices.ContainsFunc(a.Fields(), func(field types.Field) bool {
		other, _ := b.Field(field.Key)
		return slices.ContainsFunc(field.Origins.All(), func(origin types.Origin) bool { return slices.Contains(other.Origins.All(), origin) })
	})
}
