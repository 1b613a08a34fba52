package syntax

import (
	"fmt"
	"strings"
)

var kindNames = strings.Fields(`Missing Unknown Var Atom Alias MultiAlias Integer Float String Charlist BuiltAtom
	Sigil List Tuple Bits Map MapUpdate Pair Struct Unary Binary Attribute Call RemoteCall Apply Field Index Block
	Fn Clauses Clause Capture CaptureArg FunctionRef TypeDeclaration Signature ForAll Question`)

var flagNames = strings.Fields("keyword tail open piped parens member commented")

// String returns the name of the kind's constant.
func (k Kind) String() string { return kindNames[k] }

// String returns the operator as it is written, or "" for OpOther.
func (op Op) String() string { return operatorTexts[op] }

// Dump prints a node as an S-expression, for tests and debugging: its kind,
// flags, operator, name and children. Simple leaves are printed as in Elixir.
func Dump(n Node) string {
	var out strings.Builder
	dump(&out, n)
	return out.String()
}

func dump(out *strings.Builder, n Node) {
	if text, ok := leafText(n); ok {
		out.WriteString(text)
		return
	}
	out.WriteString("(" + n.Kind().String())
	for bit, name := range flagNames {
		if n.Has(1 << bit) {
			out.WriteString("." + name)
		}
	}
	if n.Op() != OpOther {
		out.WriteString(" " + n.Op().String())
	}
	if n.Name() != 0 && !n.At(0).Has(Member) && (n.Kind() == Sigil || !n.At(1).Has(Member)) {
		out.WriteString(" " + n.Name().String())
	}
	for child := range n.Children().Values() {
		out.WriteByte(' ')
		dump(out, child)
	}
	out.WriteByte(')')
}

func leafText(n Node) (text string, ok bool) {
	switch kind, name := n.Kind(), n.Name().String(); {
	case kind == Missing:
		return "-", true
	case kind == CaptureArg:
		return fmt.Sprint("&", n.Nth()), true
	case kind == String && n.Name() != 0:
		return fmt.Sprintf("%q", name), true
	case kind == Atom && n.Has(Keyword):
		return name + ":", true
	case kind == Atom && n.Has(Member):
		return "'" + name, true
	case kind == Atom:
		return ":" + name, true
	default:
		return name, kind == Var || kind == Alias || kind == Integer
	}
}
