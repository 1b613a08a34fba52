package library

import (
	"cmp"
	"maps"
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Known is a Module with its lists parsed.
type Known struct {
	*Module
	Imports  []names.Name
	Clauses  []Signature
	Defines  map[names.Name]bool
	PassesOn names.Name

	// exports is true for a macro.
	exports         map[names.Name]bool
	rules, injected map[names.Name]Rule
}

// The registry is filled while packages are initialised, and only read afterwards.
var registry = struct {
	modules      map[names.Name]*Known
	declarations map[names.Name]*Declaration
	sources      []string
	threads      map[names.Name]func(c Checker, module, function names.Name)
	threadRules  map[names.Name]Rule
	editions     []func(manifest string) syntax.Edition

	embedders, wrapped, injected, namespaces, sigils, loaders, accumulated map[names.Name]bool
}{
	modules: map[names.Name]*Known{}, declarations: map[names.Name]*Declaration{},
	threads: map[names.Name]func(Checker, names.Name, names.Name){}, threadRules: map[names.Name]Rule{}, embedders: names.Words(""), wrapped: names.Words(""),
	injected: names.Words(""), namespaces: names.Words(""), sigils: names.Words(""), loaders: names.Words(""), accumulated: names.Words(""),
}

// Register adds a model. Call it from the init of the model's package.
func Register(model Model) {
	r := &registry
	r.sources = append(r.sources, model.Source)
	maps.Copy(r.namespaces, names.Words(model.Namespaces))
	maps.Copy(r.sigils, names.Words(model.UnreadSigils))
	maps.Copy(r.loaders, names.Words(model.TemplateLoaders))
	maps.Copy(r.accumulated, names.Words(model.Accumulated))
	for variable := range names.Words(model.Threads) {
		r.threads[variable] = model.Threaded
	}
	maps.Copy(r.threadRules, names.ByWord(model.ThreadRules))
	if model.Edition != nil {
		r.editions = append(r.editions, model.Edition)
	}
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
		for macro := range names.ByWord(module.Embeds) {
			known.exports[macro], r.embedders[macro] = true, true
		}
		for function, rule := range known.injected {
			r.injected[function], r.wrapped[function] = true, r.wrapped[function] || rule.Wraps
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

// MayBeWrapped reports whether any such rule Wraps.
func MayBeWrapped(name names.Name) bool { return registry.wrapped[name] }

var noDeclaration = &Declaration{}

// Candidate returns what a call of that name in a module's body may declare. It is never nil.
func Candidate(name names.Name) *Declaration {
	return cmp.Or(registry.declarations[name], noDeclaration)
}

// Sources returns the Source of each model.
func Sources() []string { return registry.sources }

// IsNamespace reports whether a word starts the names of a library's modules.
func IsNamespace(word names.Name) bool { return registry.namespaces[word] }

// IsUnreadSigil reports whether a sigil holds code that we do not read.
func IsUnreadSigil(letters names.Name) bool { return registry.sigils[letters] }

// IsTemplateLoader reports whether a function of that name may compile code in other files.
func IsTemplateLoader(name names.Name) bool { return registry.loaders[name] }

// MayEmbed reports whether a macro of that name may make functions of templates.
func MayEmbed(name names.Name) bool { return registry.embedders[name] }

// Threaded returns what to tell of a call that is given a variable of that name, or nil.
func Threaded(variable names.Name) func(c Checker, module, function names.Name) {
	return registry.threads[variable]
}

// IsThread recognises a threaded variable, or a pipeline that starts with one.
func IsThread(n syntax.Node) bool {
	n = n.PipeStart()
	return n.Kind() == syntax.Var && Threaded(n.Name()) != nil
}

// ThreadRule returns the rule for a call that does not resolve, or the zero Rule.
func ThreadRule(call syntax.Node) Rule {
	if rule, known := registry.threadRules[call.Name()]; known && IsThread(call.Arguments().At(0)) {
		return rule
	}
	return Rule{}
}

// EditionOf returns what the text of a mix.lock, or of a mix.exs, says of the libraries' versions.
func EditionOf(manifest string) (edition syntax.Edition) {
	for _, read := range registry.editions {
		edition |= read(manifest)
	}
	return edition
}

// IsAccumulated reports whether a library gathers the values of an attribute.
func IsAccumulated(attribute names.Name) bool { return registry.accumulated[attribute] }

// ModuleName returns the module that "Plug.Conn" or ":gen_server" spells.
func ModuleName(written string) names.Name {
	if atom, erlang := strings.CutPrefix(written, ":"); erlang {
		return names.Of(atom)
	}
	return names.Module(written)
}
