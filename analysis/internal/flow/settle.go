package flow

import (
	"context"
	"slices"

	"mapls/analysis/internal/graph"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
)

// settleStep is how many functions SettleAll takes on at once, so that an interruption loses little.
const settleStep = 4096

// SettleAll solves every function. If ctx ends first, the work that was finished is kept.
func (g *Graph) SettleAll(ctx context.Context) error {
	if err := g.settleDirect(ctx); err != nil {
		return err
	}
	for len(g.suspects) > 0 {
		step := g.suspects[:min(settleStep, len(g.suspects))]
		if err := g.settle(ctx, slices.Clone(step)); err != nil {
			return err
		}
		g.suspects = g.suspects[len(step):]
	}
	g.suspects = nil
	return nil
}

// Settle solves some functions and slots, and all that is upstream of them.
func (g *Graph) Settle(ctx context.Context, functions []*Function, slots ...infer.Slot) error {
	if err := g.settleDirect(ctx); err != nil {
		return err
	}
	var roots []*vertex
	for _, f := range functions {
		roots = append(roots, &f.vertex)
	}
	for _, slot := range slots {
		if v := g.slots[slot]; v != nil {
			roots = append(roots, v)
		}
	}
	return g.settle(ctx, roots)
}

// Outweighs reports whether Settle may have to solve more than a number of other functions for the sake of some.
func (g *Graph) Outweighs(functions []*Function, limit int) bool {
	if len(g.suspects) <= limit {
		return false
	}
	seen, todo := map[*vertex]bool{}, make([]*vertex, len(functions))
	for i, f := range functions {
		seen[&f.vertex], todo[i] = true, &f.vertex
	}
	for i := 0; i < len(todo) && limit >= 0; i++ {
		for _, v := range todo[i].from {
			if v.suspect && !seen[v] {
				if seen[v], todo = true, append(todo, v); v.function != nil {
					limit--
				}
			}
		}
	}
	return limit < 0
}

func (g *Graph) settleDirect(ctx context.Context) error {
	values := make([]*value, len(g.outdated))
	if err := g.host.Each(ctx, len(values), func(i int) { values[i] = g.joined(g.outdated[i]) }); err != nil {
		return err
	}
	for i, v := range g.outdated {
		if v.dirty = false; g.publishValue(v, values[i]) {
			for reader := range v.readers {
				g.spoil(&reader.vertex)
			}
		}
	}
	g.outdated = nil
	return nil
}

// component is a strongly connected one, with what solving it gave for each member.
type component struct {
	members []*vertex
	cycle   uint64
	states  []state
	values  []*value
	// consulted has the direct slots that each member read, in any round.
	consulted [][]infer.Slot
	solved    bool
}

func (g *Graph) settle(ctx context.Context, roots []*vertex) error {
	for _, wave := range waves(roots) {
		var dirty []*component
		for _, c := range wave {
			if slices.ContainsFunc(c.members, func(v *vertex) bool { return v.dirty || v.cycle != c.cycle }) {
				dirty = append(dirty, c)
				continue
			}
			for _, v := range c.members {
				v.suspect = false
			}
		}
		for step := range slices.Chunk(dirty, settleStep) {
			err := g.host.Each(ctx, len(step), func(i int) { g.solve(ctx, step[i]) })
			for _, c := range step {
				if c.solved {
					g.publish(c)
				}
			}
			if err != nil {
				return err
			}
			if len(g.solved) >= settleStep/2 {
				g.host.Stepped(ctx, g.solved)
				g.solved = nil
			}
		}
	}
	return nil
}

// waves returns the suspect components upstream of the roots. Each needs only those of earlier waves.
func waves(roots []*vertex) (all [][]*component) {
	roots = slices.DeleteFunc(roots, func(v *vertex) bool { return !v.suspect })
	found := graph.Components(roots, func(to []*vertex, of *vertex) []*vertex {
		of.wave = 0
		for _, v := range of.from {
			if v.suspect {
				to = append(to, v)
			}
		}
		return to
	})
	components := make([]component, len(found))
	for i, members := range found {
		c, wave := &components[i], 0
		c.members = members
		for _, v := range members {
			c.cycle += names.Mix(v.id, 0)
			for _, earlier := range v.from {
				if earlier.suspect {
					wave = max(wave, earlier.wave)
				}
			}
		}
		for _, v := range members {
			v.wave = wave + 1
		}
		if wave == len(all) {
			all = append(all, nil)
		}
		all[wave] = append(all[wave], c)
	}
	return all
}

// solve changes nothing that another component reads, so those of a wave may be solved at once.
func (g *Graph) solve(ctx context.Context, c *component) {
	count := len(c.members)
	c.states, c.values, c.consulted = make([]state, count), make([]*value, count), make([][]infer.Slot, count)
	switch v := c.members[0]; {
	case count > 1:
		c.solved = g.solveCycle(ctx, c)
	case v.function != nil:
		c.states[0] = v.function.run(ctx, g.valueOf, keptWalks)
		c.consulted[0], c.solved = v.function.directSlots(nil, c.states[0]), ctx.Err() == nil
	default:
		c.values[0], c.solved = g.joined(v), true
	}
}

// joined returns the value of a slot whose writers are solved.
func (g *Graph) joined(v *vertex) *value {
	return join(v.slot(), selectorOf(v), nil, g.Contributions(v.slot()), 0)
}

func selectorOf(slot *vertex) *infer.Selector {
	for _, reader := range slot.to {
		if role := reader.function.role; len(role.Callers) > 0 && role.Callers[0] == slot.slot() {
			return role.Selector
		}
	}
	return nil
}

func (g *Graph) publish(c *component) {
	for i, v := range c.members {
		var changed bool
		if v.function != nil {
			changed = g.publishState(v.function, c.states[i], c.consulted[i])
			g.solved = append(g.solved, v.function.Body)
		} else {
			changed = g.publishValue(v, c.values[i])
		}
		for _, next := range v.to {
			// What is downstream is suspect already.
			next.dirty = next.dirty || changed && next.suspect
		}
	}
	for _, v := range c.members {
		v.dirty, v.suspect, v.cycle = false, false, c.cycle
	}
}

func (g *Graph) publishState(f *Function, s state, consulted []infer.Slot) (changed bool) {
	before := f.state
	f.state, f.renewed = s, false
	if g.consult(f, consulted); before != s && (before.hasFaults() || s.hasFaults()) {
		f.Body.Rewalked()
	}
	return before != s
}

func (s state) hasFaults() bool { return s.walk != nil && len(s.walk.Faults) > 0 }

func (g *Graph) publishValue(v *vertex, current *value) (changed bool) {
	changed, v.value = !v.value.equal(current), current
	g.host.Rewritten(v.slot())
	return changed
}
