package model

import (
	"fmt"
	"strings"
)

// String spells the type as an annotation.
func (t *Type) String() string {
	switch t.Form {
	case Named:
		return t.Name
	case Singleton:
		return t.Value.String()
	case Range:
		return fmt.Sprintf("%d..%d", t.Low, t.High)
	case Union:
		if t.IsNone() {
			return "none"
		}
		return "(" + join(t.Parts, " or ") + ")"
	case Intersection:
		return "(" + join(t.Parts, " and ") + ")"
	case Negation:
		return "(not " + t.Parts[0].String() + ")"
	case TupleOf:
		if t.Open {
			return "{" + join(t.Parts, ", ") + ", ...}"
		}
		return "{" + join(t.Parts, ", ") + "}"
	case ListOf:
		if t.NonEmpty {
			return "non_empty_list(" + t.Parts[0].String() + ")"
		}
		return "list(" + t.Parts[0].String() + ")"
	case ConsOf:
		return "[" + join(t.Parts, " | ") + "]"
	case MapOf:
		return t.mapString()
	default:
		last := len(t.Parts) - 1
		return "(" + join(t.Parts[:last], ", ") + " -> " + t.Parts[last].String() + ")"
	}
}

func join(parts []*Type, separator string) string {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.String()
	}
	return strings.Join(texts, separator)
}

func (t *Type) mapString() string {
	if t.Name != "" {
		return t.Name + ".t"
	}
	var entries []string
	for _, field := range t.Fields {
		key := field.Key.String()
		if field.Optional {
			key = "optional(" + key + ")"
		}
		entries = append(entries, key+" => "+field.Type.String())
	}
	for _, domain := range t.Domains {
		switch {
		case domain.Keys == Term && domain.Type == Term:
			entries = append(entries, "...")
		case domain.Keys == Term:
			entries = append(entries, "optional(_) => "+domain.Type.String())
		default:
			entries = append(entries, "optional("+domain.Keys.String()+") => "+domain.Type.String())
		}
	}
	return "%<" + strings.Join(entries, ", ") + ">"
}

// Typespec spells the type for a @spec, if a typespec can hold all its values.
func (t *Type) Typespec() (spec string, ok bool) {
	ok = true
	var spell func(t *Type) string
	all := func(parts []*Type, separator string) string {
		texts := make([]string, len(parts))
		for i, part := range parts {
			texts[i] = spell(part)
		}
		return strings.Join(texts, separator)
	}
	spell = func(t *Type) string {
		switch {
		case t.IsNone():
			return "none()"
		case t.Form == Named && len(t.Parts) == 0:
			return t.Name + "()"
		case t.Form == Singleton && t.Value.Class != Binary, t.Form == Range:
			return t.String()
		case t.Form == Union:
			return "(" + all(t.Parts, " | ") + ")"
		case t.Form == TupleOf && !t.Open:
			return "{" + all(t.Parts, ", ") + "}"
		case t.Form == ListOf && t.NonEmpty:
			return "[" + spell(t.Parts[0]) + ", ...]"
		case t.Form == ListOf:
			return "[" + spell(t.Parts[0]) + "]"
		case t.Form == MapOf && t.Name != "":
			return t.Name + ".t()"
		case t.Form == MapOf:
			return t.mapTypespec(spell)
		}
		ok = false
		return ""
	}
	return spell(t), ok
}

func (t *Type) mapTypespec(spell func(*Type) string) string {
	var entries []string
	for _, field := range t.Fields {
		mark := "required("
		if field.Optional {
			mark = "optional("
		}
		entries = append(entries, mark+spell(Only(field.Key))+") => "+spell(field.Type))
	}
	for _, domain := range t.Domains {
		entries = append(entries, "optional("+spell(domain.Keys)+") => "+spell(domain.Type))
	}
	return "%{" + strings.Join(entries, ", ") + "}"
}
