package plug

import (
	"regexp"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Endpoints has the plugs that every request goes through.
var Endpoints = PlaceOf(Conn, "endpoints")

// PlugsOf returns the place of a module's own `plug` lines.
func PlugsOf(module names.Name) Place { return PlaceOf(module, "plugs") }

var (
	nameCall     = names.Of("call")
	nameAssignAs = names.Of("assign_as")
	assigners    = names.Words("assign merge_assigns")
)

// knownSetters has the assigns of the popular plugs and hooks, by the first word of their modules.
var knownSetters = map[string]string{
	"Plug": "", "Phoenix": "", "Ueberauth": "ueberauth_auth ueberauth_failure",
	"PlugContentSecurityPolicy": "script_src_nonce style_src_nonce",
}

// bySomeLibrary are the keys that many libraries set, for signing in, tenants and languages.
const bySomeLibrary = "current_user current_tenant locale"

func firstWord(module names.Name) string {
	word, _, _ := strings.Cut(module.Alias(), ".")
	return word
}

// Statement is the rule of `plug name, options` in a module's body.
var Statement = library.Rule{Macro: func(c library.Checker, call syntax.Node) *types.Type {
	PlugsOf(c.Own()).Add(c, Line(c, c.Code(call))...)
	if _, isEndpoint := c.Uses(names.Module("Phoenix.Endpoint")); isEndpoint {
		Endpoints.Link(c, PlugsOf(c.Own()))
	}
	for argument := range call.Arguments().Values() {
		c.Skim(argument)
	}
	return types.Dynamic
}}

// Line returns what a `plug` line adds to a pool.
func Line(c library.Checker, call library.Code) []types.Field {
	return Step(c, call.With(unguarded(call.Arguments().At(0))), c.Constant(call.With(unguarded(call.Arguments().At(1)))))
}

// Step returns what a plug adds to a pool, given its options.
func Step(c library.Checker, target, given library.Code) []types.Field {
	keys := KeysIn(given)
	admitOptions(c, given)
	if as := given.Entry(nameAssignAs); as.Kind() == syntax.Atom {
		return []types.Field{Spelt(given.With(as))}
	}
	module, function, own := c.ModuleIn(target), nameCall, false
	if target.Kind() == syntax.Atom {
		function = target.Name()
		module, own = c.Local(function, 2)
	} else {
		own = c.InProject(module)
	}
	switch {
	case own:
		fields := []types.Field{LinkTo(FunctionPlace(module, function.String())), Options(keys)}
		if function == nameCall {
			fields = append(fields, LinkTo(PlugsOf(module)))
		}
		return fields
	case assigners[function]:
		return keys
	}
	return Foreign(c, module)
}

// admitOptions allows for a library that names an assign after an option: `plug :load_resource, model: Post`.
func admitOptions(c library.Checker, given library.Code) {
	given.Contains(func(n syntax.Node) bool {
		word := n.Name().String()
		switch kind := n.Kind(); {
		case kind == syntax.Alias:
			word = Underscored(word[strings.LastIndexByte(word, '.')+1:])
			c.Admit(names.Of(word + "s"))
			c.Admit(names.Of(word))
		case kind == syntax.String, kind == syntax.Atom && !n.Has(syntax.Keyword):
			c.Admit(n.Name())
		}
		return false
	})
}

var wordBreak = regexp.MustCompile(`([a-z0-9])([A-Z])|([A-Z])([A-Z][a-z])`)

// Underscored is Macro.underscore.
func Underscored(alias string) string {
	return strings.ToLower(strings.ReplaceAll(wordBreak.ReplaceAllString(alias, "${1}${3}_${2}${4}"), ".", "/"))
}

// Options returns the field by which a pool has the keys of a plug's options, or of a hook's.
func Options(keys []types.Field) types.Field { return types.Field{Key: options, Type: Gather(keys...)} }

// Foreign returns what a plug or a hook that is not the project's adds to a pool. Its module is 0 if it is not known.
func Foreign(c library.Checker, module names.Name) (fields []types.Field) {
	keys, known := knownSetters[firstWord(module)]
	if !known {
		keys, fields = bySomeLibrary, []types.Field{markOf(c, module)}
	}
	for key := range strings.FieldsSeq(keys) {
		fields = append(fields, types.Field{Key: Key(key), Type: types.Dynamic})
	}
	return fields
}

func unguarded(n syntax.Node) syntax.Node {
	if n.IsOp(syntax.OpWhen) {
		return n.At(0)
	}
	return n
}

// Spelt returns the assign that an atom names, with an unknown value.
func Spelt(atom library.Code) types.Field {
	return types.Field{Key: types.AtomKey(atom.Name()), Type: types.Dynamic, Origins: types.OriginsOf(atom.Statement.Origin(atom.Node))}
}

// KeysIn returns an atom, the first of a tuple, or those of each entry of a list or a map.
func KeysIn(given library.Code) (keys []types.Field) {
	switch given.Kind() {
	case syntax.Atom:
		return []types.Field{Spelt(given)}
	case syntax.Tuple, syntax.Pair:
		return KeysIn(given.With(given.At(0)))
	case syntax.List, syntax.Map:
		for entry := range given.Children().Values() {
			keys = append(keys, KeysIn(given.With(entry))...)
		}
	default:
	}
	return keys
}
