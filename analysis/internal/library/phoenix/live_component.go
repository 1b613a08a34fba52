package phoenix

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// tagsOf has the attributes of the tags of a live component, and updatesOf what send_update gives it.
func tagsOf(module names.Name) library.Slot { return library.SlotOf("tags", module) }

func updatesOf(module names.Name) library.Slot { return library.SlotOf("updates", module) }

// given returns what a live component's update may get. It is open if no tag is in sight.
func given(c library.Checker) *plug.Assigns {
	assigns, _ := sent(c, tagsOf(c.Own()))
	if assigns == nil {
		assigns = plug.NewAssigns(c.Types())
		assigns.Open = true
	}
	if updates, _ := sent(c, updatesOf(c.Own())); updates != nil {
		assigns.AddAll(updates.Presume(false))
	}
	assigns.Open = assigns.Open || c.Writes(names.Of("preload"), 1)
	return assigns
}

func updateRows(c library.Checker) [][]*types.Type {
	rows := [][]*types.Type{{given(c).Type()}}
	// An update brings only its own keys, and so may reach a clause that no tag does.
	if updates, _ := sent(c, updatesOf(c.Own())); updates != nil {
		rows = append(rows, []*types.Type{given(c).Presume(false).Type()})
	}
	return rows
}

// takeAttributes adds those of a component's tags, unless its update/2 is seen to choose among them.
func takeAttributes(c library.Checker, state *plug.Assigns, pool *plug.Reached, mayAssignAll bool) {
	if mayAssignAll || !c.Writes(names.Of("update"), 2) {
		state.AddAll(given(c).Presume(true))
	}
	tags, _ := sent(c, tagsOf(c.Own()))
	if tags == nil || tags.Open || state.Open {
		return
	}
	// A key that some tag leaves out, and that the component never sets, is missing at the first render.
	for key, passed := range tags.Fields {
		_, isSet := pool.Fields[key]
		if field, reaches := state.Fields[key]; reaches && passed.Optional && !isSet && !slices.ContainsFunc(field.Origins.All(), func(origin types.Origin) bool {
			return !slices.Contains(given(c).Fields[key].Origins.All(), origin)
		}) {
			field.Optional = true
			state.Fields[key] = field
		}
	}
}

// liveComponent checks `<.live_component module={Name} />`, and the calls that came before it.
func liveComponent(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 1 {
		return sendTo(tagsOf)(c, call, args)
	}
	t := c.Types()
	assigns := plug.AssignsOf(t, t.Erase(c.ToMap(args[0])))
	modules, _ := attributeOf(c, args, "module").Keys()
	assigns.Remove(plug.Key("module"))
	assigns.Remove(plug.Key("__changed__"))
	for _, module := range modules {
		c.Send(tagsOf(module.Name()), withOwnID(c, assigns).Type())
	}
	return types.Dynamic
}

// withOwnID marks :id as the library's, which no rename may change.
func withOwnID(c library.Checker, assigns *plug.Assigns) *plug.Assigns {
	if id, has := assigns.Fields[plug.Key("id")]; has {
		assigns.Add(provided(c, "id", id.Type))
	}
	if c.Conditional() {
		assigns.Presume(true)
	}
	return assigns
}

// sendTo returns the rule of a function that takes a component's module, and then its assigns.
func sendTo(slotOf func(names.Name) library.Slot) func(library.Checker, syntax.Node, []*types.Type) *types.Type {
	return func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		nodes := call.Arguments()
		for i := range min(nodes.Len(), 2) {
			if module := c.Module(nodes.At(i)); module != 0 && nodes.At(i).Kind() != syntax.Atom {
				assigns := givenAt(c, nodes, args, i+1)
				if assigns.Remove(types.AtomKey(nameDo)) || len(args) > i+2 {
					assigns.Put(provided(c, "inner_block", types.Dynamic))
				}
				c.Send(slotOf(module), withOwnID(c, assigns).Type())
			}
		}
		return types.Dynamic
	}
}
