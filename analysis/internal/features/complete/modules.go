package complete

import (
	"cmp"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/manual"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
)

// modules returns the next word of each module's name that goes on from what
// stands before the cursor. With all unset, it has only the modules of .exm files.
func (c *cursor) modules(scope *declare.Scope, all bool) (items []Item) {
	prefix, qualifier := "", cmp.Or(c.qualifier(), c.groupQualifier())
	if qualifier != "" {
		prefix = c.q.ModuleNamed(c.file, scope, qualifier).Alias() + "."
	}
	if word := c.text[c.start:c.offset]; word != "" && !startsAlias(word) || word == "" && qualifier == "" && !all || c.mark < c.start {
		return nil
	}
	known := c.knownModules(prefix, all)
	offered := map[string]bool{}
	offer := func(word string, module *declare.Module, detail string) {
		if item := c.item(Module, word); !offered[word] && startsAlias(word) {
			if item.Type = detail; module != nil {
				item.Doc = query.FirstParagraph(query.ModuleDoc(module).Text)
			} else if all {
				item.Doc = query.FirstParagraph(manual.Installed()[names.Module(cmp.Or(detail, prefix+word))].Doc)
			}
			items, offered[word] = append(items, item), true
		}
	}
	if view := c.q.View(c.file); qualifier == "" {
		for word, name := range view.Aliases(scope) {
			if module := view.Module(name); all || query.InDialect(module) {
				offer(word.String(), module, name.Alias())
			}
		}
	}
	for alias := range known {
		word, _, _ := strings.Cut(alias[len(prefix):], ".")
		offer(word, known[prefix+word], "")
	}
	return items
}

// groupQualifier returns the alias before the brace in `alias Shop.{Item, `, or "".
func (c *cursor) groupQualifier() string {
	if brace := c.inside(); brace.Closer == "}" && strings.HasSuffix(c.text[:brace.Offset], ".") {
		return aliasEndingAt(c.text, brace.Offset-1)
	}
	return ""
}

func startsAlias(word string) bool { return word != "" && 'A' <= word[0] && word[0] <= 'Z' }

// knownModules returns the aliases that start with a prefix, each with its module
// if that is at hand: parsing every dependency would hold the list up.
func (c *cursor) knownModules(prefix string, all bool) map[string]*declare.Module {
	known := map[string]*declare.Module{}
	add := func(alias string, module *declare.Module) {
		if strings.HasPrefix(alias, prefix) {
			known[alias] = module
		}
	}
	files := c.q.Files()
	if all {
		for name := range prelude.Names() {
			add(name.Alias(), nil)
		}
		for name := range manual.Installed() {
			add(name.Alias(), nil)
		}
		for _, alias := range c.dependencies() {
			add(alias, nil)
		}
		// A dependency's nested modules are known once their file is parsed.
		if outer := c.q.View(c.file).Module(names.Module(strings.TrimSuffix(prefix, "."))); outer != nil {
			files = append(files, outer.File)
		}
	}
	for _, file := range files {
		for _, module := range file.Modules[1:] {
			if !module.Anonymous && module.Protocol.Statement == nil && (all || query.InDialect(module)) {
				add(module.Name.Alias(), module)
			}
		}
	}
	return known
}
