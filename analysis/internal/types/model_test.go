package types

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mapls/analysis/internal/names"
)

// A model that shares nothing with the algebra: values are Go values, and a
// type is a predicate on them.

func TestMain(m *testing.M) {
	// The command line is parsed later, and so overrides these.
	for name, setting := range map[string]string{"rapid.seed": "1", "rapid.checks": "400", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, setting); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

type (
	// leaf is a value without parts, as source code spells it.
	leaf       string
	tupleValue []any
	consValue  [2]any
	mapValue   map[leaf]any
)

// modelled is a type beside the predicate that it must agree with.
type modelled struct {
	text string
	t    *Type
	has  func(v any) bool
}

func (m modelled) GoString() string { return m.text }

func (l leaf) domain() string {
	switch _, err := strconv.Atoi(string(l)); {
	case err == nil:
		return "integer"
	case l[0] == ':' || l == "nil":
		return "atom"
	case l[0] == '"':
		return "binary"
	case l[0] == '{':
		return "tuple" + strconv.Itoa(strings.Count(string(l), ",")+1)
	case l == "[]":
		return "list"
	case strings.HasSuffix(string(l), ".0"):
		return "float"
	}
	return "other"
}

func (l leaf) key() (Key, bool) {
	switch l.domain() {
	case "atom":
		return AtomKey(names.Of(strings.TrimPrefix(string(l), ":"))), true
	case "binary":
		return StringKey(names.Of(strings.Trim(string(l), `"`))), true
	case "integer":
		return IntegerKey(names.Of(string(l))), true
	}
	return 0, false
}

func (l leaf) asKey() Key {
	key, _ := l.key()
	return key
}

func leafModel(text string, t *Type, has func(leaf) bool) modelled {
	return modelled{text, t, func(v any) bool { l, ok := v.(leaf); return ok && has(l) }}
}

func single(l leaf) modelled {
	return leafModel(string(l), l.asKey().Type(), func(other leaf) bool { return other == l })
}

func wholeDomain(name string, t *Type) modelled {
	return leafModel(name, t, func(l leaf) bool { return l.domain() == name })
}

func termModel() modelled { return modelled{"term", Term, func(any) bool { return true }} }
func noneModel() modelled { return modelled{"none", None, func(any) bool { return false }} }

// leafValues has a value from each region that leafModels can tell apart.
var leafValues = []any{leaf(":a"), leaf(":b"), leaf(":z"), leaf("1"), leaf("2"), leaf("9"), leaf(`"s"`), leaf(`"z"`), leaf("1.0"), leaf("[]")}

func leafModels() []modelled {
	return []modelled{
		single(":a"), single(":b"), wholeDomain("atom", Atom), wholeDomain("integer", Integer), termModel(),
		single("1"), single(`"s"`), wholeDomain("binary", Binary), wholeDomain("list", EmptyList), noneModel(),
		leafModel("1..2", IntegerRange(1, 2), func(l leaf) bool { return l == "1" || l == "2" }),
	}
}

type generator struct {
	*rapid.T
	*Algebra
}

func newGenerator(t *rapid.T) generator { return generator{t, NewAlgebra(maxSize)} }

func (g generator) pick(n int) int { return rapid.IntRange(0, n-1).Draw(g.T, "") }

func oneOf[T any](g generator, all ...T) T { return all[g.pick(len(all))] }

// combined draws a boolean combination of operands.
func (g generator) combined(levels int, operand func() modelled) modelled {
	choice := g.pick(5)
	if levels == 0 || choice == 0 {
		return operand()
	}
	x, y := g.combined(levels-1, operand), g.combined(levels-1, operand)
	switch choice {
	case 1, 2:
		return modelled{"(" + x.text + " or " + y.text + ")", g.Union(x.t, y.t), func(v any) bool { return x.has(v) || y.has(v) }}
	case 3:
		return modelled{"(" + x.text + " and not " + y.text + ")", g.Difference(x.t, y.t), func(v any) bool { return x.has(v) && !y.has(v) }}
	}
	return modelled{"(" + x.text + " and " + y.text + ")", g.Intersect(x.t, y.t), func(v any) bool { return x.has(v) && y.has(v) }}
}

func (g generator) leafType() modelled {
	return g.combined(1, func() modelled { return oneOf(g, leafModels()...) })
}

// flatMaps draws maps whose values have no parts.
func (g generator) flatMaps() modelled {
	return g.combined(2, func() modelled { return g.mapType(g.leafType) })
}

func (g generator) anyType(depth int) modelled {
	if depth == 0 {
		return g.leafType()
	}
	part := func() modelled { return g.anyType(g.pick(depth)) }
	favourite := g.pick(5)
	return g.combined(2, func() modelled {
		switch oneOf(g, favourite, favourite, favourite, g.pick(6)) {
		case 0:
			return g.mapType(part)
		case 1:
			return g.tupleType(part)
		case 2:
			return listModel(part())
		case 3:
			return consModel(part(), oneOf(g, part(), listModel(part())))
		case 4:
			return g.recursiveType(g.leafType(), part())
		}
		return g.leafType()
	})
}

func (g generator) tupleType(part func() modelled) modelled {
	parts, open := make([]modelled, g.pick(3)), g.pick(3) == 0
	var elems []*Type
	text := "{"
	for i := range parts {
		parts[i] = part()
		elems, text = append(elems, parts[i].t), text+parts[i].text+", "
	}
	t := TupleOf(elems...)
	if open {
		t, text = OpenTupleOf(elems...), text+"..."
	}
	return modelled{text + "}", t, func(v any) bool {
		tuple, ok := v.(tupleValue)
		return ok && (len(tuple) == len(parts) || open && len(tuple) > len(parts)) &&
			slices.EqualFunc(parts, tuple[:len(parts)], func(m modelled, v any) bool { return m.has(v) })
	}}
}

func consModel(head, tail modelled) modelled {
	return modelled{"[" + head.text + " | " + tail.text + "]", Cons(head.t, tail.t), func(v any) bool {
		cons, ok := v.(consValue)
		return ok && head.has(cons[0]) && tail.has(cons[1])
	}}
}

func listModel(elem modelled) modelled {
	return modelled{"list(" + elem.text + ")", ListOf(elem.t), func(v any) bool {
		for cons, ok := v.(consValue); ok && elem.has(cons[0]); cons, ok = v.(consValue) {
			v = cons[1]
		}
		return v == leaf("[]")
	}}
}

// recursiveType draws t = end or {elem, t}, or the same with a cons.
func (g generator) recursiveType(end, elem modelled) modelled {
	asList := g.pick(2) == 0
	text := fmt.Sprintf("rec(%s, %s, list: %t)", end.text, elem.text, asList)
	t := Deferred(uint64(names.Hash(text)))
	step := TupleOf(elem.t, t)
	if asList {
		step = Cons(elem.t, t)
	}
	Fill(t, g.Union(end.t, step))
	var has func(v any) bool
	has = func(v any) bool {
		if cons, ok := v.(consValue); ok && asList && elem.has(cons[0]) && has(cons[1]) {
			return true
		}
		tuple, ok := v.(tupleValue)
		return end.has(v) || ok && !asList && len(tuple) == 2 && elem.has(tuple[0]) && has(tuple[1])
	}
	return modelled{text, t, has}
}

var (
	namedKeys = []leaf{":a", ":b", "1"}
	// otherKeys are two from each domain, so that two negations can be escaped at once.
	otherKeys = []leaf{":y", ":z", "8", "9", `"y"`, `"z"`, "{0, 0}", "{0, 0, 0}"}
)

func (g generator) mapType(part func() modelled) modelled {
	var spec MapSpec
	fields, optional, domains := map[leaf]modelled{}, map[leaf]bool{}, map[string]modelled{}
	text := "%<"
	for _, key := range namedKeys {
		if g.pick(2) == 1 {
			fields[key], optional[key] = part(), g.pick(2) == 1
			spec.Fields = append(spec.Fields, Field{Key: key.asKey(), Type: fields[key].t, Optional: optional[key]})
			text += fmt.Sprintf("%s optional=%t => %s, ", key, optional[key], fields[key].text)
		}
	}
	for _, domain := range []modelled{{text: "atom", t: Atom}, {text: "integer", t: Integer}, {text: "tuple2", t: TupleOf(Term, Term)}, {text: "tuple", t: Tuple}} {
		if g.pick(6) == 5 {
			domains[domain.text] = part()
			spec.Domains = append(spec.Domains, Domain{Keys: domain.t, Type: domains[domain.text].t})
			text += domain.text + " => " + domains[domain.text].text + ", "
		}
	}
	rest := oneOf(g, termModel, noneModel, termModel, part)()
	spec.Rest = rest.t
	return modelled{text + "_ => " + rest.text + ">", MapOf(spec), func(v any) bool {
		m, ok := v.(mapValue)
		for key := range fields {
			ok = ok && (m[key] != nil || optional[key])
		}
		for key, held := range m {
			want := rest
			for _, closer := range []modelled{domains[strings.TrimRight(key.domain(), "0123456789")], domains[key.domain()], fields[key]} {
				if closer.has != nil {
					want = closer
				}
			}
			ok = ok && want.has(held)
		}
		return ok
	}}
}

// values returns a fixed spread of values, up to a depth.
func values(depth int) []any {
	if depth == 0 {
		return leafValues
	}
	parts, state := values(depth-1), uint64(depth)
	next := func(n int) int {
		state = names.Mix(state, 0)
		return int(state % uint64(n))
	}
	part := func() any {
		if next(2) == 0 {
			return leafValues[next(len(leafValues))]
		}
		return parts[next(len(parts))]
	}
	all := append(slices.Clone(parts), tupleValue{}, mapValue{})
	for range 60 {
		all = append(all, tupleValue{part()}, tupleValue{part(), part()}, tupleValue{part(), part(), part()})
		all = append(all, consValue{part(), part()}, consValue{part(), leaf("[]")}, consValue{part(), consValue{part(), leaf("[]")}})
		for _, extras := range []int{0, 0, 0, 1, 1, 2} {
			m := mapValue{}
			for _, key := range namedKeys {
				if next(2) == 0 {
					m[key] = part()
				}
			}
			for range extras {
				m[otherKeys[next(len(otherKeys))]] = part()
			}
			all = append(all, m)
		}
	}
	return all
}

// with returns a copy of a map in which a key is set, or deleted if v is nil.
func (m mapValue) with(key leaf, v any) mapValue {
	result := maps.Clone(m)
	if result[key] = v; v == nil {
		delete(result, key)
	}
	return result
}

// fromExample turns what a search found into a value of the model.
func fromExample(v *value) any {
	if v.text != "" {
		return leaf(v.text)
	}
	var parts []any
	for _, part := range v.parts {
		parts = append(parts, fromExample(part))
	}
	switch v.kind {
	case tupleKind:
		return tupleValue(parts)
	case consKind:
		return consValue(parts)
	}
	m := mapValue{}
	for i, key := range v.keys {
		m[leaf(key.String())] = parts[i]
	}
	for _, extra := range v.extras {
		m[leaf(extra[0].text)] = fromExample(extra[1])
	}
	return m
}

// contains reads a type's representation, with dynamic as its bound.
func contains(t *Type, v any) bool {
	if t == Term || t.dynamic != nil && contains(t.dynamic, v) {
		return true
	}
	if l, ok := v.(leaf); ok {
		switch l.domain() {
		case "atom", "binary":
			return t.hasKey(l.asKey())
		case "integer":
			n, _ := strconv.ParseInt(string(l), 10, 64)
			return slices.ContainsFunc(t.integers(), func(i interval) bool { return i.lo <= n && n <= i.hi })
		}
		return t.bits&map[string]bits{"float": floatBit, "list": emptyListBit, "other": oddBitsBit}[l.domain()] != 0
	}
	in := func(s *shape) bool { return shapeContains(s, v) }
	return slices.ContainsFunc(t.clauses(), func(c clause) bool { return in(c.shape) && !slices.ContainsFunc(c.without, in) })
}

func shapeContains(s *shape, v any) bool {
	switch v := v.(type) {
	case tupleValue:
		return s.kind == tupleKind && s.admits(len(v)) && slices.EqualFunc(s.elems, v[:len(s.elems)], contains)
	case consValue:
		return s.kind == consKind && slices.EqualFunc(s.elems, v[:], contains)
	}
	m := v.(mapValue)
	if s.kind != mapKind || slices.ContainsFunc(s.fields, func(f Field) bool { return !f.Optional && m[leaf(f.Key.String())] == nil }) {
		return false
	}
	for l, held := range m {
		want := s.rest
		if key, ok := l.key(); ok {
			want = s.cell(key).Type
		} else if size, err := strconv.Atoi(strings.TrimPrefix(l.domain(), "tuple")); err == nil {
			want = s.domain(tupleDomain + domainID(size))
		}
		if !contains(want, held) {
			return false
		}
	}
	return true
}

func show(t *Type) string { return Printer{Exact: true}.Print(t) }
