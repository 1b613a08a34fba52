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
	for i := writes; i < len(c.result.Writes); i++ {
		c.result.Writes[i].Delivered = true
	}
}

func (h host) Pass(module, function names.Name, values ...*types.Type) {
	if fn := h.c.view.Remote(h.c.scope, module, function, len(values)).Function; fn != nil {
		h.c.noteCall(h.call.node, fn, values)
	}
}

func (h host) Send(slot library.Slot, values ...*types.Type) {
	h.c.write(slotOf(modelSlot, uint64(slot), 0), nil, h.call.node, values...)
}

func (h host) Receive(slot library.Slot, position int) *types.Type {
	if h.c.Strict {
		return types.Dynamic
	}
	return h.c.column(h.c.readSlot(slotOf(modelSlot, uint64(slot), 0)), position)
}

func (h host) Ask(server names.Name, message *types.Type) *types.Type {
	return h.c.ask(h.call.node, server, message)
}

func (h host) WriteState(state *types.Type) {
	module := h.c.request.Function.Module
	h.c.write(stateOf(module), module.File, h.call.node, state)
}
