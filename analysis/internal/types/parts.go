package types

// MapParts returns a map, tuple or list type with each of its parts changed. It
// returns nil if t is anything but one of those, or if it holds itself.
func (t *Type) MapParts(change func(*Type) *Type) *Type {
	for _, k := range [...]kind{mapKind, tupleKind, consKind} {
		if s := t.soleShape(k); s != nil && (s.uniform || !t.is(recursive)) {
			return s.transform(change).asType()
		}
	}
	return nil
}

// Arrows returns the arrows of t if it is one intersection of them, and else nil.
func (t *Type) Arrows() []Arrow {
	if s := t.soleShape(functionKind); s != nil {
		return s.arrows
	}
	return nil
}

// ParametersIn returns the parameters of the arrows in t, at any depth, where
// they may hold symbols. A callable stands for its own.
func ParametersIn(t *Type) (all []*Type) {
	w := walker{symbol: func(*Symbol) {}, callable: func(callable Callable) { all = append(all, Closure(callable)) }}
	w.arrow = func(arrow Arrow) { all = append(all, arrow.Params...) }
	w.visit(t)
	return all
}
