package features

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/features/keys"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// How much a hover shows.
const (
	hoverWidth = 72
	// A type of more than wholeLines is summarised, in at most hoverLines.
	wholeLines = 6
	hoverLines = 15
	// These count the bytes of a type's declaration, and of an expression.
	longestSource  = 2400
	longestSubject = 40
)

// Hover is what is known of the thing under the cursor.
type Hover struct {
	report.Location
	// Code is `name :: Type`.
	Code string
	// Note is a sentence of plain text, or empty.
	Note string
	// Doc is Markdown, or empty.
	Doc string
}

// HoverAt describes a variable, a key, a function, a type name or an expression.
func HoverAt(q *query.Query, file *declare.File, offset int) (Hover, bool) {
	place, ok := query.At(file, offset)
	if !ok {
		return Hover{}, false
	}
	h := hovering{q, place, file.Syntax.Dialect || namesDialect(q, place)}
	if key, isKey := keys.At(q, place, offset); isKey {
		return h.key(key)
	}
	if fn := symbols.FunctionAt(q, place); fn != nil {
		return h.function(fn)
	}
	if hover, isStruct := h.structFields(offset); isStruct {
		return hover, true
	}
	if place.Node.Kind() == syntax.Alias {
		return h.module()
	}
	if place.InType() {
		return h.typeName()
	}
	if hover, isStandard := h.standardCall(); isStandard {
		return hover, true
	}
	return h.expression(offset)
}

type hovering struct {
	q     *query.Query
	place query.Place
	// alone says that no other server has anything to say here.
	alone bool
}

// show builds the hover of a value.
func (h hovering) show(at report.Location, name string, t *types.Type, note string) (Hover, bool) {
	return h.showIn(h.names().Style(nil), at, name, t, note)
}

// names spells modules in full, so that a value's type means the same wherever it is pasted.
func (h hovering) names() *engine.Vocabulary {
	vocabulary := h.q.Names(h.place.Statement.Scope)
	vocabulary.Aliased = false
	return vocabulary
}

var fidelityNotes = map[kinds.Fidelity]string{
	kinds.Merged:   "A summary: like shapes are merged.",
	kinds.Abridged: "A summary: some parts are left out.",
	kinds.OneArrow: "A summary of all its clauses.",
}

// showIn builds the hover, unless it would only say `dynamic` beside another server's.
func (h hovering) showIn(style kinds.Style, at report.Location, name string, t *types.Type, note string) (Hover, bool) {
	if t == nil {
		return Hover{}, false
	}
	lead, text, fidelity := name+" :: ", query.Cut, kinds.Abridged
	style.Width, style.Column, style.Informal = hoverWidth, min(len(lead), hoverWidth/4), true
	h.q.Compute(func(c *kinds.Context) { text, fidelity = c.Summarise(t, style, wholeLines, hoverLines) })
	if !h.alone && note == "" && saysNothing(text) {
		return Hover{}, false
	}
	note += " " + fidelityNotes[fidelity]
	return Hover{Location: at, Code: lead + text, Note: strings.TrimSpace(note)}, true
}

// saysNothing recognises a printed type that has only unknowns and punctuation.
func saysNothing(text string) bool {
	for word := range strings.FieldsFuncSeq(text, func(char rune) bool { return strings.ContainsRune(" \n(),->", char) }) {
		if word != "dynamic" && word != "term" && word != "when" && len(word) > 1 {
			return false
		}
	}
	return true
}

var presenceNotes = map[keys.Presence]string{
	keys.Always:    "Always present",
	keys.Sometimes: "Optional: it may be absent",
	keys.Never:     "Never present",
}

func (h hovering) key(key keys.Spelling) (Hover, bool) {
	field := keys.Describe(h.q, key)
	note := presenceNotes[field.Presence]
	if modules, only := h.q.Structs(field.Receiver); only && len(modules) == 1 && field.Presence == keys.Always {
		note += ": a field of %" + modules[0].Alias() + "{}"
	}
	if note != "" {
		note += "."
	}
	if field.Presence == keys.Never && (field.Value == nil || field.Value.IsDynamic() || field.Value.IsNone()) {
		return Hover{}, false // the report says more
	}
	return h.show(key.Name, strings.TrimPrefix(key.Key.String(), ":"), field.Value, note)
}

func (h hovering) function(fn *declare.Function) (Hover, bool) {
	t, declared := h.q.Signature(fn)
	if t == nil && h.alone {
		return Hover{Location: h.place.NameLocation(), Code: headOf(fn), Doc: h.functionDoc(fn)}, true
	}
	if t == nil || !h.alone && declared != nil && declared.Spec && !mentionsMaps(declared.Arrows) {
		return Hover{}, false // the Elixir server shows a @spec already
	}
	style := h.q.Names(h.place.Statement.Scope).Style(fn)
	hover, ok := h.showIn(style, h.place.NameLocation(), fn.Name.String(), t, "")
	if ok && declared == nil {
		hover.Note = strings.TrimSpace("Inferred. " + hover.Note)
	}
	if ok && strings.Join(style.Parameters, "") != "" {
		for i, name := range style.Parameters {
			style.Parameters[i] = cmp.Or(name, "_")
		}
		hover.Note = strings.TrimSpace(hover.Note + " Parameters: " + strings.Join(style.Parameters, ", ") + ".")
	}
	if h.alone {
		hover.Doc = h.functionDoc(fn)
	}
	return hover, ok
}

func mentionsMaps(arrows []types.Arrow) bool {
	for _, arrow := range arrows {
		if arrow.Result != nil && (arrow.Result.HoldsMaps() || types.TupleOf(arrow.Params...).HoldsMaps()) {
			return true
		}
	}
	return false
}

// typeName shows what a name stands for, one level deep.
func (h hovering) typeName() (Hover, bool) {
	declared := symbols.TypeAt(h.q, h.place)
	if declared != nil && !declared.Spec {
		body := query.Place{Statement: declared.Statement, Node: declared.Body}
		head := query.Place{Statement: declared.Statement, Node: declared.Head}.Text()
		if declared.Params.Len() > 0 {
			head += parameterList(declared)
		}
		return Hover{Location: h.place.NameLocation(), Code: head + " :: " + sourceOf(body), Doc: query.TypeDoc(declared).Text}, true
	}
	if declared == nil || declared.Params.Len() > 0 {
		return Hover{}, false
	}
	t, _ := h.q.View(declared.Module.File).Annotation(declared.Statement, declared.Statement.Scope, declared.Body, nil)
	if t == nil || !t.HoldsMaps() && !h.alone && !query.IsAnnotation(h.place.Statement.Tree) {
		return Hover{}, false
	}
	vocabulary := h.names()
	vocabulary.Except = declared
	hover, ok := h.showIn(vocabulary.Style(nil), h.place.NameLocation(), declared.Name.String(), t, "")
	if h.alone || isOurs(h.place) {
		hover.Doc = query.TypeDoc(declared).Text
	}
	return hover, ok
}

func parameterList(declared *declare.Type) string {
	var parameters []string
	for parameter := range declared.Params.Values() {
		parameters = append(parameters, parameter.Name().String())
	}
	return "(" + strings.Join(parameters, ", ") + ")"
}

// sourceOf returns part of an annotation as its author laid it out, without the
// comment marks and the indentation of its place.
func sourceOf(place query.Place) string {
	indentation := query.Indentation(place.File().Syntax.Text, place.Statement.Start)
	lines := strings.Split(place.Text(), "\n")
	for i, line := range lines {
		line = strings.TrimPrefix(line, indentation)
		if rest, commented := strings.CutPrefix(strings.TrimLeft(line, " \t"), "# ::"); commented {
			line = strings.TrimPrefix(rest, " ")
		}
		if open := query.OpenBrackets(line, 0, len(line)); len(open) > 0 && open[len(open)-1].Closer == "\n" {
			line = line[:open[len(open)-1].Offset]
		}
		lines[i] = strings.TrimRight(line, " \t\r")
	}
	return shorten(strings.Join(lines, "\n"), longestSource)
}

func shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + query.Cut
}

// expression serves a variable, an attribute, a call's name, and the brackets
// and operators that belong to a whole expression.
func (h hovering) expression(offset int) (Hover, bool) {
	place := h.place
	switch kind := place.Node.Kind(); {
	case place.File().Syntax.Text[min(offset, len(place.File().Syntax.Text)-1)] <= ' ' && place.Node.Len() > 0:
		return Hover{}, false
	case place.Node.Has(syntax.Member) && !place.Node.Has(syntax.Keyword):
		place = place.Parent()
	case query.IsMap(place.Node) && place.Parent().Node.Kind() == syntax.Struct:
		place = place.Parent()
	case kind == syntax.Attribute && place.Node.Len() > 0:
		return h.show(place.Location(), "@"+place.Node.Name().String(), h.typeAt(place.To(place.Node.At(0))), "")
	case place.Node.Len() == 0 && kind != syntax.Var && kind != syntax.Attribute && kind != syntax.CaptureArg && kind != syntax.Map:
		return Hover{}, false // a literal is its own description
	}
	t := h.typeAt(place)
	if t != nil && h.place.Node.Has(syntax.Member) && !place.File().Syntax.Dialect && !t.HoldsMaps() {
		return Hover{}, false
	}
	return h.show(place.Location(), abbreviate(place.Text()), t, h.keywordsNote(t))
}

// keywordsNote lists the keys that a keyword list surely has, unless its type shows them by position.
func (h hovering) keywordsNote(t *types.Type) (note string) {
	if t == nil || t.Static() != t {
		return ""
	}
	if _, fixed := t.Positions(); fixed {
		return ""
	}
	h.q.Compute(func(c *kinds.Context) {
		var keys []string
		for _, key := range c.CertainKeywords(t) {
			keys = append(keys, key.String())
		}
		if slices.Sort(keys); len(keys) > 0 && c.Subtype(t, types.AnyList) {
			note = "Always has " + strings.Join(keys, ", ") + "."
		}
	})
	return note
}

func (h hovering) typeAt(place query.Place) *types.Type {
	return h.q.Trace(place.Statement.Function).Types[place.Node]
}

// abbreviate fits an expression on a line, clear of the `::` that follows it.
func abbreviate(source string) string {
	const tail = 10
	line := []rune(strings.ReplaceAll(strings.Join(strings.Fields(source), " "), " :: ", "::"))
	if len(line) <= longestSubject {
		return string(line)
	}
	return string(line[:longestSubject-tail]) + query.Cut + string(line[len(line)-tail:])
}
