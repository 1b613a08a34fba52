package types

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

var (
	flatValues = values(1)
	deepValues = values(2)
)

func check(t *testing.T, property func(g generator)) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) { property(newGenerator(t)) })
}

// witness returns a value of t, or nil.
func (g generator) witness(t *Type) any {
	if v := g.find(sampling, g.within(goal{}, t)); v != nil {
		return fromExample(v)
	}
	return nil
}

// members returns values of a type: its example, and those among the given.
func (g generator) members(m modelled, among []any) []any {
	if v := g.witness(m.t); v != nil {
		among = append([]any{v}, among...)
	}
	return slices.DeleteFunc(slices.Clone(among), func(v any) bool { return !m.has(v) })
}

func (g generator) mustContain(t *Type, v any, operands ...modelled) {
	if !contains(t, v) {
		g.Fatalf("%s lacks %v, from %#v", show(t), v, operands)
	}
}

func TestConnectivesAgreeWithTheModel(t *testing.T) {
	check(t, func(g generator) {
		m := g.anyType(2)
		for _, v := range deepValues {
			if contains(m.t, v) != m.has(v) {
				g.Fatalf("%s became %s, which is wrong about %v", m.text, show(m.t), v)
			}
		}
	})
}

// A "no" must come with a value that proves it, and no value may refute a "yes".
func TestSubtypingAgreesWithTheModel(t *testing.T) {
	check(t, func(g generator) {
		draw := oneOf(g, g.flatMaps, func() modelled { return g.anyType(2) })
		x, y := draw(), draw()
		for _, v := range g.members(x, deepValues) {
			if !y.has(v) && (g.Subtype(x.t, y.t) || g.Fits(x.t, y.t)) || y.has(v) && !g.Overlaps(x.t, y.t) {
				g.Fatalf("%v refutes the answer for %s and %s", v, x.text, y.text)
			}
		}
		if v := g.witness(g.Difference(x.t, y.t)); (v == nil) != g.Subtype(x.t, y.t) || (v == nil) != g.Fits(x.t, y.t) || v != nil && (!x.has(v) || y.has(v)) {
			g.Fatalf("%v is no value of %s outside %s", v, x.text, y.text)
		}
		if v := g.witness(g.Intersect(x.t, y.t)); (v != nil) != g.Overlaps(x.t, y.t) || v != nil && (!x.has(v) || !y.has(v)) {
			g.Fatalf("%v is no value of both %s and %s", v, x.text, y.text)
		}
	})
}

func TestLawsOfSets(t *testing.T) {
	check(t, func(g generator) {
		x, y := g.anyType(2), g.anyType(2)
		if !g.Equal(x.t, g.Union(g.Intersect(x.t, y.t), g.Difference(x.t, y.t))) || !g.Equal(x.t, g.Negate(g.Negate(x.t))) {
			g.Fatalf("a law fails for %s and %s", x.text, y.text)
		}
	})
}

func TestApproximationsLoseNoValue(t *testing.T) {
	check(t, func(g generator) {
		x, y := g.anyType(2), g.anyType(2)
		joined, left, widened := g.Join(x.t, y.t), g.Without(x.t, y.t), g.Widen(x.t, g.pick(4))
		for _, v := range g.members(x, deepValues) {
			g.mustContain(joined, v, x, y)
			g.mustContain(widened, v, x)
			if !y.has(v) {
				g.mustContain(left, v, x, y)
			}
		}
		if !g.Subtype(y.t, joined) || !g.Subtype(left, x.t) {
			g.Fatalf("join %s or rest %s is wrong for %s and %s", show(joined), show(left), x.text, y.text)
		}
	})
}

func TestLongJoinsLoseNoValue(t *testing.T) {
	check(t, func(g generator) {
		all, folded := make([]*Type, 14), None
		for i := range all {
			all[i] = oneOf(g, g.mapType, g.tupleType, func(part func() modelled) modelled { return consModel(part(), listModel(part())) })(g.leafType).t
			folded = g.Join(folded, all[i])
		}
		joined := g.JoinAll(all)
		for _, member := range all {
			if !g.Subtype(member, folded) || !g.Subtype(member, joined) {
				g.Fatalf("%s is lost from %s or %s", show(member), show(folded), show(joined))
			}
		}
	})
}

func TestSmallJoinsAreExact(t *testing.T) {
	check(t, func(g generator) {
		build := oneOf(g, g.mapType, g.tupleType)
		x, y := build(g.leafType), build(g.leafType)
		if joined := g.Join(x.t, y.t); !g.Equal(joined, g.Union(x.t, y.t)) {
			g.Fatalf("%s is more than %s or %s", show(joined), x.text, y.text)
		}
	})
}

func TestProjectionsLoseNoValue(t *testing.T) {
	check(t, func(g generator) {
		m := g.anyType(2)
		second, head, tail, elements := g.Element(m.t, 1), g.Head(m.t), g.Tail(m.t), g.Elements(m.t)
		for _, v := range g.members(m, deepValues) {
			if tuple, ok := v.(tupleValue); ok && len(tuple) > 1 {
				g.mustContain(second, tuple[1], m)
			}
			if cons, ok := v.(consValue); ok {
				g.mustContain(head, cons[0], m)
				g.mustContain(tail, cons[1], m)
			}
			for cons, ok := v.(consValue); ok; cons, ok = cons[1].(consValue) {
				g.mustContain(elements, cons[0], m)
			}
		}
		rebuilt := None
		for _, tuple := range g.Tuples(m.t) {
			build := TupleOf
			if tuple.Open {
				build = OpenTupleOf
			}
			rebuilt = g.Union(rebuilt, build(tuple.Elems...))
		}
		if !g.Equal(rebuilt, g.Intersect(m.t, Tuple)) {
			g.Fatalf("the tuples of %s are not %s", m.text, show(rebuilt))
		}
	})
}

func (g generator) keyType() (key *Type, among []leaf) {
	among = oneOf(g, []leaf{":a"}, []leaf{"1"}, []leaf{":z"}, []leaf{":a", ":b"})
	key = None
	for _, l := range among {
		key = g.Union(key, l.asKey().Type())
	}
	return key, among
}

// heldValues has what a key can hold, as far as flat maps can tell; nil is nothing.
var heldValues = append([]any{nil}, leafValues...)

// A map is in the result just if it comes from a map of the operand.
func TestEditsAreExact(t *testing.T) {
	check(t, func(g generator) {
		m, put := g.flatMaps(), g.leafType()
		key, among := g.keyType()
		type operator struct {
			result *Type
			turns  func(before, after any) bool
		}
		operators := map[string]operator{
			"delete": {g.Delete(m.t, key), func(_, after any) bool { return after == nil }},
			"put":    {g.Put(m.t, key, put.t, nil), func(_, after any) bool { return after != nil && put.has(after) }},
			"update": {g.Update(m.t, key, put.t), func(before, after any) bool { return before != nil && after != nil && put.has(after) }},
		}
		if len(among) == 1 {
			operators["retract"] = operator{g.Retract(m.t, among[0].asKey()), func(_, _ any) bool { return true }}
		}
		name := oneOf(g, slices.Sorted(maps.Keys(operators))...)
		op := operators[name]
		for _, v := range append([]any{g.witness(op.result)}, flatValues...) {
			after, isMap := v.(mapValue)
			if want := isMap && slices.ContainsFunc(among, func(key leaf) bool {
				return slices.ContainsFunc(heldValues, func(before any) bool { return op.turns(before, after[key]) && m.has(after.with(key, before)) })
			}); isMap && contains(op.result, v) != want {
				g.Fatalf("%s of %v (%s) in %s gives %s, which is wrong about %v", name, among, put.text, m.text, show(op.result), v)
			}
		}
	})
}

// mapWith returns a map of m that holds v for the key, or lacks it if v is nil.
func (g generator) mapWith(m modelled, key leaf, v any) any {
	wanted := Lacking(key.asKey())
	if v != nil {
		held := map[any]*Type{leaf("1.0"): Float, leaf("[]"): EmptyList}[v]
		if held == nil {
			held = v.(leaf).asKey().Type()
		}
		wanted = Having(key.asKey(), held)
	}
	return g.witness(g.Intersect(m.t, wanted))
}

func TestSelectionIsExact(t *testing.T) {
	check(t, func(g generator) {
		m := g.flatMaps()
		key, among := g.keyType()
		if g.pick(3) == 0 {
			key, among = Atom, []leaf{":a", ":b", ":z"}
		}
		selection := g.Select(m.t, key)
		for _, v := range heldValues {
			got := v == nil && selection.Missing || v != nil && selection.Present && contains(selection.Value, v)
			if want := slices.ContainsFunc(among, func(key leaf) bool { return m.has(g.mapWith(m, key, v)) }); got != want {
				g.Fatalf("selecting %v from %s gives %s, which is wrong about %v", among, m.text, show(selection.Value), v)
			}
		}
	})
}

func TestComputedKeysLoseNoValue(t *testing.T) {
	check(t, func(g generator) {
		m := g.flatMaps()
		key := oneOf(g, wholeDomain("atom", Atom), wholeDomain("integer", Integer), termModel(), leafModel("tuple", Tuple, func(l leaf) bool { return l[0] == '{' }))
		put, updated, deleted := g.Put(m.t, key.t, Float, nil), g.Update(m.t, key.t, Float), g.Delete(m.t, key.t)
		selected, keys, held := g.Select(m.t, key.t).Value, g.KeyType(m.t), g.Select(m.t, Term).Value
		for _, v := range g.members(m, flatValues) {
			before := v.(mapValue)
			for _, k := range slices.Concat(namedKeys, otherKeys) {
				if before[k] != nil && k[0] != '{' {
					g.mustContain(keys, k, m)
					g.mustContain(held, before[k], m)
				}
				if !key.has(k) {
					continue
				}
				g.mustContain(put, before.with(k, leaf("1.0")), m, key)
				g.mustContain(deleted, before.with(k, nil), m, key)
				if before[k] != nil {
					g.mustContain(updated, before.with(k, leaf("1.0")), m, key)
					g.mustContain(selected, before[k], m, key)
				}
			}
		}
	})
}

func TestMergeLosesNoValue(t *testing.T) {
	check(t, func(g generator) {
		left, right := g.flatMaps(), g.flatMaps()
		merged := g.Merge(left.t, right.t)
		lefts, rights := g.members(left, flatValues), g.members(right, flatValues)
		for i := range min(len(lefts)*len(rights), 300) {
			both := maps.Clone(lefts[i%len(lefts)].(mapValue))
			maps.Copy(both, rights[(i+i/len(lefts))%len(rights)].(mapValue))
			g.mustContain(merged, both, left, right)
		}
	})
}

// Merging with a closed map is a series of puts, which are exact.
func TestMergeIsExact(t *testing.T) {
	check(t, func(g generator) {
		m, held := g.flatMaps(), g.leafType()
		key := leaf(":a").asKey()
		right := MapOf(MapSpec{Fields: []Field{{Key: key, Type: held.t, Optional: true}}})
		if got, want := g.Merge(m.t, right), g.Union(m.t, g.Put(m.t, key.Type(), held.t, nil)); !g.Equal(got, want) {
			g.Fatalf("%s ++ %s is %s, not %s", m.text, show(right), show(got), show(want))
		}
		if got := g.Merge(EmptyMap, m.t); !g.Equal(got, m.t) {
			g.Fatalf("%%<> ++ %s is %s", m.text, show(got))
		}
	})
}
