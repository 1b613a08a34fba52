package resolve

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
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
	// Foreign says that it is a dependency's or the standard library's.
	Foreign bool
	// Family is that of the library's macro that defines it, or empty.
	Family string
	// Store is where the library keeps it, such as a table, or 0.
	Store names.Name
	// Defaults has no entry for a field whose default is nil. An entry whose
	// Value is Missing stands for some value of the field's type.
	Defaults map[types.Key]declare.Default
	Enforced []types.Key
	// Holds are the modules whose structs a model says that its fields hold, whatever `t` says.
	Holds []names.Name
	// Choices has the atoms that a field may hold, if a model lists them.
	Choices map[types.Key]*types.Type
}

// structSource is the call that defines a module's struct: its own, or one in a quote.
type structSource struct {
	declare.Struct
	arguments arguments
	// injected says that the call is in a quote, and imported that the quote imports its macro.
	injected, imported bool
}

// structSource returns nil for a module without a struct.
func (v *View) structSource(module *declare.Module) *structSource {
	if module.Struct != nil {
		return &structSource{Struct: *module.Struct, arguments: arguments{}}
	}
	if prelude.Owns(module.File) {
		return nil
	}
	return cmp.Or(v.injectedInto(module).structure, v.macroEffects(module.Scope).structure)
}

// StructCall returns the call that defines a module's struct. It has no Statement if there is none.
func (v *View) StructCall(module *declare.Module) declare.Reference {
	if source := v.structSource(module); source != nil {
		return declare.Reference{Statement: source.Statement, Node: source.Call}
	}
	return declare.Reference{}
}

// structMemo is good for one version of the module's outline.
type structMemo struct {
	module *declare.Module
	Struct
}

// Struct returns a module's struct, or nil if none is known.
func (v *View) Struct(name names.Name) *Struct {
	if module := v.shape(v.file, name); module != nil && (module.Struct != nil || v.structSource(module) != nil) {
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
	s.Foreign = module.File.Dependency || prelude.Owns(module.File)
	if l.source.Macro != nil {
		if s.Family = l.source.Macro.Family; l.source.Macro.Store != nil {
			s.Store = l.source.Macro.Store(l.source.Call)
		}
	}
	s.Frame = l.record(module, func(field) *types.Type { return types.Term })
	if s.Type.Record() == nil {
		// Its `t` is too complex, or has a field without values.
		s.Type = l.record(module, func(field) *types.Type { return types.Dynamic })
	}
	for i, f := range l.fields {
		s.Holds = append(s.Holds, f.structs...)
		if f.choices != nil {
			if s.Choices == nil {
				s.Choices = map[types.Key]*types.Type{}
			}
			s.Choices[f.key] = f.choices
		}
		if f.initial.Statement != nil {
			f.initial.Index = i
			s.Defaults[f.key] = f.initial
		}
	}
	if enforced := l.source.Statement.Scope.Attribute(nameEnforceKeys); enforced != nil && !l.source.injected {
		add := func(f field) { s.Enforced = append(s.Enforced, f.key) }
		keys := declare.Reference{Statement: enforced, Node: enforced.Tree.Root().At(0)}
		if only := constant(keys).Node; only.Kind() == syntax.Atom {
			add(field{key: types.AtomKey(only.Name())})
		} else {
			eachKey(keys, constant, add)
		}
	}
	memo := &structMemo{module, s}
	slot.Store(memo)
	return &memo.Struct
}

func (l *layout) record(module *declare.Module, value func(field) *types.Type) *types.Type {
	spec := types.MapSpec{Fields: make([]types.Field, 0, len(l.fields)+1), Declares: true}
	definition := l.source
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
	implied.enter(v.layout.source.Statement)
	return v.layout.record(v.module, func(f field) *types.Type {
		switch {
		case f.written.Statement != nil && f.written.Statement.Tree.Root().Kind() == syntax.Call:
			return e.typeInMacro(implied, f)
		case f.written.Statement != nil:
			if written.statement == nil {
				written.enterT(v.module, f.written.Statement)
			}
			return e.part(&written, f.written.Node)
		case f.implied == nil:
			return types.Dynamic
		case len(f.structs) > 0 && implied.leadsBack(f.site):
			// A macro may declare several fields by one piece of its text.
			own := implied
			own.identity = names.Mix(own.identity, uint64(f.key))
			return e.later(&own, f.site, func(inner *frame) *types.Type { return e.impliedType(inner, f) })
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

// typeInMacro elaborates the typespec that a library's macro is given for a field.
func (e *elaborator) typeInMacro(f frame, of field) *types.Type {
	f.lenient = true
	whole := func(f *frame) *types.Type {
		t := e.elaborate(f, of.written.Node)
		if of.initial.Statement == nil && !t.IsDynamic() && !t.HoldsMaps() {
			return e.algebra().Union(t, types.Rebase(types.Nil, t.Basis())) // it starts as nil
		}
		return t
	}
	if f.leadsBack(of.written.Node) {
		return e.later(&f, of.written.Node, whole)
	}
	return whole(&f)
}
