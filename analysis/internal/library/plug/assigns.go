package plug

import (
	"cmp"
	"maps"
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// AssignsKey is the field of a conn or a socket that holds its assigns.
var AssignsKey = Key("assigns")

// Key returns the key of an atom.
func Key(atom string) types.Key { return types.AtomKey(names.Of(atom)) }

// Assigns is a gathered map that is being put together.
type Assigns struct {
	t      *kinds.Context
	Fields map[types.Key]types.Field
	// Open says that it may have any other key.
	Open  bool
	basis *types.Basis
	// anything says that they went to a computed function.
	anything bool
}

// NewAssigns returns assigns without keys.
func NewAssigns(t *kinds.Context) *Assigns {
	return &Assigns{t: t, Fields: map[types.Key]types.Field{}, basis: library.Gathered}
}

// AssignsOf returns the keys of the maps of a value. One that only some of them have is optional.
func AssignsOf(t *kinds.Context, value *types.Type) *Assigns {
	a, records := NewAssigns(t), t.Records(value)
	a.Open = value.Static() != value || len(records) == 0
	var counts map[types.Key]int // one map says itself which of its keys are optional
	if len(records) > 0 {
		a.Fields = make(map[types.Key]types.Field, len(records[0].Fields())+2)
	}
	if len(records) > 1 {
		counts = map[types.Key]int{}
	}
	for _, record := range records {
		a.Open = a.Open || !record.Rest().IsNone() || len(record.Domains()) > 0 || record.Listed() || record.Basis().Is(types.Default)
		a.Admit(record.Basis())
		for _, field := range record.Fields() {
			if field.Key == types.StructKey {
				a.Open = true // only a wrong typespec makes a struct of assigns
			} else if a.Add(field); !field.Optional && counts != nil {
				counts[field.Key]++
			}
		}
	}
	if counts != nil {
		for key, field := range a.Fields {
			field.Optional = counts[key] < len(records)
			a.Fields[key] = field
		}
	}
	// What was put into an unknown map is known all the same.
	if bound := value.DynamicBound(); bound != nil && bound.Record() != nil {
		for _, field := range bound.Record().Fields() {
			if field.Origins != nil && field.Type != types.Term {
				a.PutNew(field)
			}
		}
	}
	return a
}

// Admit says who else may add keys. Any basis but a gathered one says nothing of that.
func (a *Assigns) Admit(basis *types.Basis) {
	if basis.IsGathered() {
		a.basis = types.Weaker(a.basis, basis)
	}
}

// Put replaces a key's value. An optional field only may.
func (a *Assigns) Put(field types.Field) {
	if _, had := a.Fields[field.Key]; had && field.Optional {
		a.Add(field)
	} else if !field.Type.IsNone() {
		a.Fields[field.Key] = field
	}
}

// Add gives a key one more value. It stays optional only if it is so on both sides.
func (a *Assigns) Add(field types.Field) {
	if earlier, had := a.Fields[field.Key]; had {
		field.Origins, field.Optional = earlier.Origins.Union(field.Origins), earlier.Optional && field.Optional
		field.Type = a.unite(earlier.Type, field.Type)
	}
	if !field.Type.IsNone() {
		a.Fields[field.Key] = field
	}
}

// unite keeps one map where the value is gathered in turn, as the streams of a socket are.
func (a *Assigns) unite(x, y *types.Type) *types.Type {
	if !IsGathered(x) || !IsGathered(y) {
		return a.t.Join(x, y)
	}
	both := AssignsOf(a.t, x)
	both.AddAll(AssignsOf(a.t, y))
	return both.Type()
}

// Follow takes over all that other says, but for its keys.
func (a *Assigns) Follow(other *Assigns) { a.take(other, func(types.Field) {}) }

// PutAll is Put for each key of other.
func (a *Assigns) PutAll(other *Assigns) { a.take(other, a.Put) }

// AddAll is Add for each key of other.
func (a *Assigns) AddAll(other *Assigns) { a.take(other, a.Add) }

// Fill adds the keys of other that are not there yet.
func (a *Assigns) Fill(other *Assigns) { a.take(other, a.PutNew) }

// PutNew leaves a key that is surely there as it is.
func (a *Assigns) PutNew(field types.Field) {
	if earlier, had := a.Fields[field.Key]; !had || earlier.Optional {
		a.Add(field)
	}
}

func (a *Assigns) take(other *Assigns, take func(types.Field)) {
	a.Open, a.anything = a.Open || other.Open, a.anything || other.anything
	a.Admit(other.basis)
	for _, field := range other.Fields {
		take(field)
	}
}

// Presume makes each key sure, or each optional, and returns the assigns.
func (a *Assigns) Presume(sure bool) *Assigns {
	for key, field := range a.Fields {
		field.Optional = !sure
		a.Fields[key] = field
	}
	return a
}

// Remove takes a key out, and reports whether it was there.
func (a *Assigns) Remove(key types.Key) bool {
	_, had := a.Fields[key]
	delete(a.Fields, key)
	return had
}

// Type returns the map.
func (a *Assigns) Type() *types.Type {
	spec := types.MapSpec{Fields: slices.AppendSeq(make([]types.Field, 0, len(a.Fields)), maps.Values(a.Fields)), Basis: a.basis}
	slices.SortFunc(spec.Fields, func(a, b types.Field) int { return cmp.Compare(a.Key, b.Key) }) // far quicker than a stable sort
	if a.Open {
		spec.Rest = types.Dynamic
	}
	return types.MapOf(spec)
}

// IsGathered reports whether a value is one gathered map.
func IsGathered(t *types.Type) bool { return t.Record() != nil && t.Record().Basis().IsGathered() }

// Gather returns the gathered map of some fields.
func Gather(fields ...types.Field) *types.Type {
	return types.MapOf(types.MapSpec{Fields: fields, Basis: library.Gathered})
}

// Holding returns a struct with other assigns.
func Holding(holder *types.Record, assigns *types.Type) *types.Type {
	field, _ := holder.Field(AssignsKey)
	field.Key, field.Type, field.Optional = AssignsKey, assigns, false
	return types.MapOf(types.MapSpec{Base: holder, Fields: []types.Field{field}})
}

// HeldBy returns the assigns of a conn or a socket. It reports false if some have been lost on the way, as in an unknown function.
func HeldBy(t *kinds.Context, holder *types.Type) (assigns *Assigns, whole bool) {
	held, whole := types.None, holder.Static() == holder
	for _, record := range t.Records(holder) {
		switch field, _ := record.Field(AssignsKey); {
		case IsGathered(field.Type):
			held = t.Union(held, field.Type)
		case field.Type.Record() != nil && field.Type.Record().Rest().IsDynamic():
			held, whole = t.Union(held, Gather(field.Type.Record().Fields()...)), false
		default:
			whole = false
		}
	}
	if held.IsNone() {
		return NewAssigns(t), false
	}
	return AssignsOf(t, held), whole
}
