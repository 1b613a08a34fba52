package syntax

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// term is code in the form that both our trees and Elixir's are put in. It keeps all
// the structure and every name, and drops only what our trees do not hold, such as
// the value of a float. testdata/read.exs is the other half.
type term struct {
	label string
	parts []term
}

func newTerm(label string, parts ...term) term {
	switch {
	case label == "__block__" && len(parts) == 0:
		return term{label: ":nil"} // Elixir gives either for an empty body
	case label == "__block__" && len(parts) == 1:
		return parts[0]
	case label == "__block__" && parts[0].label == ":nil":
		return newTerm(label, parts[1:]...) // Elixir adds one after `-> ;`
	case len(label) > 1000 && isDigit(label[0]):
		return term{label: "huge integer"} // which we leave in its base
	case label == "-" && len(parts) == 1 && (parts[0].label == "float" || parts[0].label == "0"):
		return parts[0]
	case label == "unknown" && len(parts) == 1 && parts[0].label == "unknown":
		return parts[0]
	}
	return term{label, parts}
}

func (t term) String() string {
	if len(t.parts) == 0 {
		return "(" + t.label + ")"
	}
	return fmt.Sprintf("(%s %s)", t.label, strings.Trim(fmt.Sprint(t.parts), "[]"))
}

func decodeTerm(list []any) term {
	label, _ := url.PathUnescape(list[0].(string))
	var parts []term
	for _, part := range list[1:] {
		parts = append(parts, decodeTerm(part.([]any)))
	}
	return newTerm(label, parts...)
}

func termsOf(nodes Nodes) (terms []term) {
	for n := range nodes.Values() {
		if n.Kind() != Signature && n.Kind() != TypeDeclaration {
			terms = append(terms, termOf(n))
		}
	}
	return terms
}

var plainLabels = map[Kind]string{
	Unknown: "unknown", Float: "float", Charlist: "charlist", BuiltAtom: "atom", Tuple: "{}", Pair: "{}", Bits: "<<>>",
	Map: "%{}", Struct: "%", Index: "index", Fn: "fn", Clauses: "list", Capture: "&", MultiAlias: "remote {}",
}

func termOf(n Node) term {
	name, parts := n.Name().String(), termsOf(n.Children())
	switch n.Kind() {
	case Var:
		return newTerm("name " + name)
	case Atom:
		return newTerm(":" + name)
	case Alias:
		return newTerm("alias " + name)
	case Integer:
		if digits, negative := strings.CutPrefix(name, "-"); negative {
			return newTerm("-", newTerm(digits))
		}
		return newTerm(name)
	case String:
		if n.Name() != 0 {
			return newTerm("string " + name)
		}
		return newTerm("string", parts...)
	case Sigil:
		return newTerm("sigil_"+name+" "+n.At(1).Name().String(), parts[0].parts...)
	case List:
		if last := len(parts) - 2; n.Has(HasTail) {
			parts = append(parts[:last:last], newTerm("|", parts[last:]...))
		}
		return newTerm("list", parts...)
	case MapUpdate:
		return newTerm("%{}", newTerm("|", parts[0], newTerm("list", parts[1:]...)))
	case Unary, Binary:
		return newTerm(name+n.Op().String(), parts...)
	case Attribute:
		return newTerm("@", localTerm(name, false, parts))
	case Call, RemoteCall, Apply:
		return callTerm(n, parts)
	case Field:
		return newTerm("field "+n.At(1).Name().String(), parts[0])
	case Block:
		return newTerm("__block__", parts...)
	case Clause:
		if n.At(1).Kind() != Missing {
			parts[0] = newTerm("list", newTerm("when", append(parts[0].parts, parts[1])...))
		}
		return newTerm("->", parts[0], parts[2])
	case CaptureArg:
		return newTerm("&", newTerm(fmt.Sprint(n.Nth())))
	case FunctionRef:
		if n.At(0).Kind() == Missing {
			return newTerm("&", newTerm("/", newTerm("name "+name), parts[2]))
		}
		return newTerm("&", newTerm("/", newTerm("field "+name, parts[0]), parts[2]))
	default:
		return newTerm(plainLabels[n.Kind()], parts...)
	}
}

func localTerm(name string, parens bool, arguments []term) term {
	if len(arguments) == 0 && !parens {
		return newTerm("name " + name)
	}
	return newTerm(name, arguments...)
}

func callTerm(n Node, parts []term) (call term) {
	all := parts[n.Len()-n.Arguments().Len():]
	name, arguments := n.Name().String(), all
	if n.Has(Piped) {
		arguments = all[1:]
	}
	switch {
	case n.Kind() == Call:
		call = localTerm(name, n.Has(Parens), arguments)
	case n.Kind() == Apply:
		call = newTerm("apply", slices.Concat(parts[:1], arguments)...)
	case len(arguments) == 0 && !n.Has(Parens):
		call = newTerm("field "+name, parts[0])
	default:
		call = newTerm("remote "+name, slices.Concat(parts[:1], arguments)...)
	}
	if n.Has(Piped) {
		return newTerm("|>", all[0], call)
	}
	return call
}

// statements lists the statements of a body, of its clauses, or of a call's do-blocks.
func (t term) statements() (statements []term) {
	switch {
	case t.label == "__block__" || t.label == "list" && len(t.parts) > 0 && t.parts[0].label == "->":
		for _, part := range t.parts {
			statements = append(statements, part.statements()...)
		}
		return statements
	case t.label == "->":
		return t.parts[1].statements()
	case t.label == ":nil":
		return nil
	}
	return []term{t}
}

// splitContainer parts a call from its do-blocks, as an Item does.
func (t term) splitContainer() (head term, body []term) {
	last := len(t.parts) - 1
	if last < 0 {
		return t, nil
	}
	entries := t.parts[last].parts
	do := len(entries) - 1
	for do >= 0 && (len(entries[do].parts) != 2 || entries[do].parts[0].label != ":do") {
		do--
	}
	if do < 0 {
		return t, nil
	}
	for _, entry := range entries[do:] {
		body = append(body, entry.parts[1].statements()...)
	}
	return term{t.label, append(t.parts[:last:last], term{"list", entries[:do]})}.withoutEmptyKeywords(), body
}

func (t term) withoutEmptyKeywords() term {
	if last := len(t.parts) - 1; last >= 0 && t.parts[last].label == "list" && len(t.parts[last].parts) == 0 {
		t.parts = t.parts[:last]
	}
	t.label = strings.Replace(strings.TrimPrefix(t.label, "name "), "field ", "remote ", 1)
	return t
}

// hasNoKind reports whether Unknown is the right reading: of an operator without
// operands, such as `..`, and of an attribute without a name, such as `@unquote(a)(1)`.
func (t term) hasNoKind() bool {
	name := strings.TrimPrefix(t.label, "name ")
	return len(t.parts) == 0 && name != "" && (operators[name] != OpOther || operatorLength(name) == len(name)) ||
		t.label == "@" && len(t.parts) == 1 && !strings.HasPrefix(t.parts[0].label, "name ")
}

// difference describes the first place where two terms differ, or returns "".
func difference(ours, theirs term) string {
	if ours.label == "unknown" && theirs.hasNoKind() {
		ours.label = theirs.label
	}
	if ours.label != theirs.label || len(ours.parts) != len(theirs.parts) {
		return fmt.Sprintf("we read %.300s\n Elixir %.300s", ours, theirs)
	}
	for i := range ours.parts {
		if found := difference(ours.parts[i], theirs.parts[i]); found != "" {
			return found
		}
	}
	return ""
}

// itemsDifference compares the items of a text with Elixir's statements.
func itemsDifference(text string, items []Item, theirs []term) string {
	for _, item := range items {
		if kind := item.Tree.Root().Kind(); kind == Signature || kind == TypeDeclaration {
			continue
		}
		for _, ours := range termOf(item.Tree.Root()).statements() {
			var next term
			var body []term
			if len(theirs) > 0 {
				next, theirs = theirs[0], theirs[1:]
			}
			if item.Container {
				ours = ours.withoutEmptyKeywords()
				next, body = next.splitContainer()
			}
			if found := difference(ours, next); found != "" {
				return fmt.Sprintf("in the statement on line %d\n%s", lineNumber(text, item.Start), found)
			}
			if found := itemsDifference(text, item.Body, body); found != "" {
				return found
			}
		}
	}
	if len(theirs) > 0 {
		return fmt.Sprintf("we lost %.300s", theirs[0])
	}
	return ""
}
