package generate

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// Signature is what a program declares of a function, in the dialect or as typespecs.
type Signature struct {
	Name, Text string
	arrows     []*model.Type
}

// Allows reports whether some arrow takes a tuple of arguments, and each that does gives the result.
func (s Signature) Allows(arguments, result model.Value) bool {
	taken := false
	for _, arrow := range s.arrows {
		last := len(arrow.Parts) - 1
		if len(arguments.Items) < last {
			return true // it goes on to call itself with its defaults
		}
		if tuple(arrow.Parts[:last]...).Has(arguments) {
			if taken = true; !arrow.Parts[last].Has(result) {
				return false
			}
		}
	}
	return taken
}

// add defines a function, under a signature of the dialect if there is one.
func (g *generator) add(name, signature string, clauses ...string) {
	if signature != "" && g.strict {
		g.uses("annotated function")
		clauses = append([]string{removable("def " + name + " :: " + signature)}, clauses...)
	} else {
		g.uses("unannotated function")
	}
	g.definitions = append(g.definitions, removable(lines(clauses...)))
}

// promise chooses the arrows to declare for a function: the whole, the overloads, or none.
func (g *generator) promise(whole *model.Type, overloads []*model.Type) []*model.Type {
	switch choice := g.IntN(10); {
	case !g.strict:
	case choice < 4:
		return []*model.Type{whole}
	case choice < 7 && len(overloads) > 1:
		return overloads
	}
	return nil
}

// addTyped defines a function, and spells its arrows as a signature or as typespecs.
func (g *generator) addTyped(name string, arrows []*model.Type, clauses ...string) {
	if len(arrows) == 0 {
		g.add(name, "", clauses...)
		return
	}
	if len(arrows) > 1 {
		g.uses("overloads")
	}
	var spelled []string
	signature := Signature{Name: name, arrows: arrows}
	if g.chance(0.5) && !slices.ContainsFunc(arrows, lacksTypespec) {
		g.uses("@spec")
		for _, arrow := range arrows {
			spelled = append(spelled, typespec(name, arrow, g.specOrType))
		}
		signature.Text = lines(spelled...)
	} else {
		g.uses("annotated function")
		for _, arrow := range arrows {
			spelled = append(spelled, arrow.String())
		}
		signature.Text = "def " + name + " :: " + strings.Join(spelled, " and ")
	}
	g.Signatures = append(g.Signatures, signature)
	g.definitions = append(g.definitions, removable(lines(removable(signature.Text), lines(clauses...))))
}

func lacksTypespec(arrow *model.Type) bool { return !exactAsTypespec(tuple(arrow.Parts...)) }

// exactAsTypespec reports whether a typespec means just this type. There, `%{}` is any map,
// and a map that lists `__struct__` is open.
func exactAsTypespec(t *model.Type) bool {
	spelled, ok := t.Typespec()
	return ok && !strings.Contains(spelled, "%{}") && !strings.Contains(spelled, "__struct__")
}

func spec(t *model.Type) string {
	spelled, _ := t.Typespec()
	return spelled
}

func typespec(name string, arrow *model.Type, spell func(*model.Type) string) string {
	var parts []string
	for _, part := range arrow.Parts {
		parts = append(parts, spell(part))
	}
	last := len(parts) - 1
	return fmt.Sprintf("@spec %s(%s) :: %s", name, strings.Join(parts[:last], ", "), parts[last])
}

// specOrType spells a type in place, or as the name of a new @type.
func (g *generator) specOrType(t *model.Type) string {
	if !g.chance(0.25) {
		return spec(t)
	}
	g.uses("@type")
	name := g.name("type")
	g.Aliases[name] = t
	g.declarations = append(g.declarations, fmt.Sprintf("@%s %s :: %s", pick(g, []string{"type", "type", "opaque"}), name, spec(t)))
	return name
}
