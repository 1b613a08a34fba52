package infer

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// How a model's rule reaches slots: host as a library.Flow.

func (h host) Apply(argument int, values ...*types.Type) *types.Type {
	result := h.c.callback(h.call, argument, values...)
	h.call.args[argument] = types.DynamicOf(types.Function) // it is checked
	return result
}

func (h host) Deliver(argument int, values ...*types.Type) {
	c := h.c
	faults, writes := len(c.result.Faults), len(c.result.Writes)
	h.Apply(argument, values...)
	if h.call.at(argument).Kind() != syntax.FunctionRef {
		return
	}
	c.result.Faults = c.result.Faults[:faults]
	c.deliver(writes)
}

func (h host) Pass(module, function names.Name, values ...*types.Type) {
	if fn := h.c.view.Remote(h.c.scope, module, function, len(values)).Function; fn != nil {
		h.c.noteCall(h.node, fn, values)
	}
}

func (h host) Render(module, function names.Name, values ...*types.Type) {
	writes := len(h.c.result.Writes)
	h.Pass(module, function, values...)
	h.c.deliver(writes)
}

// deliver marks the writes from an index on.
func (c *checker) deliver(first int) {
	for i := first; i < len(c.result.Writes); i++ {
		c.result.Writes[i].Delivered = true
	}
}

func (h host) Proceed(args ...*types.Type) *types.Type {
	if h.call.callee == nil {
		return types.Dynamic
	}
	k := *h.call
	k.args = args
	return h.c.callFunction(k.callee, nil, &k)
}

func (h host) Send(slot library.Slot, values ...*types.Type) {
	c, muted := h.c, h.c.Muted
	if slot.IsDirect() && c.request.Slots != nil {
		return
	}
	// What stands in a macro's block is seen as well as the rest, though it is not reported on.
	c.Muted = muted && !slot.IsDirect()
	c.write(ofModel(slot), nil, h.node, values...)
	c.Muted = muted
}

func (h host) Receive(slot library.Slot, position int) *types.Type {
	if h.c.Strict {
		return types.Dynamic
	}
	return h.c.column(h.c.readSlot(ofModel(slot)), position)
}

func (h host) Holding(slot library.Slot) *types.Type {
	if rows := h.c.readSlot(ofModel(slot)); rows != nil {
		return h.c.column(rows, 0)
	}
	return nil
}

func (h host) Ask(server names.Name, message *types.Type) *types.Type {
	return h.c.ask(h.call.node, server, message)
}

func (h host) WriteState(state *types.Type) {
	module := h.c.request.Function.Module
	h.c.write(stateOf(module), module.File, h.call.node, state)
}

func (h host) Solved() bool { return h.c.request.Slots != nil }

func (h host) Admit(key names.Name) { h.c.result.Admitted = append(h.c.result.Admitted, key) }
