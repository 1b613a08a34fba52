package resolve

import (
	"fmt"
	"math"
	"strconv"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// maxDepth bounds the nesting of a type, counting the named types being applied.
const maxDepth = 2000

// elaborator turns the syntax of types into types. Annotations are read exactly,
// and their mistakes are reported. Typespecs are read leniently: what is not
// understood is dynamic.
type elaborator struct {
	view    *View
	context *kinds.Context
	reports []report.Report
	depth   int

	building     map[subject]*vertex // set while the resolver's lock is held
	instances    map[uint64]*instance
	deferred     map[uint64]*types.Type
	queue        []task
	applications int
	solving      bool
	// operated says that an operator may have looked into a deferred type.
	operated bool
	// approximated, if set, says why a type is larger than the one that was written.
	approximated string
}

// frame is the context of the text being elaborated.
type frame struct {
	statement *declare.Statement
	scope     *declare.Scope
	variables *link[*variable]
	// others are further modules whose types need no prefix.
	others  []*declare.Module
	lenient bool
	// reporting says that mistakes in this text are reported. If not, an operator
	// whose condition fails is reported at blame, where the type was applied.
	reporting bool
	blame     *declare.Reference

	// The rest is set in the body of a definition.
	instance *instance
	identity uint64
	cycles   []site
	own      bool // the definition has no parameters
}

func frameOf(s *declare.Statement) *frame {
	f := &frame{}
	f.enter(s)
	return f
}

func (f *frame) enter(s *declare.Statement) {
	f.statement, f.scope, f.lenient = s, s.Scope, s.Tree.Root().Kind() == syntax.Attribute
}

// unchecked reports whether the text is a typespec that nothing holds the code to.
// One in a strict file binds, and so is read as exactly as an annotation.
func (f *frame) unchecked() bool { return f.lenient && !f.statement.File.Strict }

// top is the type that stands for any value.
func (f *frame) top() *types.Type {
	if f.unchecked() {
		return types.Dynamic
	}
	return types.Term
}

func (e *elaborator) algebra() *kinds.Context {
	if e.context == nil {
		e.context = kinds.NewContext()
	}
	return e.context
}

// mistake reports a bad type, and returns what stands in for it.
func (e *elaborator) mistake(f *frame, n syntax.Node, format string, args ...any) *types.Type {
	if f.reporting && !f.lenient {
		e.report(declare.Reference{Statement: f.statement, Node: n}, report.BadType, fmt.Sprintf(format, args...))
	}
	return types.Dynamic
}

func (e *elaborator) report(at declare.Reference, code report.Code, message string) {
	s := at.Statement
	where := report.Location{Path: s.File.Path, Start: s.Start + at.Node.Start(), End: s.Start + at.Node.End()}
	e.reports = append(e.reports, report.Report{Location: where, Code: code, Message: message})
}

func (e *elaborator) elaborate(f *frame, n syntax.Node) *types.Type {
	if e.depth++; e.depth > maxDepth {
		panic(types.ErrTooComplex)
	}
	t := e.form(f, n)
	if f.unchecked() {
		t = types.Rebase(t, f.statement.Basis(types.Typespec))
	}
	e.depth--
	return t
}

func (e *elaborator) form(f *frame, n syntax.Node) *types.Type {
	switch n.Kind() {
	case syntax.Var, syntax.Call, syntax.RemoteCall:
		return e.reference(f, n)
	case syntax.Atom, syntax.String, syntax.Integer, syntax.Alias:
		return e.literal(f, n)
	case syntax.Tuple:
		if n.Has(syntax.Open) {
			return types.OpenTupleOf(e.parts(f, n.Children())...)
		}
		return types.TupleOf(e.parts(f, n.Children())...)
	case syntax.List:
		return e.list(f, n)
	case syntax.Map:
		return e.mapType(f, n)
	case syntax.Struct:
		return e.structType(f, n)
	case syntax.Clauses:
		return e.arrow(f, n.At(0))
	case syntax.ForAll:
		t, exact := kinds.QuantifyExactly(e.forAll(f, n))
		if !exact {
			e.approximated = "a quantifier stands over a union of maps, tuples or functions"
		}
		return t
	case syntax.Unary, syntax.Binary, syntax.Field, syntax.Index:
		if f.lenient {
			return e.specOperation(f, n)
		}
		return e.operation(f, n)
	case syntax.Bits:
		return types.DynamicOf(types.Bitstring)
	case syntax.Block:
		if n.Len() == 1 {
			return e.elaborate(f, n.At(0))
		}
	default:
	}
	return types.Dynamic
}

func (e *elaborator) parts(f *frame, nodes syntax.Nodes) []*types.Type {
	parts := make([]*types.Type, nodes.Len())
	for i := range parts {
		parts[i] = e.part(f, nodes.At(i))
	}
	return parts
}

// literalKey returns the singleton that a node spells.
func (e *elaborator) literalKey(f *frame, n syntax.Node) (key types.Key, ok bool) {
	name := n.Name()
	switch n.Kind() {
	case syntax.Atom:
		key = types.AtomKey(name)
	case syntax.String:
		key = types.StringKey(name)
	case syntax.Integer:
		key = types.IntegerKey(name)
	case syntax.Alias:
		name = e.view.Expand(f.scope, n)
		key = types.AtomKey(name)
	default:
		return key, false
	}
	return key, name != 0
}

func (e *elaborator) literal(f *frame, n syntax.Node) *types.Type {
	if key, ok := e.literalKey(f, n); ok {
		return key.Type()
	}
	if n.Kind() == syntax.String {
		e.mistake(f, n, "a string in a type may have at most %d bytes", syntax.MaxLiteral)
		return types.DynamicOf(types.Binary)
	}
	return types.DynamicOf(types.Atom)
}

func (e *elaborator) integerRange(f *frame, n syntax.Node) *types.Type {
	var limits [2]int64
	for i := range limits {
		value, err := strconv.ParseInt(n.At(i).Name().String(), 10, 64)
		if err != nil || n.At(i).Kind() != syntax.Integer || value == math.MinInt64 || value == math.MaxInt64 {
			e.mistake(f, n.At(i), "the limit of a range must fit in 64 bits")
			return types.Integer
		}
		limits[i] = value
	}
	if limits[0] > limits[1] {
		e.mistake(f, n, "the range %d..%d is empty; put the smaller limit first", limits[0], limits[1])
		return types.Integer
	}
	return types.IntegerRange(limits[0], limits[1])
}

func (e *elaborator) list(f *frame, n syntax.Node) *types.Type {
	elements, repeats := n.Children(), isEllipsis(n.Children().Last())
	if repeats {
		elements = elements.Until(elements.Len() - 1)
	}
	listOf := types.ListOf
	if repeats {
		listOf = types.NonEmptyListOf
	}
	switch {
	case n.Len() == 0:
		return types.EmptyList
	case elements.Len() == 0:
		return listOf(f.top())
	case elements.Len() == 1:
		return listOf(e.part(f, elements.At(0)))
	case f.lenient:
		return listOf(e.specElements(f, n, elements))
	case repeats:
		return e.mistake(f, n, "only one element type may come before ... in a list")
	}
	parts, tail := e.parts(f, elements), types.EmptyList
	if n.Has(syntax.HasTail) {
		parts, tail = parts[:len(parts)-1], parts[len(parts)-1]
	}
	for i := len(parts) - 1; i >= 0; i-- {
		tail = types.Cons(parts[i], tail)
	}
	return tail
}

func isEllipsis(n syntax.Node) bool {
	return n.Name() == nameEllipsis && (n.Kind() == syntax.Var || n.Kind() == syntax.Call)
}

func (e *elaborator) arrow(f *frame, clause syntax.Node) *types.Type {
	params := clause.At(0).Children()
	if isEllipsis(params.At(0)) {
		return types.Function
	}
	return types.ArrowOf(e.parts(f, params), e.part(f, clause.At(2)))
}

// variable is a type's parameter, or a variable after `when`, whose value is
// made on first use so that bounds may mention one another in any order.
type variable struct {
	value   *types.Type
	compute func() *types.Type
	// inside is what it means within its own bound.
	inside *types.Type
}

func (v *variable) get() *types.Type {
	if v.value == nil {
		v.value = v.inside
		defer func() {
			if v.compute != nil {
				v.value = nil // it was cut short
			}
		}()
		v.value, v.compute = v.compute(), nil
	}
	return v.value
}

func variableIdentity(s *declare.Statement, name syntax.Node) uint64 {
	return names.Mix(names.Mix(uint64(s.File.Name), s.ID), names.Mix(uint64(name.Name()), uint64(name.Start())))
}

func rigid(s *declare.Statement, name syntax.Node, bound *types.Type) *types.Symbol {
	symbol := kinds.Rigid(name.Name().String(), variableIdentity(s, name), bound)
	symbol.Trace = symbol.Upper.Fingerprint()
	return symbol
}

// forAll elaborates `T when a, r <: U`.
func (e *elaborator) forAll(outer *frame, n syntax.Node) ([]*types.Symbol, *types.Type) {
	f, symbols := e.quantify(outer, n)
	return symbols, e.elaborate(f, n.At(0))
}

// quantify returns the frame in which the variables of a ForAll are bound.
func (e *elaborator) quantify(outer *frame, n syntax.Node) (*frame, []*types.Symbol) {
	f, pairs := *outer, n.Children().From(1)
	symbols, variables := make([]*types.Symbol, pairs.Len()), make([]*variable, pairs.Len())
	for i := range pairs.Len() {
		name, bound := pairs.At(i).At(0), pairs.At(i).At(1)
		if f.variables.find(name.Name()) != outer.variables.find(name.Name()) {
			e.mistake(outer, name, "the variable %s is repeated", name.Name())
		}
		symbols[i] = rigid(f.statement, name, nil)
		variables[i] = &variable{inside: types.SymbolType(symbols[i]), compute: func() *types.Type {
			if bound.Kind() != syntax.Missing {
				symbols[i] = rigid(f.statement, name, e.elaborate(&f, bound))
			}
			return types.SymbolType(symbols[i])
		}}
		f.variables = f.variables.with(name.Name(), variables[i])
	}
	for _, v := range variables {
		v.get()
	}
	return &f, symbols
}
