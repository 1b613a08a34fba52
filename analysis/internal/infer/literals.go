package infer

import (
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// maxPositions is the length up to which a literal list keeps its elements apart.
const maxPositions = 64

var charlist = types.ListOf(types.Integer)

// keyOf returns the key that a literal spells.
func keyOf(n syntax.Node) (types.Key, bool) {
	if n.Name() == 0 {
		return 0, false
	}
	switch n.Kind() {
	case syntax.Atom:
		return types.AtomKey(n.Name()), true
	case syntax.String:
		return types.StringKey(n.Name()), true
	case syntax.Integer:
		return types.IntegerKey(n.Name()), true
	default:
		return 0, false
	}
}

func (c *checker) origins(n syntax.Node) *types.Origins {
	return types.OriginsOf(c.statement.Origin(n))
}

// spelt is expr for a value that may become a key, and so remembers its place.
func (c *checker) spelt(n syntax.Node) *types.Type {
	if key, ok := keyOf(n); ok {
		return types.Literal(key, c.origins(n))
	}
	return c.expr(n)
}

// speltEntries is spelt for a list of keys, or of entries.
func (c *checker) speltEntries(n syntax.Node) *types.Type {
	if n.Kind() != syntax.List {
		return c.spelt(n)
	}
	return c.list(n, func(element syntax.Node) *types.Type {
		if element.Kind() == syntax.Tuple && element.Len() == 2 {
			return types.TupleOf(c.spelt(element.At(0)), c.expr(element.At(1)))
		}
		return c.spelt(element)
	})
}

func (c *checker) scalar(n syntax.Node) *types.Type {
	if key, ok := keyOf(n); ok {
		return key.Type()
	}
	switch n.Kind() {
	case syntax.Alias:
		return c.module(n)
	case syntax.Integer:
		return types.Integer
	case syntax.Float:
		return types.Float
	case syntax.String:
		c.interpolations(n)
		return types.Binary
	case syntax.Charlist:
		c.each(n.Children(), c.expr)
		return charlist
	case syntax.BuiltAtom:
		c.each(n.Children(), c.expr)
		return types.Atom
	case syntax.Sigil:
		return c.sigil(n)
	case syntax.Bits:
		return c.bits(n)
	case syntax.Signature, syntax.TypeDeclaration:
		return types.Dynamic
	default:
		return c.opaque(n.Children())
	}
}

func (c *checker) interpolations(n syntax.Node) {
	for part := range n.Children().Values() {
		c.requireImplemented(part, c.expr(part), moduleStringChars)
	}
}

func (c *checker) module(n syntax.Node) *types.Type { return c.view.ModuleType(c.scope, n) }

func (c *checker) structNamed(module names.Name) *types.Type {
	if definition := c.view.Struct(module); definition != nil {
		return definition.Type
	}
	return types.DynamicOf(tagged(atom(module)))
}

func tagged(module *types.Type) *types.Type { return types.Having(types.StructKey, module) }

func (c *checker) list(n syntax.Node, element func(syntax.Node) *types.Type) *types.Type {
	elements, rest := c.each(n.Children(), element), types.EmptyList
	if n.Has(syntax.HasTail) && len(elements) > 0 {
		elements, rest = elements[:len(elements)-1], elements[len(elements)-1]
	}
	if len(elements) > maxPositions && rest == types.EmptyList {
		return types.NonEmptyListOf(c.JoinAll(elements))
	}
	return prepend(elements, rest)
}

func prepend(elements []*types.Type, rest *types.Type) *types.Type {
	for i := len(elements) - 1; i >= 0; i-- {
		rest = types.Cons(elements[i], rest)
	}
	return rest
}

var sigilStructs = map[string]names.Name{
	"r": names.Module("Regex"), "R": names.Module("Regex"), "D": names.Module("Date"), "T": names.Module("Time"),
	"N": names.Module("NaiveDateTime"), "U": names.Module("DateTime"),
}

func (c *checker) sigil(n syntax.Node) *types.Type {
	if n.IsTemplate() {
		return c.template(n)
	}
	letters := n.Name().String()
	switch letters {
	case "s", "S":
		c.expr(n.At(0))
		return types.Binary
	case "c", "C":
		c.expr(n.At(0))
		return charlist
	case "w", "W":
		c.each(n.At(0).Children(), c.expr)
		return c.words(n.At(0).Name(), n.At(1).Name().String())
	}
	if module, ok := sigilStructs[letters]; ok {
		c.expr(n.At(0))
		return c.structNamed(module)
	}
	c.each(n.At(0).Children(), c.expr)
	return types.Dynamic
}

func (c *checker) words(text names.Name, modifier string) *types.Type {
	kind, key := types.Binary, types.StringKey
	switch modifier {
	case "a":
		kind, key = types.Atom, types.AtomKey
	case "c":
		return types.ListOf(charlist)
	}
	if text == 0 {
		return types.ListOf(kind)
	}
	var words []*types.Type
	for word := range strings.FieldsSeq(text.String()) {
		words = append(words, key(names.Of(word)).Type())
	}
	if len(words) > maxPositions {
		return types.NonEmptyListOf(kind)
	}
	return prepend(words, types.EmptyList)
}

// constant returns the one value that a node is written as, or nil.
func (c *checker) constant(n syntax.Node) *types.Type {
	if key, ok := keyOf(n); ok {
		return key.Type()
	}
	var t *types.Type
	switch kind := n.Kind(); {
	case kind == syntax.List && n.Len() == 0:
		return types.EmptyList
	case kind == syntax.Map && n.Len() == 0:
		return types.EmptyMap
	case kind == syntax.Alias, kind == syntax.Var && n.Name() == nameSelf:
		t = c.module(n)
	case kind == syntax.Attribute && n.Len() == 0:
		t = c.attribute(n)
	case kind == syntax.Var && c.env.find(n.Name()) != nil:
		t = c.env.find(n.Name()).t
	default:
		return nil
	}
	if _, single := t.Singleton(); single {
		return t
	}
	return nil
}
