package phoenix

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/eex"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A tag is a call of its component with a map. What the component hands to each slot comes back in the
// type of its result, under the slot's name, so each tag's `:let` gets the rows that this tag passed.

var (
	nameDefault = names.Of("default")
	nameGlobal  = names.Of("global")
	// undeclared are the assigns that a :global attribute leaves where they are.
	undeclared = names.Words("__changed__ __slot__ inner_block myself flash socket")

	innerBlock = plug.Key("inner_block")
)

// declareAttribute reads `attr :tone, :string, default: "grey"`. One with no default is absent unless the caller passes it.
func declareAttribute(call syntax.Node) library.Supply {
	args := call.Arguments()
	options := args.At(2)
	supply := library.Supply{Name: args.At(0), Default: options.Entry(nameDefault), Rest: args.At(1).Name() == nameGlobal, Keeps: undeclared}
	isComputed := options.Kind() != syntax.Missing && options.Kind() != syntax.List
	if supply.Filled = isComputed || supply.Rest || supply.Default.Kind() != syntax.Missing; args.At(1).Kind() == syntax.Alias {
		supply.Struct = args.At(1)
	}
	return supply
}

// declareSlot reads `slot :col`, which defaults to [].
func declareSlot(call syntax.Node) library.Supply {
	return library.Supply{Name: call.Arguments().At(0), Filled: true, Keeps: undeclared}
}

// handing returns the result of a component that hands a value to its body.
func handing(value *types.Type, more ...types.Field) *types.Type {
	return library.Carrier(moduleRendered, append(more, types.Field{Key: handedKey(innerBlock.Name()), Type: value})...)
}

// showsBody is in the result of a component that always renders its body.
var showsBody = plug.Mark(types.StringKey(names.Of("*body")))

// handedKey is a string, so that no code can stumble on it.
func handedKey(slot names.Name) types.Key { return types.StringKey(slot) }

func template(c library.Checker, call syntax.Node) *types.Type {
	if handed := c.Gather(eex.BlockOf(call)); len(handed) > 0 {
		return library.Carrier(moduleRendered, handed...)
	}
	return types.Dynamic
}

func renderSlot(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	name := slotNamed(call.Arguments().At(0))
	if name != 0 && len(args) == 2 {
		c.Hand(handedKey(name), args[1])
	}
	if name == innerBlock.Name() && !c.Conditional() {
		c.Hand(showsBody.Key, showsBody.Type)
	}
	return types.Dynamic
}

// slotNamed returns the assign that an expression reads, or that the nearest binding of its variable does, or 0.
func slotNamed(slot syntax.Node) (name names.Name) {
	if slot.Kind() == syntax.Var {
		var nearest syntax.Node
		for n := range slot.Tree().All() {
			binds := (n.IsOp(syntax.OpGenerator) || n.IsOp(syntax.OpMatch)) && n.Start() < slot.Start() && n.At(0).Mentions(slot.Name())
			if binds && n.Start() >= nearest.Start() {
				nearest = n
			}
		}
		slot = nearest.At(1)
	}
	slot.Contains(func(n syntax.Node) bool {
		if kind := n.Kind(); (kind == syntax.Field || kind == syntax.Index) && n.At(0).Name() == syntax.Assigns {
			name = n.At(1).Name()
		}
		return name != 0
	})
	return name
}

func tag(c library.Checker, call syntax.Node) *types.Type {
	t, args := c.Types(), call.Arguments()
	component, slots, body := args.At(0).At(0), args.At(2), args.At(3)
	given, blocks := attributes(c, args.At(1)), plug.NewAssigns(t)
	if blocks.Put(provided(c, "__changed__", types.Dynamic)); body.Kind() == syntax.Fn {
		blocks.Put(provided(c, "inner_block", types.Dynamic))
	}
	// The slots go into the call, so what it hands them is asked beforehand.
	handed := types.Dynamic
	if slices.ContainsFunc(slices.Collect(slots.Children().Values()), func(slot syntax.Node) bool { return hasPattern(slot.At(3)) }) {
		sketch := plug.AssignsOf(t, blocks.Type())
		for slot := range slots.Children().Values() {
			sketch.Put(types.Field{Key: types.AtomKey(slot.At(0).At(0).Name()), Type: types.Dynamic})
		}
		handed = c.Try(component, t.Concat(given, sketch.Type()))
	}
	run := func(name names.Name, block syntax.Node) {
		if block.Kind() == syntax.Fn {
			surely := block == body && handed.Record() != nil && t.Subtype(handed, types.Having(showsBody.Key, types.Term))
			c.Run(block, orDynamic(t.Field(handed, handedKey(name).Type())), surely)
		}
	}
	for slot := range slots.Children().Values() {
		c.Within(slot.At(1).Children(), func() {
			entry := t.Concat(attributes(c, slot.At(2)), plug.Gather(provided(c, "__slot__", types.Atom), provided(c, "inner_block", types.Dynamic)))
			run(slot.At(0).At(0).Name(), slot.At(3))
			for name := range slot.At(0).Children().Values() {
				blocks.Add(c.Entry(name, types.ListOf(entry)))
			}
		})
	}
	handed = c.Call(component, t.Concat(given, blocks.Type()))
	run(innerBlock.Name(), body)
	return types.Dynamic
}

func hasPattern(block syntax.Node) bool {
	return block.Kind() == syntax.Fn && !block.At(0).At(0).At(0).Has(syntax.Generated)
}

func orDynamic(t *types.Type) *types.Type {
	if t.IsNone() {
		return types.Dynamic
	}
	return t
}

// attributes returns the map of those of a tag.
func attributes(c library.Checker, written syntax.Node) *types.Type {
	t, spread := c.Types(), plug.Gather()
	var fields []types.Field
	for a := range written.Children().Values() {
		if a.Len() == 2 {
			fields = append(fields, c.Entry(a.At(0), orDynamic(c.Check(a.At(1)))))
		} else {
			entries := c.ToMap(orDynamic(c.Check(a.At(0))))
			if plug.IsGathered(entries) && c.Conditional() {
				// The condition may go with the keys in ways that the types do not show.
				entries = plug.AssignsOf(t, entries).Presume(true).Type()
			}
			spread = t.Evaluate(plug.Replace, spread, entries)
		}
	}
	return t.Concat(spread, plug.Gather(fields...))
}

// provided returns an assign that the library sets. Its place is in phoenix.exm, which says what it is.
func provided(c library.Checker, key string, value *types.Type) types.Field {
	field, _ := c.Struct(moduleMarkup).Record().Field(plug.Key(key))
	return types.Field{Key: plug.Key(key), Type: value, Origins: field.Origins}
}

// attributeOf returns what a call of one of the library's components is given for a key.
func attributeOf(c library.Checker, args []*types.Type, key string) *types.Type {
	if len(args) != 1 {
		return types.Dynamic
	}
	return orDynamic(c.Types().Field(args[0], plug.Key(key).Type()))
}

func asyncResult(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	t := c.Types()
	return handing(orDynamic(t.Subtract(t.Field(attributeOf(c, args, "assign"), resultKey.Type()), types.Nil)))
}
