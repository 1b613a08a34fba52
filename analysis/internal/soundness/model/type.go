package model

import (
	"slices"
	"strconv"
)

// Form says how a type is built.
type Form uint8

// The forms, with the parts of a Type that each uses.
const (
	Named        Form = iota // Name: a built-in type, or an alias for Parts[0]
	Singleton                // Value
	Range                    // Low, High
	Union                    // Parts
	Intersection             // Parts
	Negation                 // Parts[0]
	TupleOf                  // Parts, Open
	ListOf                   // Parts[0], NonEmpty
	ConsOf                   // Parts: head, tail
	MapOf                    // Fields, Domains; Name if it is the `t` of that struct
	Arrow                    // Parts: parameters, then the result
)

// Type is a set of values.
type Type struct {
	Form      Form
	Name      string
	Value     Value
	Low, High int
	Parts     []*Type
	Open      bool
	NonEmpty  bool
	Fields    []Field
	Domains   []Domain // the first that covers a key counts
}

// Field is one key of a map type. An absent key is optional, with type None.
type Field struct {
	Key      Value
	Type     *Type
	Optional bool
}

// Domain gives the values under the keys that no field names.
type Domain struct{ Keys, Type *Type }

// Built-in types.
var (
	Term       = &Type{Name: "term"}
	None       = &Type{Form: Union}
	AnyAtom    = &Type{Name: "atom"}
	AnyBoolean = &Type{Name: "boolean"}
	AnyInteger = &Type{Name: "integer"}
	Positive   = &Type{Name: "pos_integer"}
	Natural    = &Type{Name: "non_neg_integer"}
	AnyFloat   = &Type{Name: "float"}
	AnyBinary  = &Type{Name: "binary"}
	AnyMap     = &Type{Form: MapOf, Domains: []Domain{{Term, Term}}}
	Nil        = Only(AtomOf("nil"))
	EmptyList  = Only(Value{Class: Empty})
)

// Only returns the type of one value.
func Only(v Value) *Type { return &Type{Form: Singleton, Value: v} }

// Of builds a type from parts.
func Of(form Form, parts ...*Type) *Type { return &Type{Form: form, Parts: parts} }

// NonEmptyList returns the type of the lists that have an element.
func NonEmptyList(element *Type) *Type {
	return &Type{Form: ListOf, Parts: []*Type{element}, NonEmpty: true}
}

// Or returns a flat union without repeats.
func Or(parts ...*Type) *Type {
	var members []*Type
	seen := map[string]bool{}
	for _, part := range parts {
		flat := []*Type{part}
		if part.Form == Union {
			flat = part.Parts
		}
		for _, member := range flat {
			if text := member.String(); !seen[text] {
				seen[text], members = true, append(members, member)
			}
		}
	}
	if len(members) == 1 {
		return members[0]
	}
	return Of(Union, members...)
}

var builtins = map[string]func(Value) bool{
	"term":            func(Value) bool { return true },
	"dynamic":         func(Value) bool { return true },
	"none":            func(Value) bool { return false },
	"atom":            is(Atom),
	"boolean":         func(v Value) bool { return v.Class == Atom && (v.Text == "true" || v.Text == "false") },
	"integer":         is(Integer),
	"pos_integer":     func(v Value) bool { return v.Class == Integer && v.Text[0] > '0' },
	"non_neg_integer": func(v Value) bool { return v.Class == Integer && v.Text[0] != '-' },
	"neg_integer":     func(v Value) bool { return v.Class == Integer && v.Text[0] == '-' },
	"float":           is(Float),
	"number":          is(Integer, Float),
	"binary":          is(Binary),
	"bitstring":       is(Binary, Bits),
	"pid":             is(),
	"port":            is(),
	"reference":       is(),
	"function":        is(Function),
	"tuple":           is(Tuple),
	"map":             is(Map),
	"list": func(v Value) bool {
		for v.Class == Cons {
			v = v.Items[1]
		}
		return v.Class == Empty
	},
	"struct": func(v Value) bool {
		if v.Class != Map {
			return false
		}
		name, found := v.Get(StructKey)
		return found && name.Class == Atom
	},
}

func is(classes ...Class) func(Value) bool {
	return func(v Value) bool { return slices.Contains(classes, v.Class) }
}

// Has reports whether the value belongs to the type. Of a function, only the
// arity can be seen.
func (t *Type) Has(v Value) bool {
	switch t.Form {
	case Named:
		if len(t.Parts) > 0 {
			return t.Parts[0].Has(v)
		}
		return builtins[t.Name](v)
	case Singleton:
		return t.Value.Equal(v)
	case Range:
		n, err := strconv.Atoi(v.Text)
		return v.Class == Integer && err == nil && t.Low <= n && n <= t.High
	case Union:
		return slices.ContainsFunc(t.Parts, func(part *Type) bool { return part.Has(v) })
	case Intersection:
		return !slices.ContainsFunc(t.Parts, func(part *Type) bool { return !part.Has(v) })
	case Negation:
		return !t.Parts[0].Has(v)
	case TupleOf:
		return v.Class == Tuple && (len(v.Items) == len(t.Parts) || t.Open && len(v.Items) > len(t.Parts)) && t.hasItems(v)
	case ListOf:
		return v.Class == Empty && !t.NonEmpty || v.Class == Cons && t.Parts[0].Has(v.Items[0]) && Of(ListOf, t.Parts[0]).Has(v.Items[1])
	case ConsOf:
		return v.Class == Cons && t.hasItems(v)
	case MapOf:
		return v.Class == Map && t.hasMap(v)
	default:
		return v.Class == Function && v.Text == strconv.Itoa(len(t.Parts)-1)
	}
}

func (t *Type) hasItems(v Value) bool {
	return slices.EqualFunc(t.Parts, v.Items[:len(t.Parts)], (*Type).Has)
}

func (t *Type) hasMap(v Value) bool {
	for _, field := range t.Fields {
		if _, found := v.Get(field.Key); !found && !field.Optional {
			return false
		}
	}
	for pair := range slices.Chunk(v.Items, 2) {
		if !t.Field(pair[0]).Type.Has(pair[1]) {
			return false
		}
	}
	return true
}

// Field says what a map type holds under any key.
func (t *Type) Field(key Value) Field {
	for _, field := range t.Fields {
		if field.Key.Equal(key) {
			return field
		}
	}
	for _, domain := range t.Domains {
		if domain.Keys.Has(key) {
			return Field{key, domain.Type, true}
		}
	}
	return Field{key, None, true}
}

// IsNone reports whether the type is written as the empty union.
func (t *Type) IsNone() bool { return t.Form == Union && len(t.Parts) == 0 }
