package phoenix

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A router links the pool of each controller to those of its pipelines, and that of each LiveView to those of its hooks.

var (
	// everyPipeline and everySession serve a module to which no route is seen to lead.
	everyPipeline = plug.PlaceOf(moduleRouter, "pipelines")
	everySession  = plug.PlaceOf(moduleRouter, "sessions")
	// everyHook serves a session whose hooks are computed.
	everyHook = plug.PlaceOf(moduleRouter, "hooks")

	nameAlias   = names.Of("alias")
	nameAssigns = names.Of("assigns")
	nameDo      = names.Of("do")
	nameFalse   = names.Of("false")
	nameOnMount = names.Of("on_mount")
	nameScope   = names.Of("scope")
)

// routedTo has what runs before a controller, a LiveView or another router.
func routedTo(module names.Name) plug.Place { return plug.PlaceOf(module, "routes") }

func hooksOf(module names.Name) plug.Place { return plug.PlaceOf(module, "hooks") }

func pipelineOf(router, name names.Name) plug.Place { return plug.PlaceOf(router, ":"+name.String()) }

const routerMacros = "scope pipeline pipe_through get post put patch delete options head connect trace match resources forward"

var route = library.Rule{Macro: func(c library.Checker, call syntax.Node) *types.Type {
	s := &scope{c: c}
	// What a pipe_through outside any scope adds is for all the routes.
	if s.read(call); len(s.plugs) > 0 && !inScope(call) {
		routedTo(c.Own()).Add(c, s.plugs...)
	}
	for argument := range call.Arguments().Values() {
		c.Skim(argument)
	}
	return types.Dynamic
}}

func inScope(call syntax.Node) bool {
	return call.Tree().Root().Contains(func(n syntax.Node) bool {
		return n.Kind() == syntax.Call && n.Name() == nameScope && n.Start() < call.Start() && call.End() <= n.End()
	})
}

// scope is what the blocks around a route say.
type scope struct {
	c library.Checker
	// alias comes before the routes' modules, or is 0.
	alias names.Name
	// plugs and hooks are the fields of a pool.
	plugs, hooks []types.Field
	// pipeline is the one that is being defined, or 0.
	pipeline plug.Place
}

func (s *scope) read(call syntax.Node) {
	c, args := s.c, call.Arguments()
	inner := *s
	switch name := call.Name().String(); {
	case call.Kind() != syntax.Call:
	case name == "pipe_through":
		s.plugs = slices.Concat(s.plugs, s.piped(c.Code(args.At(0))))
	case name == "pipeline":
		inner.pipeline = pipelineOf(c.Own(), args.At(0).Name())
		everyPipeline.Link(c, inner.pipeline)
	case name == "plug" && s.pipeline != 0:
		s.pipeline.Add(c, plug.Line(c, c.Code(call))...)
		if step := args.At(0); step.Kind() == syntax.Atom {
			s.pipeline.Link(c, pipelineOf(c.Own(), step.Name())) // a pipeline is a plug too
		}
	case name == "scope":
		inner.enter(args)
	case name == "live_session":
		inner.hooks = slices.Concat(s.hooks, hooks(c, optionOf(c, args.At(1), nameOnMount)))
		everySession.Add(c, inner.hooks...)
	default:
		s.route(name, args)
	}
	inner.readBlocks(call)
}

// piped returns what some pipelines, or plugs in their place, add to a pool.
func (s *scope) piped(written library.Code) (fields []types.Field) {
	c := s.c
	switch written = c.Constant(written); {
	case written.Kind() == syntax.List, written.IsOp(syntax.OpAppend):
		for part := range written.Children().Values() {
			fields = append(fields, s.piped(written.With(part))...)
		}
		return fields
	case written.Kind() == syntax.Alias:
		return plug.Step(c, written, library.Code{})
	case written.Kind() != syntax.Atom:
		return []types.Field{plug.LinkTo(everyPipeline)}
	}
	if _, own := c.Local(written.Name(), 2); own {
		return plug.Step(c, written, library.Code{})
	}
	return []types.Field{plug.LinkTo(pipelineOf(c.Own(), written.Name()))}
}

func (s *scope) readBlocks(call syntax.Node) {
	for block := range call.Arguments().Last().Children().Values() {
		if block.Kind() == syntax.Tuple && (block.At(0).Has(syntax.Member) || block.At(0).Name() == nameDo) {
			for _, statement := range syntax.Statements(block.At(1)) {
				s.read(statement)
			}
		}
	}
}

// optionOf returns the value of an option, or all the options if they are computed.
func optionOf(c library.Checker, options syntax.Node, key names.Name) library.Code {
	list := c.Constant(c.Code(options))
	if list.Kind() != syntax.List {
		return list
	}
	return list.With(list.Entry(key))
}

// enter reads the arguments of `scope "/admin", Admin, assigns: %{}`.
func (s *scope) enter(args syntax.Nodes) {
	for argument := range args.Values() {
		s.plugs = slices.Concat(s.plugs, plug.KeysIn(s.c.Code(argument.Entry(nameAssigns))))
		if argument.Kind() == syntax.List {
			argument = argument.Entry(nameAlias)
		}
		if argument.Kind() == syntax.Alias {
			s.alias = s.within(s.c.Module(argument))
		} else if argument.Name() == nameFalse {
			s.alias = 0
		}
	}
}

func (s *scope) within(module names.Name) names.Name {
	if s.alias == 0 || module == 0 {
		return module
	}
	return names.Module(s.alias.Alias() + "." + module.Alias())
}

// route takes any call with a module among its arguments for one, as the project's own macros often are.
func (s *scope) route(macro string, args syntax.Nodes) {
	for argument := range args.Values() {
		if argument.Kind() != syntax.Alias {
			continue
		}
		target := s.within(s.c.Module(argument))
		if !s.c.InProject(target) {
			target = s.c.Module(argument)
		}
		before := slices.Concat(s.plugs, plug.KeysIn(s.c.Code(args.Last().Entry(nameAssigns))), []types.Field{plug.LinkTo(routedTo(s.c.Own()))})
		if macro == "live" {
			before = s.hooks
		}
		routedTo(target).Add(s.c, before...)
	}
}

// hooks returns what the hooks that some code names add to a pool.
func hooks(c library.Checker, written library.Code) (fields []types.Field) {
	written = c.Constant(written)
	parts := written.Children()
	switch kind := written.Kind(); {
	case kind == syntax.Missing, kind == syntax.Atom:
		return nil
	case kind == syntax.Alias, kind == syntax.Var && c.ModuleIn(written) != 0:
		if module := c.ModuleIn(written); c.InProject(module) {
			return []types.Field{plug.LinkTo(plug.FunctionPlace(module, "on_mount"))}
		}
		return plug.Foreign(c, c.ModuleIn(written))
	case kind == syntax.Tuple && written.Has(syntax.Keyword):
		parts = parts.From(1)
	case kind == syntax.Tuple:
		parts = parts.Until(1)
		written.Contains(func(n syntax.Node) bool {
			if n.Kind() == syntax.Map || n.Kind() == syntax.List {
				fields = append(fields, plug.Options(plug.KeysIn(written.With(n))))
			}
			return false
		})
	case kind == syntax.Call && written.Arguments().Last().Entry(nameDo).Kind() != syntax.Missing:
		parts = written.Arguments().Last().Children() // either branch of an `if`
	case kind != syntax.List && !written.IsOp(syntax.OpAppend):
		return append(plug.Foreign(c, 0), plug.LinkTo(everyHook))
	}
	for part := range parts.Values() {
		fields = append(fields, hooks(c, written.With(part))...)
	}
	return fields
}

var onMount = library.Rule{Macro: func(c library.Checker, call syntax.Node) *types.Type {
	hooksOf(c.Own()).Add(c, hooks(c, c.Code(call.Arguments().At(0)))...)
	c.Skim(call.Arguments().At(0))
	return types.Dynamic
}}

// takeQuoted adds the plugs, the hooks and the assigns that the module gets from the project's own macros.
func takeQuoted(c library.Checker, r *plug.Reached) {
	if c.Extended() {
		r.Admit(library.Foreign)
	}
	for call := range c.Quoted {
		args := call.Arguments()
		switch call.Name().String() {
		case "plug":
			r.Take(plug.Line(c, call))
		case "on_mount":
			r.Take(hooks(c, call.With(args.At(0))))
		case "assign", "assign_new", "merge_assigns":
			r.Take(plug.KeysIn(call.With(args.At(1))))
		default:
			module, own := c.ModuleIn(call.With(call.At(0))), call.Kind() == syntax.RemoteCall
			if !slices.ContainsFunc(slices.Collect(args.Values()), library.IsThread) {
				continue
			}
			if !own {
				module, own = c.Local(call.Name(), args.Len())
			}
			if own && module == 0 {
				r.Take(plug.ComputedCall())
			} else if own {
				r.Visit(plug.FunctionPlace(module, call.Name().String()))
			}
		}
	}
}
