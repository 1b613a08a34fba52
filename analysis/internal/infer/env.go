package infer

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// variable is one entry of the environment, a list that is never changed.
// Narrowing adds an entry with the same binding.
type variable struct {
	name    names.Name
	binding syntax.Node
	t       *types.Type
	outer   *variable
	// source is the right side of the match that bound it, if one did.
	source syntax.Node
	// whole says that it is all of source, and not a part.
	whole bool
	// picked says that a condition may have picked among its shapes.
	picked bool
}

func (v *variable) find(name names.Name) *variable {
	for v != nil && v.name != name {
		v = v.outer
	}
	return v
}

func (v *variable) bindingOrMissing() syntax.Node {
	if v == nil {
		return syntax.Node{}
	}
	return v.binding
}

// captureName stands for &1, &2 and so on. No text has such a name.
func captureName(nth int) names.Name { return names.Name(nth << 2) }

// variableAt returns the variable or the capture's argument that a node is, or nil.
func (c *checker) variableAt(n syntax.Node) *variable {
	switch n.Kind() {
	case syntax.Var:
		return c.env.find(n.Name())
	case syntax.CaptureArg:
		return c.env.find(captureName(n.Nth()))
	default:
		return nil
	}
}

// define binds the variable at n.
func (c *checker) define(n syntax.Node, t *types.Type) {
	t = c.concrete(alive(t))
	c.env = &variable{name: n.Name(), binding: n, t: t, outer: c.env, source: c.matched.source, whole: c.matched.pattern == n}
	c.traceType(n, t)
	c.traceBinding(n, n)
}

// narrow gives a variable a smaller type. An empty one makes the place dead.
func (c *checker) narrow(v *variable, t *types.Type) {
	if t == v.t {
		return
	}
	if c.IsEmpty(t) {
		c.ruleOut(v.t)
		t = types.Dynamic
	}
	c.Assume(t)
	c.env = &variable{name: v.name, binding: v.binding, t: c.concrete(t), outer: c.env, source: v.source, whole: v.whole, picked: v.picked}
}

// eachNarrowed visits the variables of base that env has narrowed since.
func eachNarrowed(env, base *variable, visit func(before, after *variable)) {
	for v := env; v != base && v != nil; v = v.outer {
		if before := base.find(v.name); before != nil && before.binding == v.binding && env.find(v.name) == v {
			visit(before, v)
		}
	}
}

// branches joins the ways through a construct.
type branches struct {
	c      *checker
	start  position
	result types.Joiner
	// count is the number of branches that end, and last is where one did.
	count int
	last  position
	fallbacks
}

func (c *checker) branch() branches {
	return branches{c: c, start: c.here(), result: c.StartJoin(types.None)}
}

// add ends a branch with its value.
func (b *branches) add(t *types.Type) {
	c := b.c
	if t.IsNone() {
		return
	}
	if c.dead && !b.start.dead {
		if c.unlikely {
			b.result.Add(types.DynamicOf(t))
		}
		return
	}
	b.count++
	if b.last = c.here(); c.Strict || !b.holdBack(t, c.Given(), b.start.state.Given()) {
		b.result.Add(t)
	}
}

// end leaves the construct. If only one branch comes out, what it learnt holds on.
func (b *branches) end() *types.Type {
	c := b.c
	c.goTo(b.start)
	if b.count == 1 {
		c.keepNarrowed(b.last.env, b.start.env)
		c.facts = b.last.facts
	}
	b.release(c.Context, &b.result)
	return b.result.Result()
}

// keepNarrowed takes over what an inner environment has learnt of an outer one's variables.
func (c *checker) keepNarrowed(inner, outer *variable) {
	eachNarrowed(inner, outer, func(before, after *variable) {
		if c.narrow(before, after.t); after.picked {
			c.markPicked(c.env.find(before.name))
		}
	})
}

// ruleOut notes that control never comes here, given the types of some values.
func (c *checker) ruleOut(values ...*types.Type) {
	if !c.dead {
		c.dead, c.unlikely = true, !c.Strict && restOnTypespec(values)
	}
}
