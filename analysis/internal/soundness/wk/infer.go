package wk

import "maps"

// environment is the type assignment Γ.
type environment map[string]scheme

func (env environment) with(name string, s scheme) environment {
	extended := environment{}
	maps.Copy(extended, env)
	extended[name] = s
	return extended
}

// closure is Cls of Definition 3.3.
func (env environment) closure(t Type) scheme {
	quantified := variables{}.add(t, true)
	for _, s := range env {
		for v := range (variables{}).add(s.body, true) {
			if !s.quantified[v] {
				delete(quantified, v)
			}
		}
	}
	return scheme{quantified, t}
}

// Infer returns the principal type of a closed term, if it has one.
func Infer(term *Term) (Type, bool) { return infer(nil, term) }

// infer is WK of Figure 3.
func infer(env environment, term *Term) (Type, bool) {
	switch term.Form {
	case Constant:
		return Base(term.Name), true
	case Name: // i
		s, bound := env[term.Name]
		return s.instance(), bound
	case Lambda: // ii
		parameter := &Variable{}
		result, ok := infer(env.with(term.Name, scheme{body: parameter}), term.Parts[0])
		return &Arrow{parameter, result}, ok
	case Let: // iv
		value, ok := infer(env, term.Parts[0])
		if !ok {
			return nil, false
		}
		return infer(env.with(term.Name, env.closure(value)), term.Parts[1])
	}
	parts := make([]Type, len(term.Parts))
	for i, part := range term.Parts {
		var ok bool
		if parts[i], ok = infer(env, part); !ok {
			return nil, false
		}
	}
	return combine(term, parts)
}

// combine types a term that binds no name, from the types of its parts.
func combine(term *Term, parts []Type) (Type, bool) {
	result := &Variable{}
	hasKind := func(f field) bool { return unify(&Variable{kind: kind{term.Name: f}}, parts[0]) }
	switch term.Form {
	case Apply: // iii
		return result, unify(parts[0], &Arrow{parts[1], result})
	case Select: // vi
		return result, hasKind(field{true, result})
	case Modify: // vii
		return parts[0], hasKind(field{true, parts[1]})
	case Remove: // viii
		return &Extensible{parts[0], kind{term.Name: {false, result}}}, hasKind(field{true, result})
	case Extend: // ix
		base := normal(parts[0])
		if extensible, ok := base.(*Extensible); ok {
			base = extensible.base
		}
		if v, ok := base.(*Variable); ok && occurs(v, parts[1]) {
			return nil, false
		}
		return &Extensible{parts[0], kind{term.Name: {true, parts[1]}}}, hasKind(field{false, parts[1]})
	default: // v
		record := Record{}
		for i, label := range term.Labels {
			record[label] = parts[i]
		}
		return record, true
	}
}
