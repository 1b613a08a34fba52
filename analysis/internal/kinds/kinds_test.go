package kinds

import (
	"slices"
	"testing"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

func key(name string) *types.Type { return types.AtomKey(names.Of(name)).Type() }

type fields map[string]*types.Type

func (f fields) with(rest *types.Type) *types.Type {
	spec := types.MapSpec{Rest: rest}
	for name, t := range f {
		spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(names.Of(name)), Type: t})
	}
	return types.MapOf(spec)
}

func (f fields) closed() *types.Type { return f.with(nil) }
func (f fields) open() *types.Type   { return f.with(types.Term) }

// fixture is a strict context that can assert.
type fixture struct {
	*Context
	t *testing.T
}

func newFixture(t *testing.T) fixture { return fixture{NewContext(), t} }

func (f fixture) shows(t *types.Type, want string) {
	f.t.Helper()
	if got := f.Show(t, Style{}); got != want {
		f.t.Errorf("got %s, want %s", got, want)
	}
}

// reports takes the problems so far, and compares their codes.
func (f fixture) reports(want ...report.Code) {
	f.t.Helper()
	var got []report.Code
	for _, problem := range f.Problems {
		got = append(got, problem.Code)
	}
	if f.Problems = nil; !slices.Equal(got, want) {
		f.t.Errorf("got problems %v, want %v", got, want)
	}
}

func (f fixture) unary(body func(*types.Type) *types.Type) *types.Type {
	return f.function(1, func(params []*types.Type) *types.Type { return body(params[0]) })
}

func (f fixture) call(function *types.Type, args ...*types.Type) *types.Type {
	return f.Call(function, args)
}

func (f fixture) get(m *types.Type, name string) *types.Type {
	f.RequireKey(m, key(name))
	return f.Field(m, key(name))
}

func (f fixture) extend(m *types.Type, name string, value *types.Type) *types.Type {
	f.RequireNoKey(m, key(name))
	return f.Override(m, key(name), value)
}

func TestNeedsBecomeTheKind(t *testing.T) {
	f := newFixture(t)
	name := f.unary(func(r *types.Type) *types.Type { return f.get(r, "name") })
	f.shows(name, "(r -> a) when a, r <: %<name: a, ...>")
	f.shows(f.call(name, fields{"name": types.Float, "age": types.Integer}.closed()), "float")
	f.reports()
	f.call(name, types.EmptyMap)
	f.call(name, types.Map)
	f.call(name, types.Integer)
	f.reports(report.KeyMissing, report.KeyMaybeMissing, report.NotAMap)
}

func TestNeedsPassToTheCaller(t *testing.T) {
	f := newFixture(t)
	inner := f.unary(func(r *types.Type) *types.Type { return f.get(r, "b") })
	outer := f.unary(func(r *types.Type) *types.Type { return f.call(inner, f.extend(r, "a", types.Float)) })
	f.shows(outer, "(r -> a) when a, r <: %<a: not_set, b: a, ...>")
}

func TestNoRecordHasAndLacksAKey(t *testing.T) {
	f := newFixture(t)
	f.unary(func(r *types.Type) *types.Type { return f.extend(r, "a", f.get(r, "a")) })
	f.reports(report.KeyPresent)
}

func TestAnAssumptionLimitsANeed(t *testing.T) {
	f := newFixture(t)
	read := f.function(2, func(params []*types.Type) *types.Type {
		f.Assume(f.Intersect(params[1], types.True))
		return f.get(params[0], "a")
	})
	f.call(read, types.EmptyMap, types.False)
	f.reports()
	f.call(read, types.EmptyMap, types.Boolean)
	f.reports(report.KeyMissing)
}

func TestPatchesHaveANormalForm(t *testing.T) {
	f := newFixture(t)
	r := types.SymbolType(Rigid("r", 1, f.Intersect(types.Lacking(types.AtomKey(names.Of("a"))), fields{"b": types.Atom}.open())))
	added := f.Override(r, key("a"), types.Float)
	f.shows(added, "r + %<a: float>")
	f.shows(f.Restrict(added, key("a")), "r")
	f.shows(f.Override(added, key("a"), types.Pid), "r + %<a: pid>")
	f.shows(f.Field(added, key("b")), "r.b")
	if one, other := f.Restrict(added, key("b")), f.Override(f.Restrict(r, key("b")), key("a"), types.Float); one.Hash() != other.Hash() {
		t.Error("the order of edits to different keys matters")
	}
	if !f.Subtype(added, f.Override(r, key("a"), types.Number)) || f.Subtype(f.Override(r, key("b"), types.Atom), r) {
		t.Error("patches are not compared key by key")
	}
}

func TestEachClauseGetsWhatIsLeft(t *testing.T) {
	f := newFixture(t)
	scheme := f.NewScheme(1, false)
	for _, accepts := range []*types.Type{types.Nil, types.Atom} {
		row := []*types.Type{accepts}
		f.Infer(scheme, Head{Accepts: row, Sure: [][]*types.Type{row}}, func(params []*types.Type) {
			f.Return(types.TupleOf(accepts, params[0]))
		})
	}
	function := f.Closure(scheme)
	f.shows(f.call(function, f.Union(types.Nil, key("ok"))), "{nil, nil} or {atom, :ok}")
	f.reports()
	f.call(function, f.Union(types.Nil, types.Float))
	f.reports(report.TypeMismatch)
}

func TestDeclaredVariablesAreSolvedAndBounded(t *testing.T) {
	f := newFixture(t)
	variable := Rigid("r", 1, fields{"id": types.Integer}.open())
	r := types.SymbolType(variable)
	first := Quantify([]*types.Symbol{variable}, types.ArrowOf([]*types.Type{types.NonEmptyListOf(r)}, r))
	f.shows(f.call(first, types.NonEmptyListOf(fields{"id": types.Integer, "x": types.Pid}.closed())), "%<id: integer, x: pid>")
	f.reports()
	f.call(first, types.NonEmptyListOf(types.EmptyMap))
	f.reports(report.KeyMissing)
}

func TestAGrowingAccumulatorIsFolded(t *testing.T) {
	f := newFixture(t)
	wrap := func(next *types.Type) *types.Type { return fields{"value": types.Float, "next": next}.closed() }
	chain := f.Accumulate(types.Nil, func(params []*types.Type) *types.Type { return wrap(params[0]) })
	f.reports()
	long, wrong := types.Nil, types.Pid
	for range 30 {
		long, wrong = wrap(long), wrap(wrong)
	}
	if !f.Subtype(long, chain) || f.Overlaps(wrong, chain) {
		t.Errorf("%s is not the type of all chains", f.Show(chain, Style{}))
	}
}

func TestFoldingCoversItsType(t *testing.T) {
	f := newFixture(t)
	all := []*types.Type{types.Nil, types.Integer, types.Map}
	for round := range 3 {
		for _, part := range slices.Clone(all) {
			other := all[(len(all)*7+round)%len(all)/2]
			all = append(all,
				fields{"a": part, "b": other}.closed(), types.TupleOf(key("ok"), part), types.ListOf(f.Union(part, other)), types.Cons(other, part))
		}
	}
	for _, original := range all {
		if f.Refill(); !f.Subtype(original, f.fold(original)) {
			t.Errorf("%s folds to %s", f.Show(original, Style{}), f.Show(f.fold(original), Style{}))
		}
	}
}

func TestSelfApplicationRunsOutOfDepth(t *testing.T) {
	f := newFixture(t)
	omega := f.unary(func(x *types.Type) *types.Type { return f.call(x, x) })
	defer func() {
		if failure := recover(); failure != types.ErrTooComplex { //nolint:errorlint // the panic is the value itself
			t.Errorf("got %v", failure)
		}
	}()
	f.call(omega, omega)
}

func TestGradualCodeDemandsNothingUnderACondition(t *testing.T) {
	f := newFixture(t)
	f.Strict = false
	read := f.unary(func(r *types.Type) *types.Type {
		f.get(r, "always")
		f.Conditional = true
		return f.get(r, "sometimes")
	})
	f.call(read, fields{"always": types.Nil}.closed())
	f.reports()
	f.call(read, fields{"sometimes": types.Nil}.closed())
	f.reports(report.KeyMissing)
}
