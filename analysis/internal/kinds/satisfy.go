package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Alves and Ramos unify two kinds of one variable, and fail if no type has both
// (rule iii). Here a new need meets the earlier ones on the same value or on its
// parts, as in `{r.a + 1, r.a <> "x"}`.

// demand is what a need asks of one symbol.
type demand struct {
	line types.Line
	// want has every value that may satisfy the need.
	want *types.Type
	// path names a symbol that is no part of another, and the parts that lead from it to the line's.
	path []uint64
	// shallow says that nothing is asked of the line's own parts.
	shallow bool
}

const (
	// maxDemandDepth is how deep in a value needs are compared.
	maxDemandDepth = 8
	// maxRivals is how many earlier needs a new one is compared with, from the latest back.
	maxRivals = 8
	// maxDemandSize is the size past which a need is compared with no other.
	maxDemandSize = 200
)

// require records a need, unless the earlier ones leave it no value. It reports which.
func (c *Context) require(kind needKind, subject, object *types.Type) bool {
	if !c.Strict || c.Muted || c.frame == nil {
		c.record(kind, subject, object)
		return true
	}
	asked, want := c.asks(kind, subject, object)
	var demands []demand
	for _, line := range asked.Lines() {
		d := demand{line, want, pathTo(line.Symbol), kind != needFit || want == types.Map}
		if want == nil || want.Size() > maxDemandSize || d.path == nil || line.Symbol.Flags&types.Flexible == 0 {
			continue
		}
		if left := c.leftFor(d); !left.IsNone() && !c.Overlaps(left, want) {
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

// pathTo returns nil for a part that is too deep.
func pathTo(symbol *types.Symbol) (path []uint64) {
	for range maxDemandDepth {
		op, whole, ok := projection(symbol)
		if !ok {
			path = append(path, symbol.Hash)
			slices.Reverse(path)
			return path
		}
		step := uint64(names.Hash(op.rule.Name))
		if len(op.args) > 1 {
			step = names.Mix(step, op.args[1].Hash())
		}
		symbol, path = whole.Symbol, append(path, step)
	}
	return nil
}

// rivals reports whether two demands are on one value, or one on a part of what the other is on.
func (d demand) rivals(other demand) bool {
	if len(d.path) > len(other.path) {
		d, other = other, d
	}
	return slices.Equal(d.path, other.path[:len(d.path)]) && (!d.shallow || len(d.path) == len(other.path))
}

// atRoot passes a demand up to the value that holds its line, and returns that value's symbol too.
func (c *Context) atRoot(d demand) (allowed *types.Type, root *types.Symbol) {
	for line, want := d.line, d.want; ; {
		if line.Within.Symbols() != 0 {
			want = types.Term
		} else {
			want = c.Union(want, c.Negate(c.Upper(line.Within)))
		}
		op, whole, ok := projection(line.Symbol)
		if !ok {
			return want, line.Symbol
		}
		line, want = whole, c.yielding(op, want)
	}
}

// rivalsOf returns the earlier demands that hold here, and that may contradict one.
func (c *Context) rivalsOf(d demand) (rivals []demand) {
	for _, n := range slices.Backward(c.frame.needs) {
		for _, earlier := range n.demands {
			if len(rivals) < maxRivals && d.rivals(earlier) && c.holdsHere(n.given) &&
				(len(d.path) != len(earlier.path) || !c.Subtype(earlier.want, d.want)) {
				rivals = append(rivals, earlier)
			}
		}
	}
	return rivals
}

// leftFor returns the values of a demand's line that the earlier ones allow here. It is
// None if there are none, or if they rule the place out.
func (c *Context) leftFor(d demand) *types.Type {
	var root *types.Symbol
	allowed := types.Term
	for _, rival := range c.rivalsOf(d) {
		var own *types.Type
		if own, root = c.atRoot(rival); allowed.Size() < maxDemandSize {
			allowed = c.Intersect(allowed, own)
		}
	}
	if root == nil {
		return types.None
	}
	b := c.bind(nil, nil, nil)
	b.other = func(symbol *types.Symbol) *types.Type {
		if symbol.Hash == root.Hash {
			return c.Intersect(allowed, c.Upper(root.Upper))
		}
		if _, _, isPart := projection(symbol); !isPart {
			return types.SymbolType(symbol)
		}
		return nil
	}
	if left := c.Upper(b.apply(c.lineType(d.line))); !c.IsEmpty(left) {
		return left
	}
	return types.None
}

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
