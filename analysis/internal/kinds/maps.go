package kinds

import "mapls/analysis/internal/types"

// The operators on maps, for types that may be symbolic or dynamic. None of
// them checks its condition; see need.go.

var fieldRule, lookupRule, putRule, updateRule, restrictRule, concatRule *Rule

// The rules refer to each other through the context, so they are tied here.
func init() {
	fieldRule = &Rule{Name: "field", Waits: 1, Ground: groundField, shortcut: patchedField}
	lookupRule = &Rule{Name: "lookup", Waits: 1, Ground: groundLookup, shortcut: patchedLookup}
	putRule = &Rule{Name: "put", Waits: 1, Builds: true, Ground: groundPut, Keeps: AddsKey, shortcut: patchPut}
	updateRule = &Rule{Name: "update", Waits: 1, Builds: true, Ground: groundUpdate, Keeps: AddsNoKey, shortcut: patchUpdate}
	restrictRule = &Rule{Name: "restrict", Waits: 1, Builds: true, Ground: groundRestrict, Keeps: AddsNoKey, shortcut: patchRestrict}
	concatRule = &Rule{Name: "concat", Waits: 1, Builds: true, Ground: groundConcat, Keeps: AddsKeys, shortcut: patchConcat}
}

// Field returns the values that m holds for the key, where it has the key.
func (c *Context) Field(m, key *types.Type) *types.Type {
	if m.IsDynamic() {
		return m
	}
	return c.Evaluate(fieldRule, m, key)
}

// Lookup is m[key]: the field, or nil where it is missing.
func (c *Context) Lookup(m, key *types.Type) *types.Type {
	if m.IsDynamic() {
		return m
	}
	return c.Evaluate(lookupRule, m, key)
}

// Override is Map.put, Cardelli and Mitchell's overriding. A key that it adds comes from the key's literal.
func (c *Context) Override(m, key, value *types.Type) *types.Type {
	if value.IsNone() {
		return value
	}
	return c.Evaluate(putRule, m, key, value)
}

// Modify is %{m | key => value}, for an m that has the key.
func (c *Context) Modify(m, key, value *types.Type) *types.Type {
	if value.IsNone() {
		return value
	}
	return c.Evaluate(updateRule, m, key, value)
}

// Restrict is Map.delete, their restriction.
func (c *Context) Restrict(m, key *types.Type) *types.Type { return c.Evaluate(restrictRule, m, key) }

// Concat is Map.merge: the right side wins.
func (c *Context) Concat(left, right *types.Type) *types.Type {
	return c.Evaluate(concatRule, left, right)
}

// Forget is retraction: the result says nothing about the key.
func (c *Context) Forget(m *types.Type, key types.Key) *types.Type {
	return c.edited(m, edit{key: key, value: types.Term, removes: true})
}

// Read returns what the maps of a static type hold for a key, and whether the key
// may be missing.
func (c *Context) Read(m, key *types.Type) (value *types.Type, missing bool) {
	selection := c.Select(m, key)
	if key.DynamicBound() != nil && c.hasNamedKeys(c.Intersect(m, types.Map)) {
		// An unknown key gives no evidence for any one field.
		return types.Dynamic, false
	}
	if _, single := key.Singleton(); !single && selection.Value.HoldsMaps() && selection.Value.Record() == nil {
		return c.Picked(selection.Value), selection.Missing
	}
	return selection.Value, selection.Missing
}

func groundField(c *Context, m *types.Type, rest []*types.Type) *types.Type {
	value, _ := c.Read(m, rest[0])
	if !c.Strict && (value.IsNone() || m.Record() == nil && (c.mayBeModule(m) || c.isCatchAll(m))) {
		// The read is reported, or calls a module's function, or is of a member that we cannot tell.
		return c.Join(value, types.Dynamic)
	}
	return value
}

func patchedField(c *Context, line types.Line, rest []*types.Type) *types.Type {
	return c.readPatch(line, rest[0], types.None, c.Field)
}

func patchedLookup(c *Context, line types.Line, rest []*types.Type) *types.Type {
	return c.readPatch(line, rest[0], types.Nil, c.Lookup)
}

// readPatch reads a key of an extensible type: Cardelli and Mitchell's TE4,
// TE7 and TE8. It returns nil for any other symbol.
func (c *Context) readPatch(line types.Line, keyType, missing *types.Type, read func(m, key *types.Type) *types.Type) *types.Type {
	p, patched := line.Symbol.Meaning.(*patch)
	key, single := keyType.Singleton()
	if !patched || !single || line.Within != types.Term {
		return nil
	}
	e := p.at(key)
	value := e.value
	if e.removes {
		value = c.Join(value, missing)
	}
	if e.keeps {
		value = c.Join(value, read(p.base, keyType))
	}
	return value
}

// groundLookup follows Access, which also reads nil and keyword lists.
func groundLookup(c *Context, m *types.Type, rest []*types.Type) *types.Type {
	if c.AnyStruct(m) {
		// A struct answers through its own Access callbacks.
		return types.Dynamic
	}
	value, missing := c.Read(m, rest[0])
	if m.Record() == nil && c.Overlaps(m, types.AnyList) {
		inList, missingInList := c.ReadKeyword(m, rest[0])
		value, missing = c.Join(value, inList), missing || missingInList
	}
	if value.IsNone() && missing {
		return types.Rebase(types.Nil, m.Basis())
	}
	if missing || c.Overlaps(m, types.Nil) {
		return c.OrNil(value)
	}
	return value
}

// AnyStruct reports whether one of the maps of m is a known struct.
func (c *Context) AnyStruct(m *types.Type) bool {
	for _, record := range c.Records(m) {
		if _, ok := record.Struct(); ok {
			return true
		}
	}
	return false
}

// ReadKeyword is Read for the first entry of a keyword list.
func (c *Context) ReadKeyword(t, key *types.Type) (value *types.Type, missing bool) {
	_, single := key.Singleton()
	elements, fixed := t.Positions()
	if !c.Strict && (!fixed || !single) {
		// Specs of options seldom list every key, or all that a key may hold.
		return types.Dynamic, false
	}
	if !fixed {
		elements = []*types.Type{c.Elements(t)}
	}
	entry, value := types.TupleOf(c.Upper(key), types.Term), types.None
	for _, element := range elements {
		if c.Overlaps(element, entry) {
			value = c.Join(value, c.TupleElement(c.Intersect(element, entry), 1))
			if fixed && single && c.Subtype(element, entry) {
				return value, false
			}
		}
	}
	sole, _ := key.Singleton()
	return value, fixed || !single || !c.HasKeyword(t, sole)
}

func groundPut(c *Context, m *types.Type, rest []*types.Type) *types.Type {
	key, value := rest[0], rest[1]
	return c.blurred(key, c.Put(m, key, value, key.Origins()))
}

func groundUpdate(c *Context, m *types.Type, rest []*types.Type) *types.Type {
	key, value := rest[0], rest[1]
	if _, finite := key.Keys(); !finite && !c.Strict {
		return c.updateSomeField(m, value)
	}
	updated := c.Update(m, key, value)
	if updated.IsNone() && !c.Strict {
		// The update is reported. Were it to add the key, a loop would then supply it.
		return c.Intersect(m, types.Map)
	}
	return updated
}

// updateSomeField updates an unknown key, which is taken not to be a struct's
// name. The keys stay known, and the values no longer are.
func (c *Context) updateSomeField(m, value *types.Type) *types.Type {
	result := types.None
	for _, record := range c.Records(m) {
		spec := record.Spec()
		for i, field := range spec.Fields {
			if field.Key != types.StructKey && !field.Type.IsNone() {
				spec.Fields[i].Type = c.Join(field.Type, types.Dynamic)
			}
		}
		for i, domain := range spec.Domains {
			spec.Domains[i].Type = c.Join(domain.Type, value)
		}
		if !record.Rest().IsNone() {
			spec.Rest = c.Join(spec.Rest, value)
		}
		result = c.Join(result, types.MapOf(spec))
	}
	return result
}

// blurred marks a map as dynamic after a write to a dynamic key, since
// nothing shows which key it was.
func (c *Context) blurred(key, m *types.Type) *types.Type {
	if key.DynamicBound() != nil && (c.Strict || c.hasNamedKeys(m)) {
		return types.DynamicOf(m)
	}
	return m
}

func (c *Context) hasNamedKeys(m *types.Type) bool {
	record := m.Record()
	return record == nil || len(record.Fields()) > 0
}

func patchPut(c *Context, line types.Line, rest []*types.Type) *types.Type {
	return c.writePatch(line, rest[0], rest[1], false)
}

func patchUpdate(c *Context, line types.Line, rest []*types.Type) *types.Type {
	return c.writePatch(line, rest[0], rest[1], !c.Strict)
}

// writePatch returns nil unless the key is a single one.
func (c *Context) writePatch(line types.Line, keyType, value *types.Type, replaces bool) *types.Type {
	key, single := keyType.Singleton()
	if !single {
		return nil
	}
	return c.editLine(line, edit{key: key, value: value, origins: keyType.Origins(), replaces: replaces})
}

func groundRestrict(c *Context, m *types.Type, rest []*types.Type) *types.Type {
	if _, finite := rest[0].Keys(); !finite && !c.Strict {
		// Nothing shows that the key is one of those that have names.
		return c.blurred(rest[0], c.Intersect(m, types.Map))
	}
	return c.Delete(m, rest[0])
}

func patchRestrict(c *Context, line types.Line, rest []*types.Type) *types.Type {
	key, single := rest[0].Singleton()
	if !single {
		return nil
	}
	return c.editLine(line, edit{key: key, value: types.None, removes: true})
}

func groundConcat(c *Context, left *types.Type, rest []*types.Type) *types.Type {
	right := rest[0]
	result := c.Merge(left, right)
	if bound := right.DynamicBound(); bound != nil {
		result = c.Join(result, types.DynamicOf(c.Merge(left, c.Upper(bound))))
	}
	return result
}

// patchConcat turns the concatenation of a closed record into edits.
func patchConcat(c *Context, line types.Line, rest []*types.Type) *types.Type {
	record := rest[0].Record()
	if record == nil || !record.Rest().IsNone() || len(record.Domains()) > 0 {
		return nil
	}
	result := c.lineType(line)
	for _, field := range record.Fields() {
		if !field.Type.IsNone() {
			result = c.edited(result, edit{key: field.Key, value: field.Type, origins: field.Origins, keeps: field.Optional, renews: true})
		}
	}
	return result
}
