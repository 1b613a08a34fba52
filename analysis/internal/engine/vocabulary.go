package engine

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// Vocabulary is the types.Vocabulary of a scope.
type Vocabulary struct {
	// Aliased spells modules by the scope's aliases, and not in full.
	Aliased bool
	// Except is a type that is being explained, and so must not show as its own name.
	Except *declare.Type

	engine *Engine
	view   *resolve.View
	scope  *declare.Scope
	nearby []*types.Type
}

// Vocabulary returns the names of a scope, as a view of its file sees them.
func (e *Engine) Vocabulary(view *resolve.View, scope *declare.Scope) *Vocabulary {
	return &Vocabulary{engine: e, view: view, scope: scope}
}

// Declaring implements types.Vocabulary.
func (v *Vocabulary) Declaring(origin types.Origin) *types.Type {
	u := v.engine.unit(origin.File)
	if u == nil {
		return nil
	}
	file := u.Outline
	if own := v.scope.Module.File; own.Name == file.Name {
		file = own // it may be the live version
	}
	if statement := file.Statement(origin.Statement); statement != nil && statement.Function == nil {
		for _, declared := range statement.Scope.Module.Types {
			if declared.Statement == statement && v.canName(declared) {
				return v.view.Named(declared)
			}
		}
	}
	return nil
}

// canName is false for a type that has parameters, or that its name would not lead to.
func (v *Vocabulary) canName(declared *declare.Type) bool {
	module := declared.Module
	reachable := module == v.scope.Module || module.Name == 0 && module.File == v.scope.Module.File || v.view.Module(module.Name) == module
	return reachable && declared != v.Except && module.Type(declared.Name, 0) == declared
}

// Nearby implements types.Vocabulary.
func (v *Vocabulary) Nearby() []*types.Type {
	const most = 64
	if v.nearby == nil {
		v.nearby = []*types.Type{}
		for _, module := range slices.Compact([]*declare.Module{v.scope.Module, v.scope.Module.File.Modules[0]}) {
			for _, declared := range module.Types[:min(len(module.Types), most)] {
				if v.canName(declared) {
					v.nearby = append(v.nearby, v.view.Named(declared))
				}
			}
		}
	}
	return v.nearby
}

// Spell implements types.Vocabulary.
func (v *Vocabulary) Spell(module names.Name) string {
	full := module.Alias()
	if !v.Aliased {
		return full
	}
	aliases := v.view.Aliases(v.scope)
	best := full
	if first, _, _ := strings.Cut(full, "."); aliases[names.Hash(first)] != 0 && aliases[names.Hash(first)].Alias() != first {
		best = names.ModulePrefix + full // an alias hides the name's first word
	}
	for word, target := range aliases {
		rest, within := strings.CutPrefix(full+".", target.Alias()+".")
		short := strings.TrimSuffix(word.String()+"."+rest, ".")
		if within && cmp.Or(len(short)-len(best), strings.Compare(short, best)) < 0 {
			best = short
		}
	}
	return best
}

// IsTaken implements types.Vocabulary.
func (v *Vocabulary) IsTaken(word string) bool {
	return slices.Contains(fieldWords, word) || slices.Contains(v.view.TypeNames(v.scope), word)
}

var fieldWords = []string{"optional", "required", "not_set", "if_set", "type"}

// Style returns how to print the types of a function, with the names of a vocabulary.
func (v *Vocabulary) Style(fn *declare.Function) kinds.Style {
	style := kinds.Style{Module: v.scope.Module.Name, Vocabulary: v}
	for i := 0; fn != nil && i < fn.Arity; i++ {
		style.Parameters = append(style.Parameters, fn.ParameterName(i))
	}
	return style
}
