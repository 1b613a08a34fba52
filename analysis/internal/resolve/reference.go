package resolve

import (
	"math"
	"slices"
	"sync"

	"github.com/agnivade/levenshtein"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// reference elaborates a name, with or without a module and arguments.
func (e *elaborator) reference(f *frame, n syntax.Node) *types.Type {
	name, arguments := n.Name(), n.Arguments()
	if bound := f.variables.find(name); bound != nil && n.Kind() == syntax.Var {
		return bound.value.get()
	}
	if name == nameSelf {
		return e.view.ModuleType(f.scope, n)
	}
	if declaration := e.view.typeNamed(f, n); declaration != nil {
		if f.unchecked() && declaration.Module.Name == moduleEnumerable && prelude.Owns(declaration.Module.File) {
			// It names lists and streams, and only a strict caller's maps and ranges are taken for those.
			return types.Dynamic
		}
		args := e.parts(f, arguments)
		if f.reporting && len(args) > 0 {
			blamed := *f
			blamed.blame = &declare.Reference{Statement: f.statement, Node: n}
			f = &blamed
		}
		t := e.apply(f, subjectOf(declaration), args)
		if !declaration.Spec {
			return e.borrowed(f, t)
		}
		return t
	}
	if n.Kind() != syntax.RemoteCall {
		if t := e.builtin(f, name, arguments); t != nil {
			return e.borrowed(f, t)
		}
	}
	if f.reporting && !f.lenient {
		e.unknownType(f, n)
	}
	return types.Dynamic
}

// borrowed puts a typespec's basis on the parts of a type that has none, such as the pairs of `keyword`.
func (e *elaborator) borrowed(f *frame, t *types.Type) *types.Type {
	if !f.unchecked() || t.Depth() == 0 {
		return t
	}
	return e.algebra().RebaseAll(t, f.statement.Basis(types.Typespec))
}

// ModuleType returns the atom of the module that a node stands for, or a dynamic atom if that is unknown.
func (v *View) ModuleType(scope *declare.Scope, n syntax.Node) *types.Type {
	if module := v.Expand(scope, n); module != 0 {
		return types.AtomKey(module).Type()
	}
	return types.DynamicOf(types.Atom)
}

// builtin returns nil for a name that is not built in.
func (e *elaborator) builtin(f *frame, name names.Name, arguments syntax.Nodes) *types.Type {
	switch arguments.Len() {
	case 0:
		if loose := specTypes()[name]; f.unchecked() || f.lenient && (loose == nil || annotationTypes()[name] == nil) {
			return loose
		}
		return annotationTypes()[name]
	case 1:
		if name == nameDynamic {
			return types.DynamicOf(e.elaborate(f, arguments.At(0)))
		}
		if build := typeFunctions[name]; build != nil {
			return build(e.part(f, arguments.At(0)))
		}
	case 2:
		if improperLists[name] && f.lenient {
			return types.DynamicOf(types.AnyList)
		}
	}
	return nil
}

var typeFunctions = map[names.Name]func(*types.Type) *types.Type{
	names.Of("list"):           types.ListOf,
	names.Of("non_empty_list"): types.NonEmptyListOf,
	names.Of("nonempty_list"):  types.NonEmptyListOf,
	names.Of("as_boolean"):     func(t *types.Type) *types.Type { return t },
	names.Of("keyword"):        keywordOf,
}

var improperLists = names.Words("maybe_improper_list nonempty_improper_list nonempty_maybe_improper_list")

func keywordOf(value *types.Type) *types.Type { return types.ListOf(types.TupleOf(types.Atom, value)) }

// builtinTypes returns the types that both notations have. top is any value.
func builtinTypes(top *types.Type, more map[string]*types.Type) map[names.Name]*types.Type {
	a := types.NewAlgebra(math.MaxInt32)
	char, arity := types.IntegerRange(0, 0x10FFFF), types.IntegerRange(0, 255)
	return names.ByWord(more, map[string]*types.Type{
		"term any": top, "none no_return": types.None, "dynamic": types.Dynamic,
		"atom module node": types.Atom, "boolean": types.Boolean,
		"integer": types.Integer, "float": types.Float, "number": types.Number, "char": char, "byte arity": arity,
		"binary": types.Binary, "bitstring": types.Bitstring,
		"pid": types.Pid, "port": types.Port, "reference": types.Reference, "function fun": types.Function,
		"identifier": a.Union(types.Pid, a.Union(types.Port, types.Reference)),
		"mfa":        types.TupleOf(types.Atom, types.Atom, arity),
		"keyword":    keywordOf(top), "charlist": types.ListOf(char), "nonempty_charlist": types.NonEmptyListOf(char),
		"nonempty_list": types.NonEmptyListOf(top),
		"iolist":        types.DynamicOf(types.AnyList), "iodata": types.DynamicOf(a.Union(types.AnyList, types.Binary)),
		"timeout": a.Union(types.IntegerRange(0, math.MaxInt64), types.AtomKey(names.Of("infinity")).Type()),
	})
}

var annotationTypes = sync.OnceValue(func() map[names.Name]*types.Type {
	return builtinTypes(types.Term, map[string]*types.Type{
		"string": types.Binary, "tuple": types.Tuple, "list": types.List, "map": types.Map, "struct": types.Struct,
		"non_empty_list":  types.NonEmptyListOf(types.Term),
		"pos_integer":     types.IntegerRange(1, math.MaxInt64),
		"non_neg_integer": types.IntegerRange(0, math.MaxInt64),
		"neg_integer":     types.IntegerRange(math.MinInt64, -1),
	})
})

// Gradual arithmetic keeps no sign, so neither do the typespecs of gradual code.
var specTypes = sync.OnceValue(func() map[names.Name]*types.Type {
	return builtinTypes(types.Dynamic, map[string]*types.Type{
		"tuple": types.DynamicOf(types.Tuple), "list": types.ListOf(types.Dynamic),
		"map": types.MapOf(types.MapSpec{Rest: types.Dynamic}), "struct": someStruct(types.Atom),
		"pos_integer non_neg_integer neg_integer": types.Integer,
		"nonempty_binary":                         types.Binary, "nonempty_bitstring": types.Bitstring,
		"maybe_improper_list nonempty_maybe_improper_list": types.DynamicOf(types.AnyList),
	})
})

// someStruct returns a struct of whose fields nothing is known.
func someStruct(name *types.Type) *types.Type {
	return types.MapOf(types.MapSpec{Fields: []types.Field{{Key: types.StructKey, Type: name}}, Rest: types.Dynamic})
}

func (e *elaborator) unknownType(f *frame, n syntax.Node) {
	name, arity := n.Name(), n.Arguments().Len()
	if name == nameNotSet || name == nameIfSet || name == nameOptional || name == nameRequired || name == nameUnderscore {
		e.mistake(f, n, "%s belongs in a field of a map type", name)
		return
	}
	written, candidates := name.String(), e.view.TypeNames(f.scope)
	for bound := f.variables; bound != nil; bound = bound.next {
		candidates = append(candidates, bound.name.String())
	}
	if n.Kind() == syntax.RemoteCall {
		moduleName := e.view.Expand(f.scope, n.At(0))
		module := e.view.moduleFrom(f.scope, moduleName)
		if e.mayBeUnseen(f, moduleName, module) {
			return
		}
		written, candidates = moduleName.Alias()+"."+written, nil
		if module != nil {
			candidates = typeNamesOf(module)
		}
	}
	switch near := nearest(name.String(), candidates); near {
	case "":
		e.mistake(f, n, "unknown type %s", written)
	case name.String():
		e.mistake(f, n, "the type %s does not take %d %s", written, arity, plural(arity, "argument"))
	default:
		e.mistake(f, n, "unknown type %s; did you mean %s?", written, near)
	}
}

// mayBeUnseen reports whether a module, which is nil if it was not found, may
// have types or a struct that no source shows.
func (e *elaborator) mayBeUnseen(f *frame, name names.Name, module *declare.Module) bool {
	if module != nil {
		return module.Opaque || prelude.Owns(module.File)
	}
	env := e.view.environment(f.scope)
	for alias := env.aliases; alias != nil; alias = alias.next {
		if alias.value == name {
			return true
		}
	}
	root := declare.Root(name)
	return root == 0 || library.IsNamespace(root) || env.required.find(name) != nil || len(e.view.resolver.lookup(nil, name)) > 0
}

func plural(count int, noun string) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

// nearest returns the candidate that a word is most likely a slip for, or "".
func nearest(word string, candidates []string) (best string) {
	limit := min(len(word)/3, 2) + 1
	for _, candidate := range candidates {
		if distance := levenshtein.ComputeDistance(word, candidate); distance < limit {
			best, limit = candidate, distance
		}
	}
	return best
}

// TypeNames returns, sorted, the names of the types that need no module in a scope.
func (v *View) TypeNames(scope *declare.Scope) []string {
	var all []string
	for name := range annotationTypes() {
		all = append(all, name.String())
	}
	for module := scope.Module; module != nil; module = module.Parent {
		all = append(all, typeNamesOf(module)...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func typeNamesOf(module *declare.Module) (all []string) {
	for _, declaration := range module.Types {
		all = append(all, declaration.Name.String())
	}
	return all
}
