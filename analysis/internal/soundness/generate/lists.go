package generate

import (
	"fmt"

	"mapls/analysis/internal/soundness/model"
)

// listPipeline passes a list through functions, some of which never empty it, and may take its head.
func (g *generator) listPipeline(s scope, depth int) expr {
	list := g.listSource(s)
	for range 1 + g.IntN(2) {
		list = marked(g.listStep(s, list, depth))
	}
	if every(list.t, func(t *model.Type) bool { return t.NonEmpty }) && g.chance(0.5) || g.slipOften() {
		g.uses("the head of a list that is not empty")
		head := g.variable(elementOf(list.t))
		return block(head.t, fmt.Sprintf("[%s | _] = %s", head, list), head.code)
	}
	if g.chance(0.2) {
		return g.tabulated(s, list)
	}
	if g.chance(0.2) {
		return g.named(model.Or(elementOf(list.t), model.Nil), pick(g, []string{"List.first", "List.last"}), list)
	}
	return list
}

// tabulated makes a map whose keys are the items of a list.
func (g *generator) tabulated(s scope, list expr) expr {
	if g.chance(0.6) {
		list = typed(nil, "[%s, %s]", g.key(s, anyPresence, model.AnyMap), g.key(s, anyPresence, model.AnyMap))
	}
	switch g.IntN(5) {
	case 0:
		return g.named(model.AnyMap, "Enum.frequencies", list)
	case 1:
		return g.named(model.AnyMap, "Map.from_keys", list, 0)
	case 2:
		return g.named(model.AnyMap, "Map.new", list, "fn key -> {key, [key]} end")
	}
	return typed(model.AnyMap, "(for key <- %s, %sinto: %%{}, do: {key, [key]})", list, pick(g, []string{"", "", "key != :a, "}))
}

func (g *generator) listSource(s scope) expr {
	text := model.AnyBinary
	switch g.IntN(10) {
	case 0:
		return g.named(model.NonEmptyList(text), "String.split", g.fitting(s, text), pick(g, []string{`","`, `""`, `[",", "s"]`, `",", parts: 2`}))
	case 1:
		return g.named(listOf(text), "String.split", g.fitting(s, text), pick(g, []string{`",", trim: true`, `",", trim: ` + g.coin()}))
	case 2:
		return g.named(listOf(text), pick(g, []string{"String.split", "String.graphemes"}), g.fitting(s, text))
	case 3:
		return g.named(listOf(model.Term), pick(g, []string{"Map.keys", "Map.values", "Enum.to_list", "List.wrap"}), g.aPlainMap(s, 0))
	case 4:
		return g.named(listOf(model.Term), "List.wrap", g.expression(s, 0))
	case 5:
		item := g.expression(s, 0)
		return g.named(listOf(item.t), "List.duplicate", item, g.given(between(g.IntN(2), 2)))
	case 6, 7:
		return g.given(model.NonEmptyList(g.inputType()))
	}
	return g.aList(s)
}

func (g *generator) listStep(s scope, list expr, depth int) expr {
	element, count := elementOf(list.t), g.IntN(4)-1
	asLong := func(changed *model.Type) *model.Type {
		return &model.Type{Form: model.ListOf, Parts: []*model.Type{changed}, NonEmpty: every(list.t, func(t *model.Type) bool { return t.NonEmpty })}
	}
	switch g.IntN(13) {
	case 0, 1:
		return g.named(list.t, pick(g, []string{"Enum.reverse", "Enum.sort", "Enum.uniq", "Enum.dedup", "Enum.to_list"}), list)
	case 2:
		return g.named(list.t, pick(g, []string{"Enum.sort_by", "Enum.uniq_by", "Enum.dedup_by"}), list, g.lambda(s, 0, element))
	case 3:
		change := g.lambda(s, depth, element)
		return g.named(asLong(change.t), "Enum.map", list, change)
	case 4:
		return g.named(asLong(tuple(element, model.AnyInteger)), "Enum.with_index", list, count)
	case 5:
		return g.named(listOf(element), pick(g, []string{"Enum.take", "Enum.drop", "List.delete_at"}), list, count)
	case 6:
		other := g.aList(s)
		return g.named(asLong(model.Or(element, elementOf(other.t))), pick(g, []string{"Enum.concat", "Kernel.++"}), list, other)
	case 7:
		other := g.aList(s)
		return g.named(listOf(model.Term), pick(g, []string{"Enum.zip", "Kernel.--"}), list, other)
	case 8:
		return g.named(asLong(model.NonEmptyList(element)), "Enum.chunk_every", list, pick(g, []string{"2", "2", "2, 1", "2, 2, :discard"}))
	case 9:
		return g.named(listOf(model.Term), "Enum.flat_map", list, "fn item -> "+pick(g, []string{"[item]", "[]", "[item, item]", "List.wrap(item)"})+" end")
	case 10:
		return g.named(listOf(model.Term), "List.flatten", list)
	case 11:
		return g.named(asLong(model.Or(element, model.Nil)), "Enum.intersperse", list, "nil")
	}
	item := g.variable(element)
	if g.chance(0.5) {
		return typed(asLong(element), "(for %s <- %s, do: %[1]s)", item, list)
	}
	return typed(listOf(element), "(for %s <- %s, %s, do: %[1]s)", item, list, statement(g.condition(s.with(item), 0).code))
}

// stream passes a list through lazy functions, and reads it.
func (g *generator) stream(s scope, depth int) expr {
	items := g.aList(s)
	for range 1 + g.IntN(2) {
		items = g.lazily(s, items, depth)
	}
	if g.chance(0.5) {
		change := g.lambda(s, depth, elementOf(items.t))
		return g.named(listOf(change.t), "Enum.map", items, change)
	}
	return g.named(items.t, "Enum.to_list", items)
}

// lazily returns a stream, with the type of the list that it stands for.
func (g *generator) lazily(s scope, items expr, depth int) expr {
	element := elementOf(items.t)
	switch g.IntN(8) {
	case 0:
		predicate, yes, no := g.predicate(s, element)
		if g.chance(0.5) {
			return g.named(listOf(no), "Stream.reject", items, predicate)
		}
		return g.named(listOf(yes), pick(g, []string{"Stream.filter", "Stream.take_while"}), items, predicate)
	case 1:
		return g.named(listOf(element), pick(g, []string{"Stream.take", "Stream.drop"}), items, g.IntN(4)-1)
	case 2:
		return g.named(listOf(tuple(element, model.Natural)), "Stream.with_index", items)
	case 3:
		other := g.aList(s)
		return g.named(listOf(model.Or(element, elementOf(other.t))), "Stream.concat", items, other)
	case 4:
		other := g.aList(s)
		return g.named(listOf(tuple(element, elementOf(other.t))), "Stream.zip", items, other)
	case 5:
		return g.named(listOf(model.Or(element, model.Nil)), "Stream.flat_map", items, "fn item -> [item, nil] end")
	}
	change := g.lambda(s, depth, element)
	return g.named(listOf(change.t), "Stream.map", items, change)
}

// comparator sorts or searches with a function of two items.
func (g *generator) comparator(s scope, depth int) expr {
	g.uses("comparator")
	list := g.aList(s)
	element := elementOf(list.t)
	compare := func(t *model.Type) string {
		left, right := g.variable(t), g.variable(t)
		test := fmt.Sprintf("%s <= %s", marked(g.read(scope{left}, 0)), g.expression(scope{right}, min(depth, 1)))
		return fmt.Sprintf("fn %s, %s -> %s end", left, right, statement(test))
	}
	key := g.lambda(s, 0, element)
	switch g.IntN(4) {
	case 0:
		return g.named(list.t, "Enum.sort_by", list, key, compare(key.t))
	case 1:
		return g.named(model.Or(element, model.Nil), pick(g, []string{"Enum.max_by", "Enum.min_by"}), list, key, compare(key.t), "fn -> nil end")
	}
	return g.named(list.t, "Enum.sort", list, compare(element))
}
