package kinds

import (
	"mapls/analysis/internal/types"
)

// dictionary spells each map of a line as %<fields, optional(k) => v>.
func (p *printer) dictionary(line types.Line) (members []types.Dictionary) {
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
			named, keys = append(named, field), c.Union(c.UnknownMembers(keys), c.Difference(keys.Static(), field.Key.Type()))
		}
		members = append(members, types.Dictionary{Fields: named, Keys: keys, Values: values})
	}
	return members
}
