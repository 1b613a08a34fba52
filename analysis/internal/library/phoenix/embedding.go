package phoenix

import (
	"cmp"
	"path"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/plug"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// A template of Phoenix.View is a function that is named like its file: `show.html`. One of embed_templates is `show`.

const engines = ".{heex,eex,leex}"

func withoutEngine(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

func lastWord(module names.Name) string { return path.Base(plug.Underscored(module.Alias())) }

// option returns a string that is written among some options, or else a default. It reports false for one that is computed.
func option(s library.Source, options library.Code, key, otherwise string) (string, bool) {
	if written := options.Entry(names.Of(key)); written.Kind() != syntax.Missing {
		return library.PathOf(s, options.With(written))
	}
	return otherwise, true
}

func viewTemplates(s library.Source, options library.Code) (library.Embedding, bool) {
	alias := s.Own().Alias()
	_, within, _ := strings.Cut(alias, ".")
	if namespace := s.ModuleIn(options.With(options.Entry(names.Of("namespace")))); namespace != 0 {
		within = strings.TrimPrefix(alias, namespace.Alias()+".")
	}
	root, hasRoot := option(s, options, "root", "")
	folder, hasFolder := option(s, options, "path", plug.Underscored(strings.TrimSuffix(within, "View")))
	pattern, _ := option(s, options, "pattern", "*")
	return library.Embedding{Folder: path.Join(root, folder), Pattern: cmp.Or(pattern, "*") + engines, Name: withoutEngine}, hasRoot && root != "" && hasFolder
}

func embedTemplates(s library.Source, call library.Code) (library.Embedding, bool) {
	options, here := call.With(call.Arguments().At(1)), path.Dir(s.File())
	pattern, hasPattern := library.PathOf(s, call.With(call.Arguments().At(0)))
	root, hasRoot := option(s, options, "root", here)
	suffix, hasSuffix := option(s, options, "suffix", "")
	if !path.IsAbs(root) && root != here {
		root = path.Join(here, root)
	}
	// The folder takes in what the pattern has before its first wildcard, such as "..".
	fixed := pattern[:strings.LastIndexByte(pattern[:strings.IndexAny(pattern+"*", "*?{[")], '/')+1]
	return library.Embedding{
		Folder: path.Join(root, fixed), Pattern: pattern[len(fixed):] + engines,
		Name: func(file string) string { return withoutEngine(withoutEngine(path.Base(file))) + suffix },
	}, hasPattern && hasRoot && hasSuffix
}

// colocated gives a LiveView or a live component without render/1 the template beside it.
func colocated(s library.Source, _ library.Code) (library.Embedding, bool) {
	embedding := library.Embedding{Folder: path.Dir(s.File()), Pattern: lastWord(s.Own()) + ".html" + engines, Name: func(string) string { return "render" }}
	return embedding, !s.Writes(nameRender, 1)
}

// mailTemplates reads the options by which a Swoosh mailer is its own view.
func mailTemplates(s library.Source, options library.Code) (library.Embedding, bool) {
	root, hasRoot := option(s, options, "template_root", "")
	folder, hasFolder := option(s, options, "template_path", "")
	return library.Embedding{Folder: path.Join(root, folder), Pattern: "*" + engines, Name: withoutEngine}, hasRoot && root != "" && hasFolder
}
