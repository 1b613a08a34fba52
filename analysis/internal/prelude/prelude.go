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

//go:embed *.exm variants/*.exm
var sources embed.FS

// pathPrefix starts the path of each module's outline. No real path has a NUL.
const pathPrefix = "\x00prelude/"

type index struct {
	byModule, byPath, variants map[names.Name]func() *declare.File
}

var modules = sync.OnceValue(func() index {
	all := index{map[names.Name]func() *declare.File{}, map[names.Name]func() *declare.File{}, map[names.Name]func() *declare.File{}}
	all.add(all.byModule, slices.Concat(library.Sources(), embedded("*.exm")))
	all.add(all.variants, embedded("variants/*.exm"))
	return all
})

func embedded(pattern string) (texts []string) {
	paths, _ := fs.Glob(sources, pattern) // reading what is embedded cannot fail
	for _, path := range paths {
		text, _ := sources.ReadFile(path)
		texts = append(texts, string(text))
	}
	return texts
}

// add cuts the sources at each `defmodule` that starts a line.
func (all index) add(byName map[names.Name]func() *declare.File, texts []string) {
	const keyword = "\ndefmodule "
	for _, text := range texts {
		for _, rest := range strings.Split(text, keyword)[1:] {
			alias, _, _ := strings.Cut(rest, " ")
			outline := sync.OnceValue(func() *declare.File {
				return declare.Outline(pathPrefix+alias, syntax.Parse(keyword+rest, true), true)
			})
			byName[library.ModuleName(alias)], all.byPath[names.Hash(pathPrefix+alias)] = outline, outline
		}
	}
}

// The namespaces of variants: signatures that replace a standard function's in some calls.
var (
	// Strict has those that strict code needs, and that would be too rigid for gradual code.
	Strict = names.Module("Strict")
	// NonEmpty has those for a first argument that is not empty.
	NonEmpty = names.Module("NonEmpty")
)

// Variant returns the twin of a standard function in a namespace, or nil.
func Variant(namespace names.Name, fn *declare.Function) *declare.Function {
	if outline := modules().variants[declare.Nest(namespace, fn.Module.Name)]; outline != nil {
		return outline().Modules[1].Function(fn.Name, fn.Arity)
	}
	return nil
}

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

// Mentions reports whether the standard library, or a model's source, has a word as a key.
func Mentions(word names.Name) bool {
	_, found := slices.BinarySearch(keys(), word)
	return found
}

var keys = sync.OnceValue(func() []names.Name {
	return names.Keys(strings.Join(append(embedded("*.exm"), library.Sources()...), "\n"))
})
