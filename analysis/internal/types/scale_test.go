package types

import (
	"errors"
	"strconv"
	"testing"
)

// Costs are checked in steps, which repeat, and timed only in benchmarks.

func numbered(prefix string, i int) string { return prefix + strconv.Itoa(i) }

func wideMap(keys int) *Type {
	fields := make([]Field, keys)
	for i := range fields {
		fields[i] = field(numbered("k", i), Integer)
	}
	return closed(fields...)
}

func variants(count int, payload *Type) []*Type {
	all := make([]*Type, count)
	for i := range all {
		all[i] = closed(field("kind", atom(numbered("v", i))), field("payload", payload))
	}
	return all
}

func doubled(t *Type) *Type {
	for range 40 {
		t = TupleOf(t, t)
	}
	return t
}

func conditionalPuts(a *Algebra, keysEach int) *Type {
	m := EmptyMap
	for i := range 24 {
		put := m
		for j := range keysEach {
			put = a.Put(put, atom(numbered("k", i*keysEach+j)), atom("set"), nil)
		}
		m = a.Join(m, put)
	}
	return m
}

// negatedPairs returns the maps that have, of each pair of keys, not both.
func negatedPairs(a *Algebra) *Type {
	m := Map
	for i := range 60 {
		m = a.Difference(m, MapOf(MapSpec{Fields: []Field{field(numbered("a", i), Atom), field(numbered("b", i), Atom)}, Rest: Term}))
	}
	return m
}

var workloads = []struct {
	name  string
	steps int
	holds func(*Algebra) bool
}{
	{"ConditionalPuts", 1000, func(a *Algebra) bool { return len(conditionalPuts(a, 1).Record().Fields()) == 24 }},
	{"ConditionalPairs", 30_000, func(a *Algebra) bool { return len(a.Records(conditionalPuts(a, 2))) <= 2*maxAlike }},
	{"WideMap", 10_000, func(a *Algebra) bool {
		m := wideMap(1000)
		changed := a.Update(m, atom("k7"), Number)
		return a.Subtype(m, changed) && !a.IsEmpty(a.Difference(changed, m)) && a.Equal(a.Merge(m, changed), a.Join(m, changed))
	}},
	{"TaggedUnion", 30_000, func(a *Algebra) bool {
		narrow, wide := a.JoinAll(variants(500, Float)), a.UnionAll(variants(500, Number))
		return len(a.Members(narrow)) == 500 && a.Subtype(narrow, wide) && a.Equal(a.Intersect(wide, narrow), narrow) && a.Difference(narrow, wide) == None
	}},
	{"TaggedCase", 60_000, func(a *Algebra) bool {
		left := a.UnionAll(variants(500, Float))
		for i := range 500 {
			pattern := Having(atomKey("kind"), atom(numbered("v", i)))
			if a.Intersect(left, pattern).Record() == nil {
				return false
			}
			left = a.Difference(left, pattern)
		}
		return left == None
	}},
	{"NegatedMaps", 200_000, func(a *Algebra) bool {
		m := negatedPairs(a)
		return !a.IsEmpty(m) && a.Select(a.Put(m, atom("a3"), Float, nil), atom("a3")).Value == Float
	}},
	{"NegatedRecords", 400_000, func(a *Algebra) bool { return len(a.Records(negatedPairs(a))) == 1 }},
	{"Doubling", 20_000, func(a *Algebra) bool {
		narrow, wide := doubled(Float), doubled(Number)
		_, ok := a.Example(a.Difference(wide, narrow))
		floats := a.NewSubstitution(func(*Symbol) *Type { return Float })
		return ok && a.Subtype(narrow, wide) && a.Overlaps(narrow, wide) && a.Equal(a.Intersect(narrow, wide), narrow) &&
			a.Equal(a.Join(narrow, wide), wide) && a.Subtype(wide, a.Widen(wide, 100)) &&
			a.Equal(floats.Apply(doubled(variable("r", Rigid, Term))), narrow) && Printer{Algebra: a, Limit: 200}.Print(wide) != ""
	}},
}

func TestLargeTypesStayCheap(t *testing.T) {
	for _, w := range workloads {
		if err := failure(func() { mustHold(t, map[string]bool{w.name: w.holds(NewAlgebra(w.steps))}) }); err != nil {
			t.Errorf("%s, in %d steps: %v", w.name, w.steps, err)
		}
	}
}

func TestTheBudgetEndsABlowUp(t *testing.T) {
	a := NewAlgebra(300_000)
	m := negatedPairs(a)
	if err := failure(func() { a.Merge(m, m) }); !errors.Is(err, ErrTooComplex) {
		t.Fatalf("2^120 cases gave %v", err)
	}
	if a.Refill(100_000); a.IsEmpty(m) || a.depth != 0 {
		t.Error("the algebra did not recover")
	}
}

func BenchmarkLargeTypes(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				w.holds(NewAlgebra(w.steps))
			}
		})
	}
}

func BenchmarkCommonTypes(b *testing.B) {
	a := NewAlgebra(maxSize)
	record, key, ok := wideMap(40), atom("k7"), atom("ok")
	pattern, failed := Having(atomKey("k7"), Term), TupleOf(atom("error"), Dynamic)
	result := a.Union(TupleOf(ok, record), failed)
	for name, operation := range map[string]func(){
		"Select":    func() { a.Select(record, key) },
		"Update":    func() { a.Update(record, key, Dynamic) },
		"Match":     func() { a.Intersect(record, pattern) },
		"Overlaps":  func() { a.Overlaps(record, pattern) },
		"TupleOf":   func() { TupleOf(ok, record) },
		"JoinTuple": func() { a.Join(result, Nil) },
		"Without":   func() { a.Without(result, failed) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				a.Refill(maxSize)
				operation()
			}
		})
	}
}
