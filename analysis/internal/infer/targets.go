package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// target resolves a Call or a RemoteCall.
func (c *checker) target(n syntax.Node) resolve.Target {
	if n.Kind() == syntax.Call {
		target := c.view.Local(c.scope, n.Name(), resolve.Arity(n))
		if c.request.Function.Kind == declare.Script && !c.statement.File.Syntax.Dialect &&
			target.Function != nil && target.Function.Module == c.scope.Module {
			// A module's body runs before its functions exist, so this is a namesake.
			return resolve.Target{Name: target.Name}
		}
		if target.Module == 0 {
			target.Rule = library.ThreadRule(n)
		}
		return target
	}
	if module := c.receiver(n.At(0)); module != 0 {
		return c.view.Remote(c.scope, module, n.Name(), resolve.Arity(n))
	}
	return resolve.Target{}
}

// receiver returns the module that a call names, by alias or by attribute, or 0.
func (c *checker) receiver(n syntax.Node) names.Name {
	if n.Kind() != syntax.Attribute {
		return c.view.Expand(c.scope, n)
	}
	if definition := c.scope.Attribute(n.Name()); definition != nil {
		return c.view.Expand(definition.Scope, definition.Tree.Root().At(0))
	}
	return 0
}

func (c *checker) referenced(n syntax.Node) resolve.Target {
	arity := declare.Arity(n.At(2))
	if n.At(0).Kind() == syntax.Missing {
		return c.view.Local(c.scope, n.Name(), arity)
	}
	if module := c.receiver(n.At(0)); module != 0 {
		return c.view.Remote(c.scope, module, n.Name(), arity)
	}
	c.expr(n.At(0))
	return resolve.Target{}
}

// nameOf returns the node that names the function in a call or a capture.
func nameOf(n syntax.Node) syntax.Node {
	if n.Kind() == syntax.Call {
		return n.At(0)
	}
	return n.At(1)
}

// requireDefined reports, in the dialect, a call that the project's modules cannot answer.
// In plain Elixir that is the usual server's job.
func (c *checker) requireDefined(n syntax.Node, target resolve.Target, arity int) {
	if target.Function != nil || !c.statement.File.Syntax.Dialect || c.circumstances&InTemplate != 0 {
		return
	}
	subject, module := n.Name().String(), c.scope.Module
	switch local := n.Kind() == syntax.Call || n.At(0).Kind() == syntax.Missing; {
	case local && (target.Module != 0 || c.view.MayBeImported(c.scope, n.Name(), arity)):
		return
	case !local:
		if module = c.view.Lacking(target.Module, n.Name()); module == nil || target.Name != n.Name() {
			return
		}
		subject = module.Name.Alias() + "." + subject
	}
	if !c.lostBindings && !c.statement.Tree.Broken {
		near := c.view.NearFunctions(module, n.Name(), module == c.scope.Module)
		c.add(nameOf(n), Fault{Problem: kinds.Problem{Code: report.Unbound}, Subject: subject, Arity: arity, Near: near})
	}
}
