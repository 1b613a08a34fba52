package infer

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// In strict code, a key in a variable is present once it was tested or put.

func (c *checker) noteKey(m, key value, present bool) {
	if present {
		c.note(hasKey, m, key)
	} else {
		c.note(lacksKey, m, key)
	}
}

var (
	// keyWriters leave a map with the key that is their second argument, and with all that it had.
	keyWriters = names.Words("put put_new put_new_lazy update update! replace! extend modify")
	nameMerge  = names.Of("merge")
	nameKeys   = names.Of("keys")
)

// keysAt returns the keys in variables that the map at n certainly has.
func (c *checker) keysAt(n syntax.Node) (keys []value) {
	switch args := n.Arguments(); n.Kind() {
	case syntax.Block:
		if n.Len() == 1 {
			return c.keysAt(n.At(0))
		}
	case syntax.MapUpdate:
		return c.keysAt(n.At(0))
	case syntax.Map:
		for pair := range n.Children().Values() {
			keys = append(keys, c.valueAt(pair.At(0)))
		}
	case syntax.Call, syntax.RemoteCall:
		if keyWriters[n.Name()] && c.isOnMaps(n) {
			return append(c.keysAt(args.At(0)), c.valueAt(args.At(1)))
		}
		if n.Name() == nameMerge && c.isOnMaps(n) {
			return append(c.keysAt(args.At(0)), c.keysAt(args.At(1))...)
		}
	default:
		if c.facts == nil {
			return nil
		}
		for f, m := c.facts, c.valueAt(n); f != nil; f = f.outer {
			if f.relation == hasKey && f.left == m {
				keys = append(keys, f.right)
			}
		}
	}
	return keys
}

// isOnMaps reports whether a call is of a function of Map, or of a built-in.
func (c *checker) isOnMaps(n syntax.Node) bool {
	target := c.target(n)
	if target.Module == 0 && n.Kind() == syntax.Call && c.statement.File.Syntax.Dialect {
		_, builtin := rules[ruleKey{moduleDialect, n.Name(), n.Arguments().Len()}]
		return builtin
	}
	return target.Module == moduleMap
}

// hasKeyAt reports whether the map of an operation is known to have the key in a variable.
func (c *checker) hasKeyAt(at site) bool {
	if !c.Strict || at.within {
		return false
	}
	key := at.key
	if key.Kind() == syntax.Unary && key.Op() == syntax.OpPin {
		key = key.At(0)
	}
	named := c.valueAt(key)
	return named != value{} && slices.Contains(c.keysAt(at.whole), named)
}

func (c *checker) lacksKeyAt(at site) bool {
	return c.knows(lacksKey, c.valueAt(at.whole), c.valueAt(at.key))
}

// bindWithKeys is `variable = source`, which passes on the keys that source is known to have.
func (c *checker) bindWithKeys(variable, source syntax.Node, t *types.Type) {
	var keys []value
	if c.Strict {
		keys = slices.DeleteFunc(c.keysAt(source), func(key value) bool { return key == value{} })
	}
	c.bind(variable, t)
	for _, key := range keys {
		c.note(hasKey, c.valueAt(variable), key)
	}
}

// keysOf returns m if n is Map.keys(m).
func (c *checker) keysOf(n syntax.Node) value {
	if n.Kind() == syntax.RemoteCall && n.Name() == nameKeys && c.isOnMaps(n) {
		return c.valueAt(n.Arguments().At(0))
	}
	return value{}
}

// ownerOfKeys returns the map whose keys a generator binds: `key <- Map.keys(m)`, or `{key, _} <- m`.
func (c *checker) ownerOfKeys(generator syntax.Node) value {
	switch source := generator.At(1); {
	case !c.Strict:
		return value{}
	case generator.At(0).Kind() == syntax.Var:
		return c.keysOf(source)
	case generator.At(0).Kind() == syntax.Tuple && c.Subtype(c.boundAt(source), types.Lacking(types.StructKey)):
		return c.valueAt(source)
	}
	return value{}
}

func (c *checker) noteGeneratedKey(generator syntax.Node, owner value) {
	key := generator.At(0)
	if key.Kind() == syntax.Tuple {
		key = key.At(0)
	}
	if key.Kind() == syntax.Var && owner != (value{}) {
		c.note(hasKey, owner, c.valueAt(key))
	}
}
