package typespec

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
)

type builtin struct {
	name  string
	arity int
}

// builtins has the types without parameters that both notations know, and the dialect's own words.
var builtins = func() map[builtin]union {
	table := map[builtin]union{}
	for class, words := range map[string]string{
		atoms: "atom boolean module node", integers: "integer pos_integer non_neg_integer neg_integer char byte arity",
		"number/": "number", "number/float/": "float", binaries: "binary bitstring", tuples: "tuple mfa",
		lists: "list nonempty_list keyword charlist nonempty_charlist iolist", maps: "map struct", functions: "function fun",
		"pid/": "pid", "port/": "port", "reference/": "reference", "": "identifier iodata timeout none no_return",
	} {
		for word := range strings.FieldsSeq(words) {
			table[builtin{word, 0}] = one(word+"()", class)
		}
	}
	table[builtin{"string", 0}] = table[builtin{"binary", 0}]
	table[builtin{"non_empty_list", 0}] = table[builtin{"nonempty_list", 0}]
	return table
}()

// reserved has, by arity, the other types that Elixir or Erlang will not let a module define.
var reserved = []string{
	"term any dynamic var bool char_list record range product union nonempty_string nonempty_binary nonempty_bitstring " +
		"maybe_improper_list nonempty_maybe_improper_list",
	"list nonempty_list keyword as_boolean",
	"maybe_improper_list nonempty_improper_list nonempty_maybe_improper_list",
}

const reservedWords = "nil true false when and or not in fn do end catch rescue after else unquote unquote_splicing __MODULE__"

func isReserved(name string, arity int) bool {
	words := reservedWords
	if arity < len(reserved) {
		words += " " + reserved[arity]
	}
	return builtins[builtin{name, arity}] != nil || slices.Contains(strings.Fields(words), name)
}

func (t *translator) reference(at place, n syntax.Node) union {
	if v := at.variable(n); v != nil {
		return t.variable(v)
	}
	switch declared := t.declaration(at, n); {
	case declared != nil:
		return t.named(at, n, declared)
	case n.Kind() == syntax.RemoteCall:
		return t.call(at, n, t.expand(at, n.At(0))) // of a module without source
	case n.Name().String() == "__MODULE__":
		return moduleAtom(t.expand(at, n))
	case n.Arguments().Len() == 1:
		return typeFunction(n.Name().String(), t.translate(at, n.At(1)))
	}
	if known := builtins[builtin{n.Name().String(), n.Arguments().Len()}]; known != nil {
		return known
	}
	return anything
}

func typeFunction(name string, argument union) union {
	switch name {
	case "dynamic", "as_boolean":
		return argument
	case "list":
		return one("["+argument.String()+"]", lists)
	case "non_empty_list", "nonempty_list":
		return one("["+argument.String()+", ...]", lists+"cons/")
	case "keyword":
		return one("keyword("+argument.String()+")", lists)
	}
	return anything
}

// declaration returns the declaration that a name refers to, or nil.
func (t *translator) declaration(at place, n syntax.Node) *declare.Type {
	if at.variable(n) != nil {
		return nil
	}
	module, local := at.statement.Scope.Module, n.Kind() != syntax.RemoteCall
	if !local {
		module = t.view.Module(t.expand(at, n.At(0)))
	}
	for ; module != nil; module = module.Parent {
		if declared := module.Type(n.Name(), n.Arguments().Len()); declared != nil || !local {
			return declared
		}
	}
	return nil
}

// named refers to a type if Elixir will know it here, and else writes it out.
func (t *translator) named(at place, n syntax.Node, declared *declare.Type) union {
	home := declared.Module
	switch visible := home == t.module || !home.Anonymous && declared.Statement.Tree.Root().Name().String() != "typep"; {
	case declared.Spec && !visible, slices.Contains(at.within, declared):
		return anything
	case (home.Name == enum || home.Name == stream) && declared.Name.String() == "t":
		return t.call(at, n, enumerable) // Elixir's own Enum.t has no parameter, and it has no Stream.t
	case declared.Implemented:
		return t.call(at, n, home.Name)
	case visible && (declared.Spec || isWritten(declared) && !isOnlyOurs(declared)):
		return t.call(at, n, home.Name)
	}
	return t.translate(at.applying(declared, n), declared.Body)
}

var enum, stream, enumerable = names.Module("Enum"), names.Module("Stream"), names.Module("Enumerable")

// isOnlyOurs reports whether the prelude declares a type that Elixir may lack.
func isOnlyOurs(declared *declare.Type) bool {
	home := declared.Module
	return prelude.Owns(home.File) && (declared.Name.String() != "t" || home.Struct != nil && home.Struct.Kind == declare.Exception)
}

func (t *translator) call(at place, n syntax.Node, module names.Name) union {
	call := n.Name().String() + "(" + t.commas(at, n.Arguments()) + ")"
	switch {
	case module == 0:
		return anything
	case module != t.module.Name:
		call = moduleAtom(module).String() + "." + call
	case t.module.Type(n.Name(), n.Arguments().Len()) == nil && !t.module.IsProtocol:
		return anything // only a macro could define it, and a missing one stops the compiler
	}
	return one(call, "")
}

func (t *translator) expand(at place, n syntax.Node) names.Name {
	if at.computed {
		return t.view.Expand(nil, n)
	}
	return t.view.Expand(at.statement.Scope, n)
}
