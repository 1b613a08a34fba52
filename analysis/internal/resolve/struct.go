package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// Struct is what is known of a module's struct.
type Struct struct {
	// Type has each field's type from `t` or from a library's model, or else dynamic.
	Type *types.Type
	// Frame has the same keys, and any value for each.
	Frame *types.Type
	// Open says that it may have fields that the source does not show.
	Open bool
	// Defaults has no entry for a field whose default is nil. An entry whose
	// Value is Missing stands for some value of the field's type.
	Defaults map[types.Key]declare.Default
	Enforced []types.Key
}

// structMemo is good for one version of the module's outline.
type structMemo struct {
	module *declare.Module
	Struct
}

// Struct returns a module's struct, or nil if none is known.
func (v *View) Struct(name names.Name) *Struct {
	if module := v.shape(v.file, name); module != nil && module.Struct != nil {
		return v.resolver.structOf(module)
	}
	return nil
}

func (r *Resolver) structOf(module *declare.Module) *Struct {
	slot := &r.memo(module).structure
	if known := slot.Load(); known != nil && known.module == module {
		return &known.Struct
	}
	l := r.View(module.File).layout(module)
	s := Struct{Type: r.definition(subject{module: module}).value, Open: l.open, Defaults: map[types.Key]declare.Default{}}
	s.Frame = l.record(module, func(field) *types.Type { return types.Term })
	if s.Type.Record() == nil {
		// Its `t` is too complex, or has a field without values.
		s.Type = l.record(module, func(field) *types.Type { return types.Dynamic })
	}
	for i, f := range l.fields {
		if f.initial.Statement != nil {
			f.initial.Index = i
			s.Defaults[f.key] = f.initial
		}
	}
	if enforced := module.Struct.Statement.Scope.Attribute(nameEnforceKeys); enforced != nil {
		add := func(f field) { s.Enforced = append(s.Enforced, f.key) }
		keys := declare.Reference{Statement: enforced, Node: enforced.Tree.Root().At(0)}
		if !listedKey(keys, add) {
			eachKey(keys, add)
		}
	}
	memo := &structMemo{module, s}
	slot.Store(memo)
	return &memo.Struct
}

func (l *layout) record(module *declare.Module, value func(field) *types.Type) *types.Type {
	spec := types.MapSpec{Fields: make([]types.Field, 0, len(l.fields)+1), Declares: true}
	definition := module.Struct
	spec.Fields = append(spec.Fields, types.Field{
		Key: types.StructKey, Type: types.AtomKey(module.Name).Type(),
		Origins: types.OriginsOf(definition.Statement.Generated(definition.Call, types.StructKey.Name())),
	})
	for _, f := range l.fields {
		spec.Fields = append(spec.Fields, types.Field{Key: f.key, Type: value(f), Origins: types.OriginsOf(f.origin)})
	}
	if library.Lookup(module.Name).Placeholder {
		spec.Basis = &types.Basis{Kind: types.Placeholder}
	}
	if l.open {
		spec.Rest = types.Dynamic
	}
	return types.MapOf(spec)
}

// structBody elaborates the type of a struct that is being defined.
func (e *elaborator) structBody(outer *frame, v *vertex) *types.Type {
	written, implied := *outer, *outer
	implied.enter(v.module.Struct.Statement)
	return v.layout.record(v.module, func(f field) *types.Type {
		switch {
		case f.written.Statement != nil:
			if written.statement == nil {
				written.enterT(v.module, f.written.Statement)
			}
			return e.part(&written, f.written.Node)
		case f.implied == nil:
			return types.Dynamic
		case len(f.structs) > 0 && implied.leadsBack(f.site):
			return e.later(&implied, f.site, func(inner *frame) *types.Type { return e.impliedType(inner, f) })
		}
		return e.impliedType(&implied, f)
	})
}

// enterT starts on the declaration that gives a struct's fields their types.
func (f *frame) enterT(module *declare.Module, s *declare.Statement) {
	f.enter(s)
	i := slices.IndexFunc(module.Types, func(t *declare.Type) bool { return t.Statement == s })
	f.bindParameters(module.Types[i].Params)
}

// impliedType is what a model says a field may hold. Which of those it holds is not
// known, so it is dynamic wherever a map could be read from it.
func (e *elaborator) impliedType(f *frame, of field) *types.Type {
	if of.key.Name() == nameException {
		return of.implied
	}
	members := []*types.Type{of.implied, types.Nil}
	for i, name := range of.structs {
		if name == 0 {
			return types.Dynamic
		}
		member := e.structNamed(f, name)
		if i == 0 && of.many {
			member = types.ListOf(member)
		}
		members = append(members, member)
	}
	union := e.algebra().UnionAll(members)
	if len(of.structs) > 0 || e.algebra().Overlaps(of.implied, types.Map) {
		return types.DynamicOf(union)
	}
	return union
}

// structNamed returns a module's struct, which is open if it is not known.
func (e *elaborator) structNamed(f *frame, name names.Name) *types.Type {
	if module := e.view.structModule(f.scope, name); module != nil {
		return e.apply(f, subject{module: module}, nil)
	}
	return someStruct(types.AtomKey(name).Type())
}
