// Package waffle models the schemas of Waffle and of Arc, its forerunner, which add no field.
package waffle

import (
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/ecto"
)

func init() {
	var modules []library.Module
	for name := range strings.FieldsSeq("Waffle.Ecto.Schema Arc.Ecto.Schema") {
		modules = append(modules, library.Module{
			Name: name, Rules: library.Rules{"cast_attachments": ecto.Cast}, Use: library.Use{Imports: name, Inert: true},
		})
	}
	library.Register(library.Model{Modules: modules})
}
