package engine

import (
	"context"
	"math"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/flow"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/spelling"
)

// Any function may write a slot, so slots are solved only once every file has been
// gathered: its functions checked on their own, and what they write handed to the graph.

// slots is the engine's side of package flow.
type slots struct {
	graph *flow.Graph
	// ungathered queues the units that have changed since they were gathered, among some that have not.
	ungathered []*unit
	// waiting says that some of the project's files are still unread.
	waiting bool
	// solved says that every file has been gathered at some time since.
	solved bool
}

// gatherStep is how many files are gathered at once.
const gatherStep = 256

// quickChecks is how many functions of other files an answer for an open file may wait for.
const quickChecks = 200

// The budgets of an answer that waits for all files, and for all that are not huge.
const (
	unlimited  = math.MaxInt
	allButHuge = unlimited - 1
)

// isHuge reports whether a file is larger than people write, as a generated table is.
func (u *unit) isHuge() bool {
	const hugeBytes = 256 << 10
	return len(u.Syntax.Text) > hugeBytes
}

func (s *slots) lacksOnlyHuge() bool {
	return !s.waiting && !slices.ContainsFunc(s.ungathered, func(u *unit) bool { return !u.isHuge() })
}

// Wait says whether some of the project's files are still unread. Meanwhile nothing
// is reported that rests on all of them, so nothing has to be retracted.
func (e *Engine) Wait(waiting bool) { e.slots.waiting = waiting }

// Settle solves all slots, so that the answers to queries rest on every writer. If
// ctx ends first, the work that was finished is kept.
func (e *Engine) Settle(ctx context.Context) error {
	if done, err := e.gatherAll(ctx, unlimited); !done {
		return err
	}
	return e.slots.graph.SettleAll(ctx)
}

// Behind reports whether Settle has files to gather, so that a trace may lack some of the writers.
func (e *Engine) Behind() bool { return !e.slots.waiting && len(e.slots.ungathered) > 0 }

// gatherAll reports whether it gathered every file, within a budget of functions to check.
// No budget but an unlimited one covers a huge file.
func (e *Engine) gatherAll(ctx context.Context, budget int) (done bool, err error) {
	e.settle()
	s := &e.slots
	for !s.waiting {
		e.noticeLibrary()
		s.ungathered = slices.DeleteFunc(s.ungathered, func(u *unit) bool {
			u.awaited = !u.gathered && u.File != nil
			return !u.awaited
		})
		if len(s.ungathered) == 0 {
			if e.noticeWords(); !s.solved {
				s.solved = true
				e.watchers.notify(wholeProject)
			}
			return true, nil
		}
		due := slices.Clone(s.ungathered)
		if budget != unlimited {
			due = slices.DeleteFunc(due, (*unit).isHuge)
			if budget -= unchecked(due, budget); budget < 0 || len(due) == 0 {
				break
			}
		}
		for step := range slices.Chunk(due, gatherStep) {
			if err := e.gather(ctx, step); err != nil {
				return false, err
			}
			e.shedEarly(ctx, step)
		}
	}
	return false, nil
}

// unchecked counts the functions that may have to be checked, until they are more than a limit.
func unchecked(units []*unit, limit int) (count int) {
	for _, u := range units {
		for _, n := range u.nodes {
			if !n.checked || n.told {
				count++
			}
		}
		if count > limit {
			break
		}
	}
	return count
}

// gather hands the functions of some files to the graph.
func (e *Engine) gather(ctx context.Context, units []*unit) error {
	var roots []*node
	for _, u := range units {
		roots = slices.AppendSeq(roots, u.eachNode)
	}
	if err := e.verify(ctx, roots); err != nil {
		return err
	}
	units = slices.DeleteFunc(slices.Clone(units), func(u *unit) bool { return u.gathered })
	roles, words := make([][]infer.Role, len(units)), make([]*spelling.Words, len(units))
	err := e.each(ctx, len(units), func(i int) {
		u := units[i]
		view := e.resolver.View(u.Outline)
		roles[i], words[i] = rolesIn(u, view), &spelling.Words{}
		// The check of the file meets the same fault, and reports it.
		_ = contain(func() { words[i] = wordsOf(u, view) })
		u.roleReads = view.Reads()
	})
	if err != nil {
		return err
	}
	for i, u := range units {
		for n := range u.eachNode {
			if n.flow == nil {
				n.flow = e.slots.graph.Add(infer.Identity(n.fn), body{e, n})
			}
			if e.slots.graph.Set(n.flow, &roles[i][0], n.outcome) {
				e.watchers.notify(topic(infer.Identity(n.fn)))
			}
			e.reblame(n)
			roles[i] = roles[i][1:]
		}
		u.gathered = true
		e.setWords(u, words[i])
	}
	return nil
}

// rolesIn returns the role of each function of a file, in source order. Workers may call it.
func rolesIn(u *unit, view *resolve.View) (roles []infer.Role) {
	for _, module := range u.Outline.Modules {
		found := make([]infer.Role, len(module.Functions))
		// The check of its functions meets the same fault, and reports it.
		_ = contain(func() {
			found = infer.Roles(module, view, func(fn *declare.Function) *infer.Outcome { return u.nodes[fn.ID].outcome })
		})
		roles = append(roles, found...)
	}
	return roles
}

// stepped sheds the files whose functions the graph has just solved.
func (e *Engine) stepped(ctx context.Context, solved []flow.Body) {
	var units []*unit
	for _, one := range solved {
		units = append(units, one.(body).unit)
	}
	e.shedEarly(ctx, units)
}

// body is a node as the graph sees it.
type body struct {
	engine *Engine
	*node
}

// Walk implements flow.Body.
func (b body) Walk(ctx context.Context, role *infer.Role, slots infer.Slots) *infer.Outcome {
	if result := b.engine.run(ctx, b.node, walking(b.engine.request(b.node), role, slots)); result != nil {
		return result.Outcome
	}
	return nil
}

func walking(request infer.Request, role *infer.Role, slots infer.Slots) infer.Request {
	if request.Role, request.Slots = role, slots; role.Quiet {
		// It only hands its arguments on, and strict schemes are costly to apply.
		request.Scheme = func(*declare.Function) *kinds.Scheme { return nil }
	}
	return request
}

// Rewalked implements flow.Body.
func (b body) Rewalked() {
	b.engine.reblame(b.node)
	b.engine.markForReport(b.unit)
}

// settleFor solves the slots that some files read, unless more than a budget of
// functions must be checked or walked first. It reports whether it did.
func (e *Engine) settleFor(ctx context.Context, units []*unit, budget int) (done bool, err error) {
	e.settle()
	if err := e.gather(ctx, units); err != nil {
		return false, err
	}
	if done, err := e.gatherAll(ctx, budget); !done {
		return false, err
	}
	var functions []*flow.Function
	for _, u := range units {
		for _, n := range u.nodes {
			functions = append(functions, n.flow)
		}
	}
	if e.retention.isLarge() && e.slots.graph.Outweighs(functions, budget) {
		return false, nil
	}
	return true, e.slots.graph.Settle(ctx, functions)
}
