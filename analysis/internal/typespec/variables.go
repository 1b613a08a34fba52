package typespec

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// place is what a piece of an annotation is read in.
type place struct {
	statement *declare.Statement
	// source is the text that the nodes' offsets count in.
	source    string
	variables []*variable
	// within has the declarations that are being written out around the piece.
	within []*declare.Type
	// computed says that the checker printed the text, with full names of modules.
	computed bool
}

// variable is a type's parameter, or a name after `when`.
type variable struct {
	name names.Name
	// bound is its bound or its argument, or Missing.
	bound syntax.Node
	place *place
	// kept says that it stays a variable. If not, the bound stands in for it.
	kept bool

	value union
	// mark holds its place in the text, until it is known how often it is used.
	mark string
}

func placeOf(s *declare.Statement) place {
	return place{statement: s, source: s.File.Syntax.Text[s.Start:]}
}

func (p place) with(v *variable) place {
	p.variables = append(slices.Clip(p.variables), v)
	return p
}

// variable returns the variable that a node names, or nil.
func (p place) variable(n syntax.Node) *variable {
	for _, v := range slices.Backward(p.variables) {
		if n.Kind() == syntax.Var && v.name == n.Name() {
			return v
		}
	}
	return nil
}

// quantified returns the place inside a ForAll, whose bounds may mention one another.
func (p place) quantified(n syntax.Node, kept bool) place {
	for pair := range n.Children().From(1).Values() {
		p = p.with(&variable{name: pair.At(0).Name(), bound: pair.At(1), place: &p, kept: kept})
	}
	return p
}

// applying returns the place of a declaration's body, for a use of it here.
func (p place) applying(declared *declare.Type, use syntax.Node) place {
	body := placeOf(declared.Statement)
	body.within = append(slices.Clip(p.within), declared)
	for i := range declared.Params.Len() {
		body = body.with(&variable{name: declared.Params.At(i).Name(), bound: use.Arguments().At(i), place: &p})
	}
	return body
}

func (t *translator) variable(v *variable) union {
	if v.value == nil {
		v.value = anything // within its own bound
		if v.bound.Kind() != syntax.Missing {
			v.value = t.translate(*v.place, v.bound)
		}
		if v.kept && v.mark == "" {
			v.mark = fmt.Sprintf("\x00(%d)", len(t.variables))
			t.variables = append(t.variables, v)
		}
	}
	if v.mark == "" {
		return v.value
	}
	return one(v.mark, "")
}

// nameVariables finishes a @spec. Elixir refuses a variable that is used only
// once, so there the bound stands in for it.
func (t *translator) nameVariables(spec string) string {
	t.given = nil
	separator := " when "
	// A variable comes after those that its bound mentions.
	for _, v := range slices.Backward(t.variables) {
		if strings.Count(spec, v.mark) < 2 {
			spec = strings.Replace(spec, v.mark, v.value.String(), 1)
			continue
		}
		name, bound := t.freshName(v), v.value.String()
		if v.value.isAnything() {
			bound = "var"
		}
		spec = strings.ReplaceAll(spec, v.mark, name) + separator + name + ": " + bound
		separator = ", "
	}
	return spec
}

// nameParameter puts the name of a type's parameter into its body, and returns it.
func (t *translator) nameParameter(v *variable, body *string) string {
	name := t.freshName(v)
	if v.mark == "" || !strings.Contains(*body, v.mark) {
		return "_" + name
	}
	*body = strings.ReplaceAll(*body, v.mark, name)
	return name
}

func (t *translator) freshName(v *variable) string {
	name := v.name.String()
	if strings.HasPrefix(name, "_") || isReserved(name, 0) {
		name = "a_" + name
	}
	for slices.Contains(t.given, name) {
		name = "other_" + name
	}
	t.given = append(t.given, name)
	return name
}
