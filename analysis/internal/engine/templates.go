package engine

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"mapls/analysis/internal/declare"
	model "mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
)

// A template in a file of its own is a function of the module that embeds it. It is a unit like any
// other, whose outline is made anew with that module's, since it is read in that module's scope.

// templates ties the templates to their modules.
type templates struct {
	units map[*unit]bool
	// claims holds, for a file, what its modules embed.
	claims map[*unit][]claim
	// unread holds the files whose claims may have changed.
	unread map[*unit]bool
	// functions finds a template by the name that a module gives it.
	functions map[embeddedName]*unit
	// names has those of the functions. Most calls have none of them.
	names map[names.Name]bool
	// outdated says that a claim or a template has changed since they were matched.
	outdated bool
}

type claim struct {
	model.Embedding
	module *declare.Module
	// order is its place among all claims, once they are shelved.
	order int
}

type embeddedName struct {
	file, module, function names.Name
}

func nameIn(module *declare.Module, function names.Name) embeddedName {
	return embeddedName{module.File.Name, module.Name, function}
}

// embedded returns the template that is a module's function of a name, or nil. Workers may call it.
func (t *templates) embedded(module *declare.Module, name names.Name) *declare.Function {
	if !t.names[name] {
		return nil
	}
	if u := t.functions[nameIn(module, name)]; u != nil {
		return u.Outline.Template()
	}
	return nil
}

// note takes a unit's next file, or nil at its end.
func (t *templates) note(u *unit, file *File) {
	t.outdated = t.outdated || t.units[u] || t.claims[u] != nil
	delete(t.units, u)
	delete(t.claims, u)
	delete(t.unread, u)
	switch {
	case file == nil || file.Dependency:
	case file.Outline.Template() != nil:
		t.units[u], t.outdated, u.loose = true, true, file
	default:
		t.unread[u] = true
	}
}

// embedTemplates brings the templates' outlines up to date, and reports whether it had to.
func (e *Engine) embedTemplates() bool {
	t := &e.templates
	if len(t.units)+len(t.functions) == 0 {
		return false
	}
	if e.readClaims(); !t.outdated {
		return false
	}
	before, byFolder := t.functions, t.claimsByFolder()
	t.functions, t.names, t.outdated = map[embeddedName]*unit{}, map[names.Name]bool{}, false
	for _, u := range slices.SortedFunc(maps.Keys(t.units), byPath) {
		e.embed(u, byFolder)
	}
	for _, pair := range [][2]map[embeddedName]*unit{{before, t.functions}, {t.functions, before}} {
		for name, u := range pair[0] {
			if pair[1][name] != u {
				e.changed = append(e.changed, resolve.EmbeddedRead(name.module, name.function))
			}
		}
	}
	return true
}

func (e *Engine) readClaims() {
	t := &e.templates
	units := slices.Collect(maps.Keys(t.unread))
	found := make([][]claim, len(units))
	_ = e.each(context.Background(), len(units), func(i int) {
		view := e.resolver.View(units[i].Outline)
		// The check of the file meets the same fault, and reports it.
		_ = contain(func() {
			for _, module := range units[i].Outline.Modules[1:] {
				for _, embedding := range view.Embeddings(module) {
					found[i] = append(found[i], claim{Embedding: embedding, module: module})
				}
			}
		})
		units[i].claimReads = view.Reads()
	})
	for i, u := range units {
		t.outdated = t.outdated || found[i] != nil || t.claims[u] != nil
		if t.claims[u] = found[i]; found[i] == nil {
			delete(t.claims, u)
		}
	}
	clear(t.unread)
}

// shelf is a folder, with the first word of the names that a pattern may match there, or "" for any.
// A folder may hold thousands of LiveViews, each of which claims one name.
type shelf struct{ folder, word string }

func firstWord(name string) string {
	if word, _, _ := strings.Cut(name, "."); !strings.ContainsAny(word, `*?[{\`) {
		return word
	}
	return ""
}

// claimsByFolder has those of each shelf in the order of their files' paths.
func (t *templates) claimsByFolder() map[shelf][]claim {
	byFolder := map[shelf][]claim{}
	count := 0
	for _, u := range slices.SortedFunc(maps.Keys(t.claims), byPath) {
		for _, c := range t.claims[u] {
			for _, folder := range foldersOf(filepath.FromSlash(c.Folder), u) {
				at := shelf{folder, firstWord(c.Pattern)}
				c.order, count = count, count+1
				byFolder[at] = append(byFolder[at], c)
			}
		}
	}
	return byFolder
}

// foldersOf returns what a path may mean in a file. Outside Mix, any folder above the file may be the root.
func foldersOf(path string, u *unit) (folders []string) {
	switch {
	case filepath.IsAbs(path):
		return []string{filepath.Clean(path)}
	case u.Standing.App != "":
		return []string{filepath.Join(u.Standing.App, path)}
	}
	for root := range foldersAbove(u.Path) {
		folders = append(folders, filepath.Join(root, path))
	}
	return folders
}

// foldersAbove visits the nearest first.
func foldersAbove(path string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for dir := filepath.Dir(path); dir != path && yield(dir); {
			path, dir = dir, filepath.Dir(dir)
		}
	}
}

// embed makes a template the function of each module that claims it. It is read as that of the nearest.
func (e *Engine) embed(u *unit, byFolder map[shelf][]claim) {
	var nearest claim
	var name names.Name
	for folder := range foldersAbove(u.Path) {
		within, _ := filepath.Rel(folder, u.Path) // the folder holds it
		within = filepath.ToSlash(within)
		claims := byFolder[shelf{folder, ""}]
		if word := firstWord(within); word != "" && byFolder[shelf{folder, word}] != nil {
			claims = slices.Concat(claims, byFolder[shelf{folder, word}])
			slices.SortFunc(claims, func(a, b claim) int { return cmp.Compare(a.order, b.order) })
		}
		for _, c := range claims {
			if !doublestar.MatchUnvalidated(c.Pattern, within) {
				continue
			}
			function := names.Of(c.Name(within))
			e.templates.names[function] = true
			if e.templates.functions[nameIn(c.module, function)] = u; nearest.module == nil {
				nearest, name = c, function
			}
		}
	}
	file := u.loose
	switch {
	case nearest.module != u.Outline.Owner:
	case nearest.module == nil, u.Outline.Template().Name == name:
		return
	}
	if u.claim = nearest; nearest.module != nil {
		file = embedded(file, nearest, name)
	}
	e.install(u, file)
}

func embedded(loose *File, by claim, name names.Name) *File {
	file := &File{Source: loose.Source}
	file.Syntax = file.Syntax.Taking(by.Parameters)
	file.Outline = declare.Embedded(loose.Outline, file.Syntax, by.module, name, by.Private)
	return file
}
