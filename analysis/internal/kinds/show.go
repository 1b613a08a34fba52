package kinds

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Style says how to print a type.
type Style struct {
	// Module is the module whose type names need no prefix.
	Module names.Name
	// Vocabulary, if set, has the names to prefer.
	Vocabulary types.Vocabulary
	// Parameters name the variables of a function's own arguments. One may be "".
	Parameters []string
	// Width wraps lines, of which the first starts at Column, and Limit abridges the text; zero means never.
	Width, Column, Limit int
	// Exact keeps the values of literals, and all that a result's variables were narrowed to.
	Exact bool
	// Informal says that the text is only read, so that dynamic may pass for term.
	Informal bool
}

// Cut marks what was left out of a printed type.
const Cut = "…"

// Show prints a type as an annotation. A type that is too complex to print
// shows as a cut.
func (c *Context) Show(t *types.Type, style Style) string {
	text := Cut
	c.printing(t, style, func(p *printer) { text = p.Print(t) })
	return text
}

// printing runs some work with a printer, unless it proves too complex.
func (c *Context) printing(t *types.Type, style Style, work func(*printer)) {
	state, budget := c.State, c.Remaining()
	defer func() {
		c.State = state
		if failure := recover(); failure != nil {
			if !types.IsTooComplex(failure) {
				panic(failure)
			}
			c.Algebra.Refill(budget)
		}
	}()
	c.Muted = true
	p := &printer{context: c, outermost: t, parameters: style.Parameters}
	p.Printer = types.Printer{
		Algebra: c.Algebra, Module: style.Module, Vocabulary: style.Vocabulary,
		Width: style.Width, Column: style.Column, Limit: style.Limit, Exact: style.Exact, Informal: style.Informal,
		Symbol: p.symbol, Callable: p.callable, Dictionary: p.dictionary,
	}
	work(p)
}

type printer struct {
	types.Printer
	context    *Context
	outermost  *types.Type
	parameters []string
	// oneArrow merges all the overloads of a function.
	oneArrow bool
}

func (p *printer) symbol(symbol *types.Symbol) types.Formula {
	if p.context.Spend(1); symbol.Flags&types.Flexible != 0 {
		return types.Formula{Name: "dynamic"}
	}
	switch meaning := symbol.Meaning.(type) {
	case *variable:
		return types.Formula{Name: meaning.name}
	case *patch:
		return p.patch(meaning)
	case *operation:
		if step, ok := p.operation(meaning); ok {
			return types.Formula{Base: meaning.args[0], Steps: []types.Step{step}}
		}
	}
	return types.Formula{Base: symbol.Upper}
}

// operation spells the operations that annotations have.
func (p *printer) operation(op *operation) (step types.Step, ok bool) {
	subject := op.args[0]
	if op.rule != concatRule && op.rule != fieldRule && op.rule != lookupRule || !p.context.Subtype(subject, types.Map) {
		return step, false
	}
	if op.rule == concatRule {
		return types.Step{Operator: "++", Operand: op.args[1]}, true
	}
	key, single := op.args[1].Singleton()
	switch {
	case !single:
	case op.rule == lookupRule:
		return types.Step{Text: "[" + key.String() + "]"}, true
	case key.IsAtom() && key.String() == ":"+key.Name().String() && !p.context.Select(p.context.Upper(subject), op.args[1]).Missing:
		return types.Step{Text: "." + key.Name().String()}, true
	}
	return step, false
}

// patch spells restrictions, then overrides, then extensions.
func (p *printer) patch(patch *patch) types.Formula {
	c := p.context
	formula := types.Formula{Base: patch.base}
	edits := slices.SortedFunc(slices.Values(patch.edits), func(a, b edit) int { return cmp.Compare(a.key.String(), b.key.String()) })
	var overridden, added []types.Field
	for _, e := range edits {
		inBase := c.Select(c.Upper(patch.base), e.key.Type())
		field := types.Field{Key: e.key, Type: e.value, Optional: e.keeps || e.removes}
		if e.removes && e.keeps {
			field.Type = c.Union(field.Type, inBase.Value)
		}
		switch {
		case e.removes && field.Type == types.Term:
			formula.Steps = append(formula.Steps, types.Step{Operator: "~", Text: e.key.String()})
			continue
		case e.removes && inBase.Present:
			formula.Steps = append(formula.Steps, types.Step{Operator: "-", Text: e.key.String()})
		}
		switch {
		case field.Type.IsNone():
		case inBase.Present || field.Optional:
			overridden = append(overridden, field)
		default:
			added = append(added, field)
		}
	}
	if len(overridden) > 0 {
		formula.Steps = append(formula.Steps, types.Step{Operator: "++", Operand: types.MapOf(types.MapSpec{Fields: overridden})})
	}
	if len(added) > 0 {
		formula.Steps = append(formula.Steps, types.Step{Operator: "+", Operand: types.MapOf(types.MapSpec{Fields: added})})
	}
	return formula
}

func (p *printer) callable(callable types.Callable) types.Signature {
	c := p.context
	c.Spend(1)
	switch callable := callable.(type) {
	case *Scheme:
		defer func(strict bool) { c.Strict = strict }(c.Strict)
		c.Strict = callable.strict
		c.adoptPeers(callable)
		d := c.describe(callable)
		if types.Closure(callable).Hash() == p.outermost.Hash() {
			d.parameters = p.parameters
		}
		return d.signature(p)
	case *quantified:
		return signatureOf(callable.body, callable.variables)
	}
	return types.Signature{Body: anyFunction(callable.Arity())}
}

func signatureOf(body *types.Type, variables []*types.Symbol) types.Signature {
	signature := types.Signature{Body: body}
	for _, v := range variables {
		signature.Variables = append(signature.Variables, types.Variable{Name: v.Meaning.(*variable).name, Bound: v.Upper})
	}
	return signature
}
