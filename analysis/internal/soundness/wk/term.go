package wk

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Form names a production of Definition 2.1.
type Form string

// The forms, with what Term.Name is for each.
const (
	Name     Form = "variable"    // the variable
	Constant Form = "constant"    // its base type
	Lambda   Form = "abstraction" // the parameter
	Apply    Form = "application"
	Let      Form = "let" // the variable
	Build    Form = "record"
	Select   Form = "selection" // the label, here and below
	Modify   Form = "modify"
	Remove   Form = "remove"
	Extend   Form = "extend"
)

// Term is a term of the calculus. No two of its binders may share a name, since
// in Elixir a variable outlives the parentheses around its match.
type Term struct {
	Form   Form
	Name   string
	Labels []string // of a record
	Parts  []*Term
}

var (
	bases     = []Base{"integer", "binary", "boolean"}
	constants = map[string]string{"integer": "1", "binary": `"s"`, "boolean": "true"}
	allLabels = []string{"a", "b", "c"}
)

// String spells the term in the dialect.
func (t *Term) String() string {
	switch t.Form {
	case Name:
		return t.Name
	case Constant:
		return constants[t.Name]
	case Lambda:
		return fmt.Sprintf("(fn %s -> %s end)", t.Name, t.Parts[0])
	case Apply:
		return fmt.Sprintf("%s.(%s)", t.Parts[0], t.Parts[1])
	case Let:
		return fmt.Sprintf("(%s = %s; %s)", t.Name, t.Parts[0], t.Parts[1])
	case Select:
		return fmt.Sprintf("%s.%s", t.Parts[0], t.Name)
	case Remove:
		return fmt.Sprintf("remove(%s, :%s)", t.Parts[0], t.Name)
	case Modify, Extend:
		return fmt.Sprintf("%s(%s, :%s, %s)", t.Form, t.Parts[0], t.Name, t.Parts[1])
	}
	fields := make([]string, len(t.Parts))
	for i, part := range t.Parts {
		fields[i] = t.Labels[i] + ": " + part.String()
	}
	return "%{" + strings.Join(fields, ", ") + "}"
}

// Subterms lists the term and all its parts.
func (t *Term) Subterms() []*Term {
	var terms []*Term
	t.visit(nil, func(term *Term, _ []string) { terms = append(terms, term) })
	return terms
}

// visit calls f with each subterm and the variables in scope there.
func (t *Term) visit(scope []string, f func(*Term, []string)) {
	f(t, scope)
	for i, part := range t.Parts {
		if t.Form == Lambda || t.Form == Let && i == 1 {
			part.visit(append(slices.Clip(scope), t.Name), f)
		} else {
			part.visit(scope, f)
		}
	}
}

// Generator draws terms and their uses.
type Generator struct {
	*rand.Rand
	names int
}

func pick[T any](g *Generator, choices []T) T { return choices[g.IntN(len(choices))] }

func (g *Generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// Term returns a term that WK types. Few large random terms have a type, so it
// grows one by random steps, and takes back each step that loses the type.
func (g *Generator) Term(steps int) *Term {
	x := g.name("x")
	root := &Term{Form: Lambda, Name: x, Parts: []*Term{{Form: Name, Name: x}}}
	for range steps {
		var target *Term
		var scope []string
		seen, leavesOnly := 0, g.IntN(3) > 0
		root.visit(nil, func(term *Term, names []string) {
			if leavesOnly && len(term.Parts) > 0 {
				return
			}
			if seen++; g.IntN(seen) == 0 {
				target, scope = term, names
			}
		})
		before := *target
		*target = g.around(&before, scope)
		if _, typed := Infer(root); !typed {
			*target = before
		}
	}
	return root
}

// around returns a term to stand in the place of another, which is mostly a part of it.
func (g *Generator) around(old *Term, scope []string) Term {
	x, label, leaf := g.name("x"), pick(g, allLabels), g.leaf(scope)
	pair := []*Term{old, leaf}
	if g.IntN(3) == 0 {
		slices.Reverse(pair)
	}
	switch form := pick(g, []Form{Name, Name, Lambda, Apply, Apply, Apply, Let, Build, Select, Modify, Remove, Remove, Extend, Extend}); form {
	case Name:
		if len(old.Parts) == 0 {
			return *leaf
		}
		return Term{Form: Apply, Parts: []*Term{{Form: Lambda, Name: x, Parts: []*Term{{Form: Name, Name: x}}}, old}}
	case Lambda:
		return Term{Form: form, Name: x, Parts: []*Term{old}}
	case Let:
		return Term{Form: form, Name: x, Parts: []*Term{old, {Form: Name, Name: x}}}
	case Build:
		first := g.IntN(len(allLabels) - 1)
		return Term{Form: form, Labels: allLabels[first : first+2], Parts: pair}
	case Select, Remove:
		return Term{Form: form, Name: label, Parts: []*Term{old}}
	default:
		return Term{Form: form, Name: label, Parts: pair}
	}
}

func (g *Generator) leaf(scope []string) *Term {
	switch choice := g.IntN(10); {
	case choice < 8 && len(scope) > 0:
		return &Term{Form: Name, Name: pick(g, scope)}
	case choice%2 == 0:
		return &Term{Form: Build}
	}
	return &Term{Form: Constant, Name: string(pick(g, bases))}
}
