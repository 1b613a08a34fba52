package kinds

import "mapls/analysis/internal/types"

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
		case named || record.Listed():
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
