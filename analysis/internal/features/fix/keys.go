package fix

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/keys"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// keyFixes serves a report whose range is the key at fault.
func keyFixes(q *query.Query, place query.Place, found *report.Report) []Fix {
	key, ok := keys.At(q, place, found.Start)
	if !ok || found.End > key.Location().End {
		return nil
	}
	field := keys.Describe(q, key)
	fixes := slices.Concat(nearKey(q, key, field, found.Repair.NearKey), lookUp(q, key, field))
	if len(fixes) > 0 {
		fixes[0].Preferred = found.Repair.NearKey != "" || field.Presence == keys.Sometimes
	}
	for _, record := range q.Records(field.Receiver) {
		if _, named := record.Field(key.Key); !named {
			fixes = append(fixes, addKey(q, key, record)...)
		}
	}
	return slices.CompactFunc(fixes, func(a, b Fix) bool { return slices.Equal(a.Edits, b.Edits) })
}

func nearKey(q *query.Query, key keys.Spelling, field keys.Description, text string) []Fix {
	for _, record := range q.Records(field.Receiver) {
		for _, near := range record.Fields() {
			// The report names no near key if only its kind differs, as "id" does from :id.
			if name := near.Key.Name(); near.Key != key.Key && (name.String() == text || text == "" && name == key.Key.Name()) {
				if edit, ok := respell(key, near.Key); ok {
					return one("Change to "+near.Key.String(), edit)
				}
			}
		}
	}
	return nil
}

// respell also turns an atom into a string, or the reverse, where the syntax allows it.
func respell(old keys.Spelling, key types.Key) (query.Edit, bool) {
	switch {
	case old.Key.IsAtom() && key.IsAtom() || old.Key.IsString() && key.IsString():
		return keys.Respell(old, key.Name().String())
	case old.Parent().Node.Kind() == syntax.Field:
		return asLookup(old, key)
	}
	return query.Edit{Location: old.Location(), Text: key.String()}, !old.Node.Has(syntax.Keyword)
}

// lookUp turns m.k into m[:k]. A struct has no Access, and a map that never has
// the key would only ever give nil.
func lookUp(q *query.Query, key keys.Spelling, field keys.Description) []Fix {
	structs, _ := q.Structs(field.Receiver)
	if key.Parent().Node.Kind() != syntax.Field || len(structs) > 0 || field.Presence == keys.Never {
		return nil
	}
	edit, ok := asLookup(key, key.Key)
	if !ok {
		return nil
	}
	return one("Change to "+edit.Text+", which gives nil if the key is absent", edit)
}

func asLookup(field keys.Spelling, key types.Key) (query.Edit, bool) {
	at := field.Location()
	receiver, dotted := strings.CutSuffix(strings.TrimRight(field.File().Syntax.Text[:at.Start], " \t\r\n"), ".")
	at.Start = len(strings.TrimRight(receiver, " \t"))
	return query.Edit{Location: at, Text: "[" + key.String() + "]"}, dotted && !startsLine(receiver+".", len(receiver))
}

// addKey adds a key where a shape is declared: in a struct's definition or in a map type.
func addKey(q *query.Query, key keys.Spelling, record *types.Record) []Fix {
	place, ok := q.ShapePlace(key.File(), record)
	if !ok || !q.Editable(place.File()) || place.Statement.Tree.Broken {
		return nil
	}
	if module, isStruct := record.Struct(); isStruct {
		definition := q.View(key.File()).Module(module).Struct
		if definition == nil {
			return nil // a quote defines it, perhaps for other modules too
		}
		edit, ok := addField(definition, key.Key)
		if !ok || !key.Key.IsAtom() {
			return nil
		}
		return one("Add the field "+key.Key.String()+" to %"+module.Alias()+"{}", edit)
	}
	if !query.IsAnnotation(place.Statement.Tree) && !key.Key.IsAtom() {
		return nil // a typespec cannot name such a key
	}
	title := "Add the key " + key.Key.String() + " to the map's type"
	if root := place.Statement.Tree.Root(); root.Kind() == syntax.TypeDeclaration {
		title = "Add the key " + key.Key.String() + " to the type " + root.Name().String()
	}
	return one(title, addEntry(place, key.Key, valueType(q, key, place)))
}

// valueType is the type of the value that the code writes, if it writes one.
func valueType(q *query.Query, key keys.Spelling, declaration query.Place) string {
	if !query.IsAnnotation(declaration.Statement.Tree) {
		return "term()"
	}
	entry, inMap := key.Entry()
	if t := q.Trace(key.Statement.Function).Types[entry.Pair.At(1)]; inMap && t != nil && t.Symbols() == 0 {
		if printed := q.Show(t, kinds.Style{Module: declaration.Module()}); !strings.Contains(printed, query.Cut) {
			return printed
		}
	}
	return "dynamic"
}

// addEntry follows the style of the last entry, since `k: v` must come last in Elixir.
func addEntry(written query.Place, key types.Key, value string) query.Edit {
	last := written.Node.Children().Last()
	entry := key.String() + " => " + value
	if key.IsAtom() && (last.At(0).Has(syntax.Keyword) || last.Kind() == syntax.Missing || query.IsAnnotation(written.Statement.Tree)) {
		entry = query.Spell(key.Name().String()) + ": " + value
	}
	return appendElement(written, entry)
}

// appendElement adds to a list or a map, on a new line if its elements have their own.
func appendElement(collection query.Place, element string) query.Edit {
	file, last := collection.File(), collection.To(collection.Node.Children().Last())
	if last.Node.Kind() == syntax.Missing {
		return insertion(file, collection.Location().End-1, element)
	}
	text, span, separator := file.Syntax.Text, last.Location(), " "
	if margin := text[query.LineStart(text, span.Start):span.Start]; strings.Trim(margin, " \t#:") == "" {
		separator = "\n" + margin
	}
	if after := text[span.End:query.LineEnd(text, span.End)]; separator != " " && strings.HasPrefix(strings.TrimLeft(after, ", \t"), "#") {
		// The comment stays with its own element.
		edit := insertion(file, span.End, ","+strings.TrimPrefix(after, ",")+separator+element)
		edit.End += len(after)
		if strings.HasPrefix(after, ",") {
			edit.Text += ","
		}
		return edit
	}
	return insertion(file, span.End, ","+separator+element)
}

func addField(definition *declare.Struct, key types.Key) (query.Edit, bool) {
	call := query.Place{Statement: definition.Statement, Node: definition.Call}
	fields := call.To(call.Node.Arguments().Last())
	if definition.Macro == nil {
		element := key.String()
		if fields.Node.Children().Last().Kind() == syntax.Tuple {
			element = query.Spell(key.Name().String()) + ": nil"
		}
		return appendElement(fields, element), fields.Node.Kind() == syntax.List && !fields.Node.Has(syntax.HasTail)
	}
	lines := syntax.Statements(fields.Node.Entry(query.Do))
	if len(lines) == 0 {
		return query.Edit{}, false
	}
	text, first := call.File().Syntax.Text, call.To(lines[0]).Location()
	word, _, _ := strings.Cut(definition.Macro.NewField, " ")
	last := first
	for _, line := range lines {
		if line.Name().String() == word {
			last = call.To(line).Location()
		}
	}
	added := "\n" + query.Indentation(text, first.Start) + fmt.Sprintf(definition.Macro.NewField, key)
	return insertion(call.File(), query.LineEnd(text, last.End), added), startsLine(text, first.Start)
}
