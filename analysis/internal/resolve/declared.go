package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Declared is a function's signature as it was written.
type Declared struct {
	// Type is Body, quantified over Variables.
	Type      *types.Type
	Variables []*types.Symbol
	Body      *types.Type
	// Arrows are the overloads. There is at least one, and each has the
	// function's full arity. A constant, `def m :: t`, has (-> t).
	Arrows []types.Arrow
	// Constant says that Type is that of the result, and not of the function.
	Constant bool
	// Spec says that it comes from a @callback, or from a @spec in gradual code. Any other binds.
	Spec bool
	// Callback says that it comes from a behaviour.
	Callback bool
}

type signature struct {
	dated
	face     uint64
	declared *Declared
}

// Declared returns a function's signature, its specs, or else the callbacks that
// it implements. It is nil if there are none.
func (v *View) Declared(fn *declare.Function) *Declared {
	if fn.Signature == nil && len(fn.Specs) == 0 && !fn.MayBeCallback() && (fn.Module.Implements == 0 || !fn.Module.File.Strict) {
		return nil
	}
	r := v.resolver
	memos := &r.memo(fn.Module).signatures
	found, _ := memos.Load(fn.ID)
	known, _ := found.(*signature)
	if known == nil || known.face != fn.Face || !r.isCurrent(&known.dated) {
		e := &elaborator{view: r.View(fn.Module.File)}
		known = &signature{face: fn.Face}
		if e.attempt(func() { known.declared = e.declared(fn) }) != nil {
			known.declared = nil
		}
		known.dated = e.view.date()
		if fn.Face != 0 {
			memos.Store(fn.ID, known)
		}
	}
	v.note(known.reads...)
	return known.declared
}

func (e *elaborator) declared(fn *declare.Function) *Declared {
	switch {
	case fn.Signature != nil:
		return e.onImplemented(fn, e.signature(frameOf(fn.Signature), fn))
	case len(fn.Specs) > 0:
		declared := e.specs(fn.Specs)
		declared.Spec = !fn.Module.File.Strict || fn.Kind == declare.Macro || fn.Kind == declare.Guard
		return e.onImplemented(fn, declared)
	}
	if inherited := e.inherited(fn); inherited != nil {
		return inherited
	}
	for _, name := range e.view.behaviours(fn.Module) {
		if behaviour := e.view.shape(fn.Module.File, name); behaviour != nil {
			if callbacks := behaviour.Callbacks(fn.Name, fn.Arity); len(callbacks) > 0 {
				declared := e.specs(callbacks)
				declared.Callback = true
				return declared
			}
		}
	}
	return nil
}

func (e *elaborator) specs(statements []*declare.Statement) *Declared {
	var arrows []types.Arrow
	var variables []*types.Symbol
	for _, s := range statements {
		arrow, own := e.specArrow(s)
		arrows, variables = append(arrows, arrow), append(variables, own...)
	}
	d := e.ofArrows(variables, arrows)
	d.Spec = true
	return d
}

func (e *elaborator) ofArrows(variables []*types.Symbol, arrows []types.Arrow) *Declared {
	d := &Declared{Variables: variables, Arrows: arrows, Body: types.ArrowOf(arrows[0].Params, arrows[0].Result)}
	for _, arrow := range arrows[1:] {
		d.Body = e.algebra().Intersect(d.Body, types.ArrowOf(arrow.Params, arrow.Result))
	}
	d.Type = kinds.Quantify(d.Variables, d.Body)
	return d
}

func (e *elaborator) signature(f *frame, fn *declare.Function) *Declared {
	d, written := &Declared{}, f.statement.Tree.Root().At(1)
	if written.Kind() == syntax.ForAll {
		d.Variables, d.Body = e.forAll(f, written)
	} else {
		d.Body = e.elaborate(f, written)
	}
	d.Type, d.Arrows = kinds.Quantify(d.Variables, d.Body), e.overloads(d.Body, fn.Arity)
	switch {
	case len(d.Arrows) > 0:
	case fn.Arity == 0:
		d.Constant, d.Arrows = true, []types.Arrow{{Result: d.Type}}
	default:
		if d.Body.DynamicBound() == nil {
			e.mistake(f, written, "%s takes %d %s, so its type must be a function of as many",
				fn.Name, fn.Arity, plural(fn.Arity, "argument"))
		}
		d.Arrows = []types.Arrow{{Params: slices.Repeat([]*types.Type{types.Dynamic}, fn.Arity), Result: types.Dynamic}}
	}
	return d
}

// overloads returns the arrows of a type that is an intersection of arrows of
// one arity, or else nil.
func (e *elaborator) overloads(t *types.Type, arity int) []types.Arrow {
	c := e.algebra()
	functions := c.Functions(t)
	if len(functions) != 1 || t.Static() != t || !c.Subtype(t, types.Function) {
		return nil
	}
	var arrows []types.Arrow
	for _, arrow := range functions[0] {
		if arrow.Callable != nil && arrow.Callable.Arity() != arity || arrow.Callable == nil && len(arrow.Params) != arity {
			return nil
		}
		arrows = append(arrows, arrow)
	}
	return arrows
}
