package library

import (
	"path"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Embeds reads a call in a module's body, or the options of a `use`, that makes functions of
// templates. It reports false if it cannot tell which.
type Embeds func(s Source, code Code) (Embedding, bool)

// Embedding says which files become functions of a module.
type Embedding struct {
	// Folder has slashes. Unless it is absolute, it counts from the root of the Mix project.
	Folder string
	// Pattern is a wildcard for the paths within the folder.
	Pattern string
	// Name returns the function's name for such a path.
	Name func(path string) string
	// Parameters are nil for a function of the assigns.
	Parameters []names.Name
	Private    bool
}

// Source is what a model may ask of the module that it is consulted for.
type Source interface {
	// Own returns the module. That of a template is the one that embeds it.
	Own() names.Name
	// File returns the path of the module's file, with slashes.
	File() string
	// Constant sees through parentheses, and attributes whose value is known.
	Constant(code Code) Code
	// ModuleIn returns the module that code names, or 0.
	ModuleIn(code Code) names.Name
	// Uses returns the options with which the module uses another, however indirectly, and whether it does.
	Uses(module names.Name) (options Code, uses bool)
	// Defines reports whether a module of the project has a function, written or embedded.
	Defines(module, function names.Name, arity int) bool
	// InSight reports whether a module has source, and InProject whether that is the project's own.
	InSight(module names.Name) bool
	InProject(module names.Name) bool
	// Local returns the module of a function that the module can call by name, or 0, and whether that is the project's.
	Local(function names.Name, arity int) (module names.Name, own bool)
	// Extended reports whether a macro out of sight may have given the module functions.
	Extended() bool
	// Writes reports whether the module's own text has a function.
	Writes(function names.Name, arity int) bool
	// Lines visits the calls in the module's own body.
	Lines(yield func(call Code) bool)
	// Quoted visits the calls in the project's quotes that the module has used.
	Quoted(yield func(call Code) bool)
}

var (
	nameDir    = names.Of("__DIR__")
	nameJoin   = names.Of("join")
	nameExpand = names.Of("expand")
	modulePath = names.Module("Path")
)

// PathOf returns the path that code gives: a string, `__DIR__`, or what Path.join and Path.expand make of those.
func PathOf(s Source, code Code) (found string, known bool) {
	const deepest = 8
	return pathOf(s, code, deepest)
}

func pathOf(s Source, code Code, depth int) (found string, known bool) {
	code = s.Constant(code)
	parts := code.Arguments()
	switch kind := code.Kind(); {
	case kind == syntax.String:
		return code.Name().String(), code.Name() != 0
	case kind == syntax.Var:
		return path.Dir(s.File()), code.Name() == nameDir
	case depth == 0 || kind != syntax.RemoteCall || s.ModuleIn(code.With(code.At(0))) != modulePath:
		return "", false
	case parts.At(0).Kind() == syntax.List:
		parts = parts.At(0).Children()
	}
	known = code.Name() == nameJoin || code.Name() == nameExpand
	for part := range parts.Values() {
		next, ok := pathOf(s, code.With(part), depth-1)
		if known = known && ok; code.Name() == nameJoin {
			found = path.Join(found, next)
		} else {
			found = path.Join(next, found)
		}
	}
	return found, known
}
