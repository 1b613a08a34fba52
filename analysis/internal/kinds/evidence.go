package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// What gradual checking takes as evidence. Every rule here errs towards silence.

// showsLack reports whether the source shows a map in known that lacks the
// key: one that is closed, or that names the key as optional. A key that only
// a domain covers shows nothing. partial says that other members are unknown.
func (c *Context) showsLack(known, keyType *types.Type, partial bool) bool {
	key, single := keyType.Singleton()
	if !single {
		return false
	}
	lacking, having := false, false
	for _, record := range c.Records(known) {
		field, named := record.Field(key)
		switch {
		case !field.Optional:
			having = true
		case named && mayHaveHad(record, field):
			// One branch put the key in a map that may have had it already.
			return false
		case named || record.Listed() && field.Type.IsNone():
			lacking = true
		case !field.Type.IsNone():
			// A dictionary: its siblings are the same map before it was filled.
			return false
		case len(record.Fields()) > 0 || !partial:
			lacking = true
		}
	}
	// Where callers or branches disagree and some are unknown, the code tells
	// them apart by means that the types do not show.
	return lacking && !(having && partial)
}

// apart reports whether two types differ plainly: in kind, in an atom, in a
// tuple's shape, in a struct's name, or in a required key. It does not compare
// the fields of structs or the elements of lists, where specs are often loose.
func (c *Context) apart(have, want *types.Type) bool {
	if have.IsDynamic() || want.IsDynamic() || c.Overlaps(have, want) {
		return false
	}
	return !c.Overlaps(c.outline(have, 2), c.outline(want, 2))
}

// outline widens a type to what apart compares.
func (c *Context) outline(t *types.Type, depth int) *types.Type {
	if depth == 0 {
		return types.Term
	}
	t = c.Upper(t)
	result := c.Without(c.Without(c.Without(t, types.Tuple), types.Map), types.AnyList)
	for _, kind := range []*types.Type{types.AnyList, types.Function, types.Number, types.Bitstring} {
		if c.Overlaps(t, kind) {
			result = c.Union(result, kind)
		}
	}
	for _, tuple := range c.Tuples(t) {
		elements := make([]*types.Type, len(tuple.Elems))
		for i, element := range tuple.Elems {
			elements[i] = c.outline(element, depth-1)
		}
		if tuple.Open {
			result = c.Union(result, types.OpenTupleOf(elements...))
		} else {
			result = c.Union(result, types.TupleOf(elements...))
		}
	}
	for _, record := range c.Records(t) {
		result = c.Union(result, c.outlineRecord(record, depth))
	}
	return result
}

func (c *Context) outlineRecord(record *types.Record, depth int) *types.Type {
	_, isStruct := record.Struct()
	spec := types.MapSpec{}
	if !record.Rest().IsNone() || len(record.Domains()) > 0 {
		spec.Rest = types.Term
	}
	for _, field := range record.Fields() {
		switch {
		case field.Key == types.StructKey || field.Type.IsNone():
		case isStruct:
			field.Type = types.Term
		default:
			field.Type = c.outline(field.Type, depth-1)
		}
		spec.Fields = append(spec.Fields, field)
	}
	if isStruct && spec.Rest == nil {
		// A struct may have gained keys, but has never lost its own.
		spec.Rest = types.Term
	}
	return types.MapOf(spec)
}

// onlyListed reports whether the only maps that may have a key are those of a
// @spec that does not name it.
func (c *Context) onlyListed(known, keyType *types.Type) bool {
	key, single := keyType.Singleton()
	for _, record := range c.Records(known) {
		if field, _ := record.Field(key); !single || !field.Type.IsNone() {
			return false
		}
	}
	return true
}

var pickedRule = &Rule{Name: "picked", Ground: func(c *Context, t *types.Type, _ []*types.Type) *types.Type {
	records := c.Records(t)
	optional := func(field types.Field) bool { return field.Optional && !field.Type.IsNone() }
	if len(records) > 1 || len(records) == 1 && slices.ContainsFunc(records[0].Fields(), optional) {
		return types.DynamicOf(t)
	}
	return t
}}

// Picked returns a value that was chosen among those of t by means that the
// types do not show. That some of the others lack a key is then no evidence.
func (c *Context) Picked(t *types.Type) *types.Type {
	if c.Strict || t.IsDynamic() {
		return t
	}
	return c.Evaluate(pickedRule, t)
}

// RequiredStruct returns the one struct that every clause which returns needs at
// a position, or nil.
func (s *Scheme) RequiredStruct(position int) (required *types.Type) {
	var module names.Name
	for _, sc := range s.cases {
		if len(sc.outcomes) == 0 {
			continue
		}
		taken := sc.Accepts[position]
		if sc.implied != nil && sc.implied[position] != nil {
			taken = sc.implied[position]
		}
		own := structName(taken)
		if own == 0 || s.partial || module != 0 && own != module {
			return nil
		}
		module, required = own, taken
	}
	return required
}

func structName(t *types.Type) (module names.Name) {
	if record := t.Record(); record != nil {
		module, _ = record.Struct()
	}
	return module
}

// Imply notes the structs, or nil, that the clause under inference needs.
func (c *Context) Imply(structs []*types.Type) { c.frame.implied = structs }

// Guessed returns the result of a branch that a value takes if it is some struct.
// If the value is unknown, nothing shows that it ever is that struct.
func (c *Context) Guessed(result, subject, accepts *types.Type) *types.Type {
	if c.Strict || !result.HoldsMaps() || subject.Static() == subject || structName(accepts) == 0 || c.Overlaps(subject.Static(), accepts) {
		return result
	}
	if c.Overlaps(result.Static(), accepts) {
		return c.Join(c.Without(result, accepts), types.DynamicOf(c.Intersect(result.Static(), accepts)))
	}
	return result
}

// SchemeOf returns the scheme of a closure, or nil.
func (c *Context) SchemeOf(t *types.Type) *Scheme {
	if functions := c.Functions(t); len(functions) == 1 && len(functions[0]) == 1 {
		scheme, _ := functions[0][0].Callable.(*Scheme)
		return scheme
	}
	return nil
}

var exceptionKey = types.AtomKey(names.Of("__exception__"))

// mayHaveHad recognises an optional key that is no more than what is left of an
// open map's rest after a join. An exception's :message is optional on purpose.
func mayHaveHad(record *types.Record, field types.Field) bool {
	_, isException := record.Field(exceptionKey)
	rest := record.Rest()
	return !isException && !rest.IsNone() && (field.Type.DynamicBound() != nil || field.Type.Hash() == rest.Hash())
}

// Informs reports whether a call of the function could tell anything about maps.
func (s *Scheme) Informs() bool {
	return slices.ContainsFunc(s.cases, func(sc *schemeCase) bool {
		return len(sc.needs) > 0 || slices.ContainsFunc(sc.outcomes, func(o outcome) bool { return o.result.HoldsMaps() || o.result.Symbols() != 0 })
	})
}
