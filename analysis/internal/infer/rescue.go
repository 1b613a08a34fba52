package infer

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// anyException names :message as optional, since code so often counts on it.
var anyException = types.MapOf(types.MapSpec{Rest: types.Dynamic, Fields: []types.Field{
	{Key: types.StructKey, Type: types.DynamicOf(types.Atom)},
	{Key: exceptionKey, Type: types.True},
	{Key: types.AtomKey(nameMessage), Type: types.Dynamic, Optional: true},
}})

// blocks checks the do, rescue, catch, else and after of a `try` or a `def`.
func (c *checker) blocks(blocks syntax.Node, tail bool) *types.Type {
	do := blocks.Entry(nameDo)
	if blocks.Len() == 1 {
		t, _ := c.step(do, nil, tail)
		return t
	}
	b := c.branch()
	c.Conditional = c.Conditional || blocks.Len() > 2 || blocks.Entry(nameAfter).Kind() == syntax.Missing
	if slices.ContainsFunc(armsIn(blocks.Entry(nameRescue)), c.expectsFault) {
		c.circumstances |= Rescued
	}
	if otherwise := blocks.Entry(nameElse); otherwise.Kind() == syntax.Missing {
		b.add(c.body(do, blocks, tail))
	} else {
		t := alive(c.expr(do))
		c.place = b.start.place
		b.add(c.match(matching{subjects: []*types.Type{t}, arms: armsIn(otherwise), total: true, site: do, tail: tail}))
	}
	for _, a := range armsIn(blocks.Entry(nameRescue)) {
		c.goTo(b.start)
		c.Conditional = true
		c.bindRescued(a.patterns.At(0))
		b.add(c.armBody(a, tail))
	}
	for _, a := range armsIn(blocks.Entry(nameCatch)) {
		c.goTo(b.start)
		c.Conditional = true
		b.add(c.match(matching{subjects: dynamics(a.patterns.Len()), arms: []arm{a}, tail: tail}))
	}
	if after := blocks.Entry(nameAfter); after.Kind() != syntax.Missing {
		c.goTo(b.start)
		c.expr(after)
	}
	return b.end()
}

// bindRescued binds the variable of `error` or `error in Modules`.
func (c *checker) bindRescued(pattern syntax.Node) {
	if !pattern.IsOp(syntax.OpIn) {
		c.bind(pattern, anyException)
		return
	}
	t := types.None
	for module := range listed(pattern.Children().From(1)).Values() {
		if name := c.view.Expand(c.scope, module); name != 0 {
			t = c.Join(t, c.rescued(name))
		} else {
			t = c.Join(t, types.Dynamic)
		}
	}
	c.bind(pattern.At(0), t)
}

// rescued returns an exception as it was raised. Only strict code is held to `t` when it raises one.
func (c *checker) rescued(name names.Name) *types.Type {
	whole := c.structNamed(name)
	if !c.Strict {
		return whole
	}
	if module := c.view.Module(name); module == nil || module.File.Strict {
		return whole
	}
	return c.Evaluate(anyValuesRule, whole)
}

// listed returns the elements of one list, or else the nodes as they are.
func listed(nodes syntax.Nodes) syntax.Nodes {
	if nodes.At(0).Kind() == syntax.List {
		return nodes.At(0).Children()
	}
	return nodes
}

// faultExceptions are what a missing key, or a value that is no map, raises.
var faultExceptions = names.Words(`Elixir.KeyError Elixir.BadMapError Elixir.MatchError Elixir.FunctionClauseError
	Elixir.UndefinedFunctionError`)

// expectsFault reports whether a rescue clause takes those, and does not raise again.
func (c *checker) expectsFault(a arm) bool {
	statements := syntax.Statements(a.body)
	if len(statements) > 0 && statements[len(statements)-1].Name() == nameReraise {
		return false
	}
	modules := a.patterns
	if pattern := modules.At(0); pattern.IsOp(syntax.OpIn) {
		modules = pattern.Children().From(1)
	}
	for module := range listed(modules).Values() {
		if name := c.view.Expand(c.scope, module); name == 0 || faultExceptions[name] {
			return true
		}
	}
	return false
}
