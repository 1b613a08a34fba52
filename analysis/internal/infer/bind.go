package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// binder gives the variables of patterns their types.
type binder struct {
	*checker
	// outer is the environment that pins refer to.
	outer *variable
}

// bindAll matches patterns against values that are known to fit them.
func (c *checker) bindAll(patterns syntax.Nodes, values []*types.Type) {
	b := binder{c, c.env}
	for i, t := range values {
		b.bind(patterns.At(i), t)
	}
}

func (c *checker) bind(p syntax.Node, t *types.Type) { binder{c, c.env}.bind(p, t) }

// forget makes a pattern's variables dynamic.
func (c *checker) forget(p syntax.Node) {
	muted := c.Muted
	c.Muted = true
	c.bind(p, types.Dynamic)
	c.Muted = muted
}

func (b binder) bind(p syntax.Node, t *types.Type) {
	t = alive(t)
	switch p.Kind() {
	case syntax.Var:
		b.variable(p, t)
	case syntax.Tuple:
		for i := range p.Len() {
			if element := p.At(i); !isInert(element) {
				b.bind(element, b.TupleElement(t, i))
			}
		}
	case syntax.List:
		b.list(p, t)
	case syntax.Map:
		b.entries(p, t)
	case syntax.Struct:
		b.structure(p, t)
	case syntax.Binary:
		b.operator(p, t)
	case syntax.Bits:
		b.segments(p)
	case syntax.Unary:
		if v := b.outer.find(p.At(0).Name()); v != nil && p.Op() == syntax.OpPin {
			b.traceBinding(p.At(0), v.binding)
			b.traceType(p.At(0), v.t)
		}
	case syntax.Call, syntax.RemoteCall, syntax.Unknown, syntax.Pair:
		// A macro may bind any variable that it is given.
		for child := range p.Children().Values() {
			b.bind(child, types.Dynamic)
		}
	default:
	}
}

// isInert recognises the patterns that need no value.
func isInert(p syntax.Node) bool {
	return p.Len() == 0 && p.Kind() != syntax.Map && (p.Kind() != syntax.Var || p.Name() == nameWildcard)
}

func (b binder) variable(p syntax.Node, t *types.Type) {
	if p.Name() == nameWildcard || p.Name() == nameSelf {
		return
	}
	for v := b.env; b.trace != nil && v != b.outer && v != nil; v = v.outer {
		if v.name == p.Name() {
			b.traceBinding(p, v.binding)
			b.traceType(p, t)
			b.env = &variable{name: v.name, binding: v.binding, t: b.concrete(t), outer: b.env}
			return
		}
	}
	b.define(p, t)
}

func (b binder) list(p syntax.Node, t *types.Type) {
	for i := range p.Len() {
		switch element := p.At(i); {
		case i == p.Len()-1 && p.Has(syntax.HasTail):
			b.bind(element, t)
			return
		case !isInert(element):
			b.bind(element, b.ListHead(t))
		}
		if i < p.Len()-1 {
			t = alive(b.ListTail(t))
		}
	}
}

func (b binder) entries(p syntax.Node, t *types.Type) {
	b.tracePattern(p, t)
	for pair := range p.Children().Values() {
		if pair.Kind() != syntax.Pair {
			b.bind(pair, types.Dynamic)
			continue
		}
		if t.IsDynamic() && b.trace == nil {
			b.bind(pair.At(1), t)
			continue
		}
		env := b.env
		b.env = b.outer
		key := b.patternKey(pair.At(0))
		b.env = env
		b.traceRead(pair.At(0), t, key)
		if !isInert(pair.At(1)) {
			b.bind(pair.At(1), b.besideTag(p, t, b.orWritten(t, key, b.Field(t, key))))
		}
	}
}

func (b binder) structure(p syntax.Node, t *types.Type) {
	module := b.view.Expand(b.scope, p.At(0))
	if module == 0 {
		b.bind(p.At(0), b.Field(t, types.StructKey.Type()))
	} else if definition := b.view.Struct(module); definition != nil && definition.Type.Record() != nil {
		for pair := range p.At(1).Children().Values() {
			if key, ok := keyOf(pair.At(0)); ok {
				if _, named := definition.Type.Record().Field(key); !named {
					b.requireField(pair.At(0), definition, b.spelt(pair.At(0)))
				}
				b.noteOutsider(definition.Type, key, pair.At(1))
			}
		}
		if t.IsDynamic() && !b.Strict {
			t = definition.Type
		}
	}
	b.entries(p.At(1), b.concrete(t))
}

func (b binder) operator(p syntax.Node, t *types.Type) {
	switch p.Op() {
	case syntax.OpMatch:
		if t.IsDynamic() && !b.Strict && !b.Muted {
			// The clause is dead by the types, yet its patterns still say what it takes.
			t = alive(types.DynamicOf((&shaper{checker: b.checker}).shape(p)))
		}
		b.bind(p.At(0), t)
		b.bind(p.At(1), t)
	case syntax.OpDefault, syntax.OpWhen:
		b.bind(p.At(0), t)
	case syntax.OpConcat:
		b.bind(p.At(0), types.Binary)
		b.bind(p.At(1), types.Binary)
	default:
		b.bind(p.At(0), types.Dynamic)
		b.bind(p.At(1), types.Dynamic)
	}
}

type assignment struct{ pattern, source syntax.Node }

// destructure checks `pattern = source`, whose value is t.
func (c *checker) destructure(pattern, source syntax.Node, t *types.Type) *types.Type {
	c.matched = assignment{pattern, source}
	defer func() { c.matched = assignment{} }()
	if pattern.Kind() == syntax.Var || t.IsNone() {
		c.bindWithKeys(pattern, source, t)
		return t
	}
	s := shaper{checker: c}
	accepts := s.shape(pattern)
	if !c.demand(pattern, t) || !c.requireMatch(pattern, t, accepts, s.inexact) {
		c.forget(pattern)
		return types.Dynamic
	}
	c.imply(t, accepts)
	met := c.Intersect(t, accepts)
	if c.IsEmpty(met) {
		// The code counts on the match, so the pattern says more than the type.
		met = alive(types.DynamicOf(accepts))
		if !c.Strict {
			c.reportUnmatched(pattern, t, accepts)
			c.settle(source, met, accepts)
		}
	} else if !kinds.Undecided(t) || !c.Strict && pattern.Kind() != syntax.Map {
		c.settle(source, met, accepts)
	}
	c.bind(pattern, met)
	return met
}

// requireMatch checks that strict code cannot raise MatchError.
func (c *checker) requireMatch(pattern syntax.Node, t, accepts *types.Type, inexact bool) bool {
	if !c.Strict || c.isAllowedToFail(t, accepts) {
		return true
	}
	head := kinds.Head{Accepts: []*types.Type{accepts}}
	if !inexact {
		head.Sure = [][]*types.Type{head.Accepts}
	}
	return c.requireExhaustive(pattern, []*types.Type{t}, []kinds.Head{head})
}

// isAllowedToFail recognises an assertive match, as in `{:ok, text} = File.read(path)`, where the project allows those.
func (c *checker) isAllowedToFail(t, accepts *types.Type) bool {
	return c.statement.File.AssertiveMatches && c.Overlaps(t, accepts)
}

// demand checks the keys that a pattern in a match selects.
func (c *checker) demand(p syntax.Node, t *types.Type) bool {
	if t.IsDynamic() || t.IsNone() {
		return true
	}
	switch p.Kind() {
	case syntax.Map:
		return c.demandKeys(p, t)
	case syntax.Binary:
		return !p.IsOp(syntax.OpMatch) || c.demand(p.At(0), t) && c.demand(p.At(1), t)
	case syntax.Tuple:
		tags := anything(p.Len())
		if tag := p.At(0); tag.Kind() == syntax.Atom {
			tags[0] = atom(tag.Name())
		}
		for i := range p.Len() {
			if element := p.At(i); element.Len() > 0 && !c.demand(element, c.TupleElement(c.Intersect(t, types.TupleOf(tags...)), i)) {
				return false
			}
		}
	default:
	}
	return true
}

func (c *checker) demandKeys(p syntax.Node, t *types.Type) bool {
	for pair := range p.Children().Values() {
		if pair.Kind() != syntax.Pair {
			continue
		}
		key, mark := c.patternKey(pair.At(0)), len(c.Problems)
		ok := c.RequireKey(t, key)
		// In gradual code a match is how an author picks a member of a union.
		if !c.Strict && len(c.Problems) > mark && !c.Problems[mark].Certain && (t.Record() == nil || c.Problems[mark].Code == report.MaybeNil) {
			c.Problems, ok = c.Problems[:mark], true
		}
		c.reportFrom(mark, site{whole: p, key: pair.At(0)})
		if !ok {
			c.traceRead(pair.At(0), t, key)
			return false
		}
		if pair.At(1).Len() > 0 && !c.demand(pair.At(1), c.Field(t, key)) {
			return false
		}
	}
	return true
}
