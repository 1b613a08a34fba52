package generate

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// layout is what Elixir compiles of a struct. There are few, since compiling is slow.
type layout struct {
	defaults []model.Value // under the first atom keys
	enforced int           // how many of those keys must be given
}

var (
	null    = model.AtomOf("nil")
	record  = model.Value{Class: model.Map, Items: []model.Value{atomKeys[0], model.IntegerOf(1)}}
	layouts = []layout{
		{defaults: []model.Value{null, null}},
		{defaults: []model.Value{model.IntegerOf(0), record, null}},
		{defaults: []model.Value{null, model.BinaryOf("s")}, enforced: 1},
		{defaults: []model.Value{null, null, {Class: model.Empty}}, enforced: 2},
	}
)

// structure is a struct that the program declares.
type structure struct {
	layout
	module string
	t      *model.Type // named if the module has a `t`
	access bool        // it has a fetch/2
}

func (st structure) keys() []model.Value { return atomKeys[:len(st.defaults)] }

func (g *generator) declareStructs() {
	for i := range pick(g, []int{0, 0, 0, 1, 2}) {
		st, body := g.newStructure(fmt.Sprint("S", i+1), "defstruct", pick(g, layouts))
		if st.access = g.chance(0.2); st.access {
			g.uses("a struct's own fetch/2")
			fetched := pick(g, []string{"Map.fetch(struct, key)", "{:ok, {key, struct.a}}", ":error", "Map.fetch(%{a: :a}, key)"})
			if g.slipOften() {
				fetched = "{:ok, Map.fetch!(struct, key)}"
			}
			body = append(body, "@behaviour Access", "@impl true", "def fetch(struct, key), do: "+fetched)
		}
		g.addModule("defmodule "+st.module, body...)
		g.structs = append(g.structs, st)
	}
}

func (g *generator) addModule(head string, body ...string) {
	g.modules = append(g.modules, removable(head+" do"+indented(body...)+"end"))
}

// newStructure draws the types of a struct's fields, which need not hold the
// defaults, and returns the lines that declare it.
func (g *generator) newStructure(module, macro string, l layout) (st structure, body []string) {
	g.uses(macro)
	st = structure{layout: l, module: module, t: put(model.Of(model.MapOf), model.StructKey, model.Only(model.ModuleOf(module)))}
	hasType := g.chance(0.85)
	var defaults, enforced []string
	for i, key := range st.keys() {
		t := model.Term
		if hasType {
			t = g.fieldType(l.defaults[i])
		}
		st.t, defaults = put(st.t, key, t), append(defaults, fmt.Sprintf("%s: %s", key.Text, l.defaults[i]))
		if i < l.enforced {
			enforced = append(enforced, key.String())
		}
	}
	if len(enforced) > 0 {
		g.uses("@enforce_keys")
		body = append(body, "@enforce_keys ["+strings.Join(enforced, ", ")+"]")
	}
	if macro == "defexception" {
		st.t = put(put(st.t, model.AtomOf("message"), model.AnyBinary), model.AtomOf("__exception__"), atom("true"))
		defaults = append(defaults, `message: "s"`)
	}
	body = append(body, macro+" "+strings.Join(defaults, ", "))
	if g.Aliases[module+".t"] = st.t; hasType {
		body, st.t.Name = append(body, g.spellStruct(st)), module
	}
	return st, body
}

func (g *generator) fieldType(start model.Value) *model.Type {
	t := g.anyType(1)
	for !g.inhabited(t) || !exactAsTypespec(t) {
		t = g.anyType(1)
	}
	if t.Has(start) || g.chance(0.4) {
		return t
	}
	switch start.Class {
	case model.Map:
		return put(model.Of(model.MapOf), atomKeys[0], model.AnyInteger)
	case model.Empty:
		return listOf(t)
	case model.Binary:
		return model.AnyBinary
	}
	return model.Or(model.Only(start), t)
}

// spellStruct declares `t`, as a typespec or in the dialect.
func (g *generator) spellStruct(st structure) string {
	format, spell := "@type t :: %%%s{%s}", spec
	if g.chance(0.4) {
		format, spell = "type t = %%%s<%s>", (*model.Type).String
	}
	var fields []string
	for _, f := range st.t.Fields {
		if !strings.HasPrefix(f.Key.Text, "__") {
			fields = append(fields, f.Key.Text+": "+spell(f.Type))
		}
	}
	return fmt.Sprintf(format, st.module, strings.Join(fields, ", "))
}

func (g *generator) structType() *model.Type {
	g.uses("type: struct")
	return pick(g, g.structs).t
}

// structOf finds the struct that a map is tagged as.
func (g *generator) structOf(shape *model.Type) (structure, bool) {
	tag := shape.Field(model.StructKey)
	at := slices.IndexFunc(g.structs, func(st structure) bool { return !tag.Optional && tag.Type.Has(model.ModuleOf(st.module)) })
	if at < 0 {
		return structure{}, false
	}
	return g.structs[at], true
}

// accessible reports whether to use Access on a map.
func (g *generator) accessible(t *model.Type) bool {
	return !slices.ContainsFunc(shapes(t), func(shape *model.Type) bool { return !shape.Field(model.StructKey).Optional }) || g.slip()
}

func (g *generator) structTest(s scope, v expr) test {
	g.uses("is_struct")
	st, anyModule := pick(g, g.structs), g.chance(0.3)
	passes := func(shape *model.Type) bool {
		found, ok := g.structOf(shape)
		return ok && (anyModule || found.module == st.module)
	}
	yes, no := keep(v.t, passes), keep(v.t, func(shape *model.Type) bool { return !passes(shape) })
	if anyModule {
		return g.split(s, v, yes, no, "is_struct(%s)", v)
	}
	return g.split(s, v, yes, no, "is_struct(%s, %s)", v, st.module)
}

// someFields gives values to the enforced keys, and to most of those whose default
// is outside its type. On a slip the type returned is `t` though the value is not.
func (g *generator) someFields(s scope, st structure) (pairs string, t *model.Type) {
	var given []string
	t = st.t
	for i, key := range st.keys() {
		want := field(st.t, key)
		switch {
		case i < st.enforced, g.chance(0.4), !want.Has(st.defaults[i]) && g.chance(0.8):
			value := g.fitting(s, want)
			if g.slipOften() {
				value = g.expression(s, 0)
			}
			given = append(given, key.Text+": "+value.code)
		case !want.Has(st.defaults[i]) && !g.slipOften():
			t = put(t, key, model.Only(st.defaults[i]))
		}
	}
	return strings.Join(given, ", "), t
}

// structValue builds a struct, changes one, or takes one apart.
func (g *generator) structValue(s scope, depth int) expr {
	st := pick(g, g.structs)
	module := expr{code: st.module}
	pairs, t := g.someFields(s, st)
	switch g.IntN(10) {
	case 0:
		return g.named(t, pick(g, []string{"struct", "struct!"}), module, fmt.Sprintf(pick(g, []string{"[%s]", "%%{%s}"}), pairs))
	case 1:
		return g.named(st.t, "struct", pick(g, []expr{module, g.fitting(s, st.t)}), g.aPlainMap(s, depth))
	case 2:
		if g.slipOften() {
			return g.named(st.t, "struct!", g.fitting(s, st.t), g.aPlainMap(s, 0))
		}
		return g.named(st.t, "struct!", g.given(st.t), "["+pairs+"]")
	case 3:
		g.uses("a struct's defaults")
		bare := fmt.Sprintf(pick(g, []string{"struct(%s)", "%s.__struct__()", "Map.from_struct(%s)"}), module)
		return typed(model.AnyMap, "%s", bare)
	case 4:
		return g.named(without(st.t, model.StructKey), "Map.from_struct", g.fitting(s, st.t))
	case 5, 6:
		g.uses("%S{m | k: v}")
		key, value := pick(g, st.keys()), g.expression(s, depth)
		return typed(put(st.t, key, value.t), "%%%s{%s | %s: %s}", module, g.fitting(s, st.t), key.Text, value)
	case 7:
		if st.access {
			return typed(model.Term, "%s[%s]", g.fitting(s, st.t), g.anyKey())
		}
	}
	g.uses("struct literal")
	return typed(t, "%%%s{%s}", module, pairs)
}
