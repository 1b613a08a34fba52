package infer

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Putting a map's own field back gives the same map: Cardelli and Mitchell's VE10,
// as in `%{r | x: r.x}`. It is a rule of values. The type r.x also holds the fields
// of the other maps in r, and to put one of those may lead out of r.

// valuePath names a value: a variable, and the keys that lead from it.
type valuePath struct {
	root *variable
	keys []types.Key
}

func (p valuePath) with(keys ...types.Key) valuePath {
	return valuePath{p.root, slices.Concat(p.keys, keys)}
}

func (p valuePath) same(other valuePath) bool {
	return p.root != nil && other.root != nil && p.root.name == other.root.name && p.root.binding == other.root.binding &&
		slices.Equal(p.keys, other.keys)
}

// isOwnField reports whether value is what m holds for the key.
func (c *checker) isOwnField(m, key, value syntax.Node) bool {
	return c.Strict && c.holds(c.env, c.pathOf(c.env, m), key, value)
}

func (c *checker) holds(env *variable, m valuePath, key, value syntax.Node) bool {
	single, literal := keyOf(key)
	return literal && m.root != nil && m.with(single).same(c.pathOf(env, value))
}

// pathOf returns the value that an expression surely is. Its root is nil if there is none.
func (c *checker) pathOf(env *variable, n syntax.Node) valuePath {
	switch n.Kind() {
	case syntax.Var:
		return c.pathOfVariable(env, env.find(n.Name()))
	case syntax.CaptureArg:
		return valuePath{root: env.find(captureName(n.Nth()))}
	case syntax.Field:
		if key, literal := keyOf(n.At(1)); literal {
			return c.pathOf(env, n.At(0)).with(key)
		}
	case syntax.MapUpdate:
		m := c.pathOf(env, n.At(0))
		for pair := range n.Children().From(1).Values() {
			if pair.Kind() != syntax.Pair || !c.holds(env, m, pair.At(0), pair.At(1)) {
				return valuePath{}
			}
		}
		return m
	default:
	}
	return valuePath{}
}

// pathOfVariable sees through `x = r.x` and `%{x: x} = r`, in a body or in a head.
func (c *checker) pathOfVariable(env, v *variable) valuePath {
	if v == nil {
		return valuePath{}
	}
	match := matchAround(c.statement.Tree.Root(), v.binding)
	for side := range match.Len() {
		keys, found := keysTo(match.At(side), v.binding)
		if !found {
			continue
		}
		other := match.At(1 - side)
		if whole := env.find(other.Name()); whole != nil && whole.binding == other && len(keys) > 0 {
			return valuePath{whole, keys}
		}
		if v.source == other {
			if p := c.pathOf(envBefore(v, match), other); p.root != nil {
				return p.with(keys...)
			}
		}
	}
	return valuePath{root: v}
}

// envBefore returns the variables that were in scope at the match that bound v.
func envBefore(v *variable, match syntax.Node) (env *variable) {
	for ; v != nil; v = v.outer {
		if spans(match, v.binding) {
			env = v.outer
		}
	}
	return env
}

func spans(outer, n syntax.Node) bool { return outer.Start() <= n.Start() && n.End() <= outer.End() }

// matchAround returns the innermost match that holds a node, or a missing node.
func matchAround(outer, n syntax.Node) (match syntax.Node) {
	for child := range outer.Children().Values() {
		if child != n && spans(child, n) {
			if inner := matchAround(child, n); inner.Kind() != syntax.Missing {
				return inner
			}
		}
	}
	if outer.IsOp(syntax.OpMatch) {
		return outer
	}
	return match
}

// keysTo returns the keys under which a pattern binds a variable.
func keysTo(pattern, binding syntax.Node) (keys []types.Key, found bool) {
	if pattern.Kind() != syntax.Map {
		return nil, pattern == binding
	}
	for pair := range pattern.Children().Values() {
		if key, literal := keyOf(pair.At(0)); literal && pair.Kind() == syntax.Pair {
			if keys, found = keysTo(pair.At(1), binding); found {
				return slices.Insert(keys, 0, key), true
			}
		}
	}
	return nil, false
}

var removals = map[ruleKey]bool{
	{names.Module("Map"), names.Of("delete"), 2}: true,
	{0, names.Of("remove"), 2}:                   true,
}

// unlessPutBack returns the result of a call such as Map.put(m, key, value), or
// the map that it only restores, whether or not the key was removed first.
func (c *checker) unlessPutBack(k *call, result *types.Type) *types.Type {
	if !c.Strict || k.nodes.Len() != 3 || result.IsDynamic() {
		return result
	}
	m, key, value := k.at(0), k.at(1), k.at(2)
	if c.isOwnField(m, key, value) {
		return k.args[0]
	}
	if m.Kind() != syntax.Call && m.Kind() != syntax.RemoteCall {
		return result
	}
	removal, target := m.Arguments(), c.target(m)
	removed, literal := keyOf(removal.At(1))
	written, _ := keyOf(key)
	if whole := c.variableAt(removal.At(0)); whole != nil && literal && removed == written &&
		removals[ruleKey{target.Module, m.Name(), removal.Len()}] && c.isOwnField(removal.At(0), key, value) {
		return whole.t
	}
	return result
}
