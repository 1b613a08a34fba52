package diagnose

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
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
	if d.isPlaceholder(p.Have) {
		f.Notes = []string{"the value has not been loaded: it is " + d.show(p.Have)}
	}
	d.addCaveat(f, p)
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
	spellings := d.keysOf(m).spellings()
	if _, has := slices.BinarySearch(spellings, key.String()); has {
		f.Notes = append(f.Notes, "the map has type "+d.show(m))
		return
	}
	if near, ok := d.nearTwin(key, m); ok {
		f.Message += "; did you mean " + near.String() + "?"
		if near.IsAtom() == key.IsAtom() {
			f.Repair.NearKey = near.Name().String()
		}
	}
	f.Notes = append(f.Notes, listKeys(m, spellings))
}

// mapKeys are the named keys that a value may have.
type mapKeys struct {
	all       []types.Key
	spellings func() []string // sorted
}

func (d *describer) keysOf(m *types.Type) *mapKeys {
	if known := d.keys[m.Hash()]; known != nil {
		return known
	}
	keys := &mapKeys{}
	for _, record := range d.allRecords(m) {
		for _, field := range record.Fields() {
			if !field.Type.IsNone() && field.Key != types.StructKey {
				keys.all = append(keys.all, field.Key)
			}
		}
	}
	keys.spellings = sync.OnceValue(func() (spellings []string) {
		for _, key := range keys.all {
			spellings = append(spellings, key.String())
		}
		slices.Sort(spellings)
		return slices.Compact(spellings)
	})
	d.keys[m.Hash()] = keys
	return keys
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
		candidates := slices.DeleteFunc(slices.Clone(affordable(d, record.Fields())), func(f types.Field) bool { return f.Origins == nil || f.Key == types.StructKey })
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

// addCaveat says what is out of sight.
func (d *describer) addCaveat(f *Finding, p *infer.Fault) {
	switch {
	case p.Partial && p.Unseen:
		f.Notes = append(f.Notes, "other values may come here too, of which nothing is known")
	case p.Circumstances&infer.GuessedRow != 0:
		f.Notes = append(f.Notes, "the struct is not known here, and this one fits best")
	case p.Circumstances&infer.UnseenWriters != 0:
		f.Notes = append(f.Notes, "this holds for every value in sight; code out of sight may pass others")
	}
}

// describeOption words an option that a callee does not know. Have has those that it does.
func (d *describer) describeOption(f *Finding, p *infer.Fault) {
	verb := " never reads"
	if p.Circumstances&infer.Refused != 0 {
		verb = " refuses"
	}
	f.Message = p.Subject + verb + " the option " + d.showKey(p.Key)
	d.describeKey(f, p.Have, p.Key)
	for i := range f.Related {
		f.Related[i].Message = "it takes its options here"
	}
	f.Notes = []string{strings.Replace(f.Notes[0], "the map has", "it takes", 1)}
}

func (d *describer) describeUnwritten(f *Finding, p *infer.Fault) {
	key, _ := p.Key.Singleton()
	f.Message = "nothing in the project writes key " + key.String() + "; did you mean " + types.AtomKey(names.Of(p.Near[0])).String() + "?"
	f.Notes = []string{"the map is unknown here, so this rests on the spelling alone"}
	f.Repair.Key, f.Repair.NearKey = key.Name().String(), p.Near[0]
}
