// Package ecto models Ecto, from version 3.5 on: schemas, queries and repositories.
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
				Declarations: map[string]library.Declaration{"schema": {Struct: tableSchema}, "embedded_schema": {Struct: embeddedSchema}},
				Use:          library.Use{Imports: "Ecto.Schema", Inert: true},
			},
			{
				Name:         "TypedEctoSchema",
				Declarations: map[string]library.Declaration{"typed_schema": {Struct: tableSchema}, "typed_embedded_schema": {Struct: embeddedSchema}},
				Use:          library.Use{Imports: "TypedEctoSchema Ecto.Schema"},
			},
			{Name: "Ecto.Query", Macros: "dynamic", Rules: library.Rules{"from " + filterWords + " " + shaperWords: {Macro: query}}},
			{Name: "Ecto.Repo", Use: library.Use{Rules: repository}},
			{Name: "Ecto.Association.NotLoaded", Placeholder: true},
			{
				Name:      "Ecto",
				Functions: "assoc build_assoc assoc_loaded? get_meta put_meta primary_key primary_key!",
			},
			{
				Name: "Ecto.Changeset",
				Functions: `cast change cast_assoc cast_embed put_assoc put_embed put_change force_change delete_change
		update_change get_change fetch_change fetch_change! get_field fetch_field fetch_field! get_assoc get_embed
		changed? add_error apply_changes apply_action apply_action! merge traverse_errors prepare_changes
		optimistic_lock validate_required validate_length validate_format validate_inclusion validate_exclusion
		validate_subset validate_number validate_change validate_confirmation validate_acceptance
		unsafe_validate_unique unique_constraint foreign_key_constraint assoc_constraint no_assoc_constraint
		check_constraint exclusion_constraint`,
			},
			{Name: "Ecto.Migration", Use: inert},
			{Name: "Ecto.ParameterizedType", Use: inert},
			{Name: "Ecto.Type", Use: inert},
		},
	})
}
