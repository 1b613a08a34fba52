package engine

import (
	"context"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// View resolves names as a file sees them, until the engine next changes.
func (e *Engine) View(file *declare.File) *resolve.View {
	e.settle()
	return e.resolver.View(file)
}

// Locate finds where an origin is written: in a file, or in the prelude.
func (e *Engine) Locate(origin types.Origin) (*declare.Statement, syntax.Node, bool) {
	if u := e.unit(origin.File); u != nil {
		return e.shown(u).Outline.Locate(origin)
	}
	if file := prelude.File(origin.File); file != nil {
		return file.Locate(origin)
	}
	return nil, syntax.Node{}, false
}

// current returns a function's verified node, or nil if it has none.
func (e *Engine) current(fn *declare.Function) *node {
	e.settle()
	n := e.node(fn)
	if n == nil || e.verify(context.Background(), []*node{n}) != nil {
		return nil
	}
	e.retention.use(n.unit)
	return n
}

// Scheme returns the inferred signature of a function, or nil.
func (e *Engine) Scheme(fn *declare.Function) *kinds.Scheme {
	if n := e.current(fn); n != nil {
		return e.restore(n)
	}
	return nil
}

// Trace returns what the checker sees in a function, with what the slots hold. The
// function may be an altered copy of one in an outline.
func (e *Engine) Trace(ctx context.Context, fn *declare.Function) *infer.Trace {
	n := e.current(fn)
	if e.unit(fn.Module.File.Name) == nil {
		return nil
	}
	request, err := e.requestAside(ctx, fn)
	if err != nil {
		return nil
	}
	if request.Trace = true; n != nil && !n.unit.borrowed {
		if err := e.settleInputs(ctx, n); err != nil {
			return nil
		}
		// What tests pass is no evidence, but it is where the user may want to go.
		request.Role, request.Slots = n.flow.Role(), func(slot infer.Slot) []infer.Row {
			return slices.Concat(e.slots.graph.Rows(slot), e.slots.graph.Rows(slot.OfTests()))
		}
	}
	return infer.Check(request).Trace
}

// settleInputs solves what a function reads, if that is quick. In a small project it always is.
func (e *Engine) settleInputs(ctx context.Context, n *node) error {
	if !n.unit.gathered {
		if err := e.gather(ctx, []*unit{n.unit}); err != nil {
			return err
		}
	}
	budget := quickChecks
	if !e.slots.solved && !e.retention.isLarge() {
		budget = allButHuge
	}
	// A huge file is left for later. The answer is then as good as one before that file was read.
	if done, err := e.gatherAll(ctx, budget); err != nil || !done && !e.slots.lacksOnlyHuge() {
		return err
	}
	var slots []infer.Slot
	for _, slot := range slices.Concat(n.flow.Role().Inputs(), n.outcome.Reads) {
		slots = append(slots, slot, slot.OfTests())
	}
	return e.slots.graph.Settle(ctx, nil, slots...)
}
