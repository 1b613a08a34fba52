// Package typespec writes annotations as @type and @spec attributes.
//
// It translates what the user wrote, so names survive. Where typespecs cannot
// say as much, it writes a type with more values, and never one with fewer.
package typespec

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// For returns one line of attributes that stands for a statement of a module. It
// is empty if that is no annotation, or if an attribute of the user's says it.
func For(view *resolve.View, s *declare.Statement) string {
	module := s.Scope.Module
	if module.Name == 0 {
		return ""
	}
	if fn := s.Function; fn != nil && fn.Signature == s {
		return specs(view, fn)
	}
	if i := slices.IndexFunc(module.Types, func(t *declare.Type) bool { return t.Statement == s }); i >= 0 && isWritten(module.Types[i]) {
		return typeAttribute(view, module.Types[i])
	}
	return ""
}

// isWritten reports whether a declaration of the dialect becomes a @type.
func isWritten(declared *declare.Type) bool {
	module, arity := declared.Module, declared.Params.Len()
	clashes := func(other *declare.Type) bool {
		return other.Spec && other.Name == declared.Name && other.Params.Len() == arity
	}
	return module.File.Syntax.Dialect && module.Name != 0 && module.Type(declared.Name, arity) == declared &&
		!isReserved(declared.Name.String(), arity) && !slices.ContainsFunc(module.Types, clashes) &&
		containerOf(declared.Statement) == module.Statement.Start
}

// containerOf returns the start of the innermost statement around one, or -1.
func containerOf(s *declare.Statement) int {
	container, items := -1, s.File.Syntax.Items
	for {
		i, found := slices.BinarySearchFunc(items, s.Start, func(item syntax.Item, start int) int { return item.Start - start })
		if found || i == 0 {
			return container
		}
		container, items = items[i-1].Start, items[i-1].Body
	}
}

func typeAttribute(view *resolve.View, declared *declare.Type) string {
	t, at := &translator{view: view, module: declared.Module}, placeOf(declared.Statement)
	var params []*variable
	for param := range declared.Params.Values() {
		params = append(params, &variable{name: param.Name(), kept: true})
		at = at.with(params[len(params)-1])
	}
	head, body := declared.Name.String(), t.translate(at, declared.Body).String()
	if len(params) > 0 {
		head += "(" + joined(params, ", ", func(param *variable) string { return t.nameParameter(param, &body) }) + ")"
	}
	attribute := fmt.Sprintf("@type %s :: %s", head, body)
	if declared.Module.Opaque {
		// A macro may have defined the type.
		return fmt.Sprintf("if(Elixir.Module.defines_type?(__MODULE__, {:%s, %d}), do: nil, else: %s)", declared.Name, len(params), attribute)
	}
	return attribute
}

func joined[T any](parts []T, separator string, spell func(T) string) string {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = spell(part)
	}
	return strings.Join(texts, separator)
}
