package types

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/names"
)

func atomKey(text string) Key { return AtomKey(names.Of(text)) }
func atom(text string) *Type  { return atomKey(text).Type() }

func field(key string, t *Type) Field { return Field{Key: atomKey(key), Type: t} }

func closed(fields ...Field) *Type { return MapOf(MapSpec{Fields: fields}) }

func at(nth uint32) *Origins { return OriginsOf(Origin{Nth: nth}) }

func variable(name string, flags SymbolFlags, bound *Type) *Type {
	return SymbolType(&Symbol{Hash: uint64(names.Of(name)), Upper: bound, Flags: flags, Size: 1, Meaning: name})
}

type spellings []struct {
	t    *Type
	want string
}

func (all spellings) check(t *testing.T, p Printer) {
	t.Helper()
	p.Symbol = func(s *Symbol) Formula { return Formula{Name: s.Meaning.(string)} }
	for i, c := range all {
		if got := p.Print(c.t); got != c.want {
			t.Errorf("case %d: got %s, want %s", i, got, c.want)
		}
	}
}

func mustHold(t *testing.T, claims map[string]bool) {
	t.Helper()
	for claim, holds := range claims {
		if !holds {
			t.Errorf("not so: %s", claim)
		}
	}
}

// failure returns the error that an operation panics with.
func failure(operation func()) (err error) {
	defer func() { err, _ = recover().(error) }()
	operation()
	return nil
}

func TestUnchangedOperandsAreReturned(t *testing.T) {
	a := NewAlgebra(maxSize)
	named := Named(&Alias{Name: names.Of("t")}, a.Union(Nil, closed(field("a", Integer))))
	mustHold(t, map[string]bool{
		"union":      a.Union(named, Nil) == named,
		"join":       a.Join(Nil, named) == named,
		"intersect":  a.Intersect(named, a.Union(Atom, Map)) == named,
		"difference": a.Difference(named, Tuple) == named,
		"without":    a.Without(named, Having(atomKey("b"), Term)) == named,
		"widen":      a.Widen(named, 5) == named,
		"term":       a.Union(named, a.Negate(Nil)) == Term,
		"none":       a.Intersect(named, Float) == None,
		"dynamic":    DynamicOf(a.Union(Dynamic, Atom)) == Dynamic,
	})
}

func TestDynamic(t *testing.T) {
	a := NewAlgebra(maxSize)
	spellings{
		{a.Intersect(Dynamic, Atom), "dynamic(atom)"},
		{a.Join(Dynamic, Nil), "dynamic or nil"},
		{a.Without(a.Join(Dynamic, Nil), Nil), "dynamic"},
		{a.Difference(Dynamic, Nil), "dynamic(not nil)"},
		{a.Difference(Number, DynamicOf(Float)), "dynamic(float) or integer"},
		{a.Join(closed(field("a", Dynamic)), closed(field("a", Nil))), "%<a: dynamic or nil>"},
		{a.Elements(Cons(Atom, Dynamic)), "dynamic or atom"},
	}.check(t, Printer{})
	mustHold(t, map[string]bool{
		"it fits what it overlaps":  a.Fits(TupleOf(Dynamic), a.Union(TupleOf(Atom), TupleOf(Float))),
		"it fits nothing else":      !a.Fits(TupleOf(DynamicOf(Float)), TupleOf(Atom)),
		"its company must fit":      !a.Fits(a.Union(Dynamic, Nil), Float),
		"it is no subtype":          !a.Subtype(Dynamic, Atom),
		"it does not supply a key":  !a.Fits(closed(Field{Key: atomKey("a"), Type: Dynamic, Optional: true}), Having(atomKey("a"), Term)),
		"it fits as a list's items": a.Fits(ListOf(Dynamic), ListOf(Atom)),
	})
}

func TestSymbols(t *testing.T) {
	a := NewAlgebra(maxSize)
	r, f := variable("r", Rigid, Number), variable("f", Flexible, Term)
	floats := a.NewSubstitution(func(s *Symbol) *Type { return map[any]*Type{"r": Float}[s.Meaning] })
	spellings{
		{a.Intersect(r, Integer), "r and integer"},
		{a.Intersect(r, Number), "r"},
		{a.Intersect(r, Atom), "none"},
		{a.Union(a.Intersect(r, Integer), a.Difference(r, Integer)), "r"},
		{a.Difference(a.Union(r, Atom), r), "atom"},
		{a.Upper(a.Difference(r, Integer)), "float"},
		{floats.Apply(TupleOf(ListOf(r), f, a.Union(Nil, a.Intersect(r, Integer)))), "{list(float), f, nil}"},
	}.check(t, Printer{})
	mustHold(t, map[string]bool{
		"it is within its bound":     a.Subtype(TupleOf(r), TupleOf(Number)),
		"it covers only itself":      a.Subtype(a.Intersect(r, Float), r) && !a.Subtype(Float, r),
		"a rigid one must fit whole": !a.Fits(r, Float),
		"a flexible one may":         a.Fits(TupleOf(f), TupleOf(Float)) && a.Fits(Float, f),
	})
}

func chain(identity uint64, elem *Type) *Type {
	t := Deferred(identity)
	Fill(t, NewAlgebra(maxSize).Union(Nil, closed(field("value", elem), field("rest", ListOf(t)))))
	return t
}

func TestRecursiveTypes(t *testing.T) {
	a := NewAlgebra(maxSize)
	endless := Deferred(1)
	early := failure(func() { a.Union(endless, Nil) })
	Fill(endless, TupleOf(endless))
	rest := func(t *Type) *Type { return a.Select(t, atom("rest")).Value }
	generic := chain(2, variable("r", Rigid, Term))
	floats := a.NewSubstitution(func(*Symbol) *Type { return Float })
	mustHold(t, map[string]bool{
		"an early look is refused":    errors.Is(early, ErrPending),
		"no value is endless":         a.IsEmpty(endless),
		"inclusion":                   a.Subtype(chain(3, Float), chain(4, Number)) && !a.Subtype(chain(4, Number), chain(3, Float)),
		"intersection":                a.Equal(a.Intersect(chain(4, Number), chain(5, a.Union(Float, Atom))), chain(3, Float)),
		"substitution in a part":      a.Equal(floats.Apply(rest(generic)), ListOf(chain(3, Float))),
		"a part sees a changed whole": rest(chain(6, Float)).Fingerprint() != rest(chain(6, Atom)).Fingerprint(),
	})
}

func TestOriginsFollowKeys(t *testing.T) {
	a := NewAlgebra(maxSize)
	spelt := func(nth uint32, optional bool) *Type { return closed(Field{atomKey("k"), Atom, optional, at(nth)}) }
	key := atom("k")
	for name, c := range map[string]struct {
		m    *Type
		want []uint32
	}{
		"union":             {a.Union(spelt(1, false), spelt(2, false)), []uint32{1, 2}},
		"join":              {a.Join(spelt(1, false), spelt(2, true)), []uint32{1, 2}},
		"intersection":      {a.Intersect(spelt(1, false), spelt(2, true)), []uint32{1, 2}},
		"update":            {a.Update(spelt(1, true), key, Float), []uint32{1}},
		"put over":          {a.Put(spelt(1, false), key, Float, at(2)), []uint32{1}},
		"put perhaps over":  {a.Put(spelt(1, true), key, Float, at(2)), []uint32{1, 2}},
		"put after delete":  {a.Put(a.Delete(spelt(1, false), key), key, Float, at(2)), []uint32{2}},
		"merge":             {a.Merge(spelt(1, false), spelt(2, false)), []uint32{2}},
		"merge of optional": {a.Merge(spelt(1, false), spelt(2, true)), []uint32{1, 2}},
		"domain":            {MapOf(MapSpec{Domains: []Domain{{Keys: Atom, Type: Float, Origins: at(3)}}}), []uint32{3}},
		"in a list":         {a.Elements(a.Join(ListOf(spelt(1, false)), Cons(spelt(2, false), EmptyList))), []uint32{1, 2}},
	} {
		var got []uint32
		for _, origin := range a.Select(c.m, key).Origins.All() {
			got = append(got, origin.Nth)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	if x, y := spelt(1, false), spelt(2, false); x.Hash() != y.Hash() || x.Fingerprint() == y.Fingerprint() {
		t.Error("origins belong in the fingerprint, and only there")
	}
}

func TestListedMaps(t *testing.T) {
	a := NewAlgebra(maxSize)
	listed, pattern := MapOf(MapSpec{Fields: []Field{field("a", Atom)}, Listed: true}), Having(atomKey("b"), Term)
	other := a.Select(listed, atom("b"))
	mustHold(t, map[string]bool{
		"it is closed":           a.Equal(listed, closed(field("a", Atom))),
		"a pattern may match":    a.Overlaps(listed, pattern) && a.Select(a.Intersect(listed, pattern), atom("b")).Value == Dynamic,
		"more keys fit":          a.Fits(closed(field("a", Atom), field("b", Atom)), listed),
		"another key is unknown": other.Present && other.Missing && other.Value == Dynamic,
		"the mark is carried":    a.Put(listed, atom("c"), Atom, nil).Record().Listed() && a.Merge(EmptyMap, listed).Record().Listed(),
	})
}

func TestJoinAndWiden(t *testing.T) {
	a := NewAlgebra(maxSize)
	one, text := IntegerRange(1, 1), StringKey(names.Of("s")).Type()
	spellings{
		{a.Join(closed(field("a", one)), closed(field("a", one), field("b", Atom))), "%<a: 1, optional(:b) => atom>"},
		{a.Join(closed(field("kind", atom("x"))), closed(field("kind", atom("y")))), "%<kind: :x> or %<kind: :y>"},
		{a.Join(TupleOf(atom("ok"), one), TupleOf(atom("ok"), Atom)), "{:ok, atom or 1}"},
		{a.Join(TupleOf(atom("ok"), one), TupleOf(atom("error"), one)), "{:ok, 1} or {:error, 1}"},
		{a.Widen(Cons(one, Cons(text, EmptyList)), 3), "non_empty_list(integer or binary)"},
		{a.Widen(TupleOf(TupleOf(TupleOf())), 2), "{{dynamic}}"},
		{a.Without(TupleOf(Boolean, Atom), TupleOf(True, Term)), "{false, atom}"},
		{a.Without(TupleOf(Boolean, Atom), TupleOf(True, Nil)), "{boolean, atom}"},
	}.check(t, Printer{Exact: true})
}

func TestApply(t *testing.T) {
	a := NewAlgebra(maxSize)
	arrows := []Arrow{{Params: []*Type{Number}, Result: Atom}, {Params: []*Type{Float}, Result: Falsy}}
	ofFloat, floatFits := a.Apply(arrows, []*Type{Float})
	ofNumber, _ := a.Apply(arrows, []*Type{Number})
	_, termFits := a.Apply(arrows, []*Type{Term})
	mustHold(t, map[string]bool{
		"both arrows apply": floatFits && a.Equal(ofFloat, Falsy),
		"one may apply":     a.Equal(ofNumber, Atom),
		"none may apply":    !termFits,
	})
}

func TestPrinting(t *testing.T) {
	a := NewAlgebra(maxSize)
	tag := Field{Key: StructKey, Type: AtomKey(names.Module("User")).Type()}
	user := MapOf(MapSpec{Fields: []Field{tag, field("name", Binary), field("age", Dynamic)}, Declares: true})
	spellings{
		{user, "%User<>"},
		{a.Update(user, atom("age"), IntegerRange(3, 3)), "%User<age: integer>"},
		{a.Delete(user, atom("age")), "%<__struct__: User, name: binary>"},
		{a.OrNil(Atom), "atom or nil"},
		{IntegerRange(1, 10), "1..10"},
		{Named(&Alias{Module: names.Module("M"), Name: names.Of("t"), Args: []*Type{Atom}}, Tuple), "M.t(atom)"},
		{closed(field("first", user), field("second", ListOf(Binary)), field("third", Atom)), "%<\n  first: %User<>,\n  second: list(binary),\n  third: atom\n>"},
	}.check(t, Printer{Width: 40})
	if text := (Printer{Limit: 100}).Print(wideMap(1000)); len(text) > 150 || !strings.HasSuffix(text, "…>") {
		t.Errorf("not cut: %s", text)
	}
	for want, m := range map[string]*Type{
		"%{kind: :square}": closed(field("kind", atom("square")), field("side", Number)),
		"%User{}":          user,
		"{:error, _}":      TupleOf(atom("error"), Binary),
		"[_ | _]":          NonEmptyListOf(Atom),
		"[]":               ListOf(Atom),
	} {
		if got, _ := a.Pattern(m); got != want {
			t.Errorf("got the pattern %s, want %s", got, want)
		}
	}
}

func TestWalkEndsOnRecursiveTypes(t *testing.T) {
	var found []any
	Walk(ArrowOf([]*Type{chain(1, variable("r", Rigid, Term))}, DynamicOf(variable("f", Flexible, Term))),
		func(s *Symbol) { found = append(found, s.Meaning) }, nil)
	if !slices.Equal(found, []any{"r", "f"}) {
		t.Errorf("visited %v", found)
	}
}

func TestSpecsRebuildTheirRecords(t *testing.T) {
	base := MapOf(MapSpec{Fields: []Field{{atomKey("a"), Atom, false, at(1)}}, Domains: []Domain{{Keys: Number, Type: Nil}}, Rest: Pid})
	narrowed := MapOf(MapSpec{Base: base.Record(), Fields: []Field{field("a", True)}})
	own, _ := narrowed.Record().Field(atomKey("a"))
	mustHold(t, map[string]bool{
		"a spec is a copy":     MapOf(base.Record().Spec()).Fingerprint() == base.Fingerprint(),
		"a base is overridden": show(narrowed) == "%<a: true, optional(integer) => nil, optional(float) => nil, optional(_) => pid>",
		"its origins stay":     slices.Equal(own.Origins.All(), at(1).All()),
	})
}

func TestAJoinMayMeetItself(t *testing.T) {
	a := NewAlgebra(maxSize)
	plain, loop := closed(field("k", Atom)), Deferred(1)
	Fill(loop, a.UnionAll([]*Type{closed(field("d", plain)), closed(field("d", loop)), closed(field("d", Float))}))
	if joined := a.Join(plain, loop); !a.Equal(joined, a.Union(plain, loop)) {
		t.Errorf("the join is %s", Printer{Exact: true}.Print(joined))
	}
}
