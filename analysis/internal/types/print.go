package types

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/names"
)

// Printer spells types as annotations that parse back to the same type, unless
// they are cut, which shows as "…".
type Printer struct {
	Algebra *Algebra
	// Module is the module whose type names need no prefix.
	Module names.Name
	// Vocabulary, if set, has more names to use.
	Vocabulary Vocabulary
	// Width wraps lines, of which the first starts at Column. Limit is the length
	// to which the text is abridged. Zero means never.
	Width, Column, Limit int
	// Exact keeps literal integers and strings, which otherwise show as their kinds.
	Exact bool
	// Informal is for a text that is only read. It puts what is known before dynamic,
	// and shows a map of which nothing is known as `map`, as a typespec writes it.
	Informal bool
	// Loose merges the members of a union that are alike, so it prints a wider type.
	Loose bool
	// Symbol and Callable spell what this package cannot. Blend merges symbols for Loose.
	Symbol   func(*Symbol) Formula
	Callable func(Callable) Signature
	Blend    func([]Line) []Line
	// Dictionary spells the members of a line whose symbol has a lower bound.
	Dictionary func(Line) []Dictionary
}

const (
	cutMark = "…"
	// maxPrinted cuts the text of types whose shared parts would never end.
	maxPrinted = 1 << 20
	// maxAbridged is how much is printed of a text that is to be abridged.
	maxAbridged = 1 << 15
)

// printing is the state of one Print.
type printing struct {
	Printer
	outermost *Type
	room      int
	// levels counts the maps that may still open, one inside another.
	levels int
	// inferred says that this is part of a callable's signature.
	inferred bool
	// isCut says that something was left out.
	isCut bool
	// open are the recursive types that are being printed.
	open []uint64
}

// Print returns the text of a type.
func (p Printer) Print(t *Type) string {
	if p.Limit == 0 {
		d, _ := p.build(t, maxPrinted, unbounded)
		return p.write(d, false)
	}
	const slack = 16 // for what the abridgement will drop
	d, _ := p.build(t, slack*p.Limit, abridgements[1].depth)
	return p.write(d.shortened(func(d *doc) bool { return d.width <= p.Limit }), false)
}

// PrintWithin returns the whole text of a type if that takes no more lines.
func (p Printer) PrintWithin(t *Type, lines int) (text string, fits bool) {
	d, isCut := p.build(t, 4*lines*p.Width, unbounded)
	if isCut {
		return "", false
	}
	return p.within(d, lines)
}

// PrintAbridged returns as much of a type as fits in the lines.
func (p Printer) PrintAbridged(t *Type, lines int) string {
	d, _ := p.build(t, maxAbridged, abridgements[0].depth)
	d = d.shortened(func(d *doc) bool {
		_, fits := p.within(d, lines)
		return fits
	})
	if text, fits := p.within(d, lines); fits {
		return text
	}
	return p.write(d, true)
}

func (p Printer) within(d *doc, lines int) (text string, fits bool) {
	for _, dense := range []bool{false, true} {
		if d.width > 2*lines*p.Width {
			break
		}
		if text = p.write(d, dense); strings.Count(text, "\n") < lines {
			return text, true
		}
	}
	return "", false
}

func (p Printer) build(t *Type, room, levels int) (d *doc, isCut bool) {
	state := printing{Printer: p, outermost: t, room: room, levels: levels}
	if p.Algebra == nil {
		state.Algebra = NewAlgebra(maxSize)
	}
	return state.print(t), state.isCut
}

func (p Printer) write(d *doc, dense bool) string {
	w := layout{width: p.Width, column: p.Column, dense: dense}
	w.write(d, 0)
	return w.String()
}

// isCasual says to print a pattern's type as its author thinks of it: a list is proper, and a struct has its fields.
func (p *printing) isCasual() bool { return p.Loose || p.Informal && p.inferred }

func (p *printing) cut() *doc {
	p.isCut = true
	return word(cutMark)
}

func (p *printing) word(text string) *doc {
	p.room -= len(text) + 2
	return word(text)
}

// each prints count items, or as many as there is room for.
func (p *printing) each(count int, item func(i int) *doc) []*doc {
	var items []*doc
	for i := range count {
		if p.room <= 0 {
			return append(items, p.cut())
		}
		items = append(items, item(i))
	}
	return items
}

func (p *printing) all(all []*Type) []*doc {
	return p.each(len(all), func(i int) *doc { return p.print(all[i]) })
}

// exactly prints where a wider type would say something false.
func (p *printing) exactly(build func() *doc) *doc {
	defer func(exact bool) { p.Exact = exact }(p.Exact)
	p.Exact = true
	return build()
}

func (p *printing) print(t *Type) *doc {
	defer p.Algebra.leave(p.Algebra.enter())
	switch {
	case p.room <= 0 || t.is(pending):
		return p.cut()
	case t.alias != nil:
		return p.alias(t.alias)
	case t == Term:
		return p.word("term")
	case t.IsNone():
		return p.word("none")
	case t.is(recursive):
		// A recursive type that has lost its name cannot be written.
		if slices.Contains(p.open, t.hash) {
			return p.word(cutMark)
		}
		p.open = append(p.open, t.hash)
		defer func() { p.open = p.open[:len(p.open)-1] }()
	}
	if p.Loose {
		t = p.Algebra.withoutBound(t)
	}
	lines := t.lines()
	if p.Loose && p.Blend != nil {
		lines = p.Blend(lines)
	}
	members := p.each(len(lines), func(i int) *doc { return p.line(lines[i]) })
	var known, unknown []*doc
	if static := t.Static(); static.alias != nil {
		known = []*doc{p.alias(static.alias)}
	} else {
		known = p.static(static)
	}
	if t.dynamic == Term {
		unknown = []*doc{p.word("dynamic")}
	} else if t.dynamic != nil {
		unknown = []*doc{group("dynamic(", []*doc{p.print(t.dynamic)}, ", ", ")")}
	}
	if p.Informal {
		members = slices.Concat(members, known, unknown)
	} else {
		members = slices.Concat(members, unknown, known)
	}
	if slices.ContainsFunc(members, word("term").equal) {
		return word("term") // a symbol showed as its bound
	}
	var seen set
	members = slices.DeleteFunc(members, func(d *doc) bool { return len(members) > 1 && !seen.add(uint64(names.Hash(d.String()))) })
	return either(members...)
}

func (p *printing) alias(alias *Alias) *doc {
	name := alias.Name.String()
	if alias.Module != 0 && alias.Module != p.Module {
		name = p.module(alias.Module) + "." + name
	}
	if len(alias.Args) == 0 {
		return p.word(name)
	}
	p.room -= len(name)
	return group(name+"(", p.all(alias.Args), ", ", ")")
}

// static returns the members of a static type.
func (p *printing) static(t *Type) []*doc {
	if t.isMostValues() {
		lacking := p.Algebra.Negate(t)
		if p.Algebra.IsEmpty(lacking) {
			return []*doc{p.word("term")}
		}
		return []*doc{negated(p.exactly(func() *doc { return p.print(lacking) }))}
	}
	named, l, clauses := p.namedMembers(t)
	if clauses = p.Algebra.withoutCovered(clauses); p.Loose {
		clauses = p.Algebra.blur(clauses)
	}
	list := -1
	if l.bits&emptyListBit != 0 {
		list = slices.IndexFunc(clauses, func(c clause) bool {
			return (c.uniform || c.kind == consKind && c.isWhole() && p.isCasual()) && len(c.without) == 0
		})
	}
	members := slices.Concat(named, p.atoms(l))
	members = append(members, p.numbers(l)...)
	members = append(members, p.strings(l)...)
	for _, kind := range [...]struct {
		bit  bits
		name string
	}{{pidBit, "pid"}, {portBit, "port"}, {referenceBit, "reference"}, {emptyListBit, "[]"}} {
		if l.bits&kind.bit != 0 && (kind.bit != emptyListBit || list < 0) {
			members = append(members, p.word(kind.name))
		}
	}
	members = append(members, p.each(len(clauses), func(i int) *doc {
		if i == list {
			return p.list(clauses[i].elems[0])
		}
		return p.clause(clauses[i])
	})...)
	if andNot.leaves(Nil.leaves(), l).isNone() && l.bits&(atomBit|nilMark) != atomBit {
		members = append(members, p.word("nil"))
	}
	return members
}

// isMostValues recognises a type that is better told by what it lacks: nobody lists these kinds.
func (t *Type) isMostValues() bool {
	const rare = oddBitsBit | pidBit | portBit | referenceBit
	return t.bits&rare == rare && len(t.clauses()) > 1
}

// keyed prints the atoms or the strings: a list, or a whole kind but for a list.
func (p *printing) keyed(l leaves, bit bits, kind string) []*doc {
	whole := l.bits&bit != 0
	boolean := bit == atomBit && slices.Contains(l.keys, trueKey) && slices.Contains(l.keys, falseKey)
	var texts []string
	for _, key := range l.keys {
		if key.bit() == bit && (whole || key != nilKey) && (!boolean || key != trueKey && key != falseKey) {
			texts = append(texts, key.String())
		}
	}
	if slices.Sort(texts); boolean {
		texts = append(texts, "boolean")
	}
	listed := p.each(len(texts), func(i int) *doc { return p.word(texts[i]) })
	if whole {
		return []*doc{p.except(kind, listed)}
	}
	return listed
}

func (p *printing) except(kind string, exceptions []*doc) *doc {
	if len(exceptions) == 0 {
		return p.word(kind)
	}
	return both(p.word(kind), negated(either(exceptions...)))
}

func (p *printing) atoms(l leaves) []*doc { return p.keyed(l, atomBit, "atom") }

func (p *printing) strings(l leaves) []*doc {
	if !p.Exact && l.bits&stringBit == 0 && countStrings(l.keys) > 0 {
		l = or.leaves(l, Binary.leaves())
	}
	switch l.bits & (stringBit | oddBitsBit) {
	case stringBit | oddBitsBit:
		return p.keyed(l, stringBit, "bitstring")
	case oddBitsBit:
		return append(p.keyed(l, stringBit, ""), p.except("bitstring", []*doc{word("binary")}))
	}
	return p.keyed(l, stringBit, "binary")
}

func (p *printing) numbers(l leaves) []*doc {
	integers, hasFloats := l.integers, l.bits&floatBit != 0
	gaps := andNot.integers(allIntegers, integers)
	cofinite := !slices.ContainsFunc(gaps, interval.isUnbounded)
	switch {
	case p.Exact || len(integers) == 0 || cofinite:
	case slices.ContainsFunc(integers, interval.isUnbounded):
		integers = signsOf(integers)
		gaps, cofinite = nil, isAllIntegers(integers)
	case l.bits&rangeMark == 0:
		gaps, cofinite = nil, true
	}
	switch {
	case cofinite && hasFloats:
		return []*doc{p.except("number", p.intervals(gaps))}
	case cofinite:
		return []*doc{p.except("integer", p.intervals(gaps))}
	case hasFloats:
		return append(p.intervals(integers), p.word("float"))
	}
	return p.intervals(integers)
}

func (p *printing) intervals(all []interval) []*doc {
	return p.each(len(all), func(i int) *doc { return p.interval(all[i]) })
}

// interval spells a range without a limit by its sign, less or plus a range that has both.
func (p *printing) interval(i interval) *doc {
	switch {
	case i.lo == i.hi:
		return p.word(strconv.FormatInt(i.lo, 10))
	case i.isBounded():
		return p.word(strconv.FormatInt(i.lo, 10) + ".." + strconv.FormatInt(i.hi, 10))
	case i.lo == math.MinInt64 && i.hi < 0:
		return p.except("neg_integer", p.intervals(span(i.hi+1, -1)))
	case i.lo == math.MinInt64:
		return either(p.word("neg_integer"), p.interval(interval{0, i.hi}))
	case i.lo > 0:
		return p.except("pos_integer", p.intervals(span(1, i.lo-1)))
	case i.lo == 0:
		return p.word("non_neg_integer")
	}
	return either(p.interval(interval{i.lo, -1}), p.word("non_neg_integer"))
}

func (p *printing) clause(c clause) *doc {
	if d := p.keywords(c); d != nil {
		return d
	}
	if len(c.without) == 0 {
		return p.shape(c.shape)
	}
	return p.exactly(func() *doc {
		return both(append([]*doc{p.shape(c.shape)}, p.each(len(c.without), func(i int) *doc { return negated(p.shape(c.without[i])) })...)...)
	})
}

// keywords prints a list whose negations say only which keys it has, or returns nil.
// Outside a signature the keys are left to the caller to tell.
func (p *printing) keywords(c clause) *doc {
	var keys []string
	for _, n := range c.without {
		if key, ok := n.lackedKeyword(); ok {
			keys = append(keys, key.String())
		}
	}
	if !p.Informal || len(keys) == 0 || len(keys) < len(c.without) {
		return nil
	}
	if slices.Sort(keys); !p.inferred {
		return p.shape(c.shape)
	}
	return both(p.shape(c.shape), group("has(", p.each(len(keys), func(i int) *doc { return p.word(keys[i]) }), ", ", ")"))
}

func (p *printing) shape(s *shape) *doc {
	p.room -= 2
	switch {
	case s.kind == mapKind:
		return p.record(s)
	case s.kind == consKind:
		return p.cons(s)
	case s.isWhole():
		return p.word(map[kind]string{tupleKind: "tuple", functionKind: "function"}[s.kind])
	case s.kind == functionKind:
		return both(p.each(len(s.arrows), func(i int) *doc { return p.arrow(s.arrows[i]) })...).asOverloads()
	}
	items := p.all(s.elems)
	if s.open {
		items = append(items, word("..."))
	}
	return group("{", items, ", ", "}")
}

func (p *printing) list(elem *Type) *doc {
	if elem == Term {
		return p.word("list")
	}
	return group("list(", []*doc{p.print(elem)}, ", ", ")")
}

func (p *printing) cons(s *shape) *doc {
	if s.uniform {
		return group("non_empty_list(", []*doc{p.print(s.elems[0])}, ", ", ")")
	}
	// [a] means list(a), so one fixed position is written as a cons.
	if elems, fixed := s.Positions(); fixed && len(elems) > 1 {
		return group("[", p.all(elems), ", ", "]")
	}
	heads, tail := []*Type{s.elems[0]}, s.elems[1]
	for next := tail.soleShape(consKind); next != nil && !next.uniform && tail.alias == nil && !tail.is(recursive); next = tail.soleShape(consKind) {
		heads, tail = append(heads, next.elems[0]), next.elems[1]
	}
	return group("[", []*doc{group("", p.all(heads), ", ", ""), p.print(tail)}, " | ", "]")
}
