package types

import "pgregory.net/rapid"

// DrawWritable draws a type that an annotation can spell.
func DrawWritable(t *rapid.T) *Type {
	g := newGenerator(t)
	for {
		drawn := g.anyType(2).t
		if g.pick(4) == 0 {
			drawn = oneOf(g, g.Union, g.Difference)(ArrowOf([]*Type{g.leafType().t}, drawn), ArrowOf([]*Type{Atom}, g.leafType().t))
		}
		if !drawn.is(recursive) {
			return drawn
		}
	}
}
