// Package ectoenum models EctoEnum, whose macro defines a type in a module of its own and leaves the schema beside it whole.
package ectoenum

import "mapls/analysis/internal/library"

func init() {
	library.Register(library.Model{Modules: []library.Module{{
		Name:         "EctoEnum",
		Declarations: map[string]library.Declaration{"defenum": {Inert: true}},
	}}})
}
