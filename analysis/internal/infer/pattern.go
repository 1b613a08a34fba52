package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// shaper turns patterns into the types of the values that may match them.
type shaper struct {
	*checker
	// bounds are what a guard says of the variables.
	bounds []bound
	// sure selects what surely passes the guard over what may.
	sure bool
	// inexact says that some value of the type may still fail to match.
	inexact bool
	seen    []names.Name
}

// head describes the patterns and the guard of a clause.
func (c *checker) head(patterns syntax.Nodes, guard syntax.Node) kinds.Head {
	if guard.Kind() == syntax.Missing {
		s := shaper{checker: c}
		row := s.row(patterns)
		if s.inexact {
			return kinds.Head{Accepts: row}
		}
		return kinds.Head{Accepts: row, Sure: [][]*types.Type{row}}
	}
	// The guard's variables hide any outer ones of the same names.
	env, trace := c.env, c.trace
	c.trace = nil
	for pattern := range patterns.Values() {
		c.forget(pattern)
	}
	ways := c.ways(guard, true)
	c.env, c.trace = env, trace
	head := kinds.Head{Accepts: slices.Repeat([]*types.Type{types.None}, patterns.Len())}
	for _, way := range ways {
		s := shaper{checker: c, bounds: way.bounds}
		row := s.row(patterns)
		for i, t := range row {
			head.Accepts[i] = c.Union(head.Accepts[i], t)
		}
		if way.inexact || s.inexact || slices.ContainsFunc(way.bounds, func(b bound) bool { return !slices.Contains(s.seen, b.name) }) {
			continue
		}
		if slices.ContainsFunc(way.bounds, func(b bound) bool { return b.possible != b.certain }) {
			row = (&shaper{checker: c, bounds: way.bounds, sure: true}).row(patterns)
		}
		if !slices.ContainsFunc(row, (*types.Type).IsNone) {
			head.Sure = append(head.Sure, row)
		}
	}
	return head
}

func (s *shaper) row(patterns syntax.Nodes) []*types.Type {
	row := make([]*types.Type, patterns.Len())
	for i := range row {
		row[i] = s.shape(patterns.At(i))
	}
	return row
}

func (s *shaper) shape(p syntax.Node) *types.Type {
	switch p.Kind() {
	case syntax.Var:
		return s.variable(p)
	case syntax.Tuple:
		return types.TupleOf(s.row(p.Children())...)
	case syntax.List:
		row := s.row(p.Children())
		if p.Has(syntax.HasTail) && len(row) > 0 {
			return prepend(row[:len(row)-1], row[len(row)-1])
		}
		return prepend(row, types.EmptyList)
	case syntax.Map:
		return s.mapShape(p, nil)
	case syntax.Struct:
		return s.mapShape(p.At(1), s.Intersect(s.shape(p.At(0)), types.Atom))
	case syntax.Binary:
		return s.operator(p)
	case syntax.Bits:
		return s.bitstring(p)
	case syntax.Unary:
		if p.Op() == syntax.OpPin {
			if t := s.constant(p.At(0)); t != nil {
				return t
			}
			if s.Strict {
				s.inexact = true
				return s.pinned(p.At(0))
			}
		}
	default:
		if t := s.constant(p); t != nil {
			return t
		}
	}
	return s.some(p)
}

// pinned bounds what equals a variable, by a type without parts.
func (s *shaper) pinned(variable syntax.Node) *types.Type {
	if t := s.boundAt(variable); t.Depth() == 0 {
		return t
	}
	return types.Term
}

// some returns a bound for a pattern that matches only some of its kind.
func (s *shaper) some(p syntax.Node) *types.Type {
	s.inexact = true
	switch p.Kind() {
	case syntax.Float:
		return types.Float
	case syntax.String:
		return types.Binary
	case syntax.Charlist:
		return charlist
	default:
		return types.Term
	}
}

func (s *shaper) variable(p syntax.Node) *types.Type {
	name := p.Name()
	switch name {
	case nameWildcard:
		return types.Term
	case nameSelf:
		if t := s.constant(p); t != nil {
			return t
		}
		return s.some(p)
	}
	s.inexact = s.inexact || slices.Contains(s.seen, name)
	s.seen = append(s.seen, name)
	for _, b := range s.bounds {
		if b.name == name && s.sure {
			return b.certain
		} else if b.name == name {
			return b.possible
		}
	}
	return types.Term
}

func (s *shaper) operator(p syntax.Node) *types.Type {
	switch p.Op() {
	case syntax.OpMatch:
		return s.Intersect(s.shape(p.At(0)), s.shape(p.At(1)))
	case syntax.OpDefault:
		return s.shape(p.At(0))
	case syntax.OpConcat:
		s.inexact = s.constant(p.At(0)) == nil || s.constant(p.At(0)).Hash() != emptyString.Hash() || !s.takesAnything(p.At(1)) || s.inexact
		return types.Binary
	default:
		return s.some(p)
	}
}

// mapShape is the open map of a pattern's keys; tag is nil unless it is a struct's.
func (s *shaper) mapShape(p syntax.Node, tag *types.Type) *types.Type {
	if p.Len() == 0 && tag == nil {
		return types.Map
	}
	fields := make([]types.Field, 0, p.Len()+1)
	if tag != nil {
		fields = append(fields, types.Field{Key: types.StructKey, Type: tag})
	}
	for pair := range p.Children().Values() {
		key := s.patternKey(pair.At(0))
		single, ok := key.Singleton()
		value := s.shape(pair.At(1))
		if pair.Kind() != syntax.Pair || !ok || slices.ContainsFunc(fields, func(f types.Field) bool { return f.Key == single }) {
			s.inexact = true
			continue
		}
		fields = append(fields, types.Field{Key: single, Type: value, Origins: key.Origins()})
	}
	return types.MapOf(types.MapSpec{Fields: fields, Rest: types.Term})
}

func (c *checker) patternKey(n syntax.Node) *types.Type {
	if _, ok := keyOf(n); ok {
		return c.spelt(n)
	}
	if n.Kind() == syntax.Unary && n.Op() == syntax.OpPin {
		if v := c.env.find(n.At(0).Name()); v != nil {
			c.traceBinding(n.At(0), v.binding)
			return v.t
		}
	} else if t := c.constant(n); t != nil {
		return t
	}
	return types.Dynamic
}
