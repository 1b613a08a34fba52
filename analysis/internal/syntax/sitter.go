package syntax

// #cgo CFLAGS: -O2
// #include <time.h>
// #include "flatten.h"
//
// static int64_t mapls_thread_nanoseconds(void) {
//   struct timespec now;
//   clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
//   return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
// }
import "C"

import (
	"context"
	"runtime"
	"strings"
	"time"
	"unicode/utf8"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"
)

const (
	// parseBudget is a last defence against input on which tree-sitter's own error
	// recovery takes more than linear time. It counts processor time, so that
	// a busy or sleeping machine does not change the result.
	parseBudget = 3 * time.Second
	// parseSlice is how long tree-sitter runs before the budget is looked at.
	parseSlice = 200 * time.Millisecond
)

// class is what a grammar symbol means to the lowering.
type class uint32

const (
	rawError  class = C.MAPLS_ERROR
	rawAbsent class = C.MAPLS_ABSENT // a token that tree-sitter made up
	leaf      class = C.MAPLS_LEAF   // in a table of classes: drop the children
)

// rawNode is a tree-sitter node in a preorder list. Its first child follows it.
type rawNode struct {
	start, end uint32
	next       int32 // the index after its last descendant
	class      class
}

// language is a grammar with the class of each of its symbols.
type language struct {
	grammar *sitter.Language
	classes []uint8
}

func newLanguage(grammar *sitter.Language, named, tokens map[string]class) *language {
	classes := make([]uint8, grammar.SymbolCount())
	for i := range classes {
		symbol, table := sitter.Symbol(i), tokens
		if grammar.SymbolType(symbol) == sitter.SymbolTypeRegular {
			table = named
		}
		classes[i] = uint8(table[grammar.SymbolName(symbol)])
	}
	return &language{grammar, classes}
}

// reader parses text of one language into a flat list of nodes.
type reader struct {
	language *language
	parser   *sitter.Parser
	budget   time.Duration
	buffer   []rawNode
	faulty   C.uint8_t
}

func newReader(language *language) *reader {
	parser := sitter.NewParser()
	parser.SetLanguage(language.grammar)
	parser.SetOperationLimit(int(parseSlice.Microseconds()))
	return &reader{language: language, parser: parser, budget: parseBudget, buffer: make([]rawNode, 1024)}
}

// parse returns nil if time ran out. The caller closes the tree.
func (r *reader) parse(text string, old *sitter.Tree) *sitter.Tree {
	if tree := r.advance(text, old); tree != nil {
		return tree
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	for start := threadTime(); threadTime()-start < r.budget; {
		if tree := r.advance(text, old); tree != nil {
			return tree
		}
	}
	r.parser.Reset()
	return nil
}

// advance starts or resumes a parse, and returns nil if one slice was too short.
func (r *reader) advance(text string, old *sitter.Tree) *sitter.Tree {
	// A context that can be cancelled would poison the parser's later runs.
	tree, _ := r.parser.ParseCtx(context.Background(), old, unsafe.Slice(unsafe.StringData(text), len(text)))
	return tree
}

func threadTime() time.Duration { return time.Duration(C.mapls_thread_nanoseconds()) }

// flatten lists a tree's nodes in one cgo call, and reports whether the tree is
// free of errors. The list lasts until the next call.
func (r *reader) flatten(tree *sitter.Tree) (nodes []rawNode, clean bool) {
	defer runtime.KeepAlive(tree)
	// The binding keeps the C tree in the first word of BaseTree.
	pointer := *(*unsafe.Pointer)(unsafe.Pointer(tree.BaseTree))
	classes := (*C.uint8_t)(&r.language.classes[0])
	for {
		out := (*C.MaplsNode)(unsafe.Pointer(&r.buffer[0]))
		if count := C.mapls_flatten(pointer, classes, out, C.uint32_t(len(r.buffer)), &r.faulty); count > 0 {
			return r.buffer[:count], r.faulty == 0
		}
		r.buffer = make([]rawNode, 4*len(r.buffer))
	}
}

// read parses and flattens text. It returns no nodes if time ran out.
func (r *reader) read(text string) (nodes []rawNode, clean bool) {
	tree := r.parse(text, nil)
	if tree == nil {
		return nil, false
	}
	defer closeTree(tree)
	return r.flatten(tree)
}

// kept is the last tree that a Document had from one grammar, with its text.
type kept struct {
	tree *sitter.Tree
	text string
}

func (k *kept) close() {
	if k.tree != nil {
		closeTree(k.tree)
	}
	*k = kept{}
}

// reread is read, helped by the last tree if there is a place to keep one.
func (r *reader) reread(text string, last *kept) (nodes []rawNode, clean bool) {
	helped := last != nil && last.tree != nil
	if nodes, clean = r.rereadIfClean(text, last); clean || !helped || nodes == nil {
		return nodes, clean
	}
	// How tree-sitter recovers from an error depends on what it reused.
	last.close()
	return r.read(text)
}

// rereadIfClean is reread for a caller that has no use for nodes with errors.
func (r *reader) rereadIfClean(text string, last *kept) (nodes []rawNode, clean bool) {
	if last == nil {
		return r.read(text)
	}
	old := last.tree
	if old != nil {
		old.Edit(editBetween(last.text, text))
	}
	tree := r.parse(text, old)
	last.close()
	if tree == nil {
		return nil, false
	}
	*last = kept{tree, strings.Clone(text)}
	return r.flatten(tree)
}

// editBetween returns the one edit that turns before into after. It gives no
// rows or columns: the binding garbles them, and nothing here reads them.
func editBetween(before, after string) sitter.EditInput {
	prefix := commonPrefix(before, after)
	for prefix > 0 && prefix < len(before) && !utf8.RuneStart(before[prefix]) {
		prefix--
	}
	suffix := commonSuffix(before[prefix:], after[prefix:])
	return sitter.EditInput{
		StartIndex: uint32(prefix), OldEndIndex: uint32(len(before) - suffix), NewEndIndex: uint32(len(after) - suffix),
	}
}

// closeTree frees a tree now, and spares the collector its finalizer.
func closeTree(tree *sitter.Tree) {
	runtime.SetFinalizer(tree.BaseTree, nil)
	tree.Close()
}
