package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// A map type lists whole domains of keys, so %<optional(k) => v> is none while k is
// a variable. It is a symbol, "the maps whose keys are all in k", within
// %<optional(_) => v>. The algebra looks after the values, and this file after the keys.

var keyedRule, keysRule, domainsRule *Rule

func init() {
	keyedRule = &Rule{Name: "keyed", whole: func(c *Context, args []*types.Type) *types.Type { return c.Keyed(args[0]) }}
	keysRule = &Rule{Name: "keys", whole: func(c *Context, args []*types.Type) *types.Type { return c.KeysOf(args[0]) }}
	domainsRule = &Rule{
		Name: "domains", Builds: true,
		Ground: func(c *Context, keys *types.Type, _ []*types.Type) *types.Type { return c.KeyType(c.mapsKeyedBy(keys)) },
		shortcut: func(c *Context, line types.Line, _ []*types.Type) *types.Type {
			if member := c.lineType(line); !Undecided(member) {
				return member
			}
			return nil
		},
	}
}

// Keyed returns the maps that have no keys but those of a type. Once the keys are
// known, they are rounded up to domains.
func (c *Context) Keyed(keys *types.Type) *types.Type {
	switch {
	case !c.Strict:
		return c.looselyKeyed(keys)
	case isSymbolic(keys):
		symbol := newOperation(keyedRule, []*types.Type{keys}, c.mapsKeyedBy(c.Upper(keys)))
		symbol.Lower = types.EmptyMap
		if _, _, exact := c.KeyDomains(keys.Static()); exact {
			symbol.Lower = c.mapsKeyedBy(keys.Static())
		}
		return types.SymbolType(symbol)
	case keys.DynamicBound() != nil:
		return types.DynamicOf(c.mapsKeyedBy(c.Upper(keys)))
	}
	return c.mapsKeyedBy(keys)
}

// looselyKeyed names no key, since one that a map may have is no evidence of one that it may lack.
func (c *Context) looselyKeyed(keys *types.Type) *types.Type {
	if keys.Static() != keys || keys.IsNone() {
		return types.Map
	}
	if keys = c.Widen(keys, 1); c.Overlaps(keys, types.Atom) {
		keys = c.Union(keys, types.Atom)
	}
	return c.mapsKeyedBy(c.Upper(keys))
}

// mapsKeyedBy returns the least map type that has room for some static keys.
func (c *Context) mapsKeyedBy(keyType *types.Type) *types.Type {
	domains, keys, exact := c.KeyDomains(keyType)
	var spec types.MapSpec
	for _, domain := range domains {
		spec.Domains = append(spec.Domains, types.Domain{Keys: domain, Type: types.Term})
	}
	for _, key := range keys {
		spec.Fields = append(spec.Fields, types.Field{Key: key, Type: types.Term, Optional: true})
	}
	maps := types.MapOf(spec)
	if !exact && !c.Subtype(keyType, c.KeyType(maps)) {
		// No domain has improper lists, or bitstrings that are not binaries.
		return types.Map
	}
	return maps
}

// keyedBy returns the k of %<optional(k) => v>, or nil for any other symbol.
func keyedBy(symbol *types.Symbol) *types.Type {
	if op, ok := symbol.Meaning.(*operation); ok && op.rule == keyedRule {
		return op.args[0]
	}
	return nil
}

// KeysOf returns the keys that the maps of t may have, variables included.
func (c *Context) KeysOf(t *types.Type) *types.Type {
	defer func(state State) { c.State = state }(c.descend())
	keys := c.KeyType(t.Static())
	if bound := t.DynamicBound(); bound != nil {
		keys = c.Union(keys, types.DynamicOf(c.KeysOf(bound)))
	}
	for _, line := range t.Lines() {
		keys = c.Union(keys, c.keysOfLine(line))
	}
	return keys
}

func (c *Context) keysOfLine(line types.Line) *types.Type {
	member := c.lineType(line)
	if Undecided(member) {
		return types.SymbolType(newOperation(keysRule, []*types.Type{member}, types.Term))
	}
	keys := keyedBy(line.Symbol)
	if keys == nil {
		keys = c.KeysOf(line.Symbol.Upper)
	}
	return c.Intersect(keys, c.KeysOf(line.Within))
}

// hasKeysWithin decides inclusion in a dictionary's symbol.
func (c *Context) hasKeysWithin(line types.Line, keys *types.Type) bool {
	member := c.lineType(line)
	return !Undecided(member) && c.Subtype(c.Upper(member), types.Map) && c.Subtype(c.KeysOf(member), keys)
}

// Keeping says how the keys of a rule's arguments reach its result. It narrows the
// bound that was computed without them.
type Keeping func(c *Context, bound *types.Type, args []*types.Type) *types.Type

// Keeps is for a rule whose result is a map with no keys but those that a function gives.
func Keeps(keys func(c *Context, args []*types.Type) *types.Type) Keeping {
	return func(c *Context, bound *types.Type, args []*types.Type) *types.Type {
		return c.withKeys(bound, keys(c, args))
	}
}

// The ways in which most rules keep keys.
var (
	// AddsNoKey is for a rule that gives its subject with no more keys than it had.
	AddsNoKey = Keeps(func(c *Context, args []*types.Type) *types.Type { return c.KeysOf(args[0]) })
	// AddsKey is for one that may add its second argument as a key.
	AddsKey = Keeps(func(c *Context, args []*types.Type) *types.Type { return c.Union(c.KeysOf(args[0]), args[1]) })
	// AddsKeys is for one that adds the keys of its second argument.
	AddsKeys = Keeps(func(c *Context, args []*types.Type) *types.Type { return c.KeysOf(c.Union(args[0], args[1])) })
)

// ListsEntries is for a rule that gives the {key, value} tuples of its subject.
func ListsEntries(c *Context, bound *types.Type, args []*types.Type) *types.Type {
	keys := c.KeysOf(args[0])
	if !isSymbolic(keys) || !c.Subtype(args[0], types.Map) {
		return bound
	}
	return c.Intersect(bound, types.TupleOf(keys, types.Term))
}

// withKeys notes that some maps have only the given keys, where no domain says as much.
func (c *Context) withKeys(maps, keys *types.Type) *types.Type {
	if !isSymbolic(keys) || Undecided(keys) || maps.DynamicBound() != nil || !c.Subtype(maps, types.Map) {
		return maps
	}
	return c.Intersect(c.Keyed(keys), c.Upper(maps))
}

// isDictionary reports whether t has a dictionary's symbol, and no other. Such a symbol
// stands for no particular set of maps, so an operation on it need not wait.
func isDictionary(t *types.Type) bool {
	return isSymbolic(t) && !Undecided(t) && !slices.ContainsFunc(t.Lines(), func(line types.Line) bool { return keyedBy(line.Symbol) == nil })
}

// keyVariables marks the variables that are the keys of a dictionary which the caller
// hands over, now or to a returned function. Its type is rounded up to domains, so
// the variable must be too: the function may give back any key that it finds there.
func keyVariables(variables []*types.Symbol, arrow types.Arrow) (isKey []bool) {
	inputs := slices.Concat(arrow.Params, types.ParametersIn(arrow.Result))
	for _, v := range variables {
		inputs = append(inputs, v.Upper)
	}
	eachKeyType(func(keys *types.Type) {
		if isKey == nil {
			isKey = make([]bool, len(variables))
		}
		for i := range variables {
			isKey[i] = isKey[i] || firstMentioned(variables[i:i+1], keys) == 0
		}
	}, inputs)
	return isKey
}

// eachKeyType visits the k of each %<optional(k) => v> in the types, under quantifiers too.
func eachKeyType(visit func(keys *types.Type), all []*types.Type) {
	for _, t := range all {
		if t.Symbols() == 0 {
			continue
		}
		types.Walk(t, func(symbol *types.Symbol) {
			if keys := keyedBy(symbol); keys != nil {
				visit(keys)
			} else if symbol.Flags == types.Rigid {
				eachKeyType(visit, parts(symbol))
			}
		}, func(callable types.Callable) {
			if q, ok := callable.(*quantified); ok {
				eachKeyType(visit, q.mentions())
			}
		})
	}
}

// IsUnionOfVariables reports whether t has symbols, all of which are whole variables.
func IsUnionOfVariables(t *types.Type) bool {
	return isSymbolic(t) && t.DynamicBound() == nil && !slices.ContainsFunc(t.Lines(), func(line types.Line) bool {
		_, isVariable := line.Symbol.Meaning.(*variable)
		return !isVariable || line.Within != types.Term
	})
}

// result applies the solution. Where keys were rounded up, a name such as
// dict({integer, integer}, v) would say more than is known, and goes.
func (s *solver) result(b *binding, t *types.Type) *types.Type {
	c, exact := s.context, true
	eachKeyType(func(keys *types.Type) {
		_, _, whole := c.KeyDomains(b.apply(keys).Static())
		exact = exact && whole
	}, []*types.Type{t})
	if !exact {
		b = c.bind(s.variables, s.values, nil)
		b.unnamed = true
	}
	return b.apply(t)
}
