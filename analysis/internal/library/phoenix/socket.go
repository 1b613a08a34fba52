package phoenix

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The functions that set a socket's assigns.

var (
	moduleAsyncResult = names.Module("Phoenix.LiveView.AsyncResult")
	moduleUpload      = names.Module("Phoenix.LiveView.UploadConfig")

	resultKey     = plug.Key("result")
	redirectedKey = plug.Key("redirected")
	// redirection is what the model puts in the socket of a callback that sends the user elsewhere.
	redirection = types.TupleOf(types.AtomKey(names.Of("redirect")).Type())
)

// assignRules are in Phoenix.LiveView until 0.17, and then in Phoenix.Component.
func assignRules() library.Rules {
	return library.Rules{
		"assign":     plug.Assign,
		"assign_new": {Function: assignNew, Applies: []int{2}},
		"update":     {Function: update, Applies: []int{2}},
	}
}

// socketRules are those of Phoenix.LiveView's own.
func socketRules() library.Rules {
	return library.Rules{
		"stream": stream, "stream_insert": streamInsert, "allow_upload": allowUpload,
		"stream_async": {Function: streamAsync}, "assign_async": {Function: assignAsync, Applies: []int{2}},
	}
}

// arityOf returns that of a function which is written out, and else a guess.
func arityOf(function syntax.Node, otherwise int) int {
	switch function.Kind() {
	case syntax.Fn:
		return function.At(0).At(0).Len()
	case syntax.FunctionRef:
		return int(function.At(2).Name().String()[0] - '0')
	case syntax.Capture:
		if function.Contains(func(n syntax.Node) bool { return n.Kind() == syntax.CaptureArg && n.Nth() == 2 }) {
			return 2
		}
		return 1
	default:
		return otherwise
	}
}

// applied calls the function that is a call's third argument with as many of some values as it takes.
func applied(c library.Checker, call syntax.Node, args []*types.Type, fewest int, values ...*types.Type) *types.Type {
	if args[2] != nil {
		return orDynamic(c.Types().Try(args[2], values[:fewest]...))
	}
	return orDynamic(c.Apply(2, values[:min(arityOf(call.Arguments().At(2), fewest), len(values))]...))
}

// assignsIn returns the assigns of a socket, or a component's own map.
func assignsIn(c library.Checker, holder *types.Type) *types.Type {
	t := c.Types()
	if holder = t.Erase(holder); plug.IsGathered(holder) {
		return holder
	}
	if held, whole := plug.HeldBy(t, holder); whole {
		return held.Type()
	}
	return types.Dynamic
}

func assignNew(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 3 {
		return types.Dynamic
	}
	value := applied(c, call, args, 0, assignsIn(c, args[0]))
	return plug.Set(c, call, plug.IfNew, args[0], plug.Entry(c, call.Arguments().At(1), args[1], value))
}

func update(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) != 3 {
		return types.Dynamic
	}
	t, assigns, written := c.Types(), assignsIn(c, args[0]), call.Arguments().At(1)
	value := applied(c, call, args, 1, orDynamic(t.Field(assigns, args[1])), assigns)
	if written.Kind() != syntax.Atom {
		return args[0]
	}
	words, _ := c.Words(written)
	c.Name(words[0], assigns, library.Raises)
	// It adds no key, so that a wrong one is still reported when the socket comes round again.
	key := types.AtomKey(written.Name())
	if held := assigns.Record(); held != nil {
		if field, named := held.Field(key); named {
			field.Type, field.Optional = value, false
			return t.Evaluate(plug.Replace, args[0], plug.Gather(field))
		}
		return args[0]
	}
	return t.Evaluate(plug.Refresh, args[0], plug.Gather(types.Field{Key: key, Type: value}))
}

// nested returns the rule of a function that puts a value under its second argument, in the map of one assign.
func nested(assign string, value func(c library.Checker, args []*types.Type) *types.Type) library.Rule {
	return library.Rule{Function: func(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
		if len(args) < 2 {
			return types.Dynamic
		}
		inner := plug.AssignsOf(c.Types(), c.Types().Erase(plug.Entry(c, call.Arguments().At(1), args[1], value(c, args))))
		return plug.Set(c, call, plug.Extend, args[0], plug.Gather(provided(c, assign, inner.Type())))
	}}
}

// streamOf is what a `for` makes of a stream.
func streamOf(item *types.Type) *types.Type {
	return types.ListOf(types.TupleOf(types.Binary, item))
}

var (
	stream = nested("streams", func(c library.Checker, args []*types.Type) *types.Type {
		if len(args) < 3 {
			return types.Dynamic
		}
		return streamOf(c.Types().Enumerate(args[2]))
	})
	streamInsert = nested("streams", func(_ library.Checker, args []*types.Type) *types.Type { return streamOf(args[min(2, len(args)-1)]) })
	streamLater  = nested("streams", func(library.Checker, []*types.Type) *types.Type { return streamOf(types.Dynamic) })
	allowUpload  = nested("uploads", func(c library.Checker, _ []*types.Type) *types.Type { return structOr(c, moduleUpload) })
)

func structOr(c library.Checker, module names.Name) *types.Type {
	if declared := c.Struct(module); declared != nil {
		return declared
	}
	return types.Dynamic
}

func asyncOf(c library.Checker, result *types.Type) *types.Type {
	declared := structOr(c, moduleAsyncResult).Record()
	if declared == nil {
		return types.Dynamic
	}
	field, _ := declared.Field(resultKey)
	field.Type = c.Types().OrNil(orDynamic(result))
	return types.MapOf(types.MapSpec{Base: declared, Fields: []types.Field{field}})
}

// assignAsync takes a key or a list of them, and a function that gives `{:ok, map}`.
func assignAsync(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 3 {
		return types.Dynamic
	}
	t, written := c.Types(), call.Arguments().At(1)
	loaded := t.TupleElement(t.Intersect(applied(c, call, args, 0), types.TupleOf(plug.Key("ok").Type(), types.Term)), 1)
	keys := []syntax.Node{written}
	if written.Kind() == syntax.List {
		keys = nil
		for key := range written.Children().Values() {
			keys = append(keys, key)
		}
	}
	var fields []types.Field
	for _, key := range keys {
		if key.Kind() != syntax.Atom {
			return plug.Set(c, call, plug.Replace, args[0], types.Dynamic)
		}
		fields = append(fields, c.Entry(key, asyncOf(c, t.Field(loaded, types.AtomKey(key.Name()).Type()))))
	}
	if t.Link != nil {
		t.LinkKeys(loaded, plug.Gather(fields...))
	}
	return plug.Set(c, call, plug.Replace, args[0], plug.Gather(fields...))
}

func streamAsync(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 {
		return types.Dynamic
	}
	state := plug.Entry(c, call.Arguments().At(1), args[1], asyncOf(c, types.Dynamic))
	return plug.Set(c, call, plug.Replace, streamLater.Function(c, call, args), state)
}

func redirect(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	socket := plug.KeepsAssigns(moduleSocket).Function(c, call, args)
	if socket.IsDynamic() {
		return socket
	}
	return c.Types().Override(socket, redirectedKey.Type(), redirection)
}

func isRedirected(socket *types.Record) bool {
	field, _ := socket.Field(redirectedKey)
	return field.Type.Hash() == redirection.Hash()
}
