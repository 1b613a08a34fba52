package types

import (
	"testing"

	"mapls/analysis/internal/names"
)

var (
	bySpec    = &Basis{Kind: Typespec, Place: Origin{Statement: 1}}
	byOther   = &Basis{Kind: Typespec, Place: Origin{Statement: 2}}
	byDefault = &Basis{Kind: Default}
)

func TestBasesCombine(t *testing.T) {
	a, key := NewAlgebra(maxSize), AtomKey(names.Of("k"))
	closed := MapOf(MapSpec{Fields: []Field{{Key: key, Type: Integer}}})
	named := Having(StructKey, AtomKey(names.Module("S")).Type())
	specified := func(t *Type) *Type { return Rebase(t, bySpec) }
	put := a.Put(specified(closed), key.Type(), closed, nil)
	for name, c := range map[string]struct {
		got  *Type
		want *Basis
	}{
		"union of leaves":           {a.Union(Binary, specified(Integer)), bySpec},
		"union of one map":          {a.Union(closed, specified(closed)), bySpec},
		"union with a default":      {a.Union(Rebase(closed, byDefault), specified(closed)), byDefault},
		"merge":                     {a.Merge(closed, specified(closed)), bySpec},
		"test of a kind":            {a.Intersect(specified(Number), Integer), nil},
		"test that says less":       {a.Intersect(specified(Integer), Number), bySpec},
		"test of a key":             {a.Intersect(specified(closed), Having(key, Term)), bySpec},
		"pattern that names struct": {a.Intersect(specified(a.Intersect(named, Having(key, Integer))), named), nil},
		"difference":                {a.Difference(specified(a.Union(closed, Nil)), Nil), bySpec},
		"put":                       {put, bySpec},
		"value that was put":        {a.Select(put, key.Type()).Value, nil},
		"widening":                  {a.Widen(specified(closed), 3), bySpec},
	} {
		if got := c.got.Basis(); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestABasisChangesTheFingerprintAndNotTheMeaning(t *testing.T) {
	check(t, func(g generator) {
		plain := g.anyType(2).t
		based := g.RebaseAll(plain, bySpec)
		if based.Hash() != plain.Hash() || !g.Subtype(plain, based) || !g.Subtype(based, plain) {
			g.Fatalf("%s became %s", show(plain), show(based))
		}
		if based.Basis() != nil && (based.Fingerprint() == plain.Fingerprint() || based.Evidence() == plain.Evidence()) {
			g.Fatalf("the basis of %s goes unnoticed", show(plain))
		}
	})
}

func TestTheBasisOfAUnionDoesNotDependOnOrder(t *testing.T) {
	check(t, func(g generator) {
		x, y := Rebase(g.anyType(1).t, bySpec), Rebase(g.anyType(1).t, byOther)
		if left, right := g.Union(x, y).Basis(), g.Union(y, x).Basis(); left != right {
			g.Fatalf("%s and %s: %+v, but %+v", show(x), show(y), left, right)
		}
	})
}
