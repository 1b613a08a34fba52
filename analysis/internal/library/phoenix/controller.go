package phoenix

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var namePutView = names.Of("put_view")

// action is any function of a controller's that takes a conn first: an action, a plug, or a helper of those.
var action = &library.Callback{Arguments: func(c library.Checker, passed [][]*types.Type) [][]*types.Type {
	before := beforeAction(c)
	if len(passed) == 0 {
		row := slices.Repeat([]*types.Type{types.Dynamic}, c.Arity())
		row[0] = holder(c, plug.Conn, before.Type())
		return [][]*types.Type{row}
	}
	// The caller may be another controller, and the function an action too.
	for _, row := range passed {
		if held, whole := plug.HeldBy(c.Types(), row[0]); whole {
			held.Fill(before)
			row[0] = holder(c, plug.Conn, held.Type())
		}
	}
	return passed
}}

func controllerCallback(s library.Source, fn library.Function) *library.Callback {
	// A controller that is called as a plug, as a fallback is, gets the conn of another.
	if fn.Arity >= 2 && fn.Parameter(0) == "conn" && !s.Writes(names.Of("call"), 2) {
		return action
	}
	return nil
}

// holder returns a conn or a socket with some assigns.
func holder(c library.Checker, module names.Name, assigns *types.Type) *types.Type {
	if declared := c.Struct(module); declared != nil {
		return plug.Holding(declared.Record(), assigns)
	}
	return types.Dynamic
}

// beforeAction returns what the endpoint, the router and the controller's own plugs assign.
func beforeAction(c library.Checker) *plug.Assigns {
	r := plug.Reach(c, plug.Endpoints, routedTo(c.Own()), plug.PlugsOf(c.Own()))
	if isUnrouted(c) {
		r.Visit(everyPipeline)
		r.Take(plug.ComputedCall())
	}
	takeQuoted(c, r)
	r.PutNew(provided(c, "flash", types.Dynamic))
	r.PutNew(provided(c, "layout", types.Dynamic))
	return plug.Complete(c, r.Settle())
}

// isUnrouted reports whether there is a router whose way to the controller is not understood, or is closed for now.
func isUnrouted(c library.Checker) bool {
	_, isController := c.Uses(moduleController)
	return isController && !routedTo(c.Own()).Exists(c) && everyPipeline.Exists(c)
}

// assignsOfConn turns to the pools if the conn's type does not have them.
func assignsOfConn(c library.Checker, conn *types.Type) *plug.Assigns {
	held, whole := plug.HeldBy(c.Types(), conn)
	_, isController := c.Uses(moduleController)
	switch {
	case whole:
		return held
	case !isController || c.Writes(names.Of("call"), 2):
		held.Open = true
		return held
	}
	// The function's own values come first. Those of the rest of the module are there for their keys.
	here, module := plug.Reach(c, plug.Here(c)), plug.Reach(c, plug.PlaceOf(c.Own(), ""))
	held.Presume(true).Fill(here.Assigns)
	held.Fill(beforeAction(c))
	held.Fill(mayBeUnset(c, module.Assigns))
	held.Open = held.Open || here.Computed || !c.Solved()
	return plug.Complete(c, held)
}

// mayBeUnset lets a test of each key go either way.
func mayBeUnset(c library.Checker, assigns *plug.Assigns) *plug.Assigns {
	for key, field := range assigns.Fields {
		field.Type = c.Types().Union(field.Type, types.Nil)
		assigns.Fields[key] = field
	}
	return assigns
}

// renderPage checks `render(conn, template, assigns)`, either of whose last two may be left out.
func renderPage(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	t, nodes, last := c.Types(), call.Arguments(), len(args)-1
	name, given := named{values: types.AtomKey(c.Function()).Type()}, types.EmptyMap
	hasName := last >= 2 || last == 1 && !isEntries(nodes.At(1), args[1])
	if hasName {
		name = named{args[1], nodes.At(1)}
	}
	if last >= 2 || last == 1 && !hasName {
		given = plug.Entries(c, nodes.At(last), args[last])
	}
	set := plug.AssignsOf(t, t.Erase(given))
	plug.Anywhere.Add(c, set.Type().Record().Fields()...)
	plug.Anywhere.Add(c, provided(c, "conn", types.Dynamic))
	assigns := assignsOfConn(c, args[0])
	assigns.PutAll(set)
	assigns.Put(provided(c, "conn", holder(c, plug.Conn, assigns.Type())))
	assigns.Remove(plug.Key("layout"))
	render(c, viewsOf(c, call), name, assigns)
	return plug.KeepsAssigns(plug.Conn).Function(c, call, args)
}

// isEntries tells the assigns from a template's name in a way that a walk agrees with.
func isEntries(n syntax.Node, value *types.Type) bool {
	kind := n.Kind()
	return kind == syntax.List || kind == syntax.Map || kind == syntax.Var && strings.HasSuffix(n.Name().String(), "assigns") || value.HoldsMaps()
}

// viewsOf returns the views that a controller's call may render with.
func viewsOf(c library.Checker, call syntax.Node) (views []names.Name) {
	for conn := call.Arguments().At(0); conn.Kind() == syntax.Call || conn.Kind() == syntax.RemoteCall; conn = conn.Arguments().At(0) {
		if conn.Name() == namePutView {
			return viewsIn(c, c.Code(conn.Arguments().At(1)))
		}
	}
	for binding := range call.Tree().All() {
		if binding.IsOp(syntax.OpMatch) && binding.End() <= call.Start() {
			binding.Contains(func(n syntax.Node) bool {
				if n.Name() == namePutView && n.Arguments().Len() == 2 {
					views = append(views, viewsIn(c, c.Code(n.Arguments().At(1)))...)
				}
				return false
			})
		}
	}
	for line := range c.Lines {
		if args := line.Arguments(); args.At(0).Kind() == syntax.Atom && args.At(0).Name() == namePutView {
			views = append(views, viewsIn(c, line.With(args.At(1)))...)
		}
	}
	stem := strings.TrimSuffix(c.Own().Alias(), "Controller")
	for _, suffix := range []string{"HTML", "JSON", "View"} {
		views = append(views, names.Module(stem+suffix))
	}
	return views
}

// viewsIn returns those of `View`, or of `html: View, json: Other`.
func viewsIn(c library.Checker, written library.Code) (views []names.Name) {
	switch written.Kind() {
	case syntax.List:
		for entry := range written.Children().Values() {
			views = append(views, viewsIn(c, written.With(entry.At(1)))...)
		}
	case syntax.Binary:
		return viewsIn(c, written.With(written.At(0))) // before `when`
	default:
		views = append(views, c.ModuleIn(written))
	}
	return views
}

// renderMail checks the call by which Swoosh or Bamboo makes an email's body of a template.
func renderMail(mailer names.Name) library.Rule {
	return library.Rule{Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		if len(args) < 2 {
			return types.Dynamic
		}
		t, nodes := c.Types(), call.Arguments()
		here, module := plug.Reach(c, plug.Here(c)), plug.Reach(c, plug.PlaceOf(c.Own(), ""))
		assigns := here.Assigns
		assigns.Fill(mayBeUnset(c, module.Assigns))
		if len(args) > 2 {
			assigns.PutAll(plug.AssignsOf(t, t.Erase(plug.Entries(c, nodes.At(2), args[2]))))
		}
		plug.Anywhere.Add(c, assigns.Type().Record().Fields()...)
		assigns.PutNew(provided(c, "email", types.Dynamic))
		// The email may have come from another module, with more.
		assigns.Open = assigns.Open || module.Computed || !c.Solved() || isPassedIn(nodes.At(0))
		assigns.Admit(library.Foreign)
		options, _ := c.Uses(mailer)
		view := c.ModuleIn(options.With(options.Entry(names.Of("view"))))
		render(c, []names.Name{cmp.Or(view, c.Own())}, named{args[1], nodes.At(1)}, assigns)
		return types.Dynamic
	}}
}

// isPassedIn recognises a pipeline that starts with a variable, or with a call of another module.
func isPassedIn(n syntax.Node) bool {
	n = n.PipeStart()
	return n.Kind() == syntax.Var || n.Kind() == syntax.RemoteCall && n.Name().String() != "new"
}

// redirectConn gives a conn that is no evidence against its company. In `user(conn) || redirect(conn, ...)` the
// answer has been sent, and the code means to go no further with it.
func redirectConn(c library.Checker, _ syntax.Node, _ []*types.Type) *types.Type {
	return types.DynamicOf(structOr(c, plug.Conn))
}
