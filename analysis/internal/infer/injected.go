package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// maxInjectedDepth is how many injected functions are followed, one within another.
const maxInjectedDepth = 2

// callInjected returns the result of a function that a quote defines. It has no scheme, since it
// belongs to no one module, so its clauses are read with the arguments. Nothing in them is reported.
func (c *checker) callInjected(fn *resolve.Injected, args []*types.Type) *types.Type {
	if fn.Value.Statement != nil {
		return c.remembered(fn.Value.Statement, fn.Value.Node)
	}
	if c.injectedDepth >= maxInjectedDepth {
		return types.Dynamic
	}
	start, trace, parameters := c.here(), c.trace, c.parameters
	c.place = place{isElsewhere: true, injectedDepth: c.injectedDepth + 1, statement: fn.Clauses[0].Statement, scope: fn.Module.Scope}
	c.trace, c.parameters, c.Muted = nil, nil, true
	var arms []arm
	for _, clause := range fn.Clauses {
		args = c.withInjectedDefaults(clause, args)
		if body := clause.Body.Entry(nameDo); clause.Body.Len() == 1 && body.Kind() != syntax.Missing {
			arms = append(arms, arm{name: clause.Head, patterns: clause.Params, guard: clause.Guard, body: body})
		} else if clause.Body.Len() > 0 {
			arms = nil // it rescues, or does something else of which the body says too little
			break
		}
	}
	result := types.Dynamic
	if len(arms) > 0 {
		result = alive(c.match(matching{subjects: args, arms: arms}))
	}
	c.goTo(start)
	c.trace, c.parameters = trace, parameters
	return result
}

// withInjectedDefaults fills in the arguments that a call leaves out, if the clause has the defaults.
func (c *checker) withInjectedDefaults(clause *declare.Clause, args []*types.Type) []*types.Type {
	head := &declare.Function{Arity: clause.Params.Len()}
	for i := range head.Arity {
		if p := clause.Params.At(i); p.IsOp(syntax.OpDefault) {
			head.Defaults = append(head.Defaults, declare.Default{Index: i, Value: p.At(1)})
		}
	}
	args, _ = withDefaults(head, args, func(nth int) *types.Type { return alive(c.expr(head.Defaults[nth].Value)) })
	return args
}
