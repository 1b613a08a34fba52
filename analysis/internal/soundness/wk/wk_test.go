package wk

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// show prints a type, and then the kind of each record variable.
func show(t Type) string {
	var seen []*Variable
	var spell func(Type) string
	fields := func(k kind, present, absent string) (text string) {
		for _, label := range labels(k) {
			sign := absent
			if k[label].present {
				sign = present
			}
			text += fmt.Sprintf(" %s%s:%s", sign, label, spell(k[label].t))
		}
		return text
	}
	spell = func(t Type) string {
		switch t := normal(t).(type) {
		case *Arrow:
			return "(" + spell(t.From) + " -> " + spell(t.To) + ")"
		case Record:
			k := kind{}
			for label, value := range t {
				k[label] = field{true, value}
			}
			return "{" + strings.TrimSpace(fields(k, "", "")) + "}"
		case *Extensible:
			return spell(t.base) + fields(t.changes, "+", "-")
		case *Variable:
			if !slices.Contains(seen, t) {
				seen = append(seen, t)
			}
			return fmt.Sprint(slices.Index(seen, t))
		default:
			return fmt.Sprint(t)
		}
	}
	text := spell(t)
	for i := 0; i < len(seen); i++ {
		if seen[i].kind != nil {
			text += fmt.Sprintf(", %d ::%s", i, fields(seen[i].kind, "", "no "))
		}
	}
	return text
}

func term(form Form, name string, parts ...*Term) *Term {
	return &Term{Form: form, Name: name, Parts: parts}
}

func TestPrincipalTypes(t *testing.T) {
	x, y, f := term(Name, "x"), term(Name, "y"), term(Name, "f")
	one, text, empty := term(Constant, "integer"), term(Constant, "binary"), term(Build, "")
	fn := func(name string, body *Term) *Term { return term(Lambda, name, body) }
	pair := func(p, q *Term) *Term { return &Term{Form: Build, Labels: []string{"p", "q"}, Parts: []*Term{p, q}} }
	// meet gives two terms one type.
	meet := func(a, b *Term) *Term { return term(Select, "p", term(Modify, "p", pair(a, one), b)) }
	cancelled := term(Remove, "l", term(Extend, "l", x, one))
	twice := pair(term(Apply, "", f, one), term(Apply, "", f, text))

	for name, c := range map[string]struct {
		term *Term
		want string // empty if the term has no type
	}{
		"example 4.19":  {fn("x", fn("y", term(Select, "l", term(Extend, "l", x, y)))), "(0 -> (1 -> 1)), 0 :: no l:1"},
		"example 4.16":  {fn("x", fn("y", meet(cancelled, term(Remove, "l", y)))), "(0 -l:integer -> (0 -> 0 -l:integer)), 0 :: l:integer"},
		"removal":       {fn("x", term(Remove, "l", x)), "(0 -> 0 -l:1), 0 :: l:1"},
		"vii, to base":  {fn("x", term(Select, "m", term(Extend, "l", x, one))), "(0 -> 1), 0 :: no l:integer m:1"},
		"vii, slip":     {fn("x", term(Select, "l", term(Extend, "m", cancelled, one))), ""},
		"ix":            {fn("x", fn("y", meet(term(Extend, "p", x, one), term(Extend, "q", y, one)))), "(0 +q:integer -> (0 +p:integer -> 0 +p:integer +q:integer)), 0 :: no p:integer no q:integer"},
		"ix, clash":     {fn("x", fn("y", meet(term(Extend, "l", x, one), term(Remove, "l", y)))), ""},
		"ix, one base":  {fn("x", meet(term(Extend, "p", x, one), term(Extend, "q", x, one))), ""},
		"closed record": {fn("x", meet(term(Extend, "p", x, one), pair(one, text))), "({q:binary} -> {p:integer q:binary})"},
		"closed, clash": {fn("x", meet(term(Extend, "p", x, one), empty)), ""},
		"has and lacks": {fn("x", pair(term(Select, "l", x), term(Extend, "l", x, one))), ""},
		"own base":      {fn("x", term(Extend, "l", x, x)), ""},
		"no record":     {term(Select, "l", one), ""},
		"let":           {term(Let, "f", fn("x", x), twice), "{p:integer q:binary}"},
		"lambda":        {fn("f", twice), ""},
		"kind's own":    {fn("x", term(Let, "f", term(Select, "l", x), twice)), ""},
		"occurs":        {fn("x", term(Apply, "", x, x)), ""},
	} {
		got := ""
		if principal, ok := Infer(c.term); ok {
			got = show(principal)
		}
		if got != c.want {
			t.Errorf("%s: %s has type %q, want %q", name, c.term, got, c.want)
		}
	}
}
