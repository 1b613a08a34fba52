// Package query is what the editor features share: places in source files,
// and the checker's view of them.
package query

import (
	"context"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// Query holds the scratch state of one request. The engine must not change
// while it is in use.
type Query struct {
	Engine *engine.Engine

	ctx     context.Context
	algebra *kinds.Context
	views   map[*declare.File]*resolve.View
	traces  map[*declare.Function]*Trace
	located map[types.Origin]Place
}

// New starts a request. Once ctx ends, answers are incomplete and Err says so.
func New(ctx context.Context, e *engine.Engine) *Query {
	return &Query{
		Engine:  e,
		ctx:     ctx,
		algebra: kinds.NewContext(),
		views:   map[*declare.File]*resolve.View{},
		traces:  map[*declare.Function]*Trace{},
		located: map[types.Origin]Place{},
	}
}

// Err returns the reason why the request was cancelled, or nil.
func (q *Query) Err() error { return q.ctx.Err() }

// Thorough makes the request wait for every writer of every slot, as a search of the project must.
// It reports whether that may change what the request has seen so far.
func (q *Query) Thorough() (renewed bool) {
	if renewed = q.Engine.Behind(); renewed {
		clear(q.traces)
	}
	_ = q.Engine.Settle(q.ctx) // Err tells of an interruption
	return renewed
}

// File returns a file's outline, or nil.
func (q *Query) File(path string) *declare.File {
	if file := q.Engine.File(path); file != nil {
		return file.Outline
	}
	return nil
}

// Files returns the project's own files, in order of path.
func (q *Query) Files() []*declare.File {
	var outlines []*declare.File
	for _, file := range q.Engine.Files() {
		if !q.Engine.IsLibrary(file.Path) {
			outlines = append(outlines, file.Outline)
		}
	}
	return outlines
}

// Editable reports whether a file is the project's own.
func (q *Query) Editable(file *declare.File) bool {
	return q.File(file.Path) == file && !q.Engine.IsLibrary(file.Path)
}

// View resolves names as a file sees them.
func (q *Query) View(file *declare.File) *resolve.View {
	file = file.Modules[0].File // a retyped statement sees what the original does
	if q.views[file] == nil {
		q.views[file] = q.Engine.View(file)
	}
	return q.views[file]
}

// Locate finds where an origin is written, which may be in the prelude.
func (q *Query) Locate(origin types.Origin) (Place, bool) {
	if place, ok := q.located[origin]; ok {
		return place, true
	}
	statement, node, ok := q.Engine.Locate(origin)
	if !ok {
		return Place{}, false
	}
	// A long literal may spell one key thousands of times, and each search reads it all.
	for namesake := range statement.Tree.All() {
		if place := (Place{statement, namesake}); namesake.Name() == origin.Name {
			if _, isKey := place.Key(); isKey {
				q.located[statement.Origin(namesake)] = place
			}
		}
	}
	return Place{statement, node}, true
}

// Signature returns a function's type, or nil, and its declaration if it has one.
func (q *Query) Signature(fn *declare.Function) (*types.Type, *resolve.Declared) {
	if declared := q.View(fn.Module.File).Declared(fn); declared != nil {
		return declared.Type, declared
	}
	return q.Inferred(fn), nil
}

// Harms reports whether an insertion that changes a function's type would bring new
// errors or warnings. The request must ask nothing else afterwards but this.
func (q *Query) Harms(fn *declare.Function, insertion Edit) bool {
	harms, err := q.Engine.Harms(q.ctx, fn, insertion.Start, insertion.Text)
	return harms || err != nil
}

// Inferred returns the type that a function's clauses give it, or nil.
func (q *Query) Inferred(fn *declare.Function) *types.Type {
	if len(fn.Clauses) == 0 || fn.Kind == declare.Macro || q.Err() != nil {
		return nil
	}
	if scheme := q.Engine.Scheme(fn); scheme != nil {
		return scheme.Type()
	}
	return nil
}
