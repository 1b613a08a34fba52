package syntax

import (
	"fmt"
	"sync"
)

// MaxFileSize is the size in bytes of the largest file that is parsed.
const MaxFileSize = 16 << 20

// Parse parses a whole file. It is safe to call from many goroutines.
//
// A lexer cuts the file into pieces of about one definition each (outline.go).
// Each piece is parsed by tree-sitter, repaired if need be (piece.go), and
// lowered (lower.go). A Document does the same, but remembers the pieces.
func Parse(text string, dialect bool) *File { return ParseAs(text, Language{Dialect: dialect}) }

// ParseAs is Parse for any language.
func ParseAs(text string, language Language) *File { return parse(text, language, nil, false) }

func parse(text string, language Language, memory *memory, skims bool) *File {
	file := &File{Text: text, Language: language}
	if len(text) > MaxFileSize {
		message := fmt.Sprintf("the file is larger than %d MB and is not checked", MaxFileSize>>20)
		result := givenUp(text, Problem{Message: message, Limit: true}, 0)
		file.Items, file.Problems = result.items, result.problems
		return file
	}
	p := acquire(language, memory)
	if language.Markup != "" {
		p.parseTemplate(file)
	} else {
		p.parseFile(file, skims)
	}
	p.release() // not deferred: a parser that panicked is not fit for reuse
	return file
}

// parser holds what one parse at a time needs, so that the next can reuse it.
type parser struct {
	builder
	elixir, annotations *reader
	fileScan, pieceScan balancer
	speller             speller

	// strictly says that only a verdict is wanted, so that no mistake is worth a guess.
	strictly bool
	dialect  bool
	edition  Edition
	memory   *memory // nil unless a Document is being parsed
}

var parsers = sync.Pool{New: func() any {
	return &parser{
		elixir:    newReader(elixirLanguage()),
		fileScan:  balancer{lexer: &lexer{}},
		pieceScan: balancer{lexer: &lexer{}},
	}
}}

func acquire(language Language, memory *memory) *parser {
	p, _ := parsers.Get().(*parser)
	p.dialect, p.edition, p.memory = language.Dialect, language.Edition, memory
	return p
}

func (p *parser) release() {
	p.memory, p.fileScan.text, p.pieceScan.text, p.speller.text = nil, "", "", ""
	parsers.Put(p)
}
