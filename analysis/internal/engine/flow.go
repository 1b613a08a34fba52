package engine

import (
	"context"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/flow"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// maxReruns is how many results with arguments a node keeps: enough for a file
// both with a half-typed line and without.
const maxReruns = 12

// rerun is the result of a function for some arguments.
type rerun struct {
	incoming uint64
	result   *infer.Result
}

// flow passes arguments down within a module whose nodes are verified. Once
// ctx has ended the outcome is of no use.
func (e *Engine) flow(ctx context.Context, u *unit, module *declare.Module, view *resolve.View) flow.Outcome {
	for _, fn := range module.Functions {
		if ctx.Err() != nil {
			return flow.Outcome{}
		}
		e.restore(u.nodes[fn.ID], true)
	}
	first := func(fn *declare.Function) *infer.Result { return u.nodes[fn.ID].result }
	again := func(fn *declare.Function, incoming []*types.Type) *infer.Result {
		if ctx.Err() != nil {
			return &infer.Result{Returns: types.None}
		}
		return e.rerun(u.nodes[fn.ID], incoming)
	}
	return flow.Module(module, view, first, again)
}

// rerun keeps the reruns in order of use, the latest last.
func (e *Engine) rerun(n *node, incoming []*types.Type) *infer.Result {
	latest := rerun{incoming: incomingKey(incoming)}
	if at := slices.IndexFunc(n.reruns, func(r rerun) bool { return r.incoming == latest.incoming }); at >= 0 {
		latest.result = n.reruns[at].result
		n.reruns = slices.Delete(n.reruns, at, at+1)
	} else {
		latest.result = e.check(n, incoming)
	}
	n.reruns = append(slices.Delete(n.reruns, 0, max(len(n.reruns)+1-maxReruns, 0)), latest)
	return latest.result
}

func incomingKey(incoming []*types.Type) uint64 {
	key := uint64(len(incoming))
	for _, t := range incoming {
		if key = names.Mix(key, 1); t != nil {
			key = names.Mix(key, t.Fingerprint())
		}
	}
	return key
}

// Incoming returns the arguments that flow into a function, or nil.
func (e *Engine) Incoming(fn *declare.Function) []*types.Type {
	n := e.current(fn)
	if n == nil || !flow.Reaches(n.fn, e.resolver.View(n.unit.Outline)) {
		return nil
	}
	module, ctx := n.fn.Module, context.Background()
	if last := &e.lastFlow; last.module != module {
		roots := make([]*node, len(module.Functions))
		for i, fn := range module.Functions {
			roots[i] = n.unit.nodes[fn.ID]
		}
		*last = flowed{module: module}
		if e.verify(ctx, roots) == nil {
			// Check reports a fault here. A trace does without the arguments.
			_ = contain(func() { last.incoming = e.flow(ctx, n.unit, module, e.resolver.View(module.File)).Incoming })
		}
	}
	return e.lastFlow.incoming[n.fn.ID]
}

// flowed spares a request the flow of one module for each function that it traces.
type flowed struct {
	module   *declare.Module
	incoming map[uint64][]*types.Type
}
