package wk

import (
	"fmt"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// Use is a program that applies a term as its principal type allows.
type Use struct {
	Source string
	// Result is the type of the last expression.
	Result *model.Type
	// Runs says that the program has no declaration without a body.
	Runs bool
}

// Definition returns a program that only gives the term the name `term`: as a
// variable, or as a function if it is an abstraction.
func (g *Generator) Definition(term *Term) (source, reference string) {
	if term.Form == Lambda && g.IntN(2) == 0 {
		return fmt.Sprintf("def term(%s), do: %s\n", term.Name, term.Parts[0]), "(&term/1)"
	}
	return fmt.Sprintf("term = %s\n", term), "term"
}

// Use picks a ground instance of the term's type, applies the term to some
// arguments, and passes the result where exactly its type is wanted. There is
// no use if a kind holds its own variable, since no record has that kind.
func (g *Generator) Use(term *Term) (Use, bool) {
	principal, _ := Infer(term)
	t, ok := g.ground(principal, variables{})
	if !ok {
		return Use{}, false
	}
	source, call := g.Definition(term)
	runs := g.IntN(2) == 0
	for arrow, ok := t.(*Arrow); ok && g.IntN(8) > 0; arrow, ok = t.(*Arrow) {
		argument := g.value(arrow.From).String()
		if !runs {
			argument = g.name("argument")
			source += fmt.Sprintf("def %s :: (-> %s)\n", argument, modelOf(arrow.From))
			argument += "()"
		}
		call, t = call+".("+argument+")", arrow.To
	}
	call = strings.Replace(call, "(&term/1).", "term", 1)
	source += fmt.Sprintf("def want :: (%s -> %[1]s)\ndef want(value), do: value\nresult = %s\nwant(result)\nresult\n", modelOf(t), call)
	return Use{source, modelOf(t), runs}, true
}

// ground solves each variable with a random type of its kind, and returns t
// without variables. open holds the variables whose kinds are being grounded.
func (g *Generator) ground(t Type, open variables) (Type, bool) {
	switch t := normal(t).(type) {
	case *Arrow:
		from, fromOK := g.ground(t.From, open)
		to, toOK := g.ground(t.To, open)
		return &Arrow{from, to}, fromOK && toOK
	case Record:
		result := Record{}
		return result, all(t, func(label string) (ok bool) {
			result[label], ok = g.ground(t[label], open)
			return ok
		})
	case *Extensible:
		if _, ok := g.ground(t.base, open); !ok {
			return nil, false
		}
		return g.ground(t, open)
	case *Variable:
		if open[t] {
			return nil, false
		}
		open[t] = true
		value, ok := g.anyType(2), true
		if t.kind != nil {
			value, ok = g.ground(changed(g.anyRecord(1), t.kind), open)
		}
		if ok {
			t.value = value
		}
		return value, ok
	default:
		return t, true
	}
}

func (g *Generator) anyType(depth int) Type {
	switch choice := g.IntN(6); {
	case depth > 0 && choice == 0:
		return &Arrow{g.anyType(depth - 1), g.anyType(depth - 1)}
	case depth > 0 && choice == 1:
		return g.anyRecord(depth - 1)
	}
	return pick(g, bases)
}

func (g *Generator) anyRecord(depth int) Record {
	record := Record{}
	for _, label := range []string{"a", "b", "c", "d"} {
		if g.IntN(3) == 0 {
			record[label] = g.anyType(depth)
		}
	}
	return record
}

// value returns a term of a ground type.
func (g *Generator) value(t Type) *Term {
	switch t := t.(type) {
	case *Arrow:
		return &Term{Form: Lambda, Name: g.name("_x"), Parts: []*Term{g.value(t.To)}}
	case Record:
		term := &Term{Form: Build, Labels: labels(t)}
		for _, label := range term.Labels {
			term.Parts = append(term.Parts, g.value(t[label]))
		}
		return term
	}
	return &Term{Form: Constant, Name: fmt.Sprint(t)}
}

// modelOf returns a ground type as a set of values.
func modelOf(t Type) *model.Type {
	switch t := t.(type) {
	case *Arrow:
		return model.Of(model.Arrow, modelOf(t.From), modelOf(t.To))
	case Record:
		result := model.Of(model.MapOf)
		for _, label := range labels(t) {
			result.Fields = append(result.Fields, model.Field{Key: model.AtomOf(label), Type: modelOf(t[label])})
		}
		return result
	}
	return &model.Type{Name: fmt.Sprint(t)}
}
