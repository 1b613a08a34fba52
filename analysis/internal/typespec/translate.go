package typespec

import (
	"regexp"
	"strconv"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// maxSteps bounds the work on one annotation, since types that are written out may double at each level.
const maxSteps = 5000

// translator writes the attributes of one annotation.
type translator struct {
	view   *resolve.View
	module *declare.Module
	steps  int
	// variables are those that were met, and given the names that they have so far.
	variables []*variable
	given     []string
}

func (t *translator) spend() bool {
	t.steps++
	return t.steps <= maxSteps
}

func (t *translator) translate(at place, n syntax.Node) union {
	if !t.spend() {
		return anything
	}
	switch n.Kind() {
	case syntax.Var, syntax.Call, syntax.RemoteCall:
		return t.reference(at, n)
	case syntax.Atom:
		return atom(at, n)
	case syntax.Alias:
		return moduleAtom(t.expand(at, n))
	case syntax.Integer:
		return one(n.Name().String(), integers)
	case syntax.String:
		return builtins[builtin{"binary", 0}]
	case syntax.Tuple:
		return t.tuple(at, n)
	case syntax.List:
		return t.list(at, n)
	case syntax.Map:
		return t.entries(at, n).asMap()
	case syntax.Struct:
		return t.structure(at, n)
	case syntax.Clauses:
		params := t.commas(at, n.At(0).At(0).Children())
		return one("("+strings.TrimSpace(params+" -> ")+" "+t.translate(at, n.At(0).At(2)).String()+")", functions)
	case syntax.ForAll:
		return t.translate(at.quantified(n, false), n.At(0))
	case syntax.Unary, syntax.Binary, syntax.Field, syntax.Index:
		return t.operation(at, n)
	default:
		return anything
	}
}

func (t *translator) commas(at place, nodes syntax.Nodes) string {
	var parts []string
	for n := range nodes.Values() {
		parts = append(parts, t.translate(at, n).String())
	}
	return strings.Join(parts, ", ")
}

func (t *translator) anyOf(at place, nodes syntax.Nodes) (all union) {
	for n := range nodes.Values() {
		all = all.or(t.translate(at, n))
	}
	return all
}

var plainAtom = regexp.MustCompile(`^[a-zA-Z_][a-zA-Z0-9_@]*[?!]?$`)

// atom keeps the user's spelling of an unusual atom, since Elixir warns of needless quotes.
func atom(at place, n syntax.Node) union {
	name, written := n.Name().String(), at.source[n.Start():n.End()]
	switch {
	case name == "nil" || name == "true" || name == "false":
		written = name
	case plainAtom.MatchString(name):
		written = ":" + name
	case n.Has(syntax.Keyword):
		written = ":" + strings.TrimSuffix(written, ":")
	}
	return one(interpolation.Replace(written), atoms+name+"/")
}

var interpolation = strings.NewReplacer(`\\`, `\\`, `\#`, `\#`, `#{`, `\#{`)

// moduleAtom spells a module in full, so that no alias changes it.
func moduleAtom(module names.Name) union {
	switch text := module.String(); {
	case module == 0:
		return builtins[builtin{"atom", 0}]
	case strings.HasPrefix(text, names.ModulePrefix):
		return one(text, atoms+text+"/")
	default:
		return one(module.Alias(), atoms+text+"/")
	}
}

func (t *translator) tuple(at place, n syntax.Node) union {
	if n.Has(syntax.Open) {
		return builtins[builtin{"tuple", 0}]
	}
	class := tuples + strconv.Itoa(n.Len()) + "/"
	if n.At(0).Kind() == syntax.Atom {
		class += atom(at, n.At(0)).tag()
	}
	return one("{"+t.commas(at, n.Children())+"}", class)
}

func (t *translator) list(at place, n syntax.Node) union {
	last := n.Children().Last()
	switch {
	case n.Len() == 0:
		return one("[]", lists+"empty/")
	case n.Len() == 1 && last.Name().String() == "...":
		return builtins[builtin{"nonempty_list", 0}]
	case n.Len() == 1:
		return one("["+t.translate(at, last).String()+"]", lists)
	}
	if elements, proper := t.elements(at, n); proper {
		return one("["+elements.String()+", ...]", lists+"cons/")
	}
	return one("nonempty_maybe_improper_list()", lists+"cons/")
}

// elements returns those of a type that is plainly a proper list.
func (t *translator) elements(at place, n syntax.Node) (elements union, proper bool) {
	front := n.Children().Until(n.Len() - 1)
	switch {
	case n.Kind() == syntax.Call && n.Name().String() == "list" && n.Len() == 2 && t.declaration(at, n) == nil:
		return t.translate(at, n.At(1)), true
	case n.Kind() != syntax.List:
		return nil, false
	case n.Has(syntax.HasTail):
		rest, proper := t.elements(at, n.Children().Last())
		return t.anyOf(at, front).or(rest), proper
	case n.Len() > 1 && n.Children().Last().Name().String() == "...":
		return t.anyOf(at, front), true
	}
	return t.anyOf(at, n.Children()), true
}

func (t *translator) operation(at place, n syntax.Node) union {
	switch {
	case n.IsOp(syntax.OpOr):
		return t.anyOf(at, n.Children())
	case n.IsOp(syntax.OpRange):
		return integerRange(n)
	}
	if result, ok := t.computed(at, n); ok {
		return result
	}
	switch {
	case n.IsOp(syntax.OpAnd):
		for conjunct := range n.Children().Values() {
			if wider := t.translate(at, conjunct); !wider.isAnything() {
				return wider
			}
		}
	case (n.IsOp(syntax.OpPlus) || n.IsOp(syntax.OpAppend)) && n.At(1).Kind() == syntax.Map:
		return t.entries(at, n.At(1)).overAnyMap().asMap()
	case n.Kind() == syntax.Binary:
		return builtins[builtin{"map", 0}]
	}
	return anything
}

// computed has the checker work out an operator that is applied to no variable.
func (t *translator) computed(at place, n syntax.Node) (union, bool) {
	if at.computed || n.Contains(func(part syntax.Node) bool { return at.variable(part) != nil }) {
		return nil, false
	}
	result, _ := t.view.Annotation(at.statement, at.statement.Scope, n, nil)
	text := kinds.NewContext().Show(result, kinds.Style{Exact: true})
	tree, err := syntax.ParseQuestion(text)
	if err != nil {
		return nil, false
	}
	return t.translate(place{statement: at.statement, source: text, within: at.within, computed: true}, tree.Root()), true
}

func integerRange(n syntax.Node) union {
	from, to := n.At(0).Name().String(), n.At(1).Name().String()
	low, lowErr := strconv.ParseInt(from, 10, 64)
	high, highErr := strconv.ParseInt(to, 10, 64)
	switch {
	case lowErr != nil || highErr != nil || low > high:
		return builtins[builtin{"integer", 0}]
	case low == high:
		return one(from, integers)
	}
	return one(from+".."+to, integers)
}
