package flow

import (
	"context"
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/types"
)

// A cycle starts from nothing, and goes in rounds. In each, all its functions see what
// was written in the round before, so their order does not matter.

type cycle struct {
	*component
	graph *Graph
	// index finds the members that are slots.
	index map[infer.Slot]int
	// arriving has what was written to each slot since it last grew, and rounds how often it has.
	arriving [][]Contribution
	rounds   []int
	reached  []bool
}

// solveCycle reports false if ctx ended first.
func (g *Graph) solveCycle(ctx context.Context, members *component) bool {
	count := len(members.members)
	c := &cycle{
		component: members, graph: g, index: make(map[infer.Slot]int, count),
		arriving: make([][]Contribution, count), rounds: make([]int, count), reached: make([]bool, count),
	}
	inside := make(map[*vertex]bool, count)
	for _, v := range c.members {
		inside[v] = true
	}
	for i, v := range c.members {
		if v.function != nil {
			continue
		}
		c.index[v.slot()] = i
		for _, writer := range v.from {
			if !inside[writer] {
				c.arriving[i] = writer.function.contributions(c.arriving[i], writer.function.state, v.slot())
			}
		}
	}
	for ctx.Err() == nil {
		due := c.due(c.absorb())
		if len(due) == 0 {
			if due = c.unreached(); len(due) == 0 {
				return true
			}
			c.absorb()
		}
		if g.host.Each(ctx, len(due), func(i int) { c.states[due[i]] = c.members[due[i]].function.run(ctx, c.valueOf, keptWalksOnCycle) }) != nil {
			return false
		}
		for _, i := range due {
			c.passOn(i)
		}
	}
	return false
}

func (c *cycle) valueOf(slot infer.Slot) *value {
	if i, inside := c.index[slot]; inside {
		return c.values[i]
	}
	return c.graph.valueOf(slot)
}

// absorb joins what has arrived to each slot, and returns those that grew.
func (c *cycle) absorb() map[*vertex]bool {
	grown := map[*vertex]bool{}
	for i, v := range c.members {
		if len(c.arriving[i]) == 0 {
			continue
		}
		if after := join(v.slot(), selectorOf(v), c.values[i], c.arriving[i], c.rounds[i]); after.outgrows(c.values[i]) {
			c.values[i], grown[v] = after, true
			c.rounds[i]++
		}
		c.arriving[i] = nil
	}
	return grown
}

// due returns the functions that have arguments for the first time, or see a slot that grew.
func (c *cycle) due(grown map[*vertex]bool) (due []int) {
	for i, v := range c.members {
		switch {
		case v.function == nil:
		case c.reached[i] && slices.ContainsFunc(v.from, func(slot *vertex) bool { return grown[slot] }), !c.reached[i] && c.isReached(v.function):
			due, c.reached[i] = append(due, i), true
		}
	}
	return due
}

func (c *cycle) isReached(f *Function) bool {
	waits := false
	for _, slot := range f.role.Inputs() {
		if c.valueOf(slot) != nil {
			return true
		}
		_, inside := c.index[slot]
		waits = waits || inside
	}
	return !waits || f.role.Unseen
}

// unreached returns the functions that no call in sight reaches, and gives them the callers that they must have.
func (c *cycle) unreached() (due []int) {
	for i, v := range c.members {
		if v.function == nil || c.reached[i] {
			continue
		}
		due, c.reached[i] = append(due, i), true
		for _, slot := range v.function.role.Callers {
			if at, inside := c.index[slot]; inside {
				c.arriving[at] = append(c.arriving[at], Contribution{Write: &infer.Write{Row: slices.Repeat(infer.Row{types.Dynamic}, v.function.role.Arity)}})
			}
		}
	}
	return due
}

func (c *cycle) passOn(i int) {
	f := c.members[i].function
	c.consulted[i] = f.directSlots(c.consulted[i], c.states[i])
	for _, slot := range f.to {
		if at, inside := c.index[slot.slot()]; inside {
			c.arriving[at] = f.contributions(c.arriving[at], c.states[i], slot.slot())
		}
	}
}
