// Package typedectoschema models TypedEctoSchema, whose macros declare what Ecto's do, and the type t.
package typedectoschema

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/ecto"
)

func init() {
	table, embedded := *ecto.Table, *ecto.Embedded
	table.Typed, embedded.Typed = true, true
	library.Register(library.Model{Modules: []library.Module{{
		Name:         "TypedEctoSchema",
		Declarations: map[string]library.Declaration{"typed_schema": {Struct: &table}, "typed_embedded_schema": {Struct: &embedded}},
		Use:          library.Use{Imports: "TypedEctoSchema Ecto.Schema", Inert: true},
	}}})
}
