package engine

import (
	"context"
	"slices"
	"sync"

	"mapls/analysis/internal/graph"
	"mapls/analysis/internal/kinds"
)

// group is a strongly connected component of the nodes under verification.
type group struct {
	members []*node
	// waiting counts the calls into unfinished groups, and left the unfinished members.
	waiting, left int
	dependents    []*group
}

// verify brings the results of some nodes, and of all that they need, up to
// date. If ctx ends first, the work that was finished is kept.
func (e *Engine) verify(ctx context.Context, roots []*node) error {
	roots = slices.DeleteFunc(roots, e.isVerified)
	reached, err := e.reach(ctx, roots)
	defer func() {
		for _, n := range reached {
			n.group, n.reached = nil, false
		}
	}()
	if err != nil || len(reached) == 0 {
		return err
	}
	r := &run{engine: e, ctx: ctx, left: len(reached)}
	r.wake.L = &r.lock
	r.plan(e.groups(reached))
	e.together(len(reached), r.work)
	return ctx.Err()
}

func (e *Engine) isVerified(n *node) bool { return n.verified == e.revision }

// reach returns the unverified nodes that the roots need, all linked.
func (e *Engine) reach(ctx context.Context, roots []*node) ([]*node, error) {
	var reached []*node
	add := func(n *node) {
		if !n.reached && !e.isVerified(n) {
			n.reached, reached = true, append(reached, n)
		}
	}
	for _, n := range roots {
		add(n)
	}
	for done := 0; done < len(reached); {
		wave := reached[done:]
		done = len(reached)
		if err := e.link(ctx, wave); err != nil {
			return reached, err
		}
		for _, n := range wave {
			for _, callee := range n.callees {
				if callee.needsScheme {
					add(callee.node)
				}
			}
		}
	}
	return reached, nil
}

// link finds the callees of the nodes that are dirty.
func (e *Engine) link(ctx context.Context, nodes []*node) error {
	var dirty []*node
	for _, n := range nodes {
		if !n.linked {
			dirty = append(dirty, n)
		}
	}
	found := make([][]edge, len(dirty))
	err := e.each(ctx, len(dirty), func(i int) { found[i], dirty[i].linked = e.findCallees(dirty[i]), true })
	for i, n := range dirty {
		if n.linked {
			n.setCallees(found[i])
		}
	}
	return err
}

// linkAll links every node of the files that were set. Only a stale file has any left.
func (e *Engine) linkAll(ctx context.Context) error {
	for step := range slices.Chunk(e.stale, linkStep) {
		var nodes []*node
		for _, u := range step {
			if u.stale && !u.linked {
				nodes = slices.AppendSeq(nodes, u.eachNode)
			}
		}
		if err := e.link(ctx, nodes); err != nil {
			return err
		}
		for _, u := range step {
			if !u.linked && u.stale && !u.warm && e.retention.functions > e.retention.vast {
				u.Syntax.Pack()
			}
			u.linked = true
		}
	}
	return nil
}

// linkStep is how many files are linked at once, so that an interruption loses little.
const linkStep = 256

// groups puts each node into its group. A group comes after those that it calls.
func (e *Engine) groups(nodes []*node) []group {
	components := graph.Components(nodes, func(to []*node, of *node) []*node {
		for _, callee := range of.callees {
			if callee.needsScheme && !e.isVerified(callee.node) {
				to = append(to, callee.node)
			}
		}
		return to
	})
	groups := make([]group, len(components))
	for i, members := range components {
		groups[i] = group{members: members, left: len(members)}
		for _, member := range members {
			member.group = &groups[i]
		}
	}
	return groups
}

// run hands out each node once the groups that its own group calls are finished.
type run struct {
	engine *Engine
	ctx    context.Context

	// lock guards the rest, the groups, and the engine's stale files.
	lock  sync.Mutex
	wake  sync.Cond
	ready []*node
	left  int
}

func (r *run) plan(groups []group) {
	for i := range slices.Backward(groups) {
		g := &groups[i]
		var cycle uint64
		for _, member := range g.members {
			cycle += member.identity
			for _, callee := range member.callees {
				if callee.needsScheme && callee.group != nil && callee.group != g {
					g.waiting++
					callee.group.dependents = append(callee.group.dependents, g)
				}
			}
		}
		tied := len(g.members) > 1 && slices.ContainsFunc(g.members, (*node).isStrict)
		for _, member := range g.members {
			if member.tied = tied; member.cycle != cycle {
				member.cycle = cycle
				r.engine.tellCallers(member)
			}
		}
		if g.waiting == 0 {
			r.ready = append(r.ready, g.members...)
		}
	}
}

func (r *run) work() {
	r.lock.Lock()
	defer r.lock.Unlock()
	defer r.wake.Broadcast()
	for r.left > 0 && r.ctx.Err() == nil {
		if len(r.ready) == 0 {
			r.wake.Wait()
			continue
		}
		n := r.ready[len(r.ready)-1]
		if r.ready = r.ready[:len(r.ready)-1]; len(r.ready) > 0 {
			r.wake.Signal()
		}
		r.lock.Unlock()
		finished := r.engine.update(r.ctx, n)
		r.lock.Lock()
		if !finished {
			return
		}
		r.left--
		if n.group.left--; n.group.left == 0 {
			r.finish(n.group)
		}
	}
}

// finish publishes the schemes of a group, and releases the groups that waited for it.
func (r *run) finish(g *group) {
	tied := g.tie()
	for _, n := range g.members {
		if n.result != nil { // or else it is shed, and nothing that it came from has changed
			r.publish(n, tied)
		}
		n.weigh()
		n.verified, n.told = r.engine.revision, false
	}
	for _, dependent := range g.dependents {
		if dependent.waiting--; dependent.waiting == 0 {
			r.ready = append(r.ready, dependent.members...)
		}
	}
}

func (r *run) publish(n *node, tied map[uint64]*kinds.Scheme) {
	if n.scheme = n.result.Scheme; tied != nil {
		n.scheme = tied[n.identity]
	}
	if current := fingerprint(n.scheme); current != n.fingerprint {
		n.fingerprint = current
		r.engine.tellCallers(n)
	}
}

// tie lets the schemes of a strict cycle call each other. It is nil for any other group.
func (g *group) tie() map[uint64]*kinds.Scheme {
	if !g.members[0].tied {
		return nil
	}
	schemes := make(map[uint64]*kinds.Scheme, len(g.members))
	for _, n := range g.members {
		if n.result.Scheme != nil {
			schemes[n.identity] = n.result.Scheme
		}
	}
	return kinds.Tie(schemes)
}

func (n *node) isStrict() bool { return n.unit.Outline.Strict || n.fn.Signature != nil }

// tellCallers makes stale the files that may see another scheme for a node.
func (e *Engine) tellCallers(n *node) {
	for _, caller := range n.callers {
		if caller.needsScheme && caller.checked {
			caller.told = true
			e.markStale(caller.unit)
		}
	}
}
