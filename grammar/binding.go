// Package grammar is the tree-sitter grammar of the mapls dialect's annotations.
// It treats all other text as opaque code.
package grammar

// #cgo CFLAGS: -std=c11 -I${SRCDIR}/src
// #include "src/parser.c"
// #include "src/scanner.c"
import "C"

import (
	"embed"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"
)

// Naming the C sources here makes Go's build cache notice when they change.
//
//go:embed src/parser.c src/scanner.c
var _ embed.FS

// Language returns the grammar.
func Language() *sitter.Language {
	return sitter.NewLanguage(unsafe.Pointer(C.tree_sitter_exm()))
}
