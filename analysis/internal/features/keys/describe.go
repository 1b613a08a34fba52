package keys

import (
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Presence says whether a map has a key.
type Presence uint8

// The answers to whether a map has a key.
const (
	Unsure Presence = iota
	Always
	Sometimes
	Never
)

// Description is what is known of a key at one place. Its types may be nil.
type Description struct {
	Value, Receiver *types.Type
	Presence        Presence
}

// Describe returns a key's value, its map, and whether the map always has it.
func Describe(q *query.Query, key Spelling) Description {
	var d Description
	uses := q.Trace(key.Statement.Function).Uses(key.Node)
	unknown, optional := false, false
	for _, use := range uses {
		d.Value, d.Receiver = q.Join(d.Value, use.Value), q.Join(d.Receiver, use.Receiver)
		unknown, optional = unknown || use.Unknown, optional || use.Optional
	}
	if len(uses) == 0 {
		return declared(q, key)
	}
	// The whole lookup's type has the nil that the field's own may lack.
	if parent := key.Parent().Node; parent.Kind() == syntax.Index && parent.At(1) == key.Node {
		if t := q.Trace(key.Statement.Function).Types[parent]; t != nil {
			d.Value = t
		}
	}
	switch d.Presence = presence(q.Records(d.Receiver), key.Key); {
	case d.Receiver == nil:
		d.Presence = Always
	case uses[0].Write && d.Presence != Always, unknown && d.Presence != Sometimes:
		d.Presence = Unsure
	case optional && d.Presence == Always:
		d.Presence = Sometimes
	}
	return d
}

// declared describes a key of a type or of a struct's definition.
func declared(q *query.Query, key Spelling) Description {
	var d Description
	view := q.View(key.File())
	if owners := structOwners(q, key); len(owners) > 0 {
		if definition := view.Struct(owners[0]); definition != nil {
			d.Receiver = definition.Type
		}
	}
	if entry, ok := key.Entry(); ok && key.InType() {
		whole := entry.Map
		if entry.Struct.Kind() == syntax.Struct {
			whole = entry.Struct
		}
		if t, problems := view.Annotation(key.Statement, key.Statement.Scope, whole, nil); len(problems) == 0 && len(q.Records(t)) > 0 {
			d.Receiver = t
		}
	}
	records := q.Records(d.Receiver)
	for _, record := range records {
		if field, named := record.Field(key.Key); named {
			d.Value = q.Join(d.Value, field.Type)
		}
	}
	d.Presence = presence(records, key.Key)
	return d
}

func presence(records []*types.Record, key types.Key) Presence {
	present, absent := false, false
	for _, record := range records {
		field, _ := record.Field(key)
		present, absent = present || !field.Type.IsNone(), absent || field.Optional
	}
	switch {
	case present && absent:
		return Sometimes
	case present:
		return Always
	case absent:
		return Never
	}
	return Unsure
}
