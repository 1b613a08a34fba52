package typespec

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// arrow is one overload of a signature, as it was written.
type arrow struct {
	place  place
	params syntax.Nodes
	result syntax.Node
}

// contract is an overload in typespecs.
type contract struct {
	params []union
	result union
}

func specs(view *resolve.View, fn *declare.Function) string {
	first, _ := fn.Declaration()
	if len(fn.Specs) > 0 || fn.Name == 0 || fn.Kind == declare.Macro || fn.Kind == declare.Guard ||
		containerOf(first) != containerOf(fn.Signature) {
		return ""
	}
	t := &translator{view: view, module: fn.Module}
	at, written := placeOf(fn.Signature), fn.Signature.Tree.Root().At(1)
	arrows := t.arrows(at, written, fn.Arity)
	if len(arrows) == 0 && fn.Arity == 0 {
		arrows = []arrow{{place: at, result: written}}
	}
	contracts := make([]contract, len(arrows))
	for i := range arrows {
		contracts[i] = t.contract(arrows[i : i+1])
	}
	// Dialyzer ignores overloads that may take the same arguments.
	for i, one := range contracts {
		if slices.ContainsFunc(contracts[:i], one.overlaps) {
			contracts = []contract{t.contract(arrows)}
			break
		}
	}
	return joined(contracts, "; ", func(c contract) string {
		return t.nameVariables(fmt.Sprintf("@spec %s(%s) :: %s", fn.Name, joined(c.params, ", ", union.String), c.result))
	})
}

// arrows finds the overloads of an arity in a type, through names and quantifiers.
func (t *translator) arrows(at place, n syntax.Node, arity int) (arrows []arrow) {
	if !t.spend() {
		return nil
	}
	switch kind := n.Kind(); {
	case kind == syntax.Clauses && n.At(0).At(0).Len() == arity:
		return []arrow{{at, n.At(0).At(0).Children(), n.At(0).At(2)}}
	case kind == syntax.ForAll:
		return t.arrows(at.quantified(n, true), n.At(0), arity)
	case n.IsOp(syntax.OpAnd):
		for conjunct := range n.Children().Values() {
			arrows = append(arrows, t.arrows(at, conjunct, arity)...)
		}
	case kind == syntax.Var || kind == syntax.Call || kind == syntax.RemoteCall:
		if declared := t.declaration(at, n); declared != nil && !declared.Spec {
			return t.arrows(at.applying(declared, n), declared.Body, arity)
		}
	}
	return arrows
}

// contract covers the arrows with one.
func (t *translator) contract(arrows []arrow) contract {
	c := contract{params: make([]union, arrows[0].params.Len())}
	for _, one := range arrows {
		for i := range c.params {
			c.params[i] = c.params[i].or(t.translate(one.place, one.params.At(i)))
		}
		c.result = c.result.or(t.translate(one.place, one.result))
	}
	return c
}

func (c contract) overlaps(other contract) bool {
	for i, param := range c.params {
		if !param.overlaps(other.params[i]) {
			return false
		}
	}
	return true
}
