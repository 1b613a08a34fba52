package project

import (
	"strings"

	"mapls/analysis/internal/names"
)

// moduleAliases guesses the modules of a text from its lines, and their nesting
// from their indentation. A name too many only costs a parse.
func moduleAliases(text string) []string {
	type enclosing struct {
		indent int
		alias  string
	}
	var aliases []string
	var stack []enclosing
	for line := range strings.Lines(text) {
		code := strings.TrimLeft(line, " \t")
		alias := definedAlias(code)
		if alias == "" {
			continue
		}
		indent := len(line) - len(code)
		for len(stack) > 0 && stack[len(stack)-1].indent >= indent {
			stack = stack[:len(stack)-1]
		}
		alias, absolute := strings.CutPrefix(alias, names.ModulePrefix)
		if len(stack) > 0 && !absolute {
			// The candidate above may be an example in a doc, or a sibling inside an `if`.
			aliases = append(aliases, alias)
			alias = strings.TrimPrefix(alias, "__MODULE__.")
			for _, outer := range stack[:len(stack)-1] {
				aliases = append(aliases, outer.alias+"."+alias)
			}
			alias = stack[len(stack)-1].alias + "." + alias
		}
		aliases = append(aliases, alias)
		if len(stack) < maxModuleNesting {
			stack = append(stack, enclosing{indent, alias})
		}
	}
	return aliases
}

const maxModuleNesting = 16

// definedAlias returns the name after a leading defmodule or defprotocol, or "".
func definedAlias(code string) string {
	rest, ok := strings.CutPrefix(code, "defmodule")
	if !ok {
		rest, ok = strings.CutPrefix(code, "defprotocol")
	}
	if !ok || rest == "" || rest[0] != ' ' && rest[0] != '(' {
		return ""
	}
	rest = strings.TrimLeft(rest, " (")
	if end := strings.IndexAny(rest, " \t,()\r\n"); end >= 0 {
		return rest[:end]
	}
	return rest
}
