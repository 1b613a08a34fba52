package plug

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The ways to set assigns: in a conn, a socket, or the map of a component.
var (
	Replace = setting("assign", (*Assigns).PutAll)
	IfNew   = setting("assign_new", (*Assigns).Fill)
	// Refresh leaves out the keys that are not there.
	Refresh = setting("update assign", func(held, entries *Assigns) {
		for key, field := range entries.Fields {
			if old, had := held.Fields[key]; had {
				field.Origins = old.Origins
				held.Put(field)
			}
		}
	})
	// Extend adds to what a key holds.
	Extend = setting("extend assign", (*Assigns).AddAll)
)

var anyMap = types.MapOf(types.MapSpec{Rest: types.Dynamic})

func setting(name string, merge func(held, entries *Assigns)) *kinds.Rule {
	return &kinds.Rule{Name: name, Waits: 1, Ground: func(t *kinds.Context, subject *types.Type, rest []*types.Type) *types.Type {
		if subject == types.Term {
			return subject
		}
		merged := func(held *types.Type) *types.Type {
			assigns := AssignsOf(t, held)
			merge(assigns, AssignsOf(t, rest[0]))
			if IsGathered(held) {
				return assigns.Type()
			}
			// Only some of the keys are known, and whoever gets the result must see that.
			return types.MapOf(types.MapSpec{Fields: assigns.Type().Record().Fields(), Rest: types.Dynamic})
		}
		result := types.None
		for _, record := range t.Records(subject) {
			_, isStruct := record.Struct()
			switch held, holds := record.Field(AssignsKey); {
			case record.Basis().IsGathered(), !isStruct && record.Rest().IsNone():
				result = t.Join(result, merged(record.Type()))
			case holds && IsGathered(held.Type):
				result = t.Join(result, Holding(record, merged(held.Type)))
			case isStruct:
				result = t.Join(result, Holding(record, merged(anyMap)))
			default:
				result = t.Join(result, anyMap)
			}
		}
		if result.IsNone() {
			return anyMap
		}
		return result
	}}
}

// Assign is the rule of `assign(holder, key, value)`, and of `assign(holder, entries)`.
var Assign = library.Rule{Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	written := call.Arguments().At(1)
	switch len(args) {
	case 2:
		return Set(c, call, Replace, args[0], Entries(c, written, args[1]))
	case 3:
		return Set(c, call, Replace, args[0], Entry(c, written, args[1], args[2]))
	}
	return types.Dynamic
}}

// Entry returns the map of one key, which is written at a node.
func Entry(c library.Checker, written syntax.Node, key, value *types.Type) *types.Type {
	if written.Kind() == syntax.Atom {
		return types.MapOf(types.MapSpec{Fields: []types.Field{c.Entry(written, value)}})
	}
	return c.Types().Override(types.EmptyMap, key, value)
}

// Entries returns the map of a keyword list, which is written at a node, or a map itself.
func Entries(c library.Checker, written syntax.Node, value *types.Type) *types.Type {
	if c.Types().Overlaps(value.Static(), types.Function) {
		return types.Dynamic
	}
	entries := c.ToMap(value)
	for i := 0; written.Kind() == syntax.List && entries.Record() != nil && i < written.Len(); i++ {
		if key := written.At(i).At(0); key.Kind() == syntax.Atom {
			field, _ := entries.Record().Field(types.AtomKey(key.Name()))
			c.Entry(key, field.Type)
		}
	}
	return entries
}

// Set puts entries into a holder, and into the pool of the function.
func Set(c library.Checker, call syntax.Node, how *kinds.Rule, holder, entries *types.Type) *types.Type {
	t := c.Types()
	if t.Link != nil {
		t.LinkKeys(entries, t.Join(holder, t.Field(holder, AssignsKey.Type())))
	}
	root := call.Arguments().At(0).PipeStart().Name()
	if root != syntax.Assigns {
		Pool(c, entries)
	} else if holder.Static() != holder && how == Replace {
		// The keys of a component can be read back before its callers are known.
		return t.Concat(holder, entries)
	}
	// After an unknown function, the keys that are set from here on are still worth keeping.
	if holder.IsDynamic() && c.Solved() && c.Struct(holders[root]) != nil {
		holder = c.Struct(holders[root])
	}
	return t.Evaluate(how, holder, entries)
}

// holders has the struct that each threaded variable is.
var holders = map[names.Name]names.Name{names.Of("conn"): Conn, names.Of("socket"): names.Module("Phoenix.LiveView.Socket")}

// KeepsAssigns is the rule of a function that returns its first argument, changed in anything but the assigns.
func KeepsAssigns(module names.Name) library.Rule {
	return library.Rule{Function: func(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
		if len(args) == 0 {
			return types.Dynamic
		}
		if held, whole := HeldBy(c.Types(), args[0].Static()); whole || len(held.Fields) > 0 || kinds.Undecided(args[0]) {
			return args[0]
		}
		if declared := c.Struct(module); declared != nil {
			return declared
		}
		return types.Dynamic
	}}
}
