package phoenix

import (
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// page is a template in a file, which may also be meant by the calls that are only half known.
var page = &library.Callback{
	Slots: func(module, function names.Name) (inputs, outputs []library.Slot) {
		return []library.Slot{anyOfView(module), anyNamed(function.String())}, nil
	},
	Arguments: func(c library.Checker, passed [][]*types.Type) [][]*types.Type {
		t := c.Types()
		for _, slot := range []library.Slot{anyOfView(c.Own()), anyNamed(c.Function().String())} {
			held := c.Holding(slot)
			if held == nil {
				continue
			}
			assigns := plug.NewAssigns(t)
			if assigns.Open = len(passed) == 0; !assigns.Open {
				assigns = plug.AssignsOf(t, passed[0][0])
			}
			// Such a call may as well mean another template, so it is evidence only that a key may be there.
			assigns.Fill(mayBeUnset(c, plug.AssignsOf(t, held).Presume(true)))
			passed = [][]*types.Type{{assigns.Type()}}
		}
		return passed
	},
}

// layout gets the assigns of any page.
var layout = &library.Callback{Arguments: func(c library.Checker, passed [][]*types.Type) [][]*types.Type {
	t := c.Types()
	r := plug.Reach(c, plug.Anywhere, plug.Endpoints, everyPipeline, everySession)
	assigns := mayBeUnset(c, r.Assigns)
	assigns.Fill(r.Options)
	for _, row := range passed {
		assigns.Fill(plug.AssignsOf(t, row[0]).Presume(true))
	}
	assigns.Open = r.Open || plug.Reach(c, plug.Anywhere).Computed || !plug.Anywhere.Exists(c)
	assigns.Admit(library.Foreign)
	for _, key := range strings.Fields("inner_content flash live_action live_module content socket streams uploads email view_module view_template") {
		assigns.PutNew(provided(c, key, types.Dynamic))
	}
	assigns.Put(provided(c, "conn", holder(c, plug.Conn, assigns.Type())))
	return [][]*types.Type{{assigns.Type()}}
}}

func templateCallback(_ library.Source, fn library.Function) *library.Callback {
	switch {
	case fn.Arity != 1:
	case fn.Reads(names.Of("inner_content")):
		return layout
	case fn.Embedded:
		return page
	}
	return nil
}

// componentCallback leaves a LiveView's own functions to the LiveView, which also uses Phoenix.Component.
func componentCallback(s library.Source, fn library.Function) *library.Callback {
	_, isLive := s.Uses(names.Module("Phoenix.LiveView"))
	if _, isComponent := s.Uses(moduleLiveComponent); fn.Name == nameRender && (isLive || isComponent) {
		return nil
	}
	if callback := templateCallback(s, fn); callback != nil || fn.Arity != 1 || fn.Parameter(0) != "assigns" || !s.Extended() {
		return callback
	}
	for line := range s.Lines {
		if module, _ := s.Local(line.Name(), line.Arguments().Len()); line.Kind() == syntax.Call && module == 0 {
			return decorated
		}
	}
	return nil
}

// decorated is a component beside a macro out of sight, which may give it assigns as `attr` does.
var decorated = &library.Callback{Arguments: func(_ library.Checker, passed [][]*types.Type) [][]*types.Type {
	return append(passed, []*types.Type{types.Dynamic})
}}
