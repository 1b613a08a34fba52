package model

import (
	"math/rand/v2"
	"slices"
)

// Keys are the keys that programs use. They are few, so that they collide.
var Keys = []Value{AtomOf("a"), AtomOf("b"), AtomOf("c"), AtomOf("d"), BinaryOf("s"), IntegerOf(1)}

var scalars = append([]Value{
	AtomOf("ok"), AtomOf("nil"), AtomOf("true"), AtomOf("false"), IntegerOf(0), IntegerOf(2), IntegerOf(-1),
	BinaryOf(""), BinaryOf("s,t"), BinaryOf("\xff"), IntegerOf(7), IntegerOf(-3),
	{Class: Float, Text: "1.0"}, {Class: Float, Text: "2.5"},
}, Keys...)

// Sample draws a member of the type, if it finds one.
func (t *Type) Sample(random *rand.Rand) (Value, bool) {
	for range 20 {
		if v := t.guess(random, 0); t.Has(v) {
			return v, true
		}
	}
	return Value{}, false
}

const deepest = 5

// guess draws a value that is likely to belong to the type.
func (t *Type) guess(random *rand.Rand, depth int) Value {
	switch t.Form {
	case Singleton:
		return t.Value
	case Range:
		return IntegerOf(t.Low + random.IntN(t.High-t.Low+1))
	case Union:
		if t.IsNone() {
			return Value{Class: Other}
		}
		if depth > deepest { // a recursive type lists its base case first
			return t.Parts[0].guess(random, depth)
		}
		return t.Parts[random.IntN(len(t.Parts))].guess(random, depth)
	case TupleOf, ConsOf:
		return t.guessItems(random, depth)
	case ListOf:
		list := Value{Class: Empty}
		length := random.IntN(max(1, 4-depth/2))
		if t.NonEmpty {
			length = max(length, 1)
		}
		for range length {
			list = Value{Class: Cons, Items: []Value{t.Parts[0].guess(random, depth+1), list}}
		}
		return list
	case MapOf:
		return t.guessMap(random, depth)
	case Negation:
		return Term.guess(random, depth)
	case Arrow:
		return Value{Class: Other}
	}
	if len(t.Parts) > 0 {
		return t.Parts[0].guess(random, depth)
	}
	return t.guessBuiltin(random, depth)
}

func (t *Type) guessBuiltin(random *rand.Rand, depth int) Value {
	if t == Term && depth < 3 && random.IntN(3) == 0 {
		return []*Type{AnyMap, AnyMap, Of(TupleOf, Term, Term), Of(ListOf, Term)}[random.IntN(4)].guess(random, depth+1)
	}
	for range 200 {
		if v := scalars[random.IntN(len(scalars))]; t.Has(v) {
			return v
		}
	}
	return Value{Class: Other}
}

func (t *Type) guessItems(random *rand.Rand, depth int) Value {
	v := Value{Class: Tuple}
	if t.Form == ConsOf {
		v.Class = Cons
	}
	parts := t.Parts
	if t.Open && random.IntN(2) == 0 {
		parts = append(slices.Clip(parts), Term)
	}
	for _, part := range parts {
		v.Items = append(v.Items, part.guess(random, depth+1))
	}
	return v
}

func (t *Type) guessMap(random *rand.Rand, depth int) Value {
	v := Value{Class: Map, Text: t.Name}
	add := func(field Field, odds int) {
		_, taken := v.Get(field.Key)
		if !taken && !field.Type.IsNone() && (!field.Optional || depth <= deepest && random.IntN(odds) == 0) {
			v.Items = append(v.Items, field.Key, field.Type.guess(random, depth+1))
		}
	}
	for _, field := range t.Fields {
		add(field, 2)
	}
	for _, key := range Keys {
		add(t.Field(key), 4)
	}
	return v
}
