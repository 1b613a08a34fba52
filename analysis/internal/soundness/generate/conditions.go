package generate

import (
	"fmt"

	"mapls/analysis/internal/soundness/model"
)

// test is a condition, with the scope in each of its branches.
type test struct {
	code    string
	yes, no scope
}

func (t test) negated(format string) test { return test{fmt.Sprintf(format, t.code), t.no, t.yes} }

// split narrows a variable both ways. A slip confuses the branches.
func (g *generator) split(s scope, subject expr, yes, no *model.Type, format string, args ...any) test {
	if g.slip() {
		yes, no = no, yes
	}
	narrowed := func(t *model.Type) scope {
		if t.IsNone() {
			t = subject.t
		}
		return s.with(expr{subject.code, t})
	}
	return test{fmt.Sprintf(format, args...), narrowed(yes), narrowed(no)}
}

// condition returns a test whose value only counts as true or false.
func (g *generator) condition(s scope, depth int) test {
	if len(s) == 0 || g.chance(0.12) {
		return test{g.coin(), s, s}
	}
	if depth > 0 && g.chance(0.25) {
		left := g.condition(s, depth-1)
		return g.combined(left, func(s scope) test {
			right := g.condition(s, depth-1)
			right.code = statement(right.code)
			return right
		}, "(%s && %s)", "(%s || %s)", "(!%s)")
	}
	v, k := recent(g, s), g.anyKey()
	if depth > 0 && g.chance(0.15) {
		return g.ownPredicate(s, v)
	}
	isMap := isMap(v.t) || g.slip()
	switch choice := g.IntN(9); {
	case choice <= 1 && isMap:
		g.uses("Map.has_key?")
		if computed := g.key(s, anyPresence, v.t); g.chance(0.25) {
			return g.split(s, v, v.t, v.t, "Map.has_key?(%s, %s)", v, computed)
		}
		return g.split(s, v, having(v.t, k), lacking(v.t, k), "Map.has_key?(%s, %s)", v, k)
	case choice == 2 && isMap && g.accessible(v.t):
		g.uses("narrowing by truthiness")
		return g.split(s, v, put(having(v.t, k), k, truthy(field(v.t, k))), v.t, pick(g, []string{"%s[%s]", "Map.get(%s, %s)", "(%s[%s] != nil)"}), v, k)
	case choice == 3:
		g.uses("narrowing by truthiness")
		if k = pick(g, atomKeys); always(v.t, k) {
			return g.split(s, v, put(v.t, k, truthy(field(v.t, k))), v.t, "%s.%s", v, k.Text)
		}
		return g.split(s, v, truthy(v.t), v.t, "%s", v)
	case choice >= 5 && choice <= 6 && isList(v.t):
		g.uses("Enum.empty?")
		return g.split(s, v, v.t, each(v.t, tightened), "Enum.empty?(%s)", v)
	case choice == 4 && !v.t.IsNone():
		g.uses("match?")
		p := g.pattern(s, pick(g, shapes(v.t)), 2, true)
		return g.split(s, v, p.matched, v.t, "match?(%s%s, %s)", p.code, p.when(), v)
	}
	return g.guard(s, v, 1, false)
}

// combined joins a test to another, or negates it.
func (g *generator) combined(left test, next func(scope) test, and, or, not string) test {
	g.uses("compound condition")
	switch g.IntN(5) {
	case 0, 1:
		right := next(left.yes)
		return test{fmt.Sprintf(and, left.code, right.code), right.yes, left.no}
	case 2, 3:
		right := next(left.no)
		return test{fmt.Sprintf(or, left.code, right.code), left.yes, right.no}
	}
	return left.negated(not)
}

var predicates = []struct {
	name    string
	example model.Value
}{
	{"is_map", model.Value{Class: model.Map}},
	{"is_integer", model.IntegerOf(1)},
	{"is_number", model.IntegerOf(1)},
	{"is_atom", model.AtomOf("a")},
	{"is_nil", model.AtomOf("nil")},
	{"is_boolean", model.AtomOf("true")},
	{"is_binary", model.BinaryOf("s")},
	{"is_list", model.Value{Class: model.Empty}},
	{"is_tuple", model.Value{Class: model.Tuple}},
}

// guard returns a boolean test that may stand in a guard. There, an operation
// that fails makes the whole guard false, so it needs no care.
func (g *generator) guard(s scope, v expr, depth int, inGuard bool) test {
	if depth > 0 && g.chance(0.25) {
		return g.combined(g.guard(s, v, 0, inGuard), func(s scope) test {
			right := g.guard(s, recent(g, s), 0, inGuard)
			if !inGuard {
				right.code = statement(right.code)
			}
			return right
		}, "(%s and %s)", "(%s or %s)", "(not %s)")
	}
	if len(g.structs) > 0 && g.chance(0.2) {
		return g.structTest(s, v)
	}
	k := pick(g, atomKeys)
	careless := inGuard && g.chance(0.2) || g.slip()
	switch choice := g.IntN(8); {
	case choice <= 1 && (isMap(v.t) || careless):
		g.uses("is_map_key")
		return g.split(s, v, having(v.t, k), lacking(v.t, k), "is_map_key(%s, %s)", v, k)
	case choice == 2 && (isMap(v.t) || careless):
		g.uses("map_size")
		return g.split(s, v, v.t, v.t, "(map_size(%s) %s %d)", v, pick(g, []string{"==", ">", "!="}), g.IntN(2))
	case choice <= 5 && (always(v.t, k) || careless):
		g.uses("narrowing a path")
		code, yes, no := g.comparison(s, typed(field(v.t, k), "%s.%s", v, k.Text))
		refine := func(to *model.Type) *model.Type {
			return each(v.t, func(shape *model.Type) *model.Type {
				kept := keep(field(shape, k), func(t *model.Type) bool { return g.fits(t, to) })
				if kept.IsNone() {
					return kept
				}
				return put(shape, k, kept)
			})
		}
		return g.split(s, v, refine(yes), refine(no), "%s", code)
	}
	code, yes, no := g.comparison(s, v)
	return g.split(s, v, yes, no, "%s", code)
}

var measures = map[model.Class]string{model.Empty: "length", model.Cons: "length", model.Tuple: "tuple_size", model.Binary: "byte_size"}

// measurable reports whether all of a type has the kind of size that the example has.
func measurable(t *model.Type, example model.Value) bool {
	return isList(t) || example.Class == model.Tuple && hasForm(model.TupleOf)(t) || t == model.AnyBinary
}

// comparison tests one value, and splits its type.
func (g *generator) comparison(s scope, e expr) (code string, yes, no *model.Type) {
	example, found := e.t.Sample(g.Rand)
	if example.Class == model.Integer && g.chance(0.4) {
		return g.ordering(s, e), e.t, e.t
	}
	if measure := measures[example.Class]; measure != "" && measurable(e.t, example) && g.chance(0.4) {
		return g.sized(e, measure), e.t, e.t
	}
	if !found || len(example.Items) > 0 && g.chance(0.8) || g.chance(0.4) {
		g.uses("type test")
		predicate := pick(g, predicates)
		for range 5 {
			if predicate.example.Class != example.Class {
				predicate = pick(g, predicates)
			}
		}
		passes := func(t *model.Type) bool {
			v, _ := t.Sample(g.Rand)
			return v.Class == predicate.example.Class
		}
		return fmt.Sprintf("%s(%s)", predicate.name, e), keep(e.t, passes), keep(e.t, func(t *model.Type) bool { return !passes(t) })
	}
	g.uses("comparison")
	yes = keep(e.t, func(t *model.Type) bool { return t.Has(example) })
	no = keep(e.t, func(t *model.Type) bool { return t.Form != model.Singleton || !t.Has(example) })
	if example.Class == model.Float && g.chance(0.5) {
		example = model.IntegerOf(1) // equal to a float by ==, and not by ===
	}
	switch g.IntN(8) {
	case 0, 1:
		return fmt.Sprintf("(%s %s %s)", e, pick(g, []string{"!=", "!=="}), example), no, yes
	case 2:
		return fmt.Sprintf("(%s in [%s, %s])", e, example, g.anyKey()), e.t, no
	case 3:
		return fmt.Sprintf("(%s %s %s)", e, pick(g, []string{"==", "===", "!=", "<", ">="}), pick(g, []string{recent(g, s).code, "1"})), e.t, e.t
	}
	return fmt.Sprintf("(%s %s %s)", e, pick(g, []string{"==", "==", "==="}), example), yes, no
}
