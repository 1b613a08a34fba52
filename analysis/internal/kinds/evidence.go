package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// What gradual checking takes as evidence. Every rule here errs towards silence.

// showsLack reports whether the source shows a map in known that lacks the
// key. partial says that other members are unknown.
func (c *Context) showsLack(known, keyType *types.Type, partial bool) bool {
	key, single := keyType.Singleton()
	if !single {
		return false
	}
	var votes [excuses + 1]int
	for _, record := range c.Records(known) {
		votes[testimony(record, key, partial)]++
	}
	switch {
	case votes[excuses] > 0 || votes[lacks] == 0:
		return false
	case partial:
		// Where the known values vary and others are unknown, the code tells them
		// apart by means that the types do not show.
		return votes[has] == 0 && c.isUniform(known)
	}
	return votes[has] == 0 || votes[lacks]+votes[has] <= maxMembers
}

// vote is what one member of a union shows about a key.
type vote uint8

const (
	abstains vote = iota
	has
	lacks
	// excuses says that the other members are no evidence either.
	excuses
)

func testimony(record *types.Record, key types.Key, partial bool) vote {
	switch field, named := record.Field(key); {
	case !field.Optional:
		return has
	case record.Basis().Is(types.Placeholder):
		// post.author.name, where the author may not be loaded
		return abstains
	case named && mayHaveHad(record, field):
		// if flag, do: Map.put(unknown, :key, 1), else: unknown
		return excuses
	case named, record.Listed() && field.Type.IsNone():
		// %{optional(:key) => t}, or a typespec's map that does not list the key
		return lacks
	case !field.Type.IsNone():
		// A dictionary: its siblings are the same map before it was filled.
		return excuses
	case len(record.Fields()) == 0 && partial:
		// Keyword.get(options, :labels, %{}).key
		return abstains
	}
	return lacks
}

// maxMembers is the size past which a union is a catch-all, such as "any node of
// the tree". Code that reads a key of one knows which member it has.
const maxMembers = 3

// isUniform reports whether t is one struct, or plain maps, and perhaps nil.
func (c *Context) isUniform(t *types.Type) bool {
	// An empty map is where a value starts.
	records := slices.DeleteFunc(slices.Clone(c.Records(t)), func(record *types.Record) bool { return record.Type().Hash() == types.EmptyMap.Hash() })
	if len(records) == 0 {
		return true
	}
	first, _ := records[0].Struct()
	return !c.Overlaps(t, types.Tuple) && !c.Overlaps(t, types.AnyCons) && !slices.ContainsFunc(records, func(record *types.Record) bool {
		module, _ := record.Struct()
		return module != first
	})
}

// isCatchAll reports whether t is such a union.
func (c *Context) isCatchAll(t *types.Type) bool {
	return t.Record() == nil && len(c.Records(t)) > maxMembers
}

// DiffersInKind reports whether a value and a @spec disagree at first sight. Specs
// are so often loose about tags and sizes that anything finer would be noise.
func (c *Context) DiffersInKind(have, want *types.Type) bool {
	have, want = c.Upper(have), c.Upper(want)
	if c.isCatchAll(have) || c.Subtype(have, types.Nil) {
		return false
	}
	if own, other := have.StructName(), want.StructName(); own != 0 && other != 0 {
		return own != other
	}
	kinds := []*types.Type{
		types.Atom, types.Number, types.Bitstring, types.Tuple, types.AnyList, types.Map,
		types.Function, types.Pid, types.Port, types.Reference,
	}
	return !slices.ContainsFunc(kinds, func(kind *types.Type) bool { return c.Overlaps(have, kind) && c.Overlaps(want, kind) })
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
	if c.Varies(t) {
		return types.DynamicOf(t)
	}
	return t
}}

// Varies reports whether the maps of a static type have more than one shape.
func (c *Context) Varies(t *types.Type) bool {
	record := t.Record()
	if record == nil {
		records := c.Records(t)
		if len(records) != 1 {
			return len(records) > 1
		}
		record = records[0]
	}
	return slices.ContainsFunc(record.Fields(), comesAndGoes)
}

// comesAndGoes tells an optional field from one that says that the key is absent.
func comesAndGoes(field types.Field) bool { return field.Optional && !field.Type.IsNone() }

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
		own := taken.StructName()
		if own == 0 || s.partial || module != 0 && own != module {
			return nil
		}
		module, required = own, taken
	}
	return required
}

// Imply notes the structs, or nil, that the clause under inference needs.
func (c *Context) Imply(structs []*types.Type) { c.frame.implied = structs }

// Guessed returns the result of a branch that a value takes if it is some struct.
// If the value is unknown, nothing shows that it ever is that struct.
func (c *Context) Guessed(result, subject, accepts *types.Type) *types.Type {
	if c.Strict || !result.HoldsMaps() || subject.Static() == subject || accepts.StructName() == 0 || c.Overlaps(subject.Static(), accepts) {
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

// mayHaveHad recognises an optional key of a dictionary, or one that a branch put
// in a map that may have had it already. An exception's :message is optional on purpose.
func mayHaveHad(record *types.Record, field types.Field) bool {
	_, isException := record.Field(exceptionKey)
	rest := record.Rest()
	return !isException && !rest.IsNone() && (field.Type.DynamicBound() != nil || !rest.IsDynamic())
}

// Informs reports whether a call of the function could tell anything about maps.
func (s *Scheme) Informs() bool {
	return slices.ContainsFunc(s.cases, func(sc *schemeCase) bool {
		return len(sc.needs) > 0 || slices.ContainsFunc(sc.outcomes, func(o outcome) bool { return o.result.HoldsMaps() || o.result.Symbols() != 0 })
	})
}

// namesKey reports whether some map of t has an optional field for the key.
func (c *Context) namesKey(t, keyType *types.Type) bool {
	key, single := keyType.Singleton()
	return single && slices.ContainsFunc(c.Records(t), func(record *types.Record) bool {
		field, named := record.Field(key)
		return named && comesAndGoes(field)
	})
}

// SomeOf returns what a typespec says of a collection's elements, or of a callback's
// argument. Each is some member of its union, but nothing says that every member occurs.
func (c *Context) SomeOf(t *types.Type) *types.Type {
	if c.Strict || !t.HoldsMaps() || t.Record() != nil || !t.Basis().Is(types.Typespec) {
		return t
	}
	if tuples := c.Tuples(t); len(tuples) == 1 && t.Static() == t && c.Subtype(t, types.Tuple) {
		elements := slices.Clone(tuples[0].Elems)
		for i, element := range elements {
			elements[i] = c.someMember(element)
		}
		return types.Rebase(tupleOf(elements, tuples[0].Open), t.Basis())
	}
	return c.someMember(t)
}

func (c *Context) someMember(t *types.Type) *types.Type {
	if t.Basis().Is(types.Typespec) && len(c.Records(t)) > 1 {
		return types.DynamicOf(t)
	}
	return t
}

// likelyTaken makes dynamic each tuple that a pattern leaves only because some part of it is not known. So
// after `{:ok, %{rows: [_ | _]}}`, nothing shows that the clause `error -> error` ever gets an :ok.
func (c *Context) likelyTaken(left, sure *types.Type) *types.Type {
	if c.Strict || !left.HoldsMaps() || !sure.HoldsMaps() || !left.HoldsDynamic() && !Undecided(left) {
		return left
	}
	for _, tuple := range c.Tuples(left) {
		if member := tupleOf(tuple.Elems, tuple.Open); member.HoldsMaps() && c.Fits(member, sure) {
			left = c.Union(c.Without(left, member), types.DynamicOf(member))
		}
	}
	return left
}

// showsOtherStruct reports whether the bound of the unknown members names a struct
// that the known ones are not. The values then vary, and the code tells them apart.
func (c *Context) showsOtherStruct(unknown, known *types.Type) bool {
	return slices.ContainsFunc(c.Records(unknown), func(record *types.Record) bool {
		tag, _ := record.Field(types.StructKey)
		return isStruct(record) && !record.Rest().IsNone() && !c.Overlaps(known, types.Having(types.StructKey, tag.Type))
	})
}

// NeverHas reports whether the source shows maps for m, and none of them can have the
// key. partial says that m has other members too, of which nothing is known.
func (c *Context) NeverHas(m, keyType *types.Type) (never, partial bool) {
	key, single := keyType.Singleton()
	if !single || m.IsDynamic() {
		return false, false
	}
	known, unknown := m.Static(), c.UnknownPart(m)
	records := c.Records(known)
	namesIt := func(record *types.Record) bool {
		_, named := record.Field(key)
		return named
	}
	if partial = c.Select(unknown, keyType).Present; !partial {
		records = slices.Concat(records, c.Records(unknown))
	} else if len(records) == 0 || !c.isUniform(known) || slices.ContainsFunc(c.Records(unknown), namesIt) || c.showsOtherStruct(unknown, known) {
		return false, true
	}
	for _, record := range records {
		// A key that is named as absent has been tested for, or deleted.
		if field, named := record.Field(key); named || !field.Type.IsNone() {
			return false, partial
		}
		// An empty map is where something starts, and a placeholder is no evidence.
		never = never || len(record.Fields())+len(record.Domains()) > 0 && !record.Basis().Is(types.Placeholder)
	}
	return never, partial
}
