package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// layout is a struct's fields as its source shows them.
type layout struct {
	source *structSource
	fields []field
	index  map[types.Key]int
	open   bool
	// literal is the struct in `t`, if its fields' types are all that it says.
	literal site
}

// field is one key of a struct. Its type is the one written in `t`, or else
// the one that a library's model implies, or else dynamic.
type field struct {
	key    types.Key
	origin types.Origin
	// initial has no Statement if the default is nil, and no Value if it is not known.
	initial declare.Default
	written declare.Reference

	// implied, or nil, is joined with the structs, which site names.
	implied *types.Type
	choices *types.Type
	structs []names.Name
	many    bool // the first of the structs comes in a list
	site    syntax.Node
}

func (l *layout) add(f field) {
	if _, repeated := l.index[f.key]; !repeated && f.key != types.StructKey {
		l.index[f.key] = len(l.fields)
		l.fields = append(l.fields, f)
	}
}

// hash covers what a `use` may decide.
func (l *layout) hash() (hash uint64) {
	if l.open {
		hash++
	}
	for _, f := range l.fields {
		if hash = names.Mix(hash, uint64(f.key)); f.implied != nil {
			hash = names.Mix(hash, f.implied.Hash())
		}
		for _, module := range f.structs {
			hash = names.Mix(hash, uint64(module))
		}
		hash = names.Mix(names.Mix(hash, f.origin.Statement), uint64(f.origin.Nth))
	}
	return hash
}

func (v *View) layout(module *declare.Module) *layout {
	definition := v.structSource(module)
	l := &layout{source: definition, index: map[types.Key]int{}, open: definition.Conditional || definition.Statement.Tree.Broken}
	if definition.Macro == nil {
		l.addListed(definition)
	} else {
		v.addModelled(l, module)
	}
	l.takeTypes(v, module)
	if prelude.Owns(module.File) {
		// The prelude gives no defaults: any value of a field's type may be one.
		for i := range l.fields {
			l.fields[i].initial.Statement = definition.Statement
		}
	}
	return l
}

func (l *layout) addListed(definition *structSource) {
	s := definition.Statement
	complete := eachKey(declare.Reference{Statement: s, Node: definition.Call.At(1)}, definition.arguments.value, l.add)
	l.open = l.open || !complete
	if definition.Kind == declare.Exception {
		l.add(field{
			key: types.AtomKey(nameException), origin: s.Generated(definition.Call, nameException),
			implied: types.True, initial: declare.Default{Statement: s},
		})
	}
}

// eachKey visits the keys of a list of atoms and keywords, and reports whether
// it could see them all. value sees through a name.
func eachKey(list declare.Reference, value func(declare.Reference) declare.Reference, visit func(field)) bool {
	literal := true
	return eachElement(list, value, func(element declare.Reference, key types.Key) {
		var f field
		if pair := element.Node; pair.Kind() == syntax.Tuple && pair.Len() == 2 {
			f.initial = declare.Default{Statement: element.Statement, Value: pair.At(1)}
			element = value(declare.Reference{Statement: element.Statement, Node: pair.At(0)})
			key = spelling(element.Node)
		}
		if key == 0 || !key.IsAtom() {
			literal = false
			return
		}
		f.key, f.origin = key, Word{element, key}.Origin()
		visit(f)
	}) && literal
}

// takeTypes notes the type that the module's `t` gives each field.
func (l *layout) takeTypes(v *View, module *declare.Module) {
	literal, ok := v.structInT(module)
	if !ok {
		return
	}
	pairs := literal.Node.At(1)
	plain := !pairs.Has(syntax.Open)
	for pair := range pairs.Children().Values() {
		i, known := l.index[types.AtomKey(pair.At(0).Name())]
		if word := pair.At(1).Name(); !known || pair.At(0).Kind() != syntax.Atom || word == nameNotSet || word == nameIfSet {
			plain = false
			continue
		}
		l.fields[i].written = declare.Reference{Statement: literal.Statement, Node: pair.At(1)}
	}
	if plain {
		l.literal = siteOf(literal.Statement, literal.Node)
	}
}

// structInT finds the module's own struct in its type t, through other types of
// the module. A union tells nothing about the struct as a whole.
func (v *View) structInT(module *declare.Module) (declare.Reference, bool) {
	declaration := module.Type(nameT, 0)
	if declaration != nil && declaration.OfStruct {
		return declare.Reference{}, false
	}
	if i := slices.IndexFunc(module.Types, func(t *declare.Type) bool { return t.Name == nameT }); declaration == nil && i >= 0 {
		declaration = module.Types[i]
	}
	for hops := 0; declaration != nil && hops < maxAttributeHops; hops++ {
		at := constant(declare.Reference{Statement: declaration.Statement, Node: declaration.Body})
		switch n := at.Node; n.Kind() {
		case syntax.Struct:
			return at, at.Statement == declaration.Statement && v.Expand(at.Statement.Scope, n.At(0)) == module.Name
		case syntax.Var, syntax.Call:
			declaration = module.Type(n.Name(), n.Arguments().Len())
		default:
			declaration = nil
		}
	}
	return declare.Reference{}, false
}
