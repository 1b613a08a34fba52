package project

import (
	"strings"

	"mapls/analysis/internal/syntax"
)

// isTemplate recognises the EEx templates of Mix generators, which are named
// like source files. A tag inside a string, a sigil or a comment proves
// nothing: ordinary code has those, and its syntax errors must still show.
func isTemplate(file *syntax.File) bool {
	if file.Dialect || file.Markup != "" || len(file.Problems) == 0 || !strings.Contains(file.Text, "<%") {
		return false
	}
	if (strings.Count(file.Text, `"""`)+strings.Count(file.Text, `'''`))%2 != 0 {
		return false // a half-typed heredoc hides what is code
	}
	inHeredoc := false
	for line := range strings.Lines(file.Text) {
		before, after, hasTag := strings.Cut(line, "<%")
		if hasTag && !inHeredoc && strings.Contains(after, "%>") && endsInCode(before) {
			return true
		}
		if (strings.Count(line, `"""`)+strings.Count(line, `'''`))%2 != 0 {
			inHeredoc = !inHeredoc
		}
	}
	return false
}

func endsInCode(lineStart string) bool {
	quotes := strings.Count(lineStart, `"`) - strings.Count(lineStart, `\"`)
	return quotes%2 == 0 && !strings.ContainsAny(lineStart, "#~'")
}
