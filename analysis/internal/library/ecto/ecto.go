// Package ecto models Ecto, from version 3.5 on: schemas, changesets, queries, repositories and Multi.
package ecto

import (
	_ "embed" // for the types

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
)

//go:embed ecto.exm
var source string

var (
	moduleQuery     = names.Module("Ecto.Query")
	moduleChangeset = names.Module("Ecto.Changeset")
	moduleMulti     = names.Module("Ecto.Multi")
	moduleMetadata  = names.Module("Ecto.Schema.Metadata")
	moduleNotLoaded = names.Module("Ecto.Association.NotLoaded")
)

func init() {
	inert := library.Use{Inert: true}
	library.Register(library.Model{
		Source:     source,
		Namespaces: "Ecto Decimal",
		Modules: []library.Module{
			{
				Name:         "Ecto.Schema",
				Declarations: map[string]library.Declaration{"schema": {Struct: Table}, "embedded_schema": {Struct: Embedded}},
				Use:          library.Use{Imports: "Ecto.Schema", Inert: true},
			},
			{Name: "Ecto.Query", Macros: "dynamic", Functions: "subquery has_named_binding? put_query_prefix", Rules: queryRules, Carrier: true},
			{Name: "Ecto.Changeset", Functions: "traverse_errors constraints validations", Rules: changesetRules, Carrier: true},
			{Name: "Ecto.Multi", Functions: "to_list", Rules: multiRules, Carrier: true},
			{Name: "Ecto.Repo", Use: library.Use{Rules: repository}},
			{Name: "Ecto.Association.NotLoaded", Placeholder: true},
			{
				Name:      "Ecto",
				Functions: "assoc_loaded? get_meta put_meta primary_key primary_key!",
				Rules:     library.Rules{"assoc": {Function: assoc}, "build_assoc": {Function: buildAssoc}},
			},
			{Name: "Ecto.Migration", Use: library.Use{Inert: true, Frozen: true, Stores: migratedColumns}},
			{Name: "Ecto.ParameterizedType", Use: inert},
			{Name: "Ecto.Type", Use: inert},
		},
	})
}
