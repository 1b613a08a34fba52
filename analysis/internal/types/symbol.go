package types

import (
	"slices"
	"sync/atomic"

	"mapls/analysis/internal/names"
)

// SymbolFlags tells the sorts of symbol apart.
type SymbolFlags uint8

const (
	// Rigid marks a declared variable, of which only its bound is known.
	Rigid SymbolFlags = 1 << iota
	// Flexible marks a variable that waits for an argument.
	Flexible
)

// Symbol is an unknown set of values within Upper. Hash identifies it.
type Symbol struct {
	Hash, Trace uint64
	Upper       *Type
	Flags       SymbolFlags
	Size        int
	Meaning     any
	// Lower, if set, has values that the symbol surely holds. Such a symbol only
	// constrains what its line is within.
	Lower *Type
	// Base is set if the symbol is an edited type. It may merge with that type,
	// and with other edits of it.
	Base *Type

	asType atomic.Pointer[Type]
}

// Line is the values of a symbol that are within a type.
type Line struct {
	Symbol *Symbol
	Within *Type
}

// SymbolType returns the values of a symbol, which must not change afterwards.
func SymbolType(symbol *Symbol) *Type {
	if t := symbol.asType.Load(); t != nil {
		return t
	}
	both := &struct {
		Type
		line [1]Line
	}{line: [1]Line{{symbol, Term}}}
	both.components, both.static = componentsOf(nil, nil, nil, both.line[:]), None
	symbol.asType.CompareAndSwap(nil, both.summarise())
	return symbol.asType.Load()
}

// family is shared by the symbols that may merge. It is the hash of a type.
func (s *Symbol) family() uint64 {
	if s.Base != nil {
		return s.Base.hash
	}
	return Line{s, Term}.hash()
}

func (l Line) hash() uint64 { return names.Mix(l.Symbol.Hash, l.Within.hash) }

func findLine(lines []Line, symbol *Symbol) int {
	return slices.IndexFunc(lines, func(line Line) bool { return line.Symbol.Hash == symbol.Hash })
}

// Upper replaces the dynamic part and the symbols at the top of t by their bounds.
func (a *Algebra) Upper(t *Type) *Type {
	if t.static == nil {
		return t
	}
	defer a.leave(a.enter())
	result := a.Union(t.static, a.Upper(t.bound()))
	for _, line := range t.lines() {
		result = a.Union(result, a.lineBound(line))
	}
	return result
}

func (a *Algebra) lineBound(line Line) *Type {
	return a.Intersect(a.Upper(line.Symbol.Upper), a.Upper(line.Within))
}

// Substitution replaces symbols by types.
type Substitution struct {
	// Owner is for the callables that the substitution is handed to.
	Owner any
	// Unnamed drops the names of the types that change.
	Unnamed bool

	algebra *Algebra
	value   func(*Symbol) *Type
	results results
}

// NewSubstitution returns the substitution that gives each symbol a value. A
// nil value keeps the symbol.
func (a *Algebra) NewSubstitution(value func(*Symbol) *Type) *Substitution {
	return &Substitution{algebra: a, value: value}
}

// Apply returns t with its symbols replaced, at any depth.
func (s *Substitution) Apply(t *Type) *Type {
	if t.Symbols() == 0 {
		return t
	}
	return s.rebuild(t)
}

// part is Apply inside a shape, where the result may be deferred.
func (s *Substitution) part(t *Type) *Type {
	if t.Symbols() == 0 || t.depth == 0 || t.size < memoPartSize && !t.is(recursive) {
		return s.Apply(t)
	}
	return s.results.compute(t.Fingerprint(), func() *Type { return s.rebuild(t) })
}

func (s *Substitution) rebuild(t *Type) *Type {
	a := s.algebra
	defer a.leave(a.enter())
	t.mustBeFilled()
	result := t.Static()
	if result.Symbols() != 0 {
		var buffer [4]clause
		clauses := buffer[:0]
		for _, c := range t.clauses() {
			if c = s.clause(c); c.shape != nil {
				clauses = append(clauses, c)
			}
		}
		result = staticOf(t.leaves(), clauses[:a.distinct(clauses, 0)])
	}
	if t.dynamic != nil {
		result = a.Union(result, DynamicOf(s.Apply(t.dynamic)))
	}
	joined := a.StartJoin(result)
	for _, line := range t.lines() {
		value := s.value(line.Symbol)
		if value == nil {
			value = SymbolType(line.Symbol)
		}
		joined.Add(a.Intersect(value, s.Apply(line.Within)))
	}
	result = joined.Result()
	if result = orOperand(result, t, t); result != t && !s.Unnamed && t.alias != nil && len(t.alias.Args) > 0 {
		alias := *t.alias
		alias.Args = transformAll(alias.Args, s.part)
		return Named(&alias, result)
	}
	return result
}

func (s *Substitution) clause(c clause) clause {
	result := clause{shape: s.shape(c.shape)}
	if result.shape == nil {
		return result
	}
	for _, n := range c.without {
		// What is unknown excludes nothing for sure.
		if replaced := s.shape(n); replaced != nil && (n.is(holdsDynamic) || !replaced.is(holdsDynamic)) {
			result.without = append(result.without, replaced)
		}
	}
	return result
}

func (s *Substitution) shape(old *shape) *shape {
	switch {
	case old.Symbols() == 0:
		return old
	case old.kind != functionKind:
		s.algebra.spendOn(old)
		return old.transform(s.part)
	}
	arrows := make([]Arrow, len(old.arrows))
	for i, arrow := range old.arrows {
		switch {
		case arrow.Callable == nil:
			arrow = Arrow{Params: transformAll(arrow.Params, s.part), Result: s.part(arrow.Result)}
		case arrow.Callable.Symbols() != 0:
			arrow.Callable = arrow.Callable.Substitute(s)
		}
		arrows[i] = arrow
	}
	return functionShape(arrows...)
}

// Walk visits the symbols in t, and the callables in the parts that hold
// symbols. It does not look into either, and may visit one twice.
func Walk(t *Type, symbol func(*Symbol), callable func(Callable)) {
	w := walker{symbol: symbol, callable: callable}
	w.visit(t)
}

type walker struct {
	symbol   func(*Symbol)
	callable func(Callable)
	arrow    func(Arrow) // may be nil
	seen     set
}

func (w *walker) visit(t *Type) {
	if t.depth == 0 && t.Symbols() == 0 {
		return
	}
	for _, line := range t.lines() {
		w.symbol(line.Symbol)
		w.visitPart(line.Within)
	}
	w.visitPart(t.bound())
	for _, c := range t.clauses() {
		w.visitShape(c.shape)
		for _, n := range c.without {
			w.visitShape(n)
		}
	}
}

func (w *walker) visitPart(t *Type) {
	if t.Symbols() != 0 || t != Term && t.hasKind(functionKind) {
		w.visit(t)
	}
}

func (w *walker) visitShape(s *shape) {
	if s.Symbols() == 0 && s.kind != functionKind || !w.seen.add(s.hash) {
		return
	}
	for _, arrow := range s.arrows {
		if arrow.Callable != nil {
			w.callable(arrow.Callable)
		} else if w.arrow != nil {
			w.arrow(arrow)
		}
	}
	s.eachPart(w.visitPart)
}
