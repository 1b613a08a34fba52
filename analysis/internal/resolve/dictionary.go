package resolve

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// genericEntry is the `optional(k) => v` of a map type, where k has a variable.
type genericEntry struct {
	at           syntax.Node
	keys, values *types.Type
}

// addGeneric takes an entry whose key is a union of variables, domains and single
// keys. It leaves any other, and those of a typespec that does not bind.
func (m *entries) addGeneric(at syntax.Node, keys, values *types.Type) bool {
	f, c := m.frame, m.algebra()
	if !kinds.IsUnionOfVariables(keys) || f.lenient && !f.statement.File.Strict {
		return false
	}
	parts := []*types.Type{keys.Static()}
	for _, line := range keys.Lines() {
		parts = append(parts, c.Upper(line.Symbol.Upper))
	}
	if i := slices.IndexFunc(parts, func(part *types.Type) bool { _, _, exact := c.KeyDomains(part); return !exact }); i >= 0 {
		m.noDomain(at, parts[i])
		m.spec.Rest = values
		return true
	}
	if m.generic != nil {
		m.overlaps(at, keys)
		m.spec.Rest = types.Dynamic
	}
	m.generic = &genericEntry{at, keys, values}
	return true
}

// dictionary returns a map type with a generic entry. A field with a name wins
// over it, as over a domain.
func (m *entries) dictionary() *types.Type {
	c, spec, keys := m.algebra(), m.spec, m.generic.keys
	if spec.Rest != nil || len(spec.Domains) > 0 {
		m.overlaps(m.generic.at, keys)
		spec.Rest = types.Dynamic
		return types.MapOf(spec)
	}
	for _, field := range spec.Fields {
		if !field.Type.IsNone() {
			keys = c.Union(keys, field.Key.Type())
		}
	}
	spec.Rest, spec.RestOrigins = m.generic.values, m.origins(m.generic.at)
	return c.Intersect(c.Keyed(keys), types.MapOf(spec))
}

func (m *entries) overlaps(at syntax.Node, keys *types.Type) {
	m.broken(m.frame, at, "%s could overlap the map's other keys; beside a variable key, a map may have only single keys", m.show(m.frame, keys))
}

func (m *entries) noDomain(at syntax.Node, keys *types.Type) {
	m.broken(m.frame, at, "%s is no key domain, since it could overlap another; use whole kinds such as atom or {term, term}, or single keys",
		m.show(m.frame, keys))
}
