package ecto

import (
	"slices"
	"strings"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A changeset's type has its struct in the field `data`, so each function that names a field can be held to it.

var dataKey = types.AtomKey(names.Of("data"))

var changesetRules = library.Rules{
	"cast": Cast,
	`validate_required validate_length validate_format validate_inclusion validate_exclusion validate_subset
	validate_number validate_change unsafe_validate_unique optimistic_lock put_assoc put_embed cast_assoc cast_embed
	assoc_constraint no_assoc_constraint reorder_assoc`: naming(library.Raises, keepsData),
	"put_change force_change":     naming(library.Raises, putChange),
	"update_change delete_change": naming(library.Passes, keepsData),
	`add_error unique_constraint foreign_key_constraint check_constraint exclusion_constraint
	validate_confirmation validate_acceptance`: naming(library.Allowed, keepsData),
	"get_field get_change":        naming(library.Passes, fieldValue),
	"fetch_field! fetch_change!":  naming(library.Raises, fieldValue),
	"fetch_field fetch_change":    naming(library.Passes, gives(types.Dynamic)),
	"get_assoc get_embed":         naming(library.Raises, gives(types.Dynamic)),
	"changed? field_missing?":     naming(library.Raises, gives(types.Boolean)),
	"change":                      onFirst(change),
	"merge prepare_changes":       onFirst(func(c library.Checker, _ syntax.Node, first *types.Type) *types.Type { return changesetFor(c, first) }),
	"apply_changes apply_action!": onFirst(func(c library.Checker, _ syntax.Node, first *types.Type) *types.Type { return saved(c, first) }),
	"apply_action":                onFirst(savedOrRefused),
}

var dataRule = &kinds.Rule{Name: "data of", Ground: func(t *kinds.Context, subject *types.Type, _ []*types.Type) *types.Type {
	// A tuple of a map and its types has no schema.
	return eachRecord(t, t.Without(subject, types.Nil), func(record *types.Record) *types.Type {
		switch moduleOf(record) {
		case 0:
			return types.Dynamic
		case moduleChangeset:
			// The library's own typespec says only that it is some map.
			if data := carried(record, dataKey); data != nil && (kinds.Undecided(data) || t.AnyStruct(t.Upper(data)) || t.AnyStruct(data) || t.Upper(data).Basis() == nil) {
				return data
			}
			return types.Dynamic
		}
		return record.Type()
	})
}}

// dataOf returns the struct of a changeset, or a struct itself.
func dataOf(c library.Checker, subject *types.Type) *types.Type {
	if data := c.Types().Evaluate(dataRule, subject); !data.IsNone() {
		return data
	}
	return types.Dynamic
}

// changesetData is dataOf, for a subject that may also be a map with the types of its fields.
func changesetData(c library.Checker, subject *types.Type) *types.Type {
	t := c.Types()
	if !t.Overlaps(subject.Static(), types.Tuple) {
		return dataOf(c, subject)
	}
	if typed := t.Element(subject, 1).Record(); typed != nil && subject.Static() == subject {
		// The fields are those that have types, and what else the map is seen to have.
		spec := typed.Spec()
		for _, record := range t.Records(t.Element(subject, 0)) {
			spec.Fields = append(slices.Clone(record.Fields()), spec.Fields...)
		}
		spec.Fields = slices.DeleteFunc(spec.Fields, func(field types.Field) bool { return field.Key == types.StructKey })
		for i := range spec.Fields {
			spec.Fields[i].Type, spec.Fields[i].Optional = types.Dynamic, false
		}
		return types.MapOf(spec)
	}
	return schemaless
}

// schemaless is the data of a changeset that is made of a map and types which are not known.
var schemaless = types.MapOf(types.MapSpec{Rest: types.Dynamic})

func changesetFor(c library.Checker, subject *types.Type) *types.Type {
	return library.Carrier(moduleChangeset, types.Field{Key: dataKey, Type: changesetData(c, subject)})
}

// result gives the value of a call whose first argument is a changeset, or what one is made of.
type result func(c library.Checker, call syntax.Node, subject *types.Type) *types.Type

func keepsData(c library.Checker, _ syntax.Node, subject *types.Type) *types.Type {
	return changesetFor(c, subject)
}

func gives(t *types.Type) result {
	return func(library.Checker, syntax.Node, *types.Type) *types.Type { return t }
}

// Cast is the rule of a function that takes a changeset, parameters and the fields to take from those.
var Cast = library.Rule{Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 3 {
		return types.Dynamic
	}
	words, row := nameFields(c, argument(call, 2), args[0], library.Raises)
	for _, word := range words {
		c.Fills(word, row, args[1])
	}
	return changesetFor(c, args[0])
}}

// naming makes the rule of a function whose second argument names fields.
func naming(lack library.Lack, then result) library.Rule {
	return onFirst(func(c library.Checker, call syntax.Node, subject *types.Type) *types.Type {
		if !dataOf(c, subject).IsDynamic() || !isFromUnseen(c, call) {
			nameFields(c, argument(call, 1), subject, lack)
		}
		return then(c, call, subject)
	})
}

// isFromUnseen recognises a pipeline through a module without source, whose changeset is likely that of its own schema.
func isFromUnseen(c library.Checker, call syntax.Node) bool {
	for n := call.Arguments().At(0); n.Kind() == syntax.Call || n.Kind() == syntax.RemoteCall; n = n.Arguments().At(0) {
		if module := c.Module(n.At(0)); n.Kind() == syntax.RemoteCall && module != 0 && !library.Lookup(module).Modelled() && !c.InSight(module) {
			return true
		}
	}
	return false
}

// nameFields checks the words that name fields of a changeset, and returns them with its struct.
func nameFields(c library.Checker, written syntax.Node, subject *types.Type, lack library.Lack) ([]library.Word, *types.Type) {
	words, _ := c.Words(written)
	row, doubt := rowFor(c, changesetData(c, subject), words)
	for _, word := range words {
		c.Name(word, row, lack|doubt)
	}
	return words, row
}

// rowFor returns the struct whose fields some words must name, given what the types say of it.
func rowFor(c library.Checker, data *types.Type, words []library.Word) (*types.Type, library.Lack) {
	t := c.Types()
	data = t.Erase(data)
	own := declared(t, c.Own())
	if len(words) == 0 || own == nil || c.Family(c.Own()) != family || data.DynamicBound() != types.Term {
		return data, 0
	}
	if known := data.Static(); known.HoldsMaps() && !t.Subtype(known, types.Having(types.StructKey, types.AtomKey(c.Own()).Type())) {
		return data, 0
	}
	return likelyRow(c, own, words), library.Guessed
}

// likelyRow guesses the struct of an unknown changeset in a schema's module: the schema
// itself, or one that it embeds or refers to, whichever has most of the words.
func likelyRow(c library.Checker, own *types.Type, words []library.Word) *types.Type {
	count := func(row *types.Type) (fitting int) {
		for _, word := range words {
			if carried(row.Record(), types.AtomKey(word.Name())) != nil {
				fitting++
			}
		}
		return fitting
	}
	best := own
	for holders := []names.Name{c.Own()}; len(holders) > 0 && count(best) < len(words); holders = holders[1:] {
		for _, module := range c.Holds(holders[0]) {
			if other := declared(c.Types(), module); c.Family(module) == family && count(other) > count(best) {
				best = other
			}
			// What is embedded inline has its functions in the module around it.
			if strings.HasPrefix(module.String(), holders[0].String()+".") {
				holders = append(holders, module)
			}
		}
	}
	if missing := len(words) - count(best); missing > 1 && missing*2 > len(words) {
		return types.Dynamic
	}
	return best
}

func putChange(c library.Checker, call syntax.Node, subject *types.Type) *types.Type {
	c.Choose(dataOf(c, subject), argument(call, 1).Name(), argument(call, 2))
	return changesetFor(c, subject)
}

// fieldValue is that of get_field, which may be nil, or a default, for reasons that the types do not show.
func fieldValue(c library.Checker, call syntax.Node, subject *types.Type) *types.Type {
	t, field := c.Types(), argument(call, 1)
	if field.Kind() != syntax.Atom || call.Arguments().Len() > 2 || !strings.Contains(call.Name().String(), "field") {
		return types.Dynamic // a change to an embed is a changeset
	}
	if value := t.Upper(t.Field(t.Erase(saved(c, subject)), types.AtomKey(field.Name()).Type())); value.HoldsMaps() {
		return types.DynamicOf(value)
	}
	return types.Dynamic
}

func change(c library.Checker, call syntax.Node, subject *types.Type) *types.Type {
	var words []library.Word
	for entry := range literalEntries(argument(call, 1)) {
		key, _ := c.Words(entry.At(0))
		words = append(words, key...)
	}
	row, doubt := rowFor(c, changesetData(c, subject), words)
	nameEntries(c, argument(call, 1), row, doubt)
	return changesetFor(c, subject)
}

// savedRule gives a struct after any of its fields may have changed. It keeps the keys that were put into it.
var savedRule = &kinds.Rule{Name: "saved", Ground: func(t *kinds.Context, data *types.Type, _ []*types.Type) *types.Type {
	return eachRecord(t, t.Without(data, types.Nil), func(record *types.Record) *types.Type {
		schema := declared(t, moduleOf(record))
		if schema == nil {
			return types.Dynamic
		}
		var kept []types.Field
		for _, field := range record.Fields() {
			// A preload by a query or a function may have put anything in a field.
			if own, named := schema.Record().Field(field.Key); !named && !field.Type.IsNone() || field.Type.IsDynamic() && own.Type.HoldsMaps() {
				kept = append(kept, field)
			}
		}
		if kept == nil {
			return types.Rebase(schema, record.Basis())
		}
		return types.MapOf(types.MapSpec{Base: schema.Record(), Fields: kept, Basis: record.Basis()})
	})
}}

// saved returns the struct that a changeset, or a struct, is once it is applied or stored.
func saved(c library.Checker, subject *types.Type) *types.Type {
	if row := c.Types().Evaluate(savedRule, dataOf(c, subject)); !row.IsNone() {
		return row
	}
	return types.Dynamic
}

func savedOrRefused(c library.Checker, _ syntax.Node, subject *types.Type) *types.Type {
	return library.Result(c, saved(c, subject), changesetFor(c, subject))
}
