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

// A predicate narrows as its body would, were it written in the place of the call.

// maxPredicateDepth bounds predicates within predicates.
const maxPredicateDepth = 3

// quietly runs work that only reads code, which is checked elsewhere.
func (c *checker) quietly(work func()) {
	start, trace := c.here(), c.trace
	c.Muted, c.trace, c.dead = true, nil, false
	c.quietDepth++
	defer func() {
		c.goTo(start)
		c.trace = trace
		c.quietDepth--
	}()
	work()
}

// passing returns the items for which a predicate that is written in place may have a truth.
func (c *checker) passing(predicate syntax.Node, items *types.Type, truth bool) *types.Type {
	if lambdaArity(predicate) != 1 || items.IsNone() || items.IsDynamic() && !c.Strict {
		return items
	}
	if c.Strict && (items.Symbols() != 0 || items.Static() != items) {
		return c.Intersect(items, c.passing(predicate, types.Term, truth))
	}
	kept := items
	c.quietly(func() {
		switch predicate.Kind() {
		case syntax.FunctionRef:
			kept = c.passingFunction(predicate, items, truth)
		case syntax.Capture:
			c.env = &variable{name: captureName(1), binding: predicate, t: items, outer: c.env}
			if c.assume(predicate.At(0), truth); c.dead && c.Strict {
				kept = types.None
			} else {
				kept = c.env.find(captureName(1)).t
			}
		default:
			kept = c.passingArms(armsIn(predicate), []*types.Type{items}, truth)[0]
		}
	})
	if c.Strict {
		return kept
	}
	return alive(kept)
}

func (c *checker) passingFunction(reference syntax.Node, items *types.Type, truth bool) *types.Type {
	target := c.referenced(reference)
	switch kind := typeTests[reference.Name()]; {
	case kind != nil && target.Module == moduleKernel && truth:
		return c.Intersect(items, kind)
	case kind != nil && target.Module == moduleKernel:
		return c.Subtract(items, kind)
	case c.isPredicate(target.Function, 1):
		return c.passingArms(armsOf(target.Function), []*types.Type{items}, truth)[0]
	}
	return items
}

func (c *checker) isPredicate(fn *declare.Function, arity int) bool {
	return c.Strict && fn != nil && fn.Arity == arity && arity > 0 && len(fn.Clauses) > 0 && c.quietDepth <= maxPredicateDepth &&
		c.view.IsPredicate(fn) && c.view.Clauses(fn) == resolve.AllSeen
}

// passingArms returns, for each subject, the values for which some clause may have a truth.
func (c *checker) passingArms(arms []arm, subjects []*types.Type, truth bool) []*types.Type {
	start, remaining := c.here(), kinds.NewRemaining(subjects)
	kept := slices.Repeat([]*types.Type{types.None}, len(subjects))
	for _, a := range arms {
		if a.patterns.Len() != len(subjects) {
			return subjects
		}
		c.goTo(start)
		if a.statement != nil {
			c.place, a.body = place{isElsewhere: true}, a.body.Entry(nameDo)
			c.enter(a.statement)
		}
		head := c.head(a.patterns, a.guard)
		met, reached := c.Meet(remaining, head)
		if remaining = c.Take(remaining, head); reached {
			for i, t := range c.passingArm(a, met, truth) {
				kept[i] = c.Join(kept[i], t)
			}
		}
	}
	return kept
}

// passingArm returns what a clause has matched, with what its variables learn from its body.
func (c *checker) passingArm(a arm, met []*types.Type, truth bool) []*types.Type {
	statements := syntax.Statements(a.body)
	// The body is read and not run, so what it binds would be taken for the parameters.
	if len(statements) != 1 || statements[0].Contains(func(n syntax.Node) bool { return n.IsOp(syntax.OpMatch) }) && c.Strict {
		return met
	}
	c.bindAll(a.patterns, met)
	if answer := c.constant(statements[0]); answer != nil && c.IsEmpty(c.withTruth(answer, truth)) {
		return nil
	}
	bound := c.env
	if c.assume(statements[0], truth); c.dead && c.Strict {
		return nil
	}
	learnt := shaper{checker: c}
	eachNarrowed(c.env, bound, func(_, after *variable) {
		learnt.bounds = append(learnt.bounds, boundOf(after.name, after.t))
	})
	if learnt.bounds == nil {
		return met
	}
	row := learnt.row(a.patterns)
	for i, t := range row {
		if a.patterns.At(i).Kind() != syntax.Var || t == types.Term {
			row[i] = c.Intersect(met[i], t)
		}
	}
	return row
}

func boundOf(name names.Name, t *types.Type) bound { return bound{name, t, t} }

var (
	nameAll     = names.Of("all?")
	nameAny     = names.Of("any?")
	nameIsEmpty = names.Of("empty?")
)

// assumeCall learns, in strict code, from a call of one of the program's predicates, or of the library's.
func (c *checker) assumeCall(n syntax.Node, truth bool) {
	if !c.Strict || n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall {
		return
	}
	switch target, args := c.target(n), n.Arguments(); {
	case target.Module == moduleEnum:
		c.assumeOfList(n, truth)
	case target.Module == moduleKeyword && n.Name() == nameHasKey:
		if key, ok := c.constantKey(args.At(1)); ok {
			c.learn(args.At(0), types.KeywordsLacking(key), !truth)
		}
	case c.isPredicate(target.Function, args.Len()):
		subjects := c.each(args, c.boundAt)
		kept := subjects
		c.quietly(func() { kept = c.passingArms(armsOf(target.Function), subjects, truth) })
		for i, t := range kept {
			if t.Hash() != subjects[i].Hash() {
				c.confine(args.At(i), t)
			}
		}
	}
}

// assumeOfList learns from Enum.all?/2, any?/2 and empty?/1 about an argument that is a list.
func (c *checker) assumeOfList(n syntax.Node, truth bool) {
	args := n.Arguments()
	switch list := args.At(0); {
	case n.Name() == nameIsEmpty && truth:
		c.exclude(list, types.AnyCons)
	case n.Name() == nameIsEmpty, n.Name() == nameAny && truth, n.Name() == nameAll && !truth:
		c.exclude(list, types.EmptyList)
	case args.Len() == 2 && (n.Name() == nameAll || n.Name() == nameAny):
		items := c.Elements(c.boundAt(list))
		if kept := c.passing(args.At(1), items, truth); kept != items {
			c.confine(list, c.Union(types.ListOf(kept), c.Negate(types.AnyList)))
		}
	}
}
