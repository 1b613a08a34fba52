package infer

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// modelRule returns the rule by which a library's model checks a call, or the zero rule.
func modelRule(model library.Rule) (r rule) {
	switch {
	case model.Macro != nil:
		r.macro = func(c *checker, n syntax.Node) *types.Type { return model.Macro(host{c}, n) }
	case model.Function != nil:
		r.function = func(c *checker, k *call) *types.Type { return model.Function(host{c}, k.node, k.args) }
	}
	return r
}

// host is the checker as a model sees it.
type host struct{ c *checker }

func (h host) Types() *kinds.Context { return h.c.Context }

func (h host) Check(n syntax.Node) *types.Type { return h.c.expr(n) }

func (h host) Skim(nodes syntax.Nodes) { h.c.opaque(nodes) }

func (h host) Read(n syntax.Node, row *types.Type, mayExist bool) {
	at := site{whole: n.At(0), key: n.At(1), circumstances: MayNotRun}
	if mayExist {
		at.circumstances |= MayExist
	}
	h.c.traceType(n.At(0), row)
	h.c.traceType(n, h.c.fieldAt(at, row))
}

func (h host) Assume(condition syntax.Node, truth bool) {
	dead, unlikely := h.c.dead, h.c.unlikely
	h.c.assume(condition, truth)
	h.c.dead, h.c.unlikely = dead, unlikely
}

func (h host) Bind(pattern syntax.Nodes) {
	if patterns, guard := splitGuard(pattern); patterns.Len() == 1 {
		h.c.bind(patterns.At(0), types.DynamicOf(h.c.head(patterns, guard).Accepts[0]))
	}
}

func (h host) Callee(call syntax.Node) (module names.Name, defined bool) {
	target := h.c.target(call)
	return target.Module, target.Function != nil
}

func (h host) Module(n syntax.Node) names.Name { return h.c.view.Expand(h.c.scope, n) }

func (h host) Struct(module names.Name) *types.Type {
	if definition := h.c.view.Struct(module); definition != nil && definition.Type.Record() != nil {
		return definition.Type
	}
	return nil
}

func (h host) IsOwnModule(value *types.Type) bool {
	return value.Hash() == atom(h.c.request.Function.Module.Name).Hash()
}

func (h host) StartServer(argument *types.Type) {
	h.c.noteArguments(ServerInit, []*types.Type{argument})
}

func (h host) WriteState(state *types.Type) { h.c.noteArguments(ServerState, []*types.Type{state}) }
