package infer

import (
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A condition may pick among the shapes of a map in ways that narrowing cannot
// follow. Under such a condition, gradual code takes the shapes that lack a key
// as no evidence.

// markPicked marks a variable whose shape the condition may have picked.
func (c *checker) markPicked(v *variable) {
	if v != nil && !v.picked && v.t.Static().HoldsMaps() {
		picked := *v
		picked.picked, picked.outer = true, c.env
		c.env = &picked
	}
}

// isPicked reports whether an expression reads from such a variable.
func (c *checker) isPicked(n syntax.Node) bool {
	v := c.variableAt(rootOf(n))
	return v != nil && v.picked
}

// pickArguments allows for a predicate that we cannot read, such as
// Cell.evaluable?(cell) or map_size(options) > 0.
func (c *checker) pickArguments(n syntax.Node) {
	if c.Strict {
		return
	}
	switch n.Kind() {
	case syntax.Binary:
		if !n.IsOp(syntax.OpMatch) {
			c.pickArguments(n.At(0))
		}
		c.pickArguments(n.At(1))
	case syntax.Call, syntax.RemoteCall, syntax.Apply:
		if name := n.Name(); name == nameGet || name == nameFetch || typeTests[name] != nil {
			return
		}
		for argument := range n.Arguments().Values() {
			v := c.variableAt(rootOf(argument))
			if v != nil && v.t.Static() == v.t && v.t.HoldsMaps() && c.Looping {
				// What passes a filter goes on into a collection, so its type must say it.
				c.narrow(v, c.Picked(v.t))
			}
			c.markPicked(c.variableAt(rootOf(argument)))
		}
	default:
	}
}

// pickRelated allows for a condition on a variable that goes with a map: the flag
// that chose its shape, a tag that was bound beside it, or one of its own fields.
func (c *checker) pickRelated(condition syntax.Node) {
	if c.Strict {
		return
	}
	for m := c.env; m != nil; m = m.outer {
		if !m.picked && m.t.Static().HoldsMaps() && (c.Varies(m.t.Static()) || c.Overlaps(m.t.Static(), types.Nil)) && c.env.find(m.name) == m && c.isRelated(condition, m) {
			c.markPicked(m)
		}
	}
}

func (c *checker) isRelated(n syntax.Node, m *variable) bool {
	if n.Kind() == syntax.Var {
		v := c.env.find(n.Name())
		if v == nil || v.binding == m.binding {
			return false
		}
		// One match or one clause's head binds values that go together.
		return v.source == m.source || v.source.Mentions(m.name) || m.source.Mentions(v.name)
	}
	if v := c.variableAt(n.At(0)); n.Kind() == syntax.Field && v != nil && v.binding == m.binding {
		// One map with optional keys no longer says which tag they go with.
		return m.t.Static().Record() != nil
	}
	for i := range n.Len() {
		if c.isRelated(n.At(i), m) {
			return true
		}
	}
	return false
}

// besideTag returns a value that a pattern takes from a struct. In `%{type: :audio, object: episode}` the
// tag chooses the object, and may well choose one of the values of which nothing is known.
func (c *checker) besideTag(pattern syntax.Node, subject, value *types.Type) *types.Type {
	if !c.walks || c.Strict || value.Static() == value || !c.AnyStruct(value.Static()) || !c.AnyStruct(subject.Static()) {
		return value
	}
	for pair := range pattern.Children().Values() {
		if tag := pair.At(1); tag.Kind() == syntax.Atom && !c.Subtype(types.AtomKey(tag.Name()).Type(), c.Union(types.Boolean, types.Nil)) {
			return types.Dynamic
		}
	}
	return value
}
