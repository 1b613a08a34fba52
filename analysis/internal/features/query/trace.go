package query

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/syntax"
)

// Trace is the checker's trace of one function, indexed by node.
type Trace struct {
	infer.Trace
	keys map[syntax.Node][]infer.KeyUse
}

// Trace returns what the checker saw in a function. It is never nil.
func (q *Query) Trace(fn *declare.Function) *Trace {
	if fn == nil || len(fn.Clauses) == 0 {
		return &Trace{}
	}
	if q.traces[fn] == nil {
		q.traces[fn] = q.trace(fn)
	}
	return q.traces[fn]
}

func (q *Query) trace(fn *declare.Function) *Trace {
	if q.Err() != nil {
		return &Trace{}
	}
	found := q.Engine.Trace(q.ctx, fn)
	if found == nil {
		return &Trace{}
	}
	trace := &Trace{Trace: *found, keys: make(map[syntax.Node][]infer.KeyUse, len(found.Keys))}
	for _, use := range found.Keys {
		trace.keys[use.Node] = append(trace.keys[use.Node], use)
	}
	return trace
}

// Retype returns the node at an offset as it would be if a statement had
// another text. The place can be traced, and the engine stays as it is.
func (q *Query) Retype(statement *declare.Statement, text string, offset int) (Place, bool) {
	// The parser mends broken code by its layout, so the first line keeps its margin.
	margin := ""
	if statement.File.Template() == nil {
		margin = Indentation(statement.File.Syntax.Text, statement.Start)
	}
	for _, item := range statement.File.Reparse(margin + text).Items {
		item.Start, item.End = item.Start-len(margin), item.End-len(margin)
		if within := offset - statement.Start; item.Start <= within && within < item.End {
			if retyped := statement.Retyped(text, item); retyped != nil {
				return smallestAt(retyped, offset)
			}
		}
	}
	return Place{}, false
}

// Uses returns each use of a key literal: a node may be checked more than once.
func (t *Trace) Uses(key syntax.Node) []infer.KeyUse { return t.keys[key] }

// Callee returns the function that a call or a capture reaches, or nil.
func (t *Trace) Callee(call syntax.Node) *declare.Function {
	for _, use := range t.Calls {
		if use.Node == call {
			return use.Target.Function
		}
	}
	return nil
}
