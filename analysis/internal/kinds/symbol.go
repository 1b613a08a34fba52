package kinds

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// A symbol's Meaning is a *variable, an *operation or a *patch.

// variable is a parameter under inference, or a declared type variable.
type variable struct{ name string }

// operation is a rule that waits for its arguments.
type operation struct {
	rule *Rule
	args []*types.Type
}

// maxSize saturates the size of symbols, which share their parts.
const maxSize = 1 << 30

// Rigid returns a declared type variable: nothing is known of it but its bound.
func Rigid(name string, identity uint64, bound *types.Type) *types.Symbol {
	if bound == nil {
		bound = types.Term
	}
	return &types.Symbol{Hash: identity, Upper: bound, Flags: types.Rigid, Size: 1, Meaning: &variable{name}}
}

// flexible returns a variable whose kind grows with what the code needs of it.
func (c *Context) flexible(bound *types.Type) *types.Symbol {
	return &types.Symbol{Hash: c.nextIdentity(), Upper: bound, Flags: types.Flexible, Size: 1, Meaning: anonymous}
}

var anonymous = &variable{}

// Rule is an operation on types. Its first argument is its subject, and it
// distributes over the subject's union.
type Rule struct {
	// Name tells rules apart in hashes.
	Name string
	// Ground computes the result for a subject that has no dynamic or symbolic member.
	Ground func(c *Context, subject *types.Type, rest []*types.Type) *types.Type
	// Waits counts the arguments after the subject that must not be symbolic.
	Waits int
	// Builds says that the result has a known shape whatever the subject is.
	Builds bool
	// Keeps, if set, carries the keys of a generic dictionary to the result.
	Keeps Keeping

	// shortcut, if it gives a type, computes the result for one symbolic member.
	shortcut func(c *Context, line types.Line, rest []*types.Type) *types.Type
	// whole replaces all of the above.
	whole func(c *Context, args []*types.Type) *types.Type
}

// Evaluate applies a rule as far as its arguments are known, and leaves
// symbols for the rest.
func (c *Context) Evaluate(rule *Rule, subject *types.Type, rest ...*types.Type) *types.Type {
	if rule.whole != nil {
		return rule.whole(c, append([]*types.Type{subject}, rest...))
	}
	if subject.IsNone() || slices.ContainsFunc(rest[:rule.Waits], (*types.Type).IsNone) {
		return types.None
	}
	if slices.ContainsFunc(rest[:rule.Waits], isSymbolic) {
		return c.postpone(rule, subject, rest)
	}
	static := subject.Static()
	result := types.None
	if !static.IsNone() {
		result = rule.Ground(c, static, rest)
		if c.Link != nil && rule.Waits > 0 && rest[0].Origins() != nil {
			c.Link(rest[0].Origins(), c.Select(static, rest[0]).Origins)
		}
	}
	if static == subject {
		return result
	}
	if bound := subject.DynamicBound(); bound != nil {
		result = c.Join(result, types.DynamicOf(c.estimate(rule, bound, rest)))
	}
	for _, line := range subject.Lines() {
		result = c.Join(result, c.evaluateLine(rule, line, rest))
	}
	return result
}

func isSymbolic(t *types.Type) bool { return t.Symbols() != 0 && len(t.Lines()) > 0 }

func (c *Context) evaluateLine(rule *Rule, line types.Line, rest []*types.Type) *types.Type {
	if rule.shortcut != nil && !isDictionary(c.lineType(line)) {
		if result := rule.shortcut(c, line, rest); result != nil {
			return result
		}
	}
	return c.postpone(rule, c.lineType(line), rest)
}

// estimate returns a bound on the result from a bound on the subject.
func (c *Context) estimate(rule *Rule, bound *types.Type, rest []*types.Type) *types.Type {
	if bound == types.Term && !rule.Builds {
		return types.Term
	}
	if slices.ContainsFunc(rest[:rule.Waits], isSymbolic) {
		rest = slices.Clone(rest)
		for i := range rule.Waits {
			rest[i] = c.Upper(rest[i])
		}
	}
	return rule.Ground(c, c.Upper(bound), rest)
}

// postpone returns the symbol that stands for a rule's result.
func (c *Context) postpone(rule *Rule, subject *types.Type, rest []*types.Type) *types.Type {
	bound := c.estimate(rule, c.Upper(subject), rest)
	if bound.IsNone() {
		return bound
	}
	args := append([]*types.Type{subject}, rest...)
	if c.Strict && !slices.ContainsFunc(args[:1+rule.Waits], Undecided) {
		if rule.Keeps != nil {
			bound = rule.Keeps(c, bound, args)
		}
		// A variable on the right of ++ stands for particular maps, which a call will bring.
		waits := rule == concatRule && isSymbolic(rest[0]) && !isDictionary(rest[0])
		if !waits && (isDictionary(subject) || isDictionary(bound) && !isSymbolic(subject)) {
			return bound
		}
	}
	if c.Strict && slices.ContainsFunc(args[:1+rule.Waits], Undecided) {
		bound = c.loosened(bound)
	}
	return types.SymbolType(newOperation(rule, args, bound))
}

func newOperation(rule *Rule, args []*types.Type, bound *types.Type) *types.Symbol {
	symbol := &types.Symbol{Hash: uint64(names.Hash(rule.Name)), Upper: bound, Size: 1, Meaning: &operation{rule, args}}
	for _, arg := range args {
		mention(symbol, arg)
	}
	return symbol
}

// mention makes a type part of a symbol's identity.
func mention(symbol *types.Symbol, t *types.Type) {
	symbol.Hash = names.Mix(symbol.Hash, t.Hash())
	symbol.Trace = names.Mix(symbol.Trace, t.Fingerprint())
	symbol.Flags |= t.Symbols()
	symbol.Size = min(symbol.Size+min(t.Size(), maxSize), maxSize)
}

func (c *Context) lineType(line types.Line) *types.Type {
	if line.Within == types.Term {
		return types.SymbolType(line.Symbol)
	}
	return c.Intersect(types.SymbolType(line.Symbol), line.Within)
}

// parts returns the types that a symbol is computed from.
func parts(symbol *types.Symbol) []*types.Type {
	switch meaning := symbol.Meaning.(type) {
	case *operation:
		return meaning.args
	case *patch:
		all := []*types.Type{meaning.base}
		for _, edit := range meaning.edits {
			all = append(all, edit.value)
		}
		return all
	}
	return nil
}

// eachVariable visits the free variables of the types, each once.
func eachVariable(visit func(*types.Symbol), all ...*types.Type) {
	eachSymbol(func(symbol *types.Symbol) {
		if _, ok := symbol.Meaning.(*variable); ok {
			visit(symbol)
		}
	}, all...)
}

// eachSymbol visits the symbols of the types and those that they are computed from, each once.
func eachSymbol(visit func(*types.Symbol), all ...*types.Type) {
	seen := map[uint64]bool{}
	var inType func(*types.Type)
	inSymbol := func(symbol *types.Symbol) {
		if seen[symbol.Hash] {
			return
		}
		seen[symbol.Hash] = true
		visit(symbol)
		for _, part := range parts(symbol) {
			inType(part)
		}
	}
	inCallable := func(callable types.Callable) {
		var free []*types.Symbol
		switch callable := callable.(type) {
		case *Scheme:
			free = callable.free
		case *quantified:
			free = callable.free
		}
		for _, symbol := range free {
			inSymbol(symbol)
		}
	}
	inType = func(t *types.Type) {
		if t != nil && t.Symbols() != 0 {
			types.Walk(t, inSymbol, inCallable)
		}
	}
	for _, t := range all {
		inType(t)
	}
}

func indexOf(symbols []*types.Symbol, symbol *types.Symbol) int {
	return slices.IndexFunc(symbols, func(other *types.Symbol) bool { return other.Hash == symbol.Hash })
}

// firstMentioned returns the index of the first of the symbols that the types
// mention, or -1.
func firstMentioned(symbols []*types.Symbol, all ...*types.Type) int {
	found := -1
	eachVariable(func(symbol *types.Symbol) {
		if found < 0 {
			found = indexOf(symbols, symbol)
		}
	}, all...)
	return found
}
