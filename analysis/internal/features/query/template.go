package query

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/syntax"
)

// TemplateAt reports whether an offset is in a template, and what that has there.
func TemplateAt(file *declare.File, offset int) (spot syntax.Spot, inTemplate bool) {
	statement := StatementBefore(file, offset+1)
	if statement == nil {
		return spot, false
	}
	var innermost syntax.Node
	for n := range statement.Tree.All() {
		within := offset - statement.Start
		if n.IsTemplate() && n.At(0).Start() <= within && within <= n.End() && n.Start() >= innermost.Start() {
			innermost = n
		}
	}
	if !innermost.IsTemplate() {
		return spot, false
	}
	return file.Syntax.SpotAt(innermost, statement.Start, offset), true
}
