package generate

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/soundness/model"
)

func between(low, high int) *model.Type { return &model.Type{Form: model.Range, Low: low, High: high} }

var integerTypes = []*model.Type{
	model.AnyInteger, model.Positive, model.Natural, between(0, 2), between(-3, 2), between(-3, -1), between(1, 7),
	model.Or(between(-3, -2), between(2, 3)),
}

// anInteger returns arithmetic. The checker's range for it is tested on the value.
func (g *generator) anInteger(s scope, depth int) expr {
	if depth <= 0 {
		return marked(g.integerLeaf(s))
	}
	left, right := g.anInteger(s, depth-1), g.anInteger(s, g.IntN(depth))
	switch g.IntN(8) {
	case 0:
		divisor := pick(g, []string{"2", "-2", "3", "1", "-1", "(abs(" + right.code + ") + 1)", "(-1 - abs(" + right.code + "))"})
		return marked(g.named(model.AnyInteger, pick(g, []string{"div", "rem", "div", "rem", "Integer.mod", "Integer.floor_div"}), left, divisor))
	case 1:
		return marked(g.named(model.AnyInteger, pick(g, []string{"min", "max"}), left, right))
	case 2:
		return marked(typed(model.AnyInteger, pick(g, []string{"abs(%s)", "(-(%s))", "(rem(%s, 9) ** 2)", "(2 ** abs(rem(%s, 3)))"}), left))
	}
	return marked(typed(model.AnyInteger, "(%s %s %s)", left, pick(g, []string{"+", "-", "*"}), right))
}

func (g *generator) integerLeaf(s scope) expr {
	if path, ok := g.find(s, func(t *model.Type) bool { return g.fits(t, model.AnyInteger) }); ok && g.chance(0.6) {
		return path
	}
	switch g.IntN(12) {
	case 0:
		return g.named(model.Natural, pick(g, []string{"length", "Enum.count"}), g.aList(s))
	case 1:
		return g.named(model.Natural, "map_size", g.aMap(s, 0))
	case 2:
		return g.named(model.Natural, pick(g, []string{"byte_size", "String.length"}), g.fitting(s, model.AnyBinary))
	case 3:
		return g.named(model.AnyInteger, pick(g, []string{"Enum.sum", "Enum.product"}), g.given(g.listType(pick(g, integerTypes))))
	case 4: // at the edge of 64 bits
		return typed(model.AnyInteger, "%s", pick(g, []string{"9223372036854775806", "-9223372036854775807", "4294967296"}))
	case 5, 6, 7:
		return typed(model.AnyInteger, "%d", g.IntN(6)-2)
	}
	return g.given(pick(g, integerTypes))
}

func (g *generator) arithmetic(s scope, depth int) expr {
	g.uses("arithmetic")
	switch choice := g.IntN(8); {
	case choice < 4:
		return g.anInteger(s, 1+g.IntN(2))
	case choice < 6:
		return g.counted(s)
	}
	list := g.given(g.listType(pick(g, integerTypes)))
	if g.chance(0.3) {
		list = typed(listOf(model.AnyInteger), "(%d..%s%s)", g.IntN(3), g.given(between(-1, 3)), pick(g, []string{"", "//1", "//-1"}))
	}
	params := g.parameters([]*model.Type{elementOf(list.t), model.AnyInteger})
	step := g.anInteger(params, 1+min(depth, 1))
	return g.named(model.AnyInteger, "Enum.reduce", list, g.anInteger(s, 0), fmt.Sprintf("fn %s -> %s end", commas(params), statement(step.code)))
}

// counted calls a new function that counts down, and computes on the way there or back.
func (g *generator) counted(s scope) expr {
	g.uses("recursive arithmetic")
	name, inside := g.name("f"), scope{{"n", model.AnyInteger}, {"acc", model.AnyInteger}}
	step := fmt.Sprintf("%s(n - 1, %s)", name, g.anInteger(inside, 1))
	if g.chance(0.4) {
		step = fmt.Sprintf("%s %s %s", g.anInteger(inside, 0), pick(g, []string{"+", "-", "*"}), step)
	}
	signs := []*model.Type{model.AnyInteger, model.AnyInteger, model.Natural, model.Positive}
	total := pick(g, signs)
	g.addTyped(name, g.promise(arrow([]*model.Type{model.Natural, total}, pick(g, []*model.Type{total, model.AnyInteger})), nil),
		g.clause(name, "0, acc", "", expr{code: "acc"}),
		g.clause(name, "n, acc", pick(g, []string{"", " when n > 0"}), expr{code: statement(step)}))
	return typed(model.AnyInteger, "%s(%s, %s)", name, g.given(between(0, 4)), g.fitting(s, total))
}

// sized compares the size of a value with a number.
func (g *generator) sized(e expr, measure string) string {
	g.uses("a test of a size")
	return fmt.Sprintf("(%s(%s) %s %d)", measure, e, pick(g, []string{"==", "!=", "<", "<=", ">", ">="}), g.IntN(4))
}

// ordering compares a value, which may be of any type, with a number or a range.
func (g *generator) ordering(s scope, e expr) string {
	g.uses("ordering")
	bound, operator := fmt.Sprint(g.IntN(5)-2), pick(g, []string{"<", "<=", ">", ">="})
	switch g.IntN(10) {
	case 0:
		return fmt.Sprintf("(%s %s %s..%d%s)", e, pick(g, []string{"in", "not in"}), bound, g.IntN(4)-1, pick(g, []string{"", "", "//1", "//2", "//-1"}))
	case 1:
		bound = pick(g, []string{"0.5", "1.0", "-1.5"})
	case 2, 3, 4:
		bound = recent(g, s).code
	}
	if g.chance(0.25) {
		return fmt.Sprintf("(%s %s %s)", bound, operator, e)
	}
	return fmt.Sprintf("(%s %s %s)", e, operator, bound)
}

// ordered branches on a comparison, and shows what each side knows of the numbers.
func (g *generator) ordered(s scope, _ int) expr {
	t := pick(g, integerTypes)
	if g.chance(0.3) {
		t = model.Or(t, pick(g, []*model.Type{model.AnyFloat, model.Nil, model.AnyBinary}))
	}
	other, v := g.variable(pick(g, integerTypes)), g.variable(t)
	inside := s.with(other, v)
	test := g.ordering(scope{other}, v)
	if g.chance(0.3) {
		test += pick(g, []string{" and ", " or "}) + g.ordering(scope{v}, pick(g, []expr{v, other}))
	}
	side := func(tag string) expr {
		computed := g.anInteger(inside, g.IntN(2)).code
		if slices.Contains(integerTypes, t) && g.chance(0.5) {
			computed = fmt.Sprintf(pick(g, []string{"%s - %s", "%[2]s - %[1]s"}), v, other)
		}
		return typed(tuple(atom(tag), t, other.t, model.AnyInteger), "{:%s, %s, %s, %s}", tag, v, other, computed)
	}
	yes, no := side("a"), side("b")
	format := pick(g, []string{"if(%s, do: %s, else: %s)", "(case 0 do\n  _ when %s -> %s\n  _ -> %s\nend)"})
	choice := fmt.Sprintf(format, test, statement(yes.code), statement(no.code))
	return block(model.Or(yes.t, no.t), other.code+" = "+g.input(other.t), v.code+" = "+g.input(t), choice)
}
