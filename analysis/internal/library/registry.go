package library

import (
	"cmp"
	"maps"
	"strings"

	"mapls/analysis/internal/names"
)

// Known is a Module with its lists parsed.
type Known struct {
	*Module
	Imports  []names.Name
	Clauses  []Signature
	Defines  map[names.Name]bool
	PassesOn names.Name
	Renders  Signature

	// exports is true for a macro.
	exports         map[names.Name]bool
	rules, injected map[names.Name]Rule
}

// The registry is filled while packages are initialised, and only read afterwards.
var registry = struct {
	modules      map[names.Name]*Known
	declarations map[names.Name]*Declaration
	sources      []string

	injected, namespaces, sigils, loaders, accumulated map[names.Name]bool
}{
	modules: map[names.Name]*Known{}, declarations: map[names.Name]*Declaration{},
	injected: names.Words(""), namespaces: names.Words(""), sigils: names.Words(""), loaders: names.Words(""), accumulated: names.Words(""),
}

// Register adds a model. Call it from the init of the model's package.
func Register(model Model) {
	r := &registry
	r.sources = append(r.sources, model.Source)
	maps.Copy(r.namespaces, names.Words(model.Namespaces))
	maps.Copy(r.sigils, names.Words(model.TemplateSigils))
	maps.Copy(r.loaders, names.Words(model.TemplateLoaders))
	maps.Copy(r.accumulated, names.Words(model.Accumulated))
	for i := range model.Modules {
		module := &model.Modules[i]
		name, known := ModuleName(module.Name), parse(module)
		if r.modules[name] != nil {
			panic("two models describe " + module.Name)
		}
		r.modules[name] = known
		for macro, declaration := range names.ByWord(module.Declarations) {
			declaration.module, known.exports[macro] = name, true
			r.declarations[macro] = &declaration
		}
		for function := range known.injected {
			r.injected[function] = true
		}
	}
}

func parse(module *Module) *Known {
	use := module.Use
	known := &Known{
		Module: module, exports: names.Words(module.Macros), rules: names.ByWord(module.Rules), injected: names.ByWord(use.Rules),
	}
	for name := range names.Words(module.Functions) {
		known.exports[name] = false
	}
	for name, rule := range known.rules {
		known.exports[name] = rule.Macro != nil
	}
	for word := range strings.FieldsSeq(use.Imports) {
		known.Imports = append(known.Imports, ModuleName(word))
	}
	for word := range strings.FieldsSeq(use.Clauses) {
		known.Clauses = append(known.Clauses, ParseSignature(word))
	}
	known.Defines = names.Words(use.Defines)
	if use.PassesOn != "" {
		known.PassesOn = ModuleName(use.PassesOn)
	}
	if use.Renders != "" {
		known.Renders = ParseSignature(use.Renders)
	}
	return known
}

var unknown = &Known{Module: &Module{}}

// Lookup returns what is known of a module, which may be nothing.
func Lookup(module names.Name) *Known {
	if known := registry.modules[module]; known != nil {
		return known
	}
	return unknown
}

// Modelled reports whether a model describes the module.
func (k *Known) Modelled() bool { return k != unknown }

// Exports reports whether the module has a function or a macro of that name.
func (k *Known) Exports(name names.Name) (macro, exported bool) {
	macro, exported = k.exports[name]
	return macro, exported
}

// Rule returns the rule for a function or a macro of the module, or the zero Rule.
func (k *Known) Rule(name names.Name) Rule { return k.rules[name] }

// Injected returns the rule for a function that using the module defines.
func (k *Known) Injected(name names.Name) (rule Rule, ok bool) {
	rule, ok = k.injected[name]
	return rule, ok
}

// MayBeInjected reports whether any `use` has a rule for a function of that name.
func MayBeInjected(name names.Name) bool { return registry.injected[name] }

var noDeclaration = &Declaration{}

// Candidate returns what a call of that name in a module's body may declare. It is never nil.
func Candidate(name names.Name) *Declaration {
	return cmp.Or(registry.declarations[name], noDeclaration)
}

// Sources returns the Source of each model.
func Sources() []string { return registry.sources }

// IsNamespace reports whether a word starts the names of a library's modules.
func IsNamespace(word names.Name) bool { return registry.namespaces[word] }

// IsTemplateSigil reports whether a sigil holds code.
func IsTemplateSigil(letters names.Name) bool { return registry.sigils[letters] }

// IsTemplateLoader reports whether a function of that name may compile code in other files.
func IsTemplateLoader(name names.Name) bool { return registry.loaders[name] }

// IsAccumulated reports whether a library gathers the values of an attribute.
func IsAccumulated(attribute names.Name) bool { return registry.accumulated[attribute] }

// ModuleName returns the module that "Plug.Conn" or ":gen_server" spells.
func ModuleName(written string) names.Name {
	if atom, erlang := strings.CutPrefix(written, ":"); erlang {
		return names.Of(atom)
	}
	return names.Module(written)
}
