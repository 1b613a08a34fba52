package generate

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// maxNames ends a program that keeps growing, since a new function's body starts at a depth of its own.
const maxNames = 200

// expression returns code of any type. What is not a primary is parenthesised.
func (g *generator) expression(s scope, depth int) expr {
	if depth <= 0 || g.names > maxNames {
		return marked(g.leaf(s))
	}
	return marked(pick(g, g.forms)(s, depth-1))
}

// form writes one kind of expression.
type form func(s scope, depth int) expr

// chooseForms gives a program the forms about maps, and much of a few others.
// A little of everything would leave each fault too rare to meet.
func (g *generator) chooseForms() {
	g.forms = []form{
		g.read, g.read, g.read, g.write, g.write, g.write, g.write, g.library, g.collection, g.operator,
		g.branch, g.branch, g.branch, g.caseOf, g.caseOf, g.control, g.iteration,
		g.call, g.call, g.call, g.higherOrder, g.recursion,
	}
	others := []form{
		g.arithmetic, g.ordered, g.listPipeline, g.stream, g.comparator, g.options, g.binaryCase,
		g.filtered, g.keptTest, g.variableKey, g.innerBinding, g.withDefaults,
	}
	if g.strict {
		others = append(others, g.generic, g.dispatch, g.rescued)
	}
	for range pick(g, []int{0, 0, 2, 3, 4}) {
		g.forms = append(g.forms, slices.Repeat([]form{pick(g, others)}, 8)...)
	}
	if len(g.structs) > 0 {
		g.forms = append(g.forms, slices.Repeat([]form{g.structValue}, 6)...)
	}
}

// binding returns a match, and the scope after it.
func (g *generator) binding(s scope, depth int) (string, scope) {
	value := g.expression(s, depth)
	if all := shapes(value.t); len(all) > 0 && g.chance(0.2) {
		if p := g.pattern(s, pick(g, all), 2, false); len(all) == 1 && p.total || g.slip() {
			g.uses("destructuring match")
			return statement(p.code + " = " + value.code), s.with(p.bound...)
		}
	}
	variable := g.variable(value.t)
	if len(s) > 0 && g.chance(0.15) {
		g.uses("rebinding")
		variable.code = recent(g, s).code
	}
	return statement(variable.code + " = " + value.code), s.with(variable)
}

// body returns the statements of a block, one a line.
func (g *generator) body(s scope, depth int) expr {
	var before string
	if depth > 0 && g.chance(0.2) {
		before, s = g.binding(s, depth)
		before += "\n"
	}
	last := g.expression(s, depth)
	if len(s) > 0 && g.chance(0.25) {
		// Returning the latest variable shows how it was narrowed.
		latest, tag := marked(s[len(s)-1]), g.name("t")
		last = marked(typed(tuple(atom(tag), latest.t, last.t), "{:%s, %s, %s}", tag, latest, last))
	}
	return expr{before + statement(last.code), last.t}
}

// paths lists the variables, and the fields that they surely have.
func (s scope) paths() (paths []expr) {
	for _, variable := range s {
		for _, key := range atomKeys {
			if always(variable.t, key) {
				paths = append(paths, typed(field(variable.t, key), "%s.%s", variable, key.Text))
			}
		}
		paths = append(paths, variable)
	}
	return paths
}

// find picks a path whose type passes the test.
func (g *generator) find(s scope, holds func(*model.Type) bool) (expr, bool) {
	paths := s.paths()
	if !g.slip() {
		paths = slices.DeleteFunc(paths, func(e expr) bool { return !holds(e.t) })
	}
	if len(paths) == 0 {
		return expr{}, false
	}
	return recent(g, paths), true
}

func (g *generator) leaf(s scope) expr {
	if len(s) > 0 && g.chance(0.65) {
		return recent(g, s.paths())
	}
	return g.literal(pick(g, scalars))
}

func (g *generator) literal(t *model.Type) expr {
	v, found := t.Sample(g.Rand)
	switch {
	case !found:
		return expr{"nil", model.Nil}
	case v.Class == model.Atom:
		return expr{v.String(), model.Only(v)}
	case v.Class == model.Integer:
		return expr{v.String(), model.AnyInteger}
	}
	return expr{v.String(), t}
}

// fitting returns code that should have the type.
func (g *generator) fitting(s scope, want *model.Type) expr {
	if path, ok := g.find(s, func(t *model.Type) bool { return g.fits(t, want) }); ok && g.chance(0.7) {
		return marked(path)
	}
	if g.chance(0.3) && g.inhabited(want) {
		return g.given(want)
	}
	return marked(g.literal(want))
}

// aMap returns code that should be a map.
func (g *generator) aMap(s scope, depth int) expr {
	if depth > 0 && g.chance(0.5) {
		if g.chance(0.7) {
			return marked(g.write(s, depth-1))
		}
		if e := g.expression(s, depth); isMap(e.t) {
			return e
		}
	}
	if path, ok := g.find(s, isMap); ok && g.chance(0.9) {
		return marked(path)
	}
	return marked(g.mapLiteral(s, 0))
}

// aPlainMap is aMap for Access and Enum, which refuse a struct.
func (g *generator) aPlainMap(s scope, depth int) expr {
	if m := g.aMap(s, depth); g.accessible(m.t) {
		return m
	}
	return marked(g.mapLiteral(s, 0))
}

func (g *generator) aList(s scope) expr {
	if path, ok := g.find(s, isList); ok && g.chance(0.8) {
		return marked(path)
	}
	if g.chance(0.5) {
		return g.given(g.listType(g.mapsType(1)))
	}
	return marked(g.listLiteral([]expr{g.aMap(s, 0), g.aMap(s, 1)}))
}

func (g *generator) listLiteral(elements []expr) expr {
	return typed(model.NonEmptyList(model.Or(typesOf(elements)...)), "[%s]", commas(elements))
}

func (g *generator) mapLiteral(s scope, depth int) expr {
	t := model.Of(model.MapOf)
	var pairs []string
	for i, key := range model.Keys {
		if g.chance(0.6 / float64(1+i*i/3)) {
			value := g.expression(s, depth)
			t, pairs = put(t, key, value.t), append(pairs, fmt.Sprintf("%s => %s", key, value))
		}
	}
	if g.chance(0.15) {
		key, value := g.key(s, anyPresence, t), g.expression(s, 0)
		t, pairs = key.put(t, value.t), append(pairs, fmt.Sprintf("%s => %s", key.code, value))
	}
	return expr{"%{" + strings.Join(pairs, ", ") + "}", t}
}

func (g *generator) collection(s scope, depth int) expr {
	first, second := g.expression(s, depth), g.expression(s, 0)
	switch g.IntN(7) {
	case 0:
		g.uses("tuple")
		return typed(tuple(first.t, second.t), "{%s, %s}", first, second)
	case 1:
		g.uses("tuple")
		return typed(tuple(atom("ok"), first.t), "{:ok, %s}", first)
	case 2:
		g.uses("list")
		return g.listLiteral([]expr{first, second})
	case 3:
		g.uses("list")
		tail := g.aList(s)
		return typed(listOf(model.Or(first.t, elementOf(tail.t))), pick(g, []string{"[%s | %s]", "([%s] ++ %s)"}), first, tail)
	}
	return g.mapLiteral(s, depth)
}

func (g *generator) operator(s scope, depth int) expr {
	g.uses("operator")
	switch g.IntN(7) {
	case 0, 1:
		return typed(model.AnyInteger, "(%s %s %s)", g.fitting(s, model.AnyInteger), pick(g, []string{"+", "-", "*"}), g.fitting(s, model.AnyInteger))
	case 2:
		return typed(model.AnyBinary, "(%s <> %s)", g.fitting(s, model.AnyBinary), g.fitting(s, model.AnyBinary))
	case 3:
		return expr{g.condition(s, 1).code, model.AnyBoolean}
	case 4:
		test := g.condition(s, 1)
		right := g.expression(test.yes, depth)
		return typed(model.Or(atom("false"), model.Nil, right.t), "(%s && %s)", test.code, statement(right.code))
	}
	left, right := marked(g.read(s, depth)), g.expression(s, depth)
	return typed(model.Or(truthy(left.t), right.t), "(%s || %s)", left, statement(right.code))
}
