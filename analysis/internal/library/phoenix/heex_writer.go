package phoenix

import (
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/library/eex"
	"mapls/analysis/internal/syntax"
)

// A plain tag leaves only its code. That of a component becomes a call of a module that does not exist:
//
//	tag({&card/1, &card/1}, {{:title, "Hi"}, {spread}}, {slot, ...}, fn pattern -> body end)
//
// A slot is {{:name, :name}, {generator, filter}, attributes, fn ... end}. The second name is that of the closing tag.
const markup = "Elixir.Phoenix.HEEx."

// interpolation is `{code}` in a body.
type interpolation syntax.Span

func (i interpolation) Write(x *syntax.Expansion) {
	eex.WriteValue(x, syntax.Span(i))
	x.Write("\n")
}

type valueKind uint8

const (
	absent valueKind = iota
	quoted
	code
)

// attribute has no name if it is a spread.
type attribute struct {
	name, value syntax.Span
	kind        valueKind
}

type element struct {
	text         string
	name, closer syntax.Span
	attributes   []attribute
	// loop, condition and pattern are :for, :if and :let.
	loop, condition, pattern attribute
	body                     []eex.Node
	hasBody, keepsBraces     bool
	// unfinished says that the tag is half typed, and so may be meant to have more attributes.
	unfinished bool
}

func (e *element) Name() string { return e.source(e.name) }

func (e *element) Body() *[]eex.Node { return &e.body }

func (e *element) source(part syntax.Span) string { return e.text[part.Start:part.End] }

func isAmong(words []string, word string) bool { return slices.Contains(words, word) }

func (e *element) add(a attribute) {
	switch e.source(a.name) {
	case ":for":
		e.loop = a
	case ":if":
		e.condition = a
	case ":let":
		e.pattern = a
	case "phx-no-curly-interpolation":
		e.keepsBraces = true
	case "let":
		// It had no colon before LiveView 0.18.
		if e.Name()[0] == '.' || e.isSlot() || e.Name()[0] <= 'Z' {
			e.pattern = a
			return
		}
		fallthrough
	default:
		e.attributes = append(e.attributes, a)
	}
}

// leaveUnfinished drops a last attribute without a value, whose name may be half typed.
func (e *element) leaveUnfinished() {
	e.unfinished = true
	if last := len(e.attributes) - 1; last >= 0 && e.attributes[last].kind == absent {
		e.attributes = e.attributes[:last]
	}
}

var componentName = regexp.MustCompile(`^(?:[A-Z]\w*(?:\.[A-Z]\w*)*)?\.[a-z_]\w*[?!]?$`)

func (e *element) isSlot() bool { return strings.HasPrefix(e.Name(), ":") }

func (e *element) isComponent(x *syntax.Expansion) bool {
	return strings.Contains(e.Name(), ".") && componentName.MatchString(e.Name()) && x.Parses("&"+strings.TrimPrefix(e.Name(), ".")+"/1")
}

// Write puts :for outermost, in whichever order the tag has them.
func (e *element) Write(x *syntax.Expansion) {
	ends := 0
	for i, a := range []attribute{e.loop, e.condition} {
		if a.kind == code {
			x.Write([]string{"for ", "if "}[i])
			eex.WriteValue(x, a.value)
			x.Write(" do\n")
			ends++
		}
	}
	if e.writeEvents(x); e.isComponent(x) {
		e.writeCall(x)
	} else {
		for _, a := range e.attributes {
			if a.kind == code {
				interpolation(a.value).Write(x)
			}
		}
		eex.WriteAll(x, e.body)
	}
	x.Write(strings.Repeat("end\n", ends))
}

func (e *element) writeCall(x *syntax.Expansion) {
	x.Write(markup + "tag({")
	for _, name := range e.names() {
		if e.text[name.Start] == '.' {
			name.Start++
		}
		x.Write("&")
		x.Copy(name)
		x.Write("/1, ")
	}
	x.Write("}, ")
	e.writeAttributes(x)
	x.Write(", {")
	body := slices.DeleteFunc(slices.Clone(e.body), func(node eex.Node) bool {
		slot, isElement := node.(*element)
		if isElement && slot.isSlot() {
			slot.writeSlot(x)
		}
		return isElement && slot.isSlot()
	})
	x.Write("}, ")
	e.writeBody(x, body)
	x.Write(")\n")
}

// names returns that of the opening tag, and that of the closing one if it has one.
func (e *element) names() []syntax.Span {
	if e.closer.End == 0 {
		return []syntax.Span{e.name}
	}
	return []syntax.Span{e.name, e.closer}
}

func (e *element) writeSlot(x *syntax.Expansion) {
	x.Write("{{")
	for _, name := range e.names() {
		name.Start++
		e.spell(x, ":", name)
		x.Write(", ")
	}
	x.Write("}, {")
	for _, a := range []attribute{e.loop, e.condition} {
		if a.kind == code {
			eex.WriteValue(x, a.value)
			x.Write(", ")
		}
	}
	x.Write("}, ")
	e.writeAttributes(x)
	x.Write(", ")
	e.writeBody(x, e.body)
	x.Write("}, ")
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "#", `\#`, "\n", `\n`, "\r", `\r`)

// spell writes a part of the markup as a string, or with a colon as an atom.
func (e *element) spell(x *syntax.Expansion, colon string, part syntax.Span) {
	x.Spell(colon+`"`+escapes.Replace(e.source(part))+`"`, part)
}

// longestValue is the length from which a quoted value is any string, as a list of classes is.
const longestValue = 32

func (e *element) writeAttributes(x *syntax.Expansion) {
	x.Write("{")
	for _, a := range e.attributes {
		if x.Write("{"); a.name.End > a.name.Start {
			e.spell(x, ":", a.name)
			x.Write(", ")
		}
		switch {
		case a.kind == code:
			eex.WriteValue(x, a.value)
		case a.kind == absent:
			x.Write("true")
		case a.value.End-a.value.Start > longestValue:
			x.Write(`"#{}"`)
		default:
			e.spell(x, "", a.value)
		}
		x.Write("}, ")
	}
	if e.unfinished {
		x.Write("{" + eex.Unknown + "}")
	}
	x.Write("}")
}

func (e *element) writeBody(x *syntax.Expansion, body []eex.Node) {
	if !e.hasBody && !e.unfinished {
		x.Write("nil")
		return
	}
	if x.Write("fn "); e.pattern.kind == code {
		eex.WriteValue(x, e.pattern.value)
	} else {
		x.Write("_")
	}
	x.Write(" ->\n")
	eex.WriteAll(x, body)
	x.Write("nil\nend")
}
