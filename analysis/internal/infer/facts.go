package infer

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A type describes one value. What a condition shows of two at once, such as that this
// map has that key, is kept as a fact. Values never change, so a fact holds from there on.

// value is a valuePath that can be compared. The zero value names nothing.
type value struct {
	binding syntax.Node
	path    uint64
}

type relation uint8

const (
	hasKey relation = iota
	lacksKey
	atLeast
	greaterThan
)

// fact is an entry of a list that is never changed.
type fact struct {
	relation    relation
	left, right value
	outer       *fact
}

// valueAt returns the name of the value that an expression reads.
func (c *checker) valueAt(n syntax.Node) value {
	if !c.Strict {
		return value{}
	}
	for n.Kind() == syntax.Block && n.Len() == 1 {
		n = n.At(0)
	}
	if root := rootOf(n); c.visibleAt(root) != c.variableAt(root) {
		return value{}
	}
	p := c.pathOf(c.env, n)
	if p.root == nil || p.root.binding.Kind() == syntax.Missing {
		return value{}
	}
	named := value{binding: p.root.binding}
	if named.binding.Kind() == syntax.Capture {
		named.path = uint64(p.root.name)
	}
	for _, key := range p.keys {
		named.path = names.Mix(named.path, uint64(key))
	}
	return named
}

// visibleAt is variableAt, but does not see what a sibling operand has bound.
func (c *checker) visibleAt(n syntax.Node) *variable {
	if n.Kind() == syntax.Var {
		return c.seenFrom(n)
	}
	return c.variableAt(n)
}

// boundAt returns a bound on a constant, a variable or a path of fields, and term for anything else.
func (c *checker) boundAt(n syntax.Node) *types.Type {
	t := c.constant(n)
	switch v := c.visibleAt(n); {
	case v != nil:
		t = c.Upper(v.t)
	case n.Kind() == syntax.Field:
		t = c.Upper(c.Select(c.boundAt(n.At(0)), atom(n.At(1).Name())).Value)
	}
	if t == nil || t.IsNone() || t.Symbols() != 0 {
		return types.Term
	}
	return t
}

func (c *checker) note(r relation, left, right value) {
	if left != (value{}) && right != (value{}) {
		c.facts = &fact{r, left, right, c.facts}
	}
}

func (c *checker) knows(r relation, left, right value) bool {
	for f := c.facts; f != nil; f = f.outer {
		if f.relation == r && f.left == left && f.right == right {
			return true
		}
	}
	return false
}
