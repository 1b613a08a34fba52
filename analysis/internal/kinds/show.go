package kinds

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Style says how to print a type.
type Style struct {
	// Module is the module whose type names need no prefix.
	Module names.Name
	// Width wraps lines and Limit cuts the text; zero means never.
	Width, Limit int
	// Exact keeps the values of literals.
	Exact bool
}

// Show prints a type as an annotation. A type that is too complex to print
// shows as a cut.
func (c *Context) Show(t *types.Type, style Style) (text string) {
	state, budget := c.State, c.Remaining()
	defer func() {
		c.State = state
		if failure := recover(); failure != nil {
			if !types.IsTooComplex(failure) {
				panic(failure)
			}
			c.Algebra.Refill(budget)
			text = "…"
		}
	}()
	c.Muted = true
	p := &printer{context: c, outermost: t}
	p.Printer = types.Printer{
		Algebra: c.Algebra, Module: style.Module, Width: style.Width, Limit: style.Limit, Exact: style.Exact,
		Symbol: p.symbol, Callable: p.callable, Dictionary: p.dictionary,
	}
	return p.Print(t)
}

type printer struct {
	types.Printer
	context   *Context
	outermost *types.Type
}

// part prints a type that stands inside a symbol or a signature.
func (p *printer) part(t *types.Type) string {
	p.context.Spend(1)
	state := p.context.descend()
	inner := p.Printer
	text := inner.Print(t)
	p.context.State = state
	return text
}

// operand prints a type where an operator binds to it.
func (p *printer) operand(t *types.Type, leftmost bool) string {
	text := p.part(t)
	if lines := t.Lines(); len(lines) == 1 && t.Static().IsNone() && t.DynamicBound() == nil && lines[0].Within == types.Term {
		if _, atomic := p.symbol(lines[0].Symbol); atomic || leftmost && t.Symbols() == types.Rigid {
			return text
		}
	}
	if _, single := t.Singleton(); single || t.Record() != nil && !strings.Contains(text, "++") || !strings.ContainsAny(text, " \n") {
		return text
	}
	return "(" + text + ")"
}

func (p *printer) symbol(symbol *types.Symbol) (text string, atomic bool) {
	if symbol.Flags&types.Flexible != 0 {
		return "dynamic", true
	}
	switch meaning := symbol.Meaning.(type) {
	case *variable:
		return meaning.name, true
	case *patch:
		return p.patch(meaning), false
	case *operation:
		if text, atomic := p.operation(meaning); text != "" {
			return text, atomic
		}
	}
	return p.operand(symbol.Upper, false), true
}

// operation prints the operations that annotations can spell.
func (p *printer) operation(op *operation) (text string, atomic bool) {
	subject := op.args[0]
	if op.rule != concatRule && op.rule != fieldRule && op.rule != lookupRule || !p.context.Subtype(subject, types.Map) {
		return "", false
	}
	if op.rule == concatRule {
		return p.operand(subject, true) + " ++ " + p.operand(op.args[1], false), false
	}
	key, single := op.args[1].Singleton()
	switch {
	case !single:
		return "", false
	case op.rule == lookupRule:
		return p.operand(subject, false) + "[" + key.String() + "]", true
	case key.IsAtom() && key.String() == ":"+key.Name().String() && !p.context.Select(p.context.Upper(subject), op.args[1]).Missing:
		return p.operand(subject, false) + "." + key.Name().String(), true
	}
	return "", false
}

// patch prints restrictions, then overrides, then extensions.
func (p *printer) patch(patch *patch) string {
	c := p.context
	text := p.operand(patch.base, true)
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
			text += " ~ " + e.key.String()
			continue
		case e.removes && inBase.Present:
			text += " - " + e.key.String()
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
		text += " ++ " + p.part(types.MapOf(types.MapSpec{Fields: overridden}))
	}
	if len(added) > 0 {
		text += " + " + p.part(types.MapOf(types.MapSpec{Fields: added}))
	}
	return text
}

func (p *printer) callable(callable types.Callable) (text string, atomic bool) {
	c := p.context
	var variables []*types.Symbol
	var body *types.Type
	switch callable := callable.(type) {
	case *Scheme:
		strict := c.Strict
		c.Strict = callable.strict
		c.adoptPeers(callable)
		variables, body = c.describe(callable)
		c.Strict = strict
	case *quantified:
		variables, body = callable.variables, callable.body
	default:
		body = anyFunction(callable.Arity())
	}
	text = p.part(body)
	functions := c.Functions(body)
	if len(variables) == 0 {
		return text, len(functions) == 1 && len(functions[0]) <= 1
	}
	bounds := make([]string, len(variables))
	for i, v := range variables {
		if bounds[i] = v.Meaning.(*variable).name; v.Upper != types.Term {
			bounds[i] += " <: " + p.part(v.Upper)
		}
	}
	separator := " "
	if p.Width > 0 && len(text)+len(strings.Join(bounds, ", ")) > p.Width {
		separator = "\n  "
	}
	text += separator + "when " + strings.Join(bounds, ", ")
	if types.Closure(callable).Hash() != p.outermost.Hash() {
		text = "(" + text + ")"
	}
	return text, true
}
