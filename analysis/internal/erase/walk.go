package erase

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// scope lists the variables in force. It is never changed in place.
type scope []names.Name

func (s scope) with(name names.Name) scope {
	if slices.Contains(s, name) {
		return s
	}
	return append(slices.Clip(s), name)
}

// walker rewrites the names in one statement. It follows Elixir's rules of
// scope, since a bare name is a call only where no variable has that name. The
// parser's limit on nesting bounds its recursion.
type walker struct {
	*eraser
	offset int
	names  *declare.Scope
	// inMacro says that a macro of unknown meaning gets this code, and may bind any name in it.
	inMacro bool
}

func (e *eraser) walker(item syntax.Item) walker {
	return walker{eraser: e, offset: item.Start, names: e.statementAt[item.Start].Scope}
}

func (w walker) definition(clause syntax.Node) {
	head := headOf(clause)
	var bound scope
	for param := range head.Arguments().Values() {
		bound = w.pattern(param, bound)
	}
	w.siblings(clause.Arguments().From(1), bound)
}

// expression rewrites n, and returns the scope after it.
func (w walker) expression(n syntax.Node, s scope) scope {
	switch n.Kind() {
	case syntax.Var:
		return w.bareName(n, s)
	case syntax.TypeDeclaration, syntax.Signature:
	case syntax.Block:
		for statement := range n.Children().Values() {
			s = w.expression(statement, s)
			w.keepAliasesUsed(statement)
			w.names = w.names.After(statement)
		}
	case syntax.Clause:
		w.expression(n.At(2), w.pattern(n.At(0), s))
	case syntax.FunctionRef:
		w.reference(n)
	case syntax.Attribute:
		if !typespecs[n.Name().String()] {
			return w.siblings(n.Children(), s)
		}
	case syntax.Binary:
		return w.binary(n, s)
	case syntax.Call:
		return w.call(n, s)
	case syntax.RemoteCall:
		return w.remoteCall(n, s)
	default:
		return w.siblings(n.Children(), s)
	}
	return s
}

var typespecs = map[string]bool{"type": true, "typep": true, "opaque": true, "spec": true, "callback": true, "macrocallback": true}

// siblings rewrites expressions that do not see one another's variables.
func (w walker) siblings(nodes syntax.Nodes, s scope) scope {
	after := s
	for n := range nodes.Values() {
		for _, name := range w.expression(n, s)[len(s):] {
			after = after.with(name)
		}
	}
	return after
}

func (w walker) binary(n syntax.Node, s scope) scope {
	switch n.Op() {
	case syntax.OpMatch, syntax.OpGenerator:
		return w.pattern(n.At(0), w.expression(n.At(1), s))
	case syntax.OpAnd, syntax.OpOr, syntax.OpAndAlso, syntax.OpOrElse:
		s = w.expression(n.At(0), s)
		w.expression(n.At(1), s)
		return s
	case syntax.OpType:
		w.segmentSizes(n.At(1), s)
		return w.expression(n.At(0), s)
	default:
		return w.siblings(n.Children(), s)
	}
}

// segmentSizes rewrites the arguments in a segment's type, such as size(n).
func (w walker) segmentSizes(n syntax.Node, s scope) {
	if n.Kind() == syntax.Call {
		w.siblings(n.Arguments(), s)
		return
	}
	for child := range n.Children().Values() {
		w.segmentSizes(child, s)
	}
}

// pattern returns s with the variables that n binds.
func (w walker) pattern(n syntax.Node, s scope) scope {
	switch {
	case n.Kind() == syntax.Var:
		if text := n.Name().String(); text == "_" || text == "__MODULE__" {
			return s
		}
		return s.with(n.Name())
	case n.Kind() == syntax.Unary && n.Op() == syntax.OpPin:
		return s
	case n.IsOp(syntax.OpDefault):
		w.expression(n.At(1), nil)
		return w.pattern(n.At(0), s)
	case n.IsOp(syntax.OpWhen), n.IsOp(syntax.OpType):
		return w.pattern(n.At(0), s)
	}
	for child := range n.Children().Values() {
		s = w.pattern(child, s)
	}
	return s
}

// kernelCall rewrites a call of Kernel's, some of which have their own rules of scope.
func (w walker) kernelCall(n syntax.Node, s scope) scope {
	args := n.Arguments()
	switch form := n.Name().String(); form {
	case "quote":
		w.quoted(n, s)
	case "unquote", "unquote_splicing", "var!":
		w.siblings(args, w.pattern(n, s)) // its variables are bound out of sight
	case "def", "defp", "defmacro", "defmacrop":
		w.definition(n)
	case "match?":
		return w.expression(args.At(1), s)
	case "destructure":
		return w.pattern(args.At(0), w.expression(args.At(1), s))
	case "put_in", "update_in", "get_and_update_in", "pop_in", "get_in":
		defer w.asPathStart(args.At(0))()
		return w.siblings(args, s)
	case "for", "with":
		if args.Last().Kind() != syntax.List {
			return w.siblings(args, s) // a container's head, whose variables its body sees
		}
		inner := s
		for clause := range args.Until(args.Len() - 1).Values() {
			inner = w.expression(clause, inner)
		}
		w.blocks(form, args.Last(), inner, s)
	case "if", "unless", "case", "cond", "try", "receive":
		s = w.siblings(args.Until(args.Len()-1), s)
		w.blocks(form, args.Last(), s, s)
	default:
		return w.siblings(args, s)
	}
	return s
}

// blocks rewrites the keywords of a control form. Only `do` sees the inner scope.
func (w walker) blocks(form string, keywords syntax.Node, inner, outer scope) {
	for entry := range keywords.Children().Values() {
		key, body, s := entry.At(0).Name().String(), entry.At(1), outer
		if key == "do" {
			s = inner
		}
		if form == "cond" || form == "receive" && key == "after" {
			// These clauses start with an expression.
			for clause := range body.Children().Values() {
				w.expression(clause.At(2), w.expression(clause.At(0), s))
			}
		} else {
			w.expression(body, s)
		}
	}
}

// quoted rewrites what a quote unquotes. The rest of it is data.
func (w walker) quoted(n syntax.Node, s scope) {
	if name := n.Name().String(); n.Kind() == syntax.Call && (name == "unquote" || name == "unquote_splicing") {
		w.siblings(n.Arguments(), s)
		return
	}
	for child := range n.Children().Values() {
		w.quoted(child, s)
	}
}
