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
	// Width wraps lines, and Limit is about the length at which the text is
	// cut. Zero means never.
	Width, Limit int
	// Exact keeps literal integers and strings, which otherwise show as their kinds.
	Exact bool
	// Symbol and Callable spell what this package cannot, and say whether the
	// text can be an operand as it is.
	Symbol   func(*Symbol) (text string, atomic bool)
	Callable func(Callable) (text string, atomic bool)
	// Dictionary spells the members of a line whose symbol has a lower bound.
	Dictionary func(Line) []string
}

const (
	cutMark = "…"
	// maxPrinted cuts the text of types whose shared parts would never end.
	maxPrinted = 1 << 20
)

// printing is the state of one Print.
type printing struct {
	Printer
	room int
	// open are the recursive types that are being printed.
	open []uint64
}

// Print returns the text of a type.
func (p Printer) Print(t *Type) string {
	state := printing{Printer: p, room: maxPrinted}
	if p.Limit > 0 {
		state.room = p.Limit
	}
	if p.Algebra == nil {
		state.Algebra = NewAlgebra(maxSize)
	}
	w := layout{width: p.Width}
	w.write(state.print(t), 0)
	return w.String()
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
			return append(items, word(cutMark))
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
		return word(cutMark)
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
	members := p.each(len(t.lines), func(i int) *doc { return p.line(t.lines[i]) })
	if t.dynamic == Term {
		members = append(members, p.word("dynamic"))
	} else if t.dynamic != nil {
		members = append(members, group("dynamic(", []*doc{p.print(t.dynamic)}, ", ", ")"))
	}
	if static := t.Static(); static.alias != nil {
		members = append(members, p.alias(static.alias))
	} else {
		members = append(members, p.static(static)...)
	}
	var seen set
	members = slices.DeleteFunc(members, func(d *doc) bool { return len(members) > 1 && !seen.add(uint64(names.Hash(d.String()))) })
	return either(members...)
}

func (p *printing) alias(alias *Alias) *doc {
	name := alias.Name.String()
	if alias.Module != 0 && alias.Module != p.Module {
		name = alias.Module.Alias() + "." + name
	}
	if len(alias.Args) == 0 {
		return p.word(name)
	}
	p.room -= len(name)
	return group(name+"(", p.all(alias.Args), ", ", ")")
}

// foreign wraps the text of a hook.
func (p *printing) foreign(text string, atomic bool, level precedence) *doc {
	d := p.word(text)
	if !atomic {
		d.level = level
	}
	return d
}

func (p *printing) line(line Line) *doc {
	if p.Dictionary != nil && line.Symbol.Lower != nil {
		members := p.Dictionary(line)
		return p.foreign(strings.Join(members, " or "), len(members) == 1, orLevel)
	}
	var d *doc
	if p.Symbol == nil {
		d = p.print(line.Symbol.Upper)
	} else {
		text, atomic := p.Symbol(line.Symbol)
		d = p.foreign(text, atomic, operatorLevel)
	}
	if line.Within == Term {
		return d
	}
	return both(d, p.exactly(func() *doc { return p.print(line.Within) }))
}

// static returns the members of a static type.
func (p *printing) static(t *Type) []*doc {
	// Nobody lists these kinds: the type is better told by what it lacks.
	const rare = oddBitsBit | pidBit | portBit | referenceBit
	if t.bits&rare == rare && len(t.clauses) > 1 {
		lacking := p.Algebra.Negate(t)
		if p.Algebra.IsEmpty(lacking) {
			return []*doc{p.word("term")}
		}
		return []*doc{negated(p.exactly(func() *doc { return p.print(lacking) }))}
	}
	l, clauses := t.leaves(), t.clauses
	list := -1
	if l.bits&emptyListBit != 0 {
		list = slices.IndexFunc(clauses, func(c clause) bool { return c.uniform && len(c.without) == 0 })
	}
	members := p.atoms(l)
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
	if t.hasKey(nilKey) && l.bits&(atomBit|nilMark) != atomBit {
		members = append(members, p.word("nil"))
	}
	return members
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
	if len(c.without) == 0 {
		return p.shape(c.shape)
	}
	return p.exactly(func() *doc {
		return both(append([]*doc{p.shape(c.shape)}, p.each(len(c.without), func(i int) *doc { return negated(p.shape(c.without[i])) })...)...)
	})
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
		return both(p.each(len(s.arrows), func(i int) *doc { return p.arrow(s.arrows[i]) })...)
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
	return group("[", []*doc{p.print(s.elems[0]), p.print(s.elems[1])}, " | ", "]")
}

func (p *printing) arrow(arrow Arrow) *doc {
	if arrow.Callable != nil {
		if p.Callable == nil {
			return p.word("function")
		}
		text, atomic := p.Callable(arrow.Callable)
		return p.foreign(text, atomic, andLevel)
	}
	if len(arrow.Params) == 0 {
		return group("(-> ", []*doc{p.print(arrow.Result)}, ", ", ")")
	}
	params := p.exactly(func() *doc { return group("", p.all(arrow.Params), ", ", "") })
	return group("(", []*doc{params, p.print(arrow.Result)}, " -> ", ")")
}

func (p *printing) record(s *shape) *doc {
	switch {
	case s.isWhole():
		return p.word("map")
	case s.hash == Struct.hash:
		return p.word("struct")
	}
	if module, changed, ok := s.asStruct(); ok {
		p.room -= len(module)
		return group("%"+module+"<", p.fields(changed), ", ", ">")
	}
	items := p.fields(slices.DeleteFunc(slices.Clone(s.fields), func(field Field) bool {
		return field.Optional && field.Type.hash == s.unnamed(field.Key, false).Type.hash && !field.Type.HoldsMaps() && field.Origins == nil
	}))
	items = append(items, p.each(len(s.domains), func(i int) *doc {
		return prefixed("optional("+p.print(s.domains[i].Keys).String()+") => ", p.print(s.domains[i].Type))
	})...)
	if s.rest == Term {
		items = append(items, word("..."))
	} else if !s.rest.IsNone() {
		items = append(items, prefixed("optional(_) => ", p.print(s.rest)))
	}
	return group("%<", items, ", ", ">")
}

// asStruct returns the module of a map that still has the keys of its struct,
// and the fields that differ from the declaration.
func (s *shape) asStruct() (module string, changed []Field, ok bool) {
	name, isStruct := s.structName()
	declared := s.declared
	if !isStruct || declared == nil || declared.tag(StructKey) != s.tag(StructKey) || !plainAlias.MatchString(name.String()) {
		return "", nil, false
	}
	alike := func(p, q *Type) bool {
		return p.hash == q.hash || (p == Term || p.IsDynamic()) && (q == Term || q.IsDynamic())
	}
	ok = everyDomain(s, declared, alike) && everyPair(s, declared, rigorous, func(own, other Field) bool {
		if own.Optional != other.Optional || !alike(own.Type, other.Type) {
			changed = append(changed, own)
		}
		return own.Optional == other.Optional || other.Optional && !other.Type.IsNone()
	})
	return name.Alias(), changed, ok
}

func (p *printing) fields(fields []Field) []*doc {
	type labelled struct {
		Field
		text string
	}
	sorted := make([]labelled, len(fields))
	for i, field := range fields {
		sorted[i] = labelled{field, field.Key.String()}
	}
	slices.SortFunc(sorted, func(a, b labelled) int { return strings.Compare(a.text, b.text) })
	return p.each(len(sorted), func(i int) *doc {
		field := sorted[i]
		label := field.Key.label()
		p.room -= len(label)
		switch {
		case !field.Optional:
			return prefixed(label, p.print(field.Type))
		case field.Type.IsNone() && strings.HasSuffix(label, ": "):
			return prefixed(label, p.word("not_set"))
		}
		return prefixed("optional("+field.text+") => ", p.print(field.Type))
	})
}
