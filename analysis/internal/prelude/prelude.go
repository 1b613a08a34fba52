// Package prelude holds the types, structs and signatures of the standard
// library and of the models, written in the dialect. A module is parsed when it is first needed.
package prelude

import (
	"embed"
	"io/fs"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

//go:embed *.exm
var sources embed.FS

// pathPrefix starts the path of each module's outline. No real path has a NUL.
const pathPrefix = "\x00prelude/"

type index struct {
	byModule, byPath map[names.Name]func() *declare.File
}

// modules cuts the sources at each `defmodule` that starts a line.
var modules = sync.OnceValue(func() index {
	const keyword = "\ndefmodule "
	all := index{map[names.Name]func() *declare.File{}, map[names.Name]func() *declare.File{}}
	entries, _ := fs.ReadDir(sources, ".") // reading what is embedded cannot fail
	texts := slices.Clone(library.Sources())
	for _, entry := range entries {
		text, _ := sources.ReadFile(entry.Name())
		texts = append(texts, string(text))
	}
	for _, text := range texts {
		for _, rest := range strings.Split(text, keyword)[1:] {
			alias, _, _ := strings.Cut(rest, " ")
			outline := sync.OnceValue(func() *declare.File {
				return declare.Outline(pathPrefix+alias, syntax.Parse(keyword+rest, true), true)
			})
			all.byModule[library.ModuleName(alias)], all.byPath[names.Hash(pathPrefix+alias)] = outline, outline
		}
	}
	return all
})

// Module returns a standard module, or nil.
func Module(name names.Name) *declare.Module {
	if outline := modules().byModule[name]; outline != nil {
		return outline().Modules[1]
	}
	return nil
}

// Names visits the names of the modules, in no order.
func Names() iter.Seq[names.Name] { return maps.Keys(modules().byModule) }

// File returns the outline that an origin's File names, or nil.
func File(name names.Name) *declare.File {
	if outline := modules().byPath[name]; outline != nil {
		return outline()
	}
	return nil
}

// Owns reports whether an outline, which may be nil, is the prelude's.
func Owns(file *declare.File) bool { return file != nil && strings.HasPrefix(file.Path, pathPrefix) }
