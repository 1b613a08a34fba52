package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// expr returns the type of an expression.
func (c *checker) expr(n syntax.Node) *types.Type { return c.eval(n, false) }

// eval is expr for a node that may be in tail position. There, each branch
// hands its own value to onResult, under the conditions that lead to it.
func (c *checker) eval(n syntax.Node, tail bool) *types.Type {
	c.spent += visitCost
	c.heedInterruption()
	var t *types.Type
	switch n.Kind() {
	case syntax.Block:
		t = c.block(n, tail)
	case syntax.Call, syntax.RemoteCall:
		t = c.call(n, tail)
	default:
		t = c.leaf(n, c.value(n), tail)
	}
	c.traceType(n, t)
	return t
}

// leaf passes on the value of an expression that has no branches.
func (c *checker) leaf(n syntax.Node, t *types.Type, tail bool) *types.Type {
	switch {
	case !tail || t.IsNone():
	case !c.dead:
		c.onResult(n, t)
	case c.unlikely:
		c.onResult(n, types.DynamicOf(t))
	}
	return t
}

func (c *checker) value(n syntax.Node) *types.Type {
	switch n.Kind() {
	case syntax.Var:
		return c.variable(n)
	case syntax.Field:
		return c.field(n, c.expr(n.At(0)))
	case syntax.Index:
		receiver := c.expr(n.At(0))
		return c.index(n, receiver, c.spelt(n.At(1)))
	case syntax.Tuple:
		return types.TupleOf(c.each(n.Children(), c.expr)...)
	case syntax.List:
		return c.list(n, c.expr)
	case syntax.Map:
		return c.mapLiteral(n)
	case syntax.MapUpdate:
		return c.update(n, c.expr(n.At(0)))
	case syntax.Struct:
		return c.structLiteral(n)
	case syntax.Binary:
		return c.binary(n)
	case syntax.Unary:
		return c.unary(n)
	case syntax.Attribute:
		return c.attribute(n)
	case syntax.Apply:
		return c.apply(n)
	case syntax.Fn, syntax.Capture, syntax.FunctionRef:
		return c.closure(n)
	case syntax.CaptureArg:
		if v := c.variableAt(n); v != nil {
			return v.t
		}
		return types.Dynamic
	default:
		return c.scalar(n)
	}
}

func (c *checker) each(nodes syntax.Nodes, evaluate func(syntax.Node) *types.Type) []*types.Type {
	all := make([]*types.Type, nodes.Len())
	for i := range all {
		all[i] = evaluate(nodes.At(i))
	}
	return all
}

func (c *checker) variable(n syntax.Node) *types.Type {
	name := n.Name()
	if v := c.seenFrom(n); v != nil {
		c.traceBinding(n, v.binding)
		return v.t
	}
	switch name {
	case nameSelf:
		return c.module(n)
	case nameEnv, nameCaller:
		return c.structNamed(moduleEnv)
	case nameDir:
		return types.Binary
	case nameStack:
		return types.ListOf(types.Dynamic)
	}
	if !c.statement.File.Syntax.Dialect || c.circumstances&InTemplate != 0 {
		return types.Dynamic
	}
	if target := c.view.Local(c.scope, name, 0); target.Function != nil {
		return c.invoke(target, &call{node: n})
	}
	c.reportUnbound(n, -1)
	return types.Dynamic
}

// reportUnbound reports a name, unless something unseen may define it.
func (c *checker) reportUnbound(n syntax.Node, arity int) {
	if !c.lostBindings && !c.statement.Tree.Broken {
		c.add(n, Fault{Problem: kinds.Problem{Code: report.Unbound}, Subject: n.Name().String(), Arity: arity})
	}
}

func (c *checker) attribute(n syntax.Node) *types.Type {
	if n.Len() > 0 {
		c.expr(n.At(0))
		return types.Dynamic
	}
	definition, mayHaveChanged := c.view.Attribute(c.scope, n.Name())
	if definition == nil {
		return types.Dynamic
	}
	value := c.remembered(definition, definition.Tree.Root().At(0))
	if mayHaveChanged && !c.Strict {
		return types.Rebase(value, definition.Basis(types.Default))
	}
	return value
}

// maxConstants is the number of attributes and defaults that one function follows.
const maxConstants = 1000

// remembered is elsewhere for a value that is computed when the module is compiled.
func (c *checker) remembered(statement *declare.Statement, n syntax.Node) *types.Type {
	if t, known := c.constants[n]; known {
		return t
	}
	if c.constants == nil {
		c.constants = map[syntax.Node]*types.Type{}
	}
	// The bound on their number also bounds a chain of them.
	if c.constants[n] = types.Dynamic; len(c.constants) < maxConstants {
		c.constants[n] = c.elsewhere(statement, n)
	}
	return c.constants[n]
}

func (c *checker) block(n syntax.Node, tail bool) *types.Type {
	if n.Len() == 0 {
		return c.leaf(n, types.Nil, tail)
	}
	var t, annotated *types.Type
	ends := true
	for i := range n.Len() {
		t, annotated = c.step(n.At(i), annotated, tail && ends && i == n.Len()-1)
		ends = ends && !t.IsNone()
	}
	if !ends {
		return types.None
	}
	return t
}

// step checks one statement with a budget of its own. annotated is the type that
// the line before declared for it, and next is the one that it declares in turn.
func (c *checker) step(n syntax.Node, annotated *types.Type, tail bool) (t, next *types.Type) {
	finished := c.withinBudget(func() {
		switch {
		case n.Kind() == syntax.Signature:
			t, next = c.leaf(n, types.Dynamic, tail), c.annotation(n)
		case annotated != nil && n.IsOp(syntax.OpMatch):
			t = c.leaf(n, c.annotatedMatch(n, annotated), tail)
		default:
			t = c.eval(n, tail)
		}
	})
	if finished {
		return t, next
	}
	c.reportTooComplex(n, 0)
	if n.IsOp(syntax.OpMatch) {
		c.forget(n.At(0))
	}
	return c.leaf(n, types.Dynamic, tail), nil
}

func (c *checker) annotation(n syntax.Node) *types.Type {
	var variables []*types.Symbol
	if declared := c.view.Declared(c.request.Function); declared != nil && !declared.Spec {
		variables = declared.Variables
	}
	t, problems := c.view.Annotation(c.statement, c.scope, n.At(1), variables)
	for _, problem := range problems {
		c.addAt(problem.Start-c.statement.Start, problem.End-c.statement.Start,
			Fault{Problem: kinds.Problem{Code: problem.Code}, Circumstances: InStrictCode, Subject: problem.Message})
	}
	return t
}

// annotatedMatch checks a value that is known, and trusts one that is dynamic.
func (c *checker) annotatedMatch(n syntax.Node, annotated *types.Type) *types.Type {
	value := c.expr(n.At(1))
	strict := c.Strict
	if !strict {
		value = c.Erase(value)
	}
	c.Strict = true
	mark := len(c.Problems)
	if c.RequireFit(value, annotated); !strict {
		c.Trusted = nil // gradual code makes no promise that could end here
	}
	c.reportFrom(mark, site{whole: n.At(1)})
	c.Strict = strict
	return c.destructure(n.At(0), syntax.Node{}, annotated)
}
