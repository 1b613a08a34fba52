package kinds

import (
	"strings"

	"mapls/analysis/internal/types"
)

// dictionary prints each map of a line as %<fields, optional(k) => v>.
func (p *printer) dictionary(line types.Line) (members []string) {
	c := p.context
	for _, record := range c.Records(c.Upper(c.lineType(line))) {
		keys, unnamed := keyedBy(line.Symbol), []*types.Type{record.Rest()}
		for _, domain := range record.Domains() {
			unnamed = append(unnamed, domain.Type)
		}
		values := c.UnionAll(unnamed)
		var named []types.Field
		for _, field := range record.Fields() {
			if field.Optional && !field.Type.IsNone() && (values.IsNone() || c.Equal(field.Type, values)) {
				// The key is one of those that the variable's bound lists.
				values = field.Type
				continue
			}
			named, keys = append(named, field), c.Union(c.unknownMembers(keys), c.Difference(keys.Static(), field.Key.Type()))
		}
		members = append(members, p.withEntry(named, "optional("+p.part(keys)+") => "+p.part(values)))
	}
	return members
}

// withEntry prints a map with one more entry, which no map type can hold.
func (p *printer) withEntry(fields []types.Field, entry string) string {
	var entries []string
	for _, field := range fields {
		key, value := field.Key.String(), p.part(field.Type)
		if field.Type.IsNone() {
			value = "not_set"
		} else if field.Optional {
			key = "optional(" + key + ")"
		}
		entries = append(entries, key+" => "+value)
	}
	return "%<" + strings.Join(append(entries, entry), ", ") + ">"
}
