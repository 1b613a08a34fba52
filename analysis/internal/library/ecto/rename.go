package ecto

import (
	"fmt"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// A field's name is also that of its column, or of its key in a stored embed, unless `source:` says otherwise.

const newField = "field %s, :string"

var nameSource = names.Of("source")

// isStoredByName reports whether a schema's block declares a field that the database knows by that name.
func isStoredByName(schema syntax.Node, field names.Name) bool {
	for _, call := range syntax.Statements(schema.Arguments().Last().Entry(nameDo)) {
		if call.IsOp(syntax.OpType) {
			call = call.At(0)
		}
		options := call.Arguments().At(2)
		if call.Arguments().At(0).Name() == field && (call.Name() == nameField || associations[call.Name()].embedded) || options.Entry(nameForeignKey).Name() == field && associations[call.Name()].owned {
			return options.Entry(nameSource).Kind() == syntax.Missing && options.Entry(nameVirtual).Kind() == syntax.Missing
		}
	}
	return false
}

func renamedColumn(schema syntax.Node, field, newName names.Name) string {
	if !isStoredByName(schema, field) {
		return ""
	}
	table := "the table"
	if name := tableOf(schema); name != 0 {
		table = fmt.Sprintf("table %q", name)
	}
	return fmt.Sprintf("The column of %s is still called %s. Rename it to %s in a migration, or add `source: :%s` to the field.", table, field, newName, field)
}

func renamedKey(schema syntax.Node, field, _ names.Name) string {
	if !isStoredByName(schema, field) {
		return ""
	}
	return fmt.Sprintf("If this embed is stored, its data still has the key %q. Migrate the data, or add `source: :%s` to the field.", field, field)
}
