package project

import (
	"strings"
)

// PublicModules returns the aliases of the dependencies' outermost modules, in no
// order, but for those that hide their documentation.
func (l *Library) PublicModules() (aliases []string) {
	if l.index == nil {
		l.buildIndex()
	}
	for _, file := range l.files {
		aliases = append(aliases, file.public...)
	}
	return aliases
}

// publicAliases takes only the definitions that start a line, and so no example in a doc.
func publicAliases(text string) (aliases []string) {
	undocumented := false
	for line := range strings.Lines(text) {
		if alias := definedAlias(line); alias != "" {
			aliases, undocumented = append(aliases, strings.Clone(alias)), true
		} else if doc, ok := strings.CutPrefix(line, "  @moduledoc "); ok && undocumented {
			if undocumented = false; strings.HasPrefix(doc, "false") {
				aliases = aliases[:len(aliases)-1]
			}
		}
	}
	return aliases
}
