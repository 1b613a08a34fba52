// Package keys treats map keys and struct fields as symbols: it finds where one
// is defined, where it is used, and how to rename it.
package keys

import (
	"slices"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Spelling is one place where a key is written.
type Spelling struct {
	query.Place
	Key types.Key
	// Name is the key's text alone: no colon, no quotes, one word of a ~w.
	Name report.Location
}

// At returns the key at a place; the offset picks the word of a ~w. An atom
// that is not known to be a key is none.
func At(q *query.Query, place query.Place, offset int) (Spelling, bool) {
	spelling, ok := literalAt(place, offset)
	if !ok {
		return Spelling{}, false
	}
	if _, inMap := place.Entry(); inMap || len(structOwners(q, spelling)) > 0 || typeOperand(place).Kind() != syntax.Missing {
		return spelling, true
	}
	trace := q.Trace(place.Statement.Function)
	isKey := len(q.KeyUses(spelling.Place, spelling.Key)) > 0 || len(linked(trace, spelling)) > 0 || place.Parent().Node.Kind() == syntax.Field
	return spelling, isKey
}

func literalAt(place query.Place, offset int) (Spelling, bool) {
	if parent := place.Parent(); parent.Node.Kind() == syntax.Sigil {
		for _, word := range words(parent) {
			if word.Name.Start <= offset && offset <= word.Name.End {
				return word, true
			}
		}
		return Spelling{}, false
	}
	key, ok := place.Key()
	return Spelling{place, key, place.NameLocation()}, ok
}

// Definition returns where a key came from: a struct's field, a type's field, or
// the expression that put it in the map.
func Definition(q *query.Query, key Spelling) []report.Location {
	found := introductions(q, key)
	if len(found) == 0 && q.Thorough() {
		// A late answer is better than none, and the wait comes only once.
		found = introductions(q, key)
	}
	if len(found) == 0 {
		found = openStructs(q, key)
	}
	return query.Sorted(found)
}

func introductions(q *query.Query, key Spelling) (found []report.Location) {
	for _, origin := range origins(q, key) {
		if place, ok := q.Locate(origin); ok {
			found = append(found, spellingOf(place, origin.Name).Name)
		}
	}
	return found
}

// openStructs returns the definitions of the structs that may have the key among
// the fields that cannot be seen.
func openStructs(q *query.Query, key Spelling) (found []report.Location) {
	for _, record := range q.Records(Describe(q, key).Receiver) {
		module, _ := record.Struct()
		if definition := q.View(key.File()).Struct(module); module != 0 && definition != nil && definition.Open {
			if place, ok := q.ShapePlace(key.File(), record); ok {
				found = append(found, place.NameLocation())
			}
		}
	}
	return found
}

func origins(q *query.Query, key Spelling) []types.Origin {
	var all []types.Origin
	for _, module := range structOwners(q, key) {
		all = append(all, FieldOrigins(q, key.Place, module, key.Key)...)
	}
	if len(all) > 0 {
		return all
	}
	if key.InType() {
		if selected := selectedOrigins(q, key); len(selected) > 0 {
			return selected
		}
		return []types.Origin{key.Statement.Origin(key.Node)}
	}
	uses := q.KeyUses(key.Place, key.Key)
	if !slices.ContainsFunc(uses, func(use infer.KeyUse) bool { return use.Receiver != nil }) {
		if declared := linkedDefinitions(q, key); len(declared) > 0 {
			return declared
		}
	}
	for _, use := range uses {
		all = append(all, useOrigins(q, key, use)...)
	}
	return all
}

// useOrigins follows the value, except that a struct's field is always defined
// by its struct, whatever was merged into it.
func useOrigins(q *query.Query, key Spelling, use infer.KeyUse) []types.Origin {
	var all []types.Origin
	modules, onlyStructs := q.Structs(use.Receiver)
	for _, module := range modules {
		all = append(all, FieldOrigins(q, key.Place, module, use.Key)...)
	}
	if onlyStructs && len(all) > 0 {
		return all
	}
	for _, origin := range use.Origins.All() {
		if !q.OnlyAsks(origin) {
			all = append(all, origin)
		}
	}
	return all
}

// linkedDefinitions serves a literal: the declared field that it fills, or, if
// it is passed to a helper as a key, the field that it names.
func linkedDefinitions(q *query.Query, key Spelling) []types.Origin {
	trace := q.Trace(key.Statement.Function)
	introduces := len(trace.Uses(key.Node)) > 0
	return slices.DeleteFunc(linked(trace, key), func(origin types.Origin) bool {
		place, ok := q.Locate(origin)
		return !ok || introduces && !place.InType() && !isDeclaration(place) || q.OnlyAsks(origin)
	})
}

// isDeclaration reports whether a place is in a call that declares a key of a function's argument.
func isDeclaration(place query.Place) bool {
	root := place.Statement.Tree.Root()
	return root.Kind() == syntax.Call && library.Candidate(root.Name()).Supplies != nil
}

// linked returns the origins that a trace ties to a spelling.
func linked(trace *query.Trace, key Spelling) []types.Origin {
	var others []types.Origin
	own := key.Statement.Origin(key.Node)
	for _, link := range trace.Links {
		if slices.Contains(link.A.All(), own) {
			others = append(others, link.B.Named(own.Name).All()...)
		} else if slices.Contains(link.B.All(), own) {
			others = append(others, link.A.Named(own.Name).All()...)
		}
	}
	for _, use := range trace.Keys {
		if use.Node != key.Node && use.Node.Name() != own.Name && use.Key == key.Key && slices.Contains(use.Origins.All(), own) {
			others = append(others, own) // a computed key that has this literal's value
		}
	}
	return others
}

// FieldOrigins returns where a struct defines a field.
func FieldOrigins(q *query.Query, from query.Place, module names.Name, key types.Key) []types.Origin {
	definition := q.View(from.File()).Struct(module)
	if definition == nil || definition.Frame.Record() == nil {
		return nil
	}
	if field, named := definition.Frame.Record().Field(key); named {
		return field.Origins.All()
	}
	return nil
}

// DefinitionOf returns the place of an origin's name.
func DefinitionOf(q *query.Query, origin types.Origin) (Spelling, bool) {
	place, ok := q.Locate(origin)
	if !ok {
		return Spelling{}, false
	}
	return spellingOf(place, origin.Name), true
}
