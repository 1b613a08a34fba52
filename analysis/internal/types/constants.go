package types

import (
	"math"

	"mapls/analysis/internal/names"
)

// The types that every operation returns by these very pointers.
var (
	None    = &Type{}
	Term    = &Type{}
	Dynamic = &Type{}
)

// The built-in types. List holds the proper lists, and AnyList all of them.
var (
	Atom         *Type
	Boolean      *Type
	Nil          *Type
	True         *Type
	False        *Type
	Falsy        *Type
	Integer      *Type
	Float        *Type
	Number       *Type
	Binary       *Type
	Bitstring    *Type
	Pid          *Type
	Port         *Type
	Reference    *Type
	Function     *Type
	Tuple        *Type
	List         *Type
	AnyList      *Type
	EmptyList    *Type
	AnyCons      *Type
	Map          *Type
	EmptyMap     *Type
	Struct       *Type
	NonStructMap *Type
)

// wholeKinds has, for each kind, the shape of all its values.
var wholeKinds [kindCount]*shape

var allIntegers = []interval{{math.MinInt64, math.MaxInt64}}

func init() {
	// Term is a part of its own shapes, so its summary comes first.
	Term.summary = summary{hash: names.Mix(seedTerm, 0), size: 1, flags: inhabited, bits: valueBits}
	wholeKinds = [kindCount]*shape{
		(&shape{kind: tupleKind, open: true}).seal(),
		(&shape{kind: consKind, elems: []*Type{Term, Term}}).seal(),
		(&shape{kind: mapKind, rest: Term}).seal(),
		(&shape{kind: functionKind}).seal(),
	}
	for _, s := range wholeKinds {
		s.flags &^= holdsMaps
		Term.components = componentsOf(nil, allIntegers, append(Term.clauses(), clause{shape: s}), nil)
	}
	Dynamic.dynamic, Dynamic.static = Term, None
	Dynamic.summarise()

	ofBits := func(b bits) *Type { return staticOf(leaves{bits: b}, nil) }
	Atom, Float, Binary, Bitstring = ofBits(atomBit), ofBits(floatBit), ofBits(stringBit), ofBits(stringBit|oddBitsBit)
	Pid, Port, Reference, EmptyList = ofBits(pidBit), ofBits(portBit), ofBits(referenceBit), ofBits(emptyListBit)
	Integer = staticOf(leaves{integers: allIntegers}, nil)
	Nil, True, False = spell(nilKey, nil), spell(trueKey, nil), spell(falseKey, nil)
	Tuple, AnyCons = &wholeKinds[tupleKind].self, &wholeKinds[consKind].self
	Map, Function = &wholeKinds[mapKind].self, &wholeKinds[functionKind].self

	a := NewAlgebra(maxSize)
	Boolean, Falsy, Number = a.Union(True, False), a.Union(Nil, False), a.Union(Integer, Float)
	List, AnyList = ListOf(Term), a.Union(EmptyList, AnyCons)
	initDomains(a)
	EmptyMap, Struct = MapOf(MapSpec{}), Having(StructKey, Atom)
	NonStructMap = MapOf(MapSpec{Rest: Term, Fields: []Field{{Key: StructKey, Type: a.Negate(Atom), Optional: true}}})
}
