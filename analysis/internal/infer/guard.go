package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// way is one way for a guard to give an answer: a conjunction of bounds.
type way struct {
	bounds []bound
	// inexact says that the bounds alone do not decide the answer.
	inexact bool
}

// bound says which values of a variable may, and which surely do, go a way.
type bound struct {
	name              names.Name
	possible, certain *types.Type
}

const (
	// maxWays is the size past which a guard is not understood.
	maxWays = 16
	// maxGuardDepth bounds defguards within defguards.
	maxGuardDepth = 8
)

var unknownWay = []way{{inexact: true}}

// ways returns a guard in disjunctive normal form. A guard that raises gives
// neither answer.
func (c *checker) ways(n syntax.Node, truth bool) []way { return c.waysAt(n, truth, 0) }

func (c *checker) waysAt(n syntax.Node, truth bool, depth int) []way {
	c.Spend(1)
	switch {
	case n.Kind() == syntax.Block && n.Len() == 1:
		return c.waysAt(n.At(0), truth, depth)
	case c.isOwnOperator(n):
		return unknownWay
	case n.Kind() == syntax.Unary && n.Op() == syntax.OpNot:
		return c.waysAt(n.At(0), !truth, depth)
	case n.IsOp(syntax.OpWhen):
		return c.eitherWay(c.waysAt(n.At(0), truth, depth), c.waysAt(n.At(1), truth, depth))
	case n.IsOp(syntax.OpAnd), n.IsOp(syntax.OpOr):
		left, right := c.waysAt(n.At(0), truth, depth), c.waysAt(n.At(1), truth, depth)
		if n.IsOp(syntax.OpAnd) == truth {
			return c.bothWays(left, right)
		}
		if c.Strict || readsKey(n.At(0)) {
			// The right side counts only where the left one does not raise.
			right = c.bothWays(c.waysAt(n.At(0), !truth, depth), right)
		}
		return c.eitherWay(left, right)
	}
	if t, ok := c.asTest(n); ok {
		return c.testWays(t, truth)
	}
	if guard := c.customGuard(n); guard != nil && depth < maxGuardDepth {
		return c.expandGuard(guard, n.Arguments(), truth, depth+1)
	}
	if n.Kind() == syntax.Atom && atom(n.Name()) == types.True && truth {
		return []way{{}}
	}
	answer := types.False
	if truth {
		answer = types.True
	}
	return c.testWays(exactTest(n, answer), true)
}

func (c *checker) testWays(t test, truth bool) []way {
	possible, certain := t.possible, t.certain
	if truth == t.negated {
		possible, certain = c.Subtract(t.domain, t.certain), types.None
		if c.Strict || !t.possible.HoldsMaps() {
			certain = c.Difference(t.domain, t.possible)
		}
	}
	return pathWays(t.subject, possible, certain)
}

// pathWays turns a bound on `variable.a.b` into one on the variable.
func pathWays(subject syntax.Node, possible, certain *types.Type) []way {
	for ; subject.Kind() == syntax.Field; subject = subject.At(0) {
		key, same := types.AtomKey(subject.At(1).Name()), possible == certain
		if possible = types.Having(key, possible); same {
			certain = possible
		} else {
			certain = types.Having(key, certain)
		}
	}
	if subject.Kind() != syntax.Var {
		return unknownWay
	}
	return []way{{bounds: []bound{{subject.Name(), possible, certain}}}}
}

func (c *checker) bothWays(left, right []way) []way {
	if len(left)*len(right) > maxWays {
		return unknownWay
	}
	all := make([]way, 0, len(left)*len(right))
	for _, a := range left {
		for _, b := range right {
			both := way{slices.Clone(a.bounds), a.inexact || b.inexact}
			for _, next := range b.bounds {
				if i := slices.IndexFunc(both.bounds, func(b bound) bool { return b.name == next.name }); i >= 0 {
					both.bounds[i] = combine(both.bounds[i], next, c.Intersect)
				} else {
					both.bounds = append(both.bounds, next)
				}
			}
			all = append(all, both)
		}
	}
	return all
}

func (c *checker) eitherWay(left, right []way) []way {
	if len(left) == 1 && len(right) == 1 {
		a, b := left[0], right[0]
		if len(a.bounds) == 1 && len(b.bounds) == 1 && a.bounds[0].name == b.bounds[0].name && a.inexact == b.inexact {
			return []way{{[]bound{combine(a.bounds[0], b.bounds[0], c.Union)}, a.inexact}}
		}
	}
	if len(left)+len(right) > maxWays {
		return unknownWay
	}
	return slices.Concat(left, right)
}

func combine(a, b bound, connective func(a, b *types.Type) *types.Type) bound {
	possible := connective(a.possible, b.possible)
	if a.possible == a.certain && b.possible == b.certain {
		return bound{a.name, possible, possible}
	}
	return bound{a.name, possible, connective(a.certain, b.certain)}
}

// customGuard returns the defguard that a call reaches, or nil.
func (c *checker) customGuard(n syntax.Node) *declare.Clause {
	if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall {
		return nil
	}
	if fn := c.target(n).Function; fn != nil && fn.Kind == declare.Guard && len(fn.Clauses) == 1 && !fn.Partial {
		return fn.Clauses[0]
	}
	return nil
}

// expandGuard states what a defguard says of its parameters in terms of the arguments.
func (c *checker) expandGuard(guard *declare.Clause, args syntax.Nodes, truth bool, depth int) []way {
	start := c.place
	c.place = place{}
	c.enter(guard.Statement)
	inner := c.waysAt(guard.Guard, truth, depth)
	c.place = start
	var all []way
	for _, w := range inner {
		outer := []way{{inexact: w.inexact}}
		for _, b := range w.bounds {
			var argument syntax.Node
			for i := range guard.Params.Len() {
				if guard.Params.At(i).Name() == b.name {
					argument = args.At(i)
				}
			}
			outer = c.bothWays(outer, pathWays(argument, b.possible, b.certain))
		}
		all = append(all, outer...)
	}
	return all
}
