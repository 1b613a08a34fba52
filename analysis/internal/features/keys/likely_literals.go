package keys

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The maps and keyword lists that are likely to fill the struct under rename.

// literalOf returns the map, the pattern, the update or the keyword list that has a key at the place, and all of its keys.
func literalOf(key query.Place) (literal query.Place, keys []names.Name) {
	entry := key.Parent()
	literal = entry.Parent()
	entries := literal.Node.Children()
	switch kind := literal.Node.Kind(); {
	case entry.Node.At(0) != key.Node:
		return literal, nil
	case kind == syntax.MapUpdate:
		entries = entries.From(1)
	case kind != syntax.Map && (kind != syntax.List || !key.Node.Has(syntax.Keyword)):
		return literal, nil
	}
	for sibling := range entries.Values() {
		keys = append(keys, sibling.At(0).Name())
	}
	return literal, keys
}

// shortestTellingLiteral is how many fields of one struct a map must have to be about that struct.
const shortestTellingLiteral = 3

// fitsItAlone reports whether some keys are fields of the struct, and are not those of any other.
func (e *evidence) fitsItAlone(keys []names.Name) bool {
	return len(keys) > 0 && e.own.hasAll(keys) && !slices.ContainsFunc(e.rivals, func(rival *candidate) bool { return rival.hasAll(keys) })
}

// fillsIt reports whether a key's literal is likely to become the struct, through a changeset or a factory.
func (e *evidence) fillsIt(key query.Place) bool {
	literal, keys := literalOf(key)
	if len(keys) == 0 || literal.Node.Kind() == syntax.MapUpdate || literal.InPattern() || !e.own.hasAll(keys) {
		return false
	}
	if key.File().ForTests && !e.isOption && e.isNamed(destinationOf(literal)...) {
		return true
	}
	switch {
	case e.stored == nil || !e.fitsItAlone(keys) || e.leavesIt(literal):
		return false
	case !key.File().ForTests:
		return len(keys) >= shortestTellingLiteral && e.isMadeIn(key.Statement)
	}
	return len(keys) >= shortestTellingLiteral || len(keys) > 1 && e.rivals == nil && !e.q.Engine.Mentions(e.key.Name())
}

// isMadeIn reports whether a clause calls the struct's module, or a function of the project that is named after it.
func (e *evidence) isMadeIn(s *declare.Statement) bool {
	return s.Tree.Root().Contains(func(n syntax.Node) bool {
		if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall {
			return false
		}
		callee := e.q.Callee(query.Root(s).To(n))
		return callee != nil && callee != s.Function && e.q.Editable(callee.Module.File) &&
			(callee.Module.Name == e.class.owner.module && n.Kind() == syntax.RemoteCall || e.isNamed(n.Name().String()))
	})
}

// destinationOf returns the words that say what a literal is for: user in `insert(:user, name: "Ann")`, in
// `user_fixture(%{name: "Ann"})` and in `user: %{name: "Ann"}`.
func destinationOf(literal query.Place) (words []string) {
	switch around := literal.Parent().Node; {
	case around.Kind() == syntax.Call || around.Kind() == syntax.RemoteCall:
		if first := around.Arguments().At(0); first.Kind() == syntax.Atom {
			words = append(words, first.Name().String())
		}
		return append(words, strings.TrimSuffix(around.Name().String(), "_fixture"))
	case isEntry(around) && !isCompared(literal):
		return []string{around.At(0).Name().String()}
	}
	return nil
}

func isEntry(n syntax.Node) bool {
	return n.Kind() == syntax.Pair || n.Kind() == syntax.Tuple && n.Has(syntax.Keyword)
}

// isCompared recognises the expected value of an assertion, which is some output and no input.
func isCompared(literal query.Place) bool {
	return slices.ContainsFunc(literal.Ancestors(), func(n syntax.Node) bool { return n.IsOp(syntax.OpEqual) || n.IsOp(syntax.OpIdentical) })
}

// leavesIt recognises a literal that is made of the struct and not for it: one that copies a field by name,
// as a view does, that describes a field, as an API's schema does, or that goes straight to another project's code.
func (e *evidence) leavesIt(literal query.Place) bool {
	for entry := range literal.Node.Children().Values() {
		name, value := entry.At(0).Name(), entry.At(1)
		field, _ := e.own.fields.Field(types.AtomKey(name))
		describes := (value.Kind() == syntax.Map || value.Kind() == syntax.Struct) && !field.Type.HoldsMaps() && !field.Type.HoldsDynamic()
		if describes || value.Contains(func(n syntax.Node) bool { return e.copies(literal.To(n), name) }) {
			return true
		}
	}
	call := literal.Parent()
	if isEntry(call.Node) {
		call = call.Parent().Parent() // json: %{...}
	}
	if call.Node.Kind() == syntax.RemoteCall {
		module := e.q.View(call.File()).Module(e.q.ModuleAt(call.To(call.Node.At(0))))
		return module == nil || !e.q.Editable(module.File) && !query.IsStandard(module)
	}
	return isCompared(literal)
}

// copies recognises a read of a field of the struct, or in a test of any value that may be it.
func (e *evidence) copies(read query.Place, field names.Name) bool {
	if read.Node.Kind() != syntax.Field || read.Node.At(1).Name() != field {
		return false
	}
	v := e.byName[read.To(read.Node.At(1)).NameLocation()]
	return read.File().ForTests || e.own.fit(holderName(read.Node.At(0)).String()) > 0 || v != nil && e.class.members[v]
}

// asksForIt recognises a pattern or an update that has several of its fields, where the project builds no plain map with those.
func (e *evidence) asksForIt(key query.Place) bool {
	_, keys := literalOf(key)
	return len(keys) >= shortestTellingLiteral && e.fitsItAlone(keys) && !slices.ContainsFunc(e.plainMaps, func(built []names.Name) bool {
		return !slices.ContainsFunc(keys, func(key names.Name) bool { return !slices.Contains(built, key) })
	})
}
