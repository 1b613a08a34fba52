package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// Alves and Ramos unify two kinds of one variable, and fail if no type has both
// (rule iii). Here a new need meets the earlier ones on the same value or on its
// parts, as in `{r.a + 1, r.a <> "x"}`.

// demand is what a need asks of one symbol that is no part of another.
type demand struct {
	root *types.Symbol
	// allowed has every value of the root that may satisfy the need.
	allowed *types.Type
}

// require records a need, unless the earlier ones leave it no value. It reports which.
func (c *Context) require(kind needKind, subject, object *types.Type) bool {
	if !c.Strict || c.Muted || c.frame == nil {
		c.record(kind, subject, object)
		return true
	}
	asked, want := c.asks(kind, subject, object)
	var demands []demand
	for _, line := range asked.Lines() {
		if want == nil || line.Symbol.Flags&types.Flexible == 0 {
			continue
		}
		d := c.demandOn(line, want)
		if left := c.leftFor(line, d.root); !left.IsNone() && !c.Overlaps(left, want) {
			mark := len(c.Problems)
			if c.refuse(kind, subject, object, left); len(c.Problems) > mark {
				c.Problems[mark].Contradicts = true
				return false
			}
		}
		demands = append(demands, d)
	}
	count := len(c.frame.needs)
	if c.record(kind, subject, object); len(c.frame.needs) > count {
		c.frame.needs[count].demands = demands
	}
	return true
}

// asks returns the value that a need is about, and a bound on what satisfies it, or nil.
func (c *Context) asks(kind needKind, subject, object *types.Type) (asked, want *types.Type) {
	switch key, single := object.Singleton(); {
	case kind == needCall:
		call := parts(subject.Lines()[0].Symbol)
		return call[0], types.ArrowOf(slices.Repeat([]*types.Type{types.None}, len(call)-1), types.Term)
	case kind == needFit && object.Symbols() == 0:
		return subject, c.Upper(object)
	case kind == needFit:
		return subject, nil
	case !single:
		return subject, types.Map
	case kind == needNoKey:
		return subject, types.Lacking(key)
	default:
		return subject, types.Having(key, types.Term)
	}
}

// demandOn passes a bound from a part up to the value that holds it.
func (c *Context) demandOn(line types.Line, want *types.Type) demand {
	for {
		if line.Within.Symbols() != 0 {
			want = types.Term
		} else {
			want = c.Union(want, c.Negate(c.Upper(line.Within)))
		}
		op, whole, ok := projection(line.Symbol)
		if !ok {
			return demand{line.Symbol, want}
		}
		line, want = whole, c.yielding(op, want)
	}
}

// leftFor returns the values of a line that the needs so far allow here. It is
// None if there are no such needs, or if they rule the place out.
func (c *Context) leftFor(line types.Line, root *types.Symbol) *types.Type {
	var allowed *types.Type
	for _, n := range c.frame.needs {
		for _, d := range n.demands {
			if d.root.Hash != root.Hash || !c.given.implies(n.given) {
				continue
			}
			if allowed == nil {
				allowed = c.Upper(root.Upper)
			}
			// A bound that is too large loses no argument, and stays cheap.
			if allowed.Size() < maxDemandSize && d.allowed.Size() < maxDemandSize {
				allowed = c.Intersect(allowed, d.allowed)
			}
		}
	}
	if allowed == nil {
		return types.None
	}
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		if symbol.Hash == root.Hash {
			return allowed
		}
		return nil
	}
	if left := c.Upper(b.apply(c.lineType(line))); !c.IsEmpty(left) {
		return left
	}
	return types.None
}

// maxDemandSize is the size past which a need is compared with no other.
const maxDemandSize = 200

// refuse checks a need against the values that are left, none of which satisfies it.
func (c *Context) refuse(kind needKind, subject, object, left *types.Type) {
	switch kind {
	case needKey, needDotted:
		c.requireKey(kind, left, c.Upper(object))
	case needNoKey:
		c.RequireNoKey(left, c.Upper(object))
	case needCall:
		c.failCall(left, len(parts(subject.Lines()[0].Symbol))-1)
	case needFit:
		c.fail(c.explain(left, object))
	}
}
