package phoenix

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A template of Phoenix.View is a function that is named like its file: `show.html`. One of embed_templates is `show`.

const engines = ".{heex,eex,leex}"

var (
	nameRender = names.Of("render")
	nameAs     = names.Of("as")
	nameLayout = names.Of("layout")
	// formats are those that a template named by an atom may have.
	formats = strings.Fields("html json xml js text txt csv")
)

func withoutEngine(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

func stemOf(template string) string {
	stem, _, _ := strings.Cut(path.Base(template), ".")
	return stem
}

func lastWord(module names.Name) string { return path.Base(plug.Underscored(module.Alias())) }

// option returns a string that is written among some options, or else a default. It reports false for one that is computed.
func option(s library.Source, options library.Code, key, otherwise string) (string, bool) {
	if written := options.Entry(names.Of(key)); written.Kind() != syntax.Missing {
		return library.PathOf(s, options.With(written))
	}
	return otherwise, true
}

func viewTemplates(s library.Source, options library.Code) (library.Embedding, bool) {
	alias := s.Own().Alias()
	_, within, _ := strings.Cut(alias, ".")
	if namespace := s.ModuleIn(options.With(options.Entry(names.Of("namespace")))); namespace != 0 {
		within = strings.TrimPrefix(alias, namespace.Alias()+".")
	}
	root, hasRoot := option(s, options, "root", "")
	folder, hasFolder := option(s, options, "path", plug.Underscored(strings.TrimSuffix(within, "View")))
	pattern, _ := option(s, options, "pattern", "*")
	return library.Embedding{Folder: path.Join(root, folder), Pattern: cmp.Or(pattern, "*") + engines, Name: withoutEngine}, hasRoot && root != "" && hasFolder
}

func embedTemplates(s library.Source, call library.Code) (library.Embedding, bool) {
	options, here := call.With(call.Arguments().At(1)), path.Dir(s.File())
	pattern, hasPattern := library.PathOf(s, call.With(call.Arguments().At(0)))
	root, hasRoot := option(s, options, "root", here)
	suffix, hasSuffix := option(s, options, "suffix", "")
	if !path.IsAbs(root) && root != here {
		root = path.Join(here, root)
	}
	// The folder takes in what the pattern has before its first wildcard, such as "..".
	fixed := pattern[:strings.LastIndexByte(pattern[:strings.IndexAny(pattern+"*", "*?{[")], '/')+1]
	return library.Embedding{
		Folder: path.Join(root, fixed), Pattern: pattern[len(fixed):] + engines,
		Name: func(file string) string { return withoutEngine(withoutEngine(path.Base(file))) + suffix },
	}, hasPattern && hasRoot && hasSuffix
}

// colocated gives a LiveView or a live component without render/1 the template beside it.
func colocated(s library.Source, _ library.Code) (library.Embedding, bool) {
	embedding := library.Embedding{Folder: path.Dir(s.File()), Pattern: lastWord(s.Own()) + ".html" + engines, Name: func(string) string { return "render" }}
	return embedding, !s.Writes(nameRender, 1)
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

// mailTemplates reads the options by which a Swoosh mailer is its own view.
func mailTemplates(s library.Source, options library.Code) (library.Embedding, bool) {
	root, hasRoot := option(s, options, "template_root", "")
	folder, hasFolder := option(s, options, "template_path", "")
	return library.Embedding{Folder: path.Join(root, folder), Pattern: "*" + engines, Name: withoutEngine}, hasRoot && root != "" && hasFolder
}
