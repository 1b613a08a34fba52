package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// modelRule returns the rule by which a library's model checks a call, or the zero rule.
func modelRule(model library.Rule) (r rule) {
	switch {
	case model.Macro != nil:
		r.macro = func(c *checker, n syntax.Node) *types.Type { return model.Macro(c.host(n, nil), n) }
	case model.Function != nil:
		r = function(func(c *checker, k *call) *types.Type {
			result := model.Function(c.host(k.node, k), k.node, k.args)
			c.unknownFunction(k)
			return result
		}, model.Applies...)
	}
	return r
}

// host is the checker as a model sees it.
type host struct {
	resolve.Source
	c    *checker
	node syntax.Node
	// call is nil but for a Function rule.
	call *call
}

func (c *checker) host(n syntax.Node, k *call) host {
	return host{c.view.Source(c.request.Function.Module), c, n, k}
}

func (h host) Types() *kinds.Context { return h.c.Context }

func (h host) Check(n syntax.Node) *types.Type { return h.c.expr(n) }

func (h host) Skim(n syntax.Node) { h.c.opaqueAll(slices.Values([]syntax.Node{n})) }

func circumstancesOf(lack library.Lack) (all Circumstances) {
	for flag, circumstance := range map[library.Lack]Circumstances{
		library.Passes: MayNotRun, library.MayExist: MayExist | MayNotRun, library.MayBeStored: MayBeStored,
		library.Allowed: AnyKeyWorks, library.Guessed: UnseenWriters | GuessedRow,
	} {
		if lack&flag != 0 {
			all |= circumstance
		}
	}
	return all
}

// Read makes no need of the key: what a library's macro builds is used later, if at all.
func (h host) Read(n syntax.Node, row *types.Type, lack library.Lack) *types.Type {
	row = h.c.Erase(row)
	value := h.c.fieldAt(site{whole: n.At(0), key: n.At(1), circumstances: circumstancesOf(lack)}, row)
	h.c.traceType(n.At(0), row)
	h.c.traceType(n, value)
	return value
}

func (h host) Words(n syntax.Node) (words []library.Word, complete bool) {
	if n.Kind() == syntax.Atom {
		return []library.Word{resolve.Word{Reference: declare.Reference{Statement: h.c.statement, Node: n}, Key: types.AtomKey(n.Name())}}, true
	}
	listed, complete := h.c.listedWords(n)
	for _, word := range listed {
		if complete = complete && word.Key.IsAtom(); word.Key.IsAtom() {
			words = append(words, word)
		}
	}
	return words, complete
}

func (h host) Name(written library.Word, row *types.Type, lack library.Lack) {
	c := h.c
	word, _ := written.(resolve.Word)
	c.atWord(word, func() {
		row, key, mark := c.Erase(row), word.Literal(), len(c.Problems)
		c.traceRead(word.Node, row, key)
		if c.RequireKey(row, key) && !c.Muted && lack&library.Allowed == 0 && c.Select(c.Upper(row), key).Missing {
			c.result.Named = append(c.result.Named, word.Origin())
		}
		c.reportFrom(mark, site{whole: word.Node, key: word.Node, circumstances: circumstancesOf(lack)})
	})
}

func (h host) Choose(row *types.Type, field names.Name, value syntax.Node) {
	h.c.noteOutsider(row.Static(), types.AtomKey(field), value)
}

func (h host) Default(variable syntax.Node) *types.Type {
	v := h.c.variableAt(variable)
	for _, d := range h.c.request.Function.Defaults {
		for _, clause := range h.c.request.Function.Clauses {
			if p := clause.Params.At(d.Index); v != nil && (p == v.binding || p.IsOp(syntax.OpDefault) && p.At(0) == v.binding) {
				return h.c.remembered(d.Statement, d.Value)
			}
		}
	}
	return nil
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
	var target resolve.Target
	if call.Kind() == syntax.FunctionRef {
		target = h.c.referenced(call)
	} else {
		target = h.c.target(call)
	}
	return target.Module, target.Function != nil
}

func (h host) Module(n syntax.Node) names.Name { return h.c.view.Expand(h.c.scope, n) }

func (h host) Function() names.Name { return h.c.request.Function.Name }

func (h host) Code(n syntax.Node) library.Code {
	return library.Code{Node: n, Statement: h.c.statement}
}

func (h host) Struct(module names.Name) *types.Type { return h.c.declaredStruct(module) }

func (h host) ToMap(entries *types.Type) *types.Type {
	if entries.IsDynamic() || entries.Record() != nil {
		return entries
	}
	return alive(h.c.Evaluate(toMapRule, entries))
}

func (h host) Entry(key syntax.Node, value *types.Type) types.Field {
	single, _ := keyOf(key)
	h.c.traceKey(key, nil, h.c.spelt(key), value)
	return types.Field{Key: single, Type: value, Origins: h.c.origins(key)}
}

func (h host) Family(module names.Name) string {
	if definition := h.c.view.Struct(module); definition != nil {
		return definition.Family
	}
	return ""
}

func (h host) Holds(module names.Name) []names.Name {
	if definition := h.c.view.Struct(module); definition != nil {
		return definition.Holds
	}
	return nil
}

func (h host) Fills(word library.Word, row, from *types.Type) {
	if c, key := h.c, types.AtomKey(word.Name()).Type(); c.trace != nil {
		c.Link(c.Select(c.knownPart(from), key).Origins, c.Select(c.knownPart(row), key).Origins)
	}
}

func (h host) Arity() int { return h.c.request.Function.Arity }
