package phoenix

import (
	"slices"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The params of an event are known if its module's own templates send it, and every sender of that name is a plain click.

const valuePrefix = "phx-value-"

// clicks are the attributes whose events carry only the tag's values.
var clicks = strings.Fields("phx-click phx-click-away phx-focus phx-blur phx-window-focus phx-window-blur")

// mayNameEvent recognises the other bindings, and a component's own attributes for them.
func mayNameEvent(attribute string) bool {
	return slices.ContainsFunc(strings.Fields("phx-submit phx-change phx-key phx-window- phx-viewport- on_ on-"), func(prefix string) bool {
		return strings.HasPrefix(attribute, prefix)
	}) || strings.Contains(attribute, "event") || strings.Contains(attribute, "click")
}

// writeEvents writes `event("name", {"key", ...})` for each that the tag sends, or `event("name")` if its keys are not known.
func (e *element) writeEvents(x *syntax.Expansion) {
	for _, a := range e.attributes {
		name := e.source(a.name)
		if a.kind != quoted || !isAmong(clicks, name) && !mayNameEvent(name) || name == "onclick" {
			continue
		}
		x.Write(markup + "event(")
		e.spell(x, "", a.value)
		isSpread := func(other attribute) bool { return other.name.Start == other.name.End }
		if isAmong(clicks, name) && !e.unfinished && !slices.ContainsFunc(e.attributes, isSpread) {
			x.Write(", {")
			for _, other := range e.attributes {
				if strings.HasPrefix(e.source(other.name), valuePrefix) {
					e.spell(x, "", syntax.Span{Start: other.name.Start + len(valuePrefix), End: other.name.End})
					x.Write(", ")
				}
			}
			x.Write("}")
		}
		x.Write(")\n")
	}
}

func paramsOf(event names.Name) library.Slot { return library.SlotOf("params", event).Direct() }

func eventsOf(module names.Name) library.Slot { return library.SlotOf("events", module).Direct() }

func sendEvent(c library.Checker, call syntax.Node) *types.Type {
	name, keys := call.Arguments().At(0).Name(), call.Arguments().At(1)
	params := plug.NewAssigns(c.Types())
	if params.Open = keys.Kind() == syntax.Missing; !params.Open {
		c.Send(eventsOf(c.Own()), plug.Gather(plug.Mark(types.StringKey(name))))
	}
	// A button or an input adds its value.
	params.Put(types.Field{Key: types.StringKey(names.Of("value")), Type: types.Binary, Optional: true})
	for key := range keys.Children().Values() {
		params.Put(c.Entry(key, types.Binary))
	}
	c.Send(paramsOf(name), params.Type())
	return types.Dynamic
}

// push checks JS.push, whose event also gets the values of a tag that we do not know.
func push(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	for _, arg := range args {
		if name, single := arg.Singleton(); single && name.IsString() {
			c.Send(paramsOf(name.Name()), types.Dynamic)
		}
	}
	return types.Dynamic
}

// mostEvents bounds the events of one module whose params are followed.
const mostEvents = 48

// eventRows has a row for each event whose params are known, and one for all others.
func eventRows(c library.Checker) (rows [][]*types.Type) {
	others := types.Binary
	if events := c.Holding(eventsOf(c.Own())); events != nil && events.Record() != nil {
		for _, name := range events.Record().Fields() {
			if params := c.Holding(paramsOf(name.Key.Name())); params != nil && !plug.AssignsOf(c.Types(), params).Open && len(rows) < mostEvents {
				rows, others = append(rows, []*types.Type{name.Key.Type(), params}), c.Types().Difference(others, name.Key.Type())
			}
		}
	}
	return append(rows, []*types.Type{others, types.Dynamic})
}
