package symbols

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

type namedType struct {
	q        *query.Query
	declared *declare.Type
}

// TypeAt returns the declaration of the type whose name is at a place, or nil.
func TypeAt(q *query.Query, place query.Place) *declare.Type {
	if declared := declaredBy(place.Statement); declared != nil && declared.Head == place.Node {
		return declared
	}
	reference, ok := TypeReference(place)
	if !ok {
		return nil
	}
	_, origin, ok := q.View(place.File()).TypeAt(place.Statement, reference)
	if !ok {
		return nil
	}
	if at, located := q.Locate(origin); located {
		return declaredBy(at.Statement)
	}
	return nil
}

// TypeReference returns the whole reference, arguments included, whose name is at a place.
func TypeReference(place query.Place) (syntax.Node, bool) {
	if place.Node.Kind() == syntax.Var {
		return place.Node, !IsTypeVariable(place)
	}
	parent := place.Parent().Node
	return parent, place.Node.Has(syntax.Member) && (parent.Kind() == syntax.Call || parent.Kind() == syntax.RemoteCall)
}

func declaredBy(statement *declare.Statement) *declare.Type {
	all := statement.Scope.Module.Types
	if i := slices.IndexFunc(all, func(t *declare.Type) bool { return t.Statement == statement }); i >= 0 {
		return all[i]
	}
	return nil
}

func (t namedType) Definition() []query.Place {
	return []query.Place{{Statement: t.declared.Statement, Node: t.declared.Head}}
}

func (t namedType) uses(files []*declare.File) (certain []query.Reference, doubtful []query.Place) {
	for _, file := range files {
		for _, place := range named(file, t.declared.Name) {
			if place.InType() && FunctionAt(t.q, place) == nil && TypeAt(t.q, place) == t.declared {
				declares := place.Node == t.declared.Head
				certain = append(certain, query.Reference{Location: place.NameLocation(), Declares: declares, Writes: declares})
			}
		}
	}
	return certain, nil
}

func (t namedType) accepts(name names.Name, uses []query.Reference) error {
	for _, use := range uses {
		place, ok := query.At(t.q.File(use.Path), use.Start)
		if !ok || place.Parent().Node.Kind() == syntax.RemoteCall {
			continue
		}
		inScope := t.q.View(place.File()).TypeNames(place.Statement.Scope)
		if slices.Contains(inScope, name.String()) || len(typeVariable{place}.named(name)) > 0 {
			return fmt.Errorf("%s is already a type", name)
		}
	}
	return nil
}
