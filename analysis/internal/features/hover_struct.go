package features

import (
	"strings"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// structFields serves a struct's name before its braces, and in a pattern the `%` and the
// braces too. Elsewhere those stand for the value that is built.
func (h hovering) structFields(offset int) (Hover, bool) {
	whole, ok := structAround(h.place, offset)
	if !ok {
		return Hover{}, false
	}
	name := whole.To(whole.Node.At(0))
	module := h.q.ModuleAt(name)
	definition := h.q.View(whole.File()).Struct(module)
	if module == 0 || definition == nil {
		return Hover{}, false
	}
	var listed types.MapSpec
	for _, field := range definition.Type.Record().Fields() {
		if !strings.HasPrefix(field.Key.Name().String(), "__") {
			field.Origins = nil // or the printer would find the name of the struct's `t`
			listed.Fields = append(listed.Fields, field)
		}
	}
	if definition.Open {
		listed.Rest = types.Term
	}
	hover := h.showFields("%"+name.Text()+"{}", module, types.MapOf(listed))
	hover.Location = whole.Location()
	if h.place.Node == name.Node {
		named, _ := h.module()
		hover.Location, hover.Doc = name.Location(), named.Doc
	}
	return hover, true
}

// structAround returns the struct whose fields a hover at a place should list.
func structAround(place query.Place, offset int) (whole query.Place, ok bool) {
	if whole = place; place.Node.Kind() != syntax.Struct {
		whole = place.Parent()
	}
	if whole.Node.Kind() != syntax.Struct || whole.InType() {
		return whole, false
	}
	if place.Node == whole.Node.At(0) {
		return whole, true
	}
	text := place.File().Syntax.Text
	return whole, offset < len(text) && strings.IndexByte("%{}", text[offset]) >= 0 && whole.InPattern()
}

// showFields prints a plain map under a struct's name, since the printer gives a
// struct only the fields that differ from its declaration.
func (h hovering) showFields(subject string, module names.Name, fields *types.Type) Hover {
	name := "%" + module.Alias()
	lead := subject + " :: " + name
	column := len(lead)
	if column >= hoverWidth {
		lead, column = subject+" ::\n"+name, len(name)
	}
	style := h.names().Style(nil)
	style.Width, style.Column, style.Informal = hoverWidth, min(column, hoverWidth)-len("%"), true
	text, fidelity := query.Cut, kinds.Abridged
	h.q.Compute(func(c *kinds.Context) { text, fidelity = c.Summarise(fields, style, wholeLines, hoverLines) })
	entries, listsKeys := strings.CutPrefix(text, "%")
	if !listsKeys {
		entries = "<...>" // no field is known
	}
	return Hover{Code: lead + entries, Note: fidelityNotes[fidelity]}
}
