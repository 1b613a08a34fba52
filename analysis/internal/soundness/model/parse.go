package model

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var tokenPattern = regexp.MustCompile(`"(?:[^"\\]|\\.)*":?|%(?:[A-Z][\w.]*)?[<{]|[A-Z]\w*(?:\.\w+)*|=>|->|<:|\.\.\.?|-?\d+|:?[A-Za-z_]\w*[?!]?:?|\S`)

var modulePattern = regexp.MustCompile(`^[A-Z]\w*(\.[A-Z]\w*)*$`)

// Parse reads a printed type. It reads no more of a function type than its
// arity, so type variables and operators on them may stand only there.
func Parse(text string, aliases map[string]*Type) (*Type, error) {
	p := &parser{tokens: tokenPattern.FindAllString(text, -1), aliases: aliases}
	t := p.union()
	if p.err == nil && len(p.tokens) > 0 {
		p.fail()
	}
	return t, p.err
}

type parser struct {
	tokens  []string
	aliases map[string]*Type
	err     error
}

// fail records the first error, and ends the input.
func (p *parser) fail() {
	if p.err == nil {
		p.err = fmt.Errorf("cannot read the type at %q", strings.Join(p.tokens[:min(len(p.tokens), 5)], " "))
	}
	p.tokens = nil
}

func (p *parser) peek() string {
	if len(p.tokens) == 0 {
		return ""
	}
	return p.tokens[0]
}

func (p *parser) take(tokens ...string) bool {
	if len(p.tokens) < len(tokens) || !slices.Equal(p.tokens[:len(tokens)], tokens) {
		return false
	}
	p.tokens = p.tokens[len(tokens):]
	return true
}

func (p *parser) expect(token string) {
	if !p.take(token) {
		p.fail()
	}
}

// closed reads a type and the parenthesis after it.
func (p *parser) closed() *Type {
	t := p.union()
	p.expect(")")
	return t
}

// separated calls item for each entry before the closing bracket.
func (p *parser) separated(bracket string, item func()) {
	for p.err == nil && !p.take(bracket) {
		item()
		if p.peek() != bracket {
			p.expect(",")
		}
	}
}

func (p *parser) union() *Type {
	t := p.chain(Union, "or", func() *Type { return p.chain(Intersection, "and", p.primary) })
	if p.take("when") {
		p.skipGroup()
	}
	return t
}

func (p *parser) chain(form Form, operator string, operand func() *Type) *Type {
	parts := []*Type{operand()}
	for p.take(operator) {
		parts = append(parts, operand())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return Of(form, parts...)
}

// skipGroup drops tokens up to the next unmatched closing bracket. It returns
// the number of parameters before an arrow among them, or -1.
func (p *parser) skipGroup() (arity int) {
	arity, commas := -1, 0
	for depth, seen := 0, 0; len(p.tokens) > 0; p.tokens, seen = p.tokens[1:], seen+1 {
		switch token := p.tokens[0]; {
		case slices.Contains([]string{"(", "[", "{"}, token), token[0] == '%':
			depth++
		case slices.Contains([]string{")", "]", "}", ">"}, token):
			if depth--; depth < 0 {
				return arity
			}
		case depth == 0 && token == ",":
			commas++
		case depth == 0 && token == "->" && arity < 0:
			arity = min(seen, commas+1)
		}
	}
	return arity
}

func (p *parser) primary() *Type {
	switch {
	case p.take("not"):
		return Of(Negation, p.primary())
	case p.take("("):
		return p.group()
	case strings.HasPrefix(p.peek(), "%"):
		return p.mapOrStruct()
	case p.take("{"):
		return p.tuple()
	case p.take("["):
		return p.list()
	case p.take("list", "("):
		return Of(ListOf, p.closed())
	case p.take("non_empty_list", "("):
		return NonEmptyList(p.closed())
	case p.take("Keyword.t", "("):
		return Of(ListOf, Of(TupleOf, AnyAtom, p.closed()))
	case p.take("Keyword.t"):
		return Of(ListOf, Of(TupleOf, AnyAtom, Term))
	case p.take("dynamic", "("):
		return p.closed()
	}
	return p.word()
}

func (p *parser) group() *Type {
	start := p.tokens
	if arity := p.skipGroup(); arity >= 0 {
		p.expect(")")
		return Of(Arrow, slices.Repeat([]*Type{Term}, arity+1)...)
	}
	p.tokens = start
	return p.closed()
}

func (p *parser) word() *Type {
	token := p.peek()
	var t *Type
	switch n, err := strconv.Atoi(token); {
	case err == nil:
		p.take(token)
		if !p.take("..") {
			return Only(IntegerOf(n))
		}
		token = p.peek()
		if high, err := strconv.Atoi(token); err == nil {
			t = &Type{Form: Range, Low: n, High: high}
		}
	case token == "nil" || token == "true" || token == "false" || strings.HasPrefix(token, ":"):
		t = Only(AtomOf(strings.TrimPrefix(token, ":")))
	case strings.HasPrefix(token, `"`):
		if text, err := strconv.Unquote(token); err == nil {
			t = Only(BinaryOf(text))
		}
	case token == "…": // a recursive type without a name is cut where it repeats
		t = Term
	case builtins[token] != nil:
		t = &Type{Name: token}
	case modulePattern.MatchString(token):
		t = Only(ModuleOf(token))
	default:
		t = p.aliases[token]
	}
	if t == nil {
		p.fail()
		return None
	}
	p.take(token)
	return t
}

func (p *parser) tuple() *Type {
	t := Of(TupleOf)
	p.separated("}", func() {
		if t.Open = p.take("..."); !t.Open {
			t.Parts = append(t.Parts, p.union())
		}
	})
	return t
}

func (p *parser) list() *Type {
	var positions []*Type
	t, hasTail := EmptyList, false
	p.separated("]", func() {
		positions = append(positions, p.union())
		if p.take("|") {
			t, hasTail = p.union(), true
		}
	})
	if len(positions) == 1 && !hasTail {
		return Of(ListOf, positions[0])
	}
	for _, position := range slices.Backward(positions) {
		t = Of(ConsOf, position, t)
	}
	return t
}

// mapOrStruct gives a struct the fields of its `t`, but for those that are listed.
func (p *parser) mapOrStruct() *Type {
	token := p.peek()
	p.take(token)
	module, bracket := token[1:len(token)-1], ">"
	if strings.HasSuffix(token, "{") {
		bracket = "}"
	}
	t := p.mapType(bracket)
	if module == "" {
		return t
	}
	declared := p.aliases[module+".t"]
	if declared == nil {
		declared = &Type{Fields: []Field{{Key: StructKey, Type: Only(ModuleOf(module))}}, Domains: AnyMap.Domains}
	}
	for _, field := range declared.Fields {
		if !slices.ContainsFunc(t.Fields, func(listed Field) bool { return listed.Key.Equal(field.Key) }) {
			t.Fields = append(t.Fields, field)
		}
	}
	t.Domains = append(t.Domains, declared.Domains...)
	return t
}

func (p *parser) mapType(bracket string) *Type {
	t := Of(MapOf)
	var rest []Domain
	p.separated(bracket, func() {
		if p.take("...") {
			rest = AnyMap.Domains
			return
		}
		keys, optional := p.keys()
		value := None
		switch {
		case p.take("not_set"):
			optional = true
		case p.take("if_set", "("):
			value, optional = p.closed(), true
		default:
			value = p.union()
		}
		switch {
		case keys.Form == Singleton:
			t.Fields = append(t.Fields, Field{keys.Value, value, optional})
		case keys.Name == "term":
			rest = []Domain{{Term, value}}
		default:
			t.Domains = append(t.Domains, Domain{keys, value})
		}
	})
	t.Domains = append(t.Domains, rest...)
	return t
}

// keys reads a map entry up to its value.
func (p *parser) keys() (keys *Type, optional bool) {
	if token := p.peek(); len(token) > 1 && strings.HasSuffix(token, ":") {
		p.take(token)
		return Only(AtomOf(strings.Trim(token, `":`))), false
	}
	switch {
	case p.take("optional", "(", "_", ")"):
		keys = Term
	case p.take("optional", "("):
		keys, optional = p.closed(), true
	default:
		keys = p.union()
	}
	p.expect("=>")
	return keys, optional
}
