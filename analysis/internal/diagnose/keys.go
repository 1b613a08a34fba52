package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// describeAbsent words a key that a map lacks, or may lack.
func (d *describer) describeAbsent(f *Finding, p *infer.Fault) {
	if f.Message = "key " + d.showKey(p.Key) + " is undefined"; p.Code == report.KeyMaybeMissing {
		f.Message = "key " + d.showKey(p.Key) + " may be undefined"
	}
	if p.Circumstances&infer.Enforced != 0 {
		f.Message += ", and @enforce_keys requires it"
		return
	}
	d.describeKey(f, p.Have, p.Key)
	if p.Partial && p.Unseen {
		f.Notes = append(f.Notes, "other values may come here too, of which nothing is known")
	}
	if key, single := p.Key.Singleton(); single && !p.Certain {
		d.addExample(f, d.Intersect(p.Have.Static(), types.Lacking(key)))
	}
	if origins := p.Reads().All(); len(origins) > 0 && (p.Remote || p.Want != nil) {
		f.Related = append(f.Related, Related{origins[0], "the key is needed here"})
	}
}

// allRecords includes the bounds of the members that are not known.
func (d *describer) allRecords(t *types.Type) []*types.Record {
	return slices.Concat(d.Records(t.Static()), d.Records(d.UnknownPart(t)))
}

// describeKey suggests a near key, lists the keys that there are, and points to
// where the map got its shape.
func (d *describer) describeKey(f *Finding, m, keyType *types.Type) {
	key, single := keyType.Singleton()
	if !single {
		f.Notes = append(f.Notes, "the map has type "+d.show(m))
		return
	}
	f.Repair.Key = key.Name().String()
	records := d.allRecords(m)
	for _, record := range records {
		d.pointToShape(f, record, key)
	}
	fields := possibleFields(records)
	var spellings []string
	for _, field := range fields {
		spellings = append(spellings, field.Key.String())
	}
	slices.Sort(spellings)
	spellings = slices.Compact(spellings)
	if slices.Contains(spellings, key.String()) {
		f.Notes = append(f.Notes, "the map has type "+d.show(m))
		return
	}
	if near, ok := nearTwin(key, fields); ok {
		f.Message += "; did you mean " + near.String() + "?"
		if near.IsAtom() == key.IsAtom() {
			f.Repair.NearKey = near.Name().String()
		}
	}
	f.Notes = append(f.Notes, listKeys(m, spellings))
}

// possibleFields returns the named keys that any of the records may have.
func possibleFields(records []*types.Record) (fields []types.Field) {
	for _, record := range records {
		fields = append(fields, record.Fields()...)
	}
	return slices.DeleteFunc(fields, func(field types.Field) bool { return field.Type.IsNone() || field.Key == types.StructKey })
}

func listKeys(m *types.Type, spellings []string) string {
	owner := "the map"
	if record := m.Static().Record(); record != nil {
		if module, ok := record.Struct(); ok {
			owner = "%" + module.Alias() + "{}"
		}
	}
	switch {
	case len(spellings) == 0:
		return owner + " has no key that is always there"
	case len(spellings) > mostKeys:
		return fmt.Sprintf("%s has %s and %d more", owner, strings.Join(spellings[:mostKeys], ", "), len(spellings)-mostKeys)
	}
	return owner + " has " + strings.Join(spellings, ", ")
}

// pointToShape adds the place of a record that may lack the key.
func (d *describer) pointToShape(f *Finding, record *types.Record, key types.Key) {
	field, named := record.Field(key)
	if !field.Optional || len(f.Related) >= mostShapes {
		return
	}
	message := "the key is optional here"
	if !named || field.Type.IsNone() {
		message = "the map gets its shape here"
		candidates := slices.DeleteFunc(slices.Clone(record.Fields()), func(f types.Field) bool { return f.Origins == nil || f.Key == types.StructKey })
		if len(candidates) == 0 {
			return
		}
		field = slices.MinFunc(candidates, func(a, b types.Field) int { return compareNearness(key, a.Key, b.Key) })
	}
	if origins := field.Origins.All(); len(origins) > 0 && !slices.Contains(f.Related, Related{origins[0], message}) {
		f.Related = append(f.Related, Related{origins[0], message})
	}
}

func (d *describer) describePresent(f *Finding, p kinds.Problem) {
	switch key := "key " + d.showKey(p.Key); {
	case p.Unexpected:
		f.Message = key + " is not in " + d.show(p.Want)
	case p.Certain:
		f.Message = key + " is already defined"
	default:
		f.Message = key + " may already be defined"
	}
	f.Notes = []string{"the map has type " + d.show(p.Have)}
	if origins := d.Select(d.Upper(p.Have), d.Upper(p.Key)).Origins.All(); len(origins) > 0 {
		f.Related = []Related{{origins[0], "the key is defined here"}}
	}
}
