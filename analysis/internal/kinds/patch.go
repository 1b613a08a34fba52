package kinds

import (
	"cmp"
	"iter"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// patch is an extensible type of Alves and Ramos in normal form: a symbolic
// base, and at most one edit for each key.
type patch struct {
	base  *types.Type
	edits []edit // by key
}

// edit lists what a key may hold afterwards.
type edit struct {
	key      types.Key
	value    *types.Type // a written value; None if nothing is written
	origins  *types.Origins
	keeps    bool // whatever the base had
	removes  bool // nothing
	replaces bool // in gradual code, the value is written only where the key is
	renews   bool // the key forgets where it came from in the base
}

// maxExactEdits is how long two patches may be before their union is widened
// key by key. Without it, branches that write two keys each would double the
// number of patches.
const maxExactEdits = 6

func untouched(key types.Key) edit { return edit{key: key, value: types.None, keeps: true} }

func (e edit) hash() uint64 {
	flags := uint64(0)
	if e.keeps {
		flags |= 1
	}
	if e.removes {
		flags |= 2
	}
	if e.replaces {
		flags |= 4
	}
	return names.Mix(uint64(e.key)^flags<<2, e.value.Hash())
}

// patchOf views any symbol as a patch.
func patchOf(symbol *types.Symbol) *patch {
	if p, ok := symbol.Meaning.(*patch); ok {
		return p
	}
	return &patch{base: types.SymbolType(symbol)}
}

func (p *patch) find(key types.Key) (int, bool) {
	return slices.BinarySearchFunc(p.edits, key, func(e edit, key types.Key) int { return cmp.Compare(e.key, key) })
}

func (p *patch) at(key types.Key) edit {
	if i, ok := p.find(key); ok {
		return p.edits[i]
	}
	return untouched(key)
}

// editPairs visits what two patches do to each key that either edits, in order.
func editPairs(a, b *patch) iter.Seq2[edit, edit] {
	return func(yield func(edit, edit) bool) {
		for left, right := a.edits, b.edits; len(left)+len(right) > 0; {
			var x, y edit
			switch {
			case len(right) == 0 || len(left) > 0 && left[0].key < right[0].key:
				x, y, left = left[0], untouched(left[0].key), left[1:]
			case len(left) == 0 || right[0].key < left[0].key:
				x, y, right = untouched(right[0].key), right[0], right[1:]
			default:
				x, y, left, right = left[0], right[0], left[1:], right[1:]
			}
			if !yield(x, y) {
				return
			}
		}
	}
}

// edited applies an edit to every member of a map type.
func (c *Context) edited(m *types.Type, e edit) *types.Type {
	static := m.Static()
	result := c.editGround(static, e)
	if static == m {
		return result
	}
	if bound := m.DynamicBound(); bound != nil {
		result = c.Join(result, types.DynamicOf(c.editGround(c.Upper(bound), e)))
	}
	for _, line := range m.Lines() {
		result = c.Join(result, c.editLine(line, e))
	}
	return result
}

func (c *Context) editGround(m *types.Type, e edit) *types.Type {
	if m.IsNone() {
		return m
	}
	key, result := e.key.Type(), types.None
	if e.keeps {
		result = c.Intersect(m, types.Map)
	}
	if e.removes {
		result = c.Join(result, c.Delete(m, key))
	}
	if e.replaces {
		return c.Join(result, groundUpdate(c, m, []*types.Type{key, e.value}))
	}
	if !e.value.IsNone() {
		if e.renews {
			m = c.Delete(m, key)
		}
		result = c.Join(result, c.Put(m, key, e.value, e.origins))
	}
	return result
}

// editLine composes an edit with those before it: Definition 4.1's rewriting.
func (c *Context) editLine(line types.Line, e edit) *types.Type {
	old := &patch{base: c.lineType(line)}
	if line.Within == types.Term {
		old = patchOf(line.Symbol)
	}
	bound := c.editGround(c.Upper(c.lineType(line)), e)
	if bound.IsNone() {
		return bound
	}
	if member := c.lineType(line); c.Strict && !Undecided(member) {
		keys := c.KeysOf(member)
		if !e.value.IsNone() {
			keys = c.Union(keys, e.key.Type())
		}
		if bound = c.withKeys(bound, keys); isDictionary(member) {
			return bound
		}
	}
	i, found := old.find(e.key)
	edits := append(make([]edit, 0, len(old.edits)+1), old.edits...)
	if found {
		e = c.compose(edits[i], e)
		edits = slices.Delete(edits, i, i+1)
	}
	// Removing a key that the base lacks changes nothing (Cardelli and Mitchell, TE2).
	if !e.value.IsNone() || c.Select(c.Upper(old.base), e.key.Type()).Present {
		edits = slices.Insert(edits, i, e)
	}
	if len(edits) == 0 {
		return old.base
	}
	return types.SymbolType(newPatch(old.base, edits, bound))
}

func (c *Context) compose(first, then edit) edit {
	if then.keeps {
		then.keeps = false
		return c.either(first, then)
	}
	then.replaces = then.replaces && first.replaces
	if !then.renews {
		then.renews = first.renews || !first.keeps && first.value.IsNone()
		if first.keeps || first.removes {
			then.origins = then.origins.Union(first.origins)
		} else {
			then.origins = first.origins
		}
	}
	return then
}

func (c *Context) either(a, b edit) edit {
	adds := func(e edit) bool { return !e.replaces && !e.value.IsNone() }
	return edit{
		replaces: (a.replaces || b.replaces) && !adds(a) && !adds(b),
		key:      a.key, value: c.Join(a.value, b.value), origins: a.origins.Union(b.origins),
		keeps: a.keeps || b.keeps, removes: a.removes || b.removes, renews: a.renews || b.renews,
	}
}

func newPatch(base *types.Type, edits []edit, bound *types.Type) *types.Symbol {
	symbol := &types.Symbol{Upper: bound, Base: base, Meaning: &patch{base, edits}}
	mention(symbol, base)
	for _, e := range edits {
		mention(symbol, e.value)
		symbol.Hash = names.Mix(symbol.Hash, e.hash())
	}
	symbol.Trace = names.Mix(symbol.Trace, bound.Fingerprint())
	return symbol
}

// mergePatches returns one symbol for the union of two patches of one base,
// or nil if they are better kept apart.
func (c *Context) mergePatches(a, b *types.Symbol) *types.Symbol {
	left, right := patchOf(a), patchOf(b)
	count, differences := 0, 0
	for x, y := range editPairs(left, right) {
		if count++; x.hash() != y.hash() {
			differences++
		}
	}
	c.Spend(count)
	if differences > 1 && count <= maxExactEdits {
		return nil
	}
	edits := make([]edit, 0, count)
	for x, y := range editPairs(left, right) {
		edits = append(edits, c.either(x, y))
	}
	return newPatch(left.base, edits, c.Join(a.Upper, b.Upper))
}

// patchCovers decides inclusion between patches key by key.
func (c *Context) patchCovers(sub types.Line, super *patch) bool {
	own := patchOf(sub.Symbol)
	if len(own.edits) == 0 {
		own.base = c.lineType(sub)
	}
	if !c.Subtype(own.base, super.base) {
		return false
	}
	for have, want := range editPairs(own, super) {
		key := have.key
		inBase := c.Select(c.Upper(own.base), key.Type())
		if have.keeps && !want.keeps {
			have.value = c.Union(have.value, c.Field(own.base, key.Type()))
			have.removes = have.removes || inBase.Missing
		}
		mayLack := want.removes || want.keeps && !inBase.Present
		if want.keeps && isConstant(inBase) {
			want.value = c.Union(want.value, inBase.Value)
		}
		if have.removes && !mayLack || !c.surelyFits(have.value, want.value) {
			return false
		}
	}
	return true
}

// isConstant reports whether every map holds one and the same value for a key. Only
// then does Cardelli and Mitchell's update rule hold for a variable, which may be a union.
func isConstant(field types.Selection) bool {
	_, single := field.Value.Singleton()
	return single && !field.Missing
}

// surelyFits gives dynamic the benefit of the doubt, and arguments none.
func (c *Context) surelyFits(have, want *types.Type) bool {
	if Undecided(have) || Undecided(want) {
		return c.Subtype(have, want)
	}
	return c.Fits(have, want)
}

// unpatched returns the base of a patch, which is a map just if the patch is.
// A chain of conditional puts then leaves one need, and not one for each put.
func unpatched(m *types.Type) *types.Type {
	if lines := m.Lines(); len(lines) == 1 && lines[0].Symbol.Base != nil && m.Hash() == types.SymbolType(lines[0].Symbol).Hash() {
		return lines[0].Symbol.Base
	}
	return m
}

// throughPatches replaces each patch in m by what decides the presence of a
// key: its base, or a map that shows its edit. This is rule vii of the
// unification algorithm: a need on an extended type passes to its base.
func (c *Context) throughPatches(m *types.Type, key types.Key) *types.Type {
	if !isSymbolic(m) {
		return m
	}
	result := m.Static()
	if bound := m.DynamicBound(); bound != nil {
		result = c.Union(result, types.DynamicOf(bound))
	}
	for _, line := range m.Lines() {
		p, ok := line.Symbol.Meaning.(*patch)
		if !ok || line.Within != types.Term {
			result = c.Union(result, c.lineType(line))
			continue
		}
		e := p.at(key)
		if e.keeps {
			result = c.Union(result, c.throughPatches(p.base, key))
		}
		if e.removes || !e.value.IsNone() {
			field := types.Field{Key: key, Type: e.value, Origins: e.origins, Optional: e.removes}
			result = c.Union(result, types.MapOf(types.MapSpec{Fields: []types.Field{field}, Rest: types.Term}))
		}
	}
	return result
}
