package infer

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// field checks m.k.
func (c *checker) field(n syntax.Node, m *types.Type) *types.Type {
	if n.At(0).Kind() == syntax.Var && n.At(0).Has(syntax.Generated) {
		return c.assign(n, m)
	}
	if c.circumstances&InTemplate == 0 {
		c.noteUsedAsMap(n.At(0))
	}
	return c.fieldAt(site{whole: n.At(0), key: n.At(1)}, m)
}

func (c *checker) fieldAt(at site, m *types.Type) *types.Type {
	name := at.key
	if _, ok := keyOf(name); !ok {
		return types.Dynamic
	}
	if m.IsDynamic() && c.trace == nil && !c.Strict {
		return m
	}
	key, mark := c.spelt(name), len(c.Problems)
	c.traceRead(name, m, key)
	ok := c.RequireDotted(m, key)
	c.reportFrom(mark, at)
	// Where some writers of a gathered map leave a key out, the others still say what it holds.
	if !ok && (!m.Basis().IsGathered() || !c.Select(m.Static(), key).Present) {
		return c.afterReport(m, key)
	}
	value := c.concrete(c.orWritten(m, key, c.Field(m, key)))
	if basis := m.Basis(); !c.Strict && basis.Is(types.Typespec) && value.HoldsMaps() && !value.Basis().Is(types.Typespec) && !value.Basis().Is(types.Default) {
		// What a schema says of a field is no surer than the typespec that names the schema.
		return types.Rebase(value, basis)
	}
	return value
}

// afterReport is the value of a read that was reported.
func (c *checker) afterReport(m, key *types.Type) *types.Type {
	if c.trace == nil {
		return types.Dynamic
	}
	// The editor still completes and follows the keys of what may be there.
	return alive(types.DynamicOf(c.Upper(c.Field(m, key))))
}

var accessible = types.NewAlgebra(1000).UnionAll([]*types.Type{types.Map, types.Nil, types.AnyList})

// index checks m[key].
func (c *checker) index(n syntax.Node, m, key *types.Type) *types.Type {
	return c.lookup(site{whole: n.At(0), key: n.At(1)}, m, key)
}

func (c *checker) lookup(at site, m, key *types.Type) *types.Type {
	if index := c.indexOf(m); index != nil {
		return index(c.host(at.key, nil), m, at.key)
	}
	c.traceRead(at.key, m, key)
	if m.IsDynamic() || m.IsNone() {
		c.proved(at.whole, m, accessible)
		return m
	}
	if c.Strict && !c.Fits(m, accessible) || !c.Overlaps(m, accessible) {
		c.requireMap(at.whole, m)
		return types.Dynamic
	}
	if c.Strict && c.requireFit(at.whole, m, accessible) && c.Overlaps(m, types.AnyList) && !c.Subtype(key, types.Atom) {
		c.requireFit(at.whole, types.TupleOf(m, key), lookups)
	}
	if c.Strict && !c.requireAccess(at, m) || !c.Strict && c.refusesBrackets(at, m, key) {
		return types.Dynamic
	}
	if c.hasKeyAt(at) && c.Subtype(m, types.Map) {
		return c.Field(m, key)
	}
	// A struct answers through its own fetch/2.
	if c.Strict || !c.AnyStruct(c.knownPart(m)) {
		c.noteAlwaysNil(at.key, m, key)
	}
	return c.Lookup(m, key)
}

// indexOf returns the rule for brackets on a value whose maps are all one struct of a model's, or nil.
func (c *checker) indexOf(m *types.Type) (index func(library.Checker, *types.Type, syntax.Node) *types.Type) {
	if c.Strict || !m.Static().HoldsMaps() {
		return nil
	}
	for _, record := range c.Records(m) {
		if index = modelOf(record.Type()).Index; index == nil {
			break
		}
	}
	return index
}

// noteAlwaysNil reports a lookup that never finds its key.
func (c *checker) noteAlwaysNil(n syntax.Node, m, key *types.Type) {
	switch {
	case c.Muted || m.IsNone() || key.IsNone():
	case !c.Strict:
		if !c.Overlaps(m.Static(), types.AnyCons) {
			c.noteNeverFound(report.AlwaysNil, n, m, key, 0)
		}
	case m.Static() == m && key.Static() == key && c.Subtype(m, types.Map) && !c.Select(m, key).Present:
		c.add(n, Fault{Problem: kinds.Problem{Code: report.AlwaysNil, Have: m, Key: key}})
	}
}

// noteFallback is noteAlwaysNil for a lookup that gives something else for a missing key.
func (c *checker) noteFallback(n syntax.Node, m, key *types.Type) {
	if !c.Strict && !c.Muted {
		c.noteNeverFound(report.KeyUnmatched, n, m, key, IsLookup)
	}
}

// refusesBrackets reports brackets on a value that can only be a struct without fetch/2.
func (c *checker) refusesBrackets(at site, m, key *types.Type) bool {
	upper, lacking := c.Upper(m), names.Name(0)
	if !upper.HoldsMaps() || c.Overlaps(upper, types.AnyList) {
		return false
	}
	for _, record := range c.Records(upper) {
		module, isStruct := record.Struct()
		if !isStruct || !c.view.LacksFunction(module, nameFetch, 2) {
			return false
		}
		if !record.Basis().Is(types.Placeholder) {
			lacking = module
		}
	}
	if lacking != 0 {
		problem := kinds.Problem{Code: report.NoAccess, Have: c.Erase(m), Key: key, Unseen: true}
		c.add(at.whole, Fault{Problem: problem, Subject: lacking.Alias()})
	}
	return lacking != 0
}

func (c *checker) requireMap(n syntax.Node, m *types.Type) bool {
	c.noteUsedAsMap(n)
	mark := len(c.Problems)
	ok := c.RequireMap(m)
	c.reportFrom(mark, site{whole: n})
	return ok
}

func (c *checker) requireKey(at site, m, key *types.Type) bool {
	if c.hasKeyAt(at) {
		return c.requireMap(at.whole, m)
	}
	mark := len(c.Problems)
	ok := c.RequireKey(m, key)
	c.reportFrom(mark, at)
	return ok
}

func (c *checker) requireFit(n syntax.Node, have, want *types.Type) bool {
	mark := len(c.Problems)
	ok := c.RequireFit(have, want)
	c.reportFrom(mark, site{whole: n})
	return ok
}

func (c *checker) mapLiteral(n syntax.Node) *types.Type {
	fields := make([]types.Field, 0, n.Len())
	var m *types.Type // set from the first computed key on
	for pair := range n.Children().Values() {
		if pair.Kind() != syntax.Pair {
			c.opaque(n.Children())
			return types.DynamicOf(types.Map)
		}
		key, value := c.spelt(pair.At(0)), c.expr(pair.At(1))
		c.traceKey(pair.At(0), nil, key, value)
		single, ok := key.Singleton()
		if m == nil && ok {
			fields = append(fields, types.Field{Key: single, Type: value, Origins: key.Origins()})
			continue
		}
		if m == nil {
			m = closedMap(fields)
		}
		m = c.Override(m, key, value)
	}
	if m == nil {
		return closedMap(fields)
	}
	return m
}

// closedMap builds a map in which the last of two equal keys wins.
func closedMap(fields []types.Field) *types.Type {
	slices.Reverse(fields)
	slices.SortStableFunc(fields, func(a, b types.Field) int { return cmp.Compare(a.Key, b.Key) })
	fields = slices.CompactFunc(fields, func(a, b types.Field) bool { return a.Key == b.Key })
	return types.MapOf(types.MapSpec{Fields: fields})
}

// update checks %{m | key => value}.
func (c *checker) update(n syntax.Node, m *types.Type) *types.Type {
	result, written := m, types.None
	var waiting []types.Field
	for pair := range n.Children().From(1).Values() {
		if pair.Kind() != syntax.Pair {
			c.expr(pair)
			continue
		}
		key, value := c.spelt(pair.At(0)), c.expr(pair.At(1))
		single, literal := keyOf(pair.At(0))
		if literal {
			c.noteOutsider(m, single, pair.At(1))
		}
		if record := result.Record(); literal && record != nil && n.Len() > manyUpdates && !value.IsNone() {
			if field, _ := record.Field(single); !field.Optional {
				c.traceKey(pair.At(0), result, key, value)
				field.Type = c.stored(pair.At(0), result, key, value)
				waiting = append(waiting, field)
				continue
			}
		}
		result, waiting = withFields(result, waiting), nil
		modified := c.modify(site{whole: n.At(0), key: pair.At(0)}, result, key, value)
		if modified.IsDynamic() || !c.isOwnField(n.At(0), pair.At(0), pair.At(1)) || c.Overlaps(written, key) {
			result, written = modified, c.Union(written, key)
		}
	}
	return withFields(result, waiting)
}

// manyUpdates is the length from which an update sets its plain keys together. Each alone copies the map.
const manyUpdates = 64

func withFields(record *types.Type, fields []types.Field) *types.Type {
	if len(fields) == 0 {
		return record
	}
	return types.MapOf(types.MapSpec{Base: record.Record(), Fields: fields})
}

// modify replaces the value of a key that m must have.
func (c *checker) modify(at site, m, key, value *types.Type) *types.Type {
	c.traceKey(at.key, m, key, value)
	if c.walks && !c.Strict && c.trace == nil && m.DynamicBound() == types.Term {
		// The result may come round again, and what an unknown map must have had would then supply the key.
		c.requireKey(at, m, key)
		return c.Join(c.Modify(m.Static(), key, c.stored(at.key, m, key, value)), types.Dynamic)
	}
	if c.requireKey(at, m, key) {
		return c.Modify(m, key, c.stored(at.key, m, key, value))
	}
	if c.Strict || !c.Overlaps(m, types.Map) {
		return types.Dynamic
	}
	if c.circumstances&FromCallers != 0 {
		// The value may come round again, and must not then supply the key.
		return c.Modify(m, key, value)
	}
	return c.Override(m, key, value)
}
