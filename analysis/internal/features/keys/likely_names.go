package keys

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The values that are named after the struct under rename.

// isNamed reports whether one of the words names the struct, and better than any other with the key.
func (e *evidence) isNamed(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		fit := e.own.fit(word)
		return fit > 0 && !slices.ContainsFunc(e.rivals, func(rival *candidate) bool { return rival.fit(word) >= fit })
	})
}

// holderName returns `user` for `user` and for `post.user`, and else 0.
func holderName(n syntax.Node) names.Name {
	switch n.Kind() {
	case syntax.Var:
		return n.Name()
	case syntax.Field:
		return n.At(1).Name()
	default:
		return 0
	}
}

// holderOf returns what the map of a read or a pattern is called, or 0: user in `user.name`, `Map.get(user, :name)`,
// `%{name: name} = user` and `%{user: %{name: name}}`, and users in `Enum.map(users, & &1.name)`.
func holderOf(key query.Place) names.Name {
	switch parent := key.Parent(); {
	case isRead(key) && parent.Node.At(0).Kind() == syntax.CaptureArg:
		return collectionOf(parent)
	case isRead(key):
		return holderName(parent.Node.At(0))
	case parent.Node.Kind() == syntax.RemoteCall && parent.Node.At(0).Name() == mapModule:
		return holderName(parent.Node.Arguments().At(0))
	}
	literal, keys := literalOf(key)
	switch around := literal.Parent().Node; {
	case keys == nil:
		return 0
	case literal.Node.Kind() == syntax.MapUpdate:
		return holderName(literal.Node.At(0))
	case around.IsOp(syntax.OpMatch):
		return cmp.Or(holderName(around.At(0)), holderName(around.At(1)))
	case around.Kind() == syntax.Pair && around.At(0).Kind() == syntax.Atom:
		return around.At(0).Name()
	}
	return 0
}

var (
	mapModule  = names.Of("Map")
	enumModule = names.Of("Enum")
)

// collectionOf returns the name of what Enum gives to the capture of one argument around a place, or 0.
func collectionOf(inside query.Place) names.Name {
	path := append(inside.Ancestors(), syntax.Node{})
	at := slices.IndexFunc(path, func(n syntax.Node) bool { return n.Kind() == syntax.Capture })
	if at < 0 || path[at+1].Kind() != syntax.RemoteCall || path[at+1].At(0).Name() != enumModule || strings.Contains(inside.To(path[at]).Text(), "&2") {
		return 0
	}
	return holderName(path[at+1].Arguments().At(0))
}

func (e *evidence) isNamedAfterIt(v *vertex) bool {
	holder := holderOf(v.Place)
	if _, keys := literalOf(v.Place); holder == 0 || slices.Contains(e.misleading, holder) || !e.isNamed(holder.String()) || !e.own.hasAll(keys) {
		return false
	}
	return !v.Statement.Tree.Root().Contains(func(n syntax.Node) bool {
		return n.Kind() == syntax.Field && holderName(n.At(0)) == holder && !query.Has(e.own.fields, types.AtomKey(n.At(1).Name()))
	})
}
