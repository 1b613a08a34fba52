package phoenix

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A form keeps the struct that it edits, and a form's field that struct's value for it.

var (
	moduleForm      = names.Module("Phoenix.HTML.Form")
	moduleFormField = names.Module("Phoenix.HTML.FormField")
	moduleChangeset = names.Module("Ecto.Changeset")

	rowKey = types.StringKey(names.Of("row"))
)

func formOver(row *types.Type) *types.Type {
	return library.Carrier(moduleForm, types.Field{Key: rowKey, Type: row})
}

// editedRule gives the struct that a changeset or a form is for.
var editedRule = &kinds.Rule{Name: "edited", Ground: func(t *kinds.Context, subject *types.Type, _ []*types.Type) *types.Type {
	rows := types.None
	for _, record := range t.Records(subject) {
		key := rowKey
		if module, _ := record.Struct(); module == moduleChangeset {
			key = plug.Key("data")
		}
		row, named := record.Field(key)
		if !named || !kinds.Undecided(row.Type) && !t.AnyStruct(known(t, row.Type)) {
			return types.Dynamic
		}
		rows = t.Join(rows, row.Type)
	}
	return orDynamic(rows)
}}

func edited(c library.Checker, source *types.Type) *types.Type {
	return orDynamic(c.Types().Evaluate(editedRule, source))
}

func toForm(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) == 0 {
		return types.Dynamic
	}
	return formOver(edited(c, args[0]))
}

// nameField ties an atom to a field of the form's struct, and returns that field's value. Forms
// often have inputs that no schema does, such as a password's confirmation, so any name will do.
func nameField(c library.Checker, form *types.Type, key syntax.Node) *types.Type {
	t := c.Types()
	row := t.Erase(edited(c, form))
	if key.Kind() != syntax.Atom || !row.HoldsMaps() {
		return types.Dynamic
	}
	words, _ := c.Words(key)
	c.Name(words[0], row, library.Allowed)
	return orDynamic(t.Field(row, types.AtomKey(key.Name()).Type()))
}

func formField(c library.Checker, form *types.Type, key syntax.Node) *types.Type {
	return library.Carrier(moduleFormField, types.Field{Key: rowKey, Type: nameField(c, form, key)})
}

// known returns what a type says of its values, which may be in the bound of its dynamic part.
func known(t *kinds.Context, value *types.Type) *types.Type {
	if value.DynamicBound() == types.Term {
		return value.Static()
	}
	return t.Upper(value)
}

// nestedForm returns the form of an association or an embed.
func nestedForm(c library.Checker, value *types.Type) *types.Type {
	t, rows := c.Types(), types.None
	value = known(t, t.Erase(value))
	for _, record := range t.Records(t.Join(value, known(t, t.Elements(value)))) {
		if module, isStruct := record.Struct(); isStruct && !library.Lookup(module).Placeholder {
			rows = t.Join(rows, record.Type())
		}
	}
	return formOver(orDynamic(rows))
}

func formTag(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	return handing(formOver(edited(c, attributeOf(c, args, "for"))), showsBody)
}

func inputsForTag(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	return handing(nestedForm(c, c.Types().Field(attributeOf(c, args, "field"), rowKey.Type())))
}

// withForm gives a form to the function that a call may take last. Without one, the form is the result.
func withForm(c library.Checker, args []*types.Type, form *types.Type) *types.Type {
	if last := len(args) - 1; args[last] == nil {
		c.Apply(last, form)
		return types.Dynamic
	}
	return form
}

// formRules are those of the helpers that came before components.
var formRules = library.Rules{
	"form_for": {Applies: []int{2, 3}, Function: func(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
		if len(args) < 2 {
			return types.Dynamic
		}
		return withForm(c, args, formOver(edited(c, args[0])))
	}},
	"inputs_for": {Applies: []int{2, 3}, Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		if len(args) < 2 {
			return inputsForTag(c, call, args)
		}
		if form := withForm(c, args, nestedForm(c, nameField(c, args[0], call.Arguments().At(1)))); !form.IsDynamic() {
			return types.ListOf(form)
		}
		return types.Dynamic
	}},
	`checkbox color_input date_input date_select datetime_local_input datetime_select email_input file_input hidden_input
	input_id input_name input_validations input_value label multiple_select number_input password_input radio_button
	range_input search_input select telephone_input text_input textarea time_input time_select url_input`: {
		Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
			if len(args) > 1 {
				nameField(c, args[0], call.Arguments().At(1))
			}
			return types.Dynamic
		},
	},
}
