package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Trust is a way for the promise of strict code to end.
type Trust uint8

// The things that strict code takes unchecked.
const (
	// TrustedValue is a dynamic value, used as something that it may not be.
	TrustedValue Trust = iota
	// TrustedCall is a call that may run the program's own code, with arguments that nothing checks.
	TrustedCall
	// TrustedMacro is the arguments of a macro.
	TrustedMacro
	// TrustedTypespec is a result that only the @spec of a gradual function gives.
	TrustedTypespec
	// TrustedFunction is a function that is handed to code out of sight.
	TrustedFunction
	// TrustedCaller is a parameter that code out of sight passes.
	TrustedCaller
	// TrustedClauses is a function with clauses that are out of sight, or conditional.
	TrustedClauses
)

func (c *checker) trust(n syntax.Node, what Trust) {
	if c.Strict && !c.dead {
		c.add(n, Fault{Problem: kinds.Problem{Code: report.Dynamic}, Trust: what})
	}
}

// reportTrusted places the dynamic value, if any, that an operation has let through.
func (c *checker) reportTrusted(at site) {
	value := c.Trusted
	if c.Trusted = nil; value == nil {
		return
	}
	i := slices.IndexFunc(at.passed, func(arg *types.Type) bool { return arg == value })
	if i < 0 {
		i = slices.IndexFunc(at.passed, (*types.Type).HoldsDynamic)
	}
	if at.passed != nil && i < 0 {
		c.trust(at.whole, TrustedCall)
	} else {
		c.trust(at.node(kinds.Problem{Argument: i}), TrustedValue)
	}
}

// trustResult notes a call whose result rests on the word of a gradual function's @spec.
func (c *checker) trustResult(k *call, result *types.Type) {
	if c.Strict && result != types.Term && !result.IsDynamic() {
		c.trust(k.node, TrustedTypespec)
	}
}

// trustCallers notes a callback whose parameter is believed to have its declared type.
// Strict callers prove that, but a library calls it too.
func (c *checker) trustCallers(fn *declare.Function, known []*types.Type) {
	if !c.Strict || fn.Kind != declare.Def || c.isDispatched(fn) || c.isOwnMessage(fn) {
		return
	}
	for i, t := range known {
		if t != nil && c.saysMoreThanFields(t) {
			c.trust(fn.Clauses[0].Params.At(i), TrustedCaller)
		}
	}
}

// saysMoreThanFields reports whether a type holds a map of which more is claimed than a defstruct gives.
func (c *checker) saysMoreThanFields(t *types.Type) bool {
	definition := c.definitionOf(c.Upper(t).Record())
	return t.HoldsMaps() && (definition == nil || !c.Subtype(definition.Frame, t))
}

func (c *checker) handOver(n syntax.Node, t *types.Type) {
	if c.HandOver(t) {
		c.trust(n, TrustedFunction)
	}
}

// trustModules notes a library call that is given one of the program's modules, to call its functions.
func (c *checker) trustModules(n syntax.Node, t *types.Type) {
	keys, finite := c.Intersect(c.Upper(t), types.Atom).Keys()
	if !finite || slices.ContainsFunc(keys, func(key types.Key) bool {
		module := c.view.Module(key.Name())
		return module != nil && !prelude.Owns(module.File)
	}) {
		c.trust(n, TrustedCall)
	}
}
