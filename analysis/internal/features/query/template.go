package query

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/syntax"
)

// TemplateAt reports whether an offset is in a template, and returns the Elixir around it unless it is in the markup.
func TemplateAt(file *declare.File, offset int) (code syntax.Span, inCode, inTemplate bool) {
	statement := StatementBefore(file, offset+1)
	if statement == nil {
		return code, false, false
	}
	var innermost syntax.Node
	for n := range statement.Tree.All() {
		within := offset - statement.Start
		if n.IsTemplate() && n.At(0).Start() <= within && within <= n.End() && n.Start() >= innermost.Start() {
			innermost = n
		}
	}
	if !innermost.IsTemplate() {
		return code, false, false
	}
	code, inCode = file.Syntax.TemplateCodeAt(innermost, statement.Start, offset)
	return code, inCode, true
}
