package infer

import (
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Narrowing reads the syntax of a condition that has been checked already.

// follow enters the branch in which a condition of type t has a truth.
func (c *checker) follow(condition syntax.Node, t *types.Type, truth bool) {
	if !t.IsDynamic() && t != types.Boolean {
		left := c.withTruth(t, truth)
		if c.IsEmpty(left) {
			c.ruleOut(t)
		}
		c.Assume(left)
	}
	c.assume(condition, truth)
	c.pickRelated(condition)
}

// assume narrows the variables of a condition.
func (c *checker) assume(n syntax.Node, truth bool) {
	switch op := n.Op(); {
	case c.isOwnOperator(n):
	case n.Kind() == syntax.Block && n.Len() == 1:
		c.assume(n.At(0), truth)
	case n.Kind() == syntax.Unary && (op == syntax.OpNot || op == syntax.OpBang):
		c.assume(n.At(0), !truth)
	case n.Kind() == syntax.Binary && (op == syntax.OpAnd || op == syntax.OpAndAlso):
		c.assumeOperands(n, truth, truth)
	case n.Kind() == syntax.Binary && (op == syntax.OpOr || op == syntax.OpOrElse || op == syntax.OpWhen):
		c.assumeOperands(n, truth, !truth)
	default:
		c.assumeTest(n, truth)
	}
}

// assumeOperands gives both operands a truth, or else at least one of them.
func (c *checker) assumeOperands(n syntax.Node, truth, both bool) {
	start := c.here()
	c.assume(n.At(0), truth)
	if both {
		c.assume(n.At(1), truth)
		return
	}
	left := c.here()
	c.goTo(start)
	c.assume(n.At(1), truth)
	switch right := c.here(); {
	case left.dead:
	case right.dead:
		c.goTo(left)
	default:
		c.goTo(start)
		eachNarrowed(left.env, start.env, func(before, after *variable) {
			if other := right.env.find(before.name); other != before {
				c.narrow(before, c.Join(after.t, other.t))
			}
		})
	}
}

func (c *checker) assumeTest(n syntax.Node, truth bool) {
	c.assumeOrder(n, truth)
	if n.IsOp(syntax.OpIn) && c.Strict {
		c.noteKey(c.keysOf(n.At(1)), c.valueAt(n.At(0)), truth)
	}
	if t, ok := c.asTest(n); ok {
		if n.Name() == nameMatch && c.Strict {
			if key, decides := c.pinnedKey(arm{patterns: n.Arguments()}); truth || decides {
				c.assumeKey(t.subject, key, truth)
			}
		}
		switch {
		case t.domain == types.Map && c.assumeKey(t.subject, n.Arguments().At(1), truth):
		case truth != t.negated:
			c.confine(t.subject, t.possible)
		case t.domain == types.Map && t.certain.Record() != nil:
			c.confine(t.subject, types.Lacking(t.certain.Record().Fields()[0].Key))
		default:
			c.exclude(t.subject, t.certain)
		}
		c.pickArguments(t.subject)
		return
	}
	c.assumeEqual(n, truth)
	if c.customGuard(n) != nil {
		if ways := c.ways(n, truth); len(ways) == 1 {
			for _, b := range ways[0].bounds {
				if v := c.env.find(b.name); v != nil {
					c.narrow(v, c.Intersect(v.t, b.possible))
				}
			}
		}
		return
	}
	c.pickArguments(n)
	c.assumeCall(n, truth)
	if truth {
		c.exclude(n, types.Falsy)
	} else {
		c.confine(n, types.Falsy)
	}
	c.assumeKept(n, truth)
}

// assumeKept learns from the test that a variable holds, as in `named? = Map.has_key?(m, :name)`,
// unless one of its variables has been bound anew.
func (c *checker) assumeKept(n syntax.Node, truth bool) {
	v := c.visibleAt(n)
	if v == nil || !v.whole || v.source.Kind() == syntax.Missing {
		return
	}
	before := v
	for entry := v; entry != nil; entry = entry.outer {
		if entry.binding == v.binding {
			before = entry.outer
		}
	}
	c.Spend(1)
	if !v.source.Contains(func(part syntax.Node) bool {
		return part.Kind() == syntax.Var && before.find(part.Name()).bindingOrMissing() != c.env.find(part.Name()).bindingOrMissing()
	}) {
		c.assume(v.source, truth)
	}
}

// confine learns that an expression's value is within t.
func (c *checker) confine(n syntax.Node, t *types.Type) { c.learn(n, t, true) }

// exclude learns that an expression's value is outside t.
func (c *checker) exclude(n syntax.Node, t *types.Type) { c.learn(n, t, false) }

func (c *checker) learn(n syntax.Node, t *types.Type, within bool) {
	if within && t == types.Term || !within && t.IsNone() {
		return
	}
	if t != types.True && t != types.False && within != c.Overlaps(t, types.Nil) {
		c.noteNotNil(n)
	}
	switch n.Kind() {
	case syntax.Var, syntax.CaptureArg:
		if v := c.variableAt(n); n.Kind() == syntax.Var && v != c.seenFrom(n) {
			return
		} else if v != nil && within {
			c.narrow(v, c.Intersect(v.t, t))
		} else if v != nil {
			c.narrow(v, c.Subtract(v.t, t))
		}
	case syntax.Field:
		if c.mayLearn(n) && !c.isAbsentAssign(n) {
			c.learn(n.At(0), types.Having(types.AtomKey(n.At(1).Name()), t), within)
		}
	case syntax.Index:
		c.learnLookup(n.At(0), n.At(1), t, within)
	case syntax.RemoteCall:
		c.learnCall(n, t, within)
	case syntax.Binary:
		if bound := c.boundBy(n); bound != nil {
			c.learn(n.At(0), t, within)
			if rootOf(n.At(1)).Name() != bound.name {
				c.learn(n.At(1), t, within)
			}
		}
	case syntax.Block:
		if n.Len() == 1 {
			c.learn(n.At(0), t, within)
		}
	default:
	}
}

// mayLearn refuses the paths from an unknown value, which may be a module.
func (c *checker) mayLearn(path syntax.Node) bool {
	v := c.variableAt(rootOf(path))
	return v != nil && !v.t.IsDynamic() && c.Overlaps(v.t, accessible)
}

// isAbsentAssign recognises a read that has been reported. A test of it must not hide the rest of the page.
func (c *checker) isAbsentAssign(read syntax.Node) bool {
	v := c.variableAt(read.At(0))
	return v != nil && v.t.Basis().IsGathered() && !c.Select(v.t.Static(), types.AtomKey(read.At(1).Name()).Type()).Present
}

// boundBy returns the variable that `variable = value` has just bound, or nil.
func (c *checker) boundBy(n syntax.Node) *variable {
	if v := c.env.find(n.At(0).Name()); n.IsOp(syntax.OpMatch) && v != nil && v.binding == n.At(0) {
		return v
	}
	return nil
}

// rootOf returns the node from which a path of keys starts.
func rootOf(n syntax.Node) syntax.Node {
	for {
		switch n.Kind() {
		case syntax.Field, syntax.Index, syntax.Block:
			n = n.At(0)
		case syntax.RemoteCall:
			n = n.At(2)
		case syntax.Binary:
			n = n.At(1)
		default:
			return n
		}
	}
}

// maxFailedLookups is how many of those teach anything on one path. Each arm of a long `cond` would copy them all.
const maxFailedLookups = 64

// learnLookup learns from m[key], which is nil where the key is missing.
func (c *checker) learnLookup(m, keyNode syntax.Node, t *types.Type, within bool) {
	if within != c.Overlaps(t, types.Nil) {
		c.noteKey(c.valueAt(m), c.valueAt(keyNode), true)
	}
	key, ok := c.constantKey(keyNode)
	if !ok || !c.mayLearn(m) {
		return
	}
	if !within {
		if !c.Strict && t.HoldsMaps() {
			return
		}
		t = c.Negate(t)
	}
	missing := c.Overlaps(t, types.Nil)
	holder := types.MapOf(types.MapSpec{Fields: []types.Field{{Key: key, Type: t, Optional: missing}}, Rest: types.Term})
	if missing {
		if c.failedLookups++; c.failedLookups > maxFailedLookups {
			return
		}
		c.confine(m, c.UnionAll([]*types.Type{holder, types.AnyList, types.Nil}))
	} else {
		c.confine(m, c.Union(holder, types.AnyCons))
	}
}

func (c *checker) constantKey(n syntax.Node) (types.Key, bool) {
	if constant := c.constant(n); constant != nil {
		return constant.Singleton()
	}
	return 0, false
}

// learnCall learns from Map.get/2 and Map.fetch/2.
func (c *checker) learnCall(n syntax.Node, t *types.Type, within bool) {
	args := n.Arguments()
	if n.Name() != nameGet && n.Name() != nameFetch || args.Len() != 2 || c.target(n).Module != moduleMap {
		return
	}
	if n.Name() == nameGet {
		c.learnLookup(args.At(0), args.At(1), t, within)
		return
	}
	found := types.TupleOf(atomOK, types.Term)
	present := within && !c.Overlaps(t, atomError) || !within && c.Subtype(atomError, t)
	if absent := within && !c.Overlaps(t, found) || !within && c.Subtype(found, t); !present && !absent {
		return
	}
	c.noteKey(c.valueAt(args.At(0)), c.valueAt(args.At(1)), present)
	if key, ok := c.constantKey(args.At(1)); ok && present {
		c.confine(args.At(0), types.Having(key, types.Term))
	} else if ok {
		c.confine(args.At(0), types.Lacking(key))
	}
}

// settle learns that an expression's value is met, having matched a pattern
// that accepts a type.
func (c *checker) settle(n syntax.Node, met, accepts *types.Type) {
	switch n.Kind() {
	case syntax.Missing:
	case syntax.Var, syntax.CaptureArg:
		if v := c.variableAt(n); v != nil && (n.Kind() != syntax.Var || v == c.seenFrom(n)) {
			c.narrow(v, met)
			if accepts == types.True || accepts == types.False {
				c.assumeKept(n, accepts == types.True)
			}
		}
	case syntax.Tuple:
		for i := range n.Len() {
			if element := n.At(i); element.Len() > 0 || element.Kind() == syntax.Var {
				c.settle(element, c.TupleElement(met, i), c.Element(accepts, i))
			}
		}
	default:
		if v := c.boundBy(n); v != nil {
			c.narrow(v, met)
		}
		if accepts == types.True || accepts == types.False {
			c.assume(withoutRefusal(n), accepts == types.True)
		}
		c.confine(n, accepts)
	}
}

// withoutRefusal returns the test in `test || {:error, reason}`, for a value that is known to be a boolean.
func withoutRefusal(n syntax.Node) syntax.Node {
	if (n.IsOp(syntax.OpOrElse) || n.IsOp(syntax.OpOr)) && n.At(1).Kind() == syntax.Tuple {
		return n.At(0)
	}
	return n
}
