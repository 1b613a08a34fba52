package phoenix

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Each callback of a LiveView or a live component sends what it has changed to the slot of its stage.
// A key is sure if every way through mount sets it. One that only an event sets is optional: the other
// events trust it, since their order is unknown, but the first render and terminate do not.

type stage uint8

const (
	mounting stage = iota
	// preparing is handle_params, or a component's update: it runs before the first render, and again later.
	preparing
	running
	// ended has no slot.
	ended
)

func (s stage) slot(module names.Name) library.Slot {
	return library.SlotOf("live", module, names.Name(s))
}

// sessionOf has what live_render gives a LiveView.
func sessionOf(module names.Name) library.Slot { return library.SlotOf("session", module) }

// lost marks, in the slot of a stage, a result whose socket is not known.
var lost = plug.Key("*lost")

func liveSlots(at stage) func(module, function names.Name) (inputs, outputs []library.Slot) {
	return func(module, _ names.Name) (inputs, outputs []library.Slot) {
		if inputs = []library.Slot{sessionOf(module)}; at != mounting {
			inputs = []library.Slot{mounting.slot(module), preparing.slot(module), running.slot(module), tagsOf(module), updatesOf(module)}
		}
		if at != ended {
			outputs = []library.Slot{at.slot(module)}
		}
		return inputs, outputs
	}
}

// callbackAt returns a callback that takes the socket last. others gives the rows of the arguments before it, or is nil.
func callbackAt(at stage, others func(c library.Checker) [][]*types.Type) *library.Callback {
	callback := &library.Callback{Slots: liveSlots(at), Delivers: at == ended}
	callback.Arguments = func(c library.Checker, passed [][]*types.Type) [][]*types.Type {
		socket := holder(c, moduleSocket, stateAt(c, at).Type())
		rows := [][]*types.Type{slices.Repeat([]*types.Type{types.Dynamic}, c.Arity()-1)}
		if others != nil {
			rows = others(c)
		}
		for _, row := range rows {
			passed = append(passed, append(row, socket))
		}
		return passed
	}
	if at != ended {
		callback.Result = func(c library.Checker, result *types.Type, given []*types.Type) {
			sendChanges(c, at, result, given[len(given)-1])
		}
	}
	return callback
}

var (
	handler  = callbackAt(running, nil)
	event    = callbackAt(running, eventRows)
	rendered = &library.Callback{Slots: liveSlots(ended), Delivers: true, Arguments: func(c library.Checker, passed [][]*types.Type) [][]*types.Type {
		assigns := stateAt(c, ended)
		// The socket of a template has no assigns, so that their changes can be tracked.
		assigns.Put(provided(c, "socket", holder(c, moduleSocket, structOr(c, moduleNoAssigns))))
		return append(passed, []*types.Type{assigns.Type()})
	}}

	liveViewCallbacks = callbacks(map[string]*library.Callback{
		"mount/3": callbackAt(mounting, sessionRows), "handle_params/3": callbackAt(preparing, nil), "handle_event/3": event, "handle_async/3": handler,
		"handle_info/2": handler, "handle_call/3": handler, "handle_cast/2": handler, "terminate/2": callbackAt(ended, nil), "render/1": rendered,
	})
	liveComponentCallbacks = callbacks(map[string]*library.Callback{
		"mount/1": callbackAt(mounting, nil), "update/2": callbackAt(preparing, updateRows), "handle_event/3": event, "handle_async/3": handler, "render/1": rendered,
	})
)

func callbacks(bySignature map[string]*library.Callback) func(library.Source, library.Function) *library.Callback {
	table := map[library.Signature]*library.Callback{}
	for signature, callback := range bySignature {
		table[library.ParseSignature(signature)] = callback
	}
	return func(s library.Source, fn library.Function) *library.Callback {
		if callback := table[library.Signature{Name: fn.Name, Arity: fn.Arity}]; callback != nil && !fn.Private {
			return callback
		}
		return templateCallback(s, fn)
	}
}

// sendChanges takes a callback's result apart.
func sendChanges(c library.Checker, at stage, result, given *types.Type) {
	t, slot := c.Types(), at.slot(c.Own())
	before, _ := plug.HeldBy(t, given)
	isLost := result.Static() != result
	for _, tuple := range t.Tuples(result.Static()) {
		socket, options := socketIn(tuple.Elems)
		isLost = isLost || socket.Static() != socket
		for _, record := range t.Records(socket) {
			after, whole := plug.HeldBy(t, record.Type())
			if isRedirected(record) && at == mounting {
				continue // it is never rendered
			}
			isLost = isLost || !whole
			for key, field := range after.Fields {
				if old, had := before.Fields[key]; had && old.Origins == field.Origins && old.Type.Fingerprint() == field.Type.Fingerprint() {
					after.Remove(key)
				}
			}
			// It would come round again, and what is open before a callback stays so without its help.
			after.Open = after.Open && !before.Open
			if temporary, _ := t.ReadKeyword(options, plug.Key("temporary_assigns").Type()); !temporary.IsNone() {
				after.AddAll(plug.AssignsOf(t, c.ToMap(temporary)))
			}
			c.Send(slot, after.Type())
		}
	}
	if isLost {
		c.Send(slot, plug.Gather(plug.Mark(lost)))
	}
}

// socketIn returns that of `{:ok, socket, options}`, `{:noreply, socket}` or `{:reply, answer, socket}`.
func socketIn(elements []*types.Type) (socket, options *types.Type) {
	if len(elements) < 2 {
		return types.Dynamic, types.EmptyList
	}
	if tag, _ := elements[0].Singleton(); tag == plug.Key("ok") && len(elements) == 3 {
		return elements[1], elements[2]
	}
	return elements[len(elements)-1], types.EmptyList
}

// sent returns what a slot has of assigns, and whether some were lost on the way. It is nil if nothing was sent.
func sent(c library.Checker, slot library.Slot) (assigns *plug.Assigns, isLost bool) {
	held := c.Holding(slot)
	if held == nil {
		return nil, false
	}
	assigns = plug.AssignsOf(c.Types(), held)
	return assigns, assigns.Remove(lost)
}

func isComponent(c library.Checker) bool {
	_, uses := c.Uses(moduleLiveComponent)
	return uses
}

// beforeMount returns what the library and the hooks assign.
func beforeMount(c library.Checker) *plug.Assigns {
	r, own := plug.Reach(c, hooksOf(c.Own())), "myself"
	if !isComponent(c) {
		own = "live_action"
		if r.Visit(routedTo(c.Own())); !routedTo(c.Own()).Exists(c) {
			r.Visit(everySession)
		}
	}
	takeQuoted(c, r)
	for _, key := range []string{own, "flash", "__changed__"} {
		r.PutNew(provided(c, key, types.Dynamic))
	}
	return r.Settle()
}

// stateAt returns the assigns of the socket at a stage.
func stateAt(c library.Checker, at stage) *plug.Assigns {
	state := beforeMount(c)
	if at == mounting {
		return plug.Complete(c, state)
	}
	var anyLost, earlyLost bool
	for s := mounting; s < ended; s++ {
		changes, isLost := sent(c, s.slot(c.Own()))
		if changes == nil {
			// A mount that shows nothing is not followed, or always redirects.
			changes = plug.NewAssigns(c.Types())
			changes.Open = s == mounting && (c.Writes(nameMount, 3) || c.Writes(nameMount, 1))
		}
		if anyLost, earlyLost = anyLost || isLost, earlyLost || isLost && s != running; s != mounting {
			changes.Presume(s == preparing)
		}
		state.AddAll(changes)
	}
	pool := plug.Reach(c, plug.PlaceOf(c.Own(), ""))
	for _, callback := range []string{"mount/3", "handle_params/3", "handle_event/3", "handle_info/2", "handle_async/3", "update/2"} {
		// A defdelegate leads to another module.
		signature := library.ParseSignature(callback)
		if module, own := c.Local(signature.Name, signature.Arity); own {
			pool.Visit(plug.FunctionPlace(module, signature.Name.String()))
		}
	}
	if takeMissed(state, pool.Assigns); earlyLost {
		state.Presume(true)
	}
	if isComponent(c) {
		takeAttributes(c, state, pool, anyLost)
	} else if anyLost && pool.Computed || c.Extended() && !c.Writes(nameMount, 3) {
		state.Open = true
	}
	return plug.Complete(c, state)
}

var nameMount = names.Of("mount")

// takeMissed adds what a pool has from places that no result has shown: in a function that was lost, or that is attached as a hook.
func takeMissed(state, pool *plug.Assigns) {
	state.Follow(pool)
	for key, field := range pool.Fields {
		shown, had := state.Fields[key]
		isMissed := func(origin types.Origin) bool { return !slices.Contains(shown.Origins.All(), origin) }
		if !had || plug.IsGathered(field.Type) || slices.ContainsFunc(field.Origins.All(), isMissed) {
			state.Add(field)
		}
	}
}

// liveRender passes on the session of `live_render(conn, View, session: %{...})`.
func liveRender(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if view := c.Module(call.Arguments().At(1)); view != 0 && len(args) == 3 {
		t := c.Types()
		session, _ := t.ReadKeyword(args[2], plug.Key("session").Type())
		given := plug.AssignsOf(t, t.Erase(session))
		given.Open = true // it is merged into that of the request
		c.Send(sessionOf(view), given.Type())
	}
	return types.Dynamic
}

func sessionRows(c library.Checker) [][]*types.Type {
	session := types.Dynamic
	if held := c.Holding(sessionOf(c.Own())); held != nil {
		session = held
	}
	return [][]*types.Type{{types.Dynamic, session}}
}
