package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

func (c *checker) function(fn *declare.Function) {
	declared := c.view.Declared(fn)
	// The block of another macro named `test` may be anything.
	c.Muted = fn.Kind == declare.Test && c.view.IsNamesake(fn.Clauses[0].Statement)
	switch {
	case fn.Kind == declare.Script:
		c.script(fn)
	case fn.Dispatches():
		c.protocolFunction(fn, declared)
	case fn.Kind == declare.Delegate && fn.Binds() && len(fn.Heads) > 0 && declared != nil:
		c.delegate(fn, declared)
	case fn.Kind == declare.Delegate && c.walks:
		c.walkDelegate(fn)
	case len(fn.Clauses) == 0 || fn.Kind == declare.Guard:
		c.result.Scheme = c.Generalise(c.NewScheme(fn.Arity, true), Identity(fn))
	case declared != nil && !declared.Spec && c.walks && c.trace == nil:
		c.walkSignature(fn, declared)
	case declared != nil && !declared.Spec:
		c.againstSignature(fn, declared)
	case c.walks:
		c.walk(fn, declared)
	default:
		c.withVariables(fn, declared)
	}
}

// script checks the expressions in a module's body, or at a file's top level.
func (c *checker) script(fn *declare.Function) {
	var annotated *types.Type
	for _, clause := range fn.Clauses {
		if only := c.request.Only; only != nil && !only[clause.Statement] && clause.Statement.Tree.Root().Kind() == syntax.Attribute {
			continue
		}
		c.enter(clause.Statement)
		c.spent, c.nextHeed = 0, c.nextHeed-c.spent
		c.lostBindings = c.lostBindings || clause.Statement.Tree.Broken
		c.traceSupplied(clause.Statement.Tree.Root())
		_, annotated = c.step(clause.Statement.Tree.Root(), annotated, false)
	}
}

func armsOf(fn *declare.Function) []arm {
	arms := make([]arm, len(fn.Clauses))
	for i, clause := range fn.Clauses {
		arms[i] = arm{statement: clause.Statement, name: clause.Head, patterns: clause.Params, guard: clause.Guard, body: clause.Body}
		if !fn.Partial {
			arms[i].earlier = arms[:i]
		}
	}
	return arms
}

// againstSignature checks the clauses once for each arrow.
func (c *checker) againstSignature(fn *declare.Function, declared *resolve.Declared) {
	arrows := declared.Arrows
	for _, arrow := range arrows {
		if len(arrow.Params) != fn.Arity {
			continue
		}
		c.onResult = func(n syntax.Node, t *types.Type) { c.requireResult(n, t, arrow.Result, 0) }
		c.enter(fn.Clauses[0].Statement)
		c.match(matching{
			subjects: arrow.Params, arms: armsOf(fn), site: fn.Clauses[0].Head, tail: true,
			total: !fn.Partial, alternatives: fn.Partial, overloaded: len(arrows) > 1,
		})
	}
	if fn.Partial && !fn.Clauses[0].Statement.Tree.Broken {
		c.enter(fn.Clauses[0].Statement)
		c.trust(fn.Clauses[0].Head, TrustedClauses)
	}
	c.requireDefaults(fn, declared)
}

func (c *checker) requireDefaults(fn *declare.Function, declared *resolve.Declared) {
	for i, value := range c.defaults(fn) {
		d := fn.Defaults[i]
		c.enter(d.Statement)
		c.requireFit(d.Value, value, c.parameter(declared, d.Index))
	}
}

func (c *checker) requireResult(n syntax.Node, have, want *types.Type, circumstances Circumstances) {
	if mark := len(c.Problems); !c.statement.Tree.Broken {
		c.RequireFit(have, want)
		c.reportFrom(mark, site{whole: n, circumstances: circumstances})
	}
}

// withVariables infers the function's scheme.
func (c *checker) withVariables(fn *declare.Function, declared *resolve.Declared) {
	c.onResult = func(n syntax.Node, t *types.Type) {
		c.relay.add(n, c.lastAnswer)
		c.Return(t)
	}
	if declared != nil && !declared.Callback && len(declared.Variables) == 0 && len(declared.Arrows) == 1 && fn.Kind == declare.Def {
		// A spec that says no_return is often meant for a function that loops.
		if want := declared.Arrows[0].Result; !want.IsNone() {
			c.onResult = func(n syntax.Node, t *types.Type) {
				c.relay.add(n, c.lastAnswer)
				if c.Return(t); !c.dead {
					c.requireResult(n, t, want, LooseDemand|AgainstTypespec)
				}
			}
		}
	}
	c.enter(fn.Clauses[0].Statement)
	rewind := c.journal()
	scheme := c.inferScheme(fn, declared)
	if c.recurs && !c.Strict && len(fn.Clauses) <= maxUnfoldedClauses && scheme.Informs() {
		// Often one clause prepares the arguments and hands them to another.
		rewind()
		c.unfolded = scheme
		scheme = c.inferScheme(fn, declared)
	}
	c.result.Scheme = scheme
}

// maxUnfoldedClauses is the size up to which gradual code follows a function's
// calls of itself, one level deep.
const maxUnfoldedClauses = 8

func (c *checker) inferScheme(fn *declare.Function, declared *resolve.Declared) *kinds.Scheme {
	clauses := c.view.Clauses(fn)
	scheme := c.NewScheme(fn.Arity, clauses == resolve.SomeUnseen || fn.Kind != declare.Def)
	scheme.Extensible = clauses == resolve.MaybeUnseen && !c.Strict
	known := c.knownParameters(fn, declared)

	c.trustCallers(fn, known)
	c.inferArms(scheme, armsOf(fn), known, c.shownByCallers(fn, known, declared), fn.Partial)
	scheme.Relays, scheme.UsedAsMaps = uint64(c.relay.slot), c.usedAsMaps
	scheme.Defaults = c.defaults(fn)
	c.result.expects = expectations(scheme, known, declared)
	return c.Generalise(scheme, Identity(fn))
}

func (c *checker) defaults(fn *declare.Function) (values []*types.Type) {
	for _, d := range fn.Defaults {
		c.place = place{circumstances: c.circumstances & FromCallers}
		c.enter(d.Statement)
		values = append(values, alive(c.expr(d.Value)))
	}
	return values
}

// knownParameters has nil for each parameter that nothing declares.
func (c *checker) knownParameters(fn *declare.Function, declared *resolve.Declared) []*types.Type {
	known := make([]*types.Type, fn.Arity)
	if fn.Kind != declare.Def {
		// A macro receives syntax, and a test its context.
		known = dynamics(fn.Arity)
	}
	if declared != nil && fn.Kind == declare.Def {
		for i := range known {
			if t := c.parameter(declared, i); !isVague(t) && t != types.Term {
				known[i] = t
			}
		}
	}
	if subject := c.view.ImplFor(fn.Module); subject != nil && fn.Arity > 0 && !fn.Private && c.implementsProtocol(fn) {
		known[0] = subject
	}
	switch {
	case fn.Private || fn.Arity == 0:
	case compilerHooks[fn.Name]:
		known[0] = c.structNamed(moduleEnv)
	case c.isOwnMessage(fn):
		known[0] = c.structNamed(fn.Module.Name)
	}
	return known
}

// isOwnMessage recognises an exception's message/1.
func (c *checker) isOwnMessage(fn *declare.Function) bool {
	own := fn.Module.Struct
	return fn.Name == nameMessage && fn.Arity == 1 && own != nil && own.Kind == declare.Exception
}

// compilerHooks receive the compiler's environment.
var compilerHooks = names.Words("__before_compile__ __after_compile__ __on_definition__")

// implementsProtocol tells a protocol's functions from the public helpers
// beside them. An unseen protocol is taken to have them all.
func (c *checker) implementsProtocol(fn *declare.Function) bool {
	reference := fn.Module.Protocol
	if reference.Statement == nil {
		return false
	}
	protocol := c.view.Module(c.view.Expand(reference.Statement.Scope, reference.Node))
	return protocol == nil || !protocol.IsProtocol || protocol.Function(fn.Name, fn.Arity) != nil
}

// parameter returns what any overload takes at a position.
func (c *checker) parameter(declared *resolve.Declared, i int) *types.Type {
	t := types.None
	for _, arrow := range declared.Arrows {
		if i < len(arrow.Params) {
			t = c.Join(t, arrow.Params[i])
		}
	}
	return alive(c.Loosen(declared.Variables, t))
}

func anything(count int) []*types.Type { return slices.Repeat([]*types.Type{types.Term}, count) }

func dynamics(count int) []*types.Type { return slices.Repeat([]*types.Type{types.Dynamic}, count) }
