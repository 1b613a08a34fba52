package infer

import (
	"strconv"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// test is an expression that asks about the type of its subject.
type test struct {
	subject syntax.Node
	// possible holds every value that passes, and certain only such values.
	possible, certain *types.Type
	// domain holds the values for which the test does not raise.
	domain *types.Type
	// negated says that the expression gives the opposite answer.
	negated bool
}

func exactTest(subject syntax.Node, t *types.Type) test {
	return test{subject: subject, possible: t, certain: t, domain: types.Term}
}

var (
	nameIsMapKey    = names.Of("is_map_key")
	nameIsStruct    = names.Of("is_struct")
	nameIsException = names.Of("is_exception")
	nameIsFunction  = names.Of("is_function")

	exceptionKey = types.AtomKey(names.Of("__exception__"))
)

var typeTests = map[names.Name]*types.Type{
	names.Of("is_atom"): types.Atom, names.Of("is_binary"): types.Binary, names.Of("is_bitstring"): types.Bitstring,
	names.Of("is_boolean"): types.Boolean, names.Of("is_float"): types.Float, nameIsFunction: types.Function,
	names.Of("is_integer"): types.Integer, names.Of("is_list"): types.AnyList, names.Of("is_map"): types.Map,
	names.Of("is_nil"): types.Nil, names.Of("is_number"): types.Number, names.Of("is_pid"): types.Pid,
	names.Of("is_port"): types.Port, names.Of("is_reference"): types.Reference, names.Of("is_tuple"): types.Tuple,
	nameIsStruct: types.Struct, nameIsException: exception(types.Atom),
	names.Of("is_non_struct_map"): types.NonStructMap,
}

func exception(module *types.Type) *types.Type {
	return types.MapOf(types.MapSpec{Rest: types.Term, Fields: []types.Field{
		{Key: types.StructKey, Type: module}, {Key: exceptionKey, Type: types.True},
	}})
}

// asTest reads a comparison with a constant, or a call of a type test.
func (c *checker) asTest(n syntax.Node) (test, bool) {
	if n.Kind() == syntax.Binary {
		if c.isOwnOperator(n) {
			return test{}, false
		}
		t, ok := c.comparison(n)
		return c.ofMeasured(t), ok
	}
	if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall {
		return test{}, false
	}
	name, args := n.Name(), n.Arguments()
	kind := typeTests[name]
	if kind == nil && name != nameIsMapKey && name != nameHasKey && name != nameMatch {
		return test{}, false
	}
	switch target := c.target(n); {
	case target.Module == moduleMap && name == nameHasKey, target.Module == moduleKernel && name == nameIsMapKey:
		return c.keyTest(args.At(0), args.At(1))
	case target.Module != moduleKernel:
		return test{}, false
	case name == nameMatch:
		return c.matchTest(args), true
	case args.Len() == 1 && kind != nil:
		return exactTest(args.At(0), kind), true
	}
	if module := c.constant(args.At(1)); module != nil && name == nameIsStruct {
		return exactTest(args.At(0), tagged(module)), true
	} else if module != nil && name == nameIsException {
		return exactTest(args.At(0), exception(module)), true
	}
	if kind == types.Function {
		// Taken as exact, or no function could pass a clause that names an arity.
		return test{subject: args.At(0), possible: kind, certain: c.ofArity(args.At(1)), domain: types.Term}, true
	}
	return test{subject: args.At(0), possible: kind, certain: types.None, domain: types.Term}, kind != nil
}

// ofArity returns the functions that take as many arguments as n says.
func (c *checker) ofArity(n syntax.Node) *types.Type {
	arity, ok := integerValue(n)
	if !ok || !c.Strict || arity < 0 || arity > maxPositions {
		return types.None
	}
	params := make([]*types.Type, arity)
	for i := range params {
		params[i] = types.None
	}
	return types.ArrowOf(params, types.Term)
}

func (c *checker) keyTest(m, key syntax.Node) (test, bool) {
	constant := c.constant(key)
	if constant == nil {
		return test{subject: m, possible: types.Map, certain: types.None, domain: types.Map}, true
	}
	single, ok := constant.Singleton()
	having := types.Having(single, types.Term)
	return test{subject: m, possible: having, certain: having, domain: types.Map}, ok
}

func (c *checker) matchTest(args syntax.Nodes) test {
	head := c.head(splitGuard(args.Until(1)))
	result := test{subject: args.At(1), possible: head.Accepts[0], certain: types.None, domain: types.Term}
	for _, sure := range head.Sure {
		result.certain = c.Union(result.certain, sure[0])
	}
	return result
}

// splitGuard takes apart the one node `pattern when guard`.
func splitGuard(pattern syntax.Nodes) (syntax.Nodes, syntax.Node) {
	if n := pattern.At(0); n.IsOp(syntax.OpWhen) {
		return n.Children().Until(1), n.At(1)
	}
	return pattern, syntax.Node{}
}

func (c *checker) comparison(n syntax.Node) (test, bool) {
	subject, other := n.At(0), n.At(1)
	switch op := n.Op(); op {
	case syntax.OpIn:
		return c.membership(subject, other)
	case syntax.OpEqual, syntax.OpNotEqual, syntax.OpIdentical, syntax.OpNotIdentical:
		constant := c.constant(other)
		if constant == nil {
			subject, constant = other, c.constant(subject)
		}
		if constant == nil {
			return test{}, false
		}
		result := exactTest(subject, constant)
		if (op == syntax.OpEqual || op == syntax.OpNotEqual) && c.Overlaps(constant, types.Integer) {
			result.possible = c.Union(constant, types.Float)
		}
		result.negated = op == syntax.OpNotEqual || op == syntax.OpNotIdentical
		return result, true
	case syntax.OpLess, syntax.OpLessEqual, syntax.OpGreater, syntax.OpGreaterEqual:
		return c.ordering(subject, op, other)
	default:
		return test{}, false
	}
}

func integerValue(n syntax.Node) (int64, bool) {
	if n.Kind() != syntax.Integer {
		return 0, false
	}
	value, err := strconv.ParseInt(n.Name().String(), 10, 62)
	return value, err == nil
}

func (c *checker) membership(subject, collection syntax.Node) (test, bool) {
	if collection.IsOp(syntax.OpRange) {
		low, lowOK := c.integerConstant(collection.At(0))
		high, highOK := c.integerConstant(collection.At(1))
		if lowOK && highOK && low <= high {
			return exactTest(subject, types.IntegerRange(low, high)), true
		}
		return test{subject: subject, possible: types.Integer, certain: types.None, domain: types.Term}, true
	}
	var members []*types.Type
	switch collection.Kind() {
	case syntax.List:
		for member := range collection.Children().Values() {
			members = append(members, c.constant(member))
		}
	case syntax.Attribute, syntax.Sigil:
		members, _ = c.elsewhere(c.statement, collection).Positions()
	default:
	}
	for _, member := range members {
		if member == nil || collection.Has(syntax.HasTail) {
			return test{}, false
		}
		if _, single := member.Singleton(); !single && member != types.EmptyList {
			return test{}, false
		}
	}
	return exactTest(subject, c.UnionAll(members)), len(members) > 0
}
