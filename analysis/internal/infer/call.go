package infer

import (
	"cmp"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// call is a call whose arguments have been checked.
type call struct {
	node syntax.Node
	// nodes is empty if the arguments come from elsewhere, as with `&f/1`.
	nodes syntax.Nodes
	// args has nil for an anonymous function, which waits for its parameters.
	args []*types.Type
	// callee is nil if there is no source for it.
	callee *declare.Function
}

// at returns the node of an argument, or else of the whole call.
func (k *call) at(i int) syntax.Node {
	if i < k.nodes.Len() {
		return k.nodes.At(i)
	}
	return k.node
}

// keyed is the site of an operation on a map and a key, its first two arguments.
func (k *call) keyed() site { return site{whole: k.at(0), key: k.nodes.At(1)} }

func (c *checker) call(n syntax.Node, tail bool) *types.Type {
	target := c.target(n)
	nodes := n.Arguments()
	r := modelRule(target.Rule)
	if r.macro == nil && r.function == nil && (target.Function == nil || target.Library || isStandard(target.Module)) {
		r = c.ruleFor(n, target)
	}
	if r.macro == nil && r.function == nil && r.branching == nil {
		c.requireDefined(n, target, resolve.Arity(n))
	}
	switch {
	case r.branching != nil:
		return r.branching(c, n, tail)
	case r.macro != nil:
		return c.leaf(n, r.macro(c, n), tail)
	case r.function != nil:
	case n.Kind() == syntax.RemoteCall && target.Module == 0 && c.receiver(n.At(0)) == 0:
		c.proved(n.At(0), c.expr(n.At(0)), types.Atom)
		c.trust(n.At(0), TrustedCall)
	case target.Function != nil && target.Function.Kind == declare.Guard:
		c.each(nodes, c.expr)
		c.traceCall(n, target)
		return c.leaf(n, types.Boolean, tail)
	case target.Macro || target.Module == 0 && target.Function == nil:
		return c.leaf(n, c.unknownCall(n, target), tail)
	}
	k := &call{node: n, nodes: nodes, args: make([]*types.Type, nodes.Len())}
	for i := range k.args {
		switch node := nodes.At(i); {
		case lambdaArity(node) >= 0:
		case r.function != nil:
			k.args[i] = c.speltEntries(node)
		case c.trace == nil && (target.Function == nil || target.Library):
			k.args[i] = c.expr(node)
		default:
			k.args[i] = c.spelt(node)
		}
	}
	if last := len(k.args) - 1; resolve.Arity(n) > len(k.args) {
		options, blocks := splitList(k.args[last], n.BlockStart())
		k.args = append(k.args[:last], options, blocks)
	}
	return c.leaf(n, c.dispatch(target, r, k), tail)
}

// unknownCall checks what may be a macro.
func (c *checker) unknownCall(n syntax.Node, target resolve.Target) *types.Type {
	c.traceCall(n, target)
	if n.Arguments().Len() > 0 {
		c.trust(nameOf(n), TrustedMacro)
	}
	c.noteThread(n, target)
	if c.circumstances&InTemplate != 0 || !target.Macro && library.IsThread(n.Arguments().At(0)) {
		return c.likelyFunction(n)
	}
	return c.opaque(n.Arguments())
}

// likelyFunction checks the arguments of a call that, macro or not, is all but certain to evaluate them.
func (c *checker) likelyFunction(n syntax.Node) *types.Type {
	start := c.here()
	c.circumstances, c.Undemanding = c.circumstances|MaybeQuoted, true
	for argument := range n.Arguments().Values() {
		if argument.Entry(nameDo).Kind() != syntax.Missing || lambdaArity(argument) >= 0 {
			c.Conditional = true
		}
		if arity := lambdaArity(argument); arity >= 0 {
			c.inline(argument, dynamics(arity))
		} else {
			c.opaqueNode(argument)
		}
	}
	c.goTo(start)
	return types.Dynamic
}

// invoke calls a target with arguments that have no syntax.
func (c *checker) invoke(target resolve.Target, k *call) *types.Type {
	r, ok := c.rule(ruleKey{target.Module, target.Name, len(k.args)})
	if !ok {
		r = modelRule(target.Rule)
	}
	return c.dispatch(target, r, k)
}

func (c *checker) dispatch(target resolve.Target, r rule, k *call) (result *types.Type) {
	ends := true
	for i, arg := range k.args {
		if arg != nil && arg.IsNone() {
			k.args[i], ends = types.Dynamic, false
		}
	}
	k.callee = target.Function
	c.noteThread(k.node, target)
	c.noteApplied(target, k)
	switch fn := target.Function; {
	case r.function != nil:
		for i := range k.args {
			if i >= 8 || r.callbacks&(1<<i) == 0 {
				c.argument(k, i)
			}
		}
		result = r.function(c, k)
	case target.Injected != nil && !c.Strict:
		c.unknownFunction(k)
		result = c.callInjected(target.Injected, k.args)
	case fn == nil || fn.Kind != declare.Def && fn.Kind != declare.Assumed && (fn.Kind != declare.Delegate || len(fn.Specs) == 0 && !fn.Binds()):
		if fn != nil || k.node.Kind() == syntax.FunctionRef && target.Module == 0 {
			c.trust(k.node, TrustedCall)
		}
		c.unknownFunction(k)
		result = types.Dynamic
	default:
		result = c.callFunction(fn, target.Facade, k)
		c.traceResult(k, result)
	}
	c.traceCall(k.node, target)
	if !ends {
		return types.None
	}
	return result
}

// unknownFunction checks the functions that go to an unknown callee, which may call them with anything.
func (c *checker) unknownFunction(k *call) {
	for i, arg := range k.args {
		if arg != nil {
			if c.Strict {
				c.handOver(k.at(i), arg)
			}
			continue
		}
		conditional := c.Conditional
		c.Conditional = true
		c.inline(k.at(i), dynamics(lambdaArity(k.at(i))))
		c.Conditional, k.args[i] = conditional, types.DynamicOf(types.Function)
	}
}

// argument returns an argument as a value.
func (c *checker) argument(k *call, i int) *types.Type {
	if k.args[i] == nil {
		k.args[i] = c.expr(k.at(i))
	}
	return k.args[i]
}

// callback calls the function that is an argument.
func (c *checker) callback(k *call, i int, params ...*types.Type) *types.Type {
	if k.args[i] == nil && lambdaArity(k.at(i)) == len(params) {
		return c.inline(k.at(i), params)
	}
	function, mark := c.argument(k, i), len(c.Problems)
	result := c.Call(function, params)
	c.reportFrom(mark, site{whole: k.at(i)})
	return result
}

// perhaps is callback for a function that may not be called.
func (c *checker) perhaps(k *call, i int, params ...*types.Type) *types.Type {
	state := c.State
	c.Conditional = true
	for _, param := range params {
		c.Assume(param)
	}
	result := c.callback(k, i, params...)
	c.State = state
	return result
}

func (c *checker) callFunction(fn, facade *declare.Function, k *call) *types.Type {
	declared := c.view.Declared(fn)
	if declared != nil && declared.Constant {
		return declared.Type
	}
	var scheme *kinds.Scheme
	if hasScheme(fn) && prefersScheme(declared) {
		if scheme = c.request.Scheme(fn); scheme == nil && Identity(fn) == Identity(c.request.Function) {
			scheme, c.recurs = c.unfolded, true
		}
	}
	if facade != nil && facade.Arity == fn.Arity && (declared == nil || declared.Spec) {
		// Of two typespecs, the caller goes by the one that it names.
		declared = cmp.Or(c.view.Declared(facade), declared)
	}
	c.supplyKeys(fn, k)
	if fn.Dispatches() && c.Strict {
		k.args[0] = c.Evaluate(hiddenStructsRule, c.argument(k, 0))
	}
	if scheme == nil && declared != nil && len(declared.Arrows) > 0 && !declared.Callback {
		return c.callDeclared(fn, declared, k)
	}
	for i := range k.args {
		c.argument(k, i)
	}
	args, written := withDefaults(fn, k.args, func(nth int) *types.Type {
		if scheme != nil && nth < len(scheme.Defaults) {
			return scheme.Defaults[nth]
		}
		return types.Dynamic
	})
	c.noteCall(k.node, fn, args)
	if len(args) != fn.Arity {
		return types.Dynamic
	}
	at := site{whole: k.node, arguments: k.nodes, written: written, passed: args}
	c.implyArguments(args, scheme, declared)
	switch {
	case scheme != nil:
		c.requireSet(scheme, at)
		inferred := c.callScheme(scheme, k, args, at)
		result := c.betterOf(inferred, declared)
		if result != inferred {
			c.trustResult(k, result)
		}
		if c.noteBuiltFields(k.node, fn, inferred); scheme.Relays != 0 && isVague(result) && !c.Strict {
			return c.answer(k.node, Slot(scheme.Relays))
		}
		return result
	case c.Strict && hasScheme(fn) && isStrict(fn) && !c.walks && !c.isElsewhere:
		defer c.reportFrom(len(c.Problems), at)
		return c.Call(c.Recursive(Identity(fn), fn.Arity), args)
	}
	c.trust(k.node, TrustedCall)
	return types.Dynamic
}
