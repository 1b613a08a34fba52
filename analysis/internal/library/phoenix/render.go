package phoenix

import (
	"path"
	"slices"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	nameRender = names.Of("render")
	nameAs     = names.Of("as")
	nameLayout = names.Of("layout")
	// formats are those that a template named by an atom may have.
	formats = strings.Fields("html json xml js text txt csv")
)

func stemOf(template string) string {
	stem, _, _ := strings.Cut(path.Base(template), ".")
	return stem
}

// named is the argument that names a template. It has no node if the call leaves it out.
type named struct {
	values *types.Type
	node   syntax.Node
}

// anyOfView and anyNamed take the assigns of the calls of which only the view, or only the name, is known.
func anyOfView(view names.Name) library.Slot { return library.SlotOf("templates of", view) }

func anyNamed(template string) library.Slot {
	return library.SlotOf("templates named", names.Of(stemOf(template)))
}

// render passes assigns to each template, or function, that a name may mean in some views.
func render(c library.Checker, views []names.Name, name named, assigns *plug.Assigns) {
	keys, finite := name.values.Keys()
	isWritten := name.node.Kind() == syntax.Missing || name.node.Kind() == syntax.Atom || name.node.Kind() == syntax.String && name.node.Len() == 0
	// A condition may go with the keys in ways that the types do not show.
	if c.Conditional() || !isWritten {
		assigns.Presume(true)
	}
	given := assigns.Type()
	for i := 0; finite && i < len(keys); i++ {
		found := false
		for _, view := range views {
			found = renderIn(c, view, keys[i], given) || found
		}
		// A controller with neither a route nor a view is no evidence for all the templates of a name.
		if !found && !isUnrouted(c) {
			c.Send(anyNamed(keys[i].Name().String()), given)
		}
	}
	// A walk may know a name that the check without slots did not, but only reaches the slots of that check.
	if !isWritten && (!finite || c.Solved()) {
		for _, view := range views {
			c.Send(anyOfView(view), given)
		}
	}
}

// renderIn reports whether the view has anything of that name.
func renderIn(c library.Checker, view names.Name, name types.Key, assigns *types.Type) (found bool) {
	if !c.InProject(view) {
		return false
	}
	text := name.Name().String()
	templates := []string{text}
	if name.IsAtom() {
		templates = nil
		for _, format := range formats {
			templates = append(templates, text+"."+format)
		}
	}
	isOfOtherFormat := name.IsString() && strings.HasSuffix(view.Alias(), "JSON") != strings.HasSuffix(text, ".json")
	functions := slices.Clone(templates)
	if !isOfOtherFormat {
		functions = append(functions, withoutEngine(text))
	}
	for _, function := range functions {
		if c.Defines(view, names.Of(function), 1) {
			c.Render(view, names.Of(function), assigns)
			found = true
		}
	}
	if c.Defines(view, nameRender, 2) && !found {
		for _, template := range templates[:min(2, len(templates))] {
			c.Render(view, nameRender, types.StringKey(names.Of(template)).Type(), assigns)
		}
		return true
	}
	return found
}

// renderCall checks `render(view, template, assigns)`. The view may be left out, or be the call's module.
func renderCall(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	module, _ := c.Callee(call)
	nodes := call.Arguments()
	first, view := nodes.At(0), c.Own()
	switch kind := first.Kind(); {
	case len(args) == 0:
		return types.Dynamic
	case module == moduleController && kind != syntax.String && kind != syntax.Alias:
		return renderPage(c, call, args)
	case module == moduleController && len(args) > 3:
		return types.Dynamic
	case len(args) == 3 || kind != syntax.Atom && c.Module(first) != 0:
		return renderWith(c, c.Module(first), nodes.From(1), args[1:])
	case c.InProject(module):
		view = module
	}
	if len(args) == 1 && first.Kind() != syntax.String {
		return c.Proceed(args...)
	}
	if renderWith(c, view, nodes, args); len(args) == 2 {
		return c.Proceed(args[0], c.ToMap(args[1]))
	}
	return types.Dynamic
}

// renderWith takes the template's name, and perhaps its assigns.
func renderWith(c library.Checker, view names.Name, nodes syntax.Nodes, args []*types.Type) *types.Type {
	if len(args) == 0 {
		return types.Dynamic
	}
	assigns := givenAt(c, nodes, args, 1)
	_, inLayout := assigns.Fields[plug.Key("layout")]
	// The type of an unknown map forgets what the function has put into it.
	if inLayout || assigns.Open && nodes.At(0).Tree().Root().Contains(isLayoutKey) {
		if plug.Anywhere.Add(c, assigns.Type().Record().Fields()...); assigns.Open {
			plug.Anywhere.Add(c, plug.ComputedKey())
		}
	}
	render(c, []names.Name{view}, named{args[0], nodes.At(0)}, assigns)
	return types.Dynamic
}

func isLayoutKey(n syntax.Node) bool { return n.Kind() == syntax.Atom && n.Name() == nameLayout }

// renderTemplate checks the call by which a view's own clause hands on to the template that it stands in front of.
func renderTemplate(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	slot, name := anyOfView(c.Own()), call.Arguments().At(0)
	if name.Kind() == syntax.String && name.Len() == 0 {
		slot = anyNamed(name.Name().String())
	}
	c.Send(slot, givenAt(c, call.Arguments(), args, 1).Type())
	return types.Dynamic
}

// givenAt returns the assigns that are a call's argument, if it has that many.
func givenAt(c library.Checker, nodes syntax.Nodes, args []*types.Type, position int) *plug.Assigns {
	t := c.Types()
	if position >= len(args) {
		return plug.NewAssigns(t)
	}
	return plug.AssignsOf(t, t.Erase(plug.Entries(c, nodes.At(position), args[position])))
}

// renderNamed checks the functions that take the view first, such as render_to_string.
func renderNamed(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 {
		return types.Dynamic
	}
	return renderWith(c, c.Module(call.Arguments().At(0)), call.Arguments().From(1), args[1:])
}

// renderFormat checks those of Phoenix.Template, which take the format apart.
func renderFormat(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	nodes := call.Arguments()
	if len(args) != 4 {
		return types.Dynamic
	}
	name := named{types.Binary, nodes.At(1).At(0)}
	if stem, single := args[1].Singleton(); single {
		name = named{types.AtomKey(stem.Name()).Type(), nodes.At(1)}
	} else {
		name.node = call
	}
	render(c, []names.Name{c.Module(nodes.At(0))}, name, givenAt(c, nodes, args, 3))
	return types.Dynamic
}

// renderItems checks render_many and render_one, which put the item under the view's name.
func renderItems(item func(c library.Checker, first *types.Type) *types.Type) library.Rule {
	return library.Rule{Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		if len(args) < 3 {
			return types.Dynamic
		}
		nodes := call.Arguments()
		view, assigns := c.Module(nodes.At(1)), givenAt(c, nodes, args, 3)
		value := orDynamic(c.Types().Erase(item(c, args[0])))
		switch as, chosen := assigns.Fields[types.AtomKey(nameAs)]; {
		case nodes.At(3).Entry(nameAs).Kind() == syntax.Atom:
			assigns.Put(c.Entry(nodes.At(3).Entry(nameAs), value))
		case chosen:
			key, single := as.Type.Singleton()
			if assigns.Open = assigns.Open || !single; single {
				assigns.Put(types.Field{Key: key, Type: value})
			}
		case view != 0:
			key := names.Of(strings.TrimSuffix(lastWord(view), "_view"))
			assigns.Put(types.Field{Key: types.AtomKey(key), Type: value, Origins: types.OriginsOf(c.Code(call).Statement.Generated(nodes.At(1), key))})
		default:
			assigns.Open = true
		}
		render(c, []names.Name{view}, named{args[2], nodes.At(2)}, assigns)
		return types.Dynamic
	}}
}
